//! Turns text into packed records. Each format has a reader of its own.

pub(super) mod bitstream;
pub(crate) mod detect;
pub(super) mod fasta;
pub(super) mod fastg;
pub(super) mod fastq;
pub(crate) mod flat;
pub(super) mod gfa;
pub(super) mod gff;
mod invalid_base;
pub(crate) mod lines;
pub(crate) mod signature;
pub(super) mod two_bit;
pub(crate) mod unsupported;

use super::{TextReader, names::RecordNames};
use crate::sequence::Batch;

/// The text that a reader takes records from, and where it puts their names and their bases.
pub(crate) struct Reading<'a, 'n> {
    pub text: &'a mut TextReader,
    pub names: &'n mut RecordNames,
    pub batch: &'a mut Batch,
}

//! Text to packed records: one reader for each format.

pub(super) mod bitstream;
pub(super) mod fasta;
pub(super) mod fastq;
pub(super) mod foreign;
pub(super) mod preamble;

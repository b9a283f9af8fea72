//! Text to packed records: one reader for each format.

pub(super) mod bitstream;
pub(super) mod fasta;
pub(super) mod fastq;
pub(super) mod flat;
pub(super) mod foreign;
pub(super) mod gfa;
pub(super) mod gff;
pub(super) mod lines;
pub(super) mod preamble;
pub(super) mod signature;
pub(super) mod two_bit;

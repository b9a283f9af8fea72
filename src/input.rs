//! Files to packed records.
//!
//! An input is opened, unwrapped from its compression and text encoding, recognised by content,
//! and read by the reader for its format. Whatever is not understood is an error with its place.

mod bitstream;
mod compression;
mod encoding;
mod fasta;
mod fastq;
mod fault;
mod foreign;
mod gzip;
mod indexed;
mod locus;
mod names;
mod preamble;
mod reader;
mod selection;
mod source;
mod stream;
mod text;

pub use fault::ScanError;
pub(crate) use fault::printable;
pub use locus::{Locus, LocusError};
pub(crate) use reader::{Reader, Settings};
pub(crate) use source::Observer;
pub use source::{Event, Input, InputFormat};

/// The longest header, comment or title line, in bytes.
const MAX_HEADER: usize = 1 << 20;
/// The longest FASTQ read, in bases.
const MAX_READ: u64 = 256_000_000;
/// The longest record. Its distances fit in 64 bits at any threshold.
const MAX_RECORD: u64 = 1 << 40;

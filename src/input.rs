//! Files to packed records.
//!
//! An input is opened, unwrapped from its compression and text encoding, recognised by content,
//! and read by the reader for its format. Whatever is not understood is an error with its place.

#[cfg(feature = "cli")]
mod content;
mod decode;
mod fault;
mod format;
mod names;
mod reader;
mod select;
mod source;
mod stream;
mod unwrap;

#[cfg(feature = "cli")]
pub(crate) use content::holds_sequence;
pub use fault::ScanError;
pub(crate) use fault::printable;
pub(crate) use reader::{Reader, Settings};
pub use select::{
    intervals::Intervals,
    locus::{Locus, LocusError},
};
pub(crate) use select::{
    ledger::Ledger,
    seen::{SeenNames, suggest},
};
pub(crate) use source::Observer;
pub use source::{Event, Input, InputFormat};

/// The longest name or title line, in bytes.
const MAX_HEADER: usize = 1 << 20;
/// The longest FASTQ read, in bases.
const MAX_READ: u64 = 256_000_000;
/// The longest record. Its distances fit in 64 bits at any threshold.
const MAX_RECORD: u64 = 1 << 40;

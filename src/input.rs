//! Reads files into packed records.
//!
//! [`Reader`] goes through the inputs in order. It opens each one (`source`), removes its
//! compression and text encoding (`decode`), recognises its format by content, and lets the reader
//! for that format add records to a batch (`format`). If only parts of the records are wanted,
//! `select` cuts them out. Anything that is not understood is an error that gives its place.

mod advice;
mod change;
#[cfg(feature = "cli")]
mod content;
pub(crate) mod decode;
pub(crate) mod error;
pub(crate) mod format;
mod length;
mod names;
mod observer;
#[cfg(feature = "cli")]
mod path_list;
mod pipe;
mod reader;
pub(crate) mod select;
mod settings;
mod source;
mod stream;
pub(crate) mod warnings;

pub(crate) use advice::{Advice, Message};
#[cfg(feature = "cli")]
pub(crate) use content::{clearly_holds_sequence, may_hold_sequence};
pub(crate) use error::printable;
pub use error::{ErrorKind, ScanError};
pub(crate) use length::parse_length;
pub use observer::Event;
pub(crate) use observer::Observer;
#[cfg(feature = "cli")]
pub(crate) use path_list::read_path_list;
pub(crate) use reader::Reader;
pub(crate) use select::seen_names::SeenNames;
pub use select::{
    intervals::Intervals,
    locus::{Locus, LocusError},
};
pub(crate) use settings::ReadSettings;
pub use source::{Input, InputFormat};

/// The longest name or title line, in bytes.
const MAX_HEADER_BYTES: usize = 1 << 20;
/// The longest FASTQ read, in bases.
const MAX_READ_BASES: u64 = 256_000_000;
/// The longest record, in bases. Up to this length, scores fit in 64 bits at any threshold.
pub(crate) const MAX_RECORD_BASES: u64 = 1 << 40;

//! Reads files into packed records.
//!
//! [`Reader`] goes through the inputs in order. It opens each one (`source`), removes its
//! compression and text encoding (`decode`), recognises its format by content, and lets the reader
//! for that format add records to a batch (`format`). If only parts of the records are wanted,
//! `select` cuts them out. Anything that is not understood is an error that gives its place.

mod advice;
mod change;
mod content;
mod decode;
mod embedded;
mod error;
mod format;
mod length;
mod names;
mod observer;
mod path_list;
mod pipe;
mod reader;
mod select;
mod settings;
mod source;
mod stream;
mod warnings;

pub(crate) use advice::{Advice, Message};
pub(crate) use content::{clearly_holds_sequence, holds_annotation, may_hold_sequence};
pub use error::{ErrorKind, ScanError};
pub(crate) use length::parse_length;
pub use observer::Event;
pub(crate) use observer::Observer;
pub(crate) use path_list::read_path_list;
pub(crate) use reader::Reader;
pub use select::{
    genes::Annotation,
    intervals::Intervals,
    locus::{Locus, LocusError},
};
pub(crate) use select::{matcher::IntervalMatcher, seen_names::SeenNames, selection::Selection};
pub(crate) use settings::{GeneSettings, GeneSource, ReadSettings};
pub use source::{Input, InputFormat};

// What a reader of a text format is built from, here and in `annotation`.
pub(crate) use decode::encoding::{BYTE_ORDER_MARK, decode_text};
pub(crate) use decode::text::{TextReader, is_space_or_tab};
pub(crate) use embedded::{AnnotationParser, Line, MAX_LINE_BYTES, NewAnnotationParser};
pub(crate) use error::{InputError, NUL_IN_TEXT, printable, shorten};
pub(crate) use format::detect::{MAX_TITLE_LINES, find_flat_format, peek_head};
pub(crate) use format::flat::{Entry, EntryReader};
pub(crate) use format::{lines, signature, signature::Signature, unsupported};
pub(crate) use select::genes::{AnnotationBuilder, NewGene, StatedShape};
pub(crate) use select::intervals::name_table::{NameTable, StringList};
pub(crate) use select::intervals::table::{
    IntervalOrigin, IntervalTable, MAX_INTERVALS, NewInterval, line_number, over_limit,
};
pub(crate) use warnings::{RESPELLED, WarningCount, name_and_line};

/// The longest name or title line, in bytes.
const MAX_HEADER_BYTES: usize = 1 << 20;
/// The longest FASTQ read, in bases.
const MAX_READ_BASES: u64 = 256_000_000;
/// The longest record, in bases. Up to this length, scores fit in 64 bits at any threshold.
pub(crate) const MAX_RECORD_BASES: u64 = 1 << 40;

//! Passes the annotation inside a GenBank, EMBL or GFF3 input to a parser of genes.
//!
//! The input may be a pipe, so its annotation has to be parsed while its sequence is read. The
//! parsers belong to `annotation`, and this layer knows them only by a trait.

use super::{Annotation, Entry, InputError, Message, Signature, TextReader, lines};

/// The longest line of an annotation or a table.
pub(crate) const MAX_LINE_BYTES: usize = 1 << 20;

/// A line without its line end.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// Counted from 1.
    pub number: u64,
    pub bytes: &'a [u8],
}

impl Line<'_> {
    pub fn error(&self, cause: impl Into<Message>) -> InputError {
        InputError::on_line(self.number, cause)
    }
}

pub(crate) trait AnnotationParser: Send {
    fn add_line(&mut self, line: Line) -> Result<(), InputError>;

    /// Returns the genes of the lines since the last call. Those are the lines of `entry` in
    /// GenBank and EMBL, and all the features in GFF3.
    fn take_genes(&mut self, file: &str, entry: Option<&Entry>) -> Result<Annotation, InputError>;
}

/// Makes a parser for an input of this format.
pub(crate) type NewAnnotationParser = fn(Signature) -> Box<dyn AnnotationParser>;

/// The parser of an input, if its genes are wanted.
pub(super) type OptionalParser<'a> = Option<&'a mut (dyn AnnotationParser + 'static)>;

/// Reads the rest of the line, gives `parser` the whole of it, and leaves up to `needed` bytes of
/// its start in `start`. With no parser, the line may have any length.
pub(super) fn read_annotation_line(
    text: &mut TextReader,
    start: &mut Vec<u8>,
    needed: usize,
    parser: &mut OptionalParser,
) -> Result<(), InputError> {
    let Some(parser) = parser else { return lines::read_line_prefix(text, start, needed) };
    let number = text.line();
    lines::read_line_prefix(text, start, MAX_LINE_BYTES + 1)?;
    if start.len() > MAX_LINE_BYTES {
        return Err(InputError::on_line(number, "the line is over the limit of 1 MiB"));
    }
    if !start.trim_ascii_start().is_empty() {
        parser.add_line(Line { number, bytes: start })?;
    }
    start.truncate(needed);
    Ok(())
}

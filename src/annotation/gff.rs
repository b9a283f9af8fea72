//! Reads a gene annotation in GTF or GFF3, in one pass, so that it may come from a pipe.
//!
//! This file finds the lines that are features, and `feature_line` splits them. To measure genes,
//! `collector` keeps the lines that are wanted, and `placing` and `ancestry` find their genes in
//! GFF3. To list genes in rows, `listing` takes the lines instead.

mod ancestry;
mod attributes;
mod collector;
mod doubts;
mod feature_line;
mod inventory;
mod listing;
mod placing;
mod preamble;

use super::{
    columns::{self, Separator},
    genes::GeneModel,
    line_reader::LineReader,
    notes::ReadingNotes,
    options::GffOptions,
};
use crate::input::{
    Annotation, AnnotationParser, Entry, InputError, Line, Signature, TextReader, line_number,
    lines::non_blank_lines,
    peek_head,
    unsupported::{self, FormatContent},
};
use collector::FeatureCollector;
use feature_line::{FeatureLine, START_COLUMN};
use listing::GeneLister;
use preamble::Preamble;

/// Reads the lines that `options` choose, and makes a gene of each of their groups.
pub(super) fn read_to_measure(
    text: &mut TextReader,
    options: &GffOptions,
) -> Result<(GeneModel, ReadingNotes), InputError> {
    read(text, FeatureCollector::new(options))?.finish()
}

/// Reads the genes of `text`, which is called `file`.
pub(super) fn read_to_list(text: &mut TextReader, file: &str) -> Result<Annotation, InputError> {
    read(text, GeneLister::default())?.finish(file)
}

/// A parser for the genes above the FASTA section of an input.
pub(super) fn embedded_parser() -> impl AnnotationParser {
    Parser::new(GeneLister::default())
}

/// Receives the features of a file.
trait FeatureSink {
    fn add_feature(&mut self, feature: &mut FeatureLine) -> Result<(), InputError>;
    fn notes(&mut self) -> &mut ReadingNotes;
}

fn read<S: FeatureSink>(text: &mut TextReader, sink: S) -> Result<S, InputError> {
    refuse_other_format(peek_head(text)?)?;
    let mut lines = LineReader::new(text);
    let mut parser = Parser::new(sink);
    while let Some(line) = lines.next_line()? {
        if begins_sequence(line.bytes) {
            skip_sequence(lines)?;
            break;
        }
        if parser.parse_line(line)? {
            lines.found_data();
        }
    }
    parser.finish()
}

struct Parser<S> {
    sink: S,
    preamble: Preamble,
    /// The separator of the first feature's line, which every later line must use too. It is `None`
    /// until that line is found.
    separator: Option<Separator>,
}

impl AnnotationParser for Parser<GeneLister> {
    fn add_line(&mut self, line: Line) -> Result<(), InputError> {
        self.parse_line(line).map(drop)
    }

    fn take_genes(&mut self, file: &str, _: Option<&Entry>) -> Result<Annotation, InputError> {
        std::mem::replace(self, Self::new(GeneLister::default())).finish()?.finish(file)
    }
}

impl<S: FeatureSink> Parser<S> {
    fn new(sink: S) -> Self {
        Self { sink, preamble: Preamble::default(), separator: None }
    }

    fn finish(mut self) -> Result<S, InputError> {
        self.preamble.finish(self.sink.notes()).map(|()| self.sink)
    }

    /// Returns whether `line` held a feature.
    #[inline]
    fn parse_line(&mut self, line: Line) -> Result<bool, InputError> {
        if columns::is_comment(line.bytes) {
            self.preamble.add_comment(line);
            return Ok(false);
        }
        let separator =
            self.separator.unwrap_or_else(|| Separator::detect(line.bytes, START_COLUMN));
        let mut feature = match FeatureLine::parse(line.bytes, line_number(line.number)?, separator)
        {
            Ok(feature) => feature,
            Err(_) if columns::is_empty_or_browser_line(line.bytes) => return Ok(false),
            Err(_) if self.preamble.is_repeated_header(line) => return Ok(false),
            Err(cause) if self.separator.is_some() => return Err(line.error(cause)),
            Err(cause) => return self.preamble.add_text(line, cause).map(|()| false),
        };
        if self.separator.replace(separator).is_none() {
            self.preamble.finish(self.sink.notes())?;
        }
        self.sink.add_feature(&mut feature).map(|()| true)
    }
}

fn refuse_other_format(head: &[u8]) -> Result<(), InputError> {
    let first = non_blank_lines(head).next().unwrap_or_default();
    let (format, remedy) = match (unsupported::recognise(head), Signature::of(head)) {
        (_, Some(Signature::Gff)) => return Ok(()),
        (Some(found), _) if found.holds == FormatContent::Anything => {
            (found.name, unsupported::UNPACK_REMEDY)
        }
        (Some(found), _) => (found.name, "give an annotation as plain text"),
        (None, None) if !first.starts_with(b">") && !first.starts_with(b"@") => return Ok(()),
        _ => ("sequence", "give it as an input, and its annotation here"),
    };
    Err(InputError::new(format!("this is {format}, not GTF, GFF3, GenBank or EMBL; {remedy}")))
}

/// Whether `line` starts the FASTA section. A `>` header counts too, because old files have no
/// `##FASTA` line above their sequence.
#[inline]
fn begins_sequence(line: &[u8]) -> bool {
    line.starts_with(b">") || line.starts_with(b"##FASTA")
}

/// Skips the FASTA section, and fails if a feature follows it, since that feature would be lost.
/// Reading to the end also verifies the checksum of a compressed file.
fn skip_sequence(lines: LineReader) -> Result<(), InputError> {
    const TABS_IN_FEATURE: usize = 8;
    match lines.find_line_with_tabs(TABS_IN_FEATURE)? {
        None => Ok(()),
        Some(line) => Err(InputError::on_line(
            line,
            "this feature follows the FASTA section, as when files are joined; remove each \
             file's sequence first, with `sed '/^##FASTA/,$d' FILE`",
        )),
    }
}

//! The lines above the first interval of a BED file: titles, comments and a header.
//!
//! A line that is not an interval is skipped only if a header follows it. Otherwise it may be an
//! interval with an error, and that error is reported.

use super::{header::Header, row::Row};
use crate::annotation::columns::signed_number;
use crate::input::Line;
use crate::input::{InputError, MAX_TITLE_LINES};

#[derive(Default)]
pub(super) struct Preamble {
    /// The lines that are neither comments nor intervals. The last of them may be the header.
    lines: Vec<TextLine>,
    /// The latest comment that names a record, a start and an end, as `#chrom start end` does.
    commented_header: Option<Header>,
}

struct TextLine {
    number: u64,
    bytes: Vec<u8>,
    /// Why it is not an interval.
    cause: String,
    header: Option<Header>,
}

impl TextLine {
    fn error(&self) -> InputError {
        InputError::on_line(self.number, &self.cause)
    }
}

impl Preamble {
    pub fn add_comment(&mut self, line: Line) {
        let header = Header::parse(line.bytes, line.number);
        // An ordinary comment can also contain words such as "chromosome", "start" and "end". So a
        // comment is a header only if it has a tab, comma or semicolon, or if those three words
        // come one right after another.
        let is_table = line.bytes.iter().any(|byte| b"\t,;".contains(byte));
        let is_header = header.column_order().is_some_and(|order| {
            is_table || (order.end == order.start + 1 && order.record + 1 == order.start)
        });
        if is_header && self.lines.last().is_none_or(|last| !names_columns(last)) {
            self.commented_header = Some(header);
        }
    }

    /// Adds a line that is not an interval because of `cause`, or fails if it cannot be a title.
    pub fn add_text(&mut self, line: Line, row: &Row, cause: String) -> Result<(), InputError> {
        if self.is_repeated_header(line) {
            return Ok(());
        }
        let has_position = [1, 2].iter().all(|&column| signed_number(row.cell(column)).is_some());
        if has_position || self.lines.last().is_some_and(names_columns) {
            return Err(self.first_fault().unwrap_or_else(|| line.error(cause)));
        }
        if self.lines.len() > MAX_TITLE_LINES {
            return Err(self.lines[0].error());
        }
        let header = Some(Header::parse(line.bytes, line.number))
            .filter(|header| row.has_words_for_positions() || header.column_order().is_some());
        self.commented_header = None;
        self.lines.push(TextLine { number: line.number, bytes: line.bytes.into(), cause, header });
        Ok(())
    }

    pub fn header(&self) -> Option<&Header> {
        self.commented_header.as_ref().or_else(|| self.lines.last()?.header.as_ref())
    }

    /// Whether `line` is a copy of the header, as in files that were joined with `cat`.
    pub fn is_repeated_header(&self, line: Line) -> bool {
        self.lines.last().is_some_and(|last| last.header.is_some() && last.bytes == line.bytes)
    }

    /// The error for the first line that is not an interval and has no header below it. Such a line
    /// cannot be skipped as a title, so it is taken for a faulty interval.
    pub fn first_fault(&self) -> Option<InputError> {
        let last_header = self.lines.iter().rposition(|line| line.header.is_some());
        let unexplained = self.lines.get(last_header.map_or(0, |index| index + 1));
        unexplained.filter(|_| self.commented_header.is_none()).map(TextLine::error)
    }

    /// Like `first_fault`, for a file in which no interval was found. If such a file has several
    /// lines of text, they are more likely rows of some other table than titles and a header. So
    /// they are an error too, unless the last one names BED's columns.
    pub fn fault_without_intervals(&self) -> Option<InputError> {
        let has_doubtful_titles =
            self.lines.len() > 1 && !self.lines.last().is_some_and(names_columns);
        self.first_fault().or_else(|| has_doubtful_titles.then(|| self.lines[1].error()))
    }

    /// The numbers of the lines above the header.
    pub fn title_lines(&self) -> impl Iterator<Item = u64> {
        let header = self.header().map_or(0, |header| header.line_number);
        self.lines.iter().map(|line| line.number).filter(move |&number| number < header)
    }
}

fn names_columns(line: &TextLine) -> bool {
    line.header.as_ref().is_some_and(|header| {
        header.column_order().is_some_and(|order| (order.start, order.end) == (1, 2))
    })
}

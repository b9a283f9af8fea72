//! The lines above the first feature of an annotation that was saved from a table.

use super::feature_line::is_header_line;
use crate::annotation::notes::ReadingNotes;
use crate::input::{Advice, InputError, Line, MAX_TITLE_LINES, Message, lines};

#[derive(Default)]
pub(super) struct Preamble {
    header: Option<Vec<u8>>,
    title_lines: Vec<u64>,
    /// The error for the first line that did not parse as a feature. That line is either a title or
    /// a faulty feature. If a header follows, it was a title, and this is cleared.
    pending_error: Option<InputError>,
}

impl Preamble {
    /// Adds a line that is not a feature because of `cause`, or fails if it cannot be a title.
    pub fn add_text(&mut self, line: Line, cause: String) -> Result<(), InputError> {
        if self.is_repeated_header(line) {
            return Ok(());
        }
        if lines::has_positions(lines::words(line.bytes)) {
            let cause = "this looks like BED, not GTF or GFF3";
            return Err(line.error(Message::new(cause, Advice::ReadAsBed)));
        }
        if self.header.is_some() || self.title_lines.len() > MAX_TITLE_LINES {
            return Err(self.pending_error.take().unwrap_or_else(|| line.error(cause)));
        }
        if is_header_line(line.bytes) {
            self.header = Some(line.bytes.into());
            self.pending_error = None;
        } else {
            self.title_lines.push(line.number);
            self.pending_error.get_or_insert_with(|| line.error(cause));
        }
        Ok(())
    }

    /// Notes a comment. A directive such as `##gff-version` shows, as a header does, that the lines
    /// above it were titles and not faulty features.
    pub fn add_comment(&mut self, line: Line) {
        if line.bytes.starts_with(b"##") || line.bytes.starts_with(b"#!") {
            self.pending_error = None;
        }
    }

    /// Whether `line` is a copy of the header, as in files that were joined with `cat`.
    pub fn is_repeated_header(&self, line: Line) -> bool {
        self.header.as_deref() == Some(line.bytes)
    }

    /// Notes the skipped titles for a warning, and fails if a line was neither a feature nor a
    /// title. Call this at the first feature, or at the end of a file that has none.
    pub fn finish(&mut self, notes: &mut ReadingNotes) -> Result<(), InputError> {
        self.title_lines.drain(..).for_each(|line| notes.add_title(line));
        self.pending_error.take().map_or(Ok(()), Err)
    }
}

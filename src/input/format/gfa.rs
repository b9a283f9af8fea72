//! Reads the segments of an assembly graph: `S name bases` in GFA 1, `S name length bases` in GFA
//! 2.
//!
//! Bases are packed as they come and other lines are skipped, so a line may have any length.
//!
//! GFA 2 allows two things that are errors in GFA 1. A user may add line types of their own, and a
//! segment's length may differ from its sequence, since it only tells viewers how long to draw it.

use super::{
    invalid_base,
    lines::{self, for_column, parse_digits},
};
use crate::input::{InputError, MAX_HEADER_BYTES, TextReader, format::Reading, names::RecordNames};
use crate::sequence::{Batch, PackedBases, Packer, base::is_base};

/// Only this much of a length or a tag is kept, which is enough for any number.
const COLUMN_PREFIX_LEN: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Gfa1,
    Gfa2,
}

pub(crate) struct GfaReader {
    packer: Packer,
    column: Vec<u8>,
    /// The version that the latest header or segment showed. It can change within a file, because
    /// files of both versions can be concatenated.
    version: Option<Version>,
    /// The number of the first line with a user-defined type, if it came before the version was
    /// known. That line is an error unless the file turns out to be GFA 2.
    early_custom_line: Option<u64>,
}

impl GfaReader {
    pub fn new(packer: Packer) -> Self {
        Self { packer, column: Vec::new(), version: None, early_custom_line: None }
    }

    /// Reads up to the end of the next segment, and returns whether there was one.
    pub fn read(&mut self, Reading { text, names, batch }: Reading) -> Result<bool, InputError> {
        while text.skip_blanks_and_comments(drop)?.is_some() {
            match *text.peek(2)? {
                [b'S', b'\t', ..] => return self.read_segment(text, names, batch).map(|()| true),
                [b'H', b'\t', ..] => self.read_header(text)?,
                [kind, b'\t' | b'\n' | b'\r', ..] | [kind] if kind.is_ascii_alphabetic() => {
                    self.skip_line(text, kind)?;
                }
                _ => self.skip_custom_line(text)?,
            }
        }
        self.early_custom_line.map_or(Ok(false), |line| Err(invalid_line(line)))
    }

    fn set_version(&mut self, version: Version) -> Result<(), InputError> {
        self.version = Some(version);
        match self.early_custom_line.take() {
            Some(line) if version == Version::Gfa1 => Err(invalid_line(line)),
            _ => Ok(()),
        }
    }

    fn read_header(&mut self, text: &mut TextReader) -> Result<(), InputError> {
        text.skip_byte();
        while self.read_column(text, COLUMN_PREFIX_LEN)? {
            match self.column.strip_prefix(b"VN:Z:") {
                Some([b'1', ..]) => self.set_version(Version::Gfa1)?,
                Some([b'2', ..]) => self.set_version(Version::Gfa2)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Keeps up to `max_len` bytes of the line's next column, and returns whether it has one.
    fn read_column(&mut self, text: &mut TextReader, max_len: usize) -> Result<bool, InputError> {
        let line = text.line();
        let found = skip_tab(text)?;
        self.column.clear();
        for_column(text, |piece| {
            self.column.extend_from_slice(&piece[..piece.len().min(max_len - self.column.len())]);
            lines::reject_nul(piece, line)
        })?;
        Ok(found)
    }

    fn read_segment(
        &mut self,
        text: &mut TextReader,
        names: &mut RecordNames,
        batch: &mut Batch,
    ) -> Result<(), InputError> {
        let line = text.line();
        text.skip_byte();
        self.read_column(text, MAX_HEADER_BYTES + 1)?;
        if self.column.len() > MAX_HEADER_BYTES {
            return Err(InputError::on_line(line, "a name is over the limit of 1 MiB"));
        }
        names.begin_and_check_duplicate(&self.column, line);
        let body = if let [b'\t', b'0'..=b'9', ..] = text.peek(2)? {
            self.set_version(Version::Gfa2)?;
            self.read_gfa2_body(text, &mut batch.packed)
        } else {
            self.set_version(Version::Gfa1)?;
            self.read_gfa1_body(text, &mut batch.packed)
        };
        body.map_err(|error| error.in_record(&names.current, line))?;
        batch.close(&names.current);
        Ok(())
    }

    /// Reads the sequence and the tags that follow a segment's name.
    fn read_gfa1_body(
        &mut self,
        text: &mut TextReader,
        out: &mut PackedBases,
    ) -> Result<(), InputError> {
        self.read_sequence(text, out)?;
        let mut declared = None;
        while self.read_column(text, COLUMN_PREFIX_LEN)? {
            if let Some(digits) = self.column.strip_prefix(b"LN:i:") {
                declared = parse_digits(digits.trim_ascii());
                if let Some(length) = declared.filter(|&length| length != out.open_record_len()) {
                    return Err(wrong_length(length, out.open_record_len()));
                }
            }
        }
        if out.open_record_len() == 0 && declared.is_none() {
            return Err(InputError::new(
                "the segment has no sequence: the file is cut short or damaged",
            ));
        }
        Ok(())
    }

    /// Reads the length, the sequence and the tags that follow a segment's name.
    fn read_gfa2_body(
        &mut self,
        text: &mut TextReader,
        out: &mut PackedBases,
    ) -> Result<(), InputError> {
        self.read_column(text, COLUMN_PREFIX_LEN)?;
        let length =
            parse_digits(&self.column).ok_or(InputError::new("the length is not a number"))?;
        self.read_sequence(text, out)?;
        // GFA 2 lets the declared length differ from the sequence. So a shorter sequence is an
        // error only if it is empty or the file ends with it, which suggests that the file was cut.
        let may_be_cut = out.open_record_len() == 0 || text.next_byte()?.is_none();
        if may_be_cut && out.open_record_len() < length {
            return Err(wrong_length(length, out.open_record_len()));
        }
        lines::read_line_prefix(text, &mut self.column, 0)
    }

    fn read_sequence(
        &self,
        text: &mut TextReader,
        out: &mut PackedBases,
    ) -> Result<(), InputError> {
        let line = text.line();
        skip_tab(text)?;
        if let [b'*'] | [b'*', b'\t' | b'\n' | b'\r', ..] = text.peek(2)? {
            return Err(InputError::new(
                "the segment's sequence is '*': this graph was saved without its sequences; \
                 give the one that has them, or the assembly's FASTA",
            ));
        }
        for_column(text, |piece| {
            let taken = self.packer.pack(piece, out);
            out.reserve_if_long();
            match piece.get(taken.bytes) {
                Some(&byte) => Err(invalid_base::in_other_format(line, byte)),
                None => InputError::check_record_length(out.open_record_len()),
            }
        })
    }

    /// Skips a line whose type is the one letter `kind`. If it is the last line, missing columns
    /// show that the file was cut.
    fn skip_line(&self, text: &mut TextReader, kind: u8) -> Result<(), InputError> {
        let line = text.line();
        let mut columns = 1;
        text.for_each_piece_of_line(|piece| {
            columns += memchr::memchr_iter(b'\t', piece).count();
            lines::reject_nul(piece, line)
        })?;
        let needed = match kind {
            b'E' => 9,
            b'F' => 8,
            b'G' => 6,
            b'S' | b'O' | b'U' => 3,
            // GFA 2 leaves all other letters for user-defined lines, which need no more columns.
            _ if self.version == Some(Version::Gfa2) => 1,
            b'C' | b'W' => 7,
            b'L' | b'J' => 6,
            b'P' => 4,
            _ => 1,
        };
        if columns < needed && (kind == b'S' || text.next_byte()?.is_none()) {
            let cause =
                format!("the line has {columns} of its {needed} columns: the file is cut short");
            return Err(InputError::on_line(line, cause));
        }
        Ok(())
    }

    /// Skips a line of GFA 2 whose type is more than one letter.
    fn skip_custom_line(&mut self, text: &mut TextReader) -> Result<(), InputError> {
        let line = text.line();
        lines::read_line_prefix(text, &mut self.column, COLUMN_PREFIX_LEN)?;
        let start = self.column.trim_ascii_end();
        // Do not skip a line that may hold sequence, which would be lost silently. It could be the
        // rest of a segment that was wrapped, or a segment with spaces in place of tabs.
        let may_hold_sequence = start.starts_with(b"S ") || start.iter().all(|&byte| is_base(byte));
        let is_custom = start.first().is_some_and(u8::is_ascii_alphabetic) && !may_hold_sequence;
        match self.version {
            Some(Version::Gfa2) if is_custom => {}
            None if is_custom => _ = self.early_custom_line.get_or_insert(line),
            _ => return Err(invalid_line(line)),
        }
        Ok(())
    }
}

/// Moves past a tab if one is next, and returns whether one was.
fn skip_tab(text: &mut TextReader) -> Result<bool, InputError> {
    let found = text.next_byte()? == Some(b'\t');
    if found {
        text.skip_byte();
    }
    Ok(found)
}

fn invalid_line(line: u64) -> InputError {
    let cause = "a line of GFA starts with a letter and a tab; \
                 the file is damaged, or another format was joined to it";
    InputError::on_line(line, cause)
}

fn wrong_length(declared: u64, bases: u64) -> InputError {
    InputError::new(format!(
        "the segment declares {declared} bases and has {bases}: the file is cut short or damaged"
    ))
}

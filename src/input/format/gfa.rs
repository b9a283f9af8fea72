//! Reads the segments of an assembly graph: `S name bases` in GFA 1, `S name length bases` in GFA 2.
//!
//! The bases are packed as they come, and other lines are passed over, so a line may be any length.

use super::lines::{self, for_column, number};
use crate::input::{MAX_HEADER, decode::text::Text, fault::Fault, names::Names};
use crate::sequence::{Batch, Packed, Packer};

/// Enough of a column to hold a length.
const KEPT: usize = 32;

pub(crate) struct Gfa {
    packer: Packer,
    column: Vec<u8>,
}

impl Gfa {
    pub fn new(packer: Packer) -> Self {
        Self { packer, column: Vec::new() }
    }

    /// Reads up to the end of the next segment, and says whether there was one.
    pub fn read(
        &mut self,
        text: &mut Text,
        names: &mut Names,
        batch: &mut Batch,
    ) -> Result<bool, Fault> {
        while text.skip_filler(drop)?.is_some() {
            let line = text.line();
            match *text.peek(2)? {
                [b'S', b'\t', ..] => {
                    text.skip_byte();
                    self.next_column(text, MAX_HEADER + 1)?;
                    if self.column.len() > MAX_HEADER {
                        return Err(Fault::on_line(line, "a name is over the limit of 1 MiB"));
                    }
                    names.begin(&self.column, line);
                    names.check_unique(line);
                    let segment = self.read_segment(text, &mut batch.open);
                    segment.map_err(|fault| fault.in_record(&names.current, line))?;
                    batch.close(&names.current);
                    return Ok(true);
                }
                [kind, b'\t' | b'\n' | b'\r', ..] | [kind] if kind.is_ascii_alphabetic() => {
                    skip_line(text, kind)?;
                }
                _ => {
                    let cause = "a line of GFA starts with a letter and a tab; \
                                 the file is damaged, or another format was joined to it";
                    return Err(Fault::on_line(line, cause));
                }
            }
        }
        Ok(false)
    }

    /// Keeps the first `most` bytes of the line's next column, and says whether it has one.
    fn next_column(&mut self, text: &mut Text, most: usize) -> Result<bool, Fault> {
        let (line, found) = (text.line(), skip_tab(text)?);
        self.column.clear();
        for_column(text, |piece| {
            self.column.extend_from_slice(&piece[..piece.len().min(most - self.column.len())]);
            lines::check_text(piece, line)
        })?;
        Ok(found)
    }

    /// Reads all that follows a segment's name.
    fn read_segment(&mut self, text: &mut Text, out: &mut Packed) -> Result<(), Fault> {
        let mut declared = None;
        if let [b'\t', b'0'..=b'9', ..] = text.peek(2)? {
            self.next_column(text, KEPT)?;
            let length = number(&self.column).ok_or(Fault::new("the length is not a number"))?;
            declared = Some(length);
        }
        skip_tab(text)?;
        if let [b'*'] | [b'*', b'\t' | b'\n' | b'\r', ..] = text.peek(2)? {
            return Err(Fault::new(
                "the segment's sequence is '*': this graph was saved without its sequences; \
                 give the one that has them, or the assembly's FASTA",
            ));
        }
        self.pack(text, out)?;
        let bases = out.bases();
        let check = |length| match length {
            Some(length) if length != bases => Err(Fault::new(format!(
                "the segment declares {length} bases and has {bases}: the file is cut short or damaged"
            ))),
            _ => Ok(()),
        };
        check(declared)?;
        while self.next_column(text, KEPT)? {
            if let Some(digits) = self.column.strip_prefix(b"LN:i:") {
                declared = number(digits.trim_ascii());
                check(declared)?;
            }
        }
        if bases == 0 && declared.is_none() {
            return Err(Fault::new(
                "the segment has no sequence: the file is cut short or damaged",
            ));
        }
        Ok(())
    }

    fn pack(&self, text: &mut Text, out: &mut Packed) -> Result<(), Fault> {
        let line = text.line();
        for_column(text, |piece| {
            let taken = self.packer.pack(piece, out);
            out.anticipate();
            match piece.get(taken.bytes) {
                Some(&byte) => Err(lines::not_a_base(line, byte)),
                None => Fault::check_record_length(out.bases()),
            }
        })
    }
}

fn skip_tab(text: &mut Text) -> Result<bool, Fault> {
    let found = text.next_byte()? == Some(b'\t');
    if found {
        text.skip_byte();
    }
    Ok(found)
}

/// Passes over a line that is not a segment. The last may show that the file was cut.
fn skip_line(text: &mut Text, kind: u8) -> Result<(), Fault> {
    let (line, mut columns) = (text.line(), 1);
    text.for_line(|piece| {
        columns += memchr::memchr_iter(b'\t', piece).count();
        lines::check_text(piece, line)
    })?;
    let needed = match kind {
        b'E' => 9,
        b'F' => 8,
        b'C' | b'W' => 7,
        b'L' | b'J' | b'G' => 6,
        b'P' => 4,
        b'S' | b'O' | b'U' => 3,
        _ => 1,
    };
    if columns < needed && (kind == b'S' || text.next_byte()?.is_none()) {
        let cause =
            format!("the line has {columns} of its {needed} columns: the file is cut short");
        return Err(Fault::on_line(line, cause));
    }
    Ok(())
}

//! Reads the flat files of GenBank and EMBL: a heading, annotation, numbered bases and `//`.
//!
//! The declared length, each position number and the `//` are checked, so a record that is cut or
//! has lost a line is refused.

mod heading;

use super::lines::{self, words};
use crate::input::{decode::text::Text, fault::Fault, names::Names};
use crate::sequence::{Alphabet, Batch, Packed, Packer, Taken};
use heading::Heading;

/// Enough of a line for its name and length.
const KEPT: usize = 4096;

/// The keywords that open a record and its sequence.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    opener: &'static str,
    origin: &'static str,
}

pub(crate) const GENBANK: Dialect = Dialect { opener: "LOCUS", origin: "ORIGIN" };
pub(crate) const EMBL: Dialect = Dialect { opener: "ID", origin: "SQ" };

pub(crate) struct Flat {
    dialect: Dialect,
    packer: Packer,
    line: Vec<u8>,
}

impl Flat {
    /// These formats write every base in lower case, so case masks nothing.
    pub fn new(dialect: Dialect, alphabet: Alphabet) -> Self {
        let packer = Packer::new(Alphabet { mask_lowercase: false, ..alphabet });
        Self { dialect, packer, line: Vec::new() }
    }

    /// Reads the next record, and says whether there was one.
    pub fn read(
        &mut self,
        text: &mut Text,
        names: &mut Names,
        batch: &mut Batch,
    ) -> Result<bool, Fault> {
        let Some(first_line) = self.find_opener(text)? else { return Ok(false) };
        let mut heading = Heading::default();
        heading.note(&self.line);
        let annotation = self.read_annotation(text, &mut heading);
        names.begin(heading.name(), first_line);
        names.check_unique(first_line);
        annotation
            .and_then(|()| self.read_sequence(text, &heading, &mut batch.open))
            .map_err(|fault| fault.in_record(&names.current, text.line()))?;
        batch.close(&names.current);
        Ok(true)
    }

    fn keyword(&self) -> &[u8] {
        words(&self.line).next().unwrap_or_default()
    }

    /// Reads the line that opens the next record, and returns its number.
    fn find_opener(&mut self, text: &mut Text) -> Result<Option<u64>, Fault> {
        // Each file of a GenBank release starts with a banner of five lines.
        let mut banner = 0;
        while text.skip_filler(drop)?.is_some() {
            let (line, opener) = (text.line(), self.dialect.opener);
            lines::read_start(text, &mut self.line, KEPT)?;
            if self.keyword() == opener.as_bytes() {
                return Ok(Some(line));
            } else if self.line.trim_ascii_end().ends_with(b"Genetic Sequence Data Bank") {
                banner = 4;
            } else if banner > 0 {
                banner -= 1;
            } else {
                return Err(Fault::on_line(
                    line,
                    format!("a record starting with {opener} was expected"),
                ));
            }
        }
        Ok(None)
    }

    /// Reads up to the end of the line above the bases.
    fn read_annotation(&mut self, text: &mut Text, heading: &mut Heading) -> Result<(), Fault> {
        while let Some(first) = lines::next_line(text)? {
            let has_keyword = !first.is_ascii_whitespace() && !text.peek(3)?.starts_with(b"FT ");
            lines::read_start(text, &mut self.line, if has_keyword { KEPT } else { 0 })?;
            match self.keyword() {
                [] => continue,
                b"//" => return Err(no_sequence(heading)),
                keyword if keyword == self.dialect.opener.as_bytes() => break,
                _ => heading.note(&self.line),
            }
            if self.keyword() == self.dialect.origin.as_bytes() {
                return Ok(());
            }
        }
        Err(unclosed())
    }

    fn read_sequence(
        &mut self,
        text: &mut Text,
        heading: &Heading,
        out: &mut Packed,
    ) -> Result<(), Fault> {
        if heading.is_protein {
            return Err(Fault::new("this is protein, and only DNA and RNA can be scanned"));
        }
        let mut first_position = None;
        loop {
            let buffered = text.peek(1)?;
            let (available, taken) = (buffered.len(), self.packer.pack(buffered, out));
            text.advance(taken);
            out.anticipate();
            Fault::check_record_length(out.bases())?;
            let (line, at_start) = (text.line(), text.at_line_start());
            match text.peek(1)?.first().copied() {
                None => return Err(unclosed()),
                Some(_) if taken.bytes == available => {}
                // GenBank numbers a line's first base, and EMBL its last.
                Some(b'0'..=b'9') => {
                    let (found, base) = (read_number(text)?, out.bases() + u64::from(at_start));
                    let origin = if at_start {
                        *first_position.get_or_insert(found.wrapping_sub(base))
                    } else {
                        0
                    };
                    if text.next_byte()?.is_some() && found != base.wrapping_add(origin) {
                        let cause = format!("base {base} is numbered {found}: the file is damaged");
                        return Err(Fault::on_line(line, cause));
                    }
                }
                Some(b'/') if text.peek(2)?.starts_with(b"//") => break,
                Some(b'/') => return Err(unclosed()),
                Some(b'L' | b'I') if at_start && self.opens_record(text)? => return Err(unclosed()),
                Some(byte) => return Err(lines::not_a_base(line, byte)),
            }
        }
        text.advance(Taken { bytes: 2, line_ends: 0 });
        match (heading.length, out.bases()) {
            (_, 0) => Err(no_sequence(heading)),
            (Some(length), bases) if length != bases => Err(Fault::new(format!(
                "the record declares {length} bases and has {bases}: the file is damaged"
            ))),
            _ => Ok(()),
        }
    }

    fn opens_record(&self, text: &mut Text) -> Result<bool, Fault> {
        let opener = self.dialect.opener.as_bytes();
        Ok(text.peek(opener.len())?.starts_with(opener))
    }
}

fn read_number(text: &mut Text) -> Result<u64, Fault> {
    let buffered = text.peek(24)?;
    let bytes = buffered.iter().take(24).take_while(|byte| byte.is_ascii_digit()).count();
    let value = lines::number(&buffered[..bytes]).unwrap_or_default();
    text.advance(Taken { bytes, line_ends: 0 });
    Ok(value)
}

fn unclosed() -> Fault {
    Fault::new("the record has no closing '//': the file is cut short or damaged")
}

fn no_sequence(heading: &Heading) -> Fault {
    Fault::new(match heading.is_assembled {
        true => {
            "the record has no sequence, only a list of other records; \
             download it in full, or as FASTA"
        }
        false => "the record has no sequence; give a file that has, such as its FASTA",
    })
}

//! Reads the flat files of GenBank and EMBL. An entry has a header, annotation, numbered lines of
//! bases, and a closing `//`.
//!
//! The declared length, each position number and the `//` are checked, so an entry that is cut
//! short or has lost a line is refused.

mod header;

use super::{
    invalid_base,
    lines::{self, words},
    signature::Signature,
};
use crate::input::{
    AnnotationParser, InputError, TextReader,
    embedded::{OptionalParser, read_annotation_line},
    format::Reading,
    names::RecordNames,
};
use crate::sequence::{Alphabet, Batch, ConsumedText, PackedBases, Packer};
use header::Header;

/// Only this much of a line is kept, which is enough for a name and a length.
const LINE_PREFIX_LEN: usize = 4096;
const MAX_POSITION_DIGITS: usize = 24;

/// The keywords by which the two formats differ.
#[derive(Clone, Copy)]
struct Keywords {
    entry: &'static str,
    sequence: &'static str,
}

const GENBANK: Keywords = Keywords { entry: "LOCUS", sequence: "ORIGIN" };
const EMBL: Keywords = Keywords { entry: "ID", sequence: "SQ" };

pub(crate) struct FlatFileReader {
    keywords: Keywords,
    packer: Packer,
    line: Vec<u8>,
    /// Whether an entry without bases is an error.
    needs_sequence: bool,
}

/// What the genes of an entry need to know of it.
pub(crate) struct Entry<'a> {
    pub name: &'a str,
    /// It is `None` for an entry that has no bases and declares no length.
    pub length: Option<u64>,
    pub is_circular: bool,
}

/// Reads a flat file only for its annotation. Its entries get the names that a scan gives them.
pub(crate) struct EntryReader {
    reader: FlatFileReader,
    names: RecordNames,
    batch: Batch,
}

impl EntryReader {
    pub fn new(format: Signature) -> Self {
        let reader = FlatFileReader::new(format, Alphabet::default());
        Self {
            reader: FlatFileReader { needs_sequence: false, ..reader },
            names: RecordNames::default(),
            batch: Batch::default(),
        }
    }

    /// Reads the next entry, and gives `parser` each line above its bases.
    pub fn read(
        &mut self,
        text: &mut TextReader,
        parser: &mut (dyn AnnotationParser + 'static),
    ) -> Result<Option<Entry<'_>>, InputError> {
        let Self { reader, names, batch } = self;
        batch.clear();
        reader.read_open_record(Reading { text, names, batch }, Some(parser))
    }
}

impl FlatFileReader {
    pub fn new(format: Signature, alphabet: Alphabet) -> Self {
        let keywords = if format == Signature::Embl { EMBL } else { GENBANK };
        // These formats write every base in lower case, so case does not mark repeats.
        let packer = Packer::new(Alphabet { mask_lowercase: false, ..alphabet });
        Self { keywords, packer, line: Vec::new(), needs_sequence: true }
    }

    /// Reads the next entry, if there is one, and leaves it open in the batch. `parser` gets each
    /// line above its bases.
    pub fn read_open_record<'a>(
        &mut self,
        Reading { text, names, batch }: Reading<'_, 'a>,
        parser: OptionalParser,
    ) -> Result<Option<Entry<'a>>, InputError> {
        let Some(first_line) = self.find_entry(text)? else { return Ok(None) };
        let mut header = Header::default();
        header.parse_line(&self.line);
        let out = &mut batch.packed;
        let read = self.read_annotation(text, &mut header, parser).and_then(|has_sequence| {
            if has_sequence {
                self.read_sequence(text, &header, out)?;
            }
            match out.open_record_len() {
                0 if !self.needs_sequence => Ok(()),
                bases => header.check_length(bases),
            }
        });
        // The record is named only after its bases are read. A long name can run into the length on
        // the `LOCUS` line, and the number of bases then shows where the name ends.
        names.begin_and_check_duplicate(&header.name(), first_line);
        read.map_err(|error| error.in_record(&names.current, text.line()))?;
        let length = Some(out.open_record_len()).filter(|&bases| bases > 0).or(header.length);
        Ok(Some(Entry { name: &names.current, length, is_circular: header.is_circular }))
    }

    fn keyword(&self) -> &[u8] {
        words(&self.line).next().unwrap_or_default()
    }

    /// Reads the first line of the next entry, and returns its line number.
    fn find_entry(&mut self, text: &mut TextReader) -> Result<Option<u64>, InputError> {
        let expected = self.keywords.entry;
        // Each file of a GenBank release starts with a banner of five lines.
        let mut banner_lines_left = 0;
        while text.skip_blanks_and_comments(drop)?.is_some() {
            let line = text.line();
            lines::read_line_prefix(text, &mut self.line, LINE_PREFIX_LEN)?;
            if self.keyword() == expected.as_bytes() {
                return Ok(Some(line));
            } else if is_release_banner(&self.line) {
                banner_lines_left = 4;
            } else if banner_lines_left > 0 {
                banner_lines_left -= 1;
            } else {
                let cause = hidden_keyword(&self.line)
                    .unwrap_or_else(|| format!("a record starting with {expected} was expected"));
                return Err(InputError::on_line(line, cause));
            }
        }
        Ok(None)
    }

    /// Reads up to the end of the line above the bases, or of the entry if it has none. Returns
    /// whether bases follow.
    fn read_annotation(
        &mut self,
        text: &mut TextReader,
        header: &mut Header,
        mut parser: OptionalParser,
    ) -> Result<bool, InputError> {
        while let Some(first) = lines::peek_next_line_start(text)? {
            let has_keyword = !first.is_ascii_whitespace() && !text.peek(3)?.starts_with(b"FT ");
            let needed = if has_keyword { LINE_PREFIX_LEN } else { 0 };
            read_annotation_line(text, &mut self.line, needed, &mut parser)?;
            match self.keyword() {
                [] => continue,
                b"//" => return Ok(false),
                keyword if keyword == self.keywords.entry.as_bytes() => break,
                _ => header.parse_line(&self.line),
            }
            if self.keyword() == self.keywords.sequence.as_bytes() {
                return Ok(true);
            }
        }
        Err(unclosed_entry())
    }

    /// Reads the bases, and the `//` after them.
    fn read_sequence(
        &self,
        text: &mut TextReader,
        header: &Header,
        out: &mut PackedBases,
    ) -> Result<(), InputError> {
        if header.is_protein {
            return Err(InputError::new("this is protein, and only DNA and RNA can be scanned"));
        }
        let mut numbering = Numbering::default();
        loop {
            let buffered = text.peek(1)?;
            let bases_before = out.open_record_len();
            let taken = self.packer.pack(buffered, out);
            out.letters.make_last_upper_case((out.open_record_len() - bases_before) as usize);
            let is_stopped = taken.bytes < buffered.len();
            text.advance(taken);
            out.reserve_if_long();
            InputError::check_record_length(out.open_record_len())?;
            match text.next_byte()? {
                None => return Err(unclosed_entry()),
                Some(_) if !is_stopped => {}
                Some(b'0'..=b'9') => numbering.check_next(text, out.open_record_len())?,
                Some(b'/') if text.peek(2)?.starts_with(b"//") => break,
                Some(b'/') => return Err(unclosed_entry()),
                Some(b'L' | b'I') if self.is_at_entry(text)? => return Err(unclosed_entry()),
                Some(byte) => return Err(invalid_base::in_other_format(text.line(), byte)),
            }
        }
        text.advance(ConsumedText { bytes: 2, line_ends: 0 });
        Ok(())
    }

    fn is_at_entry(&self, text: &mut TextReader) -> Result<bool, InputError> {
        let keyword = self.keywords.entry.as_bytes();
        Ok(text.at_line_start() && text.peek(keyword.len())?.starts_with(keyword))
    }
}

/// Checks the position numbers of one entry. GenBank starts each line with the number of its first
/// base, and EMBL ends each line with the number of its last base.
#[derive(Default)]
struct Numbering {
    /// A GenBank entry may number its first base other than 1. This is that number minus 1, taken
    /// from the first line, and every later number must be shifted by as much.
    shift: Option<u64>,
}

impl Numbering {
    /// Reads the number that is next in `text`, which comes after `bases` bases.
    fn check_next(&mut self, text: &mut TextReader, bases: u64) -> Result<(), InputError> {
        let starts_line = text.at_line_start();
        let found = read_number(text)?;
        let base = bases + u64::from(starts_line);
        let shift =
            if starts_line { *self.shift.get_or_insert(found.wrapping_sub(base)) } else { 0 };
        // If the file ends right after this number, some of its digits may be missing. It is not
        // checked then, and the caller reports that the file is cut short.
        if text.next_byte()?.is_some() && found != base.wrapping_add(shift) {
            let cause = format!("base {base} is numbered {found}: the file is damaged");
            return Err(InputError::on_line(text.line(), cause));
        }
        Ok(())
    }
}

fn read_number(text: &mut TextReader) -> Result<u64, InputError> {
    let buffered = text.peek(MAX_POSITION_DIGITS)?;
    let digits = buffered.iter().take(MAX_POSITION_DIGITS).take_while(|byte| byte.is_ascii_digit());
    let bytes = digits.count();
    let value = lines::parse_digits(&buffered[..bytes]).unwrap_or_default();
    text.advance(ConsumedText { bytes, line_ends: 0 });
    Ok(value)
}

pub(super) fn is_release_banner(line: &[u8]) -> bool {
    line.trim_ascii_end().ends_with(b"Genetic Sequence Data Bank")
}

/// What is wrong with `line`, if it would begin an entry but for a no-break space.
pub(super) fn hidden_keyword(line: &[u8]) -> Option<String> {
    let keyword = match Signature::of(&lines::with_ordinary_spaces(line)?)? {
        Signature::GenBank => GENBANK.entry,
        Signature::Embl => EMBL.entry,
        _ => return None,
    };
    Some(format!("there is a no-break space after {keyword}; {}", lines::NO_BREAK_SPACE_REMEDY))
}

fn unclosed_entry() -> InputError {
    InputError::new("the record has no closing '//': the file is cut short or damaged")
}

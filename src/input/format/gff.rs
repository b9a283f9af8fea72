//! Finds the FASTA section at the end of a GFF3 file, and checks its records against the lengths
//! that the `##sequence-region` lines declare.

use std::collections::HashMap;

use percent_encoding::percent_decode;

use super::{
    fasta::FastaReader,
    lines::{self, parse_digits},
};
use crate::input::{
    InputError, TextReader,
    embedded::{OptionalParser, read_annotation_line},
    format::Reading,
    names::name_from_header,
    printable, shorten,
};

/// Only this much of a directive is kept, which is enough for any that matters.
const LINE_PREFIX_LEN: usize = 4096;

pub(crate) struct GffReader {
    fasta: FastaReader,
    regions: SequenceRegions,
}

impl GffReader {
    /// Gives `parser` the annotation, and leaves `text` at the first FASTA header.
    pub fn open(
        text: &mut TextReader,
        fasta: FastaReader,
        parser: OptionalParser,
    ) -> Result<Self, InputError> {
        Ok(Self { fasta, regions: SequenceRegions::read(text, parser)? })
    }

    /// Reads the next record, and returns whether another follows.
    pub fn read(&mut self, Reading { text, names, batch }: Reading) -> Result<bool, InputError> {
        let more = self.fasta.read_open_record(Reading { text, names, batch })?;
        self.regions.check_length(&names.current, batch.packed.open_record_len())?;
        batch.close(&names.current);
        Ok(more)
    }

    /// A warning, at the end of the input, if declared records were missing. It is not an error,
    /// because GFF3 lets a file hold only some of them.
    pub fn warning(&self) -> Option<String> {
        let missing = &self.regions.by_name;
        let (name, first) = missing.iter().min_by_key(|(_, region)| region.line)?;
        Some(format!(
            "the FASTA section lacks {} of the records that ##sequence-region declares \
             (first: '{}', line {}); is the file cut short?",
            missing.len(),
            shorten(name),
            first.line
        ))
    }
}

/// The `##sequence-region` lines that start at base 1, and whose records have not yet been read.
#[derive(Default)]
pub(crate) struct SequenceRegions {
    by_name: HashMap<String, SequenceRegion>,
    /// Maps a decoded name to the percent-encoded name that is its key in `by_name`. GFF3 writes
    /// `a;b` as `a%3Bb`, but a FASTA header may have either form.
    encoded_names: HashMap<String, String>,
}

struct SequenceRegion {
    length: u64,
    line: u64,
}

impl SequenceRegions {
    /// Reads the annotation, and leaves `text` at the first FASTA header.
    pub fn read(text: &mut TextReader, mut parser: OptionalParser) -> Result<Self, InputError> {
        let mut regions = Self::default();
        let mut directive = Vec::new();
        while let Some(first) = lines::peek_next_line_start(text)? {
            // No feature starts with '>', and old files have no `##FASTA` line above their FASTA.
            if first == b'>' {
                return Ok(regions);
            }
            let line = text.line();
            let needed = if first == b'#' { LINE_PREFIX_LEN } else { 0 };
            read_annotation_line(text, &mut directive, needed, &mut parser)?;
            match lines::words(&directive).collect::<Vec<_>>()[..] {
                [b"##sequence-region", name, b"1", end] => {
                    if let Some(length) = parse_digits(end) {
                        regions.insert(name, SequenceRegion { length, line });
                    }
                }
                [b"##FASTA"] => {
                    let cause = match text.skip_blanks_and_comments(drop)? {
                        Some(b'>') => return Ok(regions),
                        Some(_) => "a header starting with '>' was expected after ##FASTA",
                        None => "nothing follows ##FASTA: the file is cut short or has no sequence",
                    };
                    return Err(InputError::on_line(text.line(), cause));
                }
                _ => {}
            }
        }
        Err(InputError::new(
            "this is GFF with no ##FASTA section; give the FASTA file that it annotates",
        ))
    }

    fn insert(&mut self, name: &[u8], region: SequenceRegion) {
        let as_record_name = |header: &[u8]| printable(&name_from_header(header)).into_owned();
        let written = as_record_name(name);
        if name.contains(&b'%') {
            let decoded = as_record_name(&percent_decode(name).collect::<Vec<_>>());
            self.encoded_names.entry(decoded).or_insert_with(|| written.clone());
        }
        self.by_name.insert(written, region);
    }

    /// Fails if the record `name` is shorter than was declared.
    fn check_length(&mut self, name: &str, bases: u64) -> Result<(), InputError> {
        let region = self
            .by_name
            .remove(name)
            .or_else(|| self.by_name.remove(self.encoded_names.get(name)?));
        match region {
            Some(SequenceRegion { length, line }) if bases < length => {
                Err(InputError::new(format!(
                    "##sequence-region declares {length} bases and the FASTA section has {bases}: \
                 the file is cut short or damaged"
                ))
                .in_record(name, line))
            }
            _ => Ok(()),
        }
    }
}

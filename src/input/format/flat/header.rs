//! The name and length of a GenBank or EMBL entry, from the lines above its sequence.

use crate::input::{
    InputError,
    lines::{is_number, parse_digits, with_ordinary_spaces, words},
};

/// The columns that a `LOCUS` line has for the name. A longer name can run into the length.
const LOCUS_NAME_WIDTH: usize = 16;

#[derive(Default)]
pub(super) struct Header {
    locus: Vec<u8>,
    /// Whether `locus` still ends in the digits of the length, as in `contig_000001443776 bp`.
    locus_includes_length: bool,
    accession: Vec<u8>,
    versioned_accession: Vec<u8>,
    /// A suffix such as `:1001-1020`, if the entry is only a part of its accession.
    region_suffix: Vec<u8>,
    pub length: Option<u64>,
    pub is_circular: bool,
    pub is_protein: bool,
    /// Whether the entry lists other entries in place of bases.
    lists_other_entries: bool,
}

impl Header {
    /// The accession and version, or the accession alone, or else the locus name. It is empty if
    /// the entry has only placeholders.
    pub fn name(&self) -> Vec<u8> {
        let names = [&self.versioned_accession, &self.accession, &self.locus];
        match names.into_iter().find(|name| !name.is_empty()) {
            Some(name) => [&name[..], &self.region_suffix].concat(),
            None => Vec::new(),
        }
    }

    /// Takes what is needed from a line that starts with a keyword.
    pub fn parse_line(&mut self, line: &[u8]) {
        let respaced = with_ordinary_spaces(line);
        let line = respaced.as_deref().unwrap_or(line);
        let words: Vec<_> =
            words(line).map(|word| word.strip_suffix(b";").unwrap_or(word)).collect();
        match words[..] {
            [b"LOCUS" | b"ID", ref rest @ ..] => self.parse_first_line(rest),
            [b"SQ", ref rest @ ..] => self.parse_length(rest),
            // An entry that is yet to be submitted to ENA has its name here.
            [b"AC", b"*", name, ..] if self.accession.is_empty() => {
                self.locus = name.strip_prefix(b"_").unwrap_or(name).to_vec();
            }
            [b"ACCESSION" | b"AC", name, ref rest @ ..]
                if self.accession.is_empty() && is_accession(name) =>
            {
                self.accession = name.to_vec();
                if let Some([_, location]) = rest.windows(2).find(|pair| pair[0] == b"REGION:") {
                    self.region_suffix = region_suffix(location);
                }
            }
            [b"VERSION" | b"SV", name, ..] if is_accession(name) => {
                self.versioned_accession = name.to_vec();
            }
            [b"CONTIG" | b"CO" | b"WGS" | b"WGS_SCAFLD" | b"TSA" | b"TLS", ..] => {
                self.lists_other_entries = true;
            }
            _ => {}
        }
    }

    /// Parses the words after `LOCUS` or `ID`.
    fn parse_first_line(&mut self, words: &[&[u8]]) {
        self.parse_length(words);
        self.is_circular = words.iter().skip(1).any(|word| word.eq_ignore_ascii_case(b"circular"));
        match *words {
            // The name was left out.
            [length, b"bp", ..] if is_number(length) => {}
            [name, b"bp", ..] if name.len() > LOCUS_NAME_WIDTH => {
                self.locus = name.to_vec();
                self.locus_includes_length = name.last().is_some_and(u8::is_ascii_digit);
            }
            [name, ref rest @ ..] if !is_placeholder(name) => {
                self.locus = name.to_vec();
                if let [b"SV", version, ..] = *rest
                    && is_number(version)
                {
                    self.versioned_accession = [name, b".", version].concat();
                }
            }
            _ => {}
        }
    }

    fn parse_length(&mut self, words: &[&[u8]]) {
        for pair in words.windows(2) {
            match pair[1].strip_suffix(b".").unwrap_or(pair[1]) {
                b"bp" | b"BP" => self.length = parse_digits(pair[0]).or(self.length),
                b"aa" | b"AA" => self.is_protein |= is_number(pair[0]),
                _ => {}
            }
        }
    }

    /// Checks that the entry declared the `bases` that it has. If its name ran into its length, as
    /// in Prokka's files, this also removes the length from the name.
    pub fn check_length(&mut self, bases: u64) -> Result<(), InputError> {
        if bases == 0 {
            return Err(self.no_sequence_error());
        }
        if self.locus_includes_length {
            let Some(name) = self.locus.strip_suffix(bases.to_string().as_bytes()) else {
                return Err(InputError::new(format!(
                    "the record has {bases} bases, which is not the number before 'bp' in its \
                     LOCUS line: the file is damaged"
                )));
            };
            self.locus.truncate(name.len());
        }
        match self.length {
            Some(length) if length != bases => Err(InputError::new(format!(
                "the record declares {length} bases and has {bases}: the file is damaged"
            ))),
            _ => Ok(()),
        }
    }

    fn no_sequence_error(&self) -> InputError {
        InputError::new(match self.lists_other_entries {
            true => {
                "the record has no sequence, only a list of other records; \
                 download it in full, or as FASTA"
            }
            false => "the record has no sequence; give a file that has, such as its FASTA",
        })
    }
}

/// The suffix that NCBI's FASTA gives to a part of a record: `:5-9` for `5..9`, and `:c9-5` for
/// `complement(5..9)`. Any other location is kept as it is written, so that a part is never named
/// as the whole.
fn region_suffix(location: &[u8]) -> Vec<u8> {
    let location = String::from_utf8_lossy(location);
    let reversed = location.strip_prefix("complement(").and_then(|rest| rest.strip_suffix(')'));
    let range = reversed.unwrap_or(&location).replace(['<', '>'], "");
    let (start, end) = range.split_once("..").unwrap_or((&range, &range));
    let suffix = match reversed {
        _ if !is_number(start.as_bytes()) || !is_number(end.as_bytes()) => format!(":{location}"),
        Some(_) => format!(":c{end}-{start}"),
        None => format!(":{start}-{end}"),
    };
    suffix.into_bytes()
}

fn is_accession(word: &[u8]) -> bool {
    // A lone `X` is a valid name for a chromosome, so it is not a placeholder. But it cannot be an
    // accession.
    word.iter().any(u8::is_ascii_alphabetic) && word != b"X" && !is_placeholder(word)
}

/// Whether `word`, with or without a version, is what a program writes when it has no name to give.
fn is_placeholder(word: &[u8]) -> bool {
    let word = String::from_utf8_lossy(word).to_ascii_lowercase();
    let stem = match word.rsplit_once('.') {
        Some((stem, version)) if is_number(version.as_bytes()) => stem,
        _ => word.trim_end_matches('.'),
    };
    // BioPerl and RAST write `unknown`, SnapGene a dot, and scripts their language's missing value.
    let is_word = matches!(
        stem,
        "" | "-" | "?" | "unknown" | "unknown_id" | "none" | "null" | "undefined" | "na" | "n/a"
    );
    // ENA's templates have `XXX`, and others a pattern such as `XX000000`.
    let is_template = stem.starts_with("xx") && stem.chars().all(|c| "x0_".contains(c));
    // Geneious writes its own key as `urn.local...`, and Biopython `<unknown id>`.
    let is_internal = ["urn.", "urn:", "<"].iter().any(|prefix| word.starts_with(prefix));
    is_word || is_template || is_internal
}

//! What a GenBank or EMBL record says of itself above its sequence.

use crate::input::format::lines::{is_number, number, words};

#[derive(Default)]
pub(super) struct Heading {
    locus: Vec<u8>,
    accession: Vec<u8>,
    /// The accession with its version.
    versioned: Vec<u8>,
    pub length: Option<u64>,
    pub is_protein: bool,
    /// Whether it lists other records in place of bases.
    pub is_assembled: bool,
}

impl Heading {
    /// The accession and version, or the accession alone, or else the locus name.
    pub fn name(&self) -> &[u8] {
        [&self.versioned, &self.accession]
            .into_iter()
            .find(|name| !name.is_empty())
            .unwrap_or(&self.locus)
    }

    /// Takes in a line that starts with a keyword.
    pub fn note(&mut self, line: &[u8]) {
        let words: Vec<_> =
            words(line).map(|word| word.strip_suffix(b";").unwrap_or(word)).collect();
        match words[..] {
            [b"LOCUS" | b"ID", ref rest @ ..] => {
                self.note_length(rest);
                // The name may be left out, but a length may not.
                if let [name, ..] = rest
                    && !matches!(rest, [_, b"bp", ..] if is_number(name))
                {
                    self.locus = name.to_vec();
                }
                if let [name, b"SV", version, ..] = rest
                    && is_number(version)
                {
                    self.versioned = [*name, b".", version].concat();
                }
            }
            [b"SQ", ref rest @ ..] => self.note_length(rest),
            // An entry that is yet to be submitted to ENA gives its name so.
            [b"AC", b"*", name, ..] if self.accession.is_empty() => {
                self.locus = name.strip_prefix(b"_").unwrap_or(name).to_vec();
            }
            [b"ACCESSION" | b"AC", name, ..] if self.accession.is_empty() && is_accession(name) => {
                self.accession = name.to_vec();
            }
            [b"VERSION" | b"SV", name, ..] if is_accession(name) => self.versioned = name.to_vec(),
            [b"CONTIG" | b"CO" | b"WGS" | b"WGS_SCAFLD" | b"TSA" | b"TLS", ..] => {
                self.is_assembled = true;
            }
            _ => {}
        }
    }

    fn note_length(&mut self, words: &[&[u8]]) {
        for pair in words.windows(2) {
            match pair[1].strip_suffix(b".").unwrap_or(pair[1]) {
                b"bp" | b"BP" => self.length = number(pair[0]).or(self.length),
                b"aa" | b"AA" => self.is_protein |= is_number(pair[0]),
                _ => {}
            }
        }
    }
}

/// Editors and annotators write `.`, `unknown`, `XXX` and the like where there is none.
fn is_accession(word: &[u8]) -> bool {
    let is_placeholder = word.eq_ignore_ascii_case(b"unknown") || word.iter().all(|&b| b == b'X');
    word.iter().any(u8::is_ascii_alphabetic) && !word.starts_with(b"<") && !is_placeholder
}

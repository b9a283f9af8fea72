//! Recognises, by their first bytes, the formats that are read besides FASTA and FASTQ.

use super::lines::{self, columns, is_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signature {
    TwoBit,
    Gfa,
    GenBank,
    Embl,
    Gff,
}

impl Signature {
    /// The format of a text that starts with `head`.
    pub fn of(head: &[u8]) -> Option<Self> {
        if let [0x43, 0x27, 0x41, 0x1a, ..] | [0x1a, 0x41, 0x27, 0x43, ..] = head {
            return Some(Self::TwoBit);
        }
        match lines::split(head).next()? {
            line if line.starts_with(b"LOCUS ") => Some(Self::GenBank),
            line if line.starts_with(b"ID   ") => Some(Self::Embl),
            line if line.starts_with(b"##gff-version") || is_feature(line) => Some(Self::Gff),
            line => opens_graph(line).then_some(Self::Gfa),
        }
    }
}

/// Whether this is a line of GFF or GTF.
pub(crate) fn is_feature(line: &[u8]) -> bool {
    matches!(columns(line)[..], [_, _, kind, start, end, _, b"+" | b"-" | b"." | b"?", _, ..]
        if is_number(start) && is_number(end) && !is_number(kind) && !line.starts_with(b"#"))
}

/// Strict enough to tell a graph from a BED file on a record named `S`. The line may be cut short.
fn opens_graph(line: &[u8]) -> bool {
    let is_sequence = |column: &[u8]| {
        let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || b"*.-".contains(byte);
        !column.is_empty() && column.iter().all(is_letter)
    };
    let is_tag =
        |column: &&[u8]| matches!(column, [_, _, b':', ..] | [b'A'..=b'z'] | [b'A'..=b'z', _]);
    let is_steps = |column: &[u8]| column.iter().any(|byte| b"+-<>".contains(byte));
    match &columns(line)[..] {
        [b"H", tags @ ..] => tags.iter().all(is_tag),
        [b"S", _, length, bases, tags @ ..] if is_number(length) => {
            is_sequence(bases) && tags.iter().all(is_tag)
        }
        [b"S", _, bases, ..] => is_sequence(bases),
        [b"L" | b"C" | b"J", _, b"+" | b"-", ..] => true,
        [b"P" | b"E", _, steps, ..] => is_steps(steps),
        [b"W", _, _, _, _, _, [b'<' | b'>', ..], ..] => true,
        _ => false,
    }
}

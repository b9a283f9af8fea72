//! Reads the FASTG graphs of SPAdes and MEGAHIT.
//!
//! They are FASTA in which each edge of the graph appears twice. The header of the forward strand
//! is `>EDGE:NEXT,NEXT;`, or `>EDGE;` if no edge follows it. The reverse strand has `EDGE'`.
//! Only the forward strand becomes a record, so that no base counts twice.

use std::collections::HashMap;

use super::fasta::FastaReader;
use crate::input::{
    InputError,
    format::Reading,
    names::{first_word, name_from_header},
    shorten,
};

/// Whether `header`, which follows a `>` and may be cut short, is that of an edge.
///
/// The test is strict, because FASTA has similar headers: `Otu1;size=3;` from clustering, and
/// `NODE_1_length_8_cov_2.0:1-5` for part of a contig.
pub(crate) fn is_edge_header(header: &[u8]) -> bool {
    Edge::parse(first_word(header)).is_some()
}

struct Edge<'a> {
    name: &'a [u8],
    is_reverse: bool,
}

impl<'a> Edge<'a> {
    fn parse(word: &'a [u8]) -> Option<Self> {
        let starts_edge = |text: &[u8]| text.starts_with(b"EDGE_") || text.starts_with(b"NODE_");
        let (label, rest) = word.split_at(word.iter().position(|byte| b":;".contains(byte))?);
        let has = |part: &[u8]| memchr::memmem::find(label, part).is_some();
        let is_edge = starts_edge(label)
            && has(b"_length_")
            && has(b"_cov_")
            && (rest == b";" || rest.strip_prefix(b":").is_some_and(starts_edge));
        let name = label.strip_suffix(b"'").unwrap_or(label);
        is_edge.then_some(Self { name, is_reverse: name.len() < label.len() })
    }
}

pub(crate) struct FastgReader {
    fasta: FastaReader,
    header: Vec<u8>,
    /// The edges of which only one strand has been seen. This stays small, because an edge's other
    /// strand is nearly always the next record.
    unpaired: HashMap<Vec<u8>, SeenStrand>,
}

struct SeenStrand {
    is_reverse: bool,
    line: u64,
}

impl FastgReader {
    pub fn new(fasta: FastaReader) -> Self {
        Self { fasta, header: Vec::new(), unpaired: HashMap::new() }
    }

    /// Reads one strand from the `>` that is next, and returns whether another follows.
    pub fn read(&mut self, Reading { text, names, batch }: Reading) -> Result<bool, InputError> {
        let line = text.line();
        text.read_name(&mut self.header)?;
        let edge = Edge::parse(&self.header);
        let Edge { name, is_reverse } =
            edge.unwrap_or(Edge { name: &self.header, is_reverse: false });
        if self.unpaired.remove(name).is_none_or(|other| other.is_reverse == is_reverse) {
            self.unpaired.insert(name.to_vec(), SeenStrand { is_reverse, line });
        }

        let more = self.fasta.read_sequence(text, &mut names.warnings, batch);
        let more = more.map_err(|error| error.in_record(&name_from_header(name), text.line()))?;
        if is_reverse {
            batch.discard_open();
        } else {
            names.begin_and_check_duplicate(name, line);
            batch.close(&names.current);
        }
        Ok(more)
    }

    /// A warning, at the end of the input, if an edge was left out because it has no forward
    /// strand.
    pub fn warning(&self) -> Option<String> {
        let skipped = self.unpaired.iter().filter(|(_, strand)| strand.is_reverse);
        let (name, first) = skipped.clone().min_by_key(|(_, strand)| strand.line)?;
        Some(format!(
            "skipped {} of the FASTG edges, which have only a reverse strand (first: '{}', line {}); \
             to scan one, delete the ' after its name",
            skipped.count(),
            shorten(&name_from_header(name)),
            first.line
        ))
    }
}

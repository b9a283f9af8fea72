//! The genes and transcripts of an annotation, in whatever format it came.
//!
//! A reader adds *parts*, such as exons, in any order. A transcript is its exons or, if it has
//! none, its CDS, UTR and stop codon parts, and a gene is the union of its transcripts. If the user
//! groups lines in some other way, each group stands here as a gene.

use std::{collections::HashMap, ops::Range};

use super::kind::FeatureKind;
use crate::input::{Advice, InputError, MAX_INTERVALS, Message, NameTable, StringList, over_limit};
use crate::sequence::Coordinate;

/// Stands for the transcript of a part that names none, and for a gene that is not yet known.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct GeneModel {
    pub records: NameTable,
    /// The records that the annotation marks as circles, each with the length that it states.
    pub circular_records: HashMap<Box<str>, u64>,
    pub names: NameTable,
    /// The names of the parts that are genes by themselves. Two of them may have the same name.
    pub lone_names: StringList,
    /// While the file is read, the names of transcripts and, in GFF3, of any other parents.
    pub parents: NameTable,
    pub parts: Vec<GenePart>,
}

/// One line of an annotation, as a part of one transcript of one gene. It takes 32 bytes.
#[derive(Clone)]
pub(super) struct GenePart {
    /// The start and the end, counted from 0.
    pub bounds: [PackedCoordinate; 2],
    pub line: u32,
    /// `record`, `gene` and `transcript` are numbers in the model's `records`, `names` and
    /// `parents`. If the part `is_lone`, `gene` is a number in `lone_names`.
    pub record: u32,
    pub gene: u32,
    pub transcript: u32,
    pub kind: FeatureKind,
    pub is_lone: bool,
    pub had_negative_start: bool,
}

/// What a gene has on one record. There is at least one part, and they are sorted by transcript.
#[derive(Clone, Copy)]
pub(super) struct Gene<'a> {
    pub parts: &'a [GenePart],
}

/// A coordinate in the six bytes that the largest needs.
#[derive(Clone, Copy)]
pub(super) struct PackedCoordinate([u16; 3]);

impl PackedCoordinate {
    #[inline]
    pub fn new(coordinate: Coordinate) -> Self {
        Self([0, 16, 32].map(|shift| (coordinate >> shift) as u16))
    }

    fn get(self) -> Coordinate {
        self.0.iter().rev().fold(0, |high, &low| high << 16 | Coordinate::from(low))
    }
}

impl GenePart {
    pub fn range(&self) -> Range<Coordinate> {
        self.bounds[0].get()..self.bounds[1].get()
    }

    /// Whether `self` is an exon that keeps `other` out of their transcript.
    #[inline]
    pub fn supersedes(&self, other: &Self) -> bool {
        self.kind == FeatureKind::Exon
            && other.kind != FeatureKind::Exon
            && self.sort_key() == other.sort_key()
    }

    /// The same for the parts of one gene, on any record.
    pub fn gene_id(&self) -> (bool, u32) {
        (self.is_lone, self.gene)
    }

    fn sort_key(&self) -> ((bool, u32), u32, u32) {
        (self.gene_id(), self.record, self.transcript)
    }
}

impl<'a> Gene<'a> {
    /// For each transcript, the parts that make it.
    pub fn transcripts(self) -> impl Iterator<Item = impl Iterator<Item = &'a GenePart>> {
        self.parts.chunk_by(|a, b| a.transcript == b.transcript).map(|parts| {
            let has_exon = parts.iter().any(|part| part.kind == FeatureKind::Exon);
            parts.iter().filter(move |part| !has_exon || part.kind == FeatureKind::Exon)
        })
    }
}

impl GeneModel {
    #[inline]
    pub fn add(&mut self, part: GenePart) -> Result<(), InputError> {
        if self.parts.len() == MAX_INTERVALS {
            return Err(over_limit(part.line.into(), "100,000,000 lines to measure"));
        }
        self.parts.push(part);
        Ok(())
    }

    /// Brings the parts of each gene together. A reader calls this last.
    pub fn sorted(mut self) -> Self {
        self.parts.sort_unstable_by_key(GenePart::sort_key);
        self
    }

    /// A gene that lies on several records comes once for each, one after another.
    pub fn genes(&self) -> impl Iterator<Item = Gene<'_>> {
        let is_same =
            |a: &GenePart, b: &GenePart| a.gene_id() == b.gene_id() && a.record == b.record;
        self.parts.chunk_by(is_same).map(|parts| Gene { parts })
    }

    pub fn gene_name(&self, part: &GenePart) -> &str {
        if part.is_lone { self.lone_names.get(part.gene) } else { self.names.get(part.gene) }
    }
}

pub(super) fn start_before_one(line: u32, start: &str) -> InputError {
    let cause = format!("the start is {start}, and GTF and GFF3 count from 1");
    InputError::on_line(line.into(), Message::new(cause, Advice::ClipLines))
}

pub(super) fn too_many_names(line: u32) -> InputError {
    over_limit(line.into(), "4 GiB of names")
}

//! How files of intervals are read.

use super::kind::FeatureKind;
use crate::input::IntervalOrigin;

/// How [`Intervals::read_bed`](crate::Intervals::read_bed) reads a file. The default is plain BED.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct BedOptions {
    /// The starts count from 1, as in the tables of MACS, BioMart and Bioconductor.
    pub one_based: bool,
    /// A line of BED12 stands for its blocks alone, without the gaps between them.
    pub split: bool,
    /// An interval that runs past either end of its record is cut to it, and not refused.
    pub clip: bool,
}

impl BedOptions {
    pub(super) fn origin(self) -> IntervalOrigin {
        IntervalOrigin {
            clips: self.clip,
            row_noun: "interval",
            message_noun: "line",
            place_noun: "line",
        }
    }
}

/// How [`Intervals::read_gff`](crate::Intervals::read_gff) reads an annotation. The default gives
/// the exons of each gene.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GffOptions {
    /// The types of the lines to keep. If there are none, each group is the union of its
    /// transcripts. A transcript is its exons or, if it has none, its CDS, UTR and stop codon lines.
    pub features: Vec<String>,
    /// Which lines make one interval.
    pub group_by: GroupBy,
    /// A line that runs past either end of its record is cut to it, and not refused.
    pub clip: bool,
}

impl GffOptions {
    /// Whether the user chose the types of line, so that every kept line counts.
    pub(super) fn has_chosen_types(&self) -> bool {
        !self.features.is_empty()
    }

    /// Whether a line of this kind is of use only to complete a transcript, and so is no error
    /// without one.
    pub(super) fn only_completes_transcript(&self, kind: FeatureKind) -> bool {
        kind == FeatureKind::UtrOrStopCodon && !self.has_chosen_types()
    }

    pub(super) fn feature_kinds(&self) -> impl Iterator<Item = FeatureKind> {
        self.features.iter().map(|name| FeatureKind::of(name.as_bytes()))
    }

    pub(super) fn origin(&self) -> IntervalOrigin {
        let is_of_gene =
            |kind: FeatureKind| kind.is_part_of_transcript() || kind.is_gene_or_transcript();
        let noun = match &self.group_by {
            GroupBy::Gene if self.feature_kinds().all(is_of_gene) => "gene",
            GroupBy::Gene | GroupBy::Line => "feature",
            GroupBy::Attribute(key) => match key.as_str() {
                "gene_id" | "gene_name" | "gene" | "locus_tag" => "gene",
                "transcript_id" => "transcript",
                _ => "group",
            },
        };
        IntervalOrigin { clips: self.clip, row_noun: noun, message_noun: noun, place_noun: "line" }
    }
}

/// Which lines of an annotation make one interval, if they are on one record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupBy {
    /// In GTF, those with the same `gene_id`. In GFF3, those with the same topmost ancestor by
    /// `Parent`, which may be the line itself. An operon, or anything else that holds whole genes,
    /// does not count as an ancestor.
    #[default]
    Gene,
    /// Lines with the same value of this attribute. A line with several values joins the group of
    /// each.
    Attribute(String),
    /// Each line alone.
    Line,
}

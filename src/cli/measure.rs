//! The options of `measure`, and the search that they ask for. The comments on the options are the
//! text of `--help`.

use std::path::PathBuf;

use clap::{Args, ValueHint, builder::NonEmptyStringValueParser};

use super::{
    length,
    options::{InputOptions, input, one_of},
    request::IntervalFiles,
};
use crate::{
    BedOptions, GffOptions, GroupBy, Intervals, Metric, ScanError, Search,
    scan::{GcFilter, command::measure::Measure},
};

/// The headings under which `--help` groups the options.
pub const INTERVALS: &str = "What to measure [default: each record]";
pub const FILTERS: &str = "Rows to keep";

/// The options that cannot be given with `--gff`. An option that requires `--gff` must refuse them
/// too, because clap stops requiring an option once one that conflicts with it is given.
const INSTEAD_OF_GFF: [&str; 3] = ["bed", "region", "per_file"];

#[derive(Args)]
pub struct MeasureOptions {
    /// Add this column to a table, or write it in place of GC in a track. skew is
    /// (G - C) / (G + C), and cpg-ratio is observed over expected CpG
    #[arg(long, value_name = "NAME", default_value = "gc", value_parser = one_of(&Measure::METRICS, Metric::name))]
    metric: Metric,
    /// Each input file, as one row of totals. With -l, shorter records are left out of them
    #[arg(long, help_heading = INTERVALS, conflicts_with_all = ["bed", "gff", "region", "metric"])]
    per_file: bool,
    /// Each gene of this GTF or GFF3 file, over the exons of its transcripts
    #[arg(long, visible_alias = "gtf", value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = INTERVALS)]
    #[arg(conflicts_with_all = INSTEAD_OF_GFF)]
    pub gff: Option<PathBuf>,
    /// With --gff: the types of line to measure [default: the exons of each transcript, or its CDS,
    /// UTRs and stop codon if it has no exon]
    #[arg(long, value_name = "TYPE,...", value_delimiter = ',', requires = "gff", help_heading = INTERVALS)]
    #[arg(conflicts_with_all = INSTEAD_OF_GFF, value_parser = NonEmptyStringValueParser::new())]
    feature: Vec<String>,
    /// With --gff: a row for each value of this attribute, or for each 'line' [default: each gene]
    #[arg(long, value_name = "NAME", requires = "gff", help_heading = INTERVALS)]
    #[arg(conflicts_with_all = INSTEAD_OF_GFF, value_parser = NonEmptyStringValueParser::new())]
    group_by: Option<String>,
    /// With --bed: measure only the blocks of BED12
    #[arg(long, requires = "bed", conflicts_with_all = ["gff", "per_file"], help_heading = INTERVALS, display_order = 100)]
    split: bool,
    /// Keep only rows with at least N bases that are not ambiguous: 5000, 5k or 1.5M
    #[arg(short = 'l', long, value_name = "N", value_parser = length::parse_zero_or_more, help_heading = FILTERS)]
    min_length: Option<u64>,
}

impl MeasureOptions {
    /// Builds the search for `measure`.
    pub fn to_search(
        &self,
        filter: GcFilter,
        reading: &InputOptions,
        files: IntervalFiles,
    ) -> Result<Search, ScanError> {
        let intervals = match (&self.gff, &reading.bed) {
            (Some(gff), _) => {
                Some(files.get(|| Intervals::read_gff(input(gff), &self.gff_options(reading)))?)
            }
            (None, Some(bed)) => {
                let options = BedOptions { split: self.split, ..reading.bed_options() };
                Some(files.get(|| Intervals::read_bed(input(bed), options))?)
            }
            (None, None) => None,
        };
        let min_length = self.min_length.unwrap_or(0);
        Ok(Measure { intervals, metric: self.metric, filter, min_length, per_file: self.per_file }
            .into_search())
    }

    fn gff_options(&self, reading: &InputOptions) -> GffOptions {
        let group_by = match self.group_by.as_deref() {
            None => GroupBy::Gene,
            Some("line") => GroupBy::Line,
            Some(attribute) => GroupBy::Attribute(attribute.into()),
        };
        GffOptions { features: self.feature.clone(), group_by, clip: reading.clip }
    }
}

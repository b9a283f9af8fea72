//! The arguments of `measure`.

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;

use super::*;
use crate::{
    GffOptions, GroupBy, MeasureOptions, Metric, Scan, Search,
    cli::usage,
    scan::{Description, FileRows, GcFilter, Layout, Setting, Vocabulary},
};

const EXAMPLES: &str = "\
Examples:
  gcsweep measure genome.fa.gz --report contigs.html
  gcsweep measure genome.fa.gz --bed targets.bed -o targets.tsv
  gcsweep measure genome.fa.gz --gff genes.gtf -o genes.tsv
  gcsweep measure --per-file *.fa.gz -o genomes.tsv
  gcsweep measure genome.fa.gz --min-gc 40% --max-gc 60% -f bed
  gcsweep measure genome.fa.gz --max-gc 45% --sequences kept.fa";

/// The headings under which `--help` groups the options.
const INTERVALS: &str = "What to measure [default: each record]";
const FILTERS: &str = "Rows to keep";

/// The options that cannot be given with `--gff`. An option that requires `--gff` must refuse them
/// too, because clap stops requiring an option once one that conflicts with it is given.
const INSTEAD_OF_GFF: [&str; 3] = ["bed", "region", "per_file"];

const METRICS: [Metric; 3] = [Metric::Gc, Metric::Skew, Metric::CpgRatio];

/// The GC of each record, file, gene or line of a BED file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("bed", |arg| arg.help("Each line of this BED file").help_heading(INTERVALS)))]
#[command(mut_arg("min_gc", |arg| arg.help_heading(FILTERS)))]
#[command(mut_arg("max_gc", |arg| arg.help_heading(FILTERS)))]
#[command(mut_arg("format", |arg| arg.help(formats("tsv", "bigbed or bigwig"))))]
pub struct Measure {
    /// Add this column to a table, or write it in place of GC in a track. skew is
    /// (G - C) / (G + C), and cpg-ratio is observed over expected CpG
    #[arg(long, value_name = "NAME", default_value = "gc", value_parser = one_of(&METRICS, Metric::name))]
    metric: Metric,
    /// Each input file, as one row of totals. With -l, shorter records are left out of them
    #[arg(long, help_heading = INTERVALS, conflicts_with_all = ["bed", "gff", "region", "metric"])]
    #[arg(conflicts_with_all = ["genes", "annotation", "sequences"])]
    per_file: bool,
    /// Each gene of this GTF, GFF3, GenBank or EMBL file, over the exons of its transcripts
    #[arg(long, visible_alias = "gtf", value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = INTERVALS)]
    #[arg(conflicts_with_all = INSTEAD_OF_GFF, conflicts_with = "sequences")]
    gff: Option<PathBuf>,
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
    #[arg(long, requires = "bed", conflicts_with_all = ["gff", "per_file", "sequences"], help_heading = INTERVALS, display_order = 100)]
    split: bool,
    /// Keep only rows with at least N bases that are not ambiguous: 5000, 5k or 1.5M
    #[arg(short = 'l', long, value_name = "N", value_parser = length::parse_zero_or_more, help_heading = FILTERS)]
    min_length: Option<u64>,
    #[command(flatten)]
    bounds: FilterOptions,
    #[command(flatten)]
    common: CommonOptions,
}

impl Measure {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let Self { metric, bounds, mut common, .. } = self;
        let group_by = match self.group_by.as_deref() {
            None => GroupBy::Gene,
            Some("line") => GroupBy::Line,
            Some(attribute) => GroupBy::Attribute(attribute.into()),
        };
        let gff_options =
            GffOptions { features: self.feature, group_by, clip: common.reading.clip };
        common.reading.gff = self.gff.map(|path| (path, gff_options));
        common.reading.split = self.split;

        let [min_gc, max_gc] = bounds.ratios();
        let filter = GcFilter::new(min_gc, max_gc).map_err(usage::error)?;
        let min_length = self.min_length.unwrap_or(0);
        let mut options = MeasureOptions { metric, min_length, ..MeasureOptions::default() };
        let mut request = Request::of(Search::measure(), common);
        // With a row for each file, the bounds apply to the files, and the length to their records.
        if self.per_file {
            request.redescribe =
                Box::new(move |records, terms| describe_files(records, terms, filter, min_length));
        } else {
            options = MeasureOptions { min_gc, max_gc, ..options };
        }
        request.make_scan = Box::new(move |intervals| {
            Search::measure_with(MeasureOptions { intervals, ..options.clone() }).map(Scan::new)
        });
        Ok(request)
    }
}

/// Turns the description of a row for each record into that of a row for each file.
fn describe_files(
    records: Description,
    terms: Vocabulary,
    filter: GcFilter,
    min_length: u64,
) -> Description {
    let mut sentence =
        format!("Each file is measured over the counted {}s of its records", terms.unit);
    if min_length > 0 {
        sentence += &format!(" of {} or more", terms.length(min_length));
    }
    let files = Description {
        title: format!("The {} of each file", terms.measure),
        sentence: sentence + ".",
        settings: [vec![("per_file", Setting::Flag(true))], records.settings].concat(),
        row_noun: "file",
        layout: Layout {
            per_file: Some(FileRows { min_record_length: min_length, filter }),
            ..records.layout
        },
        ..records
    };
    filter.add_to_description(files, terms.measure)
}

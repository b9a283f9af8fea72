//! The arguments of `windows`.

use super::*;
use crate::{
    Metric, Search, WindowOptions,
    output::{Encoding, Format},
};

const EXAMPLES: &str = "\
Examples:
  gcsweep windows genome.fa.gz -o gc.bw
  gcsweep windows genome.fa.gz --size 5k --step 1k -o gc.tsv
  gcsweep windows genome.fa.gz --size 10k -o gc.wig
  gcsweep windows genome.fa.gz --metric cumulative-skew -o skew.bw --report skew.html";

/// The GC, GC skew or CpG ratio of each window, as a track or a table
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |arg| arg.help(formats("bedgraph", "wig or bigwig"))))]
pub struct Windows {
    /// The length of a window, written as 5000, 5,000, 5k, 5kb or 1.5M
    #[arg(long, value_name = "N", default_value = "1000", value_parser = length::parse_positive)]
    size: u64,
    /// The distance from the start of one window to the start of the next [default: the size]
    #[arg(long, value_name = "N", value_parser = length::parse_positive)]
    step: Option<u64>,
    /// What to measure. skew is (G - C) / (G + C), cumulative-skew is the running total of G - C,
    /// and cpg-ratio is the observed number of CpG divided by the expected number
    #[arg(long, value_name = "NAME", default_value = "gc", value_parser = one_of(&Metric::ALL, Metric::name))]
    metric: Metric,
    #[command(flatten)]
    bounds: FilterOptions,
    #[command(flatten)]
    inputs: InputFiles,
    #[command(flatten)]
    reading: InputOptions,
    #[command(flatten)]
    writing: OutputOptions,
    #[command(flatten)]
    reports: ReportOptions,
    #[command(flatten)]
    running: RunOptions,
}

impl Windows {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let Self { size, step, metric, bounds, inputs, reading, writing, reports, running } = self;
        let contents = ContentOptions::default();
        let common = CommonOptions { inputs, reading, writing, reports, contents, running };
        // GC in wig format is meant to match the output of the gcCounter program. So for wig, the
        // search follows gcCounter in treating only A, C, G and T as known bases.
        let OutputOptions { format, output, .. } = &common.writing;
        let acgt_only = Encoding::choose(*format, output.as_deref(), Format::BedGraph)
            .is_ok_and(|encoding| encoding.format == Format::Wig);
        let [min_gc, max_gc] = bounds.ratios();
        let options = WindowOptions { metric, min_gc, max_gc, acgt_only };
        Request::new(Search::windows_with(size, step.unwrap_or(size), options), common)
    }
}

//! The arguments of `seqtk-gc`.

use std::path::PathBuf;

use super::*;
use crate::{Extreme, Search, cli::warn};

const EXAMPLES: &str = "\
Examples:
  gcsweep seqtk-gc genome.fa.gz
  gcsweep seqtk-gc -w -f 0.7 -l 100 genome.fa.gz -o at.bed";

/// The same output as `seqtk gc`, byte for byte
#[derive(Args)]
#[command(after_help = EXAMPLES, args_override_self = true)]
pub struct SeqtkGc {
    #[command(flatten)]
    inputs: InputFiles,
    /// Find AT-rich regions
    #[arg(short = 'w', long)]
    at_rich: bool,
    /// The minimum fraction of GC, or of AT with -w [default: 0.6 as a 32-bit float]
    #[arg(short, long, value_name = "FRACTION", value_parser = ratio::parse_float, allow_negative_numbers = true)]
    fraction: Option<f64>,
    /// The minimum length of a region
    #[arg(short = 'l', long, value_name = "LENGTH", default_value = "20", value_parser = length::parse_zero_or_more)]
    min_length: u64,
    /// End a region when its score falls more than this far below its peak
    #[arg(
        short = 'x',
        long,
        value_name = "DROP",
        default_value = "10",
        allow_negative_numbers = true
    )]
    drop: f64,
    /// Write to this file instead of standard output. A name that ends in .gz is compressed as BGZF
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reports: ReportOptions,
    #[command(flatten)]
    running: RunOptions,
}

impl SeqtkGc {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let Self { inputs, reports, running, .. } = self;
        let mut common = CommonOptions { inputs, reports, running, ..CommonOptions::default() };
        common.writing.output = self.output;
        // seqtk rounds its default to a 32-bit float, so its results differ slightly with `-f 0.6`.
        let fraction = self.fraction.unwrap_or(0.6f32.into());
        if !(0.0..1.0).contains(&fraction) {
            warn(format_args!("seqtk's rule finds nothing at -f {fraction}; 60% is -f 0.6"));
        }
        let extreme = if self.at_rich { Extreme::Lowest } else { Extreme::Highest };
        Request::new(Search::seqtk_gc(extreme, fraction, self.min_length, self.drop), common)
    }
}

//! The arguments of `islands`.

use super::*;
use crate::Search;

const EXAMPLES: &str = "\
Another name for this command is cpg-islands.

Examples:
  gcsweep islands genome.fa.gz -o islands.bed
  gcsweep islands genome.fa.gz --mask-lowercase -o islands.bb
  gcsweep islands genome.fa.gz -l 500 --min-gc 55% --min-ratio 0.65 -f tsv
  gcsweep islands genome.fa.gz --annotation genes.gtf -o islands.gff3";

/// CpG islands, by UCSC's rule; for a bacterium's genomic islands, use domains
#[derive(Args)]
#[command(after_help = EXAMPLES, visible_alias = "cpg-islands")]
pub struct Islands {
    /// The minimum length of an island, including any ambiguous bases
    #[arg(short = 'l', long, value_name = "N", default_value = "201", value_parser = length::parse_positive)]
    min_length: u64,
    /// Keep islands whose share of C and G is above T
    #[arg(long, value_name = "T", default_value = "50%", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    min_gc: RoundedRatio,
    /// Keep islands whose ratio of observed to expected CpG is above R
    #[arg(long, value_name = "R", default_value = "0.6", value_parser = ratio::parse_fraction, allow_negative_numbers = true)]
    min_ratio: (u32, u32),
    #[command(flatten)]
    common: CommonOptions,
}

impl Islands {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let min_gc = self.min_gc.warn_if_rounded();
        Request::new(Search::islands(self.min_length, min_gc, self.min_ratio), self.common)
    }
}

//! The arguments of `cores`.

use anyhow::bail;

use super::*;
use crate::Search;

const EXAMPLES: &str = "\
Examples:
  gcsweep cores genome.fa.gz --min-gc 60% -o cores.bed
  gcsweep cores genome.fa.gz --mask-lowercase -o cores.bed.gz --index
  gcsweep cores genome.fa.gz --annotation genes.gtf -o cores.tsv --sequences cores.fa";

/// GC-rich regions, trimmed of the poorer DNA on both sides
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("exact_gc", |arg| arg.hide(true)))]
#[command(mut_arg("max_gc", |arg| arg.help("Find AT-rich cores, with GC of at most T")))]
pub struct Cores {
    #[command(flatten)]
    thresholds: Thresholds,
    #[command(flatten)]
    gaps: GapOptions,
    #[command(flatten)]
    common: CommonOptions,
}

impl Cores {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let Self { thresholds, gaps, common } = self;
        thresholds.into_request(gaps, common, |condition, min_length| match condition {
            Threshold(threshold) => Ok(Search::cores(threshold, min_length)?),
            Between(..) => {
                bail!("cores are not defined for a range of GC; use regions, or one threshold")
            }
        })
    }
}

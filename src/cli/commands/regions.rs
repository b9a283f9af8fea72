//! The arguments of `regions`.

use super::*;
use crate::Search;

const EXAMPLES: &str = "\
Examples:
  gcsweep regions genome.fa.gz --min-gc 60% -o gc.bed
  gcsweep regions genome.fa.gz --max-gc 0.3 -l 1kb --max-gap 10 -o at.csv
  gcsweep regions genome.fa.gz --min-gc 45% --max-gc 55% --circular
  gcsweep regions genome.fa.gz -o gc.bb --summary gc.json --report gc.html";

/// All regions whose GC meets a threshold, chosen longest first and without overlap
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Regions {
    #[command(flatten)]
    thresholds: Thresholds,
    #[command(flatten)]
    gaps: GapOptions,
    #[command(flatten)]
    common: CommonOptions,
}

impl Regions {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let Self { thresholds, gaps, common } = self;
        thresholds.into_request(gaps, common, |condition, min_length| match condition {
            Threshold(threshold) => Ok(Search::regions(threshold, min_length)),
            Between(least, most) => Ok(Search::regions_between(least, most, min_length)?),
        })
    }
}

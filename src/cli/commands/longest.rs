//! The arguments of `longest`.

use anyhow::bail;

use super::*;
use crate::{Algorithm, Search};

const EXAMPLES: &str = "\
Examples:
  gcsweep longest genome.fa.gz --min-gc 0.6
  gcsweep longest genome.fa.gz --min-gc 48.5% --max-gc 50.6%
  gcsweep longest genome.fa.gz --exact-gc 1/2 --algorithm dist-matrix
  head -c 12500000 /dev/urandom | gcsweep longest --input-format bytes --min-density 0.7";

/// The longest region in each record whose GC meets a threshold
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("min_length", |arg| arg.default_value("1")))]
pub struct Longest {
    #[command(flatten)]
    thresholds: Thresholds,
    #[command(flatten)]
    gaps: GapOptions,
    /// The algorithm to use. Besides auto, there are those of Burton's paper, which run without
    /// pruning: position-sweep, dist-matrix, dist-map, dist-sort, skip-mismatch and brute-force
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: Algorithm,
    #[command(flatten)]
    common: CommonOptions,
}

impl Longest {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let Self { thresholds, gaps, algorithm, common } = self;
        thresholds.into_request(gaps, common, |condition, min_length| match condition {
            Threshold(threshold) => Ok(Search::longest_by(algorithm, threshold, min_length)?),
            Between(least, most) if algorithm == Algorithm::Auto => {
                Ok(Search::longest_between(least, most, min_length)?)
            }
            Between(..) => bail!("{algorithm} takes one threshold; for a range use auto"),
        })
    }
}

//! The options of the commands that take a threshold. Their comments are the text of `--help`.

use clap::Args;

use super::{
    length,
    options::{CommonOptions, GapOptions},
    ratio::{self, RoundedRatio},
    request::Request,
};
use crate::{
    Ratio, Search,
    Threshold::{AtLeast, AtMost, Exactly},
    density::range::DensityCondition,
};
pub(super) use DensityCondition::{Between, Threshold};

#[derive(Args)]
pub struct Thresholds {
    /// Find regions with GC of at least T, which is written as 0.6, 60% or 3/5 [default: 0.6]
    #[arg(long, visible_alias = "min-density", value_name = "T", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    min_gc: Option<RoundedRatio>,
    /// Find AT-rich regions, with GC of at most T. Together with --min-gc, this gives a range
    #[arg(long, visible_alias = "max-density", value_name = "T", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    max_gc: Option<RoundedRatio>,
    /// Find regions with GC of exactly T
    #[arg(long, visible_alias = "exact-density", value_name = "T", value_parser = ratio::parse_share, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["min_gc", "max_gc"])]
    exact_gc: Option<RoundedRatio>,
    /// The minimum length of a region, not counting ambiguous bases. Write it as 5000, 5,000, 5k,
    /// 5kb or 1.5M
    #[arg(short = 'l', long, value_name = "N", default_value = "200", value_parser = length::parse_positive)]
    min_length: u64,
}

impl Thresholds {
    /// `search` takes the condition on GC and the minimum length.
    pub fn into_request(
        self,
        gaps: GapOptions,
        common: CommonOptions,
        search: impl FnOnce(DensityCondition, u64) -> anyhow::Result<Search>,
    ) -> Result<Request, clap::Error> {
        let bounds = [self.min_gc, self.max_gc, self.exact_gc]
            .map(|bound| bound.map(RoundedRatio::warn_if_rounded));
        let condition = match bounds {
            [Some(least), Some(most), _] => Between(least, most),
            [Some(least), ..] => Threshold(AtLeast(least)),
            [_, Some(most), _] => Threshold(AtMost(most)),
            [.., Some(exact)] => Threshold(Exactly(exact)),
            _ => Threshold(AtLeast(Ratio::new(3, 5).expect("3/5 is a ratio"))),
        };
        let request = Request::new(search(condition, self.min_length), common)?;
        Ok(Request { gaps, has_default_threshold: bounds == [None; 3], ..request })
    }
}

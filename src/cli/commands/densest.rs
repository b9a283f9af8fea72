//! The arguments of `densest`.

use super::*;
use crate::{Extreme, Search};

const EXAMPLES: &str = "\
Examples:
  gcsweep densest genome.fa.gz -l 50
  gcsweep densest genome.fa.gz -l 100 --max-length 150 --lowest -f tsv";

/// The region of a given length with the highest or lowest GC in each record
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Densest {
    /// The minimum length of the region, not counting ambiguous bases. Write it as 5000, 5,000, 5k,
    /// 5kb or 1.5M
    #[arg(short = 'l', long, value_name = "N", value_parser = length::parse_positive)]
    min_length: u64,
    /// The maximum length of the region [default: no limit]
    #[arg(long, value_name = "N", value_parser = length::parse_positive)]
    max_length: Option<u64>,
    /// Find the region with the lowest GC, not the highest
    #[arg(long)]
    lowest: bool,
    #[command(flatten)]
    gaps: GapOptions,
    #[command(flatten)]
    common: CommonOptions,
}

impl Densest {
    pub fn into_request(self) -> Result<Request, clap::Error> {
        let extreme = if self.lowest { Extreme::Lowest } else { Extreme::Highest };
        let search = Search::densest(extreme, self.min_length, self.max_length);
        Ok(Request { gaps: self.gaps, ..Request::new(search, self.common)? })
    }
}

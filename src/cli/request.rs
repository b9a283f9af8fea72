//! Turns the arguments of each command into its search.

use anyhow::Result;

use super::{
    commands::{
        Densest, Islands, Longest, Measure, Regions, ScanCommand, SeqtkGc, Strata, Windows,
    },
    job::{read_bed, settle_inputs},
    options::{Bounds, Common, Shape, Thresholds, Writing},
    ratio::Rounded,
    say, usage,
};
use crate::{
    Algorithm, Extreme, Ratio, Search, SearchError, Threshold,
    density::range::Condition,
    scan::{
        Filter,
        command::{between, measure, seqtk_gc::DEFAULT_FRACTION, windows},
    },
};

/// A search, and the options that mean the same for every command.
pub struct Request {
    pub search: Search,
    pub shape: Shape,
    pub common: Common,
    /// What the names of the files in a folder begin with.
    pub prefix: Option<String>,
    /// Whether the search has taken the intervals of `--bed` as its own.
    pub has_used_bed: bool,
}

impl Request {
    pub fn new(command: ScanCommand) -> Result<Self> {
        match command {
            ScanCommand::Longest(Longest { thresholds, shape, algorithm, common }) => {
                Self::of(longest(&thresholds, algorithm), shape, common)
            }
            ScanCommand::Regions(Regions { thresholds, shape, common }) => {
                Self::of(regions(&thresholds), shape, common)
            }
            ScanCommand::Cores(Regions { thresholds, shape, common }) => {
                Self::of(cores(&thresholds), shape, common)
            }
            ScanCommand::Densest(Densest { min_length, max_length, lowest, shape, common }) => {
                Self::of(Search::densest(extreme(lowest), min_length, max_length), shape, common)
            }
            ScanCommand::Measure(Measure { bounds, mut common }) => {
                let filter = filter(&bounds).map_err(usage::error)?;
                settle_inputs(&mut common)?;
                let search =
                    measure::Measure { intervals: read_bed(&common.reading.bed)?, filter }.search();
                Ok(Self { has_used_bed: true, ..Self::of(Ok(search), Shape::default(), common)? })
            }
            ScanCommand::Windows(Windows { size, step, metric, bounds, common }) => {
                let step = step.unwrap_or(size);
                let search = |filter| windows::Windows { metric, size, step, filter }.search();
                Self::of(filter(&bounds).and_then(search), Shape::default(), common)
            }
            ScanCommand::Islands(Islands { min_length, min_gc, min_ratio, common }) => Self::of(
                Search::islands(min_length, min_gc.take(), min_ratio),
                Shape::default(),
                common,
            ),
            ScanCommand::Strata(Strata { inputs, method, output, prefix, extras, running }) => {
                let writing = Writing { output: Some(output), ..Writing::default() };
                let common = Common { inputs, writing, extras, running, ..Common::default() };
                Ok(Self {
                    prefix,
                    ..Self::of(Ok(Search::strata(method)), Shape::default(), common)?
                })
            }
            ScanCommand::SeqtkGc(arguments) => {
                let SeqtkGc {
                    inputs,
                    at_rich,
                    fraction,
                    min_length,
                    drop,
                    output,
                    extras,
                    running,
                } = arguments;
                let fraction = fraction.unwrap_or(DEFAULT_FRACTION);
                if !(0.0..1.0).contains(&fraction) {
                    say(format_args!(
                        "warning: seqtk's rule finds nothing at -f {fraction}; 60% is -f 0.6"
                    ));
                }
                let writing = Writing { output, ..Writing::default() };
                let common = Common { inputs, writing, extras, running, ..Common::default() };
                Self::of(
                    Search::seqtk_gc(extreme(at_rich), fraction, min_length, drop),
                    Shape::default(),
                    common,
                )
            }
        }
    }

    fn of(search: Result<Search, SearchError>, shape: Shape, common: Common) -> Result<Self> {
        Ok(Self {
            search: search.map_err(usage::error)?,
            shape,
            common,
            prefix: None,
            has_used_bed: false,
        })
    }
}

fn extreme(is_lowest: bool) -> Extreme {
    if is_lowest { Extreme::Lowest } else { Extreme::Highest }
}

fn condition(Thresholds { min_gc, max_gc, exact_gc, .. }: &Thresholds) -> Condition {
    Condition::Threshold(match [min_gc, max_gc, exact_gc].map(|bound| bound.map(Rounded::take)) {
        [Some(least), Some(most), _] => return Condition::Between(least, most),
        [Some(least), ..] => Threshold::AtLeast(least),
        [_, Some(most), _] => Threshold::AtMost(most),
        [.., Some(exact)] => Threshold::Exactly(exact),
        _ => Threshold::AtLeast(Ratio::new(3, 5).expect("3/5 is a ratio")),
    })
}

fn longest(thresholds: &Thresholds, algorithm: Algorithm) -> Result<Search, SearchError> {
    match condition(thresholds) {
        Condition::Threshold(threshold) => {
            Search::longest_by(algorithm, threshold, thresholds.min_length)
        }
        Condition::Between(least, most) if algorithm == Algorithm::Auto => {
            Search::longest_between(least, most, thresholds.min_length)
        }
        Condition::Between(..) => {
            Err(SearchError::new(format!("{algorithm} takes one threshold; for a range use auto")))
        }
    }
}

fn regions(thresholds: &Thresholds) -> Result<Search, SearchError> {
    match condition(thresholds) {
        Condition::Threshold(threshold) => Ok(Search::regions(threshold, thresholds.min_length)),
        Condition::Between(least, most) => {
            Search::regions_between(least, most, thresholds.min_length)
        }
    }
}

fn cores(thresholds: &Thresholds) -> Result<Search, SearchError> {
    match condition(thresholds) {
        Condition::Threshold(threshold) => Search::cores(threshold, thresholds.min_length),
        Condition::Between(..) => Err(SearchError::new(
            "cores are not defined for a range of GC; use regions, or one threshold",
        )),
    }
}

fn filter(bounds: &Bounds) -> Result<Filter, SearchError> {
    let [least, most] = [bounds.min_gc, bounds.max_gc].map(|bound| bound.map(Rounded::take));
    least.zip(most).map(|(least, most)| between(least, most)).transpose()?;
    Ok(Filter { least, most })
}

//! Turns the arguments of each command into its search.

use anyhow::Result;

use super::{
    commands::{
        Densest, Domains, Islands, Longest, Measure, Regions, ScanCommand, SeqtkGc, Strata, Windows,
    },
    options::{CommonOptions, FilterOptions, GapOptions, InputOptions, OutputOptions, Thresholds},
    print_message,
    ratio::RoundedRatio,
    usage,
};
use crate::{
    Algorithm, DomainOptions, Extreme, Intervals, Ratio, ScanError, Search, SearchError, Threshold,
    density::range::DensityCondition,
    output::{Encoding, Format},
    scan::{
        GcFilter,
        command::{checked_gc_range, seqtk_gc::DEFAULT_FRACTION, windows},
    },
};

/// Whether the files of intervals are read. Usage is checked first with placeholders for them.
#[derive(Clone, Copy)]
pub enum IntervalFiles {
    Read,
    Placeholders,
}

impl IntervalFiles {
    pub fn get(
        self,
        read: impl FnOnce() -> Result<Intervals, ScanError>,
    ) -> Result<Intervals, ScanError> {
        match self {
            Self::Read => read(),
            Self::Placeholders => Ok(Intervals::placeholder()),
        }
    }
}

type MakeSearch = Box<dyn Fn(&InputOptions, IntervalFiles) -> Result<Search, ScanError>>;

/// A search, and the options that mean the same for every command.
pub struct Request {
    pub search: MakeSearch,
    pub gaps: GapOptions,
    pub common: CommonOptions,
    /// For a command that writes a folder of files, the `--prefix` that their names begin with.
    pub prefix: Option<String>,
    /// Whether the search measures the intervals of `--bed` itself, as `measure` does. Otherwise
    /// `--bed` limits which parts of the records are scanned.
    pub measures_bed_intervals: bool,
    /// Whether the search has a threshold that the user did not choose.
    pub has_default_threshold: bool,
}

impl Request {
    pub fn new(command: ScanCommand) -> Result<Self> {
        let has_default_threshold = match &command {
            ScanCommand::Longest(Longest { thresholds, .. })
            | ScanCommand::Regions(Regions { thresholds, .. })
            | ScanCommand::Cores(Regions { thresholds, .. }) => {
                thresholds.min_gc.or(thresholds.max_gc).or(thresholds.exact_gc).is_none()
            }
            _ => false,
        };
        Ok(Self { has_default_threshold, ..Self::from_command(command)? })
    }

    fn from_command(command: ScanCommand) -> Result<Self> {
        match command {
            ScanCommand::Domains(arguments) => {
                let Domains { class, min_length, penalty, resolution, max_gap, .. } = arguments;
                let options = DomainOptions {
                    penalty,
                    contrast: arguments.contrast.warn_if_rounded(),
                    background: arguments.background.map(RoundedRatio::warn_if_rounded),
                    resolution,
                    classes: class,
                    min_length,
                };
                let gaps = GapOptions { max_gap, circular: Vec::new() };
                Self::with_search(Search::domains(options), gaps, arguments.common)
            }
            ScanCommand::Longest(Longest { thresholds, gaps, algorithm, common }) => {
                Self::with_search(longest_search(&thresholds, algorithm), gaps, common)
            }
            ScanCommand::Regions(Regions { thresholds, gaps, common }) => {
                Self::with_search(regions_search(&thresholds), gaps, common)
            }
            ScanCommand::Cores(Regions { thresholds, gaps, common }) => {
                Self::with_search(cores_search(&thresholds), gaps, common)
            }
            ScanCommand::Densest(Densest { min_length, max_length, lowest, gaps, common }) => {
                Self::with_search(
                    Search::densest(extreme_from_flag(lowest), min_length, max_length),
                    gaps,
                    common,
                )
            }
            ScanCommand::Measure(Measure { options, bounds, mut common }) => {
                let filter = gc_filter(&bounds).map_err(usage::error)?;
                common.reading.annotation = options.gff.clone();
                Ok(Self {
                    search: Box::new(move |reading, files| {
                        options.to_search(filter, reading, files)
                    }),
                    measures_bed_intervals: true,
                    ..Self::with_search(Ok(Search::measure()), GapOptions::default(), common)?
                })
            }
            ScanCommand::Windows(Windows { size, step, metric, bounds, common }) => {
                let step = step.unwrap_or(size);
                // GC in wig format is meant to match the output of the gcCounter program. So for
                // wig, the search follows gcCounter in treating only A, C, G and T as known bases.
                let OutputOptions { format, output, .. } = &common.writing;
                let is_acgt_only = Encoding::choose(*format, output.as_deref(), Format::BedGraph)
                    .is_ok_and(|encoding| encoding.format == Format::Wig);
                let search = |filter| {
                    windows::Windows { metric, size, step, filter, is_acgt_only }.into_search()
                };
                Self::with_search(
                    gc_filter(&bounds).and_then(search),
                    GapOptions::default(),
                    common,
                )
            }
            ScanCommand::Islands(Islands { min_length, min_gc, min_ratio, common }) => {
                Self::with_search(
                    Search::islands(min_length, min_gc.warn_if_rounded(), min_ratio),
                    GapOptions::default(),
                    common,
                )
            }
            ScanCommand::Strata(Strata { inputs, method, output, prefix, reports, running }) => {
                let writing = OutputOptions { output: Some(output), ..OutputOptions::default() };
                let common =
                    CommonOptions { inputs, writing, reports, running, ..CommonOptions::default() };
                Ok(Self {
                    prefix,
                    ..Self::with_search(Ok(Search::strata(method)), GapOptions::default(), common)?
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
                    reports,
                    running,
                } = arguments;
                let fraction = fraction.unwrap_or(DEFAULT_FRACTION);
                if !(0.0..1.0).contains(&fraction) {
                    print_message(format_args!(
                        "warning: seqtk's rule finds nothing at -f {fraction}; 60% is -f 0.6"
                    ));
                }
                let writing = OutputOptions { output, ..OutputOptions::default() };
                let common =
                    CommonOptions { inputs, writing, reports, running, ..CommonOptions::default() };
                Self::with_search(
                    Search::seqtk_gc(extreme_from_flag(at_rich), fraction, min_length, drop),
                    GapOptions::default(),
                    common,
                )
            }
        }
    }

    fn with_search(
        search: Result<Search, SearchError>,
        gaps: GapOptions,
        common: CommonOptions,
    ) -> Result<Self> {
        let search = search.map_err(usage::error)?;
        Ok(Self {
            search: Box::new(move |_, _| Ok(search.clone())),
            gaps,
            common,
            prefix: None,
            measures_bed_intervals: false,
            has_default_threshold: false,
        })
    }
}

fn extreme_from_flag(is_lowest: bool) -> Extreme {
    if is_lowest { Extreme::Lowest } else { Extreme::Highest }
}

fn condition_from_thresholds(
    Thresholds { min_gc, max_gc, exact_gc, .. }: &Thresholds,
) -> DensityCondition {
    DensityCondition::Threshold(
        match [min_gc, max_gc, exact_gc].map(|bound| bound.map(RoundedRatio::warn_if_rounded)) {
            [Some(least), Some(most), _] => return DensityCondition::Between(least, most),
            [Some(least), ..] => Threshold::AtLeast(least),
            [_, Some(most), _] => Threshold::AtMost(most),
            [.., Some(exact)] => Threshold::Exactly(exact),
            _ => Threshold::AtLeast(Ratio::new(3, 5).expect("3/5 is a ratio")),
        },
    )
}

fn longest_search(thresholds: &Thresholds, algorithm: Algorithm) -> Result<Search, SearchError> {
    match condition_from_thresholds(thresholds) {
        DensityCondition::Threshold(threshold) => {
            Search::longest_by(algorithm, threshold, thresholds.min_length)
        }
        DensityCondition::Between(least, most) if algorithm == Algorithm::Auto => {
            Search::longest_between(least, most, thresholds.min_length)
        }
        DensityCondition::Between(..) => {
            Err(SearchError::new(format!("{algorithm} takes one threshold; for a range use auto")))
        }
    }
}

fn regions_search(thresholds: &Thresholds) -> Result<Search, SearchError> {
    match condition_from_thresholds(thresholds) {
        DensityCondition::Threshold(threshold) => {
            Ok(Search::regions(threshold, thresholds.min_length))
        }
        DensityCondition::Between(least, most) => {
            Search::regions_between(least, most, thresholds.min_length)
        }
    }
}

fn cores_search(thresholds: &Thresholds) -> Result<Search, SearchError> {
    match condition_from_thresholds(thresholds) {
        DensityCondition::Threshold(threshold) => Search::cores(threshold, thresholds.min_length),
        DensityCondition::Between(..) => Err(SearchError::new(
            "cores are not defined for a range of GC; use regions, or one threshold",
        )),
    }
}

fn gc_filter(bounds: &FilterOptions) -> Result<GcFilter, SearchError> {
    let [least, most] =
        [bounds.min_gc, bounds.max_gc].map(|bound| bound.map(RoundedRatio::warn_if_rounded));
    least.zip(most).map(|(least, most)| checked_gc_range(least, most)).transpose()?;
    Ok(GcFilter { least, most })
}

//! `strata`: the GC stratifications of the Genome in a Bottle consortium (GIAB). Each record is
//! searched at eleven GC thresholds, and the results are combined into strata, which the
//! manual and the outputs call bands.

mod recipe;
mod sets;

use std::sync::OnceLock;

use super::{Command, RecordSearcher, Search, StreamingCommand, Task};
use crate::{
    density::{
        CoreSearch, Executor, MultiResultSearch, Ratio, Serial, Threshold, seqtk::SeqtkRule,
    },
    scan::{
        Description, Layout, Setting, Vocabulary, layout::FileSet, row_chunk::RowBuffer,
        target::ScanTarget, workers::RayonExecutor,
    },
    sequence::{BaseFeature, Contig, Detail, Region},
};
use recipe::{MIN_LENGTH, PERCENTAGES, SEQTK_DROP, STRATA};
use sets::IntervalSet;

/// How [`Search::strata`] finds the regions at each threshold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StrataMethod {
    /// By the rule of `seqtk gc`, as GIAB does.
    #[default]
    Seqtk,
    /// As [`cores`](crate::cores()), which are exact and the same on either strand.
    Cores,
}

impl StrataMethod {
    pub(crate) const ALL: [Self; 2] = [Self::Seqtk, Self::Cores];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Seqtk => "seqtk",
            Self::Cores => "cores",
        }
    }
}

/// The output files, named as GIAB names its own. `_slop50` means that each region is widened by 50
/// bases on each side.
static FILES: FileSet = FileSet {
    stratum_heading: "Band",
    strata: &STRATA,
    stratum_suffix: "_slop50",
    list_file_suffix: "-gc-stratifications.tsv",
    note: "The last two bands are unions of others. The rest may overlap a little, because each \
           threshold is searched on its own.",
};

impl Search {
    /// The 14 strata of GIAB's GC stratifications. The regions of all strata come mixed together,
    /// in order of start, and [`Region::stratum`] names the stratum of each.
    ///
    /// ```
    /// use gcsweep::{Input, Scan, ScanError, Search, StrataMethod};
    ///
    /// let fasta = std::io::Cursor::new(format!(">a\n{}\n", "GC".repeat(100)));
    /// Scan::new(Search::strata(StrataMethod::Seqtk)).run([Input::reader("in", fasta)], |record| {
    ///     let strata = record.regions().filter_map(|region| region.stratum());
    ///     assert!(strata.eq(["gc85", "gclt25orgt65", "gclt30orgt55"]));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), ScanError>(())
    /// ```
    pub fn strata(method: StrataMethod) -> Self {
        let rule = |percent: u64| {
            let is_at = percent < 50;
            match method {
                StrataMethod::Seqtk => {
                    let (feature, hits) = if is_at {
                        (BaseFeature::At, 100 - percent)
                    } else {
                        (BaseFeature::Gc, percent)
                    };
                    ThresholdSearch::Seqtk(
                        feature,
                        SeqtkRule::new(hits as f64 / 100.0, SEQTK_DROP, MIN_LENGTH).into(),
                    )
                }
                StrataMethod::Cores => {
                    let ratio = Ratio::new(percent, 100).expect("a percentage is a ratio");
                    let kind = if is_at { Threshold::AtMost } else { Threshold::AtLeast };
                    ThresholdSearch::Cores(CoreSearch::new(kind(ratio), MIN_LENGTH).into())
                }
            }
        };
        Self::streaming(Strata { method, searches: PERCENTAGES.map(rule).into() })
    }
}

impl Region {
    /// The stratum, such as `gc15to20`, if this is a region of [`Search::strata`].
    pub fn stratum(&self) -> Option<&'static str> {
        STRATA.get(self.stratum_index()?).copied()
    }
}

#[derive(Debug)]
struct Strata {
    method: StrataMethod,
    /// One for each of [`PERCENTAGES`].
    searches: Vec<ThresholdSearch>,
}

#[derive(Debug)]
enum ThresholdSearch {
    Seqtk(BaseFeature, Box<SeqtkRule>),
    Cores(Box<CoreSearch>),
}

impl Strata {
    fn find_strata(&self, contig: &Contig, executor: impl Executor) -> Vec<IntervalSet> {
        // Several thresholds search the same GC bits or AT bits. The first search that needs either
        // set builds it, and the others reuse it.
        let gc_bits = OnceLock::new();
        let at_bits = OnceLock::new();
        let found = executor.map(self.searches.len(), |index| {
            let mut found = Vec::new();
            match &self.searches[index] {
                ThresholdSearch::Seqtk(feature, rule) => {
                    let shared = if *feature == BaseFeature::At { &at_bits } else { &gc_bits };
                    let bits = shared.get_or_init(|| contig.feature_bits(*feature));
                    rule.find(bits, 0..bits.len(), &mut Default::default(), &mut |span| {
                        found.push(span.start as u64..span.end as u64);
                    });
                }
                ThresholdSearch::Cores(cores) => {
                    let mut cursor = contig.cursor();
                    let mut scratch = Default::default();
                    for segment in contig.segments(0) {
                        cores.find(contig.bits, segment, &mut scratch, &mut |span| {
                            found.push(
                                cursor.coordinate(span.start)..cursor.coordinate(span.end - 1) + 1,
                            );
                        });
                    }
                }
            }
            found
        });
        drop((gc_bits, at_bits));
        recipe::from_regions(found, contig.gaps(), contig.len())
    }
}

/// Pushes the regions of all strata in order of start. Those with the same start are in order of
/// stratum.
fn push_strata_in_order(strata: &[IntervalSet], contig: &Contig, rows: &mut RowBuffer) {
    let mut remaining: Vec<_> =
        strata.iter().map(|stratum| (&stratum[..], contig.cursor())).collect();
    while let Some((_, stratum)) = remaining
        .iter()
        .zip(0..)
        .filter_map(|((rest, _), stratum)| Some((rest.first()?.start, stratum)))
        .min()
    {
        let (rest, cursor) = &mut remaining[stratum];
        let region = contig.region(rest[0].clone(), contig.counts_at_offsets(cursor, &rest[0]));
        rows.push(Region { detail: Detail::Stratum(stratum), ..region });
        *rest = &rest[1..];
    }
}

impl Command for Strata {
    fn describe(&self, _: Vocabulary) -> Description {
        let rule = match self.method {
            StrataMethod::Seqtk => "by seqtk's rule, as GIAB defines them",
            StrataMethod::Cores => "from exact cores, in place of seqtk's regions",
        };
        let sentence = format!("The {} bands of GIAB's GC stratifications, {rule}.", STRATA.len());
        Description {
            settings: vec![("method", Setting::Text(self.method.name().into()))],
            layout: Layout::of_file_set(&FILES),
            ..Description::new("strata", "GC strata".into(), sentence)
        }
    }
}

impl StreamingCommand for Strata {
    fn record_searcher(&self) -> RecordSearcher<'_> {
        Box::new(|ScanTarget { contig, .. }, rows| {
            push_strata_in_order(&self.find_strata(contig, Serial), contig, rows)
        })
    }

    fn split<'a>(&'a self, target: &ScanTarget<'a>) -> Vec<Task<'a>> {
        let strata = self.find_strata(&target.contig, RayonExecutor);
        let contig = target.contig.clone();
        vec![Box::new(move |rows| push_strata_in_order(&strata, &contig, rows))]
    }
}

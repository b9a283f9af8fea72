//! `measure`: counts the bases of each record, or of each interval that the user gives.

mod counting;

use super::{Command, RecordSearcher, Requirements, Search, StreamingCommand};
use crate::{
    density::{Ratio, SearchError},
    input::Intervals,
    scan::{
        Description, GcFilter, Layout, Metric, Ranking, Setting, Vocabulary, row_chunk::RowBuffer,
        target::ScanTarget,
    },
    sequence::Region,
};
use counting::{IntervalCounter, measure_whole_record};

/// An assembly's shortest contigs are many, and have the most extreme GC by chance. So records with
/// fewer counted bases than this are ranked last.
const MIN_RANKED_BASES: u64 = 1000;

/// The settings of [`Search::measure_with`]. The default gives the GC of every record.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MeasureOptions {
    /// What to measure in place of whole records, as in [`Search::measure_intervals`].
    pub intervals: Option<Intervals>,
    /// What each region carries the counts for, besides GC.
    pub metric: Metric,
    /// Regions with less GC, or with no counted base, are left out.
    pub min_gc: Option<Ratio>,
    /// Regions with more GC, or with no counted base, are left out.
    pub max_gc: Option<Ratio>,
    /// Regions with fewer counted bases are left out.
    pub min_length: u64,
}

impl Search {
    /// One region for each record. The region covers all of the record that was scanned.
    pub fn measure() -> Self {
        Self::streaming(Measure::default())
    }

    /// One region for each of `intervals`. If several records have the name that an interval gives,
    /// the first of them is measured. The regions of a record come in order of start, and
    /// [`Region::interval`] says which interval each belongs to. The counts of an interval with
    /// several [blocks](Intervals::blocks) are those of the blocks alone.
    ///
    /// ```
    /// use gcsweep::{Input, Intervals, Scan, ScanError, Search};
    ///
    /// let targets = Intervals::read(Input::reader("targets", &b"a\t2\t6\na\t0\t3\n"[..]))?;
    /// let genome = Input::reader("genome", &b">a\nGGCANT\n"[..]);
    /// Scan::new(Search::measure_intervals(targets)).run([genome], |record| {
    ///     let found = record.regions().map(|r| (r.interval(), r.gc_count, r.at_count));
    ///     assert!(found.eq([(Some(1), 3, 0), (Some(0), 1, 2)]));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), ScanError>(())
    /// ```
    pub fn measure_intervals(intervals: Intervals) -> Self {
        Self::streaming(Measure { intervals: Some(intervals), ..Measure::default() })
    }

    /// Like [`Search::measure`], with more options. Fails if `min_gc` is above `max_gc`, or for
    /// [`Metric::CumulativeSkew`], which only windows have.
    pub fn measure_with(options: MeasureOptions) -> Result<Self, SearchError> {
        let MeasureOptions { intervals, metric, min_gc, max_gc, min_length } = options;
        if metric == Metric::CumulativeSkew {
            return Err(SearchError::new("only windows have a cumulative skew; measure the skew"));
        }
        let filter = GcFilter::new(min_gc, max_gc)?;
        Ok(Self::streaming(Measure { intervals, metric, filter, min_length }))
    }
}

#[derive(Debug, Default)]
struct Measure {
    intervals: Option<Intervals>,
    metric: Metric,
    filter: GcFilter,
    min_length: u64,
}

impl Measure {
    #[inline]
    fn keeps(&self, row: &Region) -> bool {
        row.counted_bases() >= self.min_length && self.filter.keeps(row)
    }

    /// Pushes a row for each interval on the record that passes the filters.
    fn push_intervals(&self, intervals: &Intervals, target: &ScanTarget, rows: &mut RowBuffer) {
        let ScanTarget { ref contig, record_id: Some(record_id), .. } = *target else { return };
        let counts = IntervalCounter::new(intervals, record_id, contig, self.metric);
        let kept = || counts.rows().filter(|row| self.keeps(row));
        if intervals.is_circular(record_id) {
            kept()
                .filter(|row| row.end > contig.full_length)
                .for_each(|row| rows.add_origin_row(row));
        }
        // The rows are flattened from groups of intervals. `for_each` runs one tight loop over each
        // group, whereas `rows.extend` would call `next` for every row.
        kept().for_each(|row| rows.push(row));
    }
}

impl Command for Measure {
    fn describe(&self, terms: Vocabulary) -> Description {
        let intervals = self.intervals.as_ref();
        let row_noun = intervals.map_or("record", |intervals| intervals.origin().row_noun);
        let Vocabulary { unit, measure, .. } = terms;
        let sentence = match intervals.is_some_and(Intervals::has_blocks) {
            true => format!("Each {row_noun} is measured over the counted {unit}s of its blocks."),
            false => format!("Each {row_noun} is measured whole, over its counted {unit}s."),
        };
        let short_records = format!("those with under {}", terms.length(MIN_RANKED_BASES));
        let mut rows = self.metric.add_to_description(Description {
            row_noun,
            layout: intervals.map_or_else(Layout::whole_records, Layout::of_given_intervals),
            ranking: Ranking::Highest,
            ranked_last: intervals.is_none().then_some((MIN_RANKED_BASES, short_records)),
            ..Description::new("measure", format!("The {measure} of each {row_noun}"), sentence)
        });
        if self.min_length > 0 {
            rows.settings.push(("min_length", Setting::Count(self.min_length)));
            rows.sentence +=
                &format!(" Those under {} are left out.", terms.length(self.min_length));
        }
        self.filter.add_to_description(rows, measure)
    }

    fn requirements(&self) -> Requirements {
        Requirements {
            letters: self.metric.letter_rules(),
            measured: self.intervals.clone(),
            ..Requirements::default()
        }
    }
}

impl StreamingCommand for Measure {
    fn record_searcher(&self) -> RecordSearcher<'_> {
        Box::new(|target, rows| match &self.intervals {
            Some(intervals) => self.push_intervals(intervals, target, rows),
            None => {
                let row = measure_whole_record(&target.contig, self.metric);
                if self.keeps(&row) {
                    rows.push(row);
                }
            }
        })
    }
}

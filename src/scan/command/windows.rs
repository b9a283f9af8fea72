//! `windows`: GC or another metric, in windows of a fixed size and step.

mod iterator;
mod metric;

use super::{
    Command, LazyRows, RecordSearcher, Requirements, RowIterator, Search, StreamingCommand, Task,
};
use crate::{
    density::{Ratio, SearchError},
    scan::{Description, GcFilter, Layout, Ranking, Setting, Vocabulary, target::ScanTarget},
    sequence::{Contig, LetterRules},
};
pub(in crate::scan) use iterator::WindowIterator;
pub use metric::Metric;
pub(super) use metric::cpg_ratio;

/// The most windows in one task.
const WINDOWS_PER_TASK: u64 = 1 << 14;
/// A task has fewer windows if they would cover more than this many bases.
const BASES_PER_TASK: u64 = 1 << 21;

/// The settings of [`Search::windows_with`]. The default gives the GC of every window.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct WindowOptions {
    /// What each window carries the counts for.
    pub metric: Metric,
    /// Windows with less GC are left out.
    pub min_gc: Option<Ratio>,
    /// Windows with more GC are left out.
    pub max_gc: Option<Ratio>,
    /// [`Metric::Gc`] treats S, W and U as ambiguous, as HMMcopy's gcCounter does.
    pub acgt_only: bool,
}

impl Search {
    /// The record's [`windows`](crate::Record::windows). Fails if `size` or `step` is 0.
    pub fn windows(size: u64, step: u64) -> Result<Self, SearchError> {
        Self::windows_of(Metric::Gc, size, step)
    }

    /// Windows that carry the counts needed to compute `metric`. A window for which the metric is
    /// not defined is left out. Fails if `size` or `step` is 0.
    ///
    /// ```
    /// use gcsweep::{Input, Metric, Scan, ScanError, Search};
    ///
    /// let search = Search::windows_of(Metric::CumulativeSkew, 4, 4)?;
    /// Scan::new(search).run([Input::reader("in", &b">a\nGGGCCCCA\n"[..])], |record| {
    ///     assert!(record.regions().map(|window| window.cumulative_skew()).eq([Some(2), Some(-1)]));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn windows_of(metric: Metric, size: u64, step: u64) -> Result<Self, SearchError> {
        Self::windows_with(size, step, WindowOptions { metric, ..WindowOptions::default() })
    }

    /// Like [`Search::windows_of`], with more options. Also fails if `min_gc` is above `max_gc`.
    pub fn windows_with(size: u64, step: u64, options: WindowOptions) -> Result<Self, SearchError> {
        let WindowOptions { metric, min_gc, max_gc, acgt_only } = options;
        let filter = GcFilter::new(min_gc, max_gc)?;
        if size == 0 || step == 0 {
            return Err(SearchError::new("a window's size or step is 0; use 1 or more"));
        }
        Ok(Self::streaming(Windows { metric, size, step, filter, acgt_only }))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::scan) struct Windows {
    pub metric: Metric,
    pub size: u64,
    pub step: u64,
    pub filter: GcFilter,
    pub acgt_only: bool,
}

impl Command for Windows {
    fn describe(&self, terms: Vocabulary) -> Description {
        let &Self { size, step, .. } = self;
        let sentence =
            format!("Windows of {}, one every {}.", terms.length(size), terms.length(step));
        let mut rows = self.metric.add_to_description(Description {
            settings: vec![("size", Setting::Count(size)), ("step", Setting::Count(step))],
            row_noun: "window",
            layout: Layout::of_windows(size, step),
            ranking: Ranking::Highest,
            ranked_last: Some((size.div_ceil(2), "windows that are less than half full".into())),
            ..Description::new("windows", "Windows and their ".into(), sentence)
        });
        rows.title += rows.metric_column.map_or(terms.measure, |column| column.name);
        self.filter.add_to_description(rows, terms.measure)
    }

    fn requirements(&self) -> Requirements {
        let letters = match self.metric {
            Metric::Gc if self.acgt_only => LetterRules::AcgtOnly,
            metric => metric.letter_rules(),
        };
        Requirements { letters, ..Requirements::default() }
    }
}

impl StreamingCommand for Windows {
    fn record_searcher(&self) -> RecordSearcher<'_> {
        Box::new(|target, rows| WindowIterator::new(*self, &target.contig).push_all(rows))
    }

    fn split<'a>(&'a self, target: &ScanTarget<'a>) -> Vec<Task<'a>> {
        let count = (BASES_PER_TASK / self.step).clamp(1, WINDOWS_PER_TASK);
        let mut rest = WindowIterator::new(*self, &target.contig);
        let parts = std::iter::from_fn(|| rest.split_off_front(count));
        parts.map(|part| -> Task<'a> { Box::new(|rows| part.push_all(rows)) }).collect()
    }

    fn lazy_rows(&self) -> Option<&dyn LazyRows> {
        Some(self)
    }
}

impl LazyRows for Windows {
    fn rows<'a>(&self, contig: &Contig<'a>) -> RowIterator<'a> {
        Box::new(WindowIterator::new(*self, contig))
    }
}

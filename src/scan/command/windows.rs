//! `windows`: GC or another metric, in windows of a fixed size and step.

mod iterator;
mod metric;

use super::{Command, RecordSearcher, Search, Task};
use crate::{
    density::SearchError,
    scan::{
        BedFields, Description, GcFilter, Layout, Ranking, Setting, Vocabulary, target::ScanTarget,
    },
    sequence::LetterRules,
};
pub(in crate::scan) use iterator::WindowIterator;
pub use metric::Metric;
pub(super) use metric::cpg_ratio;

/// The most windows in one task.
const WINDOWS_PER_TASK: u64 = 1 << 14;
/// A task has fewer windows if they would cover more than this many bases.
const BASES_PER_TASK: u64 = 1 << 21;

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
        Windows { metric, ..Windows::unfiltered_gc(size, step) }.into_search()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Windows {
    pub metric: Metric,
    pub size: u64,
    pub step: u64,
    pub filter: GcFilter,
    /// Whether the GC metric treats S, W and U as ambiguous, as HMMcopy's gcCounter does.
    pub is_acgt_only: bool,
}

impl Windows {
    pub fn unfiltered_gc(size: u64, step: u64) -> Self {
        Self { metric: Metric::Gc, size, step, filter: GcFilter::default(), is_acgt_only: false }
    }

    pub fn into_search(self) -> Result<Search, SearchError> {
        if self.size == 0 || self.step == 0 {
            return Err(SearchError::new("a window's size or step is 0; use 1 or more"));
        }
        Ok(Search::new(self))
    }
}

impl Command for Windows {
    fn describe(&self, terms: Vocabulary) -> Description {
        let &Self { size, step, .. } = self;
        let columns = self.metric.columns();
        let graph = columns.first().copied();
        let title =
            format!("Windows and their {}", graph.map_or(terms.measure, |graph| graph.name));
        let sentence =
            format!("Windows of {}, one every {}.", terms.length(size), terms.length(step));
        let mut settings = vec![("size", Setting::Count(size)), ("step", Setting::Count(step))];
        settings.extend(graph.map(|_| ("metric", Setting::Text(self.metric.name().into()))));
        let description = Description {
            settings,
            row_noun: "window",
            layout: Layout::of_windows(size, step),
            label: graph.map_or(BedFields::Gc, |graph| {
                BedFields::Named(self.metric.bed_name_prefix(), graph.value)
            }),
            columns,
            metric_column: graph,
            ranking: if graph.is_some_and(|graph| graph.is_cumulative) {
                Ranking::RecordExtremes
            } else {
                Ranking::Highest
            },
            ..Description::new("windows", title, sentence)
        };
        self.filter.add_to_description(description, terms.measure)
    }

    fn record_searcher(&self) -> RecordSearcher<'_> {
        Box::new(|target, rows| WindowIterator::new(*self, &target.contig).push_all(rows))
    }

    fn split<'a>(&'a self, target: &ScanTarget<'a>) -> Vec<Task<'a>> {
        let count = (BASES_PER_TASK / self.step).clamp(1, WINDOWS_PER_TASK);
        let mut rest = WindowIterator::new(*self, &target.contig);
        let parts = std::iter::from_fn(|| rest.split_off_front(count));
        parts.map(|part| -> Task<'a> { Box::new(|rows| part.push_all(rows)) }).collect()
    }

    fn letter_rules(&self) -> LetterRules {
        match self.metric {
            Metric::Gc if self.is_acgt_only => LetterRules::AcgtOnly,
            metric => metric.letter_rules(),
        }
    }

    fn windows(&self) -> Option<&Windows> {
        Some(self)
    }
}

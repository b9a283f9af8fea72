//! `windows`: a value for each window of a grid.

mod metric;
mod tiles;

use super::{Command, Finder, Search, Task};
use crate::{
    density::SearchError,
    scan::{Description, Filter, Label, Layout, Ranking, Setting, Terms, subject::Subject},
    sequence::Letters,
};
pub use metric::Metric;
pub(super) use metric::cpg_ratio;
pub(in crate::scan) use tiles::Tiles;

/// A task has at most this many windows, and fewer if they would cover more than so many bases.
const WINDOWS_PER_TASK: u64 = 1 << 14;
const BASES_PER_TASK: u64 = 1 << 21;

impl Search {
    /// The record's [`windows`](crate::Record::windows). Fails if `size` or `step` is 0.
    pub fn windows(size: u64, step: u64) -> Result<Self, SearchError> {
        Self::windows_of(Metric::Gc, size, step)
    }

    /// Windows with the counts that `metric` is made of, leaving out those for which it is not
    /// defined. Fails if `size` or `step` is 0.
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
        Windows { metric, ..Windows::plain(size, step) }.search()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Windows {
    pub metric: Metric,
    pub size: u64,
    pub step: u64,
    pub filter: Filter,
}

impl Windows {
    pub fn plain(size: u64, step: u64) -> Self {
        Self { metric: Metric::Gc, size, step, filter: Filter::default() }
    }

    pub fn search(self) -> Result<Search, SearchError> {
        if self.size == 0 || self.step == 0 {
            return Err(SearchError::new("a window's size or step is 0; use 1 or more"));
        }
        Ok(Search::new(self))
    }
}

impl Command for Windows {
    fn describe(&self, terms: Terms) -> Description {
        let (&Self { size, step, .. }, columns) = (self, self.metric.columns());
        let graph = columns.first().copied();
        let title =
            format!("Windows and their {}", graph.map_or(terms.measure, |graph| graph.name));
        let sentence =
            format!("Windows of {}, one every {}.", terms.length(size), terms.length(step));
        let mut settings = vec![("size", Setting::Count(size)), ("step", Setting::Count(step))];
        settings.extend(graph.map(|_| ("metric", Setting::Text(self.metric.name().into()))));
        let description = Description {
            settings,
            item: "window",
            layout: Layout::Tiled { size, step },
            label: graph.map_or(Label::Gc, |graph| Label::Named(self.metric.prefix(), graph.value)),
            columns,
            graph,
            ranking: if graph.is_some_and(|graph| graph.is_cumulative) {
                Ranking::Lowest
            } else {
                Ranking::Highest
            },
            ..Description::new("windows", title, sentence)
        };
        self.filter.add_to(description, terms.measure)
    }

    fn finder(&self) -> Finder<'_> {
        Box::new(|subject, rows| Tiles::new(*self, &subject.contig).push_all(rows))
    }

    fn split<'a>(&'a self, subject: &Subject<'a>) -> Vec<Task<'a>> {
        let count = (BASES_PER_TASK / self.step).clamp(1, WINDOWS_PER_TASK);
        let mut rest = Tiles::new(*self, &subject.contig);
        let parts = std::iter::from_fn(|| rest.take_first(count));
        parts.map(|part| -> Task<'a> { Box::new(|rows| part.push_all(rows)) }).collect()
    }

    fn letters(&self) -> Letters {
        if self.metric == Metric::Gc { Letters::Gc } else { Letters::TellCFromG }
    }

    fn windows(&self) -> Option<&Windows> {
        Some(self)
    }
}

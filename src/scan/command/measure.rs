//! `measure`: the counts of each record, or of each interval of a list.
//!
//! An interval's counts are the difference of two running counts. One pass takes those at the ends
//! and one those at the starts, so neither length nor overlap adds to the cost.

use super::{Command, Finder, Search};
use crate::{
    input::Intervals,
    scan::{Description, Filter, Layout, Ranking, Terms, piece::Rows, subject::Subject},
    sequence::{Counts, Detail, Edge, Region},
};

impl Search {
    /// One region for each record, which is all that was scanned of it.
    pub fn measure() -> Self {
        Measure { intervals: None, filter: Filter::default() }.search()
    }

    /// One region for each of `intervals`, on the first record of its name. They come in order of
    /// start, and [`Region::interval`] says which each is.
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
        Measure { intervals: Some(intervals), filter: Filter::default() }.search()
    }
}

#[derive(Debug)]
pub(crate) struct Measure {
    pub intervals: Option<Intervals>,
    pub filter: Filter,
}

impl Measure {
    pub fn search(self) -> Search {
        Search::new(self)
    }

    fn measure_each(&self, intervals: &Intervals, subject: &Subject, rows: &mut Rows) {
        let (contig, listed) = (&subject.contig, subject.intervals);
        // Fetching them in a loop of its own lets the misses in the cache overlap.
        let ranges: Vec<_> = listed.iter().map(|&index| intervals.range(index as usize)).collect();
        let mut by_end: Vec<_> = (0..ranges.len() as u32).collect();
        // They are in order of start, and so nearly in order of end, of which this sort makes use.
        by_end.sort_by_key(|&at| ranges[at as usize].end);

        let (mut edge, mut through) = (Edge::new(contig), vec![(0, 0); listed.len()]);
        for at in by_end {
            let Counts { counted, gc, .. } = edge.advance(ranges[at as usize].end);
            through[at as usize] = (counted, gc);
        }
        let mut edge = Edge::new(contig);
        for ((&index, range), (counted, gc)) in listed.iter().zip(ranges).zip(through) {
            let counts = Counts { counted, gc, guanine: 0 } - edge.advance(range.start);
            let detail = Detail::Interval(index as usize);
            let row = Region { detail, ..contig.region(range, counts) };
            rows.extend(Some(row).filter(|row| self.filter.keeps(row)));
        }
    }
}

impl Command for Measure {
    fn describe(&self, terms: Terms) -> Description {
        let (item, layout) = match &self.intervals {
            Some(intervals) => ("interval", Layout::Listed(intervals.clone())),
            None => ("record", Layout::Whole),
        };
        let title = format!("The {} of each {item}", terms.measure);
        let sentence = format!("Each {item} is measured whole, over its counted {}s.", terms.unit);
        let plain = Description::new("measure", title, sentence);
        self.filter
            .add_to(Description { item, layout, ranking: Ranking::Highest, ..plain }, terms.measure)
    }

    fn finder(&self) -> Finder<'_> {
        Box::new(|subject, rows| match &self.intervals {
            Some(_) if subject.intervals.is_empty() => {}
            Some(intervals) => self.measure_each(intervals, subject, rows),
            None => rows.extend(Some(subject.contig.whole()).filter(|row| self.filter.keeps(row))),
        })
    }

    fn intervals(&self) -> Option<&Intervals> {
        self.intervals.as_ref()
    }
}

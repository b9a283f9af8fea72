//! Runs a search that gives at most one region in each record, such as the longest.

use std::sync::Arc;

use super::{
    command::{BatchCheck, RecordSearcher, SearchTraits, StreamingCommand, Task},
    row_chunk::RowBuffer,
    target::ScanTarget,
    workers::RayonExecutor,
};
use crate::{
    density::{Bits, Executor, Serial, Span, circle::Circle},
    input::Observer,
    sequence::{Contig, Region},
};

/// A search for the best region of a record.
pub(super) trait OneRegion: SearchTraits {
    /// Working memory that is kept from one record to the next.
    type Scratch: Default;

    /// The best result in any of `segments`, which are the stretches between long gaps.
    fn best_in_segments(
        &self,
        bits: &Bits,
        segments: impl Iterator<Item = Span>,
        scratch: &mut Self::Scratch,
        executor: impl Executor,
    ) -> Option<Span>;

    /// The best result in the segments that meet at the origin of a circle.
    fn best_across_origin(&self, circle: &Circle, executor: impl Executor) -> Option<Span>;

    /// Whether `region` is strictly better than `other`. The answer must not depend on their
    /// coordinates, because the caller breaks ties by start.
    fn is_better(&self, region: &Region, other: &Region) -> bool;

    /// See [`StreamingCommand::batch_check`].
    fn batch_check<'a>(&'a self, _: &'a Observer) -> Option<BatchCheck<'a>> {
        None
    }
}

#[derive(Debug)]
pub(super) struct OneRegionDriver<S>(pub Arc<S>);

impl<S: OneRegion> StreamingCommand for OneRegionDriver<S> {
    fn record_searcher(&self) -> RecordSearcher<'_> {
        let mut scratch = Default::default();
        Box::new(move |target, rows| {
            let push = |region| push_row(region, &target.contig, rows);
            find_best(&*self.0, target, &mut scratch, Serial, push);
        })
    }

    fn split<'a>(&'a self, target: &ScanTarget<'a>) -> Vec<Task<'a>> {
        let mut found = None;
        find_best(&*self.0, target, &mut Default::default(), RayonExecutor, |it| found = Some(it));
        let contig = target.contig.clone();
        vec![Box::new(move |rows| found.into_iter().for_each(|it| push_row(it, &contig, rows)))]
    }

    fn batch_check<'a>(&'a self, observer: &'a Observer) -> Option<BatchCheck<'a>> {
        self.0.batch_check(observer)
    }
}

#[inline(always)]
fn push_row(region: Region, contig: &Contig, rows: &mut RowBuffer) {
    if region.end > contig.full_length {
        rows.add_origin_row(region);
    }
    rows.push(region);
}

/// Calls `take` with the record's best region, if it has one. Returning the region would pass it
/// through memory, which is slow enough to matter on short reads.
#[inline]
fn find_best<S: OneRegion>(
    search: &S,
    target: &ScanTarget,
    scratch: &mut S::Scratch,
    executor: impl Executor,
    mut take: impl FnMut(Region),
) {
    let contig = &target.contig;
    if let Some(circle) = target.circle() {
        find_best_on_circle(search, target, &circle, scratch, executor).into_iter().for_each(take);
    } else if let Some(span) =
        search.best_in_segments(contig.bits, contig.segments(target.max_gap), scratch, executor)
    {
        take(contig.region_of_span(&mut contig.cursor(), span));
    }
}

/// The best region of a circular record, whether or not it crosses the origin.
///
/// This is not inlined, because its large stack frame would slow the caller on every record, which
/// matters when the records are short sequencing reads.
#[inline(never)]
fn find_best_on_circle<S: OneRegion>(
    search: &S,
    target: &ScanTarget,
    circle: &Circle,
    scratch: &mut S::Scratch,
    executor: impl Executor,
) -> Option<Region> {
    let contig = &target.contig;
    let segments = contig.cursor().segments(circle.head.end..circle.tail.start, target.max_gap);
    let inner = search.best_in_segments(contig.bits, segments, scratch, executor);
    let outer = search.best_across_origin(circle, executor);
    [inner, outer].into_iter().flatten().map(|span| contig.region_of_circular_span(span)).reduce(
        |a, b| {
            // A tie goes to the region that starts first.
            let (first, second) = if a.start < b.start { (a, b) } else { (b, a) };
            if search.is_better(&second, &first) { second } else { first }
        },
    )
}

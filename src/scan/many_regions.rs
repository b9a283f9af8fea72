//! Runs a search that gives many regions in each record, and gives each region its coordinates.
//!
//! On a circular record, the one region that crosses the origin is found first. The rest of the
//! circle is then searched like a linear record.

use std::sync::Arc;

use super::{
    command::{RecordSearcher, SearchTraits, StreamingCommand, Task},
    row_chunk::RowBuffer,
    target::ScanTarget,
    workers::RayonExecutor,
};
use crate::{
    density::{Executor, MultiResultSearch, Serial, Span, circle::Circle},
    sequence::{CoordinateCursor, Region},
};

/// A long record is divided into tasks of at least this many bits.
const MIN_BITS_PER_TASK: usize = 1 << 17;

/// A search that gives any number of regions in a record, none of which overlap.
pub(super) trait ManyRegions: SearchTraits {
    type MultiResultSearch: MultiResultSearch;

    /// The search to run on each stretch between gaps.
    fn multi_result_search(&self) -> &Self::MultiResultSearch;

    /// The result that crosses the origin of `circle` or covers all of it, if there is one.
    fn find_across_origin(&self, circle: &Circle, executor: impl Executor) -> Option<Span>;
}

#[derive(Debug)]
pub(super) struct ManyRegionsDriver<S>(pub Arc<S>);

impl<S: ManyRegions> StreamingCommand for ManyRegionsDriver<S> {
    fn record_searcher(&self) -> RecordSearcher<'_> {
        let mut scratch = Default::default();
        Box::new(move |target, rows| {
            let multi_result_search = self.0.multi_result_search();
            let cursor = target.contig.cursor();
            if !target.is_circular {
                let span = target.contig.span.clone();
                return search_segments(
                    multi_result_search,
                    target,
                    span,
                    cursor,
                    &mut scratch,
                    rows,
                );
            }
            let (span, origin_region) = cut_circle(&*self.0, target, Serial);
            let part = RecordPart { span, cursor, origin_region, is_first: true, is_last: true };
            part.search(multi_result_search, target, &mut scratch, rows);
        })
    }

    /// Divides a long record at places that no region can cross.
    fn split<'a>(&'a self, target: &ScanTarget<'a>) -> Vec<Task<'a>> {
        let multi_result_search = self.0.multi_result_search();
        let contig = &target.contig;
        let (whole, origin_region) = cut_circle(&*self.0, target, RayonExecutor);
        let mut cuts = vec![whole.start];
        let mut consider_cut = |cut: usize| {
            if cut - cuts[cuts.len() - 1] >= MIN_BITS_PER_TASK && cut < whole.end {
                cuts.push(cut);
            }
        };
        for segment in contig.cursor().segments(whole.clone(), target.max_gap) {
            if segment.len() < MIN_BITS_PER_TASK {
                consider_cut(segment.end);
            } else {
                let pieces = multi_result_search.pieces(contig.bits, segment, RayonExecutor);
                pieces.iter().for_each(|piece| consider_cut(piece.end));
            }
        }
        cuts.push(whole.end);

        let mut cursor = contig.cursor();
        let task = |ends: &[usize]| -> Task<'a> {
            // Advance one cursor from part to part, and give each task a copy. Otherwise every task
            // would have to step through all the gaps before its part.
            cursor.coordinate(ends[0]);
            let part = RecordPart {
                span: ends[0]..ends[1],
                cursor: cursor.clone(),
                origin_region,
                is_first: ends[0] == whole.start,
                is_last: ends[1] == whole.end,
            };
            let target = target.clone();
            Box::new(move |rows| {
                part.search(multi_result_search, &target, &mut Default::default(), rows)
            })
        };
        cuts.windows(2).map(task).collect()
    }
}

/// Finds the region that crosses the origin, if the record is a circle and has one. Returns the
/// span that is left to search as a linear record, and that region.
///
/// This is not inlined, because its large stack frame would slow the caller on every record, which
/// matters when the records are short sequencing reads.
#[inline(never)]
fn cut_circle(
    search: &impl ManyRegions,
    target: &ScanTarget,
    executor: impl Executor,
) -> (Span, Option<Region>) {
    let contig = &target.contig;
    match target.circle().and_then(|circle| search.find_across_origin(&circle, executor)) {
        Some(arc) => {
            (arc.end - contig.span.len()..arc.start, Some(contig.region_of_circular_span(arc)))
        }
        None => (contig.span.clone(), None),
    }
}

/// Some of the bits of a record, which can be searched without the others.
struct RecordPart<'a> {
    span: Span,
    cursor: CoordinateCursor<'a>,
    /// The record's region across the origin. It starts after all the others, so it is the last
    /// row.
    origin_region: Option<Region>,
    is_first: bool,
    is_last: bool,
}

impl RecordPart<'_> {
    fn search<S: MultiResultSearch>(
        self,
        multi_result_search: &S,
        target: &ScanTarget,
        scratch: &mut S::Scratch,
        rows: &mut RowBuffer,
    ) {
        if let Some(region) = self.origin_region
            && self.is_first
            && region.end > target.contig.full_length
        {
            rows.add_origin_row(region);
        }
        search_segments(multi_result_search, target, self.span, self.cursor, scratch, rows);
        rows.extend(self.origin_region.filter(|_| self.is_last));
    }
}

/// Searches each stretch of `span` between long gaps. `cursor` must not have advanced past the
/// start of `span`.
#[inline(always)]
fn search_segments<S: MultiResultSearch>(
    multi_result_search: &S,
    target: &ScanTarget,
    span: Span,
    mut cursor: CoordinateCursor,
    scratch: &mut S::Scratch,
    rows: &mut RowBuffer,
) {
    let contig = &target.contig;
    for segment in cursor.clone().segments(span, target.max_gap) {
        let mut emit = |span| rows.push(contig.region_of_span(&mut cursor, span));
        multi_result_search.find(contig.bits, segment, scratch, &mut emit);
    }
}

//! Runs a search that has at most one result in a record.

use super::{
    command::{Finder, Task},
    piece::Rows,
    subject::Subject,
    workers::Pool,
};
use crate::{
    density::{Bits, Serial, Span, Spread, circle::Circle},
    sequence::{Contig, Region},
};

pub(super) trait Single {
    type Scratch: Default;

    /// The best result in any of `segments`.
    fn on_lines(
        &self,
        bits: &Bits,
        segments: impl Iterator<Item = Span>,
        scratch: &mut Self::Scratch,
        spread: impl Spread,
    ) -> Option<Span>;

    /// The best result in the segments that meet at the origin of a circle.
    fn on_circle(&self, circle: &Circle, spread: impl Spread) -> Option<Span>;

    /// Whether `region` is strictly better than `other`, wherever they start.
    fn beats(&self, region: &Region, other: &Region) -> bool;
}

pub(super) fn finder(search: &impl Single) -> Finder<'_> {
    let mut scratch = Default::default();
    Box::new(move |subject, rows| {
        give(best(search, subject, &mut scratch, Serial), &subject.contig, rows);
    })
}

pub(super) fn split<'a>(search: &impl Single, subject: &Subject<'a>) -> Vec<Task<'a>> {
    let (found, contig) =
        (best(search, subject, &mut Default::default(), Pool), subject.contig.clone());
    vec![Box::new(move |rows| give(found, &contig, rows))]
}

#[inline]
fn give(found: Option<Region>, contig: &Contig, rows: &mut Rows) {
    if let Some(crossing) = found.filter(|region| region.end > contig.full_length) {
        rows.foretell(crossing);
    }
    rows.extend(found);
}

#[inline]
fn best<S: Single>(
    search: &S,
    subject: &Subject,
    scratch: &mut S::Scratch,
    spread: impl Spread,
) -> Option<Region> {
    if let Some(circle) = subject.circle() {
        return best_on_circle(search, subject, &circle, scratch, spread);
    }
    let contig = &subject.contig;
    let found = search.on_lines(contig.bits, contig.segments(subject.max_gap), scratch, spread)?;
    Some(contig.locate(&mut contig.cursor(), found))
}

/// Inlined, its large frame would slow every short read.
#[inline(never)]
fn best_on_circle<S: Single>(
    search: &S,
    subject: &Subject,
    circle: &Circle,
    scratch: &mut S::Scratch,
    spread: impl Spread,
) -> Option<Region> {
    let contig = &subject.contig;
    let segments = contig.cursor().segments(circle.head.end..circle.tail.start, subject.max_gap);
    let inner = search.on_lines(contig.bits, segments, scratch, spread);
    let outer = search.on_circle(circle, spread);
    [inner, outer].into_iter().flatten().map(|span| contig.locate_on_circle(span)).reduce(|a, b| {
        let (first, second) = if a.start < b.start { (a, b) } else { (b, a) };
        if search.beats(&second, &first) { second } else { first }
    })
}

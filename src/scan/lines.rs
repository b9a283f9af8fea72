//! Runs a search on bits along the segments of a record, and gives each result its coordinates.

use super::{
    command::{Finder, Task},
    piece::Rows,
    subject::Subject,
    workers::Pool,
};
use crate::{
    density::{Find, Serial, Span, Spread, circle::Circle},
    sequence::{Cursor, Region},
};

/// A task has at least this many bits.
const TASK: usize = 1 << 17;

/// A search with many results that do not overlap.
pub(super) trait Lines {
    type Find: Find;

    fn find(&self) -> &Self::Find;

    /// The result that crosses the origin of `circle` or is all of it, if there is one. All others
    /// are the results on the line that it leaves.
    fn around(&self, circle: &Circle, spread: impl Spread) -> Option<Span>;
}

pub(super) fn finder<L: Lines>(search: &L) -> Finder<'_> {
    let mut scratch = Default::default();
    Box::new(move |subject, rows| {
        let (find, cursor) = (search.find(), subject.contig.cursor());
        if !subject.is_circular {
            return along(find, subject, subject.contig.span.clone(), cursor, &mut scratch, rows);
        }
        let (span, last) = open(search, subject, Serial);
        Part { span, cursor, foretold: last, last }.run(find, subject, &mut scratch, rows);
    })
}

pub(super) fn split<'a, L: Lines>(search: &'a L, subject: &Subject<'a>) -> Vec<Task<'a>> {
    let (find, contig) = (search.find(), &subject.contig);
    let (line, last) = open(search, subject, Pool);
    let mut cuts = vec![line.start];
    let mut offer = |cut: usize| {
        if cut - cuts[cuts.len() - 1] >= TASK && cut < line.end {
            cuts.push(cut);
        }
    };
    for segment in contig.cursor().segments(line.clone(), subject.max_gap) {
        match segment.len() {
            ..TASK => offer(segment.end),
            _ => find.pieces(contig.bits, segment, Pool).iter().for_each(|piece| offer(piece.end)),
        }
    }
    cuts.push(line.end);

    let mut cursor = contig.cursor();
    let task = |ends: &[usize]| -> Task<'a> {
        cursor.coordinate(ends[0]);
        let (foretold, last) =
            (last.filter(|_| ends[0] == line.start), last.filter(|_| ends[1] == line.end));
        let part = Part { span: ends[0]..ends[1], cursor: cursor.clone(), foretold, last };
        let subject = subject.clone();
        Box::new(move |rows| part.run(find, &subject, &mut Default::default(), rows))
    };
    cuts.windows(2).map(task).collect()
}

/// What is to be searched as a line, and the region of a circle that comes after that.
/// Inlined, its large frame would slow every short read.
#[inline(never)]
fn open(search: &impl Lines, subject: &Subject, spread: impl Spread) -> (Span, Option<Region>) {
    let (contig, all) = (&subject.contig, subject.contig.span.clone());
    match subject.circle().and_then(|circle| search.around(&circle, spread)) {
        Some(arc) => (arc.end - all.len()..arc.start, Some(contig.locate_on_circle(arc))),
        None => (all, None),
    }
}

struct Part<'a> {
    span: Span,
    cursor: Cursor<'a>,
    /// The record's last region, if this part comes first; and if it comes last.
    foretold: Option<Region>,
    last: Option<Region>,
}

impl Part<'_> {
    fn run<F: Find>(self, find: &F, subject: &Subject, scratch: &mut F::Scratch, rows: &mut Rows) {
        let length = subject.contig.full_length;
        if let Some(crossing) = self.foretold.filter(|region| region.end > length) {
            rows.foretell(crossing);
        }
        along(find, subject, self.span, self.cursor, scratch, rows);
        rows.extend(self.last);
    }
}

/// Pushes the results in `span`, which is not before `cursor`.
#[inline(always)]
fn along<F: Find>(
    find: &F,
    subject: &Subject,
    span: Span,
    mut cursor: Cursor,
    scratch: &mut F::Scratch,
    rows: &mut Rows,
) {
    let contig = &subject.contig;
    for segment in cursor.clone().segments(span, subject.max_gap) {
        let mut emit = |span| rows.push(contig.locate(&mut cursor, span));
        find.find(contig.bits, segment, scratch, &mut emit);
    }
}

//! Runs a search on a bitstream that has a bit for every base, ambiguous or not.

use std::sync::Arc;

use super::{
    command::{Finder, Task},
    piece::Rows,
    subject::Subject,
    workers::Pool,
};
use crate::{
    density::{Bits, Find, Span},
    sequence::{Contig, Cursor, Feature, Region},
};

pub(super) trait Marked: Sync {
    type Find: Find;

    fn feature(&self) -> Feature;
    fn find(&self) -> &Self::Find;

    /// The row for a result, if it deserves one. Positions in `marks` are offsets in `contig`.
    fn row(
        &self,
        contig: &Contig,
        cursor: &mut Cursor,
        marks: &Bits,
        found: Span,
    ) -> Option<Region>;
}

pub(super) fn finder(search: &impl Marked) -> Finder<'_> {
    let (mut marks, mut scratch) = (Bits::new(), Default::default());
    Box::new(move |Subject { contig, .. }, rows| {
        contig.mark(search.feature(), &mut marks);
        run(search, (contig, contig.cursor()), (&marks, 0..marks.len()), &mut scratch, rows);
    })
}

pub(super) fn split<'a>(search: &'a impl Marked, subject: &Subject<'a>) -> Vec<Task<'a>> {
    let (mut marks, mut cursor) = (Bits::new(), subject.contig.cursor());
    subject.contig.mark(search.feature(), &mut marks);
    let (pieces, marks) = (search.find().pieces(&marks, 0..marks.len(), Pool), Arc::new(marks));
    let task = |piece: Span| -> Task<'a> {
        cursor.position(piece.start as u64);
        let (contig, cursor, marks) = (subject.contig.clone(), cursor.clone(), Arc::clone(&marks));
        Box::new(move |rows| {
            run(search, (&contig, cursor), (&marks, piece), &mut Default::default(), rows)
        })
    };
    pieces.into_iter().map(task).collect()
}

#[inline]
fn run<M: Marked>(
    search: &M,
    (contig, mut cursor): (&Contig, Cursor),
    (marks, span): (&Bits, Span),
    scratch: &mut <M::Find as Find>::Scratch,
    rows: &mut Rows,
) {
    let mut emit = |found| rows.extend(search.row(contig, &mut cursor, marks, found));
    search.find().find(marks, span, scratch, &mut emit);
}

//! Rows for the lines of a BED file. They are found record by record, in order of start; a format
//! that does not need that order gets the file's own.

use std::{io, sync::Mutex};

use super::{Destination, Format, Plan, Writer, lock, unlock};
use crate::{
    input::Intervals,
    scan::{Piece, Section, Step},
    sequence::{Detail, Region},
};

const ROWS_PER_PIECE: usize = 1024;

/// `rows`, or a writer that passes it the rows in the order of `intervals`.
pub(super) fn arrange(
    rows: Box<dyn Writer>,
    intervals: &Intervals,
    plan: &Plan,
) -> io::Result<Box<dyn Writer>> {
    let format = plan.encoding.format;
    let is_graph = matches!(format, Format::BedGraph | Format::BigWig);
    if is_graph && let Some([first, second]) = overlap(intervals) {
        let [first, second] = [first, second].map(|index| intervals.place(index));
        return Err(io::Error::other(format!(
            "{second}: this overlaps the interval at {first}, and bedGraph and bigWig hold one \
             value for each base; use BED, bigBed or a table, or join the intervals with \
             `sort -k1,1 -k2,2n FILE | bedtools merge`"
        )));
    }
    if is_graph || format.is_binary() || plan.index {
        return Ok(rows);
    }
    let counts = vec![None; intervals.len()].into();
    Ok(Box::new(Listed { rows, intervals: intervals.clone(), counts }))
}

/// Two intervals that share a base, in the file's order.
fn overlap(intervals: &Intervals) -> Option<[usize; 2]> {
    let all = 0..intervals.len();
    let mut sorted: Vec<_> = all.filter(|&index| !intervals.range(index).is_empty()).collect();
    sorted.sort_by_key(|&index| (intervals.chrom(index), intervals.range(index).start));
    let overlaps = |pair: &&[usize]| {
        intervals.chrom(pair[0]) == intervals.chrom(pair[1])
            && intervals.range(pair[1]).start < intervals.range(pair[0]).end
    };
    sorted.windows(2).find(overlaps).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])])
}

struct Listed {
    rows: Box<dyn Writer>,
    intervals: Intervals,
    /// The GC and AT of each interval that has a row.
    counts: Mutex<Vec<Option<(u64, u64)>>>,
}

impl Writer for Listed {
    fn prepare<'a>(&'a self, piece: &Piece<'a>) -> Step<'a, io::Error> {
        let mut counts = lock(&self.counts);
        for row in &piece.regions {
            row.interval().inspect(|&index| counts[index] = Some((row.gc_count, row.at_count)));
        }
        Step::new(0, || Ok(()))
    }

    fn help(&self) -> io::Result<()> {
        Ok(())
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let Self { rows, intervals, counts } = *self;
        let mut piece = Piece::default();
        for (counts, first) in
            unlock(counts).chunks(ROWS_PER_PIECE).zip((0..).step_by(ROWS_PER_PIECE))
        {
            piece.clear();
            for (index, &counts) in (first..).zip(counts) {
                let Some((gc_count, at_count)) = counts else { continue };
                let (range, at) = (intervals.range(index), piece.regions.len());
                let (start, end, detail) = (range.start, range.end, Detail::Interval(index));
                piece.regions.push(Region { start, end, gc_count, at_count, detail });
                piece.sections.push(Section {
                    name: intervals.chrom(index),
                    length: end,
                    range,
                    index,
                    opens: true,
                    closes: true,
                    rows: at..at + 1,
                });
            }
            (rows.prepare(&piece).run)().and_then(|()| rows.help())?;
        }
        rows.finish()
    }
}

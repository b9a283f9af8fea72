//! Copies parts of a packed record.

use std::ops::Range;

use super::{
    Batch, Contig, Coordinate,
    gaps::{Mark, Runs},
};

impl Batch {
    /// Adds a record for each of `parts`: coordinates of `contig`, in order and not overlapping.
    pub fn push_parts(
        &mut self,
        contig: &Contig,
        parts: impl IntoIterator<Item = Range<Coordinate>>,
    ) {
        let (mut cursor, mut gaps) = (contig.cursor(), Runs::new(contig.marks).peekable());
        for part in parts {
            let (from, to) = (part.start - contig.range.start, part.end - contig.range.start);
            let span = cursor.position(from)..cursor.position(to);
            if !contig.guanine.is_empty() {
                self.open.guanine.extend_from(contig.guanine, span.clone());
            }
            self.open.bits.extend_from(contig.bits, span);
            while let Some(gap) = gaps.peek().filter(|gap| gap.start < to) {
                if gap.end > from {
                    let inside = gap.start.max(from) - from..gap.end.min(to) - from;
                    self.open.marks.push(Mark::run(inside));
                }
                // A gap that runs on may reach the next part too.
                if gaps.next_if(|gap| gap.end <= to).is_none() {
                    break;
                }
            }
            self.open.bases = to - from;
            self.close_part(contig.name, part.start, contig.full_length);
        }
    }
}

//! The two passes over each block of starts, which only ever add starts.

use super::{Search, hull::Point};
use crate::density::Span;

/// Takes the starts and ends of one pass. Each end pairs with every start since the pass began.
pub(super) trait Pairs {
    fn begin_pass(&mut self);
    /// The new start lies to one side of all the others in this pass.
    fn add_start(&mut self, start: Point);
    fn try_end(&mut self, end: Point);

    /// Whether the starts of later blocks are of no interest.
    fn is_done(&self) -> bool {
        false
    }
}

impl Search<'_> {
    /// Shows `pairs` every start and end in `span` that are an allowed length apart.
    pub(super) fn for_each_pair(&self, span: Span, pairs: &mut impl Pairs) {
        let Some(slack) = span.len().checked_sub(self.min_len) else { return };
        let max_len = self.max_len.min(span.len());
        let bit = |position: usize| usize::from(self.bits.get(position) == Some(!self.lowest));
        let forward = |(x, y): Point| (x + 1, y + bit(x));
        let back = |(x, y): Point| (x - 1, y - bit(x - 1));

        let mut start = (span.start, 0);
        let mut near =
            (span.start + self.min_len, self.count(span.start..span.start + self.min_len));
        let last_start = span.start + slack;
        while start.0 <= last_start && !pairs.is_done() {
            let first = start.0;
            let last = last_start.min(first + max_len - self.min_len);
            // Rightward: each start with the nearest end that it allows.
            pairs.begin_pass();
            while start.0 <= last {
                pairs.add_start(start);
                pairs.try_end(near);
                (start, near) = (forward(start), forward(near));
            }
            // Leftward: each start with the furthest. The first start's was the last end above.
            let mut left = start;
            let far_x = span.end.min(last + max_len);
            if far_x < near.0 {
                continue;
            }
            let mut far = (far_x, near.1 + self.count(near.0..far_x));
            pairs.begin_pass();
            while left.0 > first + 1 {
                left = back(left);
                pairs.add_start(left);
                if left.0 + max_len == far.0 {
                    pairs.try_end(far);
                    far = back(far);
                }
            }
        }
    }
}

//! Searches on bits whose end joins their start.
//!
//! Only an arc that crosses the origin is special: with it taken out, the rest is a line. To find
//! it, the bits on both sides of the origin are copied into one line, with the origin at its
//! *joint*. For a ring that line is two turns long, and holds every arc.
//!
//! Cost: that of the search on a line, two or three times over, and two bits for each bit.

mod crossing;
mod ring;
#[cfg(test)]
mod tests;

use std::{iter::once, ops::RangeInclusive};

use super::{
    Bits, Cores, Extreme, Find, Span, Spread, Walk, densest_in,
    range::{Between, Scratch},
};

/// A record whose last segment runs on into its first. If they are one segment, it is a *ring*.
///
/// A result that crosses the origin starts in `tail` and ends at `tail.end + k`, which stands for
/// `k` bits into `head`. Any other lies in `head` or in `tail`. None is longer than one turn.
pub(crate) struct Circle<'a> {
    pub bits: &'a Bits,
    pub head: Span,
    pub tail: Span,
}

impl Circle<'_> {
    /// The longest arc in range, and of those the one with the smallest start.
    pub fn longest(&self, between: &Between, spread: impl Spread) -> Option<Span> {
        self.longest_arc(between, &mut Scratch::default(), spread)
    }

    /// The densest arc with one of `lengths`; on a tie the smallest start, then the shortest.
    pub fn densest(
        &self,
        extreme: Extreme,
        lengths: &RangeInclusive<usize>,
        spread: impl Spread,
    ) -> Option<Span> {
        let (joint, mut lengths) = (self.tail.len(), lengths.clone());
        if self.is_ring() {
            lengths = *lengths.start()..=joint.min(*lengths.end());
        }
        let overhang = self.head.len().min(lengths.clone().next_back()? - 1);
        let line = self.line(overhang);
        let best = densest_in(&line, once(0..line.len()), extreme, &lengths, spread);
        let best = best.map(|best| (line.count_ones(best.clone()), self.place(best)));
        if self.is_ring() {
            return best.map(|(_, best)| best);
        }
        let in_head = densest_in(self.bits, once(self.head.clone()), extreme, &lengths, spread);
        let in_head = in_head.map(|best| (self.bits.count_ones(best.clone()), best));
        let first = in_head.into_iter().chain(best).min_by(|(ones, span), (other_ones, other)| {
            let scaled = |ones: &usize, by: &Span| *ones as u128 * by.len() as u128;
            let order = scaled(ones, other).cmp(&scaled(other_ones, span));
            if extreme == Extreme::Lowest { order } else { order.reverse() }
        });
        first.map(|(_, best)| best)
    }

    /// The one of the circle's regions that crosses the origin, or `head` if the whole ring is one.
    /// Each tie of the greedy choice goes to the smallest start.
    pub fn crossing_region(&self, between: &Between, spread: impl Spread) -> Option<Span> {
        let scratch = &mut Scratch::default();
        let mut rest = Circle { bits: self.bits, head: self.head.clone(), tail: self.tail.clone() };
        if self.is_ring() {
            let arc = self.longest_arc(between, scratch, spread)?;
            if arc.end > self.tail.end || arc == self.head {
                return Some(arc);
            }
            (rest.head.end, rest.tail.start) = (arc.start, arc.end);
        }
        let (line, joint) = (rest.line(rest.head.len()), rest.tail.len());
        crossing::region(between, &line, joint, scratch, spread).map(|found| rest.place(found))
    }

    /// The core that crosses the origin, or `head` if the whole ring is beyond the threshold.
    pub fn crossing_core(&self, cores: &Cores, spread: impl Spread) -> Option<Span> {
        let walk = Walk { bits: self.bits, slope: &cores.slope };
        if self.is_ring() && walk.rise(self.head.clone()) > 0 {
            return (self.head.len() >= cores.min_len).then(|| self.head.clone());
        }
        // Every prefix of a core rises and one turn does not, so two turns hold any that crosses.
        let (line, joint) = (self.line(self.head.len()), self.tail.len());
        let piece = crossing::piece(cores, &line, joint, spread)?;
        let mut found = None;
        cores.find(&line, piece, &mut Default::default(), &mut |core| {
            if crosses(&core, joint) {
                found = Some(self.place(core));
            }
        });
        found
    }

    fn longest_arc(
        &self,
        between: &Between,
        scratch: &mut Scratch,
        spread: impl Spread,
    ) -> Option<Span> {
        let (line, joint) = (self.line(self.head.len()), self.tail.len());
        if self.is_ring() {
            return ring::longest(between, &line, scratch, spread).map(|arc| self.place(arc));
        }
        let best = between.longest_from(&line, 0..line.len(), 1, scratch, spread)?;
        let tied = between.longest_from(&line, joint..line.len(), best.len(), scratch, spread);
        Some(self.place(tied.unwrap_or(best)))
    }

    fn is_ring(&self) -> bool {
        self.head == self.tail
    }

    /// The tail, and then the first `overhang` bits of the head.
    fn line(&self, overhang: usize) -> Bits {
        let mut line = Bits::new();
        line.reserve_total(self.tail.len() + overhang);
        line.extend_from(self.bits, self.tail.clone());
        line.extend_from(self.bits, self.head.start..self.head.start + overhang);
        line
    }

    /// Where a span of the [`line`](Self::line) lies in the record.
    fn place(&self, span: Span) -> Span {
        let start = match span.start.checked_sub(self.tail.len()) {
            Some(offset) => self.head.start + offset,
            None => self.tail.start + span.start,
        };
        start..start + span.len()
    }
}

fn crosses(span: &Span, joint: usize) -> bool {
    span.start < joint && joint < span.end
}

//! The longest arc of a ring, which may be at most one turn long.
//!
//! Two turns hold every arc, so their longest region is the answer unless it is longer than one
//! turn. That happens when the ring is nearly in range. The best arc then leaves out a *gap*, over
//! which the walk falls by at least as much as it does in a whole turn.
//!
//! Cut the ring anywhere in the gap, and the arc is a region of a line. The cuts are tried by
//! halving. Each needs only the positions as near to it as the shortest gap so far, and is passed
//! over if the walk does not fall far enough there.
//!
//! Cost: a bounded number of searches of a whole turn, then O(n log n) to pass over cuts. A cut
//! that is not passed over sorts its positions, which is O(n log² n) at worst.

use crate::density::{
    Bits, Slope, Span, Spread, Walk,
    range::{Between, Scratch, Staircase, Window, first_of_length},
};

/// Positions around a cut are sorted if they are under this share of a turn.
const SORTED_SHARE: usize = 64;

/// The longest region of at most one turn in `two_turns`, and the leftmost of those.
pub(super) fn longest(
    between: &Between,
    two_turns: &Bits,
    scratch: &mut Scratch,
    spread: impl Spread,
) -> Option<Span> {
    let turn = two_turns.len() / 2;
    let ones = two_turns.count_ones(0..turn);
    let Some(bound) = between.limits.failed_by(ones, turn) else {
        return (turn >= between.min_len).then_some(0..turn);
    };
    let best = between.longest_from(two_turns, 0..2 * turn - 1, 1, scratch, spread)?;
    if best.len() <= turn {
        return Some(best);
    }
    let walk = Walk { bits: two_turns, slope: &Slope::new(bound) };
    let mut cuts = Cuts {
        between,
        walk,
        turn,
        ones,
        fall: -walk.rise(0..turn),
        best: None,
        widest: None,
        scratch,
        staircase: Staircase::default(),
        spread,
    };
    cuts.aim_for(between.min_len);
    cuts.cut(0, 0..turn);
    cuts.halve(0..turn);
    first_of_length(two_turns, 0..2 * turn, between.limits, cuts.best?)
}

struct Cuts<'a, S> {
    between: &'a Between,
    /// Two turns, under the bound that the ring fails.
    walk: Walk<'a>,
    turn: usize,
    /// The ones of a turn, and how far the walk falls in it.
    ones: usize,
    fall: i64,
    /// The length of the longest arc so far.
    best: Option<usize>,
    /// The widest gap that a longer arc could leave, if there can be such an arc.
    widest: Option<usize>,
    scratch: &'a mut Scratch,
    staircase: Staircase,
    spread: S,
}

impl<S: Spread> Cuts<'_, S> {
    /// Looks from now on for arcs of at least `min_len` bits.
    fn aim_for(&mut self, min_len: usize) {
        // No narrower gap can fall far enough.
        let narrowest = (self.fall as usize).div_ceil(self.walk.slope.down as usize);
        let mut lengths = min_len..=self.turn - narrowest;
        let len = lengths.find(|&len| !self.between.limits.counts(len).is_empty());
        self.widest = len.map(|len| self.turn - len);
    }

    /// Tries every gap that lies in `span`.
    fn halve(&mut self, span: Span) {
        let Some(widest) = self.widest else { return };
        let middle = span.start + span.len() / 2;
        let near = span.start.max(middle.saturating_sub(widest))..span.end.min(middle + widest);
        if self.may_hold_gap(near.clone()) {
            self.cut(middle, near);
        } else if near == span {
            return;
        }
        if span.len() > 1 {
            self.halve(span.start..middle);
            self.halve(middle..span.end);
        }
    }

    /// Whether the walk may fall far enough within `span`.
    fn may_hold_gap(&self, span: Span) -> bool {
        let mut depth = 0;
        self.walk.byte_shapes(span).any(|(_, shape)| {
            let peak = depth.max(i64::from(shape.high));
            depth = peak - i64::from(shape.net);
            peak - i64::from(shape.low) >= self.fall
        })
    }

    /// Tries the gaps that lie in `near` and touch `position`.
    fn cut(&mut self, position: usize, near: Span) {
        let (Some(widest), bits, turn) = (self.widest, self.walk.bits, self.turn) else { return };
        let arc = if near.len() >= turn / SORTED_SHARE {
            let line = position..position + turn;
            self.between.longest_from(bits, line, turn - widest, self.scratch, self.spread)
        } else {
            let starts = Window { span: position..near.end, ones: 0 };
            let ones = self.ones - bits.count_ones(near.start..position);
            let ends = Window { span: turn + near.start..turn + position, ones };
            self.staircase.longest(bits, &[starts, ends], self.between.limits)
        };
        if let Some(arc) = arc.filter(|arc| arc.len() >= turn - widest) {
            self.best = Some(arc.len());
            self.aim_for(arc.len() + 1);
        }
    }
}

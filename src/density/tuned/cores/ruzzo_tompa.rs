//! Ruzzo and Tompa's algorithm for all maximal-scoring segments.
//!
//! Each run of steps up is a candidate. It absorbs the nearest earlier candidate that starts lower,
//! and all between them, if it also ends higher than that one.
//!
//! Invariant: the open candidates start ever higher and end no higher. Cost: linear, since each is
//! pushed and popped once.

use crate::density::{Span, Walk, low_bits};

#[derive(Clone, Copy)]
struct Candidate {
    start: usize,
    low: i64,
    high: i64,
}

#[derive(Default)]
pub(super) struct RuzzoTompa {
    open: Vec<Candidate>,
    /// The cores so far that an open candidate may yet absorb.
    found: Vec<Span>,
}

impl RuzzoTompa {
    /// Emits the cores of `span` that have at least `min_len` bits.
    pub fn find_cores(
        &mut self,
        walk: Walk,
        span: Span,
        min_len: usize,
        emit: &mut dyn FnMut(Span),
    ) {
        let Self { open, found } = self;
        open.clear();
        let mut add_run = |start: usize, end: usize, low: i64, high: i64| {
            let mut new = Candidate { start, low, high };
            while let Some(&top) = open.last() {
                if top.low < new.low {
                    if top.high >= high {
                        break;
                    }
                    (new.start, new.low) = (top.start, top.low);
                }
                open.pop();
            }
            if open.is_empty() && new.start == start {
                found.drain(..).for_each(&mut *emit);
            }
            open.push(new);
            if end - new.start >= min_len {
                while found.last().is_some_and(|core| core.start >= new.start) {
                    found.pop();
                }
                found.push(new.start..end);
            }
        };

        // A run that crosses a word's edge comes in two parts; the second absorbs the first.
        let (mut position, mut distance) = (span.start, 0);
        for base in span.clone().step_by(64) {
            let word = walk.word_at(base) & low_bits(span.end - base);
            let (mut firsts, mut lasts) = (word & !(word << 1), word & !(word >> 1));
            while firsts != 0 {
                let start = base + firsts.trailing_zeros() as usize;
                let end = base + lasts.trailing_zeros() as usize + 1;
                let low = distance - (start - position) as i64 * walk.slope.down;
                (position, distance) = (end, low + (end - start) as i64 * walk.slope.up);
                add_run(start, end, low, distance);
                firsts &= firsts - 1;
                lasts &= lasts - 1;
            }
        }
        found.drain(..).for_each(emit);
    }
}

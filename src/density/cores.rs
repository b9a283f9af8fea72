//! Cores: the maximal-scoring segments of the distance sequence (Ruzzo and Tompa, 1999).
//!
//! A core starts strictly below and ends strictly above everything inside it, and no other such
//! interval contains it. Each run of steps up is a candidate. It absorbs the nearest earlier
//! candidate that starts lower, and all between them, if it also ends higher than that one.
//!
//! Invariant: the open candidates start ever higher and end no higher. Cost: linear, since each
//! is pushed and popped once. A core meets the threshold, and so does any interval that could
//! contain it, so pruning loses none and invents none.

use super::{SearchError, Span, Spread, Threshold, Walk, low_bits, prune::search_stretches};

pub(crate) fn check_cores(threshold: Threshold) -> Result<(), SearchError> {
    match threshold {
        Threshold::Exactly(_) => Err(SearchError::new(
            "cores are not defined for an exact threshold; \
             use regions, or a threshold of at least or at most",
        )),
        _ => Ok(()),
    }
}

/// The cores of at least `min_len` bits in each segment, in order.
pub(crate) fn cores_in(
    walk: Walk,
    segments: impl Iterator<Item = Span>,
    min_len: usize,
    spread: impl Spread,
) -> Vec<Span> {
    if walk.slope.up == 0 {
        return Vec::new();
    }
    search_stretches(walk, segments, min_len, spread, |open, stretch, found| {
        find_cores(walk, stretch, min_len, open, found);
    })
}

#[derive(Clone, Copy)]
struct Candidate {
    start: usize,
    low: i64,
    high: i64,
}

fn find_cores(
    walk: Walk,
    span: Span,
    min_len: usize,
    open: &mut Vec<Candidate>,
    found: &mut Vec<Span>,
) {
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
}

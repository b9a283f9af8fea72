//! Cores: the maximal-scoring segments of the distance sequence (Ruzzo and Tompa, 1999).
//!
//! A core starts strictly below and ends strictly above everything inside it, and no other such
//! interval contains it. A core meets the threshold, and so does any interval that could contain
//! it, so pruning loses none and invents none.
//!
//! No core contains a new low of the walk. So the walk is cut, a byte at a time, into *excursions*
//! from each low back down to it, and the short ones are dropped. A long one holds a core from its
//! start to its first peak, and the way down from there is cut up again. After a few rounds of
//! that, Ruzzo and Tompa's algorithm takes what is left, which keeps the cost linear.

mod ruzzo_tompa;

use std::hint::select_unpredictable;

use crate::density::{
    Bits, Find, SearchError, Slope, Span, Spread, Threshold, Walk,
    tuned::{cuts, prune::Pruner},
};
use ruzzo_tompa::RuzzoTompa;

const ROUNDS: usize = if cfg!(test) { 2 } else { 6 };
/// An excursion this long cannot lie inside one byte, where it would be missed.
const SHORTEST_EXCURSION: usize = 8;

pub(crate) fn check_cores(threshold: Threshold) -> Result<(), SearchError> {
    match threshold {
        Threshold::Exactly(_) => Err(SearchError::new(
            "cores are not defined for an exact threshold; \
             use regions, or a threshold of at least or at most",
        )),
        _ => Ok(()),
    }
}

/// The search for [`cores`](crate::cores()).
#[derive(Clone, Debug)]
pub(crate) struct Cores {
    slope: Box<Slope>,
    min_len: usize,
}

#[derive(Default)]
pub(crate) struct Scratch {
    pruner: Pruner,
    rest: RuzzoTompa,
}

impl Cores {
    /// Needs a threshold that has passed [`check_cores`].
    pub fn new(threshold: Threshold, min_len: usize) -> Self {
        Self { slope: Box::new(Slope::new(threshold)), min_len: min_len.max(1) }
    }
}

impl Find for Cores {
    type Scratch = Scratch;

    fn pieces(&self, bits: &Bits, span: Span, spread: impl Spread) -> Vec<Span> {
        cuts::pieces(Walk { bits, slope: &self.slope }, span, spread)
    }

    fn find(&self, bits: &Bits, span: Span, scratch: &mut Scratch, emit: &mut dyn FnMut(Span)) {
        search(Walk { bits, slope: &self.slope }, span, self.min_len, scratch, emit);
    }
}

fn search(
    walk: Walk,
    span: Span,
    min_len: usize,
    scratch: &mut Scratch,
    emit: &mut dyn FnMut(Span),
) {
    if walk.slope.up == 0 {
        return;
    }
    let Scratch { pruner, rest } = scratch;
    let rounds = if min_len < SHORTEST_EXCURSION { 0 } else { ROUNDS };
    pruner.for_each_stretch(walk, span, min_len, &mut |stretch| {
        Excursions { walk, min_len, rest, emit }.search(stretch, rounds);
    });
}

/// The cores of at least `min_len` bits in each segment, in order.
pub(crate) fn cores_in(
    walk: Walk,
    segments: impl Iterator<Item = Span>,
    min_len: usize,
    _: impl Spread,
) -> Vec<Span> {
    let (mut scratch, mut found) = (Scratch::default(), Vec::new());
    segments
        .for_each(|span| search(walk, span, min_len, &mut scratch, &mut |span| found.push(span)));
    found
}

struct Excursions<'a> {
    walk: Walk<'a>,
    min_len: usize,
    rest: &'a mut RuzzoTompa,
    emit: &'a mut dyn FnMut(Span),
}

impl Excursions<'_> {
    fn search(&mut self, span: Span, rounds: usize) {
        if span.len() < self.min_len {
            return;
        }
        let Some(rounds) = rounds.checked_sub(1) else {
            return self.rest.find_cores(self.walk, span, self.min_len, self.emit);
        };
        // The latest low, and how far the walk is above it.
        let (mut start, mut height) = (span.start, 0);
        for (position, shape) in self.walk.byte_shapes(span.clone()) {
            let returns = height + i64::from(shape.low) <= 0;
            if returns & (position + 8 - start >= self.min_len) {
                let mut steps = self.walk.distances(position..span.end.min(position + 8));
                let end =
                    steps.find(|&(_, rise)| height + rise <= 0).map_or(position, |(end, _)| end);
                self.take(start..end, rounds);
            }
            start = select_unpredictable(returns, position + usize::from(shape.last_low), start);
            height = (height + i64::from(shape.net)).max(i64::from(shape.net - shape.low));
        }
        self.take(start..span.end, rounds);
    }

    fn take(&mut self, excursion: Span, rounds: usize) {
        if excursion.len() < self.min_len {
            return;
        }
        let (mut peak, mut depth) = (excursion.start, 0);
        for (position, shape) in self.walk.byte_shapes(excursion.clone()) {
            let higher = i64::from(shape.high) > depth;
            peak = select_unpredictable(higher, position + usize::from(shape.first_high), peak);
            depth = depth.max(i64::from(shape.high)) - i64::from(shape.net);
        }
        if peak - excursion.start >= self.min_len {
            (self.emit)(excursion.start..peak);
        }
        self.search(peak..excursion.end, rounds);
    }
}

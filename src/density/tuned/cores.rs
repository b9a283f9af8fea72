//! Cores: the maximal-scoring segments of the distance sequence (Ruzzo and Tompa, 1999).
//!
//! A core starts strictly below and ends strictly above everything inside it, and no other such
//! interval contains it. A core meets the threshold, and so does any interval that could contain
//! it, so pruning loses none and invents none.
//!
//! The least length decides how the places to search are found: by pruning if it is long, by a
//! local test of each word if it is a word or more, and not at all under that.

mod excursions;
mod ruzzo_tompa;
mod seeds;

use crate::density::{
    Bits, Find, SearchError, Slope, Span, Spread, Threshold, Walk,
    tuned::{
        cuts,
        prune::{LONG, Pruner},
    },
};
use excursions::Excursions;
use ruzzo_tompa::RuzzoTompa;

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
        Self::with_slope(Slope::new(threshold), min_len)
    }

    pub(in crate::density) fn with_slope(slope: Slope, min_len: usize) -> Self {
        Self { slope: Box::new(slope), min_len: min_len.max(1) }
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
    let mut excursions = Excursions { walk, min_len, rest, emit };
    let mut search = |span| _ = excursions.search_until(span, usize::MAX);
    if min_len >= LONG {
        pruner.for_each_stretch(walk, span, min_len, &mut search);
    } else if min_len < 64 || span.len() < walk.slope.tuning.worth_pruning {
        search(span);
    } else {
        seeds::search(&mut excursions, span);
    }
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

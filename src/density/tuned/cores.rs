//! Cores: the maximal-scoring segments of the distance sequence (Ruzzo and Tompa, 1999).
//!
//! A core starts strictly below and ends strictly above everything inside it, and no other such
//! interval contains it. A core meets the threshold, and so does any interval that could contain
//! it, so pruning loses none and invents none.
//!
//! The least length decides how the places to search are found: by pruning if it is long, and
//! otherwise by a local test of each word or of each bit.

mod by_window;
mod by_word;
mod excursions;
mod ruzzo_tompa;

use crate::density::{
    Bits, Find, SearchError, Slope, Span, Spread, Threshold, Walk, accelerated,
    tuned::{
        cuts,
        prune::{LONG, Pruner},
    },
};
use by_window::ByWindow;
use excursions::Excursions;
use ruzzo_tompa::RuzzoTompa;

/// Shorter cores start in too many places to be worth seeking out.
const EVERYWHERE: usize = 40;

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
    pub(in crate::density) slope: Box<Slope>,
    pub(in crate::density) min_len: usize,
}

#[derive(Default)]
pub(crate) struct Scratch {
    pruner: Pruner,
    by_window: ByWindow,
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
        let (walk, min_len) = (Walk { bits, slope: &self.slope }, self.min_len);
        if walk.slope.up == 0 {
            return;
        }
        let mut excursions = Excursions { walk, min_len, rest: &mut scratch.rest, emit };
        let mut search = |span| _ = excursions.search_until(span, usize::MAX);
        if min_len < EVERYWHERE {
            search(span);
        } else if min_len <= by_window::LONGEST {
            accelerated(
                #[inline(always)]
                || scratch.by_window.search(&mut excursions, span),
            );
        } else if min_len >= LONG || span.len() < walk.slope.tuning.worth_pruning {
            scratch.pruner.for_each_stretch(walk, span, min_len, &mut search);
        } else {
            by_word::search(&mut excursions, span);
        }
    }
}

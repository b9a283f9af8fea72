//! All regions without overlap: the greedy choice, in each stretch that pruning keeps.

use crate::density::{
    Bits, Find, Searcher, Serial, Slope, Span, Spread, Threshold, Walk,
    tuned::{cuts, greedy::take_greedily, prune::Pruner},
};

/// The search for [`regions`](crate::regions()).
#[derive(Clone, Debug)]
pub(crate) struct Regions {
    slope: Box<Slope>,
    min_len: usize,
}

#[derive(Default)]
pub(crate) struct Scratch {
    pruner: Pruner,
    searcher: Searcher,
}

impl Regions {
    pub fn new(threshold: Threshold, min_len: usize) -> Self {
        Self::with_slope(Slope::new(threshold), min_len)
    }

    pub(in crate::density) fn with_slope(slope: Slope, min_len: usize) -> Self {
        Self { slope: Box::new(slope), min_len: min_len.max(1) }
    }
}

impl Find for Regions {
    type Scratch = Scratch;

    fn pieces(&self, bits: &Bits, span: Span, spread: impl Spread) -> Vec<Span> {
        cuts::pieces(Walk { bits, slope: &self.slope }, span, spread)
    }

    fn find(&self, bits: &Bits, span: Span, scratch: &mut Scratch, emit: &mut dyn FnMut(Span)) {
        let (walk, Scratch { pruner, searcher }) = (Walk { bits, slope: &self.slope }, scratch);
        pruner.for_each_stretch(walk, span, self.min_len, &mut |stretch| {
            let longest = |span, min_len| searcher.longest(walk, span, min_len, Serial);
            take_greedily(stretch, self.min_len, longest, emit);
        });
    }
}

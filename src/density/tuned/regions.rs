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
    let Scratch { pruner, searcher } = scratch;
    pruner.for_each_stretch(walk, span, min_len, &mut |stretch| {
        let longest = |span, min_len| searcher.longest(walk, span, min_len, Serial);
        take_greedily(stretch, min_len, longest, emit);
    });
}

/// The regions of at least `min_len` bits in each segment, in order.
pub(crate) fn regions_in(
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

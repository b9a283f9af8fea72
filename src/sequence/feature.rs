//! Bitstreams with one bit for every base, for rules that run through gaps.

use super::Contig;
use crate::density::{Bits, low_bits};

/// What a 1 stands for. An ambiguous base is always 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    Gc,
    At,
    /// The C of a CG. Needs G to have been told from C.
    CpgStart,
}

impl Contig<'_> {
    /// Fills `out` with a bit for each base that was read, so that its positions are coordinates.
    pub fn mark(&self, feature: Feature, out: &mut Bits) {
        let (gc, guanine) = (self.bits, self.guanine);
        match feature {
            Feature::Gc => self.mark_with(out, 0, |at| gc.word_at(at)),
            Feature::At => self.mark_with(out, 0, |at| !gc.word_at(at)),
            Feature::CpgStart => self.mark_with(out, 1, |at| {
                gc.word_at(at) & !guanine.word_at(at) & guanine.word_at(at + 1)
            }),
        }
    }

    /// `word` gives 64 marks from a position on, each of which looks `reach` bases ahead.
    #[inline(always)]
    fn mark_with(&self, out: &mut Bits, reach: u64, word: impl Fn(usize) -> u64) {
        let len = self.len();
        out.truncate(0);
        out.append(len as usize, |out| {
            let (mut position, mut from) = (self.span.start, 0);
            for gap in self.gaps().chain(Some(len..len)) {
                let marked = (gap.start - from).saturating_sub(reach) as usize;
                for at in (0..marked).step_by(64) {
                    let count = (marked - at).min(64);
                    out.push(word(position + at) & low_bits(count), count);
                }
                let blank = (gap.end - from) as usize - marked;
                (0..blank).step_by(64).for_each(|at| out.push(0, (blank - at).min(64)));
                (position, from) = (position + (gap.start - from) as usize, gap.end);
            }
        });
    }
}

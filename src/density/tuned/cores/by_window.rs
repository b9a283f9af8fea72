//! Finds the few bits at which a core of a small least length can start.
//!
//! Every prefix of a core rises, so the window of the least length at its start holds enough steps
//! up. The steps before each position are counted in a byte each, modulo 128 and eight at a time,
//! and vector instructions test many windows at once.
//!
//! Invariant: every core that starts before `done` has been emitted, and none crosses it.

use super::excursions::Excursions;
use crate::density::{Span, Walk};

/// The greatest least length whose counts fit.
pub(super) const LONGEST: usize = 127;
/// The words that are counted at a time.
const WORDS: usize = 16;
const LANES: usize = 32;
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// For each byte: the ones before each of its bits, and all its ones, eight times over.
static COUNTS: [[u64; 2]; 256] = {
    let mut counts = [[0; 2]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        let one = EACH_BYTE * (byte as u64 >> bit & 1);
        counts[byte] = [counts[byte][0] + (one << 8 << (8 * bit)), counts[byte][1] + one];
        index += 1;
    }
    counts
};

/// The steps up before each position of a batch.
pub(super) struct ByWindow([u8; 64 * WORDS]);

impl Default for ByWindow {
    fn default() -> Self {
        Self([0; 64 * WORDS])
    }
}

impl ByWindow {
    /// Emits the cores of `span`, for a least length up to [`LONGEST`].
    #[inline(always)]
    pub fn search(&mut self, excursions: &mut Excursions, span: Span) {
        let (walk, len) = (excursions.walk, excursions.min_len);
        // A window rises if it has more steps up than this.
        let level = (len as u32 * walk.slope.down as u32 / walk.slope.period() as u32) as u8;
        let (mut start, mut done) = (span.start, span.start);
        while span.end - start >= len {
            let bits = (span.end - start).min(64 * WORDS - LANES);
            self.count(walk, start..span.end, (bits + LANES).div_ceil(64));
            let windows = bits - len + 1;
            for offset in (0..windows).step_by(LANES) {
                let mut most = 0;
                for (from, to) in
                    self.0[offset..][..LANES].iter().zip(&self.0[offset + len..][..LANES])
                {
                    most = most.max(to.wrapping_sub(*from) & 0x7f);
                }
                let starts = start + offset..start + offset + LANES;
                if most > level && starts.end > done {
                    done = excursions.search_until(done.max(starts.start)..span.end, starts.end);
                }
            }
            start = done.max(start + windows);
        }
    }

    /// Counts `words` words from the start of `span`, with steps down past its end.
    #[inline(always)]
    fn count(&mut self, walk: Walk, span: Span, words: usize) {
        let mut so_far = 0;
        for (index, counts) in self.0.as_chunks_mut::<64>().0[..words].iter_mut().enumerate() {
            let word = walk.word_before(span.end.min(span.start + 64 * index), span.end);
            for (index, counts) in counts.as_chunks_mut().0.iter_mut().enumerate() {
                let [before, all] = COUNTS[usize::from((word >> (8 * index)) as u8)];
                *counts = (so_far + before).to_le_bytes();
                so_far += all;
            }
            so_far &= 0x7f * EACH_BYTE;
        }
    }
}

//! Turns 2bit's codes into planes, with no letters in between.
//!
//! T, C, A and G are 0 to 3, four to a byte with the first highest. So the low bit of a code is the
//! GC bit, and both bits mark a G. A plane is every other bit of the file, reversed in each byte.

mod plane;

use std::ops::Range;

use super::{
    Coordinate, Letters, Packed,
    excerpt::{Marker, stretches},
};
use plane::{STRIDE, Scratch};

impl Packed {
    /// Continues the open record with the bases of `range`, of which those in `hidden` are
    /// ambiguous. `codes` starts with the byte that holds the first, and has three to spare.
    pub fn push_two_bit(
        &mut self,
        codes: &[u8],
        range: Range<Coordinate>,
        hidden: &[Range<Coordinate>],
        letters: Letters,
    ) {
        let (origin, mut marker) = (range.start / 4 * 4, Marker::default());
        let mut scratch: Scratch = [0; size_of::<Scratch>()];
        for (stretch, is_hidden) in stretches(range, hidden) {
            if is_hidden {
                marker.push_gap(stretch.end - stretch.start, self);
                continue;
            }
            let end = (stretch.end - origin) as usize;
            for first in ((stretch.start - origin) as usize..end).step_by(STRIDE) {
                let (pairs, _) = codes[first / 4..].as_chunks();
                let span = first % 4..first % 4 + STRIDE.min(end - first);
                plane::append::<false>(pairs, span.clone(), &mut scratch, &mut self.bits);
                if letters == Letters::TellCFromG {
                    plane::append::<true>(pairs, span, &mut scratch, &mut self.guanine);
                }
            }
            self.bases += stretch.end - stretch.start;
        }
        marker.flush(self);
    }
}

//! Converts the base codes of a 2bit file straight into planes, without going through letters.
//!
//! The format stores T, C, A and G as the codes 0 to 3, four to a byte, with the first base in the
//! highest bits. So the low bit of a code is the GC bit, and a code with both bits set is a G. The
//! GC plane is therefore every second bit of the file, in reverse order within each byte.

mod plane;

use std::ops::Range;

use super::{
    Coordinate, LetterRules, PackedBases,
    parts::{GapWriter, split_by_exclusion},
};
use plane::{BASES_PER_CONVERSION, Scratch};

impl PackedBases {
    /// Appends the bases of `range` to the open record, with those in `excluded` made ambiguous.
    /// `codes` must start at the byte that holds the first base, and have three spare bytes after
    /// the last.
    pub fn push_two_bit(
        &mut self,
        codes: &[u8],
        range: Range<Coordinate>,
        excluded: &[Range<Coordinate>],
        letters: LetterRules,
    ) {
        let first_coordinate = range.start / 4 * 4;
        let mut gap_writer = GapWriter::default();
        let mut scratch: Scratch = [0; size_of::<Scratch>()];
        for (part, is_excluded) in split_by_exclusion(range, excluded) {
            if is_excluded {
                gap_writer.append_ambiguous_bases(part.end - part.start, self);
                continue;
            }
            let end = (part.end - first_coordinate) as usize;
            for first in
                ((part.start - first_coordinate) as usize..end).step_by(BASES_PER_CONVERSION)
            {
                let (pairs, _) = codes[first / 4..].as_chunks();
                let span = first % 4..first % 4 + BASES_PER_CONVERSION.min(end - first);
                plane::append::<false>(pairs, span.clone(), &mut scratch, &mut self.bits);
                if letters.fills_guanine_plane() {
                    plane::append::<true>(pairs, span, &mut scratch, &mut self.guanine);
                }
            }
            self.bases += part.end - part.start;
        }
        gap_writer.flush(self);
    }
}

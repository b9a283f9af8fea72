//! Turns 2bit's codes into planes, with no letters in between.
//!
//! T, C, A and G are 0 to 3, four to a byte with the first highest. So the low bit of a code is the
//! GC bit, and both bits mark a G. A plane is every other bit of the file, reversed in each byte.

use std::ops::Range;

use super::{
    Coordinate, Letters, Packed,
    excerpt::{Marker, stretches},
};
use crate::density::{Bits, low_bits};

/// Bases are gathered this many at a time, which keeps them in the nearest cache.
const STRIDE: u64 = 1 << 14;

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
        let mut plane = [0; STRIDE as usize / 8 + 16];
        for (stretch, is_hidden) in stretches(range, hidden) {
            if is_hidden {
                marker.push_gap(stretch.end - stretch.start, self);
                continue;
            }
            for start in stretch.clone().step_by(STRIDE as usize) {
                let (first, len) =
                    ((start - origin) as usize, STRIDE.min(stretch.end - start) as usize);
                let (pairs, _) = codes[first / 4..].as_chunks();
                let (pairs, span) =
                    (&pairs[..(first % 4 + len).div_ceil(8)], first % 4..first % 4 + len);
                gather(pairs, &mut plane, |codes| codes);
                extend(&mut self.bits, &plane, span.clone());
                if letters == Letters::TellCFromG {
                    gather(pairs, &mut plane, |codes| codes & codes >> 1);
                    extend(&mut self.guanine, &plane, span);
                }
            }
            self.bases += stretch.end - stretch.start;
        }
        marker.flush(self);
    }
}

/// Fills `plane` with the low bit of each code of `select(pair)`, first base lowest. The compiler
/// turns this into vector code.
#[inline(always)]
fn gather(pairs: &[[u8; 2]], plane: &mut [u8], select: impl Fn(u16) -> u16) {
    for (&pair, byte) in pairs.iter().zip(plane) {
        let ones = select(u16::from_le_bytes(pair)) & 0x5555;
        let twos = (ones >> 2 | ones << 1) & 0x3333;
        let fours = (twos >> 4 | twos << 2) & 0x0f0f;
        *byte = (fours | fours >> 4) as u8;
    }
}

/// Appends the bits `span` of `plane`, which starts in its first word and ends before its last.
fn extend(bits: &mut Bits, plane: &[u8], span: Range<usize>) {
    let (words, _) = plane.as_chunks::<8>();
    let head = span.len().min(64 - span.start);
    let (whole, tail) = ((span.len() - head) / 64, (span.len() - head) % 64);
    bits.append(span.len(), |bits| {
        bits.push(u64::from_le_bytes(words[0]) >> span.start & low_bits(head), head);
        words[1..=whole].iter().for_each(|&word| bits.push(u64::from_le_bytes(word), 64));
        bits.push(u64::from_le_bytes(words[whole + 1]) & low_bits(tail), tail);
    });
}

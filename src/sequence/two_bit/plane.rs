//! The loop that extracts one plane from 2bit codes. It is compiled twice: for any processor, and
//! for AVX2.

use std::ops::Range;

use crate::density::{Bits, low_bits, with_cpu_features};

/// The most bases that are converted at a time. It is small enough for the work to stay in the L1
/// cache.
pub(super) const BASES_PER_CONVERSION: usize = 1 << 15;

/// A buffer for the bits of [`BASES_PER_CONVERSION`] bases. It has extra room because the first
/// base may lie partway through a byte, and because one word is read beyond the last whole word.
pub(super) type Scratch = [u8; BASES_PER_CONVERSION / 8 + 16];

/// Appends the GC bit of each base in `span`, or its guanine bit if `GUANINE` is set. `pairs` holds
/// eight codes in each pair of bytes, and `span` must start in the first byte.
pub(super) fn append<const GUANINE: bool>(
    pairs: &[[u8; 2]],
    span: Range<usize>,
    scratch: &mut Scratch,
    bits: &mut Bits,
) {
    with_cpu_features(
        #[inline(always)]
        || convert::<GUANINE>(pairs, span, scratch, bits),
    );
}

#[inline(always)]
fn convert<const GUANINE: bool>(
    pairs: &[[u8; 2]],
    span: Range<usize>,
    scratch: &mut Scratch,
    bits: &mut Bits,
) {
    // This loop turns eight 2-bit codes into one byte of the plane. It takes one bit from each
    // code, and joins neighbours into twos, then into fours, then into a byte. The compiler
    // vectorises it.
    for (&pair, byte) in pairs[..span.end.div_ceil(8)].iter().zip(&mut *scratch) {
        let codes = u16::from_le_bytes(pair);
        let ones = if GUANINE { codes & codes >> 1 } else { codes } & 0x5555;
        let twos = (ones >> 2 | ones << 1) & 0x3333;
        let fours = (twos >> 4 | twos << 2) & 0x0f0f;
        *byte = (fours | fours >> 4) as u8;
    }
    let (words, _) = scratch.as_chunks::<8>();
    let head = span.len().min(64 - span.start);
    let whole = (span.len() - head) / 64;
    let tail = (span.len() - head) % 64;
    bits.append(
        span.len(),
        #[inline(always)]
        |bits| {
            bits.push(u64::from_le_bytes(words[0]) >> span.start & low_bits(head), head);
            for &word in &words[1..whole + 1] {
                bits.push(u64::from_le_bytes(word), 64);
            }
            bits.push(u64::from_le_bytes(words[whole + 1]) & low_bits(tail), tail);
        },
    );
}

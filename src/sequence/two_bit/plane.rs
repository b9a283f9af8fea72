//! The loop that gathers one plane from 2bit's codes, compiled for any processor and for AVX2.
#![allow(unsafe_code)]

use std::ops::Range;

use crate::density::{Bits, low_bits};

/// Bases are gathered at most this many at a time, which keeps them in the nearest cache.
pub(super) const STRIDE: usize = 1 << 15;

/// Room for a stride that starts inside a byte, and for one word more.
pub(super) type Scratch = [u8; STRIDE / 8 + 16];

/// Appends the GC bit, or the G bit, of the bases `span` of `pairs`. It starts in the first byte.
pub(super) fn append<const G: bool>(
    pairs: &[[u8; 2]],
    span: Range<usize>,
    scratch: &mut Scratch,
    bits: &mut Bits,
) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
        // SAFETY: the features that the function is compiled for were just detected.
        return unsafe { append_avx2::<G>(pairs, span, scratch, bits) };
    }
    append_portable::<G>(pairs, span, scratch, bits);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi2")]
fn append_avx2<const G: bool>(
    pairs: &[[u8; 2]],
    span: Range<usize>,
    scratch: &mut Scratch,
    bits: &mut Bits,
) {
    append_portable::<G>(pairs, span, scratch, bits);
}

#[inline(always)]
fn append_portable<const G: bool>(
    pairs: &[[u8; 2]],
    span: Range<usize>,
    scratch: &mut Scratch,
    bits: &mut Bits,
) {
    // The compiler turns this loop into vector code.
    for (&pair, byte) in pairs[..span.end.div_ceil(8)].iter().zip(&mut *scratch) {
        let codes = u16::from_le_bytes(pair);
        let ones = if G { codes & codes >> 1 } else { codes } & 0x5555;
        let twos = (ones >> 2 | ones << 1) & 0x3333;
        let fours = (twos >> 4 | twos << 2) & 0x0f0f;
        *byte = (fours | fours >> 4) as u8;
    }
    let (words, _) = scratch.as_chunks::<8>();
    let head = span.len().min(64 - span.start);
    let (whole, tail) = ((span.len() - head) / 64, (span.len() - head) % 64);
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

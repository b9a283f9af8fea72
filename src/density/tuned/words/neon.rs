//! The NEON kernel for summarising words.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::WordSummaries;
use crate::density::{Walk, scoring::SmallSteps};

/// Summarises `groups` groups of eight words from the position `start`.
#[target_feature(enable = "neon")]
pub(super) fn compute<const RISE: bool>(
    walk: Walk,
    small_steps: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut WordSummaries,
) {
    let scoring = walk.scoring;
    let words = &walk.bits.words()[start / 64..];
    let tables = small_steps.nibbles.map(|table| {
        let table = u128::from_le_bytes(table.map(i8::cast_unsigned));
        vreinterpretq_s8_u64(from_words(&[table as u64, (table >> 64) as u64]))
    });
    // A negative count shifts to the right, and a count of 64 leaves nothing.
    let shift = (start % 64) as i64;
    let right = vdupq_n_s64(-shift);
    let left = vdupq_n_s64(64 - shift);
    for group in 0..groups {
        let nine_words = &words[8 * group..][..9];
        let load = |at: usize| {
            let low = from_words(&nine_words[at..]);
            let high = from_words(&nine_words[at + 1..]);
            let bits = vorrq_u64(vshlq_u64(low, right), vshlq_u64(high, left));
            vreinterpretq_u8_u64(veorq_u64(bits, vdupq_n_u64(scoring.complement_mask)))
        };
        let a = load(0);
        let b = load(2);
        let c = load(4);
        let d = load(6);
        let halves = |a, b| {
            concatenate_neighbours(
                summarise_byte_pairs(a, &tables),
                summarise_byte_pairs(b, &tables),
            )
        };
        let [_, fall, rise] = concatenate_neighbours(halves(a, b), halves(c, d));
        let count = |a, b| vpaddq_u8(vcntq_u8(a), vcntq_u8(b));
        let ups = vreinterpretq_s16_u16(vpaddlq_u8(vpaddq_u8(count(a, b), count(c, d))));

        scale(
            ups,
            scoring.denominator() as i32,
            -64 * scoring.down as i32,
            &mut out.net[8 * group..],
        );
        scale(fall, small_steps.scale, small_steps.max_error, &mut out.fall[8 * group..]);
        if RISE {
            scale(rise, small_steps.scale, small_steps.max_error, &mut out.rise[8 * group..]);
        }
    }
}

/// Three vectors, with one short walk in each lane: its net change, its greatest fall and its
/// greatest rise.
type SummaryVectors = [int16x8_t; 3];

/// Summarises each pair of bytes of `steps`.
#[inline]
#[target_feature(enable = "neon")]
fn summarise_byte_pairs(steps: uint8x16_t, tables: &[int8x16_t; 3]) -> SummaryVectors {
    let low = vandq_u8(steps, vdupq_n_u8(0x0f));
    let high = vshrq_n_u8::<4>(steps);
    let [net, fall, rise] = tables.map(|table| vqtbl1q_s8(table, low));
    let next = tables.map(|table| vqtbl1q_s8(table, high));
    let bytes = [
        vreinterpretq_s16_s8(vaddq_s8(net, next[0])),
        vreinterpretq_s16_s8(vmaxq_s8(fall, vsubq_s8(next[1], net))),
        vreinterpretq_s16_s8(vmaxq_s8(rise, vaddq_s8(next[2], net))),
    ];
    concatenate(
        bytes.map(|lanes| vshrq_n_s16::<8>(vshlq_n_s16::<8>(lanes))),
        bytes.map(|lanes| vshrq_n_s16::<8>(lanes)),
    )
}

/// Concatenates each even lane with the lane after it, first for `a` and then for `b`.
#[inline]
#[target_feature(enable = "neon")]
fn concatenate_neighbours(a: SummaryVectors, b: SummaryVectors) -> SummaryVectors {
    concatenate(
        [0, 1, 2].map(|part| vuzp1q_s16(a[part], b[part])),
        [0, 1, 2].map(|part| vuzp2q_s16(a[part], b[part])),
    )
}

/// The summary of one walk followed by another.
#[inline]
#[target_feature(enable = "neon")]
fn concatenate([net, fall, rise]: SummaryVectors, next: SummaryVectors) -> SummaryVectors {
    [
        vaddq_s16(net, next[0]),
        vmaxq_s16(fall, vsubq_s16(next[1], net)),
        vmaxq_s16(rise, vaddq_s16(next[2], net)),
    ]
}

/// Multiplies each lane by `factor`, adds `offset`, and writes the results to the start of `out`.
#[inline]
#[target_feature(enable = "neon")]
fn scale(lanes: int16x8_t, factor: i32, offset: i32, out: &mut [i32]) {
    let wide = [vmovl_s16(vget_low_s16(lanes)), vmovl_high_s16(lanes)];
    let scaled = wide.map(|lanes| vmlaq_n_s32(vdupq_n_s32(offset), lanes, factor));
    // SAFETY: both types are 32 bytes of plain data, for which any value is valid.
    out[..8].copy_from_slice(&unsafe { std::mem::transmute::<[int32x4_t; 2], [i32; 8]>(scaled) });
}

#[inline]
#[target_feature(enable = "neon")]
fn from_words(words: &[u64]) -> uint64x2_t {
    vcombine_u64(vcreate_u64(words[0]), vcreate_u64(words[1]))
}

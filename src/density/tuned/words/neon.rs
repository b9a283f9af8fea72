//! Traces words with NEON.
#![allow(unsafe_code)]

use std::arch::{aarch64::*, is_aarch64_feature_detected};

use super::Words;
use crate::density::{Walk, slope::SmallSteps};

/// A [`Kernel`](super::Kernel).
pub(super) fn trace<const RISE: bool>(
    walk: Walk,
    small: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut Words,
) -> bool {
    if !is_aarch64_feature_detected!("neon") {
        return false;
    }
    // SAFETY: the feature that `trace_neon` is compiled for was detected just above.
    unsafe { trace_neon::<RISE>(walk, small, start, groups, out) };
    true
}

#[target_feature(enable = "neon")]
fn trace_neon<const RISE: bool>(
    walk: Walk,
    small: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut Words,
) {
    let (slope, words) = (walk.slope, &walk.bits.words()[start / 64..]);
    let tables = small.nibbles.map(|table| {
        let table = u128::from_le_bytes(table.map(i8::cast_unsigned));
        vreinterpretq_s8_u64(from_words(&[table as u64, (table >> 64) as u64]))
    });
    // A negative count shifts to the right, and a count of 64 leaves nothing.
    let shift = (start % 64) as i64;
    let (right, left) = (vdupq_n_s64(-shift), vdupq_n_s64(64 - shift));
    for group in 0..groups {
        let nine = &words[8 * group..][..9];
        let load = |at: usize| {
            let (low, high) = (from_words(&nine[at..]), from_words(&nine[at + 1..]));
            let bits = vorrq_u64(vshlq_u64(low, right), vshlq_u64(high, left));
            vreinterpretq_u8_u64(veorq_u64(bits, vdupq_n_u64(slope.flip)))
        };
        let [a, b, c, d] = [load(0), load(2), load(4), load(6)];
        let halves = |a, b| join_neighbours(pairs(a, &tables), pairs(b, &tables));
        let [_, fall, rise] = join_neighbours(halves(a, b), halves(c, d));
        let count = |a, b| vpaddq_u8(vcntq_u8(a), vcntq_u8(b));
        let ups = vreinterpretq_s16_u16(vpaddlq_u8(vpaddq_u8(count(a, b), count(c, d))));

        scale(ups, slope.period() as i32, -64 * slope.down as i32, &mut out.net[8 * group..]);
        scale(fall, small.scale, small.slack, &mut out.fall[8 * group..]);
        if RISE {
            scale(rise, small.scale, small.slack, &mut out.rise[8 * group..]);
        }
    }
}

/// In each lane: where a walk ends, how far it falls below its start, and how far it rises above.
type Shapes = [int16x8_t; 3];

/// The shape of each two bytes of `steps`.
#[inline]
#[target_feature(enable = "neon")]
fn pairs(steps: uint8x16_t, tables: &[int8x16_t; 3]) -> Shapes {
    let (low, high) = (vandq_u8(steps, vdupq_n_u8(0x0f)), vshrq_n_u8::<4>(steps));
    let [net, fall, rise] = tables.map(|table| vqtbl1q_s8(table, low));
    let next = tables.map(|table| vqtbl1q_s8(table, high));
    let bytes = [
        vreinterpretq_s16_s8(vaddq_s8(net, next[0])),
        vreinterpretq_s16_s8(vmaxq_s8(fall, vsubq_s8(next[1], net))),
        vreinterpretq_s16_s8(vmaxq_s8(rise, vaddq_s8(next[2], net))),
    ];
    join(
        bytes.map(|lanes| vshrq_n_s16::<8>(vshlq_n_s16::<8>(lanes))),
        bytes.map(|lanes| vshrq_n_s16::<8>(lanes)),
    )
}

/// Joins each even lane of `a`, and then of `b`, to the lane after it.
#[inline]
#[target_feature(enable = "neon")]
fn join_neighbours(a: Shapes, b: Shapes) -> Shapes {
    join(
        [0, 1, 2].map(|part| vuzp1q_s16(a[part], b[part])),
        [0, 1, 2].map(|part| vuzp2q_s16(a[part], b[part])),
    )
}

/// One walk and then another.
#[inline]
#[target_feature(enable = "neon")]
fn join([net, fall, rise]: Shapes, next: Shapes) -> Shapes {
    [
        vaddq_s16(net, next[0]),
        vmaxq_s16(fall, vsubq_s16(next[1], net)),
        vmaxq_s16(rise, vaddq_s16(next[2], net)),
    ]
}

/// Writes each lane, times `factor` and plus `offset`, to the start of `out`.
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

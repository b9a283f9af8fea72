//! Traces blocks with AVX2 and POPCNT, where the processor has them.
//!
//! Four words are followed at once, with the slope's small steps: each half byte is looked up, and
//! neighbours are joined into bytes, pairs, halves and words. The extremes are then scaled back and
//! widened by the slack, which is 0 for most thresholds that people use. The distances at which
//! blocks start come from counts of ones, and are exact.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Block, Bounds, trace::trace_portably};
use crate::density::{Span, Walk, walk::SmallSteps};

/// As [`trace_portably`], or `None` on a processor without the instructions.
pub(super) fn trace(
    walk: Walk,
    span: Span,
    size: usize,
    start: i64,
    out: &mut Vec<Block>,
) -> Option<i64> {
    let present = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt");
    // SAFETY: the features that `trace_avx2` is compiled for were detected just above.
    present.then(|| unsafe { trace_avx2(walk, span, size, start, out) })
}

#[target_feature(enable = "avx2,popcnt")]
fn trace_avx2(
    walk: Walk,
    mut span: Span,
    size: usize,
    mut distance: i64,
    out: &mut Vec<Block>,
) -> i64 {
    let slope = walk.slope;
    if let (64, Some(small)) = (size, slope.small) {
        let tables = nibble_tables(small);
        let (count, words) = (span.len() / 256, &walk.bits.words()[span.start / 64..]);
        let shift = (span.start % 64) as i32;
        let (right, left) = (_mm_cvtsi32_si128(shift), _mm_cvtsi32_si128(64 - shift));
        out.reserve(span.len().div_ceil(64));
        for five in words[..4 * count + 1].windows(5).step_by(4) {
            let (low, high) = (from_words(&five[..4]), from_words(&five[1..]));
            let bits = _mm256_or_si256(_mm256_srl_epi64(low, right), _mm256_sll_epi64(high, left));
            let steps = _mm256_xor_si256(bits, _mm256_set1_epi64x(slope.flip as i64));
            let [_, falls, rises] = follow(steps, &tables);
            let (steps, falls, rises) = (to_words(steps), to_words(falls), to_words(rises));
            let mut block = |lane: usize| {
                let start = distance;
                distance += i64::from(steps[lane].count_ones()) * slope.period() - 64 * slope.down;
                let scaled = |extreme: u64| i64::from(extreme as u16) * small.scale + small.slack;
                let (low, high) = (start - scaled(falls[lane]), start + scaled(rises[lane]));
                Block { start, bounds: Bounds { low, high } }
            };
            out.extend([block(0), block(1), block(2), block(3)]);
        }
        span.start += 256 * count;
    }
    trace_portably(walk, span, size, distance, out)
}

/// In each lane: where a walk ends, how far it falls below its start, and how far it rises above.
type Shapes = [__m256i; 3];

/// The shapes of the 16 half bytes.
#[target_feature(enable = "avx2")]
fn nibble_tables(small: SmallSteps) -> Shapes {
    let nibbles =
        _mm256_broadcastsi128_si256(_mm_set_epi64x(0x0f0e_0d0c_0b0a_0908, 0x0706_0504_0302_0100));
    let zero = _mm256_setzero_si256();
    let mut shapes = [zero; 3];
    for bit in [1, 2, 4, 8] {
        let is_down = _mm256_cmpeq_epi8(_mm256_and_si256(nibbles, _mm256_set1_epi8(bit)), zero);
        let step =
            _mm256_blendv_epi8(_mm256_set1_epi8(small.up), _mm256_set1_epi8(-small.down), is_down);
        shapes = join_bytes(shapes, [step, _mm256_sub_epi8(zero, step), step]);
    }
    shapes
}

/// The shape of each word, in the low 16 bits of its lane.
#[inline]
#[target_feature(enable = "avx2")]
fn follow(words: __m256i, tables: &Shapes) -> Shapes {
    let low = _mm256_and_si256(words, _mm256_set1_epi8(0x0f));
    let high = _mm256_and_si256(_mm256_srli_epi16::<4>(words), _mm256_set1_epi8(0x0f));
    let look_up = |nibbles| each(*tables, |table| _mm256_shuffle_epi8(table, nibbles));
    let bytes = join_bytes(look_up(low), look_up(high));
    let pairs = join(
        each(bytes, |lanes| _mm256_srai_epi16::<8>(_mm256_slli_epi16::<8>(lanes))),
        each(bytes, |lanes| _mm256_srai_epi16::<8>(lanes)),
    );
    let halves = join(pairs, each(pairs, |lanes| _mm256_srli_epi32::<16>(lanes)));
    join(halves, each(halves, |lanes| _mm256_srli_epi64::<32>(lanes)))
}

/// Unlike `map`, this is compiled for AVX2, so `work` can be inlined into it.
#[inline]
#[target_feature(enable = "avx2")]
fn each([net, fall, rise]: Shapes, work: impl Fn(__m256i) -> __m256i) -> Shapes {
    [work(net), work(fall), work(rise)]
}

/// One walk and then another, in lanes of 8 bits.
#[inline]
#[target_feature(enable = "avx2")]
fn join_bytes([net, fall, rise]: Shapes, next: Shapes) -> Shapes {
    [
        _mm256_add_epi8(net, next[0]),
        _mm256_max_epi8(fall, _mm256_sub_epi8(next[1], net)),
        _mm256_max_epi8(rise, _mm256_add_epi8(next[2], net)),
    ]
}

/// One walk and then another, in lanes of 16 bits.
#[inline]
#[target_feature(enable = "avx2")]
fn join([net, fall, rise]: Shapes, next: Shapes) -> Shapes {
    [
        _mm256_add_epi16(net, next[0]),
        _mm256_max_epi16(fall, _mm256_sub_epi16(next[1], net)),
        _mm256_max_epi16(rise, _mm256_add_epi16(next[2], net)),
    ]
}

#[inline]
#[target_feature(enable = "avx2")]
fn from_words(words: &[u64]) -> __m256i {
    _mm256_setr_epi64x(words[0] as i64, words[1] as i64, words[2] as i64, words[3] as i64)
}

#[inline]
fn to_words(vector: __m256i) -> [u64; 4] {
    // SAFETY: both types are 32 bytes of plain data, for which any value is valid.
    unsafe { std::mem::transmute(vector) }
}

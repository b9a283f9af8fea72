//! Traces words with AVX-512, where the processor has it.
#![allow(unsafe_code)]

use std::{arch::x86_64::*, mem::transmute};

use super::Words;
use crate::density::{Walk, has_avx512, slope::SmallSteps};

/// A [`Kernel`](super::Kernel).
pub(super) fn trace<const RISE: bool>(
    walk: Walk,
    small: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut Words,
) -> bool {
    if !has_avx512() {
        return false;
    }
    // SAFETY: the features that `trace_avx512` is compiled for were detected just above.
    unsafe { trace_avx512::<RISE>(walk, small, start, groups, out) };
    true
}

#[target_feature(enable = "avx512bw,avx512vbmi2,avx512vpopcntdq")]
fn trace_avx512<const RISE: bool>(
    walk: Walk,
    small: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut Words,
) {
    let (slope, words) = (walk.slope, &walk.bits.words()[start / 64..][..8 * groups + 1]);
    // SAFETY: both types are 192 bytes of plain data, for which any value is valid.
    let tables: Shapes = unsafe { transmute(small.nibbles.map(|table| [table; 4])) };
    let (shift, flip) = (_mm512_set1_epi64(start as i64), _mm512_set1_epi64(slope.flip as i64));
    let (period, flat) = (slope.period() as i32, -64 * slope.down as i32);

    let nets = out.net.as_chunks_mut().0.iter_mut();
    let shapes = nets.zip(out.fall.as_chunks_mut().0).zip(out.rise.as_chunks_mut().0);
    for (group, ((net, fall), rise)) in shapes.take(groups).enumerate() {
        let nine = &words[8 * group..][..9];
        let bits = _mm512_shrdv_epi64(load(&nine[..8]), load(&nine[1..]), shift);
        let steps = _mm512_xor_si512(bits, flip);
        let look_up = |nibbles| {
            let nibbles = _mm512_and_si512(nibbles, _mm512_set1_epi8(0x0f));
            each(tables, |table| _mm512_shuffle_epi8(table, nibbles))
        };
        let bytes = join_bytes(look_up(steps), look_up(_mm512_srli_epi16::<4>(steps)));
        let pairs = join(
            each(bytes, |lanes| _mm512_maddubs_epi16(_mm512_set1_epi16(1), lanes)),
            each(bytes, |lanes| _mm512_srai_epi16::<8>(lanes)),
        );
        let halves = join(pairs, each(pairs, |lanes| _mm512_srli_epi32::<16>(lanes)));
        let [_, falls, rises] = join(halves, each(halves, |lanes| _mm512_srli_epi64::<32>(lanes)));
        *net = scale(_mm512_popcnt_epi64(steps), period, flat);
        *fall = scale(falls, small.scale, small.slack);
        if RISE {
            *rise = scale(rises, small.scale, small.slack);
        }
    }
}

/// In each lane: where a walk ends, how far it falls below its start, and how far it rises above.
type Shapes = [__m512i; 3];

#[inline]
#[target_feature(enable = "avx512bw")]
fn load(words: &[u64]) -> __m512i {
    let words: [u64; 8] = words.try_into().expect("eight words");
    // SAFETY: both types are 64 bytes of plain data, for which any value is valid.
    unsafe { transmute(words) }
}

/// The low 16 bits of each word, times `factor` and plus `offset`.
#[inline]
#[target_feature(enable = "avx512bw")]
fn scale(words: __m512i, factor: i32, offset: i32) -> [i32; 8] {
    let lanes = _mm256_and_si256(_mm512_cvtepi64_epi32(words), _mm256_set1_epi32(0xffff));
    let lanes = _mm256_mullo_epi32(lanes, _mm256_set1_epi32(factor));
    // SAFETY: both types are 32 bytes of plain data, for which any value is valid.
    unsafe { transmute(_mm256_add_epi32(lanes, _mm256_set1_epi32(offset))) }
}

/// Unlike `map`, this is compiled for AVX-512, so `work` can be inlined into it.
#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2,avx512vpopcntdq")]
fn each([net, fall, rise]: Shapes, work: impl Fn(__m512i) -> __m512i) -> Shapes {
    [work(net), work(fall), work(rise)]
}

/// One walk and then another, in lanes of 8 bits.
#[inline]
#[target_feature(enable = "avx512bw")]
fn join_bytes([net, fall, rise]: Shapes, next: Shapes) -> Shapes {
    [
        _mm512_add_epi8(net, next[0]),
        _mm512_max_epi8(fall, _mm512_sub_epi8(next[1], net)),
        _mm512_max_epi8(rise, _mm512_add_epi8(next[2], net)),
    ]
}

/// One walk and then another, in lanes of 16 bits.
#[inline]
#[target_feature(enable = "avx512bw")]
fn join([net, fall, rise]: Shapes, next: Shapes) -> Shapes {
    [
        _mm512_add_epi16(net, next[0]),
        _mm512_max_epi16(fall, _mm512_sub_epi16(next[1], net)),
        _mm512_max_epi16(rise, _mm512_add_epi16(next[2], net)),
    ]
}

//! The AVX-512 kernel for summarising words.
#![allow(unsafe_code)]

use std::{arch::x86_64::*, mem::transmute};

use super::WordSummaries;
use crate::density::{Walk, scoring::SmallSteps};

/// Summarises `groups` groups of eight words from the position `start`.
#[target_feature(enable = "avx512bw,avx512vbmi2,avx512vpopcntdq")]
pub(super) fn compute<const RISE: bool>(
    walk: Walk,
    small_steps: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut WordSummaries,
) {
    let scoring = walk.scoring;
    let words = &walk.bits.words()[start / 64..][..8 * groups + 1];
    // SAFETY: both types are 192 bytes of plain data, for which any value is valid.
    let tables: SummaryVectors = unsafe { transmute(small_steps.nibbles.map(|table| [table; 4])) };
    let shift = _mm512_set1_epi64(start as i64);
    let complement_mask = _mm512_set1_epi64(scoring.complement_mask as i64);
    let denominator = scoring.denominator() as i32;
    let all_down = -64 * scoring.down as i32;

    let nets = out.net.as_chunks_mut().0.iter_mut();
    let summaries = nets.zip(out.fall.as_chunks_mut().0).zip(out.rise.as_chunks_mut().0);
    for (group, ((net, fall), rise)) in summaries.take(groups).enumerate() {
        let nine_words = &words[8 * group..][..9];
        let bits = _mm512_shrdv_epi64(load(&nine_words[..8]), load(&nine_words[1..]), shift);
        let steps = _mm512_xor_si512(bits, complement_mask);
        let look_up = |nibbles| {
            let nibbles = _mm512_and_si512(nibbles, _mm512_set1_epi8(0x0f));
            map_each(tables, |table| _mm512_shuffle_epi8(table, nibbles))
        };
        let bytes = concatenate_bytes(look_up(steps), look_up(_mm512_srli_epi16::<4>(steps)));
        let pairs = concatenate(
            map_each(bytes, |lanes| _mm512_maddubs_epi16(_mm512_set1_epi16(1), lanes)),
            map_each(bytes, |lanes| _mm512_srai_epi16::<8>(lanes)),
        );
        let halves = concatenate(pairs, map_each(pairs, |lanes| _mm512_srli_epi32::<16>(lanes)));
        let [_, falls, rises] =
            concatenate(halves, map_each(halves, |lanes| _mm512_srli_epi64::<32>(lanes)));
        *net = scale(_mm512_popcnt_epi64(steps), denominator, all_down);
        *fall = scale(falls, small_steps.scale, small_steps.max_error);
        if RISE {
            *rise = scale(rises, small_steps.scale, small_steps.max_error);
        }
    }
}

/// Three vectors, with one short walk in each lane: its net change, its greatest fall and its
/// greatest rise.
type SummaryVectors = [__m512i; 3];

#[inline]
#[target_feature(enable = "avx512bw")]
fn load(words: &[u64]) -> __m512i {
    let words: [u64; 8] = words.try_into().expect("eight words");
    // SAFETY: both types are 64 bytes of plain data, for which any value is valid.
    unsafe { transmute(words) }
}

/// Multiplies the low 16 bits of each word by `factor`, and adds `offset`.
#[inline]
#[target_feature(enable = "avx512bw")]
fn scale(words: __m512i, factor: i32, offset: i32) -> [i32; 8] {
    let lanes = _mm256_and_si256(_mm512_cvtepi64_epi32(words), _mm256_set1_epi32(0xffff));
    let lanes = _mm256_mullo_epi32(lanes, _mm256_set1_epi32(factor));
    // SAFETY: both types are 32 bytes of plain data, for which any value is valid.
    unsafe { transmute(_mm256_add_epi32(lanes, _mm256_set1_epi32(offset))) }
}

/// Applies `work` to each vector. Unlike `array::map`, this is compiled for AVX-512, so `work` can
/// be inlined into it.
#[inline]
#[target_feature(enable = "avx512bw,avx512vbmi2,avx512vpopcntdq")]
fn map_each(
    [net, fall, rise]: SummaryVectors,
    work: impl Fn(__m512i) -> __m512i,
) -> SummaryVectors {
    [work(net), work(fall), work(rise)]
}

/// The summary of one walk followed by another, in lanes of 8 bits.
#[inline]
#[target_feature(enable = "avx512bw")]
fn concatenate_bytes([net, fall, rise]: SummaryVectors, next: SummaryVectors) -> SummaryVectors {
    [
        _mm512_add_epi8(net, next[0]),
        _mm512_max_epi8(fall, _mm512_sub_epi8(next[1], net)),
        _mm512_max_epi8(rise, _mm512_add_epi8(next[2], net)),
    ]
}

/// The summary of one walk followed by another, in lanes of 16 bits.
#[inline]
#[target_feature(enable = "avx512bw")]
fn concatenate([net, fall, rise]: SummaryVectors, next: SummaryVectors) -> SummaryVectors {
    [
        _mm512_add_epi16(net, next[0]),
        _mm512_max_epi16(fall, _mm512_sub_epi16(next[1], net)),
        _mm512_max_epi16(rise, _mm512_add_epi16(next[2], net)),
    ]
}

//! The AVX2 kernel for summarising words.
#![allow(unsafe_code)]

use std::{arch::x86_64::*, mem::transmute};

use super::WordSummaries;
use crate::density::{Walk, scoring::SmallSteps};

/// Summarises `groups` groups of eight words from the position `start`.
#[target_feature(enable = "avx2")]
pub(super) fn compute<const RISE: bool>(
    walk: Walk,
    small_steps: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut WordSummaries,
) {
    let scoring = walk.scoring;
    let words = &walk.bits.words()[start / 64..][..8 * groups + 1];
    let [nets, falls, rises] = small_steps.nibbles;
    let tables = [shuffle_table(nets), shuffle_table(falls), shuffle_table(rises)];
    let counts = shuffle_table([0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]);
    let shift = (start % 64) as i64;
    let right = _mm256_set1_epi64x(shift);
    let left = _mm256_set1_epi64x(64 - shift);
    let complement_mask = _mm256_set1_epi64x(scoring.complement_mask as i64);
    let denominator = scoring.denominator() as i32;
    let all_down = -64 * scoring.down as i32;

    // Takes four words of steps, which are unaligned and so lie in five stored words. Returns the
    // summary of each half word, in the low 16 bits of a 32-bit lane, and each word's number of
    // steps up.
    let follow = |five_words: &[u64]| {
        let low = from_words(&five_words[..4]);
        let high = from_words(&five_words[1..]);
        let bits = _mm256_or_si256(_mm256_srlv_epi64(low, right), _mm256_sllv_epi64(high, left));
        let steps = _mm256_xor_si256(bits, complement_mask);
        let low = _mm256_and_si256(steps, _mm256_set1_epi8(0x0f));
        let high = _mm256_and_si256(_mm256_srli_epi16::<4>(steps), _mm256_set1_epi8(0x0f));
        let look_up = |nibbles| map_each(tables, |table| _mm256_shuffle_epi8(table, nibbles));
        let bytes = concatenate_bytes(look_up(low), look_up(high));
        let pairs = concatenate(
            map_each(bytes, |lanes| _mm256_maddubs_epi16(_mm256_set1_epi16(1), lanes)),
            map_each(bytes, |lanes| _mm256_srai_epi16::<8>(lanes)),
        );
        let ups =
            _mm256_add_epi8(_mm256_shuffle_epi8(counts, low), _mm256_shuffle_epi8(counts, high));
        (
            concatenate(pairs, map_each(pairs, |lanes| _mm256_srli_epi32::<16>(lanes))),
            _mm256_sad_epu8(ups, _mm256_setzero_si256()),
        )
    };
    let nets = out.net.as_chunks_mut().0.iter_mut();
    let summaries = nets.zip(out.fall.as_chunks_mut().0).zip(out.rise.as_chunks_mut().0);
    for (group, ((net, fall), rise)) in summaries.take(groups).enumerate() {
        let nine_words = &words[8 * group..][..9];
        let (a, a_ups) = follow(&nine_words[..5]);
        let (b, b_ups) = follow(&nine_words[4..]);
        let [_, falls, rises] = concatenate(
            [
                select_halves::<EVEN>(a[0], b[0]),
                select_halves::<EVEN>(a[1], b[1]),
                select_halves::<EVEN>(a[2], b[2]),
            ],
            [
                select_halves::<ODD>(a[0], b[0]),
                select_halves::<ODD>(a[1], b[1]),
                select_halves::<ODD>(a[2], b[2]),
            ],
        );
        *net = scale(select_halves::<EVEN>(a_ups, b_ups), denominator, all_down);
        *fall = scale(falls, small_steps.scale, small_steps.max_error);
        if RISE {
            *rise = scale(rises, small_steps.scale, small_steps.max_error);
        }
    }
}

/// Three vectors, with one short walk in each lane: its net change, its greatest fall and its
/// greatest rise.
type SummaryVectors = [__m256i; 3];

/// The shuffles that select the first half of each word, and the second half.
const EVEN: i32 = 0b10_00_10_00;
const ODD: i32 = 0b11_01_11_01;

/// Selects one half of each word, in the order: two words of `a`, two of `b`, the other two of `a`,
/// and the other two of `b`.
#[inline]
#[target_feature(enable = "avx2")]
fn select_halves<const HALVES: i32>(a: __m256i, b: __m256i) -> __m256i {
    _mm256_castps_si256(_mm256_shuffle_ps::<HALVES>(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b)))
}

/// Puts the lanes from [`select_halves`] back in the order of the words, multiplies the low 16 bits
/// of each by `factor`, and adds `offset`.
#[inline]
#[target_feature(enable = "avx2")]
fn scale(lanes: __m256i, factor: i32, offset: i32) -> [i32; 8] {
    let lanes = _mm256_and_si256(lanes, _mm256_set1_epi32(0xffff));
    let lanes = _mm256_mullo_epi32(lanes, _mm256_set1_epi32(factor));
    let lanes = _mm256_add_epi32(lanes, _mm256_set1_epi32(offset));
    // SAFETY: both types are 32 bytes of plain data, for which any value is valid.
    unsafe { transmute(_mm256_permute4x64_epi64::<0b11_01_10_00>(lanes)) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn shuffle_table(entries: [i8; 16]) -> __m256i {
    // SAFETY: both types are 32 bytes of plain data, for which any value is valid.
    unsafe { transmute([entries; 2]) }
}

/// Applies `work` to each vector. Unlike `array::map`, this is compiled for AVX2, so `work` can be
/// inlined into it.
#[inline]
#[target_feature(enable = "avx2")]
fn map_each(
    [net, fall, rise]: SummaryVectors,
    work: impl Fn(__m256i) -> __m256i,
) -> SummaryVectors {
    [work(net), work(fall), work(rise)]
}

/// The summary of one walk followed by another, in lanes of 8 bits.
#[inline]
#[target_feature(enable = "avx2")]
fn concatenate_bytes([net, fall, rise]: SummaryVectors, next: SummaryVectors) -> SummaryVectors {
    [
        _mm256_add_epi8(net, next[0]),
        _mm256_max_epi8(fall, _mm256_sub_epi8(next[1], net)),
        _mm256_max_epi8(rise, _mm256_add_epi8(next[2], net)),
    ]
}

/// The summary of one walk followed by another, in lanes of 16 bits.
#[inline]
#[target_feature(enable = "avx2")]
fn concatenate([net, fall, rise]: SummaryVectors, next: SummaryVectors) -> SummaryVectors {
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

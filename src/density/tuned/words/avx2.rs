//! Traces words with AVX2, where the processor has it.
#![allow(unsafe_code)]

use std::{arch::x86_64::*, mem::transmute};

use super::Words;
use crate::density::{Walk, cpu::has_avx2, slope::SmallSteps};

/// A [`Kernel`](super::Kernel).
pub(super) fn trace<const RISE: bool>(
    walk: Walk,
    small: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut Words,
) -> bool {
    if !has_avx2() {
        return false;
    }
    // SAFETY: the feature that `trace_avx2` is compiled for was detected just above.
    unsafe { trace_avx2::<RISE>(walk, small, start, groups, out) };
    true
}

#[target_feature(enable = "avx2")]
fn trace_avx2<const RISE: bool>(
    walk: Walk,
    small: SmallSteps,
    start: usize,
    groups: usize,
    out: &mut Words,
) {
    let (slope, words) = (walk.slope, &walk.bits.words()[start / 64..][..8 * groups + 1]);
    let [nets, falls, rises] = small.nibbles;
    let tables = [table(nets), table(falls), table(rises)];
    let counts = table([0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]);
    let shift = (start % 64) as i64;
    let (right, left) = (_mm256_set1_epi64x(shift), _mm256_set1_epi64x(64 - shift));
    let flip = _mm256_set1_epi64x(slope.flip as i64);
    let (period, flat) = (slope.period() as i32, -64 * slope.down as i32);

    // The shape of each half of four words, in the low 16 bits of its lane, and each word's ups.
    let follow = |five: &[u64]| {
        let (low, high) = (from_words(&five[..4]), from_words(&five[1..]));
        let bits = _mm256_or_si256(_mm256_srlv_epi64(low, right), _mm256_sllv_epi64(high, left));
        let steps = _mm256_xor_si256(bits, flip);
        let low = _mm256_and_si256(steps, _mm256_set1_epi8(0x0f));
        let high = _mm256_and_si256(_mm256_srli_epi16::<4>(steps), _mm256_set1_epi8(0x0f));
        let look_up = |nibbles| each(tables, |table| _mm256_shuffle_epi8(table, nibbles));
        let bytes = join_bytes(look_up(low), look_up(high));
        let pairs = join(
            each(bytes, |lanes| _mm256_maddubs_epi16(_mm256_set1_epi16(1), lanes)),
            each(bytes, |lanes| _mm256_srai_epi16::<8>(lanes)),
        );
        let ups =
            _mm256_add_epi8(_mm256_shuffle_epi8(counts, low), _mm256_shuffle_epi8(counts, high));
        (
            join(pairs, each(pairs, |lanes| _mm256_srli_epi32::<16>(lanes))),
            _mm256_sad_epu8(ups, _mm256_setzero_si256()),
        )
    };
    let nets = out.net.as_chunks_mut().0.iter_mut();
    let shapes = nets.zip(out.fall.as_chunks_mut().0).zip(out.rise.as_chunks_mut().0);
    for (group, ((net, fall), rise)) in shapes.take(groups).enumerate() {
        let nine = &words[8 * group..][..9];
        let ((a, a_ups), (b, b_ups)) = (follow(&nine[..5]), follow(&nine[4..]));
        let [_, falls, rises] = join(
            [pick::<EVEN>(a[0], b[0]), pick::<EVEN>(a[1], b[1]), pick::<EVEN>(a[2], b[2])],
            [pick::<ODD>(a[0], b[0]), pick::<ODD>(a[1], b[1]), pick::<ODD>(a[2], b[2])],
        );
        *net = scale(pick::<EVEN>(a_ups, b_ups), period, flat);
        *fall = scale(falls, small.scale, small.slack);
        if RISE {
            *rise = scale(rises, small.scale, small.slack);
        }
    }
}

/// In each lane: where a walk ends, how far it falls below its start, and how far it rises above.
type Shapes = [__m256i; 3];

const EVEN: i32 = 0b10_00_10_00;
const ODD: i32 = 0b11_01_11_01;

/// One half of each word of `a` and `b`: two of `a`, two of `b`, and the same again.
#[inline]
#[target_feature(enable = "avx2")]
fn pick<const HALVES: i32>(a: __m256i, b: __m256i) -> __m256i {
    _mm256_castps_si256(_mm256_shuffle_ps::<HALVES>(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b)))
}

/// The low 16 bits of what [`pick`] gave, in the words' order, times `factor` and plus `offset`.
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
fn table(entries: [i8; 16]) -> __m256i {
    // SAFETY: both types are 32 bytes of plain data, for which any value is valid.
    unsafe { transmute([entries; 2]) }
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

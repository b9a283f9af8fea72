//! The packing kernel for AVX2.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::kernel::{Block, ByteMasks, CommonLetters, Kernel, PackLoop, extract_bits_by_runs};
use crate::sequence::{Alphabet, PackedBases};

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn run<T: PackLoop, const PEXT: bool>(
    alphabet: Alphabet,
    text: &[u8],
    out: &mut PackedBases,
) -> T::Output {
    T::run(
        Avx2::<PEXT> { common: CommonLetters::of(alphabet), flag_table: alphabet.flag_table() },
        text,
        out,
    )
}

/// The kernel. Only `run` creates one, so its existence proves that the processor has the features
/// that `run` is compiled for.
#[derive(Clone, Copy)]
struct Avx2<const PEXT: bool> {
    common: CommonLetters,
    flag_table: &'static [u8; 256],
}

impl<const PEXT: bool> Kernel for Avx2<PEXT> {
    #[inline(always)]
    fn classify_common(self, block: &Block) -> ByteMasks {
        // SAFETY: `self` shows that AVX2 is present.
        unsafe {
            let [low, high] = load(block);
            let case_mask = _mm256_set1_epi8(self.common.case_mask as i8);
            let upper_low = _mm256_and_si256(low, case_mask);
            let upper_high = _mm256_and_si256(high, case_mask);
            let feed = _mm256_set1_epi8(b'\n' as i8);
            let gc = top_bits(_mm256_slli_epi16::<6>(low), _mm256_slli_epi16::<6>(high));
            ByteMasks {
                gc,
                guanine: gc & top_bits(_mm256_slli_epi16::<5>(low), _mm256_slli_epi16::<5>(high)),
                counted: top_bits(
                    _mm256_cmpeq_epi8(look_up(self.common.letters, low), upper_low),
                    _mm256_cmpeq_epi8(look_up(self.common.letters, high), upper_high),
                ),
                line_feed: top_bits(_mm256_cmpeq_epi8(low, feed), _mm256_cmpeq_epi8(high, feed)),
                ..ByteMasks::default()
            }
        }
    }

    #[inline(always)]
    fn classify_all(self, block: &Block) -> ByteMasks {
        // SAFETY: `self` shows that AVX2 is present.
        unsafe {
            let [low, high] = load(block);
            let flags = [look_up_flags(self.flag_table, low), look_up_flags(self.flag_table, high)];
            ByteMasks::by_flag(
                #[inline(always)]
                |wanted| bytes_with_flag(flags, wanted),
            )
        }
    }

    #[inline(always)]
    fn extract_bits(self, word: u64, keep: u64) -> u64 {
        if PEXT {
            // SAFETY: `self` shows that BMI2 is present.
            unsafe { _pext_u64(word, keep) }
        } else {
            extract_bits_by_runs(word, keep)
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(block: &Block) -> [__m256i; 2] {
    let halves = block.as_ptr().cast::<__m256i>();
    // SAFETY: a block is two vectors long, and these loads need no alignment.
    unsafe { [_mm256_loadu_si256(halves), _mm256_loadu_si256(halves.add(1))] }
}

/// Looks up the low four bits of each byte in `table`. A byte of 128 or more gives 0.
#[inline]
#[target_feature(enable = "avx2")]
fn look_up(table: &[u8; 16], bytes: __m256i) -> __m256i {
    // SAFETY: the table is 16 bytes long, and this load needs no alignment.
    let table = unsafe { _mm_loadu_si128(table.as_ptr().cast()) };
    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), bytes)
}

/// Looks up each byte in `table`, one row of 16 entries at a time. The rows that are skipped hold
/// only zeros.
#[inline]
#[target_feature(enable = "avx2")]
fn look_up_flags(table: &[u8; 256], bytes: __m256i) -> __m256i {
    let (rows, _) = table.as_chunks::<16>();
    let row_of = _mm256_and_si256(bytes, _mm256_set1_epi8(!0x0f));
    let mut flags = _mm256_setzero_si256();
    for row in [0, 2, 3, 4, 5, 6, 7] {
        let here = _mm256_cmpeq_epi8(row_of, _mm256_set1_epi8(16 * row as i8));
        flags = _mm256_or_si256(flags, _mm256_and_si256(here, look_up(&rows[row], bytes)));
    }
    flags
}

/// Returns a mask with one bit for each of 64 bytes, set where the byte has the flag `wanted`.
#[inline]
#[target_feature(enable = "avx2")]
fn bytes_with_flag([low, high]: [__m256i; 2], wanted: u8) -> u64 {
    let to_top = _mm_cvtsi32_si128(wanted.leading_zeros() as i32);
    top_bits(_mm256_sll_epi16(low, to_top), _mm256_sll_epi16(high, to_top))
}

/// Collects the top bit of each of 64 bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn top_bits(low: __m256i, high: __m256i) -> u64 {
    let low = _mm256_movemask_epi8(low) as u32;
    let high = _mm256_movemask_epi8(high) as u32;
    u64::from(low) | u64::from(high) << 32
}

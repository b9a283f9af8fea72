//! The packing kernel for AVX-512.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::kernel::{Block, ByteMasks, CommonLetters, Kernel, PackLoop};
use crate::sequence::{Alphabet, PackedBases};

#[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2,popcnt")]
pub(super) fn run<T: PackLoop>(
    alphabet: Alphabet,
    text: &[u8],
    out: &mut PackedBases,
) -> T::Output {
    // A vector on the stack aligns the frame, and so the vectors that are spilled to it. A spill
    // that happened to cross a page would make the packing of reads take half as long again.
    std::hint::black_box(&_mm512_setzero_si512());
    let common = CommonLetters::of(alphabet);
    // SAFETY: the table is 16 bytes long, and this load needs no alignment.
    let letters = unsafe { _mm_loadu_si128(common.letters.as_ptr().cast()) };
    let letters = _mm512_broadcast_i32x4(letters);
    let case_mask = _mm512_set1_epi8(common.case_mask as i8);
    T::run(Avx512 { letters, case_mask, flag_table: alphabet.flag_table() }, text, out)
}

/// The kernel. Only `run` creates one, so its existence proves that the processor has the features
/// that `run` is compiled for.
#[derive(Clone, Copy)]
struct Avx512 {
    letters: __m512i,
    case_mask: __m512i,
    flag_table: &'static [u8; 256],
}

impl Kernel for Avx512 {
    #[inline(always)]
    fn classify_common(self, block: &Block) -> ByteMasks {
        // SAFETY: `self` shows that AVX-512 is present.
        unsafe {
            let bytes = load(block);
            let gc = bytes_with_flag(bytes, 1 << 1);
            let upper = _mm512_and_si512(bytes, self.case_mask);
            ByteMasks {
                gc,
                guanine: gc & bytes_with_flag(bytes, 1 << 2),
                counted: _mm512_cmpeq_epi8_mask(_mm512_shuffle_epi8(self.letters, bytes), upper),
                line_feed: _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(b'\n' as i8)),
                ..ByteMasks::default()
            }
        }
    }

    #[inline(always)]
    fn classify_all(self, block: &Block) -> ByteMasks {
        // SAFETY: `self` shows that AVX-512 is present.
        unsafe {
            let bytes = load(block);
            let (table, _) = self.flag_table.as_chunks();
            let is_ascii = !_mm512_movepi8_mask(bytes);
            let flags =
                _mm512_maskz_permutex2var_epi8(is_ascii, load(&table[0]), bytes, load(&table[1]));
            ByteMasks::by_flag(
                #[inline(always)]
                |wanted| bytes_with_flag(flags, wanted),
            )
        }
    }

    #[inline(always)]
    fn extract_bits(self, word: u64, keep: u64) -> u64 {
        // SAFETY: `self` shows that BMI2 is present.
        unsafe { _pext_u64(word, keep) }
    }
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn load(block: &Block) -> __m512i {
    // SAFETY: a block is one vector long, and this load needs no alignment.
    unsafe { _mm512_loadu_si512(block.as_ptr().cast()) }
}

/// Returns a mask with one bit for each of 64 bytes, set where the byte has the flag `wanted`.
#[inline]
#[target_feature(enable = "avx512bw")]
fn bytes_with_flag(bytes: __m512i, wanted: u8) -> u64 {
    _mm512_test_epi8_mask(bytes, _mm512_set1_epi8(wanted as i8))
}

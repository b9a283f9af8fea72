//! The AVX-512 kernel, and the test of whether it can run.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::kernel::{Block, Common, Kernel, Masks, Task};
use crate::density::has_avx512;
use crate::sequence::{Alphabet, Packed};

/// Proof that the processor has AVX-512: only `detect` makes one.
#[derive(Clone, Copy)]
pub(super) struct Support(());

impl Support {
    pub fn detect() -> Option<Self> {
        has_avx512().then_some(Self(()))
    }

    #[inline]
    pub fn run<T: Task>(self, alphabet: Alphabet, text: &[u8], out: &mut Packed) -> T::Output {
        // SAFETY: `self` exists, so the features that `run` is compiled for were detected.
        unsafe { run::<T>(alphabet, text, out) }
    }
}

#[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2,popcnt")]
fn run<T: Task>(alphabet: Alphabet, text: &[u8], out: &mut Packed) -> T::Output {
    let common = Common::of(alphabet);
    // SAFETY: the table is 16 bytes long, and this load needs no alignment.
    let letters = unsafe { _mm_loadu_si128(common.letters.as_ptr().cast()) };
    let (letters, fold) = (_mm512_broadcast_i32x4(letters), _mm512_set1_epi8(common.fold as i8));
    T::run(Avx512 { letters, fold, classes: alphabet.classes() }, text, out)
}

/// Made only inside `run`, so having one shows that its features are present.
#[derive(Clone, Copy)]
struct Avx512 {
    letters: __m512i,
    fold: __m512i,
    classes: &'static [u8; 256],
}

impl Kernel for Avx512 {
    #[inline(always)]
    fn classify_common(self, block: &Block) -> Masks {
        // SAFETY: `self` shows that AVX-512 is present.
        unsafe {
            let bytes = load(block);
            let (gc, upper) = (flag(bytes, 1 << 1), _mm512_and_si512(bytes, self.fold));
            Masks {
                gc,
                guanine: gc & flag(bytes, 1 << 2),
                counted: _mm512_cmpeq_epi8_mask(_mm512_shuffle_epi8(self.letters, bytes), upper),
                line_feed: _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(b'\n' as i8)),
                ..Masks::default()
            }
        }
    }

    #[inline(always)]
    fn classify_all(self, block: &Block) -> Masks {
        // SAFETY: `self` shows that AVX-512 is present.
        unsafe {
            let (bytes, (table, _)) = (load(block), self.classes.as_chunks());
            let is_ascii = !_mm512_movepi8_mask(bytes);
            let classes =
                _mm512_maskz_permutex2var_epi8(is_ascii, load(&table[0]), bytes, load(&table[1]));
            Masks::by_flag(
                #[inline(always)]
                |wanted| flag(classes, wanted),
            )
        }
    }

    #[inline(always)]
    fn squeeze(self, word: u64, keep: u64) -> u64 {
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

#[inline]
#[target_feature(enable = "avx512bw")]
fn flag(bytes: __m512i, flag: u8) -> u64 {
    _mm512_test_epi8_mask(bytes, _mm512_set1_epi8(flag as i8))
}

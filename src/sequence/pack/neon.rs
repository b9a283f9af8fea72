//! The NEON kernel, and the test of whether it can run.
//!
//! NEON cannot gather the top bits of a vector. So a block is loaded with its bytes dealt out to
//! four vectors in turn, and shifts that insert bring each four neighbours' bits together.
#![allow(unsafe_code)]

use std::arch::{aarch64::*, is_aarch64_feature_detected};

use super::kernel::{Block, Common, Kernel, Masks, Task};
use crate::sequence::{Alphabet, Packed};

/// Proof that the processor has NEON, and is little-endian: only `detect` makes one.
#[derive(Clone, Copy)]
pub(super) struct Support(());

impl Support {
    pub fn detect() -> Option<Self> {
        (cfg!(target_endian = "little") && is_aarch64_feature_detected!("neon")).then_some(Self(()))
    }

    #[inline]
    pub fn run<T: Task>(self, alphabet: Alphabet, text: &[u8], out: &mut Packed) -> T::Output {
        // SAFETY: `self` exists, so the feature that `run` is compiled for was detected.
        unsafe { run::<T>(alphabet, text, out) }
    }
}

#[target_feature(enable = "neon")]
fn run<T: Task>(alphabet: Alphabet, text: &[u8], out: &mut Packed) -> T::Output {
    T::run(Neon { common: Common::of(alphabet), classes: alphabet.classes() }, text, out)
}

/// Made only inside `run`, so having one shows that NEON is present.
#[derive(Clone, Copy)]
struct Neon {
    common: Common,
    classes: &'static [u8; 256],
}

impl Kernel for Neon {
    #[inline(always)]
    fn classify_common(self, block: &Block) -> Masks {
        // SAFETY: `self` shows that NEON is present. The table is one vector long.
        unsafe {
            let (bytes, letters) = (load(block), vld1q_u8(self.common.letters.as_ptr()));
            // An index of 128 or more gives 0, which no such byte equals.
            let letter = |bytes| vqtbl1q_u8(letters, vandq_u8(bytes, vdupq_n_u8(0x8f)));
            let folded = |bytes| vandq_u8(bytes, vdupq_n_u8(self.common.fold));
            Masks {
                gc: top_bits(bytes, |bytes| vshlq_n_u8::<6>(bytes)),
                guanine: top_bits(bytes, |bytes| {
                    vandq_u8(vshlq_n_u8::<6>(bytes), vshlq_n_u8::<5>(bytes))
                }),
                counted: top_bits(bytes, |bytes| vceqq_u8(letter(bytes), folded(bytes))),
                line_feed: top_bits(bytes, |bytes| vceqq_u8(bytes, vdupq_n_u8(b'\n'))),
                ..Masks::default()
            }
        }
    }

    #[inline(always)]
    fn classify_all(self, block: &Block) -> Masks {
        // SAFETY: `self` shows that NEON is present. The two loads read 128 of the table's bytes.
        unsafe {
            let (low, high) =
                (vld1q_u8_x4(self.classes.as_ptr()), vld1q_u8_x4(self.classes[64..].as_ptr()));
            // A byte past both halves gets 0, as it does in the table.
            let classes = load(block).map(|bytes| {
                vqtbx4q_u8(vqtbl4q_u8(low, bytes), high, vsubq_u8(bytes, vdupq_n_u8(64)))
            });
            let flag = |flag| top_bits(classes, |classes| vtstq_u8(classes, vdupq_n_u8(flag)));
            Masks::by_flag(flag)
        }
    }
}

/// Vector `k` holds bytes `k`, `k + 4`, `k + 8` and so on.
#[inline]
#[target_feature(enable = "neon")]
fn load(block: &Block) -> [uint8x16_t; 4] {
    // SAFETY: a block is four vectors long, and this load needs no alignment.
    let uint8x16x4_t(a, b, c, d) = unsafe { vld4q_u8(block.as_ptr()) };
    [a, b, c, d]
}

/// The top bit of `test` of each byte, in the order of the block.
#[inline]
#[target_feature(enable = "neon")]
fn top_bits([a, b, c, d]: [uint8x16_t; 4], test: impl Fn(uint8x16_t) -> uint8x16_t) -> u64 {
    let (low, high) = (vsriq_n_u8::<1>(test(b), test(a)), vsriq_n_u8::<1>(test(d), test(c)));
    let fours = vsriq_n_u8::<2>(high, low);
    // With its four bits in both halves of each byte, the middle of a pair of bytes has all eight.
    let pairs = vreinterpretq_u16_u8(vsriq_n_u8::<4>(fours, fours));
    vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(pairs)))
}

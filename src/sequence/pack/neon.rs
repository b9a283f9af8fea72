//! The packing kernel for NEON.
//!
//! NEON has no instruction that collects the top bit of each byte. So a block is loaded with its
//! bytes interleaved across four vectors, and shift-and-insert instructions then bring the bits of
//! every four neighbouring bytes together.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::kernel::{Block, ByteMasks, CommonLetters, Kernel, PackLoop};
use crate::sequence::{Alphabet, PackedBases};

#[target_feature(enable = "neon")]
pub(super) fn run<T: PackLoop>(
    alphabet: Alphabet,
    text: &[u8],
    out: &mut PackedBases,
) -> T::Output {
    T::run(
        Neon { common: CommonLetters::of(alphabet), flag_table: alphabet.flag_table() },
        text,
        out,
    )
}

/// The kernel. Only `run` creates one, so its existence proves that the processor has NEON.
#[derive(Clone, Copy)]
struct Neon {
    common: CommonLetters,
    flag_table: &'static [u8; 256],
}

impl Kernel for Neon {
    #[inline(always)]
    fn classify_common(self, block: &Block) -> ByteMasks {
        // SAFETY: `self` shows that NEON is present. The table is one vector long.
        unsafe {
            let bytes = load(block);
            let letters = vld1q_u8(self.common.letters.as_ptr());
            // A byte of 128 or more looks up 0, so it never equals its letter.
            let letter = |bytes| vqtbl1q_u8(letters, vandq_u8(bytes, vdupq_n_u8(0x8f)));
            let folded = |bytes| vandq_u8(bytes, vdupq_n_u8(self.common.case_mask));
            ByteMasks {
                gc: top_bits(bytes, |bytes| vshlq_n_u8::<6>(bytes)),
                guanine: top_bits(bytes, |bytes| {
                    vandq_u8(vshlq_n_u8::<6>(bytes), vshlq_n_u8::<5>(bytes))
                }),
                counted: top_bits(bytes, |bytes| vceqq_u8(letter(bytes), folded(bytes))),
                line_feed: top_bits(bytes, |bytes| vceqq_u8(bytes, vdupq_n_u8(b'\n'))),
                ..ByteMasks::default()
            }
        }
    }

    #[inline(always)]
    fn classify_all(self, block: &Block) -> ByteMasks {
        // SAFETY: `self` shows that NEON is present. The two loads read 128 of the table's bytes.
        unsafe {
            let low = vld1q_u8_x4(self.flag_table.as_ptr());
            let high = vld1q_u8_x4(self.flag_table[64..].as_ptr());
            // A byte of 128 or more is outside both halves and gets 0, which is also its entry in
            // the full table.
            let flags = load(block).map(|bytes| {
                vqtbx4q_u8(vqtbl4q_u8(low, bytes), high, vsubq_u8(bytes, vdupq_n_u8(64)))
            });
            let flag = |flag| top_bits(flags, |flags| vtstq_u8(flags, vdupq_n_u8(flag)));
            ByteMasks::by_flag(flag)
        }
    }
}

/// Loads a block so that vector `k` holds bytes `k`, `k + 4`, `k + 8` and so on.
#[inline]
#[target_feature(enable = "neon")]
fn load(block: &Block) -> [uint8x16_t; 4] {
    // SAFETY: a block is four vectors long, and this load needs no alignment.
    let uint8x16x4_t(a, b, c, d) = unsafe { vld4q_u8(block.as_ptr()) };
    [a, b, c, d]
}

/// Applies `test` to each byte, and collects the top bits of the results in the order of the block.
#[inline]
#[target_feature(enable = "neon")]
fn top_bits([a, b, c, d]: [uint8x16_t; 4], test: impl Fn(uint8x16_t) -> uint8x16_t) -> u64 {
    let low = vsriq_n_u8::<1>(test(b), test(a));
    let high = vsriq_n_u8::<1>(test(d), test(c));
    let fours = vsriq_n_u8::<2>(high, low);
    // Each byte of `fours` holds four results in its top half, and these are now copied to its
    // bottom half. The middle eight bits of each pair of bytes then hold the results of both bytes.
    let pairs = vreinterpretq_u16_u8(vsriq_n_u8::<4>(fours, fours));
    vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(pairs)))
}

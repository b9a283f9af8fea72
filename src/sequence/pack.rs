//! Packs sequence text into bits and gaps, 64 bytes at a time.
//!
//! A *kernel* is the part that depends on the processor. It classifies a block of 64 bytes into one
//! bit mask for each kind of byte, and then removes from the GC mask the bits of all bytes that are
//! not counted bases. Packing stops at the first byte that is neither a base nor white space, and
//! the reader of the file format decides what that byte means.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod kernel;
mod loops;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(test)]
mod tests;

use super::{Alphabet, PackedBases};
use crate::density::{InstructionSet, Supported};
use kernel::PackLoop;

/// How much of a text was consumed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ConsumedText {
    pub bytes: usize,
    /// The number of line ends in those bytes. LF, CR and CRLF each count as one.
    pub line_ends: u64,
}

/// Packs text with the fastest kernel that the processor supports.
#[derive(Clone, Copy)]
pub(crate) struct Packer {
    alphabet: Alphabet,
    instructions: Supported,
}

impl Packer {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, instructions: Supported::fastest() }
    }

    /// Appends the bases of `text` to the open record. Skips white space, and stops at any other
    /// byte that is not a base.
    pub fn pack(self, text: &[u8], out: &mut PackedBases) -> ConsumedText {
        let bases_before = out.bases;
        let taken = match self.alphabet.letters.fills_guanine_plane() {
            true => self.run::<loops::PackLines<true>>(text, out),
            false => self.run::<loops::PackLines<false>>(text, out),
        };
        if self.alphabet.keeps_letters {
            out.letters.push_text(&text[..taken.bytes], (out.bases - bases_before) as usize);
        }
        taken
    }

    /// Appends the bases at the start of `text` to the open record, and returns their number. Stops
    /// at any byte that is not a base, including white space.
    #[inline]
    pub fn pack_bases(self, text: &[u8], out: &mut PackedBases) -> usize {
        let bases = match self.alphabet.letters.fills_guanine_plane() {
            true => self.run::<loops::PackBases<true>>(text, out),
            false => self.run::<loops::PackBases<false>>(text, out),
        };
        if self.alphabet.keeps_letters {
            out.letters.push_text(&text[..bases], bases);
        }
        bases
    }

    #[inline]
    fn run<T: PackLoop>(self, text: &[u8], out: &mut PackedBases) -> T::Output {
        let alphabet = self.alphabet;
        // SAFETY: each kernel is compiled for features of the set that it is matched with, and
        // `Supported` proves that the processor has that set.
        unsafe {
            match self.instructions.get() {
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx512 => avx512::run::<T>(alphabet, text, out),
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx2 { uses_pext } => match uses_pext {
                    true => avx2::run::<T, true>(alphabet, text, out),
                    false => avx2::run::<T, false>(alphabet, text, out),
                },
                #[cfg(target_arch = "aarch64")]
                InstructionSet::Neon => neon::run::<T>(alphabet, text, out),
                InstructionSet::Portable => portable::run::<T>(alphabet, text, out),
            }
        }
    }
}

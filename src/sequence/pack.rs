//! Packs sequence text into bits and gaps, 64 bytes at a time.
//!
//! A kernel classifies a block into one mask for each kind of byte, and the bytes that are not
//! counted are squeezed out of the GC mask. Packing stops at the first byte that is neither a base
//! nor white space; what that byte means is the reader's business.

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
#[cfg(target_arch = "x86_64")]
mod x86;

use super::{Alphabet, Letters, Packed};
use kernel::Task;
#[cfg(target_arch = "aarch64")]
use neon::Support;
#[cfg(target_arch = "x86_64")]
use x86::Support;

/// How much of some text was packed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Taken {
    pub bytes: usize,
    /// LF, CR and CRLF each count once.
    pub line_ends: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Packer {
    alphabet: Alphabet,
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    vector: Option<Support>,
}

impl Packer {
    /// The quickest packer that this processor can run.
    pub fn new(alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            vector: Support::detect(),
        }
    }

    /// Adds the bases of `text` to the open record, up to the first byte that is not sequence.
    pub fn pack(self, text: &[u8], out: &mut Packed) -> Taken {
        match self.alphabet.letters {
            Letters::TellCFromG => self.run::<loops::Lines<true>>(text, out),
            Letters::Gc | Letters::NoUracil => self.run::<loops::Lines<false>>(text, out),
        }
    }

    /// Adds the bases that `text` starts with, and counts them. White space stops it too.
    #[inline]
    pub fn pack_bases(self, text: &[u8], out: &mut Packed) -> usize {
        match self.alphabet.letters {
            Letters::TellCFromG => self.run::<loops::Bases<true>>(text, out),
            Letters::Gc | Letters::NoUracil => self.run::<loops::Bases<false>>(text, out),
        }
    }

    #[inline]
    fn run<T: Task>(self, text: &[u8], out: &mut Packed) -> T::Output {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        if let Some(vector) = self.vector {
            return vector.run::<T>(self.alphabet, text, out);
        }
        portable::run::<T>(self.alphabet, text, out)
    }
}

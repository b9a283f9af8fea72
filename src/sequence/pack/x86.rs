//! Chooses between the kernels for x86-64.

use super::{avx2, avx512, kernel::Task};
use crate::sequence::{Alphabet, Packed};

#[derive(Clone, Copy)]
pub(super) enum Support {
    Avx512(avx512::Support),
    Avx2(avx2::Support),
}

impl Support {
    pub fn detect() -> Option<Self> {
        let widest = avx512::Support::detect().map(Self::Avx512);
        widest.or_else(|| avx2::Support::detect().map(Self::Avx2))
    }

    #[inline]
    pub fn run<T: Task>(self, alphabet: Alphabet, text: &[u8], out: &mut Packed) -> T::Output {
        match self {
            Self::Avx512(support) => support.run::<T>(alphabet, text, out),
            Self::Avx2(support) => support.run::<T>(alphabet, text, out),
        }
    }
}

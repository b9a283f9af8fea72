//! The kernel for any processor: looks up eight bytes into a word, then gathers each flag.

use super::kernel::{Block, Kernel, Masks, Task};
use crate::sequence::{Alphabet, Packed};

#[inline(never)]
pub(super) fn run<T: Task>(alphabet: Alphabet, text: &[u8], out: &mut Packed) -> T::Output {
    T::run(Portable(alphabet.classes()), text, out)
}

#[derive(Clone, Copy)]
struct Portable(&'static [u8; 256]);

impl Portable {
    #[inline(always)]
    fn classes(self, block: &Block) -> [u64; 8] {
        let (words, _) = block.as_chunks::<8>();
        std::array::from_fn(|index| {
            u64::from_le_bytes(words[index].map(|byte| self.0[usize::from(byte)]))
        })
    }
}

/// One bit for each byte of `classes`, set where the byte has `flag`.
#[inline(always)]
fn gather(classes: &[u64; 8], flag: u8) -> u64 {
    u64::from_le_bytes(classes.map(|word| {
        let flags = word >> flag.trailing_zeros() & 0x0101_0101_0101_0101;
        // The product moves the low bit of byte k to bit 56 + k.
        (flags.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    }))
}

impl Kernel for Portable {
    #[inline(always)]
    fn classify_common(self, block: &Block) -> Masks {
        let Masks { gc, guanine, counted, line_feed, .. } = self.classify_all(block);
        Masks { gc, guanine, counted, line_feed, ..Masks::default() }
    }

    #[inline(always)]
    fn classify_all(self, block: &Block) -> Masks {
        let classes = self.classes(block);
        Masks::by_flag(
            #[inline(always)]
            |flag| gather(&classes, flag),
        )
    }
}

//! What a kernel must do, and what the kernels share.

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use crate::sequence::{Alphabet, Letters};
use crate::sequence::{Packed, base};

pub(super) type Block = [u8; 64];

/// A loop that is compiled once for each kernel, with that kernel's instructions.
pub(super) trait Task {
    type Output;

    fn run(kernel: impl Kernel, text: &[u8], out: &mut Packed) -> Self::Output;
}

/// One bit for each byte of a block.
#[derive(Clone, Copy, Default)]
pub(super) struct Masks {
    /// Meaningful only where `counted` is set.
    pub gc: u64,
    /// Likewise.
    pub guanine: u64,
    pub counted: u64,
    pub ambiguous: u64,
    pub line_feed: u64,
    pub carriage_return: u64,
    pub blank: u64,
}

impl Masks {
    /// `having` gives the bytes of the block that have a flag of [`base`].
    #[inline(always)]
    pub fn by_flag(having: impl Fn(u8) -> u64) -> Self {
        Self {
            gc: having(base::GC),
            guanine: having(base::GUANINE),
            counted: having(base::COUNTED),
            ambiguous: having(base::AMBIGUOUS),
            line_feed: having(base::LINE_FEED),
            carriage_return: having(base::RETURN),
            blank: having(base::BLANK),
        }
    }
}

pub(super) trait Kernel: Copy {
    /// Sets at least `gc`, `guanine`, `counted` and `line_feed` for the commonest bytes.
    fn classify_common(self, block: &Block) -> Masks;
    fn classify_all(self, block: &Block) -> Masks;

    /// The bits of `word` where `keep` is set, moved to the low end.
    #[inline(always)]
    fn squeeze(self, word: u64, keep: u64) -> u64 {
        squeeze_by_runs(word, keep)
    }
}

/// Closes the holes in `keep` one at a time. A block of FASTA has one or two.
#[inline(always)]
pub(super) fn squeeze_by_runs(word: u64, mut keep: u64) -> u64 {
    let mut word = word & keep;
    while keep & keep.wrapping_add(1) != 0 {
        let below = keep & !keep.wrapping_add(1);
        let hole = (keep & !below).trailing_zeros() - below.trailing_ones();
        word = (word & below) | (word & !below) >> hole;
        keep = below | (keep & !below) >> hole;
    }
    word
}

/// How a vector kernel knows A, C, G, T and U: by one look-up and one comparison. Of those, C and G
/// are the ones with bit 1 set, and G has bit 2 as well.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[derive(Clone, Copy)]
pub(super) struct Common {
    /// Each letter at the index of its low four bits. The filler matches no byte that looks it up.
    pub letters: &'static [u8; 16],
    /// The bits of a byte that must match.
    pub fold: u8,
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
impl Common {
    #[inline(always)]
    pub fn of(alphabet: Alphabet) -> Self {
        let letters = match alphabet.letters {
            Letters::NoUracil => b"\xffA\xffCT\xff\xffG\xff\xff\xff\xff\xff\xff\xff\xff",
            _ => b"\xffA\xffCTU\xffG\xff\xff\xff\xff\xff\xff\xff\xff",
        };
        Self { letters, fold: if alphabet.mask_lowercase { !0 } else { !0x20 } }
    }
}

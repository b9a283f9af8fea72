//! Packs sequence text into bits and gaps, 64 bytes at a time.
//!
//! A kernel classifies a block into one mask for each kind of byte, and the bytes that are not
//! counted are squeezed out of the GC mask. Packing stops at the first byte that is neither a base
//! nor white space; what that byte means is the reader's business.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
#[cfg(test)]
mod tests;

use super::{Alphabet, Letters, Packed, gaps::Mark};
use crate::density::low_bits;

type Block = [u8; 64];

/// Room for the bits of this many blocks is made at a time.
const BLOCKS_AT_ONCE: usize = 64;

/// How much of some text was packed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Taken {
    pub bytes: usize,
    /// LF, CR and CRLF each count once.
    pub line_ends: u64,
}

/// One bit for each byte of a block.
#[derive(Clone, Copy, Default)]
struct Masks {
    /// Meaningful only where `counted` is set.
    gc: u64,
    /// Likewise.
    guanine: u64,
    counted: u64,
    ambiguous: u64,
    line_feed: u64,
    carriage_return: u64,
    blank: u64,
}

trait Kernel: Copy {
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
fn squeeze_by_runs(word: u64, mut keep: u64) -> u64 {
    let mut word = word & keep;
    while keep & keep.wrapping_add(1) != 0 {
        let below = keep & !keep.wrapping_add(1);
        let hole = (keep & !below).trailing_zeros() - below.trailing_ones();
        word = (word & below) | (word & !below) >> hole;
        keep = below | (keep & !below) >> hole;
    }
    word
}

#[derive(Clone, Copy)]
pub(crate) struct Packer {
    alphabet: Alphabet,
    #[cfg(target_arch = "x86_64")]
    vector: Option<avx2::Support>,
}

impl Packer {
    /// The quickest packer that this processor can run.
    pub fn new(alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            #[cfg(target_arch = "x86_64")]
            vector: avx2::Support::detect(),
        }
    }

    pub fn alphabet(self) -> Alphabet {
        self.alphabet
    }

    /// Adds the bases of `text` to the open record, up to the first byte that is not sequence.
    pub fn pack(self, text: &[u8], out: &mut Packed) -> Taken {
        #[cfg(target_arch = "x86_64")]
        if let Some(vector) = self.vector {
            return vector.pack(self.alphabet, text, out);
        }
        pack_with(portable::Portable::new(self.alphabet), self.alphabet, text, out)
    }
}

#[inline(always)]
fn pack_with(kernel: impl Kernel, alphabet: Alphabet, text: &[u8], out: &mut Packed) -> Taken {
    match alphabet.letters {
        Letters::TellCFromG => pack_planes::<true>(kernel, text, out),
        Letters::Gc | Letters::NoUracil => pack_planes::<false>(kernel, text, out),
    }
}

#[inline(always)]
fn pack_planes<const BOTH: bool>(kernel: impl Kernel, text: &[u8], out: &mut Packed) -> Taken {
    // Marks before this one may be another record's, and are never lengthened.
    let first_mark = out.marks.len();
    let mut taken = Taken::default();
    let mut try_common = true;
    loop {
        if try_common {
            let (blocks, _) = text[taken.bytes..].as_chunks::<64>();
            let blocks = &blocks[..blocks.len().min(BLOCKS_AT_ONCE)];
            if pack_common::<BOTH>(kernel, blocks, out, &mut taken) == BLOCKS_AT_ONCE {
                continue;
            }
        }
        let (before, lines_before, bits_before) = (taken.bytes, taken.line_ends, out.bits.len());
        pack_any::<BOTH>(kernel, &text[before..], out, first_mark, &mut taken);
        if taken.bytes - before < 64 {
            return taken;
        }
        // Gaps and carriage returns come together, so stay here until a block has neither.
        let others = 64 - (out.bits.len() - bits_before) as u64;
        try_common = others == taken.line_ends - lines_before;
    }
}

/// Packs `blocks` while they hold only common letters and line feeds, and returns how many did.
/// This loop is where the time goes.
#[inline(always)]
fn pack_common<const BOTH: bool>(
    kernel: impl Kernel,
    blocks: &[Block],
    out: &mut Packed,
    taken: &mut Taken,
) -> usize {
    let before = out.bits.len();
    let count = out.bits.append(
        64 * blocks.len(),
        #[inline(always)]
        |bits| match BOTH {
            false => while_common(
                kernel,
                blocks,
                #[inline(always)]
                |gc, _, count| bits.push(gc, count),
            ),
            true => out.guanine.append(
                64 * blocks.len(),
                #[inline(always)]
                |second| {
                    while_common(
                        kernel,
                        blocks,
                        #[inline(always)]
                        |gc, guanine, count| {
                            bits.push(gc, count);
                            second.push(guanine, count);
                        },
                    )
                },
            ),
        },
    );
    let bases = out.bits.len() - before;
    out.bases += bases as u64;
    taken.bytes += 64 * count;
    taken.line_ends += (64 * count - bases) as u64;
    count
}

#[inline(always)]
fn while_common(
    kernel: impl Kernel,
    blocks: &[Block],
    mut push: impl FnMut(u64, u64, usize),
) -> usize {
    for (index, block) in blocks.iter().enumerate() {
        let Masks { gc, guanine, counted, line_feed, .. } = kernel.classify_common(block);
        if counted | line_feed != !0 {
            return index;
        }
        let count = counted.count_ones() as usize;
        push(kernel.squeeze(gc, counted), kernel.squeeze(guanine, counted), count);
    }
    blocks.len()
}

/// Packs up to 64 bytes of any kind from the start of `text`.
#[inline(always)]
fn pack_any<const BOTH: bool>(
    kernel: impl Kernel,
    text: &[u8],
    out: &mut Packed,
    first_mark: usize,
    taken: &mut Taken,
) {
    let mut padded = [0; 64];
    let block = text.first_chunk().unwrap_or_else(|| {
        padded[..text.len()].copy_from_slice(text);
        &padded
    });
    let Masks { gc, guanine, counted, ambiguous, line_feed, carriage_return, blank } =
        kernel.classify_all(block);
    let bytes =
        (counted | ambiguous | line_feed | carriage_return | blank).trailing_ones() as usize;
    let valid = low_bits(bytes);
    let (counted, ambiguous) = (counted & valid, ambiguous & valid);
    let before_feed = line_feed >> 1 | u64::from(text.get(64) == Some(&b'\n')) << 63;
    taken.bytes += bytes;
    taken.line_ends +=
        u64::from(((line_feed | carriage_return & !before_feed) & valid).count_ones());

    let end = out.bases + u64::from((counted | ambiguous).count_ones());
    if ambiguous != 0 {
        let mark = match counted {
            0 => Mark::run(out.bases..end),
            _ => Mark::mask(out.bases, kernel.squeeze(ambiguous, ambiguous | counted)),
        };
        if !out.marks[first_mark..].last_mut().is_some_and(|last| last.absorb(mark)) {
            out.marks.push(mark);
        }
    }
    out.bits.push(kernel.squeeze(gc, counted), counted.count_ones() as usize);
    if BOTH {
        out.guanine.push(kernel.squeeze(guanine, counted), counted.count_ones() as usize);
    }
    out.bases = end;
}

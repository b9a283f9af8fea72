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

use super::{Packed, gaps::Mark};
use crate::density::{Appender, low_bits};

type Block = [u8; 64];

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
    counted: u64,
    ambiguous: u64,
    line_feed: u64,
    carriage_return: u64,
    blank: u64,
}

trait Kernel: Copy {
    /// Sets at least `gc`, `counted` and `line_feed` for the bytes that most blocks are made of.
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
    mask_lowercase: bool,
    #[cfg(target_arch = "x86_64")]
    vector: Option<avx2::Support>,
}

impl Packer {
    /// The quickest packer that this processor can run.
    pub fn new(mask_lowercase: bool) -> Self {
        Self {
            mask_lowercase,
            #[cfg(target_arch = "x86_64")]
            vector: avx2::Support::detect(),
        }
    }

    /// Adds the bases of `text` to the open record, up to the first byte that is not sequence.
    pub fn pack(self, text: &[u8], out: &mut Packed) -> Taken {
        #[cfg(target_arch = "x86_64")]
        if let Some(vector) = self.vector {
            return vector.pack(self.mask_lowercase, text, out);
        }
        pack_with(portable::Portable::new(self.mask_lowercase), text, out)
    }
}

#[inline(always)]
fn pack_with(kernel: impl Kernel, text: &[u8], out: &mut Packed) -> Taken {
    let bits = out.bits.appender();
    let (offset, first_mark) = (out.bases.wrapping_sub(bits.len() as u64), out.marks.len());
    let mut sink = Sink { bits, marks: &mut out.marks, first_mark, offset, line_ends: 0 };
    let (blocks, rest) = text.as_chunks::<64>();
    let bytes = 'pack: {
        for (index, block) in blocks.iter().enumerate() {
            let taken = sink.add(kernel, block, 64, &text[64 * index..]);
            if taken < 64 {
                break 'pack 64 * index + taken;
            }
        }
        let mut last = [0; 64];
        last[..rest.len()].copy_from_slice(rest);
        64 * blocks.len() + sink.add(kernel, &last, rest.len(), rest)
    };
    out.bases = sink.bases();
    Taken { bytes, line_ends: sink.line_ends }
}

struct Sink<'a> {
    bits: Appender<'a>,
    marks: &'a mut Vec<Mark>,
    /// Marks before this one may be another record's, and are never lengthened.
    first_mark: usize,
    /// The open record's bases, less the number of bits.
    offset: u64,
    line_ends: u64,
}

impl Sink<'_> {
    #[inline(always)]
    fn bases(&self) -> u64 {
        self.offset.wrapping_add(self.bits.len() as u64)
    }

    /// Packs the first `len` bytes of `block`, which `text` starts with; any others must be 0.
    /// Returns how many it took.
    #[inline(always)]
    fn add(&mut self, kernel: impl Kernel, block: &Block, len: usize, text: &[u8]) -> usize {
        let masks = kernel.classify_common(block);
        if masks.counted | masks.line_feed == low_bits(len) {
            let count = masks.counted.count_ones() as usize;
            self.bits.push(kernel.squeeze(masks.gc, masks.counted), count);
            self.line_ends += (len - count) as u64;
            return len;
        }

        let Masks { gc, counted, ambiguous, line_feed, carriage_return, blank } =
            kernel.classify_all(block);
        let taken = (counted | ambiguous | line_feed | carriage_return | blank).trailing_ones();
        let valid = low_bits(taken as usize);
        let (counted, ambiguous) = (counted & valid, ambiguous & valid);
        let before_feed = line_feed >> 1 | u64::from(text.get(64) == Some(&b'\n')) << 63;
        self.line_ends +=
            u64::from(((line_feed | carriage_return & !before_feed) & valid).count_ones());

        if ambiguous != 0 {
            let (start, count) = (self.bases(), u64::from(ambiguous.count_ones()));
            let mark = match counted {
                0 => Mark::run(start..start + count),
                _ => Mark::mask(start, kernel.squeeze(ambiguous, ambiguous | counted)),
            };
            if !self.marks[self.first_mark..].last_mut().is_some_and(|last| last.absorb(mark)) {
                self.marks.push(mark);
            }
            self.offset = self.offset.wrapping_add(count);
        }
        self.bits.push(kernel.squeeze(gc, counted), counted.count_ones() as usize);
        taken as usize
    }
}

//! The loops that drive a kernel. With `BOTH`, they fill the second plane too.

use super::{
    Taken,
    kernel::{Block, Kernel, Masks, Task},
};
use crate::density::low_bits;
use crate::sequence::{Packed, base::is_base, gaps::Mark};

/// Room for the bits of this many blocks is made at a time.
const BLOCKS_AT_ONCE: usize = 64;
/// The same in a read, which is most often short.
const BLOCKS_OF_A_READ: usize = 5;

/// Packs bases and white space.
pub(super) struct Lines<const BOTH: bool>;

impl<const BOTH: bool> Task for Lines<BOTH> {
    type Output = Taken;

    #[inline(always)]
    fn run(kernel: impl Kernel, text: &[u8], out: &mut Packed) -> Taken {
        // Marks before this one may be another record's, and are never lengthened.
        let first_mark = out.marks.len();
        let mut taken = Taken::default();
        let mut try_common = true;
        loop {
            if try_common {
                let blocks = first_blocks(&text[taken.bytes..], BLOCKS_AT_ONCE);
                let (whole, bases) = pack_common::<BOTH, true>(kernel, blocks, out);
                taken.bytes += 64 * whole;
                taken.line_ends += (64 * whole - bases) as u64;
                if whole == BLOCKS_AT_ONCE {
                    continue;
                }
            }
            let (before, lines_before, bits_before) =
                (taken.bytes, taken.line_ends, out.bits.len());
            pack_any::<BOTH, true>(kernel, &text[before..], out, first_mark, &mut taken);
            if taken.bytes - before < 64 {
                return taken;
            }
            // Gaps and carriage returns come together, so stay here until a block has neither.
            let others = 64 - (out.bits.len() - bits_before) as u64;
            try_common = others == taken.line_ends - lines_before;
        }
    }
}

/// Packs bases alone.
pub(super) struct Bases<const BOTH: bool>;

impl<const BOTH: bool> Task for Bases<BOTH> {
    type Output = usize;

    #[inline(always)]
    fn run(kernel: impl Kernel, text: &[u8], out: &mut Packed) -> usize {
        let (first_mark, mut taken) = (out.marks.len(), Taken::default());
        loop {
            let blocks = first_blocks(&text[taken.bytes..], BLOCKS_OF_A_READ);
            let (whole, bases) = pack_common::<BOTH, false>(kernel, blocks, out);
            taken.bytes += bases;
            if !text.get(taken.bytes).is_some_and(|&byte| is_base(byte)) {
                return taken.bytes;
            }
            if whole < BLOCKS_OF_A_READ {
                pack_any::<BOTH, false>(kernel, &text[taken.bytes..], out, first_mark, &mut taken);
            }
        }
    }
}

#[inline(always)]
fn first_blocks(text: &[u8], most: usize) -> &[Block] {
    let (blocks, _) = text.as_chunks();
    &blocks[..blocks.len().min(most)]
}

/// Packs the common letters that `blocks` start with: with `LINE_FEEDS`, those in whole blocks that
/// hold nothing else. Returns how many blocks were packed whole, and how many bases.
#[inline(always)]
fn pack_common<const BOTH: bool, const LINE_FEEDS: bool>(
    kernel: impl Kernel,
    blocks: &[Block],
    out: &mut Packed,
) -> (usize, usize) {
    let (before, most) = (out.bits.len(), 64 * blocks.len());
    let whole = out.bits.append(
        most,
        #[inline(always)]
        |bits| match BOTH {
            false => while_common::<LINE_FEEDS>(
                kernel,
                blocks,
                #[inline(always)]
                |gc, _, count| bits.push(gc, count),
            ),
            true => out.guanine.append(
                most,
                #[inline(always)]
                |second| {
                    while_common::<LINE_FEEDS>(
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
    (whole, bases)
}

/// Gives `push` each block's bits for both planes, and their number. This is where the time goes.
#[inline(always)]
fn while_common<const LINE_FEEDS: bool>(
    kernel: impl Kernel,
    blocks: &[Block],
    mut push: impl FnMut(u64, u64, usize),
) -> usize {
    for (index, block) in blocks.iter().enumerate() {
        let Masks { gc, guanine, counted, line_feed, .. } = kernel.classify_common(block);
        if LINE_FEEDS && counted | line_feed == !0 {
            let count = counted.count_ones() as usize;
            push(kernel.squeeze(gc, counted), kernel.squeeze(guanine, counted), count);
        } else if LINE_FEEDS {
            return index;
        } else if counted == !0 {
            push(gc, guanine, 64);
        } else {
            let count = counted.trailing_ones() as usize;
            push(gc & low_bits(count), guanine & low_bits(count), count);
            return index;
        }
    }
    blocks.len()
}

/// Packs up to 64 bytes of any kind from the start of `text`.
#[inline(always)]
fn pack_any<const BOTH: bool, const WHITE_SPACE: bool>(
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
    let white_space = if WHITE_SPACE { line_feed | carriage_return | blank } else { 0 };
    let bytes = (counted | ambiguous | white_space).trailing_ones() as usize;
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

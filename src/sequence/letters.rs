//! Keeps the letters of the bases beside their bits, for a scan that gives each row's sequence.
//!
//! At a byte each, the letters of a chromosome would take several times as long to store as the
//! chromosome takes to search, because the operating system has to supply that much fresh memory.
//! So new letters go to a buffer, and those of a long record are moved from there into *blocks* of
//! 64. Nearly every block is A, C, G and T in one case, and takes two bits for each letter.

mod block;
#[cfg(test)]
mod tests;

use std::{borrow::Cow, ops::Range};

use super::{Coordinate, base::is_base};
use block::{BLOCK_LEN, Blocks};

/// Letters are unpacked this many blocks at a time.
const BLOCKS_PER_PIECE: usize = 64;

#[derive(Clone, Default)]
pub(crate) struct Letters {
    blocks: Blocks,
    /// The letters after the last block.
    latest: Vec<u8>,
}

impl Letters {
    pub fn len(&self) -> usize {
        BLOCK_LEN * self.blocks.len() + self.latest.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes of memory that the letters take.
    pub fn size(&self) -> usize {
        self.blocks.size() + self.latest.len()
    }

    /// Appends the letters in `text`, which holds `bases` bases and otherwise only white space.
    #[inline(never)]
    pub(super) fn push_text(&mut self, text: &[u8], bases: usize) {
        let before = self.latest.len();
        // Each byte that the fast path leaves out is white space. So if it gives the right number
        // of letters, it has left out all the white space.
        push_without_line_ends(&mut self.latest, text);
        if self.latest.len() != before + bases {
            self.latest.truncate(before);
            self.latest.extend(text.iter().filter(|&&byte| is_base(byte)));
        }
    }

    /// Appends the letters of `range` of a 2bit record. `codes` must start at the byte that holds
    /// the first base. Each list of runs must be in order and free of overlaps.
    pub fn push_two_bit(
        &mut self,
        codes: &[u8],
        range: Range<Coordinate>,
        unknown: &[Range<Coordinate>],
        lower_case: &[Range<Coordinate>],
    ) {
        let latest = &mut self.latest;
        let before = latest.len();
        let spell = |code: &u8| [6, 4, 2, 0].map(|shift| b"TCAG"[usize::from(code >> shift & 3)]);
        let bytes = (range.end.div_ceil(4) - range.start / 4) as usize;
        latest.extend(codes[..bytes].iter().flat_map(spell));
        latest.drain(before..before + range.start as usize % 4);
        latest.truncate(before + (range.end - range.start) as usize);
        let added = &mut latest[before..];
        offsets_in(&range, unknown).for_each(|run| added[run].fill(b'N'));
        offsets_in(&range, lower_case).for_each(|run| added[run].make_ascii_lowercase());
    }

    /// Turns the last `count` letters into upper case, if letters are kept. They must have been
    /// added since the last call to `compact`.
    pub fn make_last_upper_case(&mut self, count: usize) {
        let start = self.latest.len().saturating_sub(count);
        self.latest[start..].make_ascii_uppercase();
    }

    /// Appends the letters at `range` in `other`, and compacts them.
    pub(super) fn extend_from(&mut self, other: &Self, range: Range<usize>) {
        for piece in other.pieces(range) {
            let missing = self.latest.len().next_multiple_of(BLOCK_LEN) - self.latest.len();
            let (head, rest) = piece.split_at(missing.min(piece.len()));
            self.latest.extend_from_slice(head);
            self.compact();
            let (blocks, tail) = rest.as_chunks();
            self.blocks.extend(blocks);
            self.latest.extend_from_slice(tail);
        }
    }

    /// Moves the latest letters into blocks, as far as they fill them.
    pub(super) fn compact(&mut self) {
        let (blocks, _) = self.latest.as_chunks();
        self.blocks.extend(blocks);
        self.latest.drain(..size_of_val(blocks));
    }

    /// Makes room for `letters` in all, if any are kept.
    pub(super) fn reserve_total(&mut self, letters: usize) {
        if !self.is_empty() {
            self.blocks.reserve_total(letters / BLOCK_LEN);
        }
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        if len < BLOCK_LEN * self.blocks.len() {
            self.latest = self.blocks.get(len / BLOCK_LEN).into();
            self.blocks.truncate(len / BLOCK_LEN);
        }
        self.latest.truncate(len - BLOCK_LEN * self.blocks.len());
    }

    /// The letters at `range`, in pieces. There are none if letters are not kept.
    pub fn pieces(&self, range: Range<usize>) -> impl Iterator<Item = Cow<'_, [u8]>> {
        let in_blocks = BLOCK_LEN * self.blocks.len();
        let end = range.end.min(in_blocks);
        let starts = (range.start..end).step_by(BLOCK_LEN * BLOCKS_PER_PIECE);
        let unpacked = starts.map(move |start| {
            let end = end.min(start + BLOCK_LEN * BLOCKS_PER_PIECE);
            let blocks = (start / BLOCK_LEN..end.div_ceil(BLOCK_LEN)).map(|it| self.blocks.get(it));
            let mut letters = blocks.collect::<Vec<_>>().into_flattened();
            letters.drain(..start % BLOCK_LEN);
            letters.truncate(end - start);
            letters.into()
        });
        let [start, end] = [range.start, range.end].map(|at| at.saturating_sub(in_blocks));
        unpacked.chain(self.latest.get(start..end).filter(|it| !it.is_empty()).map(Cow::from))
    }
}

/// Appends `text` without its LF or CRLF line ends. It guesses that each line is as long as the one
/// before, and searches for a line's end only if that is wrong. So it may miss some line ends.
fn push_without_line_ends(letters: &mut Vec<u8>, mut text: &[u8]) {
    letters.reserve(text.len());
    let mut width = 0;
    while !text.is_empty() {
        if text.get(width) != Some(&b'\n') {
            width = memchr::memchr(b'\n', text).unwrap_or(text.len());
        }
        let line = &text[..width];
        letters.extend_from_slice(line.strip_suffix(b"\r").unwrap_or(line));
        text = text.get(width + 1..).unwrap_or_default();
    }
}

/// The parts of `runs` that lie in `range`, counted from its start.
fn offsets_in(
    range: &Range<Coordinate>,
    runs: &[Range<Coordinate>],
) -> impl Iterator<Item = Range<usize>> {
    let offset = |at: Coordinate| (at.clamp(range.start, range.end) - range.start) as usize;
    let rest = &runs[runs.partition_point(|run| run.end <= range.start)..];
    let inside = rest.iter().take_while(|run| run.start < range.end);
    inside.map(move |run| offset(run.start)..offset(run.end))
}

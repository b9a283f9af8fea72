//! Keeps the letters of the bases beside their bits, for a scan that gives each row's sequence.

use std::ops::Range;

use super::{Coordinate, PackedBases, base::is_base};

impl PackedBases {
    /// Appends the letters in `text`, which holds `bases` bases and otherwise only white space.
    #[inline(never)]
    pub(super) fn push_letters(&mut self, text: &[u8], bases: u64) {
        let before = self.letters.len();
        self.letters.reserve(text.len());
        let wanted = before + bases as usize;
        // Each byte that the fast path leaves out is white space. So if it gives the right number
        // of letters, it has left out all the white space.
        push_without_line_ends(&mut self.letters, text);
        if self.letters.len() != wanted {
            self.letters.truncate(before);
            self.letters.extend(text.iter().filter(|&&byte| is_base(byte)));
        }
    }

    /// Appends the letters of `range` of a 2bit record. `codes` must start at the byte that holds
    /// the first base. Each list of blocks must be in order and free of overlaps.
    pub fn push_two_bit_letters(
        &mut self,
        codes: &[u8],
        range: Range<Coordinate>,
        unknown: &[Range<Coordinate>],
        lower_case: &[Range<Coordinate>],
    ) {
        let before = self.letters.len();
        let spell = |code: &u8| [6, 4, 2, 0].map(|shift| b"TCAG"[usize::from(code >> shift & 3)]);
        let bytes = (range.end.div_ceil(4) - range.start / 4) as usize;
        self.letters.extend(codes[..bytes].iter().flat_map(spell));
        self.letters.drain(before..before + range.start as usize % 4);
        self.letters.truncate(before + (range.end - range.start) as usize);
        let added = &mut self.letters[before..];
        offsets_in(&range, unknown).for_each(|block| added[block].fill(b'N'));
        offsets_in(&range, lower_case).for_each(|block| added[block].make_ascii_lowercase());
    }

    /// Turns the letters of the open record, if they are kept, into upper case.
    pub fn make_open_record_upper_case(&mut self) {
        let start = self.letters.len().saturating_sub(self.bases as usize);
        self.letters[start..].make_ascii_uppercase();
    }
}

/// Appends `text` without its LF or CRLF line ends. It guesses that each line is as long as the one
/// before, and searches for a line's end only if that is wrong. So it may miss some line ends.
fn push_without_line_ends(letters: &mut Vec<u8>, mut text: &[u8]) {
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

/// The parts of `blocks` that lie in `range`, counted from its start.
fn offsets_in(
    range: &Range<Coordinate>,
    blocks: &[Range<Coordinate>],
) -> impl Iterator<Item = Range<usize>> {
    let offset = |at: Coordinate| (at.clamp(range.start, range.end) - range.start) as usize;
    let rest = &blocks[blocks.partition_point(|block| block.end <= range.start)..];
    let inside = rest.iter().take_while(|block| block.start < range.end);
    inside.map(move |block| offset(block.start)..offset(block.end))
}

//! Stores the gaps that are short enough for a domain to cross. They take at most a few bytes for
//! each cell, which is a run of `resolution` counted bases.
//!
//! They are needed only to give each cell boundary its coordinate. So it is enough to know whether
//! a gap lies on a boundary or inside a cell, and all the gaps inside one cell are stored as one.
//! A gap's *place* is `2c` on the boundary before cell `c`, and `2c + 1` inside that cell.
//!
//! Each gap is stored as two variable-length integers (LEB128): how far its place is from the
//! previous gap's, and its length.

/// Adds the gaps of one segment to a list of bytes.
pub(super) struct GapWriter {
    cell_size: u64,
    written_place: u64,
    /// The place and length of the latest gap. It is not written yet, because the next gap may have
    /// the same place, and the two are then stored as one.
    place: u64,
    length: u64,
}

impl GapWriter {
    pub fn new(cell_size: u64) -> Self {
        Self { cell_size, written_place: 0, place: 0, length: 0 }
    }

    /// Adds a gap that follows `counted_before` of the segment's counted bases.
    pub fn push(&mut self, bytes: &mut Vec<u8>, counted_before: u64, length: u64) {
        let place = counted_before / self.cell_size + counted_before.div_ceil(self.cell_size);
        if place != self.place {
            self.flush(bytes);
            self.place = place;
        }
        self.length += length;
    }

    pub fn flush(&mut self, bytes: &mut Vec<u8>) {
        if self.length > 0 {
            write_number(bytes, self.place - self.written_place);
            write_number(bytes, std::mem::take(&mut self.length));
            self.written_place = self.place;
        }
    }
}

/// Reads the gaps of one segment. It must be asked about cells from left to right.
pub(super) struct GapReader<'a> {
    /// The bytes that are still unread. The first number in them is the length of the gap at
    /// `next_place`.
    bytes: &'a [u8],
    next_place: u64,
    ambiguous_so_far: u64,
}

impl<'a> GapReader<'a> {
    pub fn new(mut bytes: &'a [u8]) -> Self {
        let next_place = read_number(&mut bytes);
        Self { bytes, next_place, ambiguous_so_far: 0 }
    }

    /// The number of ambiguous bases before the first counted base of `cell`.
    pub fn ambiguous_before_first_base(&mut self, cell: usize) -> u64 {
        self.pass_through(2 * cell as u64)
    }

    /// The number of ambiguous bases before the last counted base of `cell`.
    pub fn ambiguous_before_last_base(&mut self, cell: usize) -> u64 {
        self.pass_through(2 * cell as u64 + 1)
    }

    fn pass_through(&mut self, place: u64) -> u64 {
        while !self.bytes.is_empty() && self.next_place <= place {
            self.ambiguous_so_far += read_number(&mut self.bytes);
            self.next_place += read_number(&mut self.bytes);
        }
        self.ambiguous_so_far
    }
}

fn write_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Removes one LEB128 number from the front of `bytes` and returns it, or 0 if `bytes` is empty.
fn read_number(bytes: &mut &[u8]) -> u64 {
    let mut number = 0;
    let mut shift = 0;
    while let Some(&byte) = bytes.split_off_first() {
        number |= u64::from(byte & 0x7f) << shift;
        shift += 7;
        if byte < 0x80 {
            break;
        }
    }
    number
}

//! The number of ones in each cell of a bitstream, which is all that a partition depends on.

use crate::density::{Bits, Span, low_bits, with_cpu_features};

/// Calls `take` with the ones in each `size` bits of `span`. The last cell may be shorter.
#[inline]
pub(crate) fn count_cells(bits: &Bits, span: Span, size: usize, mut take: impl FnMut(u64)) {
    with_cpu_features(
        #[inline(always)]
        || {
            for start in span.clone().step_by(size) {
                let end = span.end.min(start + size);
                take(bits.count_ones(start..end) as u64);
            }
        },
    );
}

/// The cells of any number of bitstreams. Each count takes only as many bits as the largest
/// possible one needs, such as 7 for cells of 100.
pub(crate) struct CellCounts {
    cell_size: usize,
    bits_per_count: usize,
    packed: Bits,
}

impl CellCounts {
    /// `cell_size` is from 1 to 2³² − 1.
    pub fn new(cell_size: usize) -> Self {
        Self { cell_size, bits_per_count: cell_size.ilog2() as usize + 1, packed: Bits::new() }
    }

    /// Counts and stores the ones in each cell of `span`. Returns the index of its first cell among
    /// all the stored cells.
    pub fn push(&mut self, bits: &Bits, span: Span) -> usize {
        let first_cell = self.packed.len() / self.bits_per_count;
        let room = span.len().div_ceil(self.cell_size) * self.bits_per_count;
        self.packed.append(room, |packed| {
            count_cells(bits, span, self.cell_size, |ones| packed.push(ones, self.bits_per_count));
        });
        first_cell
    }

    /// The cells of a span of `bits` bits, for which [`push`](Self::push) returned `first_cell`.
    pub fn get(&self, first_cell: usize, bits: u64) -> Cells<'_> {
        Cells { counts: self, first_cell, bits }
    }
}

/// The cells of one bitstream, numbered from 0.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'a> {
    counts: &'a CellCounts,
    first_cell: usize,
    bits: u64,
}

impl Cells<'_> {
    pub fn len(self) -> usize {
        (self.bits as usize).div_ceil(self.counts.cell_size)
    }

    pub fn bit_count(self) -> u64 {
        self.bits
    }

    #[inline]
    pub fn ones_in(self, cell: usize) -> u64 {
        let width = self.counts.bits_per_count;
        self.counts.packed.word_at((self.first_cell + cell) * width) & low_bits(width)
    }

    /// The cell that holds the bit at `position`.
    pub fn cell_at(self, position: u64) -> usize {
        position as usize / self.counts.cell_size
    }

    /// The number of bits before `cell`, which may be one past the last cell.
    #[inline]
    pub fn bits_before(self, cell: usize) -> u64 {
        self.bits.min((cell * self.counts.cell_size) as u64)
    }
}

//! Running counts of a record's bases, so that any stretch is the difference of two.

use std::ops::Sub;

use super::{Contig, Coordinate, Cursor};
use crate::density::Bits;

#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub counted: u64,
    pub gc: u64,
    /// 0 unless G was told from C.
    pub guanine: u64,
}

impl Sub for Counts {
    type Output = Self;

    #[inline]
    fn sub(self, before: Self) -> Self {
        Self {
            counted: self.counted - before.counted,
            gc: self.gc - before.gc,
            guanine: self.guanine - before.guanine,
        }
    }
}

/// A place in a record that only moves right, so that all its moves cost one pass.
#[derive(Clone)]
pub(crate) struct Edge<'a> {
    cursor: Cursor<'a>,
    bits: &'a Bits,
    guanine: Option<&'a Bits>,
    position: usize,
    before: Counts,
}

impl<'a> Edge<'a> {
    pub fn new(contig: &Contig<'a>) -> Self {
        Self {
            cursor: contig.cursor(),
            bits: contig.bits,
            guanine: Some(contig.guanine).filter(|plane| !plane.is_empty()),
            position: contig.span.start,
            before: Counts::default(),
        }
    }

    /// The counts of the bases before `offset`, which is from the first base that was read.
    #[inline(always)]
    pub fn advance(&mut self, offset: Coordinate) -> Counts {
        let passed = self.position..self.cursor.position(offset);
        self.position = passed.end;
        self.before.counted += passed.len() as u64;
        self.before.gc += self.bits.count_ones(passed.clone()) as u64;
        if let Some(guanine) = self.guanine {
            self.before.guanine += guanine.count_ones(passed) as u64;
        }
        self.before
    }
}

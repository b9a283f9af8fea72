//! How many bases of each kind a stretch of a record holds.

use std::ops::{Add, Sub};

/// The numbers of counted bases, of G and C, and of G alone.
#[derive(Clone, Copy, Default)]
pub(crate) struct BaseCounts {
    pub counted: u64,
    pub gc: u64,
    /// This is 0 unless C was distinguished from G.
    pub guanine: u64,
}

impl Add for BaseCounts {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            counted: self.counted + other.counted,
            gc: self.gc + other.gc,
            guanine: self.guanine + other.guanine,
        }
    }
}

impl Sub for BaseCounts {
    type Output = Self;

    #[inline]
    fn sub(self, earlier: Self) -> Self {
        Self {
            counted: self.counted - earlier.counted,
            gc: self.gc - earlier.gc,
            guanine: self.guanine - earlier.guanine,
        }
    }
}

//! A stretch of a record, and its counts.

/// A stretch of a record. Coordinates are 0-based and half-open.
///
/// Ambiguous bases make up whatever `gc_count + at_count` leaves of `end - start`. Only
/// [`Search::measure`](crate::Search::measure) and its like give one with no counted base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Region {
    /// The first base.
    pub start: u64,
    /// One past the last base. Above the record's length if the region crosses a circle's origin.
    pub end: u64,
    /// The number of G, C and S; in a bitstream, of ones.
    pub gc_count: u64,
    /// The number of A, T, U and W; in a bitstream, of zeros.
    pub at_count: u64,
    pub(crate) detail: Detail,
}

/// What a search knows of a region beyond its GC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Detail {
    None,
    /// `total` is G − C from the start of what was scanned to the region's end.
    Skew {
        g_count: u64,
        total: i64,
    },
    Cpg {
        g_count: u64,
        cpg_count: u64,
    },
    /// Its place in a list of intervals.
    Interval(usize),
    /// Which of several sets of regions it belongs to.
    Layer(usize),
}

impl Region {
    /// The number of G, if the search told G from C.
    pub fn g_count(&self) -> Option<u64> {
        match self.detail {
            Detail::Skew { g_count, .. } | Detail::Cpg { g_count, .. } => Some(g_count),
            _ => None,
        }
    }

    /// The number of CpG with both bases in the region, if the search counted them.
    pub fn cpg_count(&self) -> Option<u64> {
        let Detail::Cpg { cpg_count, .. } = self.detail else { return None };
        Some(cpg_count)
    }

    /// G − C from the start of what was scanned to this region's end, for windows of skew.
    pub fn cumulative_skew(&self) -> Option<i64> {
        let Detail::Skew { total, .. } = self.detail else { return None };
        Some(total)
    }

    /// Which of the [`Intervals`](crate::Intervals) this is, counted from 0, if they were measured.
    pub fn interval(&self) -> Option<usize> {
        let Detail::Interval(index) = self.detail else { return None };
        Some(index)
    }

    /// The bases that are not ambiguous: the length by which regions are ranked.
    pub(crate) fn counted(&self) -> u64 {
        self.gc_count + self.at_count
    }

    pub(crate) fn layer(&self) -> Option<usize> {
        let Detail::Layer(index) = self.detail else { return None };
        Some(index)
    }
}

//! The result of every search: an interval of a record, with the counts of its bases.

use super::DomainClass;

/// An interval of a record. Coordinates are 0-based and half-open.
///
/// The number of ambiguous bases is `len() - gc_count - at_count`. Only searches that measure given
/// intervals, such as [`Search::measure`](crate::Search::measure), can give a region with no
/// counted base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Region {
    /// The first base.
    pub start: u64,
    /// One past the last base. It exceeds the record's length if the region crosses the origin of a
    /// circular record.
    pub end: u64,
    /// The number of G, C and S bases, or of ones if the input is a bitstream.
    pub gc_count: u64,
    /// The number of A, T, U and W bases, or of zeros if the input is a bitstream.
    pub at_count: u64,
    pub(crate) detail: Detail,
}

/// The values that some searches add to a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Detail {
    None,
    /// A window of GC skew. `total` is the number of G less the number of C, from the start of what
    /// was scanned to the region's end.
    Skew {
        g_count: u64,
        total: i64,
    },
    Cpg {
        g_count: u64,
        cpg_count: u64,
    },
    Interval(MeasuredInterval),
    /// The index of the stratum that the region belongs to.
    Stratum(usize),
    /// The z-score is stored as the bits of an `f64`, so that regions can be compared and hashed.
    Domain {
        class: DomainClass,
        z_score_bits: u64,
    },
}

/// What was measured for one of the [`Intervals`](crate::Intervals) that a scan was given. The
/// optional counts have `has_` flags, because those take less room than `Option`s would.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct MeasuredInterval {
    /// The index of this interval among the scan's intervals.
    pub index: u32,
    /// The number of bases in the interval's blocks, such as the exons of a gene.
    pub length: u64,
    pub g_count: u64,
    pub cpg_count: u64,
    pub has_g_count: bool,
    pub has_cpg_count: bool,
}

impl Region {
    /// The number of bases from `start` to `end`, including the ambiguous ones. For a measured
    /// interval with several [blocks](crate::Intervals::blocks), only the bases in the blocks
    /// count.
    #[inline]
    pub fn len(&self) -> u64 {
        match self.detail {
            Detail::Interval(interval) => interval.length,
            _ => self.end - self.start,
        }
    }

    /// Whether the region has no bases, as when an empty record is measured.
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The share of G and C among the counted bases, or `None` if no base is counted.
    pub fn gc_fraction(&self) -> Option<f64> {
        (self.counted_bases() > 0).then(|| self.gc_count as f64 / self.counted_bases() as f64)
    }

    /// The number of G, if the search distinguished G from C.
    pub fn g_count(&self) -> Option<u64> {
        match self.detail {
            Detail::Skew { g_count, .. } | Detail::Cpg { g_count, .. } => Some(g_count),
            Detail::Interval(interval) => interval.has_g_count.then_some(interval.g_count),
            _ => None,
        }
    }

    /// The number of CpG with both bases in the region, if the search counted them.
    pub fn cpg_count(&self) -> Option<u64> {
        match self.detail {
            Detail::Cpg { cpg_count, .. } => Some(cpg_count),
            Detail::Interval(interval) => interval.has_cpg_count.then_some(interval.cpg_count),
            _ => None,
        }
    }

    /// For a window of GC skew, the number of G less the number of C from the start of what was
    /// scanned to this region's end.
    pub fn cumulative_skew(&self) -> Option<i64> {
        let Detail::Skew { total, .. } = self.detail else { return None };
        Some(total)
    }

    /// Which of the [`Intervals`](crate::Intervals) this is, counted from 0, if they were measured.
    pub fn interval(&self) -> Option<usize> {
        let Detail::Interval(interval) = self.detail else { return None };
        Some(interval.index as usize)
    }

    /// Whether this is rich, poor or typical, if it is a [domain](crate::Search::domains).
    pub fn domain_class(&self) -> Option<DomainClass> {
        let Detail::Domain { class, .. } = self.detail else { return None };
        Some(class)
    }

    /// How far a [domain](crate::Search::domains) lies from the background, in units of the noise
    /// that is expected for its length. It ranks domains, and is not a test of significance.
    pub fn z_score(&self) -> Option<f64> {
        let Detail::Domain { z_score_bits, .. } = self.detail else { return None };
        Some(f64::from_bits(z_score_bits))
    }

    /// The number of bases that are not ambiguous. Regions are ranked by this length.
    pub(crate) fn counted_bases(&self) -> u64 {
        self.gc_count + self.at_count
    }

    pub(crate) fn stratum_index(&self) -> Option<usize> {
        let Detail::Stratum(index) = self.detail else { return None };
        Some(index)
    }
}

//! The usual GC of an assembly, how much it varies, and which domains stand out from it.

use crate::{
    density::{Bits, Ratio, Span, partition::count_cells},
    sequence::{BaseCounts, DomainClass},
};

/// The background and the noise are measured on blocks of this many counted bases.
const BLOCK_BASES: usize = 1000;
/// The least value that the noise may have. A sequence of nearly all GC or all AT has almost no
/// noise, so without a floor every change between the two would start a new domain.
const MIN_NOISE: f64 = 0.01;
/// Multiplying the square of the median difference between neighbouring blocks by this factor
/// estimates the variance of one block. The factor is that for the absolute difference of two
/// independent values from one normal distribution.
const VARIANCE_PER_SQUARED_MEDIAN: f64 = 1.1;

/// What the [domains](crate::Search::domains) of an assembly are compared with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Background {
    /// The background's GC is exactly `numerator / denominator`.
    numerator: u64,
    denominator: u64,
    noise: f64,
}

/// How far a domain must be from the background to be rich or poor.
#[derive(Clone, Copy)]
pub(super) struct ClassLimits {
    pub min_difference: Ratio,
    pub min_squared_z_score: f64,
}

impl Background {
    /// The median GC of blocks of 1,000 bases, from 0 to 1, or the value that the options gave.
    pub fn gc_fraction(&self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    pub(crate) fn gc_percent(&self) -> f64 {
        100.0 * self.gc_fraction()
    }

    /// The variance of a block's GC count, divided by the number of bases in the block. It is
    /// estimated from the differences between neighbouring blocks of 1,000 bases. It is about 0.25
    /// for random sequence, and more for real DNA.
    pub fn noise(&self) -> f64 {
        self.noise
    }

    pub(super) fn z_score(&self, gc_count: u64, counted: u64) -> f64 {
        let difference = gc_count as f64 / counted as f64 - self.gc_fraction();
        difference * (counted as f64 / self.noise).sqrt()
    }

    /// The GC as an exact numerator and denominator.
    pub(crate) fn gc_ratio(&self) -> (u64, u64) {
        (self.numerator, self.denominator)
    }

    pub(super) fn differs_by(&self, other: &Self, contrast: Ratio) -> bool {
        self.compare(other.numerator, other.denominator, contrast).0
    }

    /// Whether `gc_count / counted` is at least `contrast` from the background, and whether it is
    /// above it.
    fn compare(&self, gc_count: u64, counted: u64, contrast: Ratio) -> (bool, bool) {
        // `observed` is the given GC fraction, `expected` is the background's, and `whole` is 1.
        // All three are multiplied by `counted × denominator`, so that they are integers and
        // compare exactly.
        let observed = u128::from(gc_count) * u128::from(self.denominator);
        let expected = u128::from(counted) * u128::from(self.numerator);
        let whole = u128::from(counted) * u128::from(self.denominator);
        let has_contrast = observed.abs_diff(expected) * u128::from(contrast.denominator())
            >= whole * u128::from(contrast.numerator());
        (has_contrast, observed > expected)
    }

    pub(super) fn classify(&self, gc_count: u64, counted: u64, limits: ClassLimits) -> DomainClass {
        let (has_contrast, is_above) = self.compare(gc_count, counted, limits.min_difference);
        let z_score = self.z_score(gc_count, counted);
        if !has_contrast || z_score * z_score < limits.min_squared_z_score {
            DomainClass::Typical
        } else if is_above {
            DomainClass::Rich
        } else {
            DomainClass::Poor
        }
    }
}

/// Histograms of the blocks of `BLOCK_BASES` counted bases seen so far. They give medians without
/// storing each block, so their memory is fixed. They are empty until there is a block, so that an
/// assembly of one short record takes little time.
#[derive(Default)]
pub(super) struct BlockHistograms {
    /// The number of blocks with each GC count.
    gc_counts: Vec<u64>,
    /// The number of neighbouring blocks with each difference in GC count.
    differences: Vec<u64>,
    /// The counts of the segments that are shorter than a block.
    short_segments: BaseCounts,
    counted: u64,
}

impl BlockHistograms {
    fn make_room(&mut self) {
        self.gc_counts.resize(BLOCK_BASES + 1, 0);
        self.differences.resize(BLOCK_BASES + 1, 0);
    }

    /// The counted bases of all segments.
    pub fn counted(&self) -> u64 {
        self.counted
    }

    pub fn clear(&mut self) {
        self.gc_counts.clear();
        self.differences.clear();
        self.short_segments = BaseCounts::default();
        self.counted = 0;
    }

    /// Adds all that `other` has, and empties it.
    pub fn take_from(&mut self, other: &mut Self) {
        if !other.gc_counts.is_empty() {
            self.make_room();
        }
        let sums = self.gc_counts.iter_mut().chain(&mut self.differences);
        sums.zip(other.gc_counts.iter().chain(&other.differences)).for_each(|(sum, it)| *sum += it);
        self.short_segments.counted += other.short_segments.counted;
        self.short_segments.gc += other.short_segments.gc;
        self.counted += other.counted;
        other.clear();
    }

    /// Cuts `segment` into blocks and adds them to the histograms. A short last block is left out.
    pub fn add_segment(&mut self, bits: &Bits, segment: Span) {
        self.counted += segment.len() as u64;
        if segment.len() < BLOCK_BASES {
            self.short_segments.counted += segment.len() as u64;
            self.short_segments.gc += bits.count_ones(segment) as u64;
            return;
        }
        self.make_room();
        let mut previous = None;
        count_cells(
            bits,
            segment.start..segment.end - segment.len() % BLOCK_BASES,
            BLOCK_BASES,
            |gc_count| {
                self.gc_counts[gc_count as usize] += 1;
                if let Some(previous) = previous.replace(gc_count) {
                    self.differences[gc_count.abs_diff(previous) as usize] += 1;
                }
            },
        );
    }

    /// Estimates the background from the histograms. If there was no full block, every segment is
    /// short, and the GC is theirs. If `given` is set, it replaces the GC but not the noise.
    /// Returns `None` if the assembly has no counted base.
    pub fn background(&self, given: Option<Ratio>) -> Option<Background> {
        let short = self.short_segments;
        let (numerator, denominator) = match lower_median(&self.gc_counts) {
            Some(median) => (median, BLOCK_BASES as u64),
            None if short.counted > 0 => (short.gc, short.counted),
            None => return None,
        };
        let gc = numerator as f64 / denominator as f64;
        let difference = lower_median(&self.differences).unwrap_or(0) as f64;
        let measured_noise =
            VARIANCE_PER_SQUARED_MEDIAN * difference * difference / BLOCK_BASES as f64;
        let noise = measured_noise.max(gc * (1.0 - gc)).max(MIN_NOISE);
        Some(match given {
            Some(gc) => {
                Background { numerator: gc.numerator(), denominator: gc.denominator(), noise }
            }
            None => Background { numerator, denominator, noise },
        })
    }
}

/// The median of some values, where `histogram[v]` is how often the value `v` occurred. Of two
/// middle values, this returns the lower.
fn lower_median(histogram: &[u64]) -> Option<u64> {
    let rank = histogram.iter().sum::<u64>().checked_sub(1)? / 2;
    let mut seen = 0;
    let median = histogram.iter().position(|count| {
        seen += count;
        seen > rank
    });
    median.map(|median| median as u64)
}

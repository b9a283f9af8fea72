//! The distance sequence of some bits under a threshold.

use super::{Bits, Span, Threshold};

/// Where a short stretch of the walk ends, and its extremes, all relative to its start.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(crate) struct Shape {
    pub net: i32,
    pub low: i32,
    pub high: i32,
    /// The last position at which the walk is at `low`.
    pub last_low: u8,
    /// The first position at which it is at `high`.
    pub first_high: u8,
}

/// Steps of at most 15 that, times `scale`, are close to the real ones. A byte's walk with these
/// fits in eight bits, so that vector instructions can follow many at once.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(crate) struct SmallSteps {
    pub up: i8,
    pub down: i8,
    pub scale: i64,
    /// The most that the scaled walk can stray from the real one within a word.
    pub slack: i64,
}

impl SmallSteps {
    /// The closest, if any strays by no more than four steps.
    fn near(up: i64, down: i64) -> Option<Self> {
        let period = up + down;
        let candidates = (1..=30).map(|small_period| {
            let scale = ((period + small_period / 2) / small_period).max(1);
            let [small_up, small_down] =
                [up, down].map(|step| ((step + scale / 2) / scale).min(15));
            let error = (up - small_up * scale).abs().max((down - small_down * scale).abs());
            Self { up: small_up as i8, down: small_down as i8, scale, slack: 64 * error }
        });
        candidates.min_by_key(|steps| steps.slack).filter(|steps| steps.slack <= 4 * period)
    }
}

/// A threshold α/β as the two steps of the walk: β − α up for a one, α down for a zero.
///
/// "At most" becomes "at least" on the complement. Densities of exactly 1 and exactly 0 are
/// bounded problems too, and become those, so that an exact slope has two non-zero steps.
#[derive(Clone, Debug)]
pub(crate) struct Slope {
    pub(crate) up: i64,
    pub(crate) down: i64,
    pub(crate) exact: bool,
    /// All ones when the bits are read complemented.
    pub(crate) flip: u64,
    /// The shape of each byte, after complementing.
    pub(crate) bytes: [Shape; 256],
    /// For each step of each byte, how far under the byte's start it leads if that is lower than
    /// all before it in the byte, and otherwise 0.
    pub(crate) depths: [[i32; 8]; 256],
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    pub(crate) small: Option<SmallSteps>,
}

impl Slope {
    pub fn new(threshold: Threshold) -> Self {
        let ratio = threshold.ratio();
        let (ratio, flip) = match threshold {
            Threshold::AtMost(_) => (ratio.complement(), !0),
            Threshold::Exactly(_) if ratio.numerator() == 0 => (ratio.complement(), !0),
            _ => (ratio, 0),
        };
        let (up, down) = (ratio.complement().numerator() as i64, ratio.numerator() as i64);
        let mut slope = Self {
            up,
            down,
            exact: matches!(threshold, Threshold::Exactly(_)) && up > 0,
            flip,
            bytes: [Shape::default(); 256],
            depths: [[0; 8]; 256],
            small: SmallSteps::near(up, down),
        };
        for byte in 0..256 {
            (slope.bytes[byte], slope.depths[byte]) = slope.follow_bits(byte);
        }
        slope
    }

    /// Every length that a region can have is a multiple of this.
    #[inline(always)]
    pub(crate) fn unit(&self) -> usize {
        if self.exact { self.period() as usize } else { 1 }
    }

    /// The denominator β.
    #[inline(always)]
    pub(crate) fn period(&self) -> i64 {
        self.up + self.down
    }

    #[inline(always)]
    pub(crate) fn step(&self, one: bool) -> i64 {
        i64::from(one) * self.period() - self.down
    }

    /// The shape of the low `count` bits of `word`, or of its low byte if that is less.
    #[inline]
    pub(crate) fn shape_of(&self, word: u64, count: usize) -> Shape {
        if count >= 8 {
            return self.bytes[usize::from(word as u8)];
        }
        // Steps down after the last bit leave the high as it is, and steps up leave the low.
        let rest = 0xff << count;
        let falling = self.bytes[usize::from(word as u8 & !rest)];
        let rising = self.bytes[usize::from(word as u8 | rest)];
        let net = falling.net + (8 - count as i32) * self.down as i32;
        Shape { net, low: rising.low, last_low: rising.last_low.min(count as u8), ..falling }
    }

    fn follow_bits(&self, byte: usize) -> (Shape, [i32; 8]) {
        let (mut shape, mut depths) = (Shape::default(), [0; 8]);
        for position in 1..=8 {
            shape.net += self.step(byte >> (position - 1) & 1 == 1) as i32;
            if shape.net < shape.low {
                depths[usize::from(position) - 1] = -shape.net;
            }
            if shape.net <= shape.low {
                (shape.low, shape.last_low) = (shape.net, position);
            }
            if shape.net > shape.high {
                (shape.high, shape.first_high) = (shape.net, position);
            }
        }
        (shape, depths)
    }
}

/// Some bits and the slope they are walked with.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'a> {
    pub bits: &'a Bits,
    pub slope: &'a Slope,
}

impl Walk<'_> {
    /// The number of steps up in `span`.
    #[inline]
    pub(crate) fn ups(self, span: Span) -> usize {
        let (len, ones) = (span.len(), self.bits.count_ones(span));
        if self.slope.flip == 0 { ones } else { len - ones }
    }

    /// The distance at the end of `span` less the distance at its start.
    #[inline]
    pub(crate) fn rise(self, span: Span) -> i64 {
        -(span.len() as i64) * self.slope.down + self.ups(span) as i64 * self.slope.period()
    }

    /// The next 64 steps from `position`; a set bit is a step up.
    #[inline(always)]
    pub(crate) fn word_at(self, position: usize) -> u64 {
        self.bits.word_at(position) ^ self.slope.flip
    }

    /// Where each eight bits of `span` start, and their shape. The last may be fewer.
    #[inline(always)]
    pub(crate) fn byte_shapes(self, span: Span) -> impl Iterator<Item = (usize, Shape)> {
        let mut word = 0;
        (0..span.len().div_ceil(8)).map(move |index| {
            let at = span.start + 8 * index;
            word = if index % 8 == 0 { self.word_at(at) } else { word >> 8 };
            (at, self.slope.shape_of(word, span.end - at))
        })
    }

    /// For each bit of `span`, whether it is a step up.
    #[inline]
    pub(crate) fn steps(self, span: Span) -> impl DoubleEndedIterator<Item = bool> {
        self.bits.iter(span).map(move |bit| bit ^ (self.slope.flip != 0))
    }

    /// Each position of `span`, both ends included, with its distance from the start.
    #[inline]
    pub(crate) fn distances(self, span: Span) -> impl Iterator<Item = (usize, i64)> {
        let mut distance = 0;
        let later = self.steps(span.clone()).map(move |up| {
            distance += self.slope.step(up);
            distance
        });
        (span.start..).zip(std::iter::once(0).chain(later))
    }

    /// The paper's rank table: the number of steps up before each position of `span`.
    pub(crate) fn rank_table(self, span: Span) -> Vec<u32> {
        let mut rank = 0;
        let later = self.steps(span).map(|up| {
            rank += u32::from(up);
            rank
        });
        std::iter::once(0).chain(later).collect()
    }
}

/// Where a region may start and where it may end. Both ranges include their last position, and
/// `ends` neither begins nor finishes before `starts` does.
pub(crate) struct Ends {
    pub starts: Span,
    pub ends: Span,
    /// The distance at `ends.start` less the distance at `starts.start`.
    pub rise: i64,
}

impl Ends {
    pub fn anywhere_in(span: Span) -> Self {
        Self { starts: span.clone(), ends: span, rise: 0 }
    }
}

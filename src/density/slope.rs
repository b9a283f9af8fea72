//! A threshold as the steps of a walk, and what each byte does to that walk.

use super::{Threshold, Tuning};

/// Where a short stretch of the walk ends, and its extremes, all relative to its start.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(super) struct Shape {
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
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
pub(super) struct SmallSteps {
    /// For each half byte: where the walk ends, how far it falls, and how far it rises.
    pub nibbles: [[i8; 16]; 3],
    pub scale: i32,
    /// The most that the scaled walk can stray from the real one within a word.
    pub slack: i32,
}

impl SmallSteps {
    /// The closest, if any strays by no more than four steps.
    fn near(up: i32, down: i32) -> Option<Self> {
        let period = up + down;
        let candidates = (1..=30).map(|small_period| {
            let scale = ((period + small_period / 2) / small_period).max(1);
            let small = [up, down].map(|step| ((step + scale / 2) / scale).min(15));
            let error = (up - small[0] * scale).abs().max((down - small[1] * scale).abs());
            (64 * error, scale, small.map(|step| step as i8))
        });
        let (slack, scale, [up, down]) = candidates.min_by_key(|&(slack, ..)| slack)?;
        let mut nibbles = [[0; 16]; 3];
        let [nets, falls, rises] = &mut nibbles;
        for (nibble, ((net, fall), rise)) in nets.iter_mut().zip(falls).zip(rises).enumerate() {
            for bit in 0..4 {
                *net += if nibble >> bit & 1 == 1 { up } else { -down };
                (*fall, *rise) = ((*fall).max(-*net), (*rise).max(*net));
            }
        }
        (slack <= 4 * period).then_some(Self { nibbles, scale, slack })
    }
}

/// A threshold α/β as the two steps of the walk: β − α up for a one, α down for a zero.
///
/// "At most" becomes "at least" on the complement. Densities of exactly 1 and exactly 0 are
/// bounded problems too, and become those, so that an exact slope has two non-zero steps.
#[derive(Clone, Debug)]
pub(crate) struct Slope {
    pub(super) up: i64,
    pub(super) down: i64,
    pub(super) exact: bool,
    /// All ones when the bits are read complemented.
    pub(super) flip: u64,
    /// The shape of each byte, after complementing.
    pub(super) bytes: [Shape; 256],
    /// For the position before each step of each byte: its distance from the byte's start,
    pub(super) offsets: [[i32; 8]; 256],
    /// the lowest such distance up to it,
    pub(super) lowest_so_far: [[i32; 8]; 256],
    /// and the highest from it to the byte's end.
    pub(super) highest_onward: [[i32; 8]; 256],
    /// For each step of each byte, how far under the byte's start it leads if that is lower than
    /// all before it in the byte, and otherwise 0.
    pub(super) depths: [[i32; 8]; 256],
    pub(super) small: Option<SmallSteps>,
    pub(super) tuning: &'static Tuning,
}

impl Slope {
    pub fn new(threshold: Threshold) -> Self {
        Self::tuned(threshold, &Tuning::SHIPPED)
    }

    pub(super) fn tuned(threshold: Threshold, tuning: &'static Tuning) -> Self {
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
            offsets: [[0; 8]; 256],
            lowest_so_far: [[0; 8]; 256],
            highest_onward: [[0; 8]; 256],
            depths: [[0; 8]; 256],
            small: SmallSteps::near(up as i32, down as i32),
            tuning,
        };
        (0..256).for_each(|byte| slope.follow_bits(byte));
        slope
    }

    /// Every length that a region can have is a multiple of this.
    #[inline(always)]
    pub(super) fn unit(&self) -> usize {
        if self.exact { self.period() as usize } else { 1 }
    }

    /// The denominator β.
    #[inline(always)]
    pub(super) fn period(&self) -> i64 {
        self.up + self.down
    }

    #[inline(always)]
    pub(super) fn step(&self, one: bool) -> i64 {
        i64::from(one) * self.period() - self.down
    }

    /// The shape of the low `count` bits of `word`, or of its low byte if that is less.
    #[inline]
    pub(super) fn shape_of(&self, word: u64, count: usize) -> Shape {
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

    /// Fills in the tables for `byte`.
    fn follow_bits(&mut self, byte: usize) {
        let mut shape = Shape::default();
        for step in 0..8 {
            (self.offsets[byte][step], self.lowest_so_far[byte][step]) = (shape.net, shape.low);
            shape.net += self.step(byte >> step & 1 == 1) as i32;
            self.depths[byte][step] = if shape.net < shape.low { -shape.net } else { 0 };
            if shape.net <= shape.low {
                (shape.low, shape.last_low) = (shape.net, step as u8 + 1);
            }
            if shape.net > shape.high {
                (shape.high, shape.first_high) = (shape.net, step as u8 + 1);
            }
        }
        let mut high = shape.net;
        for step in (0..8).rev() {
            high = high.max(self.offsets[byte][step]);
            self.highest_onward[byte][step] = high;
        }
        self.bytes[byte] = shape;
    }
}

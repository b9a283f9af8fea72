//! Holds circles, put together as a scan does it, equal to exhaustive search.

use rand::{Rng, rngs::SmallRng};

use super::*;
use crate::density::{
    Ratio, Serial, Slope, Threshold, length_limits,
    range::{
        Condition,
        tests::{judge, range},
    },
    tests::generate::{self, for_seeds, pick},
};

/// A ring, or a head and a tail with a gap between them. The bits before them belong to neither.
struct Record {
    bits: Bits,
    head: Span,
    tail: Span,
    /// The bits, and then the head again, so that an arc is a span of them.
    unrolled: Vec<bool>,
}

impl Record {
    fn new(plain: &[bool], head: Span, tail: Span) -> Self {
        let unrolled = [plain, &plain[head.clone()]].concat();
        Self { bits: plain.iter().copied().collect(), head, tail, unrolled }
    }

    fn circle(&self) -> Circle<'_> {
        Circle { bits: &self.bits, head: self.head.clone(), tail: self.tail.clone() }
    }

    /// Each start, in order, with the furthest end that it allows.
    fn reaches(&self) -> Vec<Span> {
        let (head, tail) = (self.head.clone(), self.tail.clone());
        if head == tail {
            return head.map(|start| start..start + tail.len()).collect();
        }
        let in_tail = tail.clone().map(|start| start..tail.end + head.len());
        head.clone().map(|start| start..head.end).chain(in_tail).collect()
    }

    /// Every arc that meets `condition`: longest first, then by start.
    fn ranked(&self, condition: Condition, min_len: usize) -> impl Iterator<Item = Span> {
        let ratio = |numerator| Ratio::new(numerator, 1).unwrap();
        let range = match condition {
            Condition::Threshold(Threshold::AtLeast(low)) => (low, ratio(1)),
            Condition::Threshold(Threshold::AtMost(high)) => (ratio(0), high),
            Condition::Threshold(Threshold::Exactly(exact)) => (exact, exact),
            Condition::Between(low, high) => (low, high),
        };
        let reaches = self.reaches();
        let of_length = move |len: usize| {
            let fitting = reaches.clone().into_iter().filter(move |reach| reach.len() >= len);
            fitting.map(move |reach| reach.start..reach.start + len)
        };
        (min_len..=self.bits.len()).rev().flat_map(of_length).filter(judge(&self.unrolled, range))
    }

    /// The index in the record of a bit of `unrolled`.
    fn wrap(&self, index: usize) -> usize {
        index.checked_sub(self.tail.end).map_or(index, |offset| self.head.start + offset)
    }

    /// `crossing`, and what `search` finds in the lines that it leaves.
    fn compose(&self, crossing: Option<Span>, search: &impl Find) -> Vec<Span> {
        let (mut head, mut tail) = (self.head.clone(), self.tail.clone());
        if let Some(arc) = &crossing {
            assert!(arc.end > tail.end || (*arc == head && head == tail));
            (head.start, tail.end) = (self.wrap(arc.end), arc.start);
        }
        let lines = match self.head == self.tail {
            true => vec![head.start..tail.end; 1],
            false => vec![head, tail],
        };
        let found = lines.into_iter().flat_map(|line| search.find_all(&self.bits, line));
        found.chain(crossing).collect()
    }

    fn regions(&self, condition: Condition, min_len: usize) -> Vec<Span> {
        let crossing = self.circle().crossing_region(&Between::meeting(condition, min_len), Serial);
        self.compose(crossing, &Between::meeting(condition, min_len))
    }

    fn cores(&self, threshold: Threshold, min_len: usize) -> Vec<Span> {
        let crossing = self.circle().crossing_core(&Cores::new(threshold, min_len), Serial);
        self.compose(crossing, &Cores::new(threshold, min_len))
    }
}

fn record(rng: &mut SmallRng, most: usize) -> Record {
    let (first, len) = (rng.random_range(0..3), generate::length(rng, most).max(1));
    let plain = generate::bits(rng, first + len);
    if len == 1 || rng.random_bool(0.6) {
        return Record::new(&plain, first..plain.len(), first..plain.len());
    }
    let gap = rng.random_range(first + 1..plain.len());
    Record::new(
        &plain,
        first..gap,
        (gap + rng.random_range(0..2)).min(plain.len() - 1)..plain.len(),
    )
}

/// Often so near the record's own density that more than a turn would meet it.
fn condition(rng: &mut SmallRng, record: &Record) -> Condition {
    let plain = &record.unrolled[record.head.start..record.tail.end];
    let ones = plain.iter().filter(|&&bit| bit).count() as u64;
    let near = |rng: &mut SmallRng| {
        let (len, reach) = (plain.len() as u64, pick(rng, &[1, 3, 10]));
        let shorter = len - rng.random_range(0..=2 * reach).min(len - 1);
        Ratio::new(ones.saturating_sub(rng.random_range(0..=reach)).min(shorter), shorter).unwrap()
    };
    let kinds = [Threshold::AtLeast, Threshold::AtMost, Threshold::Exactly];
    match rng.random_range(0..5) {
        0 => Condition::Threshold(generate::threshold(rng, plain)),
        1 => {
            let (low, high) = range(rng, plain);
            Condition::Between(low, high)
        }
        2 => {
            let low = near(rng);
            let millionths = (low.numerator() * 1_000_000).div_ceil(low.denominator());
            let high = (millionths + pick(rng, &[0, 20, 300])).min(1_000_000);
            Condition::Between(low, Ratio::new(high, 1_000_000).unwrap())
        }
        _ => Condition::Threshold(pick(rng, &kinds)(near(rng))),
    }
}

fn for_cases(sizes: &[(u64, usize)], property: impl Fn(&mut SmallRng, &Record, Condition, usize)) {
    for &(cases, most) in sizes {
        for_seeds(cases, |rng| {
            let record = record(rng, most);
            let (condition, min_len) = (condition(rng, &record), generate::min_length(rng, most));
            property(rng, &record, condition, min_len);
        });
    }
}

const SIZES: [(u64, usize); 3] = [(2500, 24), (1500, 150), (150, 900)];

#[test]
fn longest_is_the_first_of_the_longest_arcs() {
    for_cases(&[(3000, 24), (2000, 300), (600, 2500)], |_, record, condition, min_len| {
        let expected = record.ranked(condition, min_len).next();
        assert_eq!(
            record.circle().longest(&Between::meeting(condition, min_len), Serial),
            expected,
            "{condition:?}"
        );
    });
}

#[test]
fn regions_are_the_greedy_choice_of_arcs() {
    for_cases(&SIZES, |_, record, condition, min_len| {
        let (mut taken, mut expected) = (vec![false; record.bits.len()], Vec::new());
        for arc in record.ranked(condition, min_len) {
            if !taken[arc.start] && !taken[record.wrap(arc.end - 1)] {
                arc.clone().for_each(|index| taken[record.wrap(index)] = true);
                expected.push(arc);
            }
        }
        expected.sort_by_key(|arc| arc.start);
        assert_eq!(record.regions(condition, min_len), expected, "{condition:?} {min_len}");
    });
}

#[test]
fn densest_is_the_first_of_the_densest_arcs() {
    for_cases(&SIZES, |rng, record, _, min| {
        let extreme = pick(rng, &[Extreme::Highest, Extreme::Lowest]);
        let max = rng.random_bool(0.7).then(|| min + generate::length(rng, 2 * min));
        let (mut expected, mut best) = (None, (-1, 1));
        for reach in record.reaches() {
            let mut count = 0;
            for (len, index) in (1..=max.unwrap_or(usize::MAX)).zip(reach.clone()) {
                count += i64::from(record.unrolled[index] == (extreme == Extreme::Highest));
                if len >= min && count * best.1 > best.0 * len as i64 {
                    (expected, best) = (Some(reach.start..index + 1), (count, len as i64));
                }
            }
        }
        let lengths = length_limits(min, max).unwrap();
        assert_eq!(record.circle().densest(extreme, &lengths, Serial), expected, "{min} {max:?}");
    });
}

#[test]
fn cores_are_those_of_the_endless_repetition() {
    for_cases(&SIZES, |_, record, condition, min_len| {
        let Condition::Threshold(threshold @ (Threshold::AtLeast(_) | Threshold::AtMost(_))) =
            condition
        else {
            return;
        };
        let (circle, turn) = (record.circle(), record.head.len());
        let cores_of = |plain: &[bool]| {
            crate::cores(&plain.iter().copied().collect(), threshold, min_len).unwrap().into_iter()
        };
        let mut expected: Vec<Span> = if circle.is_ring() {
            let cores = cores_of(&record.unrolled[record.head.clone()].repeat(7));
            let middle = cores.filter(|core| core.start / turn == 3);
            middle.map(|core| circle.place(core.start - 3 * turn..core.end - 3 * turn)).collect()
        } else {
            cores_of(&record.unrolled[record.tail.start..]).map(|core| circle.place(core)).collect()
        };
        let walk = Walk { bits: &record.bits, slope: &Slope::new(threshold) };
        if circle.is_ring() && walk.rise(record.head.clone()) > 0 {
            expected = Vec::from_iter((turn >= min_len).then(|| record.head.clone()));
        }
        expected.sort_by_key(|core| core.start);
        assert_eq!(record.cores(threshold, min_len), expected, "{threshold:?} {min_len}");
    });
}

#[test]
fn rotating_a_ring_rotates_its_results() {
    for_cases(&[(1000, 60), (300, 1000)], |rng, record, condition, min_len| {
        let mut plain = record.unrolled[record.head.start..record.tail.end].to_vec();
        let (turn, shift) = (plain.len(), rng.random_range(0..plain.len()));
        let before = Record::new(&plain, 0..turn, 0..turn);
        plain.rotate_right(shift);
        let after = Record::new(&plain, 0..turn, 0..turn);
        let rotated = |mut arcs: Vec<Span>| {
            for arc in arcs.iter_mut().filter(|arc| arc.len() < turn) {
                *arc = (arc.start + shift) % turn..(arc.start + shift) % turn + arc.len();
            }
            arcs.sort_by_key(|arc| arc.start);
            arcs
        };
        let longest =
            |ring: &Record| ring.circle().longest(&Between::meeting(condition, min_len), Serial);
        assert_eq!(longest(&before).map(|arc| arc.len()), longest(&after).map(|arc| arc.len()));
        if let Condition::Threshold(threshold @ Threshold::AtLeast(_)) = condition {
            assert_eq!(rotated(before.cores(threshold, min_len)), after.cores(threshold, min_len));
        }

        // Ties aside: no region may have a rival of its length that overlaps it and nothing longer.
        let regions = before.regions(condition, min_len);
        let mut cover = vec![0; turn];
        regions.iter().for_each(|arc| arc.clone().for_each(|at| cover[at % turn] = arc.len()));
        let tied = before.ranked(condition, min_len).any(|arc| {
            let over = cover[arc.start].max(cover[(arc.end - 1) % turn]);
            over == arc.len() && over < turn && !regions.contains(&arc)
        });
        if !tied {
            assert_eq!(rotated(regions), after.regions(condition, min_len), "{condition:?}");
        }
    });
}

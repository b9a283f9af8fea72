//! Holds ranges equal to exhaustive search.

use rand::{Rng, rngs::SmallRng};

use super::*;
use crate::density::tests::generate::{self, for_seeds, pick};

/// A range that is wide, narrow, barely there or of no width, often near the input's own density.
pub(crate) fn range(rng: &mut SmallRng, plain: &[bool]) -> (Ratio, Ratio) {
    let one = generate::threshold(rng, plain).ratio();
    let millionths = (one.numerator() * 1_000_000 / one.denominator()) as i64;
    let near = |rng: &mut SmallRng| {
        let reach = pick(rng, &[1, 30, 1000, 5000, 50_000]);
        let moved = (millionths + rng.random_range(-reach..=reach)).clamp(0, 1_000_000);
        Ratio::new(moved as u64, 1_000_000).unwrap()
    };
    let (a, b) = match rng.random_range(0..8) {
        0 => (one, one),
        1 => (one, generate::threshold(rng, plain).ratio()),
        2..5 => (one, near(rng)),
        _ => (near(rng), near(rng)),
    };
    if a.numerator() * b.denominator() <= b.numerator() * a.denominator() { (a, b) } else { (b, a) }
}

/// Whether each span of `plain` is in range.
pub(crate) fn judge(plain: &[bool], (low, high): (Ratio, Ratio)) -> impl Fn(&Span) -> bool + use<> {
    let mut ranks = vec![0];
    plain.iter().for_each(|&bit| ranks.push(ranks[ranks.len() - 1] + u64::from(bit)));
    move |span| {
        let (ones, len) = (ranks[span.end] - ranks[span.start], span.len() as u64);
        ones * low.denominator() >= len * low.numerator()
            && ones * high.denominator() <= len * high.numerator()
    }
}

struct Case {
    bits: Bits,
    range: (Ratio, Ratio),
    span: Span,
    min_len: usize,
    /// The greedy choice, in the order of choosing.
    chosen: Vec<Span>,
}

fn for_cases(property: impl Fn(&mut SmallRng, Case)) {
    for (cases, most) in [(3000, 150), (600, 1200), (15, 6000)] {
        for_seeds(cases, |rng| {
            let len = generate::length(rng, most);
            let plain = generate::bits(rng, len);
            let (range, min_len) = (range(rng, &plain), generate::min_length(rng, len));
            let span = rng.random_range(0..=len / 8)..len - rng.random_range(0..=len / 8);
            let in_range = judge(&plain, range);
            let (mut taken, mut chosen) = (vec![false; len], Vec::new());
            for len in (min_len..=span.len()).rev() {
                for region in (span.start..=span.end - len).map(|start| start..start + len) {
                    if !taken[region.start] && !taken[region.end - 1] && in_range(&region) {
                        taken[region.clone()].fill(true);
                        chosen.push(region);
                    }
                }
            }
            property(rng, Case { bits: plain.into_iter().collect(), range, span, min_len, chosen });
        });
    }
}

#[test]
fn longest_and_regions_are_those_of_exhaustive_search() {
    for_cases(|_, Case { bits, range, span, min_len, mut chosen }| {
        let between = Between::new(range.0, range.1, min_len);
        let segments = [span.clone(), span.end..span.end].into_iter();
        let longest = between.longest(&bits, segments, &mut Scratch::default(), Serial);
        assert_eq!(longest.as_ref(), chosen.first(), "{range:?} {min_len}");
        chosen.sort_by_key(|region| region.start);
        assert_eq!(between.find_all(&bits, span), chosen, "{range:?} {min_len}");
    });
}

#[test]
fn the_sweep_finds_the_longest_in_any_tiles_and_batches() {
    for_cases(|rng, Case { bits, range, span, min_len, chosen }| {
        let (limits, mut staircase) = (Limits::new(range.0, range.1), Staircase::default());
        let batch = rng.random_range(8..=8 + span.len()).max(span.len() / 16);
        let found =
            staircase.sweep(&bits, &[Window { span: span.clone(), ones: 3 }], limits, batch);
        assert_eq!(found.filter(|best| best.len() >= min_len).as_ref(), chosen.first());

        let ceiling = chosen.first().map_or(min_len, Span::len) + rng.random_range(0..3);
        let found = staircase.longest_by_tiles(&bits, span, limits, min_len..=ceiling);
        assert_eq!(found.as_ref(), chosen.first(), "{range:?} {min_len}");
    });
}

#[test]
fn trying_lengths_gives_up_only_with_the_answer_still_ahead() {
    for_cases(|rng, Case { bits, range, span, min_len, chosen }| {
        let (limits, tries) = (Limits::new(range.0, range.1), generate::length(rng, 5000));
        match by_length::longest(&bits, span.clone(), limits, min_len..=span.len(), tries) {
            Ok(found) => assert_eq!(found.as_ref(), chosen.first()),
            Err(left) => assert!(chosen.first().is_none_or(|best| left.contains(&best.len()))),
        }
    });
}

#[test]
fn the_simplest_density_is_the_first_with_a_count_and_at_first_the_only_one() {
    for_seeds(300, |rng| {
        let (low, high) = range(rng, &[]);
        let limits = Limits::new(low, high);
        let (ones, len) = (limits.simplest().numerator(), limits.simplest().denominator());
        assert_eq!(Some(len as usize), (1..).find(|&len| !limits.counts(len).is_empty()));
        for other in 1..=limits.simplest_alone().min(5000) {
            assert!(limits.counts(other).all(|count| count as u64 * len == other as u64 * ones));
        }
    });
}

#[test]
fn pieces_give_the_regions_of_the_whole() {
    let mut rng = <SmallRng as rand::SeedableRng>::seed_from_u64(1);
    let bits: Bits = (0..2_500_000).map(|_| rng.random_bool(0.45)).collect();
    for (low, high) in [("0.55", "0.6"), ("0.35", "0.3501"), ("0.55", "0.55")] {
        let between = Between::new(low.parse().unwrap(), high.parse().unwrap(), 200);
        let pieces = between.pieces(&bits, 5..bits.len(), Serial);
        assert!(pieces.len() > 1);
        let found: Vec<_> =
            pieces.into_iter().flat_map(|piece| between.find_all(&bits, piece)).collect();
        assert!(!found.is_empty());
        assert_eq!(found, between.find_all(&bits, 5..bits.len()));
    }
}

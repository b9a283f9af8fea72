//! Checks every search against exhaustive search.
//!
//! Each case runs with the default tuning and with two small ones. Under the small ones, inputs
//! that are short enough for exhaustive search still cross the edges of chunks, tiles and bands.
//! `tests/density/long_inputs.rs` has inputs that are long enough to cross the default edges.

mod cost;
#[path = "../../tests/common/generate.rs"]
pub(crate) mod generate;
mod greedy;
#[cfg(target_os = "linux")]
mod memory;
mod paper;
mod pruning;
#[path = "../../tests/common/reference.rs"]
mod reference;
mod tunings;
mod windows;

use rand::{Rng, rngs::SmallRng};

use super::{
    tuned::{block_bounds::BlockBounds, by_residue, densest::DensestSearch},
    *,
};
use generate::{for_seeds, pick};
use tunings::{TUNINGS, scorings};

/// Packs `plain` between some unrelated bits, and returns the span that it occupies.
fn embed(rng: &mut SmallRng, plain: &[bool]) -> (Bits, Span) {
    let mut padding = || vec![rng.random(); pick(rng, &[0, 0, 1, 37, 64, 130])];
    let before = padding();
    let after = padding();
    (pack(&[&before, plain, &after].concat()), before.len()..before.len() + plain.len())
}

fn shifted(spans: impl IntoIterator<Item = Span>, offset: usize) -> Vec<Span> {
    spans.into_iter().map(|span| span.start + offset..span.end + offset).collect()
}

fn pack(bits: &[bool]) -> Bits {
    bits.iter().copied().collect()
}

struct Case {
    plain: Vec<bool>,
    threshold: Threshold,
    min_len: usize,
}

fn random_case(rng: &mut SmallRng, max_len: usize) -> Case {
    let len = generate::length(rng, max_len);
    let bits = generate::bits(rng, len);
    let threshold = generate::threshold(rng, &bits);
    Case { plain: bits, threshold, min_len: generate::min_length(rng, len) }
}

/// Runs `property` on many short inputs and on fewer long ones.
fn for_cases(property: impl Fn(&mut SmallRng, &[bool], Threshold, usize)) {
    for (cases, max_len) in [(2000, 200), (800, 1500), (100, 9000)] {
        for_seeds(cases, |rng| {
            let Case { plain, threshold, min_len } = random_case(rng, max_len);
            property(rng, &plain, threshold, min_len);
        });
    }
}

#[test]
fn bits_are_counted_copied_and_cut_like_a_vector() {
    for_seeds(2000, |rng| {
        let Case { plain, .. } = random_case(rng, 400);
        let start = rng.random_range(0..=plain.len());
        let span = start..rng.random_range(start..=plain.len());
        let whole = pack(&plain);
        let part = &plain[span.clone()];
        assert_eq!(whole.count_ones(span.clone()), part.iter().filter(|&&bit| bit).count());

        let keep = rng.random_range(0..=plain.len());
        let mut joined = whole.clone();
        joined.truncate(keep);
        joined.extend_from(&whole, span);
        assert_eq!(joined, pack(&[&plain[..keep], part].concat()));
    });
}

#[test]
fn every_algorithm_finds_the_longest() {
    for_seeds(2500, |rng| {
        let Case { plain, threshold, .. } = random_case(rng, 600);
        let expected = reference::longest(&plain, threshold, 1);
        for algorithm in Algorithm::ALL {
            let found = algorithm.longest(&pack(&plain), threshold).ok();
            let expected = algorithm.solves(threshold).then(|| expected.clone());
            assert_eq!(found, expected, "{algorithm} {threshold:?}");
        }
    });
}

#[test]
fn longest_with_a_minimum_length() {
    for_cases(|rng, plain, threshold, min_len| {
        let (bits, span) = embed(rng, plain);
        let mut searcher = LongestSearcher::default();
        let expected = shifted(reference::longest(plain, threshold, min_len), span.start).pop();
        for scoring in scorings(threshold) {
            let found = searcher.longest(
                Walk { bits: &bits, scoring: &scoring },
                span.clone(),
                min_len,
                Serial,
            );
            assert_eq!(found, expected, "{threshold:?} {min_len}");
        }
    });
}

#[test]
fn the_pass_by_residues_finds_the_longest_exact_region() {
    for_cases(|rng, plain, threshold, min_len| {
        let threshold = Threshold::Exactly(threshold.ratio());
        let walk = Walk { bits: &pack(plain), scoring: &Scoring::new(threshold) };
        let start = rng.random_range(0..=plain.len() / 4);
        if walk.scoring.exact && plain.len() - start >= walk.scoring.denominator() as usize {
            let mut block_bounds = BlockBounds::default();
            block_bounds.compute_standalone(
                walk,
                start..plain.len(),
                pick(rng, &[8, 64, 256]),
                Serial,
            );
            let found = by_residue::longest(walk, &block_bounds, min_len).get();
            let found = found.filter(|best| best.len() >= min_len);
            let expected = reference::longest(&plain[start..], threshold, min_len);
            assert_eq!(found, expected.map(|best| start + best.start..start + best.end));
        }
    });
}

#[test]
fn regions_are_the_greedy_choice() {
    for_cases(|rng, plain, threshold, min_len| {
        let (bits, span) = embed(rng, plain);
        let expected = shifted(reference::regions(plain, threshold, min_len), span.start);
        for scoring in scorings(threshold) {
            assert_finds(
                &RegionSearch::with_scoring(scoring, min_len),
                &bits,
                span.clone(),
                &expected,
            );
        }
    });
}

#[test]
fn cores_are_the_maximal_segments() {
    for_cases(|rng, plain, threshold, min_len| {
        if matches!(threshold, Threshold::Exactly(_)) {
            return assert!(cores(&pack(plain), threshold, min_len).is_err());
        }
        let (bits, span) = embed(rng, plain);
        let expected = shifted(reference::cores(plain, threshold, min_len), span.start);
        for scoring in scorings(threshold) {
            assert_finds(
                &CoreSearch::with_scoring(scoring, min_len),
                &bits,
                span.clone(),
                &expected,
            );
        }
    });
}

/// Searches `span` whole and then piece by piece, reusing the same working memory, and checks both
/// results.
fn assert_finds<F: MultiResultSearch>(search: &F, bits: &Bits, span: Span, expected: &[Span]) {
    let pieces = search.pieces(bits, span.clone(), Serial);
    let mut scratch = F::Scratch::default();
    assert_eq!((pieces[0].start, pieces[pieces.len() - 1].end), (span.start, span.end));
    assert!(pieces.windows(2).all(|pair| pair[0].end == pair[1].start));
    for parts in [vec![span], pieces] {
        let mut found = Vec::new();
        for part in &parts {
            search.find(bits, part.clone(), &mut scratch, &mut |span| found.push(span));
        }
        assert_eq!(found, expected, "in {parts:?}");
    }
}

#[test]
fn densest_is_the_first_of_the_densest() {
    for_cases(|rng, plain, _, min| {
        let extreme = pick(rng, &[Extreme::Highest, Extreme::Lowest]);
        let max = rng.random_bool(0.7).then(|| min + generate::length(rng, 2 * min));
        let (bits, span) = embed(rng, plain);
        let lengths = densest_lengths(min, max).unwrap();
        let expected = shifted(reference::densest(plain, extreme, min, max), span.start).pop();
        for tuning in TUNINGS {
            let search = DensestSearch::new(&bits, extreme, &lengths, tuning);
            let found = search.densest(std::iter::once(span.clone()), Serial);
            assert_eq!(found, expected, "{extreme:?} {min} {max:?}");
        }
    });
}

#[test]
fn the_largest_lengths_do_not_overflow() {
    let bits = pack(&[true; 100]);
    let threshold = Threshold::Exactly(Ratio::new(1, 2).unwrap());
    assert!(regions(&bits, threshold, usize::MAX).is_empty());
    assert_eq!(densest(&bits, Extreme::Highest, usize::MAX, None), Ok(None));
    assert_eq!(densest(&bits, Extreme::Highest, 3, Some(usize::MAX)), Ok(Some(0..3)));
}

//! Holds every search equal to exhaustive search.
//!
//! Under `cfg(test)` the sizes of chunks, tiles and bands are small, so that inputs short enough
//! for exhaustive search cross all their edges. `tests/searches.rs` covers the real sizes.

pub(crate) mod cost;
#[path = "../../tests/common/generate.rs"]
pub(crate) mod generate;
#[cfg(target_os = "linux")]
mod memory;
mod paper;
#[path = "../../tests/common/reference.rs"]
mod reference;

use rand::{Rng, rngs::SmallRng};

use super::{
    tuned::{
        by_residue,
        outline::{self, Outline},
    },
    *,
};
use generate::{for_seeds, pick};

fn pack(bits: &[bool]) -> Bits {
    bits.iter().copied().collect()
}

fn case(rng: &mut SmallRng, most: usize) -> (Vec<bool>, Threshold, usize) {
    let len = generate::length(rng, most);
    let bits = generate::bits(rng, len);
    let threshold = generate::threshold(rng, &bits);
    (bits, threshold, generate::min_length(rng, len))
}

/// Runs `property` on many short inputs and on fewer long ones.
fn for_cases(property: impl Fn(&mut SmallRng, &[bool], Threshold, usize)) {
    for (cases, most) in [(3000, 200), (1000, 1500), (120, 9000)] {
        for_seeds(cases, |rng| {
            let (bits, threshold, min_len) = case(rng, most);
            property(rng, &bits, threshold, min_len);
        });
    }
}

#[test]
fn bits_are_counted_copied_and_cut_like_a_vector() {
    for_seeds(2000, |rng| {
        let (plain, _, _) = case(rng, 400);
        let start = rng.random_range(0..=plain.len());
        let span = start..rng.random_range(start..=plain.len());
        let (whole, part) = (pack(&plain), &plain[span.clone()]);
        assert_eq!(whole.count_ones(span.clone()), part.iter().filter(|&&bit| bit).count());

        let keep = rng.random_range(0..=plain.len());
        let mut joined = whole.clone();
        joined.truncate(keep);
        joined.extend_from(&whole, span);
        assert_eq!(joined, pack(&[&plain[..keep], part].concat()));
    });
}

#[test]
fn no_distance_lies_outside_its_block() {
    for_seeds(1500, |rng| {
        let (plain, threshold, _) = case(rng, 10_000);
        let (bits, slope) = (pack(&plain), Slope::new(threshold));
        let walk = Walk { bits: &bits, slope: &slope };
        let span = rng.random_range(0..=plain.len() / 4)..plain.len();
        let distances: Vec<i64> = walk.distances(span.clone()).map(|point| point.1).collect();
        let size = pick(rng, &[8, 64, 64, 256, 8192]);
        let mut outline = Outline::default();
        outline.trace_whole(walk, span.clone(), size, Serial);

        let mut portable = Vec::new();
        outline::trace_portably(walk, span.clone(), size, 0, &mut portable);

        for blocks in [&outline.blocks, &portable] {
            assert_eq!(blocks.len(), span.len().div_ceil(size));
            for (index, block) in blocks.iter().enumerate() {
                let inside = &distances[index * size..=span.len().min((index + 1) * size)];
                assert_eq!(block.start, inside[0]);
                assert!(inside.iter().all(|d| (block.bounds.low..=block.bounds.high).contains(d)));
            }
        }
        if threshold.ratio().denominator() <= 16 {
            assert_eq!(outline.blocks, portable, "small steps are exact here");
        }
    });
}

#[test]
fn every_algorithm_finds_the_longest() {
    for_seeds(2500, |rng| {
        let (plain, threshold, _) = case(rng, 600);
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
    for_cases(|_, plain, threshold, min_len| {
        let walk = Walk { bits: &pack(plain), slope: &Slope::new(threshold) };
        let found = Searcher::default().longest(walk, 0..plain.len(), min_len, Serial);
        assert_eq!(found, reference::longest(plain, threshold, min_len), "{threshold:?} {min_len}");
    });
}

#[test]
fn the_pass_by_residues_finds_the_longest_exact_region() {
    for_cases(|rng, plain, threshold, min_len| {
        let threshold = Threshold::Exactly(threshold.ratio());
        let walk = Walk { bits: &pack(plain), slope: &Slope::new(threshold) };
        let start = rng.random_range(0..=plain.len() / 4);
        if walk.slope.exact && plain.len() - start >= walk.slope.period() as usize {
            let mut outline = Outline::default();
            outline.trace_whole(walk, start..plain.len(), pick(rng, &[8, 64, 256]), Serial);
            let found = by_residue::longest(walk, &outline, min_len).get();
            let found = found.filter(|best| best.len() >= min_len);
            let expected = reference::longest(&plain[start..], threshold, min_len);
            assert_eq!(found, expected.map(|best| start + best.start..start + best.end));
        }
    });
}

#[test]
fn regions_are_the_greedy_choice() {
    for_cases(|_, plain, threshold, min_len| {
        let expected = reference::regions(plain, threshold, min_len);
        assert_eq!(regions(&pack(plain), threshold, min_len), expected, "{threshold:?} {min_len}");
    });
}

#[test]
fn cores_are_the_maximal_segments() {
    for_cases(|_, plain, threshold, min_len| {
        let defined = !matches!(threshold, Threshold::Exactly(_));
        let expected = defined.then(|| reference::cores(plain, threshold, min_len));
        assert_eq!(
            cores(&pack(plain), threshold, min_len).ok(),
            expected,
            "{threshold:?} {min_len}"
        );
    });
}

#[test]
fn pieces_give_what_the_whole_gives() {
    fn check(search: &impl Find, bits: &Bits, span: Span) -> usize {
        let pieces = search.pieces(bits, span.clone(), Serial);
        assert_eq!((pieces[0].start, pieces[pieces.len() - 1].end), (span.start, span.end));
        assert!(pieces.windows(2).all(|pair| pair[0].end == pair[1].start));
        let found = pieces.iter().flat_map(|piece| search.find_all(bits, piece.clone()));
        assert_eq!(Vec::from_iter(found), search.find_all(bits, span));
        pieces.len() - 1
    }
    let mut cuts = 0;
    for_seeds(400, |rng| {
        let (plain, threshold, min_len) = case(rng, 9000);
        let (bits, span) = (pack(&plain), rng.random_range(0..=plain.len() / 4)..plain.len());
        cuts += check(&Regions::new(threshold, min_len), &bits, span.clone());
        if check_cores(threshold).is_ok() {
            check(&Cores::new(threshold, min_len), &bits, span);
        }
    });
    assert!(cuts > 200, "{cuts}");
}

#[test]
fn densest_is_the_first_of_the_densest() {
    for_cases(|rng, plain, _, min| {
        let extreme = pick(rng, &[Extreme::Highest, Extreme::Lowest]);
        let max = rng.random_bool(0.7).then(|| min + generate::length(rng, 2 * min));
        let found = densest(&pack(plain), extreme, min, max).unwrap();
        assert_eq!(
            found,
            reference::densest(plain, extreme, min, max),
            "{extreme:?} {min} {max:?}"
        );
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

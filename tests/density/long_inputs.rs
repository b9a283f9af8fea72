//! The searches at their real chunk, tile and band sizes, on inputs too long for exhaustive search.
//! The references here are plain and linear, and are themselves held equal to exhaustive search.

use std::ops::Range;

use crate::common::{
    generate::{self, for_seeds, pick},
    reference,
};
use gcsweep::{Algorithm, Bits, Extreme, Threshold};
use rand::{Rng, rngs::SmallRng};

fn pack(bits: &[bool]) -> Bits {
    bits.iter().copied().collect()
}

fn long_input(rng: &mut SmallRng, lengths: &[usize]) -> (Vec<bool>, Threshold) {
    let len = pick(rng, lengths) + rng.random_range(0..130) - 65;
    let bits = generate::bits(rng, len);
    let threshold = generate::threshold(rng, &bits);
    (bits, threshold)
}

fn unpruned(bits: &[bool], threshold: Threshold) -> Option<Range<usize>> {
    let exact = matches!(threshold, Threshold::Exactly(_));
    let algorithm = if exact { Algorithm::DistMatrix } else { Algorithm::PositionSweep };
    algorithm.longest(&pack(bits), threshold).unwrap()
}

/// The definition of `regions`: each side is searched again, whole.
fn by_recursion(bits: &[bool], threshold: Threshold, min_len: usize) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut left = Vec::from_iter(Some(0..bits.len()));
    while let Some(span) = left.pop() {
        if let Some(best) =
            unpruned(&bits[span.clone()], threshold).filter(|best| best.len() >= min_len)
        {
            let best = span.start + best.start..span.start + best.end;
            left.extend([span.start..best.start, best.end..span.end]);
            found.push(best);
        }
    }
    found.sort_by_key(|region| region.start);
    found
}

/// From each start, the first highest point before the walk comes back down to the start.
fn linear_cores(bits: &[bool], threshold: Threshold, min_len: usize) -> Vec<Range<usize>> {
    let d = reference::distances(bits, threshold);
    let mut peak = Vec::from_iter(0..d.len());
    let mut later = Vec::<usize>::new();
    for a in (0..d.len()).rev() {
        while let Some(next) = later.pop_if(|&mut next| d[next] > d[a]) {
            if d[peak[next]] > d[peak[a]] {
                peak[a] = peak[next];
            }
        }
        later.push(a);
    }
    let mut found = Vec::new();
    let mut a = 0;
    while a < d.len() {
        found.extend(Some(a..peak[a]).filter(|core| core.len() >= min_len));
        a = peak[a].max(a + 1);
    }
    found
}

#[test]
fn the_references_here_equal_exhaustive_search() {
    for_seeds(500, |rng| {
        let (bits, threshold) = long_input(rng, &[100, 300]);
        let min_len = generate::min_length(rng, 50);
        assert_eq!(
            by_recursion(&bits, threshold, min_len),
            reference::regions(&bits, threshold, min_len)
        );
        assert_eq!(
            linear_cores(&bits, threshold, min_len),
            reference::cores(&bits, threshold, min_len)
        );
    });
}

/// DistSort shares nothing with the linear algorithms or with `auto` but the distances.
fn assert_all_equal_dist_sort(bits: &[bool], threshold: Threshold) {
    let expected = Algorithm::DistSort.longest(&pack(bits), threshold).unwrap();
    assert_eq!(unpruned(bits, threshold), expected, "{threshold:?}");
    assert_eq!(gcsweep::longest(&pack(bits), threshold), expected, "{threshold:?}");
}

#[test]
fn longest_equals_the_unpruned_algorithms() {
    for_seeds(90, |rng| {
        let (bits, threshold) = long_input(rng, &[4096, 50_000, 1 << 18, 600_000, 1 << 21]);
        assert_all_equal_dist_sort(&bits, threshold);
    });
}

#[test]
fn distances_and_columns_past_32_bits() {
    let unit = [vec![true; 99_968], vec![false; 32]].concat();
    let bits = [unit.repeat(40), vec![false; 3_000_000]].concat();
    for ratio in ["99969/100000", "999999/1000000", "0.999", "1/1000000"] {
        for kind in [Threshold::Exactly, Threshold::AtLeast, Threshold::AtMost] {
            assert_all_equal_dist_sort(&bits, kind(ratio.parse().unwrap()));
        }
    }
}

#[test]
fn regions_equal_plain_recursion() {
    for_seeds(60, |rng| {
        let (bits, threshold) = long_input(rng, &[20_000, 1 << 17, 1 << 18, 400_000]);
        // Ties make the recursion quadratic, so ask for lengths of which there are few enough.
        let longest = unpruned(&bits, threshold).map_or(0, |best| best.len());
        let wanted = pick(rng, &[1, 20, 100, 129, 200, 2047, 2048, 40_000]).min(longest.max(1));
        let count = |min_len: usize| gcsweep::regions(&pack(&bits), threshold, min_len).len();
        let min_len = (0..).map(|step| wanted + step * step).find(|&len| count(len) < 400).unwrap();
        let found = gcsweep::regions(&pack(&bits), threshold, min_len);
        assert_eq!(found, by_recursion(&bits, threshold, min_len), "{threshold:?} {min_len}");
    });
}

#[test]
fn cores_equal_an_unpruned_pass() {
    for_seeds(80, |rng| {
        let (bits, threshold) = long_input(rng, &[1 << 17, 400_000, 1 << 20]);
        let threshold =
            pick(rng, &[Threshold::AtLeast, Threshold::AtMost].map(|kind| kind(threshold.ratio())));
        let min_len = pick(rng, &[1, 20, 50, 127, 128, 200, 2047, 2048, 40_000]);
        let found = gcsweep::cores(&pack(&bits), threshold, min_len).unwrap();
        assert_eq!(found, linear_cores(&bits, threshold, min_len), "{threshold:?} {min_len}");
    });
}

#[test]
fn densest_equals_trying_every_length() {
    for_seeds(40, |rng| {
        let (bits, _) = long_input(rng, &[2048, 1 << 17, 300_000]);
        let min = pick(rng, &[1, 30, 200, 5000, 50_000]);
        let max = Some(min + rng.random_range(0..20));
        let extreme = pick(rng, &[Extreme::Highest, Extreme::Lowest]);
        let found = gcsweep::densest(&pack(&bits), extreme, min, max).unwrap();
        assert_eq!(
            found,
            reference::densest(&bits, extreme, min, max),
            "{extreme:?} {min} {max:?}"
        );
    });
}

#[test]
fn tiny_regions_equal_plain_recursion() {
    for_seeds(12, |rng| {
        let bits = Vec::from_iter((0..140_000).map(|_| rng.random_bool(0.4)));
        let ratio = pick(rng, &["1/2", "3/5", "0.612345"]).parse().unwrap();
        let threshold = pick(rng, &[Threshold::AtLeast(ratio), Threshold::Exactly(ratio)]);
        let min_len = pick(rng, &[1, 8, 20]);
        let found = gcsweep::regions(&pack(&bits), threshold, min_len);
        assert_eq!(found, by_recursion(&bits, threshold, min_len), "{threshold:?} {min_len}");
    });
}

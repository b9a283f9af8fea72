//! Costs, counted and not timed.

use std::{cell::Cell, collections::HashMap, iter::repeat_n};

use rand::SeedableRng;

use super::*;
use crate::density::{paper::dist_matrix::MappingMatrix, tuned::prune::stretches};

thread_local! {
    /// The bits that `Searcher::longest` has been asked to search on this thread.
    pub static SEARCHED: Cell<usize> = const { Cell::new(0) };
    /// The cost of the bands that it has searched.
    pub static READ: Cell<usize> = const { Cell::new(0) };
}

fn runs(lengths: impl Iterator<Item = (usize, usize)>) -> Vec<bool> {
    lengths.flat_map(|(ones, zeros)| repeat_n(true, ones).chain(repeat_n(false, zeros))).collect()
}

/// Walks `bits`, checks each answer against a plain map, and returns the links followed per bit.
fn links_per_bit(bits: &[bool], up: usize, down: usize) -> f64 {
    let mut matrix = MappingMatrix::default();
    matrix.reset(up, down);
    let (mut first_seen, mut distance) = (HashMap::from([(0, 0)]), 0);
    for (&bit, step) in bits.iter().zip(1..) {
        distance += if bit { up as i64 } else { -(down as i64) };
        assert_eq!(matrix.step(bit), *first_seen.entry(distance).or_insert(step));
    }
    matrix.links_followed as f64 / bits.len() as f64
}

#[test]
fn dist_matrix_follows_a_constant_number_of_links_per_bit() {
    let mut rng = SmallRng::seed_from_u64(1);
    for (up, down) in [(1, 1), (2, 3), (1, 100), (100, 1), (51, 50), (70, 31), (1000, 999)] {
        for n in [2_000usize, 128_000] {
            let k = n.isqrt();
            let inputs = [
                ("random", (0..n).map(|_| rng.random()).collect()),
                (
                    "on the threshold",
                    (0..n).map(|_| rng.random_range(0..up + down) < down).collect(),
                ),
                ("growing swings", runs((1..k).map(|i| (2 * i, 2 * i + 1)))),
                ("shrinking swings", runs((1..k).rev().map(|i| (2 * i + 1, 2 * i)))),
                // Each lap enters a row one cell further left and leaves it far to the right.
                ("nested runs", runs((1..k).map(|i| (down + 2 * i, up + (2 * i + 1) * up / down)))),
                ("comb, then across it", runs(repeat_n((1, 1), n / 4).chain([(n / 4, n / 4)]))),
                (
                    "down, then back up in steps",
                    runs([(0, n / 2)].into_iter().chain(repeat_n((7, 1), n / 16))),
                ),
            ];
            for (name, bits) in inputs {
                let links = links_per_bit(&bits, up, down);
                assert!((1.0..=6.0).contains(&links), "{name}, {up}/{down}, {n}: {links} per bit");
            }
        }
    }
}

#[test]
fn pruning_discards_most_of_a_poor_sequence() {
    let mut rng = SmallRng::seed_from_u64(2);
    let mut plain: Vec<bool> = (0..200_000).map(|_| rng.random_bool(0.4)).collect();
    plain[90_000..93_000].fill(true);
    let ratio = Ratio::new(3, 5).unwrap();
    for threshold in [Threshold::AtLeast(ratio), Threshold::Exactly(ratio)] {
        for min_len in [100, 200, 5000] {
            let walk = Walk { bits: &pack(&plain), slope: &Slope::new(threshold) };
            let kept = stretches(walk, 0..plain.len(), min_len, &mut Outline::default(), Serial);
            assert!(kept.iter().any(|stretch| stretch.contains(&91_000)));
            let kept: usize = kept.iter().map(Span::len).sum();
            assert!(kept < plain.len() / 5, "{threshold:?} {min_len}: kept {kept}");
        }
    }
}

#[test]
fn regions_reads_each_bit_of_a_repeat_at_most_log_n_times() {
    let ratio = Ratio::new(3, 5).unwrap();
    for threshold in [Threshold::AtLeast(ratio), Threshold::Exactly(ratio)] {
        for count in [100, 1000] {
            for plain in [
                runs(repeat_n((60, 71), count)),
                runs((0..count).rev().map(|i| (60 + 3 * i, 71 + 3 * i))),
                runs((0..count).map(|i| (60 + 3 * i, 71 + 3 * i))),
            ] {
                SEARCHED.set(0);
                assert!(regions(&pack(&plain), threshold, 20).len() >= count / 4);
                // Searching both sides again would read each bit about `count / 2` times.
                let times = (SEARCHED.get() / plain.len()) as u32;
                assert!((1..=plain.len().ilog2()).contains(&times), "{threshold:?}: {times}");
            }
        }
    }
}

#[test]
fn longest_reads_each_bit_a_bounded_number_of_times_in_repeats_beside_the_threshold() {
    for (ones, zeros, ratio) in [(50, 50, "499/1000"), (3, 3, "4999/10000"), (3, 2, "0.60001")] {
        let ratio = ratio.parse().unwrap();
        for threshold in
            [Threshold::AtLeast, Threshold::AtMost, Threshold::Exactly].map(|kind| kind(ratio))
        {
            for len in [30_000, 1_000_000] {
                let plain = runs(repeat_n((ones, zeros), len / (ones + zeros)));
                READ.set(0);
                let expected = Algorithm::DistSort.longest(&pack(&plain), threshold).unwrap();
                assert_eq!(longest(&pack(&plain), threshold), expected);
                assert!(READ.get() <= 32 * len, "{threshold:?} {len}: {}", READ.get() / len);
            }
        }
    }
}

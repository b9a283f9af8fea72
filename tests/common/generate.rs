//! Seeded inputs that are hard on the searches. The unit tests use this file too.

use gcsweep::{Ratio, Threshold};
use rand::{Rng, SeedableRng, rngs::SmallRng, seq::IndexedRandom};

/// Runs `property` with the seeds `0..cases`, and names the seed that fails.
/// `GCSWEEP_TEST_SCALE=100` runs a hundred times as many.
pub fn for_seeds(cases: u64, mut property: impl FnMut(&mut SmallRng)) {
    let scale = std::env::var("GCSWEEP_TEST_SCALE").map_or(1, |text| text.parse().unwrap());
    for seed in 0..cases * scale {
        let case = std::panic::AssertUnwindSafe(|| property(&mut SmallRng::seed_from_u64(seed)));
        assert!(std::panic::catch_unwind(case).is_ok(), "failed with seed {seed}");
    }
}

pub fn pick<T: Clone>(rng: &mut SmallRng, choices: &[T]) -> T {
    choices.choose(rng).unwrap().clone()
}

/// A length up to about `most`, often just beside a power of two.
pub fn length(rng: &mut SmallRng, most: usize) -> usize {
    match rng.random_range(0..3) {
        0 => ((1usize << rng.random_range(0..=most.ilog2())) + rng.random_range(0..5))
            .saturating_sub(2),
        _ => rng.random_range(0..=most),
    }
}

pub fn min_length(rng: &mut SmallRng, most: usize) -> usize {
    let most = pick(rng, &[2, 20, 300, most]).min(most).max(1);
    length(rng, most).max(1)
}

/// Pieces that are random, skewed, constant or periodic, with some repeated whole.
pub fn bits(rng: &mut SmallRng, len: usize) -> Vec<bool> {
    let most = pick(rng, &[len, len, len / 3, len / 20, 30]).max(1);
    let background = pick(rng, &[0.5, 0.4, 0.3, 0.6]);
    let mut bits: Vec<bool> = Vec::new();
    while bits.len() < len {
        let piece = if most == len { len } else { rng.random_range(1..=most) };
        match rng.random_range(0..8) {
            0..3 => bits.extend((0..piece).map(|_| rng.random_bool(background))),
            3 | 4 => {
                let share = pick(rng, &[0.0, 0.02, 0.2, 0.6, 0.7, 0.98, 1.0]);
                bits.extend((0..piece).map(|_| rng.random_bool(share)));
            }
            5 => bits.extend_from_within(bits.len().saturating_sub(piece)..),
            _ => {
                let period = pick(rng, &[2, 3, 5, 7, 10, 64, 171, 400]);
                let unit: Vec<bool> = (0..period).map(|_| rng.random_bool(background)).collect();
                let noise = pick(rng, &[0.0, 0.0, 0.002]);
                bits.extend(
                    unit.iter().cycle().take(piece).map(|bit| bit ^ rng.random_bool(noise)),
                );
            }
        }
    }
    bits.truncate(len);
    bits
}

/// A threshold of any kind: 0, 1, simple, with a large denominator, or at the input's own density.
pub fn threshold(rng: &mut SmallRng, bits: &[bool]) -> Threshold {
    let (numerator, denominator) = match rng.random_range(0..10) {
        0 => pick(rng, &[(0, 1), (1, 1), (1, 1_000_000), (999_999, 1_000_000)]),
        1..4 => pick(rng, &[(1, 2), (3, 5), (2, 5), (1, 3), (2, 3), (7, 10), (41, 100), (50, 101)]),
        4..7 if !bits.is_empty() => {
            let start = rng.random_range(0..bits.len());
            let most = pick(rng, &[10, 200, 1_000_000]).min(bits.len() - start);
            let sample = &bits[start..start + rng.random_range(1..=most)];
            (sample.iter().filter(|&&bit| bit).count() as u64, sample.len() as u64)
        }
        _ => {
            let most = pick(rng, &[8, 30, 1000, 1_000_000]);
            let denominator = rng.random_range(1..=most);
            (rng.random_range(denominator / 4..=denominator * 3 / 4), denominator)
        }
    };
    let ratio = Ratio::new(numerator, denominator).unwrap();
    pick(rng, &[Threshold::AtLeast(ratio), Threshold::AtMost(ratio), Threshold::Exactly(ratio)])
}

//! Checks that pruning and cutting lose no region, and that they rule out as much as they should.

use rand::SeedableRng;

use super::*;
use crate::density::tuned::{cuts, prune::kept_spans, words::WordSummaries};

#[test]
fn each_word_kernel_equals_the_portable_one_within_its_error() {
    for_seeds(1500, |rng| {
        let Case { plain, threshold, .. } = random_case(rng, 64 * WordSummaries::MAX_WORDS);
        let bits = pack(&plain);
        let scoring = Scoring::new(threshold);
        let walk = Walk { bits: &bits, scoring: &scoring };
        let start = rng.random_range(0..=plain.len() / 4);
        let count = (plain.len() - start).div_ceil(64).min(WordSummaries::MAX_WORDS);
        let mut full = WordSummaries::default();
        let mut lows = WordSummaries::default();
        let mut portable = WordSummaries::default();
        let set = generate::pick(rng, &crate::density::Supported::all());
        full.compute_with::<true>(set, walk, start, count);
        lows.compute_with::<false>(set, walk, start, count);
        portable.compute_portably(walk, start, 0..count);

        assert_eq!((full.net, lows.net, lows.fall), (portable.net, portable.net, full.fall));
        let tolerance = match scoring.small_steps {
            _ if threshold.ratio().denominator() <= 16 => 0,
            Some(small_steps) => 2 * small_steps.max_error,
            None => 64 * scoring.up.min(scoring.down) as i32,
        };
        for (bounds, exact) in [(full.fall, portable.fall), (full.rise, portable.rise)] {
            for (bound, exact) in bounds.into_iter().zip(exact) {
                assert!((exact..=exact + tolerance).contains(&bound), "{threshold:?}");
            }
        }
    });
}

#[test]
fn no_distance_lies_outside_its_block() {
    for_seeds(1000, |rng| {
        let Case { plain, threshold, .. } = random_case(rng, 20_000);
        let bits = pack(&plain);
        let scoring = Scoring::with_tuning(threshold, pick(rng, &TUNINGS));
        let walk = Walk { bits: &bits, scoring: &scoring };
        let span = rng.random_range(0..=plain.len() / 4)..plain.len();
        let distances: Vec<i64> =
            walk.distances(span.clone()).map(|point| point.distance).collect();
        let size = pick(rng, &[8, 64, 64, 256, 8192]);
        let mut block_bounds = BlockBounds::default();
        block_bounds.compute_standalone(walk, span.clone(), size, Serial);

        assert_eq!(block_bounds.blocks.len(), span.len().div_ceil(size));
        for (index, block) in block_bounds.blocks.iter().enumerate() {
            let inside = &distances[index * size..=span.len().min((index + 1) * size)];
            assert_eq!(block.start_distance, inside[0]);
            assert!(inside.iter().all(|d| (block.bounds.low..=block.bounds.high).contains(d)));
        }
    });
}

/// Random bits with 40% ones, which is about the GC of a mammal's genome.
fn sparse_in_ones(len: usize) -> Vec<bool> {
    let mut rng = SmallRng::seed_from_u64(2);
    (0..len).map(|_| rng.random_bool(0.4)).collect()
}

#[test]
fn pruning_discards_most_of_a_poor_sequence() {
    let mut plain = sparse_in_ones(200_000);
    plain[90_000..93_000].fill(true);
    let bits = pack(&plain);
    let ratio = Ratio::new(3, 5).unwrap();
    for scoring in
        [Threshold::AtLeast(ratio), Threshold::Exactly(ratio)].into_iter().flat_map(scorings)
    {
        for min_len in [100, 200, 5000] {
            let kept =
                kept_spans(Walk { bits: &bits, scoring: &scoring }, 0..bits.len(), min_len, Serial);
            assert!(kept.iter().any(|kept_span| kept_span.contains(&91_000)));
            let kept: usize = kept.iter().map(Span::len).sum();
            assert!(kept < plain.len() / 5, "{:?} {min_len}: kept {kept}", scoring.tuning);
        }
    }
}

#[test]
fn a_walk_that_drifts_is_cut_into_even_pieces() {
    let plain = sparse_in_ones(4 << 20);
    let piece_len = Tuning::DEFAULT.min_piece_len;
    let sparse = Bits::from_iter(plain.windows(5).map(|five| five == [true; 5]));
    let dense = pack(&plain);
    let ratio = |text: &str| text.parse().unwrap();
    for (bits, threshold) in [
        (&dense, Threshold::AtLeast(ratio("0.6"))),
        (&dense, Threshold::AtMost(ratio("0.3"))),
        (&dense, Threshold::Exactly(ratio("0.5"))),
        (&dense, Threshold::Exactly(ratio("0.3"))),
        (&sparse, Threshold::AtLeast(ratio("1/18"))),
    ] {
        let pieces =
            cuts::pieces(Walk { bits, scoring: &Scoring::new(threshold) }, 0..bits.len(), Serial);
        let even = |span: &Span| (piece_len / 4..2 * piece_len).contains(&span.len());
        assert!(pieces.iter().all(even), "{threshold:?}: {pieces:?}");
    }
}

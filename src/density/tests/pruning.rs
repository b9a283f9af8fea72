//! Kernels, outlines, stretches and cuts: none loses a region, and each discards what it should.

use rand::SeedableRng;

use super::*;
use crate::density::tuned::{
    cuts,
    prune::stretches,
    words::{Words, kernels},
};

#[test]
fn each_kernel_for_words_equals_the_portable_one_within_its_slack() {
    for_seeds(1500, |rng| {
        let (plain, threshold, _) = case(rng, 64 * Words::MOST);
        let (bits, slope) = (pack(&plain), Slope::new(threshold));
        let walk = Walk { bits: &bits, slope: &slope };
        let start = rng.random_range(0..=plain.len() / 4);
        let count = (plain.len() - start).div_ceil(64).min(Words::MOST);
        let [mut full, mut lows, mut portable] = [(); 3].map(|()| Words::default());
        let first = rng.random_range(0..kernels::<true>().len().max(1));
        full.trace_with(&kernels::<true>()[first..], walk, start, count);
        lows.trace_with(&kernels::<false>()[first..], walk, start, count);
        portable.trace_portably(walk, start, 0..count);

        assert_eq!((full.net, lows.net, lows.fall), (portable.net, portable.net, full.fall));
        let loose = match slope.small {
            _ if threshold.ratio().denominator() <= 16 => 0,
            Some(small) => 2 * small.slack,
            None => 64 * slope.up.min(slope.down) as i32,
        };
        for (bounds, exact) in [(full.fall, portable.fall), (full.rise, portable.rise)] {
            for (bound, exact) in bounds.into_iter().zip(exact) {
                assert!((exact..=exact + loose).contains(&bound), "{threshold:?}");
            }
        }
    });
}

#[test]
fn no_distance_lies_outside_its_block() {
    for_seeds(1000, |rng| {
        let (plain, threshold, _) = case(rng, 20_000);
        let (bits, slope) = (pack(&plain), Slope::tuned(threshold, pick(rng, &TUNINGS)));
        let walk = Walk { bits: &bits, slope: &slope };
        let span = rng.random_range(0..=plain.len() / 4)..plain.len();
        let distances: Vec<i64> = walk.distances(span.clone()).map(|point| point.1).collect();
        let size = pick(rng, &[8, 64, 64, 256, 8192]);
        let mut outline = Outline::default();
        outline.trace_whole(walk, span.clone(), size, Serial);

        assert_eq!(outline.blocks.len(), span.len().div_ceil(size));
        for (index, block) in outline.blocks.iter().enumerate() {
            let inside = &distances[index * size..=span.len().min((index + 1) * size)];
            assert_eq!(block.start, inside[0]);
            assert!(inside.iter().all(|d| (block.bounds.low..=block.bounds.high).contains(d)));
        }
    });
}

/// Bits as poor in ones as a mammal's genome is in G and C.
fn poor(len: usize) -> Vec<bool> {
    let mut rng = SmallRng::seed_from_u64(2);
    (0..len).map(|_| rng.random_bool(0.4)).collect()
}

#[test]
fn pruning_discards_most_of_a_poor_sequence() {
    let mut plain = poor(200_000);
    plain[90_000..93_000].fill(true);
    let (bits, ratio) = (pack(&plain), Ratio::new(3, 5).unwrap());
    for slope in [Threshold::AtLeast(ratio), Threshold::Exactly(ratio)].into_iter().flat_map(slopes)
    {
        for min_len in [100, 200, 5000] {
            let kept =
                stretches(Walk { bits: &bits, slope: &slope }, 0..bits.len(), min_len, Serial);
            assert!(kept.iter().any(|stretch| stretch.contains(&91_000)));
            let kept: usize = kept.iter().map(Span::len).sum();
            assert!(kept < plain.len() / 5, "{:?} {min_len}: kept {kept}", slope.tuning);
        }
    }
}

#[test]
fn a_walk_that_drifts_is_cut_into_even_pieces() {
    let (plain, piece) = (poor(4 << 20), Tuning::SHIPPED.piece);
    let sparse = Bits::from_iter(plain.windows(5).map(|five| five == [true; 5]));
    let (dense, ratio) = (pack(&plain), |text: &str| text.parse().unwrap());
    for (bits, threshold) in [
        (&dense, Threshold::AtLeast(ratio("0.6"))),
        (&dense, Threshold::AtMost(ratio("0.3"))),
        (&dense, Threshold::Exactly(ratio("0.5"))),
        (&dense, Threshold::Exactly(ratio("0.3"))),
        (&sparse, Threshold::AtLeast(ratio("1/18"))),
    ] {
        let pieces =
            cuts::pieces(Walk { bits, slope: &Slope::new(threshold) }, 0..bits.len(), Serial);
        let even = |span: &Span| (piece / 4..2 * piece).contains(&span.len());
        assert!(pieces.iter().all(even), "{threshold:?}: {pieces:?}");
    }
}

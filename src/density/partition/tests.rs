//! Holds the pruned search to plain dynamic programming.

use rand::{Rng, rngs::SmallRng};

use super::{CellCounts, Partitioner};
use crate::density::{
    Bits,
    tests::generate::{for_seeds, pick},
};

/// Stretches that are random at some density, or that repeat a short pattern, which makes ties.
fn patchy_bits(rng: &mut SmallRng, len: usize) -> Bits {
    let mut bits = Vec::new();
    while bits.len() < len {
        let stretch = rng.random_range(1..=len);
        let density = pick(rng, &[0.0, 0.1, 0.4, 0.45, 0.5, 0.6, 0.95, 1.0]);
        let period = pick(rng, &[2, 7, stretch, stretch, stretch]);
        let pattern: Vec<_> = (0..period).map(|_| rng.random_bool(density)).collect();
        bits.extend(pattern.iter().cycle().take(stretch));
    }
    bits.into_iter().take(len).collect()
}

fn cost(ones: u64, bits: u64, penalty: f64) -> f64 {
    ones as f64 - (ones as f64).powi(2) / bits as f64 + penalty
}

#[test]
fn the_cost_is_that_of_quadratic_dynamic_programming() {
    for_seeds(600, |rng| {
        let size = pick(rng, &[1, 2, 7, 63, 64, 100, 128, 300]);
        let len = rng.random_range(1..=size * 250);
        let offset = rng.random_range(0..len.min(70));
        let bits = patchy_bits(rng, len);
        let mut counts = CellCounts::new(size);
        counts.push(&bits, 0..offset);
        let first_cell = counts.push(&bits, offset..len);
        let cells = counts.get(first_cell, (len - offset) as u64);
        let edges: Vec<_> = (offset..len).step_by(size).chain([len]).collect();
        let ones_before: Vec<_> = edges.iter().map(|&at| bits.count_ones(0..at) as u64).collect();
        let counts_of = |start: usize, end: usize| {
            (ones_before[end] - ones_before[start], (edges[end] - edges[start]) as u64)
        };

        let mut partitioner = Partitioner::default();
        for penalty in [1e-9, 0.05, 0.5, 2.0, 6.25, 40.0, 1e4] {
            let mut least = vec![0.0];
            for end in 1..edges.len() {
                let costs = (0..end).map(|start| {
                    let (ones, bits) = counts_of(start, end);
                    least[start] + cost(ones, bits, penalty)
                });
                least.push(costs.fold(f64::INFINITY, f64::min));
            }

            let mut total = 0.0;
            let mut next_cell = 0;
            for part in partitioner.partition(cells, penalty) {
                assert_eq!(part.cells.start, next_cell);
                next_cell = part.cells.end;
                assert_eq!((part.ones, part.bits), counts_of(part.cells.start, next_cell));
                total += cost(part.ones, part.bits, penalty);
            }
            assert_eq!(next_cell, edges.len() - 1);
            let expected = least[next_cell];
            assert!((total - expected).abs() < 1e-7, "{total} and {expected} at {penalty}");
        }
    });
}

#[test]
fn few_candidates_survive_where_there_is_no_boundary() {
    for_seeds(3, |rng| {
        let len = 2_000_000;
        let random: Bits = (0..len).map(|_| rng.random_bool(0.4)).collect();
        let repeat: Bits = (0..len).map(|at| at % 171 % 5 < 2).collect();
        let zeros: Bits = (0..len).map(|_| false).collect();
        for bits in [random, repeat, zeros] {
            let mut counts = CellCounts::new(100);
            counts.push(&bits, 0..len);
            let mut partitioner = Partitioner::default();
            assert_eq!(partitioner.partition(counts.get(0, len as u64), 10.0).count(), 1);
            let most = partitioner.candidates.room() / 2;
            assert!(most <= 64, "room was made for {most} candidates");
        }
    });
}

#[test]
fn no_bits_have_no_part_and_a_vast_penalty_gives_one() {
    let bits: Bits = (0..1000).map(|at| at < 500).collect();
    let mut counts = CellCounts::new(10);
    counts.push(&bits, 0..1000);
    let mut partitioner = Partitioner::default();
    assert_eq!(partitioner.partition(counts.get(0, 0), 1.0).count(), 0);
    for (penalty, parts) in [(249.0, 2), (251.0, 1), (f64::MAX, 1), (f64::INFINITY, 1)] {
        assert_eq!(partitioner.partition(counts.get(0, 1000), penalty).count(), parts);
    }
}

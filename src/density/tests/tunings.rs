//! The tunings that the properties run under.

use crate::density::{Slope, Threshold, Tuning};

pub const SMALL: Tuning = Tuning {
    coarse_block: 256,
    chunk: 1 << 11,
    worth_pruning: 32,
    piece: 1 << 9,
    outline_job: 1 << 12,
    short_bounded: 40,
    short_exact: 24,
    table_levels: 1 << 10,
    byte_blocks: 512,
    word_blocks: 4096,
    max_blocks: 64,
    fine_block: 128,
    outlined_per_read: 2,
    tiles_per_job: 2,
    max_starts: 128,
    few_lengths: 3,
    large_matrix: 1 << 11,
    rounds: 2,
    long_excursion: 16,
    densest_tile: 64,
    ..Tuning::SHIPPED
};

/// Leaves to the bands what a table would take.
pub const NO_TABLES: Tuning = Tuning { short_bounded: 0, table_levels: 0, chunk: 256, ..SMALL };

pub const TUNINGS: [&Tuning; 3] = [&Tuning::SHIPPED, &SMALL, &NO_TABLES];

pub fn slopes(threshold: Threshold) -> impl Iterator<Item = Slope> {
    TUNINGS.into_iter().map(move |tuning| Slope::tuned(threshold, tuning))
}

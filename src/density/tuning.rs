//! The sizes at which the searches change method. They decide speed and memory, never a result.

/// Lengths are in bits.
#[derive(Debug)]
pub(crate) struct Tuning {
    /// A block of the outline that tells each chunk what surrounds it: 64 times a power of two.
    pub coarse_block: usize,
    /// What is pruned at a time: a multiple of `coarse_block`.
    pub chunk: usize,
    /// A shorter span is searched whole.
    pub worth_pruning: usize,
    /// The least distance between cuts.
    pub piece: usize,
    /// What one job outlines: a power of two.
    pub outline_job: usize,

    /// A span that passes the least length by no more than this is searched with no outline.
    pub short_bounded: usize,
    /// So is a span up to this long, for an exact threshold with a small denominator.
    pub short_exact: usize,
    /// The most distances that a table of first visits may hold.
    pub table_levels: usize,
    /// A span up to this long is outlined in blocks of 8 bits.
    pub byte_blocks: usize,
    /// A span up to this long is outlined in blocks of 64 bits.
    pub word_blocks: usize,
    /// The most blocks in the outline of a longer span.
    pub max_blocks: usize,
    /// Larger blocks give way to these once the bands have cost as much as a new outline would.
    pub fine_block: usize,
    /// How many bits are outlined in the time that a band takes to read one position.
    pub outlined_per_read: usize,
    pub tiles_per_job: usize,
    /// The most starts that one call of an algorithm takes, unless the band is wider than this.
    pub max_starts: usize,
    /// An exact band with no more lengths than this is tried length by length. The matrix would
    /// have to walk a whole period to join the starts to the ends.
    pub few_lengths: usize,
    /// The most steps of a matrix.
    pub large_matrix: usize,

    /// How often the way down from a core's peak is cut into excursions again.
    pub rounds: usize,
    /// Among the tiniest cores, an excursion this long is taken apart by itself: 8 or more.
    pub long_excursion: usize,

    /// The least starts that `densest` tests at a time. A shorter segment is searched whole.
    pub densest_tile: usize,

    /// Is told how many positions each step of the search for a longest region reads.
    pub on_read: fn(usize),
}

impl Tuning {
    pub const SHIPPED: Self = Self {
        coarse_block: 4096,
        chunk: 1 << 17,
        worth_pruning: 512,
        piece: 1 << 19,
        outline_job: 1 << 21,
        short_bounded: 4096,
        short_exact: 512,
        // 16 MiB.
        table_levels: 1 << 22,
        byte_blocks: 4096,
        word_blocks: 1 << 18,
        max_blocks: 1 << 14,
        fine_block: 512,
        outlined_per_read: 32,
        tiles_per_job: 64,
        max_starts: 1 << 16,
        few_lengths: 6,
        // 128 MiB.
        large_matrix: 1 << 22,
        rounds: 6,
        long_excursion: 4096,
        densest_tile: 2048,
        on_read: |_| {},
    };
}

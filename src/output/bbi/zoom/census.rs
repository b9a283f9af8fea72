//! Counts the summaries that each possible zoom level would have, and chooses among them.

use std::ops::Range;

/// Level `n` has bins of 4^`n` bases.
const POSSIBLE: usize = 16;
/// UCSC's tools allow no more.
const MAX_LEVELS: usize = 10;
/// The coarsest level has a bin for each pixel of a view of the whole genome.
const PIXELS: u64 = 2048;
/// A summary takes far more bytes than a row, so a finer level must replace this many with one.
const MIN_ROWS_PER_SUMMARY: u64 = 16;

#[derive(Default)]
pub(in crate::output::bbi) struct Census {
    rows: u64,
    sequences: u64,
    summaries: [u64; POSSIBLE],
    /// The covered bases since the last gap, which are not yet counted.
    run: Range<u32>,
    /// The last base of the run before it in this sequence.
    counted: Option<u32>,
}

impl Census {
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// Takes the rows of a sequence in order of start.
    #[inline]
    pub fn count(&mut self, start: u32, end: u32) {
        self.rows += 1;
        if start > self.run.end {
            self.end_run();
            self.run.start = start;
        }
        self.run.end = self.run.end.max(end);
    }

    pub fn end_sequence(&mut self) {
        self.end_run();
        self.sequences += u64::from(self.counted.take().is_some());
        self.run = 0..0;
    }

    fn end_run(&mut self) {
        let Some(last) = self.run.clone().next_back() else { return };
        for (level, summaries) in self.summaries.iter_mut().enumerate() {
            let bin = |base: u32| base >> (2 * level);
            let is_new = self.counted.map(bin) != Some(bin(self.run.start));
            *summaries += u64::from(bin(last) - bin(self.run.start)) + u64::from(is_new);
        }
        self.counted = Some(last);
    }

    /// The sizes of the bins of the levels to write, rising, for sequences of `length` in all.
    ///
    /// Desktop IGV draws a whole genome only from a zoom level, so that one is always there.
    pub fn reductions(&self, length: u64) -> Vec<u32> {
        let coarsest = ((length / PIXELS).max(16).ilog(4) as usize).min(POSSIBLE - 1);
        let mut levels = vec![coarsest];
        for level in (1..coarsest).rev() {
            // Each sequence has a summary at any level, so among very many, most levels are alike.
            let (count, coarser) = (self.summaries[level], self.summaries[levels[0]]);
            let saves =
                (count - self.sequences) * MIN_ROWS_PER_SUMMARY <= self.rows - self.sequences;
            if saves && count > coarser + coarser / 4 && levels.len() < MAX_LEVELS {
                levels.insert(0, level);
            }
        }
        levels.into_iter().map(|level| 1 << (2 * level)).collect()
    }
}

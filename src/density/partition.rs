//! Divides a bitstream into parts of steady density, at the least total cost.
//!
//! **Problem.** The bits are counted in cells of equal size, and each part is made of whole cells.
//! A part with `k` ones among `m` bits costs `k − k²/m + penalty`. The first two terms are the
//! sum of the squared differences between its bits and their mean.
//!
//! **Idea.** Dynamic programming finds the best partition of each prefix by trying every start for
//! its last part, which takes quadratic time. Functional pruning (FPOP; Maidstone, Hocking,
//! Rigaill and Fearnhead 2017) drops most of those starts. If the last part is given a density
//! `μ` in place of its mean, the cost of each start is a parabola in `μ`. A new cell adds the same
//! amount to every parabola, so a start that is not the cheapest at any `μ` never will be.
//!
//! **Invariant.** Each start that is still kept, a *candidate*, has an interval of values of `μ` in
//! which it is the cheapest start. These intervals cover the densities from 0 to 1, in order.
//!
//! **Cost.** Each cell takes time in proportion to the number of candidates. That is about eight
//! on genomes. Costs are doubles, but only operations that IEEE 754 defines exactly are used, so
//! every processor gives the same partition.

mod candidates;
mod cells;
#[cfg(test)]
mod tests;

use super::with_cpu_features;
use candidates::{Candidates, Prefix, Start};
pub(crate) use cells::{CellCounts, Cells, count_cells};

/// A run of cells, and its counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub cells: std::ops::Range<usize>,
    pub ones: u64,
    pub bits: u64,
}

/// Finds least-cost partitions, and keeps its working memory from one to the next.
#[derive(Default)]
pub(crate) struct Partitioner {
    candidates: Candidates,
    /// The best start of the last part, for each prefix. It seldom changes from one prefix to
    /// the next, so only the changes are stored.
    best_starts: Vec<BestStart>,
    part_ends: Vec<usize>,
}

/// From the prefix of `prefix` cells on, the best partition's last part starts after `bits_before`
/// bits.
struct BestStart {
    prefix: usize,
    bits_before: f64,
}

impl Partitioner {
    /// The parts of a least-cost partition of `cells`, in order. `penalty` must be positive.
    pub fn partition<'a>(
        &'a mut self,
        cells: Cells<'a>,
        penalty: f64,
    ) -> impl Iterator<Item = Part> {
        self.part_ends.clear();
        // A single part costs at most 1/4 for each bit, plus one penalty. So if the penalty is
        // at least that large, splitting cannot pay. This test also keeps out a penalty so large
        // that the other terms would be lost in rounding.
        if penalty >= cells.bit_count() as f64 / 4.0 {
            self.part_ends.extend(Some(cells.len()).filter(|&len| len > 0));
        } else {
            with_cpu_features(
                #[inline(always)]
                || self.find_best_starts(cells, penalty),
            );
            self.trace_back(cells);
        }
        let mut start = 0;
        self.part_ends.iter().map(move |&end| {
            let range = std::mem::replace(&mut start, end)..end;
            Part {
                ones: range.clone().map(|cell| cells.ones_in(cell)).sum(),
                bits: cells.bits_before(range.end) - cells.bits_before(range.start),
                cells: range,
            }
        })
    }

    #[inline(always)]
    fn find_best_starts(&mut self, cells: Cells, penalty: f64) {
        let mut newest = Start { before: Prefix::default(), cost_before: penalty };
        self.candidates.clear();
        self.best_starts.clear();
        for prefix in 1..=cells.len() {
            let end = Prefix {
                ones: newest.before.ones + cells.ones_in(prefix - 1) as f64,
                bits: cells.bits_before(prefix) as f64,
            };
            let (least_cost, bits_before) = self.candidates.advance(newest, end);
            if self.best_starts.last().is_none_or(|last| last.bits_before != bits_before) {
                self.best_starts.push(BestStart { prefix, bits_before });
            }
            newest = Start { before: end, cost_before: least_cost + penalty };
        }
    }

    fn trace_back(&mut self, cells: Cells) {
        let mut end = cells.len();
        for best in self.best_starts.iter().rev() {
            if best.prefix <= end {
                self.part_ends.push(end);
                end = cells.cell_at(best.bits_before as u64);
            }
        }
        self.part_ends.reverse();
    }
}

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
//! **Cost.** Each cell takes time in proportion to the number of candidates. That is about a dozen
//! on genomes and on random bits. Costs are doubles, but only operations that IEEE 754 defines
//! exactly are used, so every processor gives the same partition.

mod cells;
#[cfg(test)]
mod tests;

use std::hint::select_unpredictable;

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
    /// The starts that are still kept, in the order of their intervals of density. A start that is
    /// cheapest in several intervals appears once for each.
    candidates: Vec<Candidate>,
    /// Where the next list of candidates is built.
    survivors: Vec<Candidate>,
    /// The best start of the last part, for each prefix. It seldom changes from one prefix to
    /// the next, so only the changes are stored.
    best_starts: Vec<BestStart>,
    part_ends: Vec<usize>,
}

/// A place where the last part may start.
#[derive(Clone, Copy)]
struct Candidate {
    cell: usize,
    ones_before: f64,
    bits_before: f64,
    /// The least cost of all cells before this start, plus the penalty for the part that begins
    /// here. Costs leave out the term `k`, the number of ones, because its total is the same in
    /// every partition.
    cost_before: f64,
    /// The upper end of the interval of densities in which this start is cheapest. The interval
    /// begins where the previous candidate's ends.
    max_density: f64,
    /// The density of the last part so far, and the cost of the prefix with that part.
    mean: f64,
    cost: f64,
}

/// From the prefix of `prefix` cells on, the best partition's last part starts at `cell`.
struct BestStart {
    prefix: usize,
    cell: usize,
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
            self.find_best_starts(cells, penalty);
            self.trace_back(cells.len());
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

    fn find_best_starts(&mut self, cells: Cells, penalty: f64) {
        let mut newest = Candidate {
            cell: 0,
            ones_before: 0.0,
            bits_before: 0.0,
            cost_before: penalty,
            max_density: 1.0,
            mean: 0.0,
            cost: 0.0,
        };
        self.candidates.clear();
        self.candidates.push(newest);
        self.best_starts.clear();
        for prefix in 1..=cells.len() {
            newest.cell = prefix;
            newest.ones_before += cells.ones_in(prefix - 1) as f64;
            newest.bits_before = cells.bits_before(prefix) as f64;

            let mut least_cost = f64::INFINITY;
            let mut best_cell = 0;
            for candidate in &mut self.candidates {
                let ones = newest.ones_before - candidate.ones_before;
                candidate.mean = ones / (newest.bits_before - candidate.bits_before);
                candidate.cost = candidate.cost_before - ones * candidate.mean;
                let is_better = candidate.cost < least_cost;
                best_cell = select_unpredictable(is_better, candidate.cell, best_cell);
                least_cost = if is_better { candidate.cost } else { least_cost };
            }
            if self.best_starts.last().is_none_or(|last| last.cell != best_cell) {
                self.best_starts.push(BestStart { prefix, cell: best_cell });
            }
            newest.cost_before = least_cost + penalty;
            self.drop_beaten_candidates(newest);
        }
    }

    /// Gives `newest` the densities at which it is cheaper than the other candidates, and drops any
    /// candidate whose interval becomes empty. The part that `newest` starts has no bits yet, so
    /// its cost is the same at every density.
    #[inline]
    fn drop_beaten_candidates(&mut self, newest: Candidate) {
        self.survivors.clear();
        let mut min_density = 0.0;
        // The densities up to here have been given to survivors.
        let mut covered = 0.0;
        for candidate in &self.candidates {
            let mut low = std::mem::replace(&mut min_density, candidate.max_density);
            let mut high = candidate.max_density;
            // At density μ the candidate costs `cost + bits × (μ − mean)²`.
            let bits = newest.bits_before - candidate.bits_before;
            let lead = newest.cost_before - candidate.cost;
            // Most candidates stay cheaper than `newest` over their whole interval. Testing the two
            // ends of the interval shows that without a square root.
            let is_cheaper_at = |density: f64| {
                let distance = density - candidate.mean;
                bits * distance * distance < lead
            };
            if is_cheaper_at(low) & is_cheaper_at(high) & (covered == low) {
                self.survivors.push(*candidate);
                covered = high;
                continue;
            }
            if lead <= 0.0 {
                continue;
            }
            let radius = (lead / bits).sqrt();
            if candidate.mean - radius > low {
                low = candidate.mean - radius;
            }
            if candidate.mean + radius < high {
                high = candidate.mean + radius;
            }
            if low < high {
                if covered < low {
                    self.survivors.push(Candidate { max_density: low, ..newest });
                }
                self.survivors.push(Candidate { max_density: high, ..*candidate });
                covered = high;
            }
        }
        if covered < 1.0 {
            self.survivors.push(newest);
        }
        std::mem::swap(&mut self.candidates, &mut self.survivors);
    }

    fn trace_back(&mut self, cell_count: usize) {
        let mut end = cell_count;
        for best in self.best_starts.iter().rev() {
            if best.prefix <= end {
                self.part_ends.push(end);
                end = best.cell;
            }
        }
        self.part_ends.reverse();
    }
}

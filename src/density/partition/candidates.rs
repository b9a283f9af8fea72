//! The starts of the last part that may still be the best, each with its interval of densities.
//!
//! Most of the time goes to branches that the processor cannot predict. So each cell takes only one
//! loop, whose usual tests need no division or square root, and which calls no function.

use std::{hint::select_unpredictable, mem};

/// A difference in density that is far greater than any error from rounding.
const MARGIN: f64 = 1e-9;

/// The ones and the bits before the edge of a cell.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    pub ones: f64,
    pub bits: f64,
}

/// A place where the last part may start.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub before: Prefix,
    /// The least cost of all cells before this start, plus the penalty for the part that begins
    /// here. Costs leave out the term `k`, the number of ones, because its total is the same in
    /// every partition.
    pub cost_before: f64,
}

#[derive(Clone, Copy, Default)]
struct Candidate {
    start: Start,
    /// The upper end of the interval of densities in which this start is cheapest. The interval
    /// begins where the previous candidate's ends.
    max_density: f64,
    /// The density of the last part so far, and the cost of the prefix with that part.
    mean: f64,
    cost: f64,
}

#[derive(Default)]
pub(super) struct Candidates {
    /// The first `count` of these are the candidates, in the order of their intervals. A start that
    /// is cheapest in several intervals appears once for each.
    list: Vec<Candidate>,
    count: usize,
    /// Where the next list is built.
    survivors: Vec<Candidate>,
}

impl Candidates {
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Gives `newest` the densities at which it is cheaper than the other candidates, and drops any
    /// candidate whose interval becomes empty. The part that `newest` starts has no bits yet, so
    /// its cost is the same at every density.
    ///
    /// It then extends the last part of each survivor to `end`, where the next start must be.
    /// Returns the least cost, and the number of bits before the first candidate that has it.
    #[inline(always)]
    pub fn advance(&mut self, newest: Start, end: Prefix) -> (f64, f64) {
        // `newest` may come before each candidate, and after the last.
        if self.survivors.len() <= 2 * self.count {
            self.survivors.resize(2 * self.count + 1, Candidate::default());
        }
        let survivors = &mut self.survivors[..];
        let mut count = 0;
        let mut least_cost = f64::INFINITY;
        // As an integer, this is chosen without a branch.
        let mut best = 0;
        let mut keep = |start: Start, max_density| {
            let ones = end.ones - start.before.ones;
            let mean = ones / (end.bits - start.before.bits);
            let cost = start.cost_before - ones * mean;
            survivors[count] = Candidate { start, max_density, mean, cost };
            count += 1;
            best = select_unpredictable(cost < least_cost, start.before.bits.to_bits(), best);
            least_cost = min(cost, least_cost);
        };
        let mut min_density = 0.0;
        // The densities up to here have been given to survivors.
        let mut covered = 0.0;
        for candidate in &self.list[..self.count] {
            let low = mem::replace(&mut min_density, candidate.max_density);
            let high = candidate.max_density;
            // At density μ the candidate costs `cost + bits × (μ − mean)²`.
            let bits = newest.before.bits - candidate.start.before.bits;
            let lead = newest.cost_before - candidate.cost;
            let is_cheaper_at = |density: f64| {
                let distance = density - candidate.mean;
                bits * distance * distance < lead
            };
            // Most candidates are cheaper than `newest` in all of their interval, or in none of it.
            if is_cheaper_at(low) & is_cheaper_at(high) & (covered == low) {
                keep(candidate.start, high);
                covered = high;
            } else if is_cheaper_at(min(max(candidate.mean, low - MARGIN), high + MARGIN)) {
                let radius = (lead / bits).sqrt();
                let low = max(candidate.mean - radius, low);
                let high = min(candidate.mean + radius, high);
                if low < high {
                    if covered < low {
                        keep(newest, low);
                    }
                    keep(candidate.start, high);
                    covered = high;
                }
            }
        }
        if covered < 1.0 {
            keep(newest, 1.0);
        }
        self.count = count;
        mem::swap(&mut self.list, &mut self.survivors);
        (least_cost, f64::from_bits(best))
    }

    /// At least twice the most candidates that there have been.
    #[cfg(test)]
    pub fn room(&self) -> usize {
        self.list.len().max(self.survivors.len())
    }
}

/// Unlike `f64::min`, this takes one instruction, because it need not look for NaN.
#[inline(always)]
fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

//! The starts of the last part that may still be the best, each with its interval of densities.
//!
//! Most of the time goes to branches that the processor cannot predict. So the tests that decide
//! them use no division or square root, and the loops call nothing, not even `Vec::push`.

use std::{hint::select_unpredictable, mem};

/// A difference in density that is far greater than any error from rounding.
const MARGIN: f64 = 1e-9;

/// A place where the last part may start.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub ones_before: f64,
    pub bits_before: f64,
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
}

/// A candidate's last part so far: its density, and the cost of the prefix with that part.
#[derive(Clone, Copy, Default)]
struct LastPart {
    mean: f64,
    cost: f64,
}

#[derive(Default)]
pub(super) struct Candidates {
    /// The first `count` of these are the candidates, in the order of their intervals. A start that
    /// is cheapest in several intervals appears once for each.
    list: Vec<Candidate>,
    count: usize,
    last_parts: Vec<LastPart>,
    /// Where the next list is built.
    survivors: Vec<Candidate>,
}

impl Candidates {
    /// Makes `first` the only candidate.
    pub fn reset(&mut self, first: Start) {
        self.list.resize(self.list.len().max(1), Candidate::default());
        self.list[0] = Candidate { start: first, max_density: 1.0 };
        self.count = 1;
    }

    /// Extends the last part of every candidate to `end`. Returns the least cost, and the number of
    /// bits before the first candidate that has it.
    #[inline(always)]
    pub fn extend_to(&mut self, end: Start) -> (f64, f64) {
        // A new start may come before each candidate, and after the last.
        let room = 2 * self.count + 1;
        if self.survivors.len() < room {
            self.survivors.resize(room, Candidate::default());
            self.last_parts.resize(room.max(self.last_parts.len()), LastPart::default());
        }
        let mut least_cost = f64::INFINITY;
        // As an integer, this is chosen without a branch.
        let mut best = 0;
        for (Candidate { start, .. }, part) in
            self.list[..self.count].iter().zip(&mut self.last_parts)
        {
            let ones = end.ones_before - start.ones_before;
            let mean = ones / (end.bits_before - start.bits_before);
            let cost = start.cost_before - ones * mean;
            *part = LastPart { mean, cost };
            best = select_unpredictable(cost < least_cost, start.bits_before.to_bits(), best);
            least_cost = min(cost, least_cost);
        }
        (least_cost, f64::from_bits(best))
    }

    /// Gives `newest` the densities at which it is cheaper than the other candidates, and drops any
    /// candidate whose interval becomes empty. Their last parts must have been extended to
    /// `newest`. The part that it starts has no bits yet, so its cost is the same at every density.
    #[inline(always)]
    pub fn add(&mut self, newest: Start) {
        let survivors = &mut self.survivors[..];
        let mut count = 0;
        let mut keep = |start, max_density| {
            survivors[count] = Candidate { start, max_density };
            count += 1;
        };
        let mut min_density = 0.0;
        // The densities up to here have been given to survivors.
        let mut covered = 0.0;
        for (candidate, part) in self.list[..self.count].iter().zip(&self.last_parts) {
            let low = mem::replace(&mut min_density, candidate.max_density);
            let high = candidate.max_density;
            // At density μ the candidate costs `cost + bits × (μ − mean)²`.
            let bits = newest.bits_before - candidate.start.bits_before;
            let lead = newest.cost_before - part.cost;
            let is_cheaper_at = |density: f64| {
                let distance = density - part.mean;
                bits * distance * distance < lead
            };
            // Most candidates are cheaper than `newest` in all of their interval, or in none of it.
            if is_cheaper_at(low) & is_cheaper_at(high) & (covered == low) {
                keep(candidate.start, high);
                covered = high;
            } else if is_cheaper_at(min(max(part.mean, low - MARGIN), high + MARGIN)) {
                let radius = (lead / bits).sqrt();
                let low = max(part.mean - radius, low);
                let high = min(part.mean + radius, high);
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
    }

    /// At least twice the most candidates that there have been.
    #[cfg(test)]
    pub fn room(&self) -> usize {
        self.last_parts.len()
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

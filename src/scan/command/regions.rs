//! `regions`: the longest region, then the same in what it leaves.

use std::sync::OnceLock;

use super::{Command, Finder, Search, Task};
use crate::{
    density::{
        Find, Ratio, Regions, SearchError, Span, Spread, Threshold,
        circle::Circle,
        range::{Between, Condition},
    },
    scan::{
        Description, Terms,
        lines::{self, Lines},
        subject::Subject,
    },
};

impl Search {
    /// All [`regions`](crate::regions()) of at least `min_length` bases.
    pub fn regions(threshold: Threshold, min_length: u64) -> Self {
        let (condition, min_len) = (Condition::Threshold(threshold), min_length.max(1) as usize);
        Self::new(Greedy::new(Regions::new(threshold, min_len), condition, min_len))
    }

    /// The same for GC from `least` to `most`, both included. Fails if `least` is the greater.
    pub fn regions_between(
        least: Ratio,
        most: Ratio,
        min_length: u64,
    ) -> Result<Self, SearchError> {
        let (condition, min_len) = (between(least, most)?, min_length.max(1) as usize);
        Ok(Self::new(Greedy::new(Between::new(least, most, min_len), condition, min_len)))
    }
}

pub(crate) fn between(least: Ratio, most: Ratio) -> Result<Condition, SearchError> {
    if least.numerator() * most.denominator() > most.numerator() * least.denominator() {
        let [least, most] = [least, most].map(crate::scan::wording::share);
        return Err(SearchError::new(format!(
            "the least GC ({least}) is above the greatest ({most}); swap them, \
             or make one run for each to get both extremes"
        )));
    }
    Ok(Condition::Between(least, most))
}

#[derive(Debug)]
struct Greedy<F> {
    find: F,
    condition: Condition,
    min_len: usize,
    on_circles: OnceLock<Between>,
}

impl<F> Greedy<F> {
    fn new(find: F, condition: Condition, min_len: usize) -> Self {
        Self { find, condition, min_len, on_circles: OnceLock::new() }
    }
}

impl<F: Find> Lines for Greedy<F> {
    type Find = F;

    fn find(&self) -> &F {
        &self.find
    }

    fn around(&self, circle: &Circle, spread: impl Spread) -> Option<Span> {
        let between =
            self.on_circles.get_or_init(|| Between::meeting(self.condition, self.min_len));
        circle.crossing_region(between, spread)
    }
}

impl<F: Find + super::Shared> Command for Greedy<F> {
    fn describe(&self, terms: Terms) -> Description {
        let words = ["regions", "regions", "Non-overlapping regions"];
        terms.describe_search(words, self.condition, self.min_len as u64)
    }

    fn finder(&self) -> Finder<'_> {
        lines::finder(self)
    }

    fn split<'a>(&'a self, subject: &Subject<'a>) -> Vec<Task<'a>> {
        lines::split(self, subject)
    }
}

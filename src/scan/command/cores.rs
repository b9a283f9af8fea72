//! `cores`: the rich parts, without their flanks.

use super::{Command, Finder, Search, Task};
use crate::{
    density::{
        self, SearchError, Span, Spread, Threshold, check_cores, circle::Circle, range::Condition,
    },
    scan::{
        Description, Terms,
        lines::{self, Lines},
        subject::Subject,
    },
};

impl Search {
    /// All [`cores`](crate::cores()) of at least `min_length` bases. Fails for an exact threshold.
    pub fn cores(threshold: Threshold, min_length: u64) -> Result<Self, SearchError> {
        check_cores(threshold)?;
        let min_len = min_length.max(1) as usize;
        Ok(Self::new(Cores { find: density::Cores::new(threshold, min_len), threshold, min_len }))
    }
}

#[derive(Debug)]
struct Cores {
    find: density::Cores,
    threshold: Threshold,
    min_len: usize,
}

impl Lines for Cores {
    type Find = density::Cores;

    fn find(&self) -> &Self::Find {
        &self.find
    }

    fn around(&self, circle: &Circle, spread: impl Spread) -> Option<Span> {
        circle.crossing_core(&self.find, spread)
    }
}

impl Command for Cores {
    fn describe(&self, terms: Terms) -> Description {
        let words = ["cores", "cores", "Cores, the rich parts without their flanks,"];
        let condition = Condition::Threshold(self.threshold);
        Description {
            has_flanks: false,
            ..terms.describe_search(words, condition, self.min_len as u64)
        }
    }

    fn finder(&self) -> Finder<'_> {
        lines::finder(self)
    }

    fn split<'a>(&'a self, subject: &Subject<'a>) -> Vec<Task<'a>> {
        lines::split(self, subject)
    }
}

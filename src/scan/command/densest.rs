//! `densest`: the richest or poorest stretch of a given length.

use std::ops::RangeInclusive;

use super::{Command, Search};
use crate::{
    density::{
        Bits, Executor, Extreme, SearchError, Span, circle::Circle, densest_in, densest_lengths,
    },
    scan::{
        Description, Ranking, Setting, Vocabulary,
        one_region::{OneRegion, OneRegionDriver},
    },
    sequence::Region,
};

impl Search {
    /// The [`densest`](crate::densest()) region. Fails if `min_length` is 0 or above `max_length`.
    pub fn densest(
        extreme: Extreme,
        min_length: u64,
        max_length: Option<u64>,
    ) -> Result<Self, SearchError> {
        let lengths = densest_lengths(min_length as usize, max_length.map(|max| max as usize))?;
        Ok(Self::driven_by(Densest { extreme, lengths, max_length }, OneRegionDriver))
    }
}

#[derive(Debug)]
struct Densest {
    extreme: Extreme,
    /// The lengths to search. They stop short of twice the minimum length, even if `max_length` is
    /// greater, because a stretch that long can be cut in two, and one of the parts is at least as
    /// good as the whole.
    lengths: RangeInclusive<usize>,
    max_length: Option<u64>,
}

impl OneRegion for Densest {
    type Scratch = ();

    fn best_in_segments(
        &self,
        bits: &Bits,
        segments: impl Iterator<Item = Span>,
        (): &mut (),
        executor: impl Executor,
    ) -> Option<Span> {
        densest_in(bits, segments, self.extreme, &self.lengths, executor)
    }

    fn best_across_origin(&self, circle: &Circle, executor: impl Executor) -> Option<Span> {
        circle.densest(self.extreme, &self.lengths, executor)
    }

    fn is_better(&self, region: &Region, other: &Region) -> bool {
        let cross = |a: &Region, b: &Region| u128::from(a.gc_count) * u128::from(b.counted_bases());
        match self.extreme {
            Extreme::Highest => cross(region, other) > cross(other, region),
            Extreme::Lowest => cross(region, other) < cross(other, region),
        }
    }
}

impl Command for Densest {
    fn describe(&self, terms: Vocabulary) -> Description {
        let (extreme, ranking) = match self.extreme {
            Extreme::Highest => ("highest", Ranking::Highest),
            Extreme::Lowest => ("lowest", Ranking::Lowest),
        };
        let least = *self.lengths.start() as u64;
        let lengths = match self.max_length {
            Some(most) => format!("{} to {}", terms.length(least), terms.length(most)),
            None => format!("{} or more", terms.length(least)),
        };
        let sentence = format!(
            "In each record, the region of {lengths} with the {extreme} {}.",
            terms.measure
        );
        let mut settings = vec![
            ("min_length", Setting::Count(least)),
            ("lowest", Setting::Flag(self.extreme == Extreme::Lowest)),
        ];
        settings.extend(self.max_length.map(|most| ("max_length", Setting::Count(most))));
        let title = format!("Each record's region of {extreme} {}", terms.measure);
        let plain = Description::new("densest", title, sentence);
        Description {
            settings,
            ranking,
            crosses_gaps: true,
            refuses_circles: None,
            has_coverage: true,
            ..plain
        }
    }
}

//! `densest`: the richest or poorest stretch of a given length.

use std::ops::RangeInclusive;

use super::{Command, Finder, Search, Task};
use crate::{
    density::{
        Bits, Extreme, SearchError, Span, Spread, circle::Circle, densest_in, length_limits,
    },
    scan::{
        Description, Ranking, Setting, Terms,
        single::{self, Single},
        subject::Subject,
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
        let lengths = length_limits(min_length as usize, max_length.map(|max| max as usize))?;
        Ok(Self::new(Densest { extreme, lengths, max_length }))
    }
}

#[derive(Debug)]
struct Densest {
    extreme: Extreme,
    /// Those that need searching, which may be fewer than were asked for.
    lengths: RangeInclusive<usize>,
    max_length: Option<u64>,
}

impl Single for Densest {
    type Scratch = ();

    fn on_lines(
        &self,
        bits: &Bits,
        segments: impl Iterator<Item = Span>,
        (): &mut (),
        spread: impl Spread,
    ) -> Option<Span> {
        densest_in(bits, segments, self.extreme, &self.lengths, spread)
    }

    fn on_circle(&self, circle: &Circle, spread: impl Spread) -> Option<Span> {
        circle.densest(self.extreme, &self.lengths, spread)
    }

    fn beats(&self, region: &Region, other: &Region) -> bool {
        let cross = |a: &Region, b: &Region| u128::from(a.gc_count) * u128::from(b.counted());
        match self.extreme {
            Extreme::Highest => cross(region, other) > cross(other, region),
            Extreme::Lowest => cross(region, other) < cross(other, region),
        }
    }
}

impl Command for Densest {
    fn describe(&self, terms: Terms) -> Description {
        let (kind, extreme, ranking) = match self.extreme {
            Extreme::Highest => (terms.rich, "highest", Ranking::Highest),
            Extreme::Lowest => (terms.poor, "lowest", Ranking::Lowest),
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
            ("lowest", Setting::Flag(ranking == Ranking::Lowest)),
        ];
        settings.extend(self.max_length.map(|most| ("max_length", Setting::Count(most))));
        let plain = Description::new("densest", format!("{kind} regions"), sentence);
        Description { settings, ranking, bridges: true, ..plain }
    }

    fn finder(&self) -> Finder<'_> {
        single::finder(self)
    }

    fn split<'a>(&'a self, subject: &Subject<'a>) -> Vec<Task<'a>> {
        single::split(self, subject)
    }
}

//! What a command tells the outputs about itself. They know nothing else of it.

use crate::{
    density::{Ratio, Threshold, range::Condition},
    input::Intervals,
    sequence::Region,
};

#[derive(Clone)]
pub(crate) struct Description {
    pub command: &'static str,
    /// Its options, as the summary records them.
    pub settings: Vec<(&'static str, Setting)>,
    /// What one row is called.
    pub item: &'static str,
    pub title: String,
    /// The search, in a sentence or two.
    pub sentence: String,
    /// Why there may be no rows.
    pub excuse: Option<String>,
    pub layout: Layout,
    pub label: Label,
    /// The columns that tables have after those of every command.
    pub columns: &'static [Column],
    /// What a graph shows, if that is not GC.
    pub graph: Option<Column>,
    /// The GC that regions were asked to have.
    pub condition: Option<Condition>,
    /// Whether regions take in all the poor flank that the condition allows.
    pub has_flanks: bool,
    pub ranking: Ranking,
    /// Whether regions are made of counted bases, and so can bridge gaps and the origin of a circle.
    pub bridges: bool,
    pub has_circles: bool,
}

impl Description {
    /// Regions, longest first, with no setting and no column of their own.
    pub(super) fn new(command: &'static str, title: String, sentence: String) -> Self {
        Self {
            command,
            settings: Vec::new(),
            item: "region",
            title,
            sentence,
            excuse: None,
            layout: Layout::Scattered,
            label: Label::Gc,
            columns: &[],
            graph: None,
            condition: None,
            has_flanks: false,
            ranking: Ranking::Longest,
            bridges: false,
            has_circles: false,
        }
    }

    /// The condition, if it is one threshold.
    pub fn threshold(&self) -> Option<Threshold> {
        let Some(Condition::Threshold(threshold)) = self.condition else { return None };
        Some(threshold)
    }
}

#[derive(Clone)]
pub(crate) enum Setting {
    Flag(bool),
    Count(u64),
    Real(f64),
    Text(String),
    Texts(Vec<String>),
    Ratio(Ratio),
    Threshold(Threshold),
}

/// How rows lie along a record.
#[derive(Clone)]
pub(crate) enum Layout {
    /// Wherever they were found, without overlap.
    Scattered,
    /// On a grid.
    Tiled { size: u64, step: u64 },
    /// One for each record.
    Whole,
    /// Where a list put them. They may overlap, and tables keep the list's order.
    Listed(Intervals),
    /// In several sets, each of which is without overlap and has a file of its own.
    Layered(&'static [&'static str]),
}

/// What follows the coordinates in a line of BED.
#[derive(Clone, Copy)]
pub(crate) enum Label {
    /// A name that gives the GC, a score and a strand.
    Gc,
    /// The same, with a name made of this prefix and a value.
    Named(&'static str, Value),
    /// One value alone.
    Bare(Value),
}

/// Which rows are of most interest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ranking {
    Longest,
    /// In what a graph shows.
    Highest,
    Lowest,
}

#[derive(Clone, Copy)]
pub(crate) struct Column {
    /// In tables.
    pub key: &'static str,
    /// In prose.
    pub name: &'static str,
    pub value: Value,
    /// Whether each value sums all before it, so that a record's extremes mark where it turns.
    pub is_cumulative: bool,
}

impl Column {
    pub(super) const fn new(key: &'static str, name: &'static str, value: Value) -> Self {
        Self { key, name, value, is_cumulative: false }
    }
}

pub(crate) type Value = fn(&Region) -> Number;

/// An exact value.
#[derive(Clone, Copy)]
pub(crate) enum Number {
    Whole(i64),
    /// The denominator is not 0.
    Quotient(i128, u128),
}

impl Number {
    /// For drawing, and for formats that hold nothing else. No search uses it.
    pub fn approximate(self) -> f64 {
        match self {
            Self::Whole(number) => number as f64,
            Self::Quotient(numerator, denominator) => numerator as f64 / denominator as f64,
        }
    }
}

/// Bounds on GC that rows must meet to be kept.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Filter {
    pub least: Option<Ratio>,
    pub most: Option<Ratio>,
}

impl Filter {
    pub fn is_set(&self) -> bool {
        self.least.or(self.most).is_some()
    }

    /// A row with no counted base has no GC, and meets no bound.
    #[inline]
    pub(super) fn keeps(&self, region: &Region) -> bool {
        let against = |bound: Ratio| {
            (region.gc_count * bound.denominator()).cmp(&(region.counted() * bound.numerator()))
        };
        !self.is_set()
            || (region.counted() > 0
                && self.least.is_none_or(|least| against(least).is_ge())
                && self.most.is_none_or(|most| against(most).is_le()))
    }

    /// Adds these bounds to what `description` says.
    pub(super) fn add_to(&self, mut description: Description, measure: &str) -> Description {
        let condition = match (self.least, self.most) {
            (Some(least), Some(most)) => Condition::Between(least, most),
            (Some(least), None) => Condition::Threshold(Threshold::AtLeast(least)),
            (None, Some(most)) => Condition::Threshold(Threshold::AtMost(most)),
            (None, None) => return description,
        };
        let bounds = [("min_gc", self.least), ("max_gc", self.most)];
        let settings =
            bounds.into_iter().filter_map(|(key, bound)| Some((key, Setting::Ratio(bound?))));
        description.settings.extend(settings);
        let condition = super::wording::condition(condition);
        description.sentence += &format!(" Only those with {measure} of {condition} are kept.");
        description
    }
}

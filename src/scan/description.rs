//! What a command tells the outputs about itself. The outputs never ask which command is running.

use super::{AssemblyUnit, Layout, Vocabulary};
use crate::{
    density::{Ratio, Threshold, chance::ChanceModel, range::DensityCondition},
    sequence::{DomainClass, Region},
};

/// Everything that the outputs need from a command. They are the writers of rows, the summary, the
/// report, and the closing line, which is the message that sums up a run when it ends.
#[derive(Clone, Default)]
pub(crate) struct Description {
    /// The command's name, as the user types it.
    pub command: &'static str,
    /// The command's options, under the names that the summary gives them.
    pub settings: Vec<(&'static str, Setting)>,
    /// What one row is called, such as "core" or "window".
    pub row_noun: &'static str,
    /// The heading of the report.
    pub title: String,
    /// A sentence or two that explain the search, for the top of the report.
    pub sentence: String,
    /// A likely reason, for the closing line to give if no row is found.
    pub hint_if_empty: Option<String>,
    /// What the rows were asked to be, as in "above 60% GC", for the closing line.
    pub criterion: Option<String>,
    /// Whether it is worth saying what share of the input the rows cover.
    pub has_coverage: bool,
    /// If set, the user is warned with this explanation when the rows cover most of the input.
    pub warning_if_common: Option<&'static str>,
    /// If rows are sorted into classes, those that are kept. Tables have a column for the class.
    pub classes: Vec<DomainClass>,
    /// Whether rows are compared with a background that is measured from what is scanned.
    pub measures_background: bool,
    /// Which rows share a background.
    pub assembly_unit: AssemblyUnit,
    pub layout: Layout,
    pub bed_fields: BedFields,
    /// The type of a row in GFF3, which is a term of the Sequence Ontology.
    pub feature_type: &'static str,
    /// The command's own columns, which tables have after the standard ones.
    pub columns: &'static [Column],
    /// The value to write in bedGraph, bigWig and wig, if it is not GC.
    pub metric_column: Option<Column>,
    /// The GC that regions were asked to have.
    pub condition: Option<DensityCondition>,
    /// Whether each region extends into flanks, which are DNA that fails the condition by itself,
    /// for as long as the region's average GC meets the condition. Cores do not.
    pub has_flanks: bool,
    /// About how long the longest row would be in a random sequence. It needs a threshold.
    pub chance_model: Option<ChanceModel>,
    pub ranking: Ranking,
    /// In `Ranking::Highest`, rows with fewer counted bases than this come last, because a short
    /// row often has an extreme value by chance. The text says which rows those are.
    pub ranked_last: Option<(u64, String)>,
    /// Whether a row can cross short gaps.
    pub crosses_gaps: bool,
    /// Why the command cannot search circular records, if it cannot.
    pub refuses_circles: Option<&'static str>,
    /// Whether any record of this run is circular.
    pub has_circles: bool,
    /// Whether this run scans only some parts of its input.
    pub is_partial: bool,
    /// Whether this run lists the genes of each row.
    pub lists_genes: bool,
}

impl Description {
    /// The defaults: the rows are regions, ranked by length, with no settings or columns of their
    /// own.
    pub(super) fn new(command: &'static str, title: String, sentence: String) -> Self {
        let refuses_circles = Some("only longest, regions, cores and densest can search circles");
        Self {
            command,
            title,
            sentence,
            row_noun: "region",
            feature_type: "sequence_feature",
            refuses_circles,
            ..Self::default()
        }
    }

    /// The column that the report plots along a record in place of GC, if any. Only windows have
    /// one, because other rows do not lie close enough together to make a curve.
    pub fn plotted_column(&self) -> Option<Column> {
        self.metric_column.filter(|_| self.layout.grid.is_some())
    }

    /// Whether each file or each record has a background of its own.
    pub fn has_several_assemblies(&self) -> bool {
        self.assembly_unit != AssemblyUnit::AllInputs
    }

    /// The metric, if it is a running total along each record.
    pub fn running_total(&self) -> Option<Column> {
        self.metric_column.filter(|column| column.is_cumulative)
    }

    /// The chance length of the sequence that `whole` covers, to one decimal place.
    pub fn chance_length(&self, whole: &Region) -> Option<f64> {
        let length = self.chance_model?(self.threshold()?, whole.gc_count, whole.at_count)?;
        Some((length * 10.0).round() / 10.0)
    }

    /// The condition, if it is one threshold.
    pub fn threshold(&self) -> Option<Threshold> {
        let Some(DensityCondition::Threshold(threshold)) = self.condition else { return None };
        Some(threshold)
    }
}

/// The value of one option, for the summary.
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

/// What follows the coordinates in a line of BED.
#[derive(Clone, Copy, Default)]
pub(crate) enum BedFields {
    /// Three columns: a name such as `GC=60.03%`, a score and a strand.
    #[default]
    Gc,
    /// The same three columns, but the name is this prefix followed by this value, as in `CpG:25`.
    Named(&'static str, Value),
    /// Six columns: a name that gives the class and the GC, a score, a strand, thickStart, thickEnd
    /// and the class's colour.
    Class,
    /// One column, which holds this value.
    Bare(Value),
}

/// Which rows come first in the report's table.
#[derive(Clone, Copy, Default)]
pub(crate) enum Ranking {
    #[default]
    Longest,
    /// The highest in GC, or in the metric if there is one.
    Highest,
    Lowest,
    /// The rows with the largest `key`. The table's heading says that they are ranked by `basis`,
    /// and `explain` gives the note under it.
    ByKey {
        key: fn(&Region) -> u64,
        basis: &'static str,
        explain: fn(Vocabulary) -> String,
    },
}

/// A column that one command adds to its tables.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    /// Its name in a table's header, such as `cpg_ratio`.
    pub key: &'static str,
    /// Its name in the report, such as "CpG ratio".
    pub name: &'static str,
    pub value: Value,
    /// Whether the value is a running total along the record. Its minimum and maximum are then
    /// reported.
    pub is_cumulative: bool,
}

impl Column {
    pub(super) const fn new(key: &'static str, name: &'static str, value: Value) -> Self {
        Self { key, name, value, is_cumulative: false }
    }
}

/// Computes the value of a column from a row.
pub(crate) type Value = fn(&Region) -> Number;

/// A number that can be written without the rounding errors of floating point.
#[derive(Clone, Copy)]
pub(crate) enum Number {
    Whole(i64),
    /// Written with two decimals.
    Hundredths(i64),
    /// A numerator and a denominator. The denominator can be 0, because `measure` keeps a row even
    /// if its metric is undefined, such as the skew of an interval with no G or C.
    Quotient(i128, u128),
}

impl Number {
    /// Only a number that is defined can be written or drawn.
    pub fn is_defined(self) -> bool {
        !matches!(self, Self::Quotient(_, 0))
    }

    /// The nearest double, for drawing and ranking. No search uses it.
    pub fn approximate(self) -> f64 {
        match self {
            Self::Whole(number) => number as f64,
            Self::Hundredths(number) => number as f64 / 100.0,
            Self::Quotient(numerator, denominator) => numerator as f64 / denominator as f64,
        }
    }
}

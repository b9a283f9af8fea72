//! Ranks the rows of a run, and keeps the top ones for the table.

use std::cmp::{Ordering, Reverse};

use super::label::{ShortName, percentage, with_commas};
use crate::{
    output::{
        decimal::{gc_millionths, push_number},
        statistics::Statistics,
        top_n::TopN,
    },
    scan::{Column, Description, Ranking, Vocabulary},
    sequence::{DomainClass, Region},
};

const MAX_ROWS: usize = 500;
/// Records with fewer counted bases come last in a table that is ranked by GC. An assembly's
/// shortest contigs are many, and have the most extreme GC by chance.
const MIN_RECORD_BASES: u64 = 1000;

pub(super) struct Table<'a> {
    description: &'a Description,
    /// Rows with fewer counted bases than this come last, because a short record, or a window that
    /// is mostly gap, often has an extreme value by chance.
    min_counted: u64,
    kept: TopN<KeptRow>,
    /// If only the extremes of each record are kept, those of the current record so far.
    extremes: Option<[KeptRow; 2]>,
}

struct KeptRow {
    name: ShortName,
    region: Region,
    /// Larger for a row that ranks higher.
    rank_key: u64,
    /// The row's place in `EXTREMES`, if it is one.
    extreme: Option<usize>,
}

const EXTREMES: [&str; 2] = ["minimum", "maximum"];

pub(super) struct Row {
    pub locus: String,
    /// Whether the page offers to copy the locus. It does not if the record's name was shortened,
    /// since a genome browser would not find that name.
    pub can_copy: bool,
    /// The row's place in the output.
    pub order: usize,
    pub length: Cell,
    pub share: Cell,
    pub ambiguous: Cell,
    /// One for each of [`Table::headings`].
    pub extra: Vec<Cell>,
}

/// What a cell shows, and what it is sorted by.
pub(super) struct Cell {
    pub text: String,
    pub key: f64,
}

impl<'a> Table<'a> {
    pub fn new(description: &'a Description) -> Self {
        let min_counted = match description.layout.grid {
            Some(grid) if description.ranking == Ranking::Highest => grid.size.div_ceil(2),
            None if description.layout.is_whole_record => MIN_RECORD_BASES,
            _ => 0,
        };
        Self { description, min_counted, kept: TopN::new(MAX_ROWS), extremes: None }
    }

    /// The heading of the table, and a sentence on what comes first.
    pub fn describe_ranking(&self, value: &str, terms: Vocabulary) -> (String, String) {
        let last = match self.description.layout.grid {
            _ if self.min_counted == 0 => String::new(),
            Some(_) => "; windows that are less than half full come last".into(),
            None => format!("; those with under {} come last", terms.length(self.min_counted)),
        };
        let (basis, first) = match self.description.ranking {
            Ranking::Longest => ("length", "Rank 1 is the longest".into()),
            Ranking::Lowest => (value, format!("Rank 1 is the lowest in {value}")),
            Ranking::Highest => (value, format!("Rank 1 is the highest in {value}{last}")),
            Ranking::FurthestFromBackground => (
                "how far they stand out",
                "The rich and poor ones come first, led by those that stand out most from the \
                 background"
                    .into(),
            ),
            Ranking::RecordExtremes => {
                let order = "Each row is the window that ends at the minimum or the maximum, and \
                             the longest record comes first";
                return (format!("Minimum and maximum of {value} in each record"), order.into());
            }
        };
        (format!("{}s ranked by {basis}", self.description.row_noun), first)
    }

    /// A number that is larger for a row that ranks higher.
    fn rank_key(&self, row: &Region) -> u64 {
        // The value is mapped to an integer that sorts the same way and is below 2^63. The top
        // bit can then put one set of rows above all the rest.
        let value = || match self.description.plotted_column().map(|graph| (graph.value)(row)) {
            Some(value) => ((1 << 62) + (value.approximate() * 1e6).round() as i64) as u64,
            None => gc_millionths(row),
        };
        match self.description.ranking {
            Ranking::Longest => row.len(),
            Ranking::RecordExtremes => value(),
            Ranking::Lowest => !value(),
            // The bits of positive doubles sort as their values do.
            Ranking::FurthestFromBackground => {
                let is_unusual = row.domain_class() != Some(DomainClass::Typical);
                u64::from(is_unusual) << 63 | row.z_score().unwrap_or_default().abs().to_bits()
            }
            Ranking::Highest => u64::from(row.counted_bases() >= self.min_counted) << 63 | value(),
        }
    }

    pub fn add_row(&mut self, name: impl Fn() -> ShortName, row: &Region) {
        let rank_key = self.rank_key(row);
        let kept_row = |extreme| KeptRow { name: name(), region: *row, rank_key, extreme };
        if self.description.ranking != Ranking::RecordExtremes {
            if self.kept.would_keep(rank_key) {
                self.kept.insert(rank_key, kept_row(None));
            }
            return;
        }
        let extremes = self.extremes.get_or_insert_with(|| [Some(0), Some(1)].map(kept_row));
        for (extreme, beyond) in extremes.iter_mut().zip([Ordering::Less, Ordering::Greater]) {
            if rank_key.cmp(&extreme.rank_key) == beyond {
                extreme.region = *row;
                extreme.rank_key = rank_key;
            }
        }
    }

    /// Ends a record of `length` bases.
    pub fn end_record(&mut self, length: u64) {
        for extreme in self.extremes.take().into_iter().flatten() {
            self.kept.insert(length, KeptRow { rank_key: length, ..extreme });
        }
    }

    /// Whether there were more rows to list than the table holds.
    pub fn is_cut(&self, totals: &Statistics) -> bool {
        match self.description.ranking {
            Ranking::RecordExtremes => 2 * totals.records > MAX_ROWS as u64,
            _ => totals.regions > MAX_ROWS as u64,
        }
    }

    /// The headings of the columns that follow the standard ones.
    pub fn headings(&self) -> Vec<&'static str> {
        let layout = &self.description.layout;
        let text = (layout.intervals.as_ref().map(|_| "Name"))
            .or(layout.file_set.map(|files| files.layer_heading))
            .or(self.description.classes.first().map(|_| "Class"))
            .or((self.description.ranking == Ranking::RecordExtremes).then_some("Extreme"));
        self.description.columns.iter().map(|column| column.name).chain(text).collect()
    }

    fn extra_cells(&self, KeptRow { region: row, extreme, .. }: &KeptRow) -> Vec<Cell> {
        let number = |column: &Column| {
            let value = (column.value)(row);
            if !value.is_defined() {
                return Cell { text: String::new(), key: 0.0 };
            }
            let mut text = Vec::new();
            push_number(&mut text, value);
            Cell { text: String::from_utf8_lossy(&text).into(), key: value.approximate() }
        };
        let layout = &self.description.layout;
        let name = layout.intervals.as_ref().zip(row.interval());
        let layer = layout.file_set.zip(row.file_index());
        let text = (name.map(|(intervals, at)| (intervals.name(at), at)))
            .or(layer.map(|(files, at)| (files.layers[at], at)))
            .or(row.domain_class().map(|class| (class.name(), class as usize)))
            .or(extreme.map(|at| (EXTREMES[at], at)));
        let text = text.map(|(text, at)| Cell { text: ShortName::new(text).text, key: at as f64 });
        self.description.columns.iter().map(number).chain(text).collect()
    }

    /// Returns the rows from the highest rank down. Ties are in input order.
    pub fn into_rows(mut self) -> Vec<Row> {
        let kept = std::mem::replace(&mut self.kept, TopN::new(0));
        let mut kept: Vec<_> = kept.into_input_order().into_iter().enumerate().collect();
        kept.sort_by_key(|(_, row)| Reverse(row.rank_key));
        let whole = |number| Cell { text: with_commas(number), key: number as f64 };
        let row = |(order, kept): &(usize, KeptRow)| {
            let KeptRow { name, region, .. } = kept;
            Row {
                locus: name.locus(region.start..region.end),
                can_copy: name.is_whole,
                order: *order,
                length: whole(region.len()),
                share: Cell {
                    text: percentage(region.gc_count, region.counted_bases()),
                    key: gc_millionths(region) as f64,
                },
                ambiguous: whole(region.len() - region.counted_bases()),
                extra: self.extra_cells(kept),
            }
        };
        kept.iter().map(row).collect()
    }
}

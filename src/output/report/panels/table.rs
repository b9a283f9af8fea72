//! A table of the top rows. If the rows hold a running total, it lists only the two of each record
//! where that is lowest and highest.

mod genes;

use std::cmp::Reverse;

use askama::Template;

use super::{Link, OpenPanel, Panel, RowSource};
use crate::{
    output::{
        RunInfo, RunTotals,
        decimal::gc_millionths,
        drawing::label::{ShortName, percentage, with_commas},
        report::rows::{column_text, rank_key, row_label},
        statistics::Statistics,
        top_n::TopN,
    },
    scan::{AssemblyUnit, Column, Ranking},
    sequence::Region,
};
use genes::GeneCell;

const MAX_ROWS: usize = 500;

pub(super) fn open(run: &RunInfo) -> OpenPanel<'_> {
    Some(Box::new(Table { run, kept: TopN::new(MAX_ROWS) }))
}

struct Table<'a> {
    run: &'a RunInfo,
    kept: TopN<KeptRow>,
}

struct KeptRow {
    name: ShortName,
    region: Region,
    /// Larger for a row that ranks higher.
    rank_key: u64,
    /// Which extreme the row is, if it is one, and the place of that in a sorted table.
    extreme: Option<(&'static str, usize)>,
    input: usize,
    /// The index of its record in the run, unless it is a file.
    record: Option<usize>,
    genes: Option<GeneCell>,
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "table.html")]
struct Section<'a> {
    run: &'a RunInfo,
    totals: &'a RunTotals,
    heading: String,
    /// A sentence on which rows come first.
    explanation: String,
    /// Whether there were more rows to list than the table holds.
    is_cut: bool,
    headings: Vec<&'static str>,
    rows: Vec<Row>,
}

struct Row {
    locus: String,
    /// Whether the page offers to copy the locus. It does not if the record's name was shortened,
    /// since a genome browser would not find that name.
    can_copy: bool,
    /// These let the page's script show the row in the view, and filter by its class.
    record: Option<usize>,
    region: Region,
    /// The row's place in the output.
    order: usize,
    length: Cell,
    share: Cell,
    ambiguous: Cell,
    /// One for each of [`Table::headings`].
    extra: Vec<Cell>,
    genes: Option<GeneCell>,
}

/// What a cell shows, and what it is sorted by.
struct Cell {
    text: String,
    key: f64,
}

impl Table<'_> {
    /// The heading of the table, and a sentence on what comes first.
    fn describe_ranking(&self) -> (String, String) {
        let description = &self.run.description;
        let value = self.run.plotted_value();
        if description.running_total().is_some() {
            let order = "Each row is the window that ends at the minimum or the maximum, and the \
                         longest record comes first";
            return (format!("Minimum and maximum of {value} in each record"), order.into());
        }
        let last =
            description.ranked_last.as_ref().map(|(_, which)| format!("; {which} come last"));
        let (basis, first) = match description.ranking {
            Ranking::Longest => ("length", "Rank 1 is the longest".into()),
            Ranking::Lowest => (value, format!("Rank 1 is the lowest in {value}")),
            Ranking::Highest => (value, format!("Rank 1 is the highest in {value}")),
            Ranking::ByKey { basis, explain, .. } => (basis, explain(self.run.terms)),
        };
        (format!("{}s ranked by {basis}", description.row_noun), first + &last.unwrap_or_default())
    }

    /// The headings of the columns that follow the standard ones.
    fn headings(&self) -> Vec<&'static str> {
        let layout = &self.run.description.layout;
        let text = (layout.intervals.as_ref().map(|_| "Name"))
            .or(layout.file_set.map(|files| files.stratum_heading))
            .or(self.run.description.classes.first().map(|_| "Class"))
            .or(self.run.description.running_total().map(|_| "Extreme"));
        let numbers = self.run.description.columns.iter().map(|column| column.name);
        numbers.chain(text).chain(self.names_files().then_some("File")).collect()
    }

    /// Separate genomes often give their records the same names.
    fn names_files(&self) -> bool {
        self.run.description.assembly_unit == AssemblyUnit::EachInput
    }

    fn keep(
        &mut self,
        source: RowSource,
        region: Region,
        rank_key: u64,
        extreme: Option<(&'static str, usize)>,
    ) {
        let description = &self.run.description;
        let mut row = KeptRow {
            name: source.short_name(),
            region,
            rank_key,
            extreme,
            input: 0,
            record: None,
            genes: None,
        };
        if let RowSource::Record { section, index } = source {
            let genes = || section.genes_in(&region, description.layout.intervals.as_ref());
            row.genes = description.lists_genes.then(|| GeneCell::new(&genes()));
            row.input = section.input;
            row.record = Some(index);
        }
        self.kept.insert(rank_key, row);
    }

    fn extra_cells(&self, KeptRow { region: row, extreme, input, .. }: &KeptRow) -> Vec<Cell> {
        let number = |column: &Column| {
            let value = (column.value)(row);
            let key = if value.is_defined() { value.approximate() } else { 0.0 };
            Cell { text: column_text(column, row), key }
        };
        let text = row_label(&self.run.description, row).or(*extreme);
        let text = text.map(|(text, at)| Cell { text: ShortName::new(text).text, key: at as f64 });
        let file = self.names_files().then(|| Cell {
            text: ShortName::of_path(self.run.short_input_name(*input)).text,
            key: *input as f64,
        });
        self.run.description.columns.iter().map(number).chain(text).chain(file).collect()
    }

    /// Returns the rows from the highest rank down. Ties are in input order.
    fn into_rows(mut self) -> Vec<Row> {
        let kept = std::mem::replace(&mut self.kept, TopN::new(0));
        let mut kept: Vec<_> = kept.into_input_order().into_iter().enumerate().collect();
        kept.sort_by_key(|(_, row)| Reverse(row.rank_key));
        let whole = |number| Cell { text: with_commas(number), key: number as f64 };
        let row = |(order, kept): (usize, KeptRow)| {
            let KeptRow { name, region, .. } = &kept;
            Row {
                locus: name.locus(region.start..region.end),
                can_copy: name.is_whole,
                record: kept.record,
                region: *region,
                order,
                length: whole(region.len()),
                share: Cell {
                    text: percentage(region.gc_count, region.counted_bases()),
                    key: gc_millionths(region) as f64,
                },
                ambiguous: whole(region.len() - region.counted_bases()),
                extra: self.extra_cells(&kept),
                genes: kept.genes,
            }
        };
        kept.into_iter().map(row).collect()
    }
}

impl Panel for Table<'_> {
    fn add_rows(&mut self, source: RowSource, rows: &[Region]) {
        if self.run.description.running_total().is_some() {
            return;
        }
        for &region in rows {
            let rank_key = rank_key(&self.run.description, &region);
            if self.kept.would_keep(rank_key) {
                self.keep(source, region, rank_key, None);
            }
        }
    }

    fn end_record(&mut self, source: RowSource, statistics: &Statistics) {
        let Some(extremes) = &statistics.extremes else { return };
        for ((which, point), place) in extremes.named().into_iter().zip(0..) {
            self.keep(source, point.window, statistics.bases.length, Some((which, place)));
        }
    }

    fn link(&self) -> Option<Link> {
        Some(Link { id: "top-rows", text: "Table" })
    }

    fn render(self: Box<Self>, totals: &RunTotals) -> askama::Result<String> {
        let run = self.run;
        let (heading, explanation) = self.describe_ranking();
        let listable = run
            .description
            .running_total()
            .map_or(totals.row_count(), |_| 2 * totals.all.bases.records);
        let is_cut = listable > MAX_ROWS as u64;
        let headings = self.headings();
        Section { run, totals, heading, explanation, is_cut, headings, rows: self.into_rows() }
            .render()
    }
}

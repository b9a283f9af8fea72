//! The top rows, and what makes a row one of them.

use std::cmp::Reverse;

use super::label::{Name, grouped, percentage};
use crate::{
    output::{
        decimal::{millionths, push_number},
        largest::Largest,
    },
    scan::{Column, Description, Layout, Ranking},
    sequence::Region,
};

const ROWS: usize = 500;

pub(super) struct Table<'a> {
    description: &'a Description,
    /// Rows with fewer counted bases than this come last: a scrap of a window is often extreme.
    pub full: u64,
    kept: Largest<(Name, Region)>,
}

pub(super) struct Row {
    pub locus: String,
    /// A locus whose name is cut would lead nowhere.
    pub can_copy: bool,
    /// The row's place in the output.
    pub order: usize,
    pub length: Cell,
    pub share: Cell,
    pub ambiguous: Cell,
    /// One for each of [`Table::headings`].
    pub own: Vec<Cell>,
}

/// What a cell shows, and what it is sorted by.
pub(super) struct Cell {
    pub text: String,
    pub key: f64,
}

impl<'a> Table<'a> {
    pub fn new(description: &'a Description) -> Self {
        let full = match description.layout {
            Layout::Tiled { size, .. } if description.ranking == Ranking::Highest => {
                size.div_ceil(2)
            }
            _ => 0,
        };
        Self { description, full, kept: Largest::new(ROWS) }
    }

    fn merit(&self, row: &Region) -> u64 {
        // Whole numbers that sort as the values do, and leave the top bit free.
        let value = || match self.description.graph.map(|graph| (graph.value)(row)) {
            Some(value) => ((1 << 62) + (value.approximate() * 1e6).round() as i64) as u64,
            None => millionths(row),
        };
        match self.description.ranking {
            Ranking::Longest => row.counted(),
            Ranking::Lowest => !value(),
            Ranking::Highest => u64::from(row.counted() >= self.full) << 63 | value(),
        }
    }

    pub fn add(&mut self, name: &str, row: &Region) {
        let merit = self.merit(row);
        if self.kept.admits(merit) {
            self.kept.offer(merit, (Name::new(name), *row));
        }
    }

    /// The columns that this command has of its own.
    pub fn headings(&self) -> Vec<&'static str> {
        let text = match self.description.layout {
            Layout::Listed(_) => Some("Name"),
            Layout::Layered(_) => Some("Band"),
            _ => None,
        };
        self.description.columns.iter().map(|column| column.name).chain(text).collect()
    }

    fn own_cells(&self, row: &Region) -> Vec<Cell> {
        let number = |column: &Column| {
            let (value, mut text) = ((column.value)(row), Vec::new());
            push_number(&mut text, value);
            Cell { text: String::from_utf8_lossy(&text).into(), key: value.approximate() }
        };
        let text = match &self.description.layout {
            Layout::Listed(intervals) => row.interval().map(|at| (intervals.name(at), at)),
            Layout::Layered(names) => row.layer().map(|at| (names[at], at)),
            _ => None,
        };
        let text = text.map(|(text, at)| Cell { text: Name::new(text).text, key: at as f64 });
        self.description.columns.iter().map(number).chain(text).collect()
    }

    /// The best first, and the earliest among equals.
    pub fn into_rows(mut self) -> Vec<Row> {
        let kept = std::mem::replace(&mut self.kept, Largest::new(0));
        let mut kept: Vec<_> = kept.into_input_order().into_iter().enumerate().collect();
        kept.sort_by_key(|(_, (_, region))| Reverse(self.merit(region)));
        let whole = |number| Cell { text: grouped(number), key: number as f64 };
        let row = |(order, (name, region)): (usize, (Name, Region))| Row {
            locus: name.locus(region.start..region.end),
            can_copy: name.is_whole,
            order,
            length: whole(region.counted()),
            share: Cell {
                text: percentage(region.gc_count, region.counted()),
                key: millionths(&region) as f64,
            },
            ambiguous: whole(region.end - region.start - region.counted()),
            own: self.own_cells(&region),
        };
        kept.into_iter().map(row).collect()
    }
}

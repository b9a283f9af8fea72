//! The top regions, and what makes a region one of them.

use std::cmp::Reverse;

use crate::{Record, Region};

use super::{
    label::{Name, percentage},
    words::Words,
};
use crate::output::{
    Parameters, decimal::millionths, grouped, largest::Largest, statistics::counted,
};

const ROWS: usize = 500;
const MILLION: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub(super) enum Ranking {
    Longest,
    Lowest,
    /// Those with fewer counted bases than `full` come last: a scrap of a window is often extreme.
    Highest {
        full: u64,
    },
}

impl Ranking {
    fn merit(self, region: Region) -> u64 {
        match self {
            Self::Longest => counted(region),
            Self::Lowest => MILLION - millionths(region),
            Self::Highest { full } => {
                u64::from(counted(region) >= full) * 2 * MILLION + millionths(region)
            }
        }
    }

    /// What the first rows are, as in "the longest first".
    pub fn describe(self, words: &Words) -> String {
        match self {
            Self::Longest => "longest".into(),
            Self::Lowest => format!("lowest in {}", words.measure),
            Self::Highest { .. } => format!("highest in {}", words.measure),
        }
    }
}

pub(super) struct Table {
    pub ranking: Ranking,
    kept: Largest<(Name, Region)>,
}

pub(super) struct Row {
    pub locus: String,
    /// A locus whose name is cut would lead nowhere.
    pub can_copy: bool,
    /// The row's place in the output.
    pub order: usize,
    pub length: Number,
    pub share: Number,
    pub ambiguous: Number,
}

/// What a cell shows, and what it is sorted by.
pub(super) struct Number {
    pub text: String,
    pub key: u64,
}

impl Table {
    pub fn new(parameters: &Parameters) -> Self {
        let ranking = match (parameters.threshold, parameters.lowest) {
            (Some(_), _) => Ranking::Longest,
            (_, Some(true)) => Ranking::Lowest,
            _ => Ranking::Highest { full: parameters.size.unwrap_or(0).div_ceil(2) },
        };
        Self { ranking, kept: Largest::new(ROWS) }
    }

    pub fn add(&mut self, record: &Record, region: Region) {
        let merit = self.ranking.merit(region);
        if self.kept.admits(merit) {
            self.kept.offer(merit, (Name::new(record.name()), region));
        }
    }

    /// The best first, and the earliest among equals.
    pub fn into_rows(self) -> Vec<Row> {
        let mut kept: Vec<_> = self.kept.into_input_order().into_iter().enumerate().collect();
        kept.sort_by_key(|(_, (_, region))| Reverse(self.ranking.merit(*region)));
        let whole = |key| Number { text: grouped(key), key };
        let row = |(order, (name, region)): (usize, (Name, Region))| Row {
            locus: name.locus(region.start..region.end),
            can_copy: name.is_whole,
            order,
            length: whole(counted(region)),
            share: Number {
                text: percentage(region.gc_count, counted(region)),
                key: millionths(region),
            },
            ambiguous: whole(region.end - region.start - counted(region)),
        };
        kept.into_iter().map(row).collect()
    }
}

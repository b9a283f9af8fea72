//! The HTML report: one page with no outside parts.
//!
//! Records are reduced as they pass to totals, histograms and a fixed number of profiles and rows,
//! so neither memory nor the page grows with the input.

mod axis;
mod chart;
mod command;
mod histogram;
mod label;
mod page;
mod plot;
mod profile;
mod table;
mod words;

use std::io;

use crate::Record;
use askama::Template;

use super::{
    Parameters,
    largest::Largest,
    statistics::{Statistics, counted},
};
use histogram::{Lengths, Shares};
use page::Page;
use profile::Profile;
use table::Table;

/// How many records are drawn.
const PROFILES: usize = 50;

pub struct Report {
    parameters: Parameters,
    totals: Statistics,
    profiles: Largest<Profile>,
    table: Table,
    region_lengths: Lengths,
    region_gc: Shares,
    record_gc: Shares,
}

impl Report {
    pub fn new(parameters: &Parameters) -> Self {
        Self {
            parameters: parameters.clone(),
            totals: Statistics::default(),
            profiles: Largest::new(PROFILES),
            table: Table::new(parameters),
            region_lengths: Lengths::new(),
            region_gc: Shares::new(),
            record_gc: Shares::new(),
        }
    }

    pub fn add(&mut self, record: &Record) {
        let statistics = Statistics::of(record);
        self.totals.add(&statistics);
        self.record_gc.add(statistics.gc_count, statistics.at_count);
        for region in record.regions() {
            match self.parameters.threshold {
                Some(_) => self.region_lengths.add(counted(region)),
                None => self.region_gc.add(region.gc_count, region.at_count),
            }
            self.table.add(record, region);
        }
        let length = statistics.length;
        if length > 0 && self.profiles.admits(length) {
            let has_regions = self.parameters.windows().is_none();
            self.profiles.offer(length, Profile::new(record, statistics, has_regions));
        }
    }

    pub fn render(self) -> io::Result<Vec<u8>> {
        Page::new(self).render().map(String::into_bytes).map_err(io::Error::other)
    }
}

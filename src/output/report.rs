//! The HTML report: one page with no outside parts.
//!
//! Rows are reduced as they pass to totals, histograms and a fixed number of profiles and table
//! rows, so neither memory nor the page grows with the input.

mod axis;
mod chart;
mod command;
mod curve;
mod histogram;
mod label;
mod lane;
mod page;
mod plot;
mod profile;
mod scatter;
mod table;

use std::io;

use askama::Template;

use super::{
    Run,
    largest::Largest,
    statistics::{Layer, Statistics},
};
use crate::{
    scan::{Layout, Ranking},
    sequence::{Contig, Region},
};
use histogram::{Distribution, Lengths, Shares, Values};
use page::Page;
use profile::Profile;
use scatter::Points;
use table::Table;

/// How many records are drawn.
const PROFILES: usize = 50;

pub struct Report<'a> {
    run: &'a Run,
    /// What the user calls the input.
    subject: Option<String>,
    profiles: Largest<Profile>,
    /// Of the record whose rows are going by, if it may be drawn.
    current: Option<Profile>,
    table: Table<'a>,
    distribution: Distribution,
    record_gc: Shares,
    /// If each row is a whole record.
    points: Option<Points>,
}

impl<'a> Report<'a> {
    pub fn new(run: &'a Run, subject: Option<String>) -> Self {
        let description = &run.description;
        Self {
            run,
            subject,
            profiles: Largest::new(PROFILES),
            current: None,
            table: Table::new(description),
            distribution: match (description.ranking, description.graph) {
                (Ranking::Longest, _) => Distribution::Lengths(Lengths::new()),
                (_, Some(graph)) => Distribution::Values(graph, Values::new()),
                (_, None) => Distribution::Shares(Shares::new().into()),
            },
            record_gc: Shares::new(),
            points: matches!(description.layout, Layout::Whole).then(Points::default),
        }
    }

    pub fn begin(&mut self, contig: &Contig) {
        let is_drawn = contig.len() > 0 && self.profiles.admits(contig.len());
        self.current = is_drawn.then(|| Profile::new(contig, &self.run.description));
    }

    /// Takes the rows of the record last begun, in order of start.
    pub fn add(&mut self, name: &str, row: &Region) {
        if row.counted() > 0 {
            self.distribution.add(row);
            self.table.add(name, row);
            self.current.iter_mut().for_each(|profile| profile.add(row));
            self.points.iter_mut().for_each(|points| points.add(name, row));
        }
    }

    pub fn end(&mut self, statistics: &Statistics) {
        self.record_gc.add(statistics.gc_count, statistics.at_count);
        if let Some(profile) = self.current.take() {
            self.profiles
                .offer(statistics.length, Profile { statistics: statistics.clone(), ..profile });
        }
    }

    pub fn render(self, totals: Statistics, layers: Vec<Layer>) -> io::Result<Vec<u8>> {
        Page::new(self, totals, layers).render().map(String::into_bytes).map_err(io::Error::other)
    }
}

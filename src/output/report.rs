//! The HTML report, which is one page that loads nothing from elsewhere.
//!
//! As rows arrive, they are reduced to totals, histograms, and a bounded number of table rows and
//! profiles. A profile is the data for the plot of one record. So neither memory nor the page grows
//! with the input.

mod axis;
mod chart;
mod class_chart;
mod command;
mod curve;
mod headline;
mod histogram;
mod label;
mod page;
mod plot;
mod profile;
mod region_track;
mod scatter;
mod steps;
mod table;

use std::{collections::BTreeMap, io};

use askama::Template;

use super::{
    RunInfo,
    statistics::{RunStatistics, Statistics},
    top_n::TopN,
};
use crate::{
    scan::{Ranking, RecordLookup},
    sequence::{Contig, Region},
};
use class_chart::BasesByGc;
use headline::GcRange;
use histogram::{Distribution, GcHistogram, LengthHistogram, ValueHistogram, Weight};
use label::ShortName;
use page::Page;
use profile::Profile;
use scatter::ScatterPoints;
use table::Table;

/// The most records that get a plot. The longest records are chosen.
const MAX_PROFILES: usize = 50;

pub struct Report<'a> {
    run: &'a RunInfo,
    /// The name to show for the input, if the user chose one in place of the file names.
    input_name: Option<String>,
    profiles: TopN<Profile>,
    /// The profile of the current record, if it is long enough to be drawn.
    current: Option<Profile>,
    /// The profiles made by `preview`, keyed by the record's index. Each waits here until the rows
    /// of its record arrive.
    waiting: BTreeMap<usize, Profile>,
    longest_previewed: TopN<usize>,
    previewed_count: usize,
    table: Table<'a>,
    distribution: Distribution,
    /// The rows with the lowest and the highest GC. They are tracked only if rows are ranked by GC
    /// or another metric, and are not windows.
    gc_range: Option<GcRange>,
    record_gc: GcHistogram,
    /// The scatter plot, if rows are plotted by length and GC.
    points: Option<ScatterPoints>,
}

impl<'a> Report<'a> {
    pub fn new(run: &'a RunInfo, input_name: Option<String>) -> Self {
        let description = &run.description;
        Self {
            run,
            input_name,
            profiles: TopN::new(MAX_PROFILES),
            current: None,
            waiting: BTreeMap::new(),
            longest_previewed: TopN::new(MAX_PROFILES),
            previewed_count: 0,
            table: Table::new(description),
            distribution: match (description.ranking, description.plotted_column()) {
                (Ranking::Longest, _) => Distribution::Lengths(LengthHistogram::new()),
                (Ranking::FurthestFromBackground, _) => {
                    Distribution::Classes(BasesByGc::new().into())
                }
                (_, Some(graph)) => Distribution::Values(graph, ValueHistogram::new()),
                // An assembly's short contigs are many and hold little of it, so records are
                // weighted by their bases.
                (_, None)
                    if description.layout.is_whole_record
                        && description.layout.per_file.is_none() =>
                {
                    Distribution::Gc(GcHistogram::new(Weight::Bases).into())
                }
                (_, None) => Distribution::Gc(GcHistogram::new(Weight::Rows).into()),
            },
            gc_range: None,
            record_gc: GcHistogram::new(Weight::Bases),
            points: description.layout.is_whole_record.then(|| ScatterPoints::new(run)),
        }
    }

    /// Makes the profile of a record ahead of its rows, if it is among the longest so far.
    /// `domains` needs this, because its rows come after the whole input is read, when the bases
    /// are gone.
    pub fn preview(&mut self, contig: &Contig) {
        let index = self.previewed_count;
        self.previewed_count += 1;
        if contig.len() > 0 && self.longest_previewed.would_keep(contig.len()) {
            self.waiting.insert(index, Profile::new(contig, &self.run.description));
            if let Some(displaced) = self.longest_previewed.insert(contig.len(), index) {
                self.waiting.remove(&displaced);
            }
        }
    }

    /// Begins the record at `index`.
    pub fn begin_record(&mut self, records: RecordLookup, index: usize) {
        self.current = match records {
            RecordLookup::Batch(batch) => {
                let contig = batch.get(index);
                let is_drawn = contig.len() > 0 && self.profiles.would_keep(contig.len());
                is_drawn.then(|| Profile::new(&contig, &self.run.description))
            }
            RecordLookup::Previewed { .. } => self.waiting.remove(&index),
        };
    }

    /// Adds a row of the current record. Rows must come in order of start.
    pub fn add_row(&mut self, name: &str, row: &Region) {
        self.add_named(|| ShortName::new(name), row);
    }

    /// Adds a row to the table and the charts. `name` makes the name of its record or file, and is
    /// called only for the few rows that the page will name.
    fn add_named(&mut self, name: impl Fn() -> ShortName + Copy, row: &Region) {
        if row.counted_bases() > 0 {
            self.distribution.add_row(row);
            self.table.add_row(name, row);
            let description = &self.run.description;
            if matches!(description.ranking, Ranking::Highest | Ranking::Lowest)
                && description.layout.grid.is_none()
            {
                GcRange::include(&mut self.gc_range, name, row);
            }
            self.current.iter_mut().for_each(|profile| profile.add_row(row));
            self.points.iter_mut().for_each(|points| points.add_region(name, row));
        }
    }

    pub fn end_record(&mut self, statistics: &Statistics) {
        self.record_gc.add(statistics.gc_count, statistics.at_count);
        self.table.end_record(statistics.length);
        if let Some(profile) = self.current.take() {
            self.profiles
                .insert(statistics.length, Profile { statistics: statistics.clone(), ..profile });
        }
    }

    pub fn render(mut self, mut run_statistics: RunStatistics) -> io::Result<Vec<u8>> {
        if let Some(files) = &run_statistics.files {
            run_statistics.totals.regions = files.rows().count() as u64;
            for (path, total) in files.rows() {
                self.add_named(|| ShortName::of_path(path), &total.as_region());
            }
        }
        Page::new(self, run_statistics).render().map(String::into_bytes).map_err(io::Error::other)
    }
}

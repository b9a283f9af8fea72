//! A plot of GC, or of the metric, along each of the longest records.

mod curve;
mod profile;
mod record_plot;
mod region_track;
mod steps;

use std::{cmp::Reverse, collections::BTreeMap};

use askama::Template;

use super::{Link, OpenPanel, Panel, RowSource};
use crate::{
    output::{
        RunInfo, RunTotals,
        drawing::label::{count_with_noun, percentage, with_commas},
        report::{
            chart::Chart,
            histogram::{GcHistogram, Weight},
            rows::thresholds_in_percent,
        },
        statistics::{BaseTotals, Statistics},
        top_n::TopN,
    },
    scan::wording::describe_condition,
    sequence::{Batch, Region},
};
use profile::Profile;
use record_plot::{RecordPlot, SharedScales};

/// The most records that get a plot.
const MAX_PROFILES: usize = 50;
/// If there are more than `MAX_OPEN_PLOTS` plots, only those of the `OPEN_PLOTS_IF_MANY` longest
/// records are shown at first. The reader can expand the rest.
const MAX_OPEN_PLOTS: usize = 30;
const OPEN_PLOTS_IF_MANY: usize = 6;

/// A row that is a file has no coordinates to plot.
pub(super) fn open(run: &RunInfo) -> OpenPanel<'_> {
    run.description.layout.per_file.is_none().then_some(Box::new(Profiles {
        run,
        profiles: BTreeMap::new(),
        longest: TopN::new(MAX_PROFILES),
        record_count: 0,
        record_gc: GcHistogram::new(Weight::Bases),
    }))
}

struct Profiles<'a> {
    run: &'a RunInfo,
    /// The profiles of the records in `longest`. Both go by a record's index in the run.
    profiles: BTreeMap<usize, Profile>,
    longest: TopN<usize>,
    record_count: usize,
    record_gc: GcHistogram,
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "profiles.html")]
struct Section<'a> {
    run: &'a RunInfo,
    totals: BaseTotals,
    scales: SharedScales,
    background: Option<String>,
    plots: Vec<RecordPlot>,
    /// Further plots, which are hidden until the reader opens them.
    folded: Vec<RecordPlot>,
    /// How many records have no plot, and how many bases they hold.
    undrawn_records: u64,
    undrawn_bases: u64,
    record_chart: Option<Chart>,
}

impl Profiles<'_> {
    fn profile_of(&mut self, source: RowSource) -> Option<&mut Profile> {
        let RowSource::Record { index, .. } = source else { return None };
        // Among millions of reads, nearly all come after the last that is drawn.
        self.profiles.last_key_value().filter(|(last, _)| index <= **last)?;
        self.profiles.get_mut(&index)
    }
}

impl Panel for Profiles<'_> {
    fn add_batch(&mut self, batch: &Batch) {
        for (index, contig) in (self.record_count..).zip(batch.iter()) {
            if contig.len() > 0 && self.longest.would_keep(contig.len()) {
                self.profiles.insert(index, Profile::new(index, &contig, &self.run.description));
                self.longest.insert(contig.len(), index).and_then(|old| self.profiles.remove(&old));
            }
        }
        self.record_count += batch.len();
    }

    fn add_rows(&mut self, source: RowSource, rows: &[Region]) {
        if let Some(profile) = self.profile_of(source) {
            rows.iter().for_each(|row| profile.add_row(row));
        }
    }

    fn end_record(&mut self, source: RowSource, statistics: &Statistics) {
        self.record_gc.add(statistics.bases.gc_count, statistics.bases.at_count);
        if let Some(profile) = self.profile_of(source) {
            profile.statistics = statistics.clone();
        }
    }

    fn link(&self) -> Option<Link> {
        Some(Link { id: "profiles", text: "Overview" })
    }

    fn render(self: Box<Self>, totals: &RunTotals) -> askama::Result<String> {
        let run = self.run;
        let thresholds = thresholds_in_percent(&run.description);
        let mut profiles: Vec<_> = self.profiles.into_values().collect();
        let mut open = profiles.len();
        if open > MAX_OPEN_PLOTS {
            profiles.sort_by_key(|profile| Reverse(profile.statistics.bases.length));
            open = OPEN_PLOTS_IF_MANY;
        }
        let scales = SharedScales::new(&mut profiles, &thresholds);
        let plot = |profile| RecordPlot::new(profile, &scales, run);
        let drawn_bases: u64 = profiles.iter().map(|profile| profile.statistics.bases.length).sum();
        // Where each row is a record, the rows' own histogram shows the same.
        let record_chart = Chart::of_gc(&self.record_gc, &thresholds, "record", run.terms)
            .filter(|_| open < profiles.len() && !run.description.layout.is_whole_record);
        let section = Section {
            run,
            totals: totals.all.bases,
            plots: profiles[..open].iter().map(plot).collect(),
            folded: profiles[open..].iter().map(plot).collect(),
            scales,
            background: totals.describe_background(),
            undrawn_records: totals.all.bases.records - profiles.len() as u64,
            undrawn_bases: totals.all.bases.length - drawn_bases,
            record_chart,
        };
        section.render()
    }
}

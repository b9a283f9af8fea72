//! Gathers the parts of the page for its template.

use std::{cmp::Reverse, path::Path};

use askama::Template;

use super::{
    Report,
    chart::Chart,
    class_chart::ClassChart,
    command,
    headline::{Headline, headlines},
    histogram::Distribution,
    label::{ShortName, count_with_noun, percentage, with_commas},
    plot::{Plot, SharedScales},
    scatter::Scatter,
    table::Row,
};
use crate::{
    density::range::DensityCondition,
    output::{
        chance::chance_length,
        statistics::{LayerTotals, RunStatistics, Statistics, ratio_as_float},
    },
    scan::{FileSet, Ranking, Vocabulary, wording::describe_condition},
    sequence::DomainClass,
};

/// If there are more than `MAX_OPEN_PLOTS` plots, only those of the `OPEN_PLOTS_IF_MANY` longest
/// records are shown at first. The reader can expand the rest.
const MAX_OPEN_PLOTS: usize = 30;
const OPEN_PLOTS_IF_MANY: usize = 6;

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "page.html")]
pub(super) struct Page {
    terms: Vocabulary,
    /// What one row is called.
    item: &'static str,
    /// The name of the value that the plots show.
    value: &'static str,
    title: String,
    /// What the heading calls the input.
    input_name: String,
    /// The sentence that describes the search.
    search: String,
    command: String,
    /// The threshold, in words.
    condition: Option<String>,
    has_threshold: bool,
    totals: Statistics,
    file_set: Option<&'static FileSet>,
    layers: Vec<LayerTotals>,
    scatter: Option<Scatter>,
    /// Whether each row is a file, which has no coordinates and so no profile or locus.
    is_per_file: bool,
    has_region_tracks: bool,
    headlines: Vec<Headline>,
    scales: SharedScales,
    plots: Vec<Plot>,
    /// Further plots, which are hidden until the reader opens them.
    folded: Vec<Plot>,
    /// How many records have no plot, and how many bases they hold.
    undrawn_records: u64,
    undrawn_bases: u64,
    record_chart: Option<Chart>,
    chance: Option<u64>,
    region_chart: Option<Chart>,
    /// This field and the next two are only for domains. They hold the classes whose rows are kept,
    /// the background GC as a percentage, and the histogram of the classes.
    classes: Vec<DomainClass>,
    background: Option<f64>,
    class_chart: Option<ClassChart>,
    table_heading: String,
    /// A sentence on which rows come first in the table.
    ranking: String,
    ranks_by_length: bool,
    is_table_cut: bool,
    headings: Vec<&'static str>,
    rows: Vec<Row>,
    has_circles: bool,
    keeps_flanks: bool,
}

impl Page {
    pub fn new(report: Report, run_statistics: RunStatistics) -> Self {
        let Report { run, table, .. } = report;
        let description = &run.description;
        let terms = run.terms;
        let value = description.plotted_column().map_or(terms.measure, |graph| graph.name);
        let (table_heading, ranking) = table.describe_ranking(value, terms);
        let is_table_cut = table.is_cut(&run_statistics.totals);
        let headings = table.headings();
        let rows = table.into_rows();
        let headlines = headlines(&run_statistics, report.gc_range.as_ref(), rows.first(), run);
        let RunStatistics { totals, layers, background, .. } = run_statistics;
        let background = background.map(|background| 100.0 * background.gc_fraction());
        let item = run.description.row_noun;
        let bounds = match description.condition {
            Some(DensityCondition::Threshold(threshold)) => vec![threshold.ratio()],
            Some(DensityCondition::Between(least, most)) => vec![least, most],
            None => Vec::new(),
        };
        let percentages: Vec<_> = bounds
            .into_iter()
            .map(|bound| 100.0 * ratio_as_float(bound))
            .chain(background)
            .collect();

        let mut profiles = report.profiles.into_input_order();
        let drawn: u64 = profiles.iter().map(|profile| profile.statistics.length).sum();
        let undrawn_records = totals.records - profiles.len() as u64;
        let undrawn_bases = totals.length - drawn;
        let mut open = profiles.len();
        if open > MAX_OPEN_PLOTS {
            profiles.sort_by_key(|profile| Reverse(profile.statistics.length));
            open = OPEN_PLOTS_IF_MANY;
        }
        let scales = SharedScales::new(&profiles, &percentages);
        let mut plots: Vec<_> =
            profiles.iter().map(|profile| Plot::new(profile, &scales, run)).collect();
        let folded = plots.split_off(open);

        let chance = chance_length(description, &totals);
        let chance = chance.map(|length| length.round().max(1.0) as u64);
        let region_chart = match &report.distribution {
            Distribution::Lengths(lengths) => {
                Chart::of_lengths(&lengths.bins(), chance, item, terms.unit)
            }
            Distribution::Gc(histogram) => Chart::of_gc(histogram, &[], item, terms),
            Distribution::Classes(_) => None,
            Distribution::Values(column, values) => Chart::of_values(values, item, column.name),
        };
        let class_chart = match (&report.distribution, background) {
            (Distribution::Classes(bases), Some(background)) => {
                ClassChart::new(bases, background, terms)
            }
            _ => None,
        };
        let thresholds = if background.is_some() { &[] } else { &percentages[..] };
        let record_chart = Chart::of_gc(&report.record_gc, thresholds, "record", terms);
        Self {
            terms,
            item,
            value,
            title: description.title.clone(),
            input_name: ShortName::new(
                &report.input_name.unwrap_or_else(|| file_names(&run.inputs)),
            )
            .text,
            search: description.sentence.clone(),
            command: command::command_for_page(&run.command_line),
            condition: description.condition.map(describe_condition),
            has_threshold: description.threshold().is_some(),
            headlines,
            classes: (description.classes.iter())
                .filter_map(|choice| choice.is_kept.then_some(choice.class))
                .collect(),
            background,
            class_chart,
            record_chart: record_chart.filter(|_| !folded.is_empty() && report.points.is_none()),
            scatter: report.points.and_then(|points| Scatter::new(&points, terms)),
            file_set: description.layout.file_set,
            layers,
            is_per_file: description.layout.per_file.is_some(),
            has_region_tracks: description.layout.has_region_track,
            table_heading,
            ranking,
            ranks_by_length: description.ranking == Ranking::Longest,
            is_table_cut,
            headings,
            rows,
            has_circles: description.has_circles,
            keeps_flanks: description.has_flanks,
            totals,
            scales,
            plots,
            folded,
            undrawn_records,
            undrawn_bases,
            chance,
            region_chart,
        }
    }
}

/// Lists the inputs without their folders, or counts them if there are many.
fn file_names(inputs: &[String]) -> String {
    if inputs.len() > 3 {
        return count_with_noun(inputs.len() as u64, "file");
    }
    let name = |input: &String| match Path::new(input).file_name() {
        Some(name) if input != "-" => name.to_string_lossy().into_owned(),
        _ => "standard input".into(),
    };
    inputs.iter().map(name).collect::<Vec<_>>().join(", ")
}

//! Gathers the parts of the page for its template.

use std::{cmp::Reverse, path::Path};

use askama::Template;

use super::{
    Report,
    chart::Chart,
    command,
    histogram::Distribution,
    label::{Name, count, grouped, percentage},
    plot::{Frame, Plot},
    profile::has_lanes,
    scatter::Scatter,
    table::Row,
};
use crate::{
    density::range::Condition,
    output::{
        Run,
        statistics::{Layer, Statistics, approximate},
    },
    scan::{Layout, Ranking, Terms, wording::condition},
};

/// With more plots than `MAX_OPEN`, all but the first `OPEN` are folded away.
const MAX_OPEN: usize = 30;
const OPEN: usize = 6;

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "page.html")]
pub(super) struct Page {
    terms: Terms,
    /// What a row is called, and what the lines show.
    item: &'static str,
    value: &'static str,
    title: String,
    subject: String,
    search: String,
    command: String,
    /// The threshold, in words.
    condition: Option<String>,
    has_threshold: bool,
    totals: Statistics,
    layers: Vec<Layer>,
    scatter: Option<Scatter>,
    has_lanes: bool,
    headlines: Vec<Headline>,
    frame: Frame,
    plots: Vec<Plot>,
    folded: Vec<Plot>,
    /// The records that have no plot, and their total length.
    undrawn: (u64, u64),
    record_chart: Option<Chart>,
    chance: Option<u64>,
    region_chart: Option<Chart>,
    ranking: String,
    ranks_by_length: bool,
    ranks_scraps_last: bool,
    headings: Vec<&'static str>,
    rows: Vec<Row>,
    has_circles: bool,
    keeps_flanks: bool,
}

struct Headline {
    label: String,
    value: String,
    detail: String,
}

impl Page {
    pub fn new(report: Report, totals: Statistics, layers: Vec<Layer>) -> Self {
        let Report { run, table, .. } = report;
        let (description, terms, item) = (&run.description, run.terms, run.description.item);
        let bounds = match description.condition {
            Some(Condition::Threshold(threshold)) => vec![threshold.ratio()],
            Some(Condition::Between(least, most)) => vec![least, most],
            None => Vec::new(),
        };
        let percentages: Vec<_> =
            bounds.into_iter().map(|bound| 100.0 * approximate(bound)).collect();

        let mut profiles = report.profiles.into_input_order();
        let drawn: u64 = profiles.iter().map(|profile| profile.statistics.length).sum();
        let undrawn = (totals.records - profiles.len() as u64, totals.length - drawn);
        let mut open = profiles.len();
        if open > MAX_OPEN {
            profiles.sort_by_key(|profile| Reverse(profile.statistics.length));
            open = OPEN;
        }
        let frame = Frame::new(&profiles, &percentages);
        let mut plots: Vec<_> =
            profiles.iter().map(|profile| Plot::new(profile, &frame, run)).collect();
        let folded = plots.split_off(open);

        let chance = description.threshold().and_then(|threshold| totals.chance_length(threshold));
        let chance = chance.map(|length| length.round().max(1.0) as u64);
        let region_chart = match &report.distribution {
            Distribution::Lengths(lengths) => {
                Chart::of_lengths(&lengths.bins(), chance, item, terms.unit)
            }
            Distribution::Shares(shares) => {
                Chart::of_shares(&shares.bins(), &[], item, terms.measure)
            }
            Distribution::Values(column, values) => Chart::of_values(values, item, column.name),
        };
        let record_chart =
            Chart::of_shares(&report.record_gc.bins(), &percentages, "record", terms.measure);
        let value = description.graph.map_or(terms.measure, |graph| graph.name);
        Self {
            terms,
            item,
            value,
            title: description.title.clone(),
            subject: Name::new(&report.subject.unwrap_or_else(|| file_names(&run.inputs))).text,
            search: description.sentence.clone(),
            command: command::shown(&run.command_line),
            condition: description.condition.map(condition),
            has_threshold: description.threshold().is_some(),
            headlines: headlines(&totals, run),
            record_chart: record_chart.filter(|_| !folded.is_empty() && report.points.is_none()),
            scatter: report.points.and_then(|points| Scatter::new(&points, terms)),
            layers,
            has_lanes: has_lanes(description),
            ranking: match description.ranking {
                Ranking::Longest => "longest".into(),
                Ranking::Lowest => format!("lowest in {value}"),
                Ranking::Highest => format!("highest in {value}"),
            },
            ranks_by_length: description.ranking == Ranking::Longest,
            ranks_scraps_last: table.full > 0,
            headings: table.headings(),
            rows: table.into_rows(),
            has_circles: description.has_circles,
            keeps_flanks: description.has_flanks,
            totals,
            frame,
            plots,
            folded,
            undrawn,
            chance,
            region_chart,
        }
    }
}

/// The inputs, without their folders.
fn file_names(inputs: &[String]) -> String {
    let name = |input: &String| match Path::new(input).file_name() {
        Some(name) if input != "-" => name.to_string_lossy().into_owned(),
        _ => "standard input".into(),
    };
    inputs.iter().map(name).collect::<Vec<_>>().join(", ")
}

fn headlines(totals: &Statistics, Run { description, terms, .. }: &Run) -> Vec<Headline> {
    let (Terms { unit, measure, .. }, item) = (terms, description.item);
    let is_windows = matches!(description.layout, Layout::Tiled { .. });
    let headline = |label, value, detail| Headline { label, value, detail };
    let covered = percentage(totals.bases_covered, totals.length);
    let found = match totals.regions {
        0 => "none found".into(),
        _ => format!("covering {covered}"),
    };
    let longest = totals.longest.as_ref().filter(|_| !is_windows).map(|(name, region)| {
        let locus = Name::new(name).locus(region.start..region.end);
        headline(format!("longest, in {unit}s"), grouped(region.counted()), locus)
    });
    let records = format!("in {}", count(totals.records, "record"));
    let overall = percentage(totals.gc_count, totals.gc_count + totals.at_count);
    let gaps = match terms.is_dna {
        true => count(totals.ambiguous(), "ambiguous base"),
        false => count(totals.gc_count, "one"),
    };
    [
        Some(headline(format!("{item}s"), grouped(totals.regions), found)),
        longest,
        Some(headline(format!("{unit}s scanned"), grouped(totals.length), records)),
        Some(headline(format!("{measure} overall"), overall, gaps)),
    ]
    .into_iter()
    .flatten()
    .collect()
}

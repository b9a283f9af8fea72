//! Gathers the parts of the page for its template.

use std::cmp::Reverse;

use crate::Threshold;
use askama::Template;

use super::{
    Report,
    chart::Chart,
    command,
    label::{Name, count, percentage},
    plot::{Frame, Plot},
    table::Row,
    words::{Words, condition},
};
use crate::output::{
    grouped,
    parameters::approximate,
    statistics::{Statistics, counted},
};

/// With more plots than `MAX_OPEN`, all but the first `OPEN` are folded away.
const MAX_OPEN: usize = 30;
const OPEN: usize = 6;

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "page.html")]
pub(super) struct Page {
    words: Words,
    title: String,
    search: String,
    command: String,
    /// The threshold, in words.
    condition: Option<String>,
    totals: Statistics,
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
    rows: Vec<Row>,
    keeps_flanks: bool,
}

struct Headline {
    label: String,
    value: String,
    detail: String,
}

impl Page {
    pub fn new(report: Report) -> Self {
        let Report { parameters, totals, table, .. } = report;
        let (words, threshold) = (Words::new(&parameters), parameters.threshold);
        let percent = threshold.map(|threshold| 100.0 * approximate(threshold));

        let mut profiles = report.profiles.into_input_order();
        let drawn: u64 = profiles.iter().map(|profile| profile.statistics.length).sum();
        let undrawn = (totals.records - profiles.len() as u64, totals.length - drawn);
        let mut open = profiles.len();
        if open > MAX_OPEN {
            profiles.sort_by_key(|profile| Reverse(profile.statistics.length));
            open = OPEN;
        }
        let frame = Frame::new(&profiles, percent);
        let mut plots: Vec<_> =
            profiles.iter().map(|profile| Plot::new(profile, &frame, &words)).collect();
        let folded = plots.split_off(open);

        let chance = threshold.and_then(|threshold| totals.chance_length(threshold));
        let chance = chance.map(|length| length.round().max(1.0) as u64);
        let region_chart = match threshold {
            Some(_) => Chart::of_lengths(&report.region_lengths.bins(), chance, words.unit),
            None => Chart::of_shares(&report.region_gc.bins(), None, words.item, words.measure),
        };
        let record_chart =
            Chart::of_shares(&report.record_gc.bins(), percent, "record", words.measure);
        Self {
            title: words.title(&parameters),
            search: words.search(&parameters),
            command: command::shown(&parameters.command_line),
            condition: threshold.map(condition),
            headlines: headlines(&totals, &words, parameters.windows().is_some()),
            record_chart: record_chart.filter(|_| !folded.is_empty()),
            ranking: table.ranking.describe(&words),
            rows: table.into_rows(),
            keeps_flanks: parameters.command != "cores"
                && matches!(threshold, Some(Threshold::AtLeast(_) | Threshold::AtMost(_))),
            words,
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

fn headlines(totals: &Statistics, words: &Words, is_windows: bool) -> Vec<Headline> {
    let Words { unit, measure, item, .. } = words;
    let headline = |label, value, detail| Headline { label, value, detail };
    let covered = percentage(totals.bases_covered, totals.length);
    let found = match totals.regions {
        0 => "none found".into(),
        _ => format!("covering {covered}"),
    };
    let longest = totals.longest.as_ref().filter(|_| !is_windows).map(|(name, region)| {
        let locus = Name::new(name).locus(region.start..region.end);
        headline(format!("longest, in {unit}s"), grouped(counted(*region)), locus)
    });
    let records = format!("in {}", count(totals.records, "record"));
    let overall = percentage(totals.gc_count, totals.gc_count + totals.at_count);
    let gaps = match words.is_dna {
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

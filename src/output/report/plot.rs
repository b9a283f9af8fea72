//! Lays out the profile of one record.

use std::ops::Range;

use askama::Template;

use super::{
    axis::{Scale, Tick, tenths},
    label::{count, percentage},
    profile::{Line, Profile, Regions},
    words::Words,
};

const LEFT: f64 = 48.0;
const TOP: f64 = 8.0;
/// The least height at which a bar is seen.
const MIN_HEIGHT: f64 = 1.5;

/// What all the plots of a page share, so that they can be compared.
pub(super) struct Frame {
    /// Whether two plots stand side by side.
    pub is_narrow: bool,
    threshold: Option<f64>,
    percentages: Range<f64>,
    /// The coverage that fills the lane, if that is drawn. If one plot needs it, all use it:
    /// single regions, each a pixel wide, would make a poorer record look richer.
    pub peak_coverage: Option<f64>,
}

impl Frame {
    pub fn new(profiles: &[Profile], threshold: Option<f64>) -> Self {
        let points = profiles.iter().flat_map(Profile::lines).flat_map(|line| line.points);
        let values: Vec<_> = points.map(|(_, percent)| percent).chain(threshold).collect();
        let least = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let most = values.iter().copied().reduce(f64::max).unwrap_or(100.0);
        let (low, high) = (((least - 1.0) / 5.0).floor() * 5.0, ((most + 1.0) / 5.0).ceil() * 5.0);
        let regions = profiles.iter().flat_map(|profile| &profile.regions);
        let is_crowded = regions.clone().any(|regions| regions.each.is_none());
        let coverage = regions.flat_map(|regions| &regions.coverage).filter(|_| is_crowded);
        Self {
            is_narrow: profiles.len() > 4,
            threshold,
            percentages: low.max(0.0)..high.min(100.0),
            peak_coverage: coverage.map(|(_, share)| *share).reduce(f64::max),
        }
    }
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "plot.html")]
pub(super) struct Plot {
    title: String,
    facts: String,
    width: f64,
    right: f64,
    /// The bottom of the line's area, and of the lane.
    floor: f64,
    bottom: f64,
    x_ticks: Vec<Tick>,
    y_ticks: Vec<Tick>,
    threshold: Option<f64>,
    /// SVG paths.
    line: String,
    gaps: String,
    regions: String,
}

impl Plot {
    pub fn new(profile: &Profile, frame: &Frame, words: &Words) -> Self {
        let (width, floor) = if frame.is_narrow { (540.0, 92.0) } else { (1104.0, 180.0) };
        let right = width - 24.0;
        // Regions have a lane under the line.
        let lane = if frame.peak_coverage.is_some() { floor / 4.0 } else { 18.0 };
        let bottom = floor + if profile.regions.is_some() { lane + 6.0 } else { 0.0 };
        let values = profile.range.start as f64..profile.range.end as f64;
        let x = Scale { values, pixels: LEFT..right };
        let y = Scale { values: frame.percentages.clone(), pixels: floor..TOP };
        let points_per_label = 18.0 * (y.values.end - y.values.start) / (floor - TOP);
        let y_step = [5, 10, 20].into_iter().find(|&step| step as f64 >= points_per_label);

        let gaps = profile.cells.iter().map(|cell| {
            let length = cell.range.end - cell.range.start;
            (cell.range.clone(), (length - cell.counted) as f64 / length as f64)
        });
        let regions = match (&profile.regions, frame.peak_coverage) {
            (Some(Regions { coverage, .. }), Some(peak)) => {
                coverage.iter().map(|(range, share)| (range.clone(), share / peak)).collect()
            }
            (Some(Regions { each: Some(each), .. }), None) => {
                each.iter().map(|range| (range.clone(), 1.0)).collect()
            }
            _ => Vec::new(),
        };
        Self {
            title: match profile.is_part {
                true => profile.name.locus(profile.range.clone()),
                false => profile.name.text.clone(),
            },
            facts: facts(profile, words),
            width,
            right,
            floor,
            bottom,
            x_ticks: x.coordinate_ticks(),
            y_ticks: y.percent_ticks(y_step.unwrap_or(25)),
            threshold: frame.threshold.map(|percent| y.at(percent)),
            line: profile.lines().iter().filter_map(|line| path(line, &x, &y)).collect(),
            gaps: bars(gaps, &x, TOP, floor - TOP),
            regions: bars(regions, &x, bottom, -lane),
        }
    }
}

fn facts(profile: &Profile, words: &Words) -> String {
    let statistics = &profile.statistics;
    let share = percentage(statistics.gc_count, statistics.gc_count + statistics.at_count);
    [
        count(statistics.length, words.unit),
        format!("{} {share}", words.measure),
        count(statistics.regions, words.item),
        format!("{} per point", count(profile.resolution, words.unit)),
    ]
    .join(" · ")
}

/// Runs level from each end of the stretch to the nearest point, so that one point shows too.
fn path(line: &Line, x: &Scale, y: &Scale) -> Option<String> {
    let (start, end) = (x.at(line.range.start as f64), x.at(line.range.end as f64));
    let mut path = format!("M{start} {}", y.at(line.points.first()?.1));
    if line.points.len() > 1 {
        path.extend(
            line.points.iter().map(|&(at, value)| format!("L{} {}", x.at(at), y.at(value))),
        );
    }
    Some(format!("{path}H{end}"))
}

/// A bar on each range, from `base` to its share of `reach`. Equal neighbours become one.
fn bars(
    shares: impl IntoIterator<Item = (Range<u64>, f64)>,
    x: &Scale,
    base: f64,
    reach: f64,
) -> String {
    let height = |share: f64| (share * reach.abs()).round().max(MIN_HEIGHT).copysign(reach);
    let shown = shares.into_iter().filter(|(_, share)| *share > 0.0);
    let mut bars: Vec<_> = shown.map(|(range, share)| (range, height(share))).collect();
    bars.dedup_by(|next, kept| {
        let joins = kept.0.end == next.0.start && kept.1 == next.1;
        if joins {
            kept.0.end = next.0.end;
        }
        joins
    });
    // A lone sliver is easy to miss, while a crowd of wide ones would run together.
    let min_width = if bars.len() > 30 { 1.0 } else { 2.0 };
    let bar = |(range, height): (Range<u64>, f64)| {
        let start = x.at(range.start as f64);
        let width = tenths(x.at(range.end as f64) - start).max(min_width);
        format!("M{start} {base}v{height}h{width}V{base}")
    };
    bars.into_iter().map(bar).collect()
}

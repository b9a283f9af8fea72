//! Lays out the plot of one record, from the data in its `Profile`.

use std::ops::Range;

use askama::Template;

use super::{curve::Line, profile::Profile, region_track::RegionTrack};
use crate::{
    output::{
        RunInfo,
        drawing::{
            axis::{LEFT, RIGHT, Scale, Tick, range_with_margin, round_to_tenths},
            coverage::join_level_bars,
            label::{ShortName, count_with_noun, format_tick, percentage, with_commas},
        },
        extremes::{Extremes, TurningPoint},
    },
    scan::AssemblyUnit,
    sequence::DomainClass,
};

const TOP: f64 = 8.0;
const RIGHT_MARGIN: f64 = 24.0;
/// A plot's width follows its record's length, down to `MIN_WIDTH`. The longest has the width of
/// the page, or `HALF_WIDTH` if more than `MAX_FULL_SIZE_PLOTS` records are nearly as long.
const MIN_WIDTH: f64 = 148.0;
const HALF_WIDTH: f64 = 476.0;
const MAX_FULL_SIZE_PLOTS: usize = 4;
const MIN_POINT_WIDTH: f64 = 1.3;
/// The least height at which a bar is seen.
const MIN_HEIGHT: f64 = 1.5;

/// The size and the scales that all plots of a page share, so that they can be compared.
pub(super) struct SharedScales {
    /// Whether there are so many plots that they are made lower.
    is_compact: bool,
    pixels_per_base: f64,
    /// The heights of the dashed lines, besides that of a record's background.
    thresholds: Vec<f64>,
    percentages: Range<f64>,
    /// The range for values other than GC.
    values: Range<f64>,
    /// The largest share of any stretch that regions cover, which sets the scale of the region
    /// tracks. It is `None` if the tracks draw each region separately.
    ///
    /// If any record has too many regions for that, all the tracks show coverage. The two styles
    /// are not mixed, because a separate region is drawn at least a pixel wide, so a record with
    /// fewer regions could look fuller than one with more.
    pub peak_coverage: Option<f64>,
}

impl SharedScales {
    /// It also gives each profile no more points than its plot has room for.
    pub fn new(profiles: &mut [Profile], thresholds: &[f64]) -> Self {
        let longest = profiles.iter().map(Profile::len).max().unwrap_or(1);
        let long_count = profiles.iter().filter(|profile| 2 * profile.len() > longest).count();
        let width = if long_count > MAX_FULL_SIZE_PLOTS { HALF_WIDTH } else { RIGHT - LEFT };
        let pixels_per_base = width / longest as f64;
        for profile in &mut *profiles {
            profile.limit_points((plot_width(profile, pixels_per_base) / MIN_POINT_WIDTH) as u64);
        }
        let points = profiles.iter().flat_map(Profile::lines).flat_map(|line| line.points);
        let steps = profiles.iter().flat_map(|profile| &profile.steps);
        let values: Vec<_> = (points.map(|(_, value)| value))
            .chain(steps.flat_map(|steps| steps.gc_percentages()))
            .chain(thresholds.iter().copied())
            .chain(profiles.iter().filter_map(Profile::background_percent))
            .collect();
        let least = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let most = values.iter().copied().reduce(f64::max).unwrap_or(100.0);
        let low = ((least - 1.0) / 5.0).floor() * 5.0;
        let high = ((most + 1.0) / 5.0).ceil() * 5.0;
        let region_tracks = profiles.iter().flat_map(|profile| &profile.region_track);
        let is_crowded = region_tracks.clone().any(|track| track.regions.is_none());
        let coverage =
            region_tracks.flat_map(|track| track.coverage.shares()).filter(|_| is_crowded);
        Self {
            is_compact: profiles.len() > MAX_FULL_SIZE_PLOTS,
            pixels_per_base,
            thresholds: thresholds.into(),
            values: range_with_margin(values.into_iter().chain([0.0])),
            percentages: low.max(0.0)..high.min(100.0),
            peak_coverage: coverage.map(|(_, share)| share).reduce(f64::max),
        }
    }
}

fn plot_width(profile: &Profile, pixels_per_base: f64) -> f64 {
    (profile.len() as f64 * pixels_per_base).round().max(MIN_WIDTH)
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "record_plot.html")]
pub(super) struct RecordPlot {
    record: usize,
    title: String,
    facts: String,
    width: f64,
    right: f64,
    /// The y position of the bottom of the area in which the GC or metric line is drawn.
    floor: f64,
    /// The bottom of the region track, where the horizontal axis is.
    bottom: f64,
    x_ticks: Vec<Tick>,
    y_ticks: Vec<Tick>,
    thresholds: Vec<f64>,
    /// The minimum and the maximum of a running total.
    extreme_points: Vec<ExtremePoint>,
    /// `line`, `gaps` and `regions` are each the `d` attribute of an SVG path.
    line: String,
    gaps: String,
    regions: String,
    steps: Vec<(DomainClass, String)>,
}

struct ExtremePoint {
    x: f64,
    y: f64,
    name: &'static str,
    /// `label_x` and `label_y` are where `name` is drawn.
    label_x: f64,
    label_y: f64,
}

impl RecordPlot {
    pub fn new(profile: &Profile, scales: &SharedScales, run: &RunInfo) -> Self {
        let right = LEFT + plot_width(profile, scales.pixels_per_base);
        let width = right + RIGHT_MARGIN;
        let floor = if scales.is_compact { 92.0 } else { 180.0 };
        // The regions are drawn in a track under the line.
        let track_height = if scales.peak_coverage.is_some() { floor / 4.0 } else { 18.0 };
        let bottom = floor + if profile.region_track.is_some() { track_height + 6.0 } else { 0.0 };
        let values = profile.range.start as f64..profile.range.end as f64;
        let x = Scale { values, pixels: LEFT..right };
        let extremes = profile.statistics.extremes;
        let values = match (&profile.curve, extremes) {
            // A running total grows with its record's length, so each such plot has its own
            // vertical scale in place of the shared one.
            (_, Some(Extremes { minimum, maximum })) => {
                range_with_margin([minimum.value as f64, maximum.value as f64, 0.0].into_iter())
            }
            (Some(_), _) => scales.values.clone(),
            _ => scales.percentages.clone(),
        };
        let y = Scale { values, pixels: floor..TOP };
        let points_per_label = 18.0 * (y.values.end - y.values.start) / (floor - TOP);
        let y_step = [5, 10, 20].into_iter().find(|&step| step as f64 >= points_per_label);
        let extreme_point = |((name, point), shift): ((_, TurningPoint), f64)| {
            let x = x.at(point.position as f64);
            let y = y.at(point.value as f64);
            let label_x = round_to_tenths(x.clamp(LEFT + 30.0, right - 30.0));
            ExtremePoint { x, y, name, label_x, label_y: round_to_tenths(y + shift) }
        };

        let background = profile.background_percent();
        let gaps = profile.cells.iter().map(|cell| {
            let length = cell.range.end - cell.range.start;
            (cell.range.clone(), (length - cell.counted) as f64 / length as f64)
        });
        let regions = match (&profile.region_track, scales.peak_coverage) {
            (Some(RegionTrack { coverage, .. }), Some(peak)) => {
                coverage.shares().map(|(range, share)| (range, share / peak)).collect()
            }
            (Some(RegionTrack { regions: Some(regions), .. }), None) => {
                regions.iter().map(|range| (range.clone(), 1.0)).collect()
            }
            _ => Vec::new(),
        };
        Self {
            record: profile.index,
            title: match profile.is_part {
                true => profile.name.locus(profile.range.clone()),
                false => profile.name.text.clone(),
            },
            facts: record_caption(profile, run),
            width,
            right,
            floor,
            bottom,
            x_ticks: x.coordinate_ticks(60.0),
            y_ticks: match profile.curve {
                Some(_) => y.number_ticks(20.0),
                None => y.percent_ticks(y_step.unwrap_or(25)),
            },
            thresholds: scales
                .thresholds
                .iter()
                .chain(&background)
                .map(|&percent| y.at(percent))
                .collect(),
            extreme_points: extremes
                .into_iter()
                .flat_map(Extremes::named)
                .zip([-12.0, 20.0])
                .map(extreme_point)
                .collect(),
            line: profile.lines().iter().filter_map(|line| line_path(line, &x, &y)).collect(),
            gaps: bars_path(gaps, &x, TOP, floor - TOP),
            steps: (profile.steps.as_ref().zip(background))
                .map(|(steps, background)| steps.paths(&x, &y, y.at(background)))
                .unwrap_or_default(),
            regions: bars_path(regions, &x, bottom, -track_height),
        }
    }
}

/// The caption that follows the name of the record.
fn record_caption(profile: &Profile, run: &RunInfo) -> String {
    let RunInfo { description, terms, .. } = run;
    let statistics = &profile.statistics;
    let share = percentage(statistics.bases.gc_count, statistics.bases.counted());
    let mut facts =
        vec![terms.length(statistics.bases.length), format!("{} {share}", terms.measure)];
    if !description.layout.is_whole_record {
        facts.push(count_with_noun(statistics.regions, description.row_noun));
    }
    if let Some(gc) = profile.background_percent().filter(|_| description.has_several_assemblies())
    {
        facts.push(format!("background {gc:.1}%"));
    }
    if description.assembly_unit == AssemblyUnit::EachInput {
        facts.insert(0, ShortName::of_path(run.short_input_name(profile.input)).text);
    }
    facts.push(format!("{} per point", terms.length(profile.resolution)));
    facts.extend(statistics.extremes.into_iter().flat_map(Extremes::named).map(|(name, point)| {
        format!(
            "{name} {} at {}",
            format_tick(point.value as f64, 1.0),
            with_commas(point.position)
        )
    }));
    facts.join(" · ")
}

/// The SVG path of a line. It is extended horizontally to both ends of its stretch, so that a line
/// of one point is visible too.
fn line_path(line: &Line, x: &Scale, y: &Scale) -> Option<String> {
    let start = x.at(line.range.start as f64);
    let end = x.at(line.range.end as f64);
    let mut path = format!("M{start} {}", y.at(line.points.first()?.1));
    if line.points.len() > 1 {
        path.extend(
            line.points.iter().map(|&(at, value)| format!("L{} {}", x.at(at), y.at(value))),
        );
    }
    Some(format!("{path}H{end}"))
}

/// An SVG path with a bar for each range in `shares`. A bar starts at the y position `base`, and
/// its height is its share times `reach`, so a negative `reach` points it upwards. Adjacent bars of
/// equal height are merged.
fn bars_path(
    shares: impl IntoIterator<Item = (Range<u64>, f64)>,
    x: &Scale,
    base: f64,
    reach: f64,
) -> String {
    let height = |share: f64| (share * reach.abs()).round().max(MIN_HEIGHT).copysign(reach);
    let shown = shares.into_iter().filter(|(_, share)| *share > 0.0);
    let mut bars: Vec<_> = shown.map(|(range, share)| (range, height(share))).collect();
    join_level_bars(&mut bars);
    // If there are few bars, they get a larger minimum width so that they are not missed. If there
    // are many, that width would make them overlap.
    let min_width = if bars.len() > 30 { 1.0 } else { 2.0 };
    let bar = |(range, height): (Range<u64>, f64)| {
        let start = x.at(range.start as f64);
        let width = round_to_tenths(x.at(range.end as f64) - start).max(min_width);
        format!("M{start} {base}v{height}h{width}V{base}")
    };
    bars.into_iter().map(bar).collect()
}

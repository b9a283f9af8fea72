//! The circular layout: the records are arcs, clockwise from the top, and the tracks are rings.
//!
//! The circle is open just before its start, where the scales of the rings stand.

mod labels;

use std::f64::consts::TAU;

use super::{
    HEADING, LABEL, MARGIN, TITLE, TrackKind,
    figure::{Figure, Series},
    legend::Legend,
    strip::{Shape, Strip},
    tracks::{Detail, Tracks},
};
use crate::output::drawing::{
    font::Font,
    label::count_with_noun,
    svg::{Anchor, Bounds, Point, Svg, Text},
};
use labels::{Labels, name_levels};

/// The room beside the circle for the labels of its axis, and that above and below it.
const SIDE_ROOM: f64 = 30.0;
const END_ROOM: f64 = 14.0;
/// How much of the radius the rings should take, and how much they may.
const RINGS_SHARE: f64 = 0.56;
const MAX_RINGS_SHARE: f64 = 0.8;
/// The width of the opening at the innermost ring.
const OPENING: f64 = 23.0;
/// The room between arcs, and the most of the circle that all such room may take.
const ARC_GAP: f64 = 7.0;
const MAX_SHARE_OF_GAPS: f64 = 0.1;

/// Draws the figure without its legend, and returns its bottom.
pub fn draw(
    figure: &Figure,
    grain: f64,
    svg: &mut Svg,
    legend: &mut Legend,
) -> Result<f64, String> {
    let series = &figure.series[0];
    // If no record takes half of the circle, some must be named at its sides.
    let is_draft = series.parts.iter().all(|part| 2 * part.len() < figure.span);
    let name_width = HEADING.width(&series.parts[0].label()).min(0.1 * svg.width) + 12.0;
    let radius = svg.width / 2.0 - if is_draft { SIDE_ROOM.max(name_width) } else { SIDE_ROOM };
    let hole = (1.0 - RINGS_SHARE) * radius;
    let open_length = TAU * radius - OPENING * radius / hole;
    let gap_count = series.parts.len() as f64 - 1.0;
    let gap = ARC_GAP.min(MAX_SHARE_OF_GAPS * open_length / gap_count.max(1.0));
    let points_per_base = (open_length - gap * gap_count) / figure.span as f64;
    let mut centre = Point { x: svg.width / 2.0, y: 0.0 };
    let mut strip =
        Strip::new(Shape::Circle { centre, radius }, &series.parts, points_per_base, gap);

    let mut tracks = Tracks::new(figure, Detail { points_per_base, grain, allows_arrows: true });
    if tracks.depth(&strip, 0.0) > MAX_RINGS_SHARE * radius {
        tracks = Tracks::new(figure, Detail { points_per_base, grain, allows_arrows: false });
    }
    // The names of genes take much room, and the rings then reach further in.
    let least_share = tracks.depth(&strip, 0.0) / radius;
    let share = (least_share + 0.2).clamp(RINGS_SHARE, RINGS_SHARE + 0.12);
    let size = tracks.size_to_fill(std::slice::from_ref(&strip), share * radius);
    let depth = tracks.depth(&strip, size);
    if depth > MAX_RINGS_SHARE * radius {
        return Err(format!(
            "{} do not fit in a circle {} mm wide; give fewer, a greater --width, or --layout linear",
            count_with_noun(tracks.0.len() as u64, "track"),
            figure.plan.width
        ));
    }

    let mut lines = caption(figure, series, radius - depth);
    let mut top = MARGIN;
    if lines.is_empty() {
        top = figure.draw_title(svg);
        legend.add_note(format!("{}: {}.", series.label, series.facts().join(", ")));
    }
    let name_room = f64::from(name_levels(&strip) - 1) * HEADING.line_height();
    centre.y = top + END_ROOM + name_room + radius;
    strip.shape = Shape::Circle { centre, radius };
    let mut y = centre.y - lines.iter().map(|(font, _)| font.line_height()).sum::<f64>() / 2.0;
    for (font, words) in lines.drain(..) {
        let at = Point { y: y + font.line_height() / 2.0, ..centre };
        svg.text(Text { words: &words, font, at, anchor: Anchor::Middle });
        y += font.line_height();
    }

    let bottom = centre.y + radius + END_ROOM + name_room.min(HEADING.line_height());
    svg.reserve(Bounds { left: 0.0, right: svg.width, top: bottom + 3.0, bottom: f64::MAX });
    let labels = Labels { strip: &strip, radius, centre };
    let lanes = tracks.lanes(&strip, size);
    for (track, lane) in tracks.0.iter_mut().zip(lanes) {
        svg.group(track.class(), |svg| {
            let middle = lane.start.midpoint(lane.end);
            let ticks = track.draw(&strip, lane, svg);
            labels.draw_scale(&ticks, track.name(), middle, OPENING / hole, svg);
        });
    }
    tracks.explain(legend);
    if gap_count > 0.0 {
        svg.group("records", |svg| labels.draw_names(svg, legend));
    }
    svg.group("axis", |svg| labels.draw_axis(figure.span, open_length, svg));
    if figure.plan.may_draw(TrackKind::Skew) {
        svg.group("extremes", |svg| labels.draw_extremes(figure, depth, svg, legend));
    }
    Ok(bottom)
}

/// The lines of text in the middle of the circle, or none if they do not fit in a hole of `radius`.
fn caption(figure: &Figure, series: &Series, radius: f64) -> Vec<(Font, String)> {
    let room = 1.5 * radius;
    let title = TITLE.wrap(&figure.title, room);
    let breaks_word = figure.title.split(' ').any(|word| TITLE.width(word) > room);
    let facts = [LABEL.shorten(&series.label, room)].into_iter().chain(series.facts());
    let lines: Vec<_> = (title.into_iter().map(|line| (TITLE, line.to_owned())))
        .chain(facts.map(|fact| (Font { size: 7.5, ..LABEL }, fact)))
        .collect();
    let height: f64 = lines.iter().map(|(font, _)| font.line_height()).sum();
    if breaks_word || height > radius { Vec::new() } else { lines }
}

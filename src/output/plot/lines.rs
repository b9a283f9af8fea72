//! The linear layout: a line for each record, region or file, on one scale.
//!
//! A few lines each have a heading and an axis, and the names of the tracks stand on their left.
//! Many lines would not fit on a page like that, so their own names stand there instead.

use std::ops::Range;

use super::{
    HEADING, LABEL, MARGIN, SMALL,
    figure::{Figure, Series},
    legend::Legend,
    strip::{Shape, Strip},
    tracks::{Detail, Tracks},
};
use crate::output::drawing::{
    axis::Scale,
    colour,
    font::Font,
    svg::{Anchor, Paint, Path, Point, Svg, Text},
};

const MAX_HEADED_LINES: usize = 4;
/// The height that the tracks of all lines should share, as a multiple of the figure's width.
const HEIGHT_OF_HEADED: f64 = 0.8;
const HEIGHT_OF_MANY: f64 = 1.15;
/// The most of the width that names may take.
const MAX_SHARE_FOR_NAMES: f64 = 0.22;
/// The room for the labels of a track's scale.
const SCALE_WIDTH: f64 = 22.0;
const RIGHT_MARGIN: f64 = 8.0;
const TICK_LENGTH: f64 = 2.5;
const LINE_GAP: f64 = 2.0;
/// The boundary before a record is drawn if the record on either side is this wide.
const MIN_WIDTH_BESIDE_BOUNDARY: f64 = 1.5;

/// Draws the figure without its legend, and returns its bottom.
pub fn draw(
    figure: &Figure,
    grain: f64,
    svg: &mut Svg,
    legend: &mut Legend,
) -> Result<f64, String> {
    let is_headed = figure.series.len() <= MAX_HEADED_LINES;
    let name_room = name_width(figure, is_headed).min(MAX_SHARE_FOR_NAMES * svg.width);
    let left = MARGIN + name_room + SCALE_WIDTH;
    let length = svg.width - left - RIGHT_MARGIN;
    let points_per_base = length / figure.span as f64;
    let mut tracks = Tracks::new(figure, Detail { points_per_base, grain, allows_arrows: true });
    let shape = Shape::Line { left, top: 0.0 };
    let strips = figure.series.iter().map(|it| Strip::new(shape, &it.parts, points_per_base, 0.0));
    let mut strips: Vec<_> = strips.collect();
    let height = if is_headed { HEIGHT_OF_HEADED } else { HEIGHT_OF_MANY };
    let size = tracks.size_to_fill(&strips, height * svg.width);
    let has_regions = figure.parts().any(|part| !part.is_whole_record());

    let mut top = figure.draw_title(svg) + 1.5;
    for (index, (series, strip)) in figure.series.iter().zip(&mut strips).enumerate() {
        svg.group("line", |svg| {
            if is_headed {
                top = draw_heading(figure, series, top + 3.0, svg);
            }
            strip.shape = Shape::Line { left, top };
            let depth = tracks.depth(strip, size).max(LABEL.line_height());
            if !is_headed && index % 2 == 0 {
                let mut band = Path::default();
                strip.add_box(
                    &mut band,
                    -left..length + RIGHT_MARGIN,
                    [0.5, depth + LINE_GAP + 0.5],
                );
                svg.path("band", &band, Paint::Fill(colour::BAND));
            }
            draw_boundaries(strip, depth, svg);
            draw_tracks(&mut tracks, strip, size, is_headed.then_some(name_room), svg);
            if !is_headed {
                draw_side_heading(figure, series, top + 1.5..top + depth + 1.5, name_room, svg);
            }
            top += depth + LINE_GAP;
            let whole = Scale { values: 0.0..figure.span as f64, pixels: 0.0..length };
            if has_regions {
                let bottoms = strip.parts.iter().map(|(_, scale)| draw_axis(scale, left, top, svg));
                top = bottoms.fold(top, f64::max);
            } else if is_headed || index + 1 == figure.series.len() {
                top = draw_axis(&whole, left, top, svg);
            }
        });
    }
    tracks.explain(legend);
    Ok(top)
}

fn name_width(figure: &Figure, is_headed: bool) -> f64 {
    let names = match is_headed {
        true => Tracks::names(figure),
        false => figure.series.iter().map(|series| series.label.clone()).collect(),
    };
    let facts = figure.series.iter().filter(|_| !is_headed).filter_map(|it| side_fact(figure, it));
    let widths = names.iter().map(|name| LABEL.width(name));
    widths.chain(facts.map(|fact| SMALL.width(&fact))).fold(0.0, f64::max)
}

/// The background of a line, unless the legend gives one for all.
fn own_background(figure: &Figure, series: &Series) -> Option<String> {
    let percent = series.parts[0].background.filter(|_| figure.has_several_backgrounds)?;
    Some(format!("Background {percent:.1}%"))
}

fn side_fact(figure: &Figure, series: &Series) -> Option<String> {
    own_background(figure, series).or_else(|| series.facts().into_iter().nth(1))
}

fn draw_name(name: &str, font: Font, y: f64, room: f64, svg: &mut Svg) {
    let at = Point { x: MARGIN, y };
    svg.text_if_room(Text { words: &font.shorten(name, room), font, at, anchor: Anchor::Start });
}

/// Writes a line's name between two heights on its left, with its background or its GC if there is
/// room.
fn draw_side_heading(
    figure: &Figure,
    series: &Series,
    Range { start, end }: Range<f64>,
    room: f64,
    svg: &mut Svg,
) {
    let has_two_lines = end - start > 2.0 * LABEL.line_height();
    let gc = side_fact(figure, series).filter(|_| has_two_lines);
    let shift = if gc.is_some() { LABEL.line_height() / 2.0 } else { 0.0 };
    draw_name(&series.label, LABEL, start.midpoint(end) - shift, room, svg);
    gc.inspect(|gc| draw_name(gc, SMALL, start.midpoint(end) + shift, room, svg));
}

/// Returns the bottom of the heading.
fn draw_heading(figure: &Figure, series: &Series, top: f64, svg: &mut Svg) -> f64 {
    let y = top + HEADING.line_height() / 2.0;
    let name = HEADING.shorten(&series.label, svg.width - 2.0 * MARGIN);
    draw_name(&name, HEADING, y, svg.width, svg);
    let at = Point { x: MARGIN + HEADING.width(&name) + 7.0, y };
    let own = own_background(figure, series).map(|words| words.to_lowercase());
    let words = &series.facts().into_iter().chain(own).collect::<Vec<_>>().join(", ");
    svg.text_if_room(Text { words, font: LABEL, at, anchor: Anchor::Start });
    top + HEADING.line_height()
}

/// If there is `name_room`, the tracks are named in it.
fn draw_tracks(
    tracks: &mut Tracks,
    strip: &Strip,
    size: f64,
    name_room: Option<f64>,
    svg: &mut Svg,
) {
    let lanes = tracks.lanes(strip, size);
    for (track, lane) in tracks.0.iter_mut().zip(lanes) {
        svg.group(track.class(), |svg| {
            let y = strip.point((0.0, lane.start.midpoint(lane.end))).y;
            for tick in track.draw(strip, lane, svg) {
                let at = strip.point((-2.5, tick.at));
                svg.text_if_room(Text { words: &tick.label, font: SMALL, at, anchor: Anchor::End });
            }
            if let Some(room) = name_room {
                draw_name(track.name(), LABEL, y, room, svg);
            }
        });
    }
}

fn draw_boundaries(strip: &Strip, depth: f64, svg: &mut Svg) {
    let mut path = Path::default();
    let is_wide =
        |(_, it): &(_, Scale)| it.pixels.end - it.pixels.start >= MIN_WIDTH_BESIDE_BOUNDARY;
    for pair in strip.parts.windows(2).filter(|pair| pair.iter().any(is_wide)) {
        let along = pair[1].1.pixels.start;
        strip.add_line(&mut path, [(along, 3.0), (along, depth)]);
    }
    svg.path("boundaries", &path, Paint::Stroke(colour::MUTED, 0.3));
}

/// Returns the bottom of the axis and its labels.
fn draw_axis(scale: &Scale, left: f64, y: f64, svg: &mut Svg) -> f64 {
    let point = |along: f64, down: f64| Point { x: left + along, y: y + down };
    let mut path = Path::through([point(scale.pixels.start, 0.0), point(scale.pixels.end, 0.0)]);
    svg.group("axis", |svg| {
        for tick in scale.coordinate_ticks(50.0) {
            path.add([point(tick.at, 0.0), point(tick.at, TICK_LENGTH)]);
            let mut at = point(tick.at, TICK_LENGTH + LABEL.line_height() / 2.0 + 0.5);
            at.x = at.x.min(svg.width - LABEL.width(&tick.label) / 2.0 - 1.5);
            svg.text_if_room(Text { words: &tick.label, font: LABEL, at, anchor: Anchor::Middle });
        }
        svg.path("ticks", &path, Paint::Stroke(colour::INK, 0.5));
    });
    y + TICK_LENGTH + LABEL.line_height() + 1.0
}

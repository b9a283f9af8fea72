//! The circular layout: the records are arcs, clockwise from the top, and the tracks are rings.
//!
//! The circle is open just before its start, where the scales of the rings stand.

use std::{cmp::Reverse, f64::consts::TAU};

use super::{
    HEADING, LABEL, MARGIN, SMALL, TITLE, TrackKind,
    figure::{Figure, Series},
    legend::{Legend, Symbol},
    strip::{Place, Shape, Strip},
    tracks::{Detail, Tracks},
};
use crate::output::drawing::{
    axis::{Scale, coordinate_step},
    colour,
    font::Font,
    label::{count_with_noun, with_commas},
    svg::{Anchor, Bounds, Paint, Path, Point, Svg, Text},
};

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
const MIN_DISTANCE_OF_LABELLED_MARKS: f64 = 70.0;
const TICK_LENGTH: f64 = 3.0;

/// Draws the figure without its legend, and returns its bottom.
pub fn draw(
    figure: &Figure,
    grain: f64,
    svg: &mut Svg,
    legend: &mut Legend,
) -> Result<f64, String> {
    let series = &figure.series[0];
    let radius = svg.width / 2.0 - SIDE_ROOM;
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
    let ring = Ring { strip: &strip, radius, centre };
    let lanes = tracks.lanes(&strip, size);
    for (track, lane) in tracks.0.iter_mut().zip(lanes) {
        svg.group(track.class(), |svg| {
            for tick in track.draw(&strip, lane, svg) {
                let at = Point { x: centre.x - 2.0, y: centre.y - radius + tick.at };
                svg.text_if_room(Text { words: &tick.label, font: SMALL, at, anchor: Anchor::End });
            }
        });
    }
    tracks.explain(legend);
    if gap_count > 0.0 {
        svg.group("records", |svg| ring.draw_names(svg, legend));
    }
    svg.group("axis", |svg| ring.draw_axis(figure.span, open_length, svg));
    if figure.plan.may_draw(TrackKind::Skew) {
        svg.group("extremes", |svg| ring.draw_extremes(figure, depth, svg, legend));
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

/// How many lines of names may lie outside the circle. The many contigs of a draft could not all be
/// named anyway.
fn name_levels(strip: &Strip) -> u32 {
    if (2..=30).contains(&strip.parts.len()) { 5 } else { 1 }
}

struct Ring<'a> {
    strip: &'a Strip<'a>,
    radius: f64,
    centre: Point,
}

impl Ring<'_> {
    /// A level text that touches `place` from the outside or the inside of the circle.
    fn text_beside<'t>(
        &self,
        words: &'t str,
        font: Font,
        place: Place,
        is_outside: bool,
    ) -> Text<'t> {
        let side = if is_outside { 1.0 } else { -1.0 };
        let (sine, cosine) = (place.0 / self.radius).sin_cos();
        let Point { x, y } = self.strip.point(place);
        // Away from the top and the bottom, the whole text lies to one side of the place.
        let shift = side * (4.0 * sine).clamp(-1.0, 1.0) * font.width(words) / 2.0;
        let at = Point { x: x + shift, y: y - side * cosine * font.size / 2.0 };
        Text { words, font, at, anchor: Anchor::Middle }
    }

    fn draw_axis(&self, span: u64, length: f64, svg: &mut Svg) {
        let longest = self.strip.parts.iter().map(|(part, _)| part.len()).max().unwrap_or(span);
        let step = coordinate_step(span, length / 80.0).min(coordinate_step(longest, 1.0));
        let has_room = step as f64 / span as f64 * length > 15.0;
        let minor_step = if has_room && step.is_multiple_of(5) { step / 5 } else { step };
        let mut path = Path::default();
        self.strip.level_line(&mut path, 0.0);
        for (_, scale) in &self.strip.parts {
            let majors = scale.ticks_every(step);
            let mut tick = |along, length: f64| {
                self.strip.add_line(&mut path, [(along, 0.0), (along, -length)])
            };
            let minor = scale.ticks_every(minor_step);
            minor.iter().for_each(|minor| tick(minor.at, TICK_LENGTH / 2.0));
            // The only label of a short arc would be its 0.
            for major in majors.iter().filter(|_| majors.len() > 1 || self.strip.parts.len() == 1) {
                tick(major.at, TICK_LENGTH);
                let place = (major.at, -TICK_LENGTH - 2.0);
                svg.text_if_room(self.text_beside(&major.label, LABEL, place, true));
            }
        }
        svg.path("ticks", &path, Paint::Stroke(colour::INK, 0.5));
    }

    /// Names each record outside its arc, further out and at the end of a line if that is taken.
    fn draw_names(&self, svg: &mut Svg, legend: &mut Legend) {
        let mut leaders = Path::default();
        let mut unnamed = 0;
        let mut parts: Vec<_> = self.strip.parts.iter().collect();
        // Short arcs near the top are named from the lowest up, so that no line crosses a name.
        let width = |scale: &Scale| scale.pixels.end - scale.pixels.start;
        parts.sort_by_key(|(_, scale)| Reverse((width(scale) / 40.0) as u64));
        for (part, scale) in parts {
            let name = HEADING.shorten(&part.label(), 0.6 * self.radius);
            // A long arc has other places to try, where the page has more room than at its sides.
            let shares = [0.5, 0.35, 0.65, 0.2, 0.8].into_iter();
            let alongs = shares.map(|share| scale.pixels.start + share * width(scale));
            let levels = 0..name_levels(self.strip);
            let depths =
                levels.map(|level| -TICK_LENGTH - 3.0 - f64::from(level) * HEADING.line_height());
            let mut places =
                depths.flat_map(|depth| alongs.clone().map(move |along| (along, depth)));
            let found = places.find_map(|place| {
                let text = self.text_beside(&name, HEADING, place, true);
                let [from, to] =
                    [0.0, place.1 + 2.5].map(|depth| self.strip.point((place.0, depth)));
                let leader = Bounds::between(from, to);
                (svg.has_room(&text.bounds()) && svg.has_room(&leader))
                    .then_some((text, [from, to]))
            });
            match found {
                Some((text, [from, to])) => {
                    svg.text(text);
                    svg.reserve(Bounds::between(from, to));
                    leaders.add([from, to]);
                }
                None => unnamed += 1,
            }
        }
        svg.path("leaders", &leaders, Paint::Stroke(colour::MUTED, 0.4));
        if unnamed > 0 {
            let records = count_with_noun(unnamed, "record");
            legend.add_note(format!("There is no room to name {records}."));
        }
    }

    /// Marks the minimum and the maximum of cumulative skew in the longest record, inside the
    /// rings, which end at `depth`.
    fn draw_extremes(&self, figure: &Figure, depth: f64, svg: &mut Svg, legend: &mut Legend) {
        let longest = self.strip.parts.iter().min_by_key(|(part, _)| Reverse(part.len()));
        let Some((part, scale)) = longest else { return };
        legend.begin_group();
        let Some(positions) = part.skew_extremes(figure.grid.step) else { return };
        // If the marks lie close together, a label could be taken for that of the other one.
        let [a, b] = positions.map(|at| self.strip.point((scale.exact(at as f64), depth)));
        let are_apart = (a.x - b.x).hypot(a.y - b.y) > MIN_DISTANCE_OF_LABELLED_MARKS;
        for (position, (name, fill)) in
            positions.into_iter().zip([("minimum", colour::INK), ("maximum", colour::PAPER)])
        {
            let paint = Paint::Outlined(fill, colour::INK);
            let along = scale.exact(position as f64);
            let mut path = Path::default();
            self.strip.add_line(&mut path, [(along, depth - 8.0), (along, depth + 3.0)]);
            svg.path("pointer", &path, Paint::Stroke(colour::INK, 0.5));
            svg.dot(name, self.strip.point((along, depth + 3.0)), paint);
            let words = &format!("Skew {name}");
            let text = self.text_beside(words, SMALL, (along, depth + 8.0), false);
            if are_apart && text.bounds().furthest_from(self.centre) <= self.radius - depth {
                svg.text_if_room(text);
            }
            let words = format!("Cumulative skew {name} ({})", with_commas(position));
            legend.add_key(Symbol::Dot, paint, words);
        }
    }
}

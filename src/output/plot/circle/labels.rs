//! The labels of a circle: its axis, its scales, the names of its records, and the extremes of
//! skew.

use std::cmp::Reverse;

use crate::output::{
    drawing::{
        axis::{Scale, Tick, coordinate_step},
        colour,
        font::Font,
        label::{count_with_noun, with_commas},
        svg::{Anchor, Bounds, Paint, Path, Point, Svg, Text},
    },
    plot::{
        HEADING, LABEL, SMALL,
        figure::Figure,
        legend::{Legend, Symbol},
        strip::{Place, Strip},
    },
};

const MIN_DISTANCE_OF_LABELLED_MARKS: f64 = 70.0;
const TICK_LENGTH: f64 = 3.0;

/// How many lines of names may lie outside the circle. The many contigs of a draft could not all be
/// named anyway.
pub fn name_levels(strip: &Strip) -> u32 {
    if (2..=30).contains(&strip.parts.len()) { 5 } else { 1 }
}

pub struct Labels<'a> {
    pub strip: &'a Strip<'a>,
    pub radius: f64,
    pub centre: Point,
}

impl Labels<'_> {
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

    /// Writes the `ticks` of a ring in the opening, whose angle is `opening`, and the ring's name
    /// beside them if there is room.
    pub fn draw_scale(&self, ticks: &[Tick], name: &str, depth: f64, opening: f64, svg: &mut Svg) {
        let mut write = |words: &str, depth: f64, left: f64| {
            let at = Point { x: self.centre.x - left, y: self.centre.y - self.radius + depth };
            svg.text_if_room(Text { words, font: SMALL, at, anchor: Anchor::End });
        };
        ticks.iter().for_each(|tick| write(&tick.label, tick.at, 2.0));
        let beside = ticks.iter().filter(|tick| (tick.at - depth).abs() < SMALL.line_height());
        let left = 2.0 + beside.map(|tick| SMALL.width(&tick.label) + 3.0).fold(2.5, f64::max);
        let room = opening.min(1.0).sin() * (self.radius - depth) - left - 1.5;
        if SMALL.width(name) <= room || room > 25.0 {
            write(&SMALL.shorten(name, room), depth, left);
        }
    }

    pub fn draw_axis(&self, span: u64, length: f64, svg: &mut Svg) {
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
    pub fn draw_names(&self, svg: &mut Svg, legend: &mut Legend) {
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
    pub fn draw_extremes(&self, figure: &Figure, depth: f64, svg: &mut Svg, legend: &mut Legend) {
        let longest = self.strip.parts.iter().min_by_key(|(part, _)| Reverse(part.len()));
        let Some((part, scale)) = longest.filter(|(it, _)| it.is_whole_record()) else { return };
        legend.begin_group();
        if self.strip.parts.len() > 1 {
            legend.add_note(format!("The cumulative skew is that of {}.", part.name));
        }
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
            let words = format!("Cumulative skew {name}, near {}", with_commas(position));
            legend.add_key(Symbol::Dot, paint, words);
        }
    }
}

//! Writes a picture as SVG that stands alone, and keeps its labels from overlapping.
//!
//! The unit is the point, and y grows downwards. Every style is an attribute, since not all drawing
//! programs read CSS.

use std::fmt::Write;

use super::{
    colour,
    font::{FAMILIES, Font, Style},
};
use crate::input::printable;

pub const POINTS_PER_MM: f64 = 72.0 / 25.4;
/// The baseline of a text lies this far below its middle, in multiples of its size.
const BASELINE: f64 = 0.35;

#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// The outline of any number of shapes.
#[derive(Default)]
pub struct Path(String);

impl Path {
    pub fn through(points: impl IntoIterator<Item = Point>) -> Self {
        let mut path = Self::default();
        path.add(points);
        path
    }

    /// Adds a line through `points`. If the path is filled, that is the outline of a shape.
    pub fn add(&mut self, points: impl IntoIterator<Item = Point>) {
        for (index, Point { x, y }) in points.into_iter().enumerate() {
            let command = if index == 0 { 'M' } else { 'L' };
            _ = write!(self.0, "{command}{} {}", rounded(x), rounded(y));
        }
    }
}

fn rounded(length: f64) -> f64 {
    (length * 100.0).round() / 100.0
}

/// How a path is drawn. The colours are those of [`colour`], and the numbers are widths.
#[derive(Clone, Copy)]
pub enum Paint {
    Fill(&'static str),
    /// A fill that is pale enough to lie behind a curve.
    Tint(&'static str),
    /// A fill with an edge of the second colour.
    Outlined(&'static str, &'static str),
    Stroke(&'static str, f64),
    Dashes(&'static str, f64),
}

impl Paint {
    fn attributes(self) -> String {
        let fill = |colour| format!(r#"fill="{}""#, colour::in_hex(colour));
        let stroke = |colour, width: f64| {
            format!(r#"stroke="{}" stroke-width="{width}""#, colour::in_hex(colour))
        };
        match self {
            Self::Fill(colour) => fill(colour),
            Self::Tint(colour) => format!(r#"{} fill-opacity="0.35""#, fill(colour)),
            Self::Outlined(colour, edge) => format!("{} {}", fill(colour), stroke(edge, 0.5)),
            Self::Stroke(colour, width) => format!(r#"fill="none" {}"#, stroke(colour, width)),
            Self::Dashes(colour, width) => {
                format!(r#"fill="none" {} stroke-dasharray="3 2""#, stroke(colour, width))
            }
        }
    }
}

/// Which part of a text lies at its point.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// One line of text. Its point is halfway up its letters.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub words: &'a str,
    pub font: Font,
    pub at: Point,
    pub anchor: Anchor,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Bounds {
    /// The box with these opposite corners.
    pub fn between(a: Point, b: Point) -> Self {
        Self { left: a.x.min(b.x), right: a.x.max(b.x), top: a.y.min(b.y), bottom: a.y.max(b.y) }
    }

    /// The distance from `point` to the furthest corner.
    pub fn furthest_from(&self, Point { x, y }: Point) -> f64 {
        (x - self.left).max(self.right - x).hypot((y - self.top).max(self.bottom - y))
    }

    fn overlaps(&self, other: &Self) -> bool {
        (self.left < other.right && other.left < self.right)
            && (self.top < other.bottom && other.top < self.bottom)
    }
}

impl Text<'_> {
    /// The room that the text needs, with a little space at each end.
    pub fn bounds(&self) -> Bounds {
        let width = self.font.width(self.words) + 2.0;
        let left = match self.anchor {
            Anchor::Start => self.at.x - 1.0,
            Anchor::Middle => self.at.x - width / 2.0,
            Anchor::End => self.at.x - width + 1.0,
        };
        let reach = 0.58 * self.font.size;
        Bounds { left, right: left + width, top: self.at.y - reach, bottom: self.at.y + reach }
    }
}

/// A picture of a fixed width. Its height is given when it is finished.
pub struct Svg {
    pub width: f64,
    body: String,
    /// The room that is taken by texts, and by whatever else no text may cover.
    taken: Vec<Bounds>,
}

impl Svg {
    pub fn new(width: f64) -> Self {
        Self { width, body: String::new(), taken: Vec::new() }
    }

    /// Groups what `draw` adds, so that a drawing program selects it as one.
    pub fn group<T>(&mut self, class: &str, draw: impl FnOnce(&mut Self) -> T) -> T {
        _ = writeln!(self.body, r#"<g class="{class}">"#);
        let result = draw(self);
        self.body += "</g>\n";
        result
    }

    pub fn path(&mut self, class: &str, Path(outline): &Path, paint: Paint) {
        if !outline.is_empty() {
            let paint = paint.attributes();
            _ = writeln!(self.body, r#"<path class="{class}" d="{outline}" {paint}/>"#);
        }
    }

    pub fn dot(&mut self, class: &str, Point { x, y }: Point, paint: Paint) {
        let place = format!(r#"cx="{}" cy="{}" r="2.2""#, rounded(x), rounded(y));
        _ = writeln!(self.body, r#"<circle class="{class}" {place} {}/>"#, paint.attributes());
    }

    pub fn reserve(&mut self, bounds: Bounds) {
        self.taken.push(bounds);
    }

    /// Whether `bounds` lie on the page, and clear of every text.
    pub fn has_room(&self, bounds: &Bounds) -> bool {
        (bounds.left >= 0.0 && bounds.right <= self.width && bounds.top >= 0.0)
            && !self.taken.iter().rev().any(|taken| taken.overlaps(bounds))
    }

    /// Adds `text` if there is room for it, and returns whether there was.
    pub fn text_if_room(&mut self, text: Text) -> bool {
        let has_room = self.has_room(&text.bounds());
        if has_room {
            self.text(text);
        }
        has_room
    }

    /// Adds `text`, for which the caller has made room.
    pub fn text(&mut self, text: Text) {
        self.reserve(text.bounds());
        self.turned_text(text, 0.0);
    }

    /// Adds `text`, turned clockwise about its point. The caller keeps other texts clear of it.
    pub fn turned_text(&mut self, Text { words, font, at, anchor }: Text, degrees: f64) {
        let [x, y, baseline] = [at.x, at.y, at.y + BASELINE * font.size].map(rounded);
        _ = write!(self.body, r#"<text x="{x}" y="{baseline}" font-size="{}""#, font.size);
        self.body += match anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        self.body += match font.style {
            Style::Regular => "",
            Style::Bold => r#" font-weight="bold""#,
            Style::Italic => r#" font-style="italic""#,
        };
        if degrees != 0.0 {
            _ = write!(self.body, r#" transform="rotate({} {x} {y})""#, rounded(degrees));
        }
        _ = writeln!(self.body, ">{}</text>", escaped(words));
    }

    pub fn finish(self, title: &str, height: f64) -> String {
        let [width, height] = [self.width, height.ceil()].map(rounded);
        let [width_mm, height_mm] = [width, height].map(|size| rounded(size / POINTS_PER_MM));
        format!(
            r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width_mm}mm" height="{height_mm}mm" viewBox="0 0 {width} {height}" font-family="{FAMILIES}" fill="{ink}" stroke-linejoin="round">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#ffffff"/>
{body}</svg>
"##,
            ink = colour::in_hex(colour::INK),
            title = escaped(title),
            body = self.body
        )
    }
}

/// `text` as the content of an XML element. XML has no way to write some characters.
fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

//! A *strip* is the straight or round band on which a series of parts is drawn.
//!
//! A place on it is a distance *along* it and a *depth* below its upper or outer edge, both in
//! points. On a circle, the distance is measured on that edge, clockwise from the top.

use std::{f64::consts::PI, ops::Range};

use super::part::Part;
use crate::output::drawing::{
    axis::Scale,
    svg::{Path, Point},
};

/// A round line is drawn as straight pieces of at most this angle, which print as a true curve.
const MAX_PIECE_ANGLE: f64 = PI / 180.0;

#[derive(Clone, Copy)]
pub enum Shape {
    Line { left: f64, top: f64 },
    Circle { centre: Point, radius: f64 },
}

/// A distance along a strip, and a depth.
pub type Place = (f64, f64);

pub struct Strip<'a> {
    pub shape: Shape,
    /// Each part, and the scale from its coordinates to distances along the strip.
    pub parts: Vec<(&'a Part, Scale)>,
}

impl<'a> Strip<'a> {
    /// Lays `parts` end to end, with `gap` points between them.
    pub fn new(shape: Shape, parts: &'a [Part], points_per_base: f64, gap: f64) -> Self {
        let mut start = 0.0;
        let place = |part: &'a Part| {
            let pixels = start..start + part.len() as f64 * points_per_base;
            start = pixels.end + gap;
            (part, Scale { values: part.range.start as f64..part.range.end as f64, pixels })
        };
        Self { shape, parts: parts.iter().map(place).collect() }
    }

    pub fn point(&self, (along, depth): Place) -> Point {
        match self.shape {
            Shape::Line { left, top } => Point { x: left + along, y: top + depth },
            Shape::Circle { centre, radius } => {
                let (sine, cosine) = (along / radius).sin_cos();
                let distance = radius - depth;
                Point { x: centre.x + distance * sine, y: centre.y - distance * cosine }
            }
        }
    }

    /// The distance along the strip that is `width` points long on the page at this depth.
    pub fn length_along(&self, width: f64, depth: f64) -> f64 {
        match self.shape {
            Shape::Line { .. } => width,
            Shape::Circle { radius, .. } => width * radius / (radius - depth),
        }
    }

    /// Adds to `path` a line through `places`, which bends with the strip.
    pub fn add_line(&self, path: &mut Path, places: impl IntoIterator<Item = Place>) {
        let mut previous = None;
        let pieces = |to: Place| {
            let from = previous.replace(to).unwrap_or(to);
            let count = match self.shape {
                Shape::Line { .. } => 1,
                Shape::Circle { radius, .. } => {
                    1 + ((to.0 - from.0).abs() / radius / MAX_PIECE_ANGLE) as u32
                }
            };
            let shares = (1..=count).map(move |piece| f64::from(piece) / f64::from(count));
            shares.map(move |it| (from.0 + it * (to.0 - from.0), from.1 + it * (to.1 - from.1)))
        };
        path.add(places.into_iter().flat_map(pieces).map(|place| self.point(place)));
    }

    /// Adds to `path` the box between two distances and two depths.
    pub fn add_box(&self, path: &mut Path, Range { start, end }: Range<f64>, [from, to]: [f64; 2]) {
        self.add_line(path, [(start, from), (end, from), (end, to), (start, to)]);
    }

    /// A line along every part at one depth.
    pub fn level_line(&self, path: &mut Path, depth: f64) {
        for (_, Scale { pixels, .. }) in &self.parts {
            self.add_line(path, [(pixels.start, depth), (pixels.end, depth)]);
        }
    }
}

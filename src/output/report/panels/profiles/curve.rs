//! Averages the values of one record's windows into a few hundred points.

use std::ops::Range;

use crate::{scan::Column, sequence::Region};

/// An unbroken part of a plotted line.
pub(super) struct Line {
    pub range: Range<u64>,
    /// The coordinate and the value of each point.
    pub points: Vec<(f64, f64)>,
}

pub(super) struct Curve {
    column: Column,
    /// About how many bases each point stands for.
    pub resolution: u64,
    points: Vec<Point>,
}

/// One point of the curve. It averages consecutive windows that start within `resolution` bases of
/// the first of them.
struct Point {
    range: Range<u64>,
    coordinate_sum: f64,
    value_sum: f64,
    count: f64,
}

impl Curve {
    pub fn new(column: Column, resolution: u64) -> Self {
        Self { column, resolution, points: Vec::new() }
    }

    pub fn add_window(&mut self, window: &Region) {
        let value = (self.column.value)(window).approximate();
        // A running total is the value at the window's end, so it is plotted there. Any other value
        // is plotted at the window's middle.
        let at =
            if self.column.is_cumulative { window.end } else { window.start.midpoint(window.end) };
        let range = window.start..window.end;
        self.add_point(Point { range, coordinate_sum: at as f64, value_sum: value, count: 1.0 });
    }

    fn add_point(&mut self, next: Point) {
        match self.points.last_mut() {
            Some(point) if next.range.start < point.range.start + self.resolution => {
                point.range.end = next.range.end;
                point.coordinate_sum += next.coordinate_sum;
                point.value_sum += next.value_sum;
                point.count += next.count;
            }
            _ => self.points.push(next),
        }
    }

    /// Makes each point stand for `factor` times as many bases.
    pub fn coarsen(&mut self, factor: u64) {
        self.resolution *= factor;
        std::mem::take(&mut self.points).into_iter().for_each(|point| self.add_point(point));
    }

    /// The unbroken parts of the curve. A new part begins wherever `resolution` bases or more have
    /// no window.
    pub fn lines(&self) -> Vec<Line> {
        let joins =
            |left: &Point, right: &Point| right.range.start < left.range.end + self.resolution;
        let line = |points: &[Point]| Line {
            range: points[0].range.start..points[points.len() - 1].range.end,
            points: points
                .iter()
                .map(|point| (point.coordinate_sum / point.count, point.value_sum / point.count))
                .collect(),
        };
        self.points.chunk_by(joins).map(line).collect()
    }
}

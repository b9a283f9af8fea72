//! The values of one record's windows, reduced to a few hundred means.

use std::ops::Range;

use super::profile::Line;
use crate::{scan::Column, sequence::Region};

pub(super) struct Curve {
    pub column: Column,
    /// About how many bases each point stands for.
    pub resolution: u64,
    points: Vec<Point>,
    /// The first least value and the first greatest, each with its coordinate.
    pub extremes: Option<[(u64, f64); 2]>,
}

/// The windows that start in one stretch.
struct Point {
    range: Range<u64>,
    /// Of their coordinates and of their values.
    sums: (f64, f64),
    count: f64,
}

impl Curve {
    pub fn new(column: Column, resolution: u64) -> Self {
        Self { column, resolution, points: Vec::new(), extremes: None }
    }

    pub fn add(&mut self, window: &Region) {
        let value = (self.column.value)(window).approximate();
        // A running total belongs to the window's end.
        let at =
            if self.column.is_cumulative { window.end } else { window.start.midpoint(window.end) };
        match self.points.last_mut() {
            Some(point) if window.start < point.range.start + self.resolution => {
                point.range.end = window.end;
                point.sums = (point.sums.0 + at as f64, point.sums.1 + value);
                point.count += 1.0;
            }
            _ => self.points.push(Point {
                range: window.start..window.end,
                sums: (at as f64, value),
                count: 1.0,
            }),
        }
        let [least, most] = self.extremes.get_or_insert([(at, value); 2]);
        if value < least.1 {
            *least = (at, value);
        } else if value > most.1 {
            *most = (at, value);
        }
    }

    /// Broken where a whole point is missing.
    pub fn lines(&self) -> Vec<Line> {
        let joins =
            |left: &Point, right: &Point| right.range.start < left.range.end + self.resolution;
        let line = |points: &[Point]| Line {
            range: points[0].range.start..points[points.len() - 1].range.end,
            points: points
                .iter()
                .map(|point| (point.sums.0 / point.count, point.sums.1 / point.count))
                .collect(),
        };
        self.points.chunk_by(joins).map(line).collect()
    }
}

//! The base counts of a record's points, and their compact form in the page.
//!
//! For a resolution of R bases, a point is written as one number if it has R counted bases: its GC
//! count. Otherwise it is R + 1 + its counted bases, and then its GC count unless it has none. Each
//! number has as many bytes as 2R needs, the lowest first. `script/records.js` reads this.

use crate::{output::cells::count_bases_in_cells, sequence::Contig};

pub(super) struct Points(Vec<Point>);

/// The counts would overflow only if the records held over 10^15 bases.
#[derive(Clone, Copy)]
struct Point {
    gc: u32,
    counted: u32,
}

impl Points {
    pub fn count(contig: &Contig, resolution: u64) -> Self {
        let mut points = Vec::with_capacity(contig.len().div_ceil(resolution) as usize);
        count_bases_in_cells(contig, &contig.range, resolution, |counts| {
            points.push(Point { gc: counts.gc as u32, counted: counts.counted as u32 });
        });
        Self(points)
    }

    /// Merges each pair of points.
    pub fn halve(&mut self) {
        let sum = |pair: &[Point]| Point {
            gc: pair.iter().map(|point| point.gc).sum(),
            counted: pair.iter().map(|point| point.counted).sum(),
        };
        self.0 = self.0.chunks(2).map(sum).collect();
    }

    pub fn encode(&self, resolution: u64, bytes: &mut Vec<u8>) {
        let width = (2 * resolution).ilog(256) + 1;
        let mut push = |number: u64| bytes.extend((0..width).map(|at| (number >> (8 * at)) as u8));
        for &Point { gc, counted } in &self.0 {
            if u64::from(counted) < resolution {
                push(resolution + 1 + u64::from(counted));
            }
            if counted > 0 {
                push(gc.into());
            }
        }
    }
}

//! The starts that can still give a region denser than the best so far.
//!
//! Invariant: they form a lower convex hull whose every edge is steeper than the best density. So
//! the leftmost is the best start for any end, and a start dropped from the left stays useless as
//! the best density rises. Each start is added and dropped once.

use std::collections::VecDeque;

use super::pairs::Pairs;

/// A position and the number of ones before it.
pub(super) type Point = (usize, usize);

#[derive(Clone, Copy)]
pub(super) struct Density {
    pub ones: usize,
    pub len: usize,
}

impl Density {
    #[inline]
    fn between(left: Point, right: Point) -> Self {
        Self { ones: right.1 - left.1, len: right.0 - left.0 }
    }

    #[inline]
    pub fn exceeds(self, other: Self) -> bool {
        self.ones as u128 * other.len as u128 > other.ones as u128 * self.len as u128
    }

    /// How far `point` lies above a line of this slope, up to a constant factor.
    #[inline]
    pub fn height(self, (position, ones): Point) -> i128 {
        ones as i128 * self.len as i128 - position as i128 * self.ones as i128
    }
}

#[derive(Default)]
pub(super) struct Hull {
    points: VecDeque<Point>,
    best: Option<Density>,
}

impl Hull {
    pub fn best(&self) -> Option<Density> {
        self.best
    }

    #[inline]
    fn edge(&self, index: usize) -> Density {
        Density::between(self.points[index], self.points[index + 1])
    }

    #[inline]
    fn beats_best(&self, density: Density) -> bool {
        self.best.is_none_or(|best| density.exceeds(best))
    }

    #[inline]
    fn drop_useless(&mut self) {
        while self.points.len() > 1 && !self.beats_best(self.edge(0)) {
            self.points.pop_front();
        }
    }
}

impl Pairs for Hull {
    fn begin_pass(&mut self) {
        self.points.clear();
    }

    #[inline]
    fn add_start(&mut self, start: Point) {
        if self.points.front().is_some_and(|front| start.0 < front.0) {
            while self.points.len() > 1
                && !self.edge(0).exceeds(Density::between(start, self.points[0]))
            {
                self.points.pop_front();
            }
            self.points.push_front(start);
        } else {
            while let Some(index) = self.points.len().checked_sub(2)
                && !Density::between(self.points[index + 1], start).exceeds(self.edge(index))
            {
                self.points.pop_back();
            }
            self.points.push_back(start);
        }
        self.drop_useless();
    }

    #[inline]
    fn try_end(&mut self, end: Point) {
        while let Some(density) = self.points.front().map(|&start| Density::between(start, end))
            && self.beats_best(density)
        {
            self.best = Some(density);
            self.drop_useless();
        }
    }
}

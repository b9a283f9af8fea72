//! Finds the first region of the best density. No region is denser, so only the start that lies
//! lowest under a line of that slope can make one.

use super::{
    hull::{Density, Point},
    pairs::Pairs,
};

pub(super) struct Ties {
    best: Density,
    lowest: Option<(i128, usize)>,
    pub first: Option<(usize, usize)>,
}

impl Ties {
    pub fn with(best: Density) -> Self {
        Self { best, lowest: None, first: None }
    }
}

impl Pairs for Ties {
    fn is_done(&self) -> bool {
        self.first.is_some()
    }

    fn begin_pass(&mut self) {
        self.lowest = None;
    }

    fn add_start(&mut self, start: Point) {
        let new = (self.best.height(start), start.0);
        self.lowest = Some(self.lowest.map_or(new, |lowest| lowest.min(new)));
    }

    fn try_end(&mut self, end: Point) {
        if let Some((_, start)) = self.lowest.filter(|lowest| lowest.0 == self.best.height(end)) {
            self.first = Some(self.first.map_or((start, end.0), |first| first.min((start, end.0))));
        }
    }
}

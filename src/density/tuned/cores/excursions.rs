//! Finds cores by cutting the walk at its new lows.
//!
//! No core contains a new low. So the walk is cut, a byte at a time, into *excursions* from each
//! low back down to it, and the short ones are dropped. A long one holds a core from its start to
//! its first peak, and the way down from there is cut up again.
//!
//! Cost: linear, since after a few rounds Ruzzo and Tompa's algorithm takes what is left. It also
//! takes the short excursions when cores may be so tiny as to lie inside a byte.

use std::hint::select_unpredictable;

use super::ruzzo_tompa::RuzzoTompa;
use crate::density::{Span, Walk};

pub(super) struct Excursions<'a> {
    pub walk: Walk<'a>,
    pub min_len: usize,
    pub rest: &'a mut RuzzoTompa,
    pub emit: &'a mut dyn FnMut(Span),
}

impl Excursions<'_> {
    /// Emits the cores of `span` up to a low at `until` or later, and returns where that is.
    pub fn search_until(&mut self, span: Span, until: usize) -> usize {
        self.search(span, until, self.walk.slope.tuning.rounds)
    }

    fn search(&mut self, span: Span, until: usize, rounds: usize) -> usize {
        let (walk, tiny) = (self.walk, self.min_len < 8);
        let long = if tiny { walk.slope.tuning.long_excursion } else { self.min_len };
        if span.len() < long || rounds == 0 {
            self.search_plainly(span.clone());
            return span.end;
        }
        // The latest low, how far the walk is above it, and where the last long excursion ended.
        let (mut start, mut height, mut done) = (span.start, 0, span.start);
        let mut at = span.start;
        while at < span.end && start < until {
            // Steps down fill the last word. They lengthen no core.
            let word = walk.word_before(at, span.end);
            for byte in word.to_le_bytes().map(usize::from) {
                let shape = walk.slope.bytes[byte];
                let fall = -i64::from(shape.low);
                let low =
                    select_unpredictable(height <= fall, at + usize::from(shape.last_low), start);
                if low - start >= long {
                    self.close(start..span.end, at, byte, height, &mut done, rounds - 1);
                }
                (start, height) = (low, height.max(fall) + i64::from(shape.net));
                at += 8;
            }
        }
        let end = if at < span.end { start } else { span.end };
        if end.saturating_sub(start) >= long {
            self.take(start..end, &mut done, rounds - 1);
        }
        if tiny {
            self.search_plainly(done..end);
        }
        end
    }

    /// Takes the excursion that starts `span` and ends in `byte`, which starts at `at` and `height`.
    #[inline(never)]
    fn close(
        &mut self,
        span: Span,
        at: usize,
        byte: usize,
        height: i64,
        done: &mut usize,
        rounds: usize,
    ) {
        let lows = &self.walk.slope.lowest_so_far[byte];
        let above = lows.iter().filter(|&&low| height + i64::from(low) > 0).count();
        self.take(span.start..span.end.min(at + above), done, rounds);
    }

    fn take(&mut self, excursion: Span, done: &mut usize, rounds: usize) {
        if self.min_len < 8 {
            self.search_plainly(*done..excursion.start);
        }
        *done = excursion.end;
        let (mut peak, mut depth) = (excursion.start, 0);
        for at in excursion.clone().step_by(64) {
            let bytes = self.walk.word_before(at, excursion.end).to_le_bytes();
            for (index, byte) in bytes.into_iter().enumerate() {
                let shape = self.walk.slope.bytes[usize::from(byte)];
                let top = at + 8 * index + usize::from(shape.first_high);
                peak = select_unpredictable(i64::from(shape.high) > depth, top, peak);
                depth = depth.max(i64::from(shape.high)) - i64::from(shape.net);
            }
        }
        if peak - excursion.start >= self.min_len {
            (self.emit)(excursion.start..peak);
        }
        self.search(peak..excursion.end, usize::MAX, rounds);
    }

    #[inline]
    fn search_plainly(&mut self, span: Span) {
        if span.len() >= self.min_len {
            self.rest.find_cores(self.walk, span, self.min_len, self.emit);
        }
    }
}

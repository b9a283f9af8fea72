//! Maps values to pixels, and chooses round numbers for the ticks of an axis.

use std::ops::Range;

use super::label::{format_compact, format_tick};
use crate::{scan::wording::with_commas, sequence::Region};

/// The horizontal ends of a chart that has the full width of a page, in pixels.
pub const LEFT: f64 = 48.0;
pub const RIGHT: f64 = 1080.0;

/// A labelled place on an axis, in pixels.
pub struct Tick {
    pub at: f64,
    pub label: String,
}

/// Maps `values` linearly onto `pixels`.
pub struct Scale {
    pub values: Range<f64>,
    pub pixels: Range<f64>,
}

impl Scale {
    pub fn at(&self, value: f64) -> f64 {
        round_to_tenths(self.exact(value))
    }

    pub fn exact(&self, value: f64) -> f64 {
        let share = (value - self.values.start) / (self.values.end - self.values.start);
        self.pixels.start + share * (self.pixels.end - self.pixels.start)
    }

    /// Where `range` lies, on a scale of coordinates.
    pub fn exact_range(&self, range: &Range<u64>) -> Range<f64> {
        self.exact(range.start as f64)..self.exact(range.end as f64)
    }

    /// Ticks on round percentages, for a scale of percentages.
    pub fn percent_ticks(&self, step: u64) -> Vec<Tick> {
        multiples(self.values.start.ceil() as u64, self.values.end as u64, step)
            .map(|percent| Tick { at: self.at(percent as f64), label: format!("{percent}%") })
            .collect()
    }

    /// Ticks on round whole percentages, at least `pixels` apart.
    pub fn spaced_percent_ticks(&self, pixels: f64) -> Vec<Tick> {
        let per_pixel =
            (self.values.end - self.values.start) / (self.pixels.end - self.pixels.start);
        self.percent_ticks(round_up_to_1_2_5((pixels * per_pixel.abs()).ceil() as u64))
    }

    /// Ticks on round numbers of any size or sign, at least `pixels` apart.
    pub fn number_ticks(&self, pixels: f64) -> Vec<Tick> {
        let Range { start, end } = self.values;
        let least = (end - start) * pixels / (self.pixels.end - self.pixels.start).abs();
        let power = 10f64.powf(least.log10().floor());
        let step = power * round_up_to_1_2_5((least / power).ceil() as u64) as f64;
        let multiples = (start / step).ceil() as i64..=(end / step).floor() as i64;
        let tick = |value| Tick { at: self.at(value), label: format_tick(value, step) };
        multiples.map(|multiple| tick(multiple as f64 * step)).collect()
    }

    /// About `count` ticks on round whole numbers, for a scale that starts at 0.
    pub fn whole_ticks(&self, count: u64, label: fn(u64) -> String) -> Vec<Tick> {
        let last = self.values.end as u64;
        let tick = |number| Tick { at: self.at(number as f64), label: label(number) };
        multiples(0, last, round_up_to_1_2_5(last.div_ceil(count + 2))).map(tick).collect()
    }

    /// Ticks on round lengths, for a scale of their logarithms.
    pub fn length_ticks(&self) -> Vec<Tick> {
        let log = |length: u64| (length as f64).log10();
        std::iter::successors(Some(1), |&length| Some(round_up_to_1_2_5(length + 1)))
            .take_while(|&length| log(length) <= self.values.end)
            .filter(|&length| log(length) >= self.values.start)
            .map(|length| Tick { at: self.at(log(length)), label: format_compact(length) })
            .collect()
    }

    /// Ticks on round coordinates, for a scale of coordinates. They are about `pixels` apart or
    /// more, and twice that if their labels are long.
    pub fn coordinate_ticks(&self, pixels: f64) -> Vec<Tick> {
        let span = (self.values.end - self.values.start) as u64;
        let count = (self.pixels.end - self.pixels.start) / pixels;
        let label = format_coordinate(self.values.end as u64, coordinate_step(span, count));
        self.ticks_every(coordinate_step(span, if label.len() > 8 { count / 2.0 } else { count }))
    }

    /// Ticks on the multiples of `step`, for a scale of coordinates.
    pub fn ticks_every(&self, step: u64) -> Vec<Tick> {
        multiples(self.values.start as u64, self.values.end as u64, step)
            .map(|at| Tick { at: self.at(at as f64), label: format_coordinate(at, step) })
            .collect()
    }
}

/// The least round step that divides `span` bases into no more than `count` parts, but none longer
/// than the span, since an axis needs two ticks.
pub fn coordinate_step(span: u64, count: f64) -> u64 {
    let step = round_up_to_1_2_5(span.div_ceil((count as u64).max(1)));
    if step > span { round_up_to_1_2_5(span * 2 / 5 + 1) } else { step }
}

/// A range that holds `values` with a small margin on each side. It is never empty.
pub fn range_with_margin(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (least, most) =
        values.fold((f64::MAX, f64::MIN), |(least, most), v| (least.min(v), most.max(v)));
    let margin = if most > least { (most - least) / 20.0 } else { 1.0 };
    if least > most { 0.0..1.0 } else { least - margin..most + margin }
}

/// The value of a row on an axis of GC. The row must have a counted base.
pub fn gc_percent(region: &Region) -> f64 {
    100.0 * region.gc_count as f64 / region.counted_bases() as f64
}

/// Rounds pixels to one decimal. More would not be visible, and would make the page larger.
pub fn round_to_tenths(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

/// The first of 1, 2, 5, 10, 20, 50... that is at least `number`.
pub fn round_up_to_1_2_5(number: u64) -> u64 {
    let power = 10u64.pow(number.max(1).ilog10());
    [power, 2 * power, 5 * power].into_iter().find(|&round| round >= number).unwrap_or(10 * power)
}

/// Cuts `range` into stretches of `size`. The last may be shorter.
pub fn split_range(range: &Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> + use<> {
    let end = range.end;
    range.clone().step_by(size as usize).map(move |start| start..end.min(start + size))
}

fn multiples(first: u64, last: u64, step: u64) -> impl Iterator<Item = u64> {
    (first.next_multiple_of(step)..=last).step_by(step as usize)
}

/// Formats `at` in the largest unit that shows every multiple of `step` exactly.
fn format_coordinate(at: u64, step: u64) -> String {
    match step {
        _ if at == 0 => "0".into(),
        1_000_000.. => format!("{} Mb", with_commas(at / 1_000_000)),
        100_000.. => format!("{}.{} Mb", with_commas(at / 1_000_000), at / 100_000 % 10),
        1000.. => format!("{} kb", with_commas(at / 1000)),
        _ => with_commas(at),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: Range<f64>) -> Vec<String> {
        let ticks = Scale { values, pixels: 0.0..300.0 }.coordinate_ticks(60.0);
        ticks.into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_are_round_and_distinct() {
        assert_eq!(
            [1, 3, 1999, 4999, 5001].map(|span| coordinate_step(span, 1.0)),
            [1, 2, 1000, 2000, 5000]
        );
        assert_eq!(labels(0.0..1.0), ["0", "1"]);
        assert_eq!(labels(0.0..48_502.0), ["0", "10 kb", "20 kb", "30 kb", "40 kb"]);
        assert_eq!(labels(900_001.0..1_600_000.0), ["1.0 Mb", "1.2 Mb", "1.4 Mb", "1.6 Mb"]);
        assert_eq!(labels(5_000_000_050.0..5_000_000_240.0), ["5,000,000,100", "5,000,000,200"]);
    }
}

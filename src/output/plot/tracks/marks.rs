//! The tracks that mark intervals: the domains, and each `--show` file.
//!
//! An interval that is too short to see is drawn as wide as the figure's grain. If so many are that
//! they would hide the long ones, the track is *crowded*. It then shows the share of each stretch
//! that intervals cover, with a low bar at the least.

use std::ops::Range;

use super::{Detail, Track, labels_of_halves, middle};
use crate::{
    input::printable,
    output::{
        drawing::{
            axis::{Scale, Tick},
            colour,
            coverage::{Coverage, join_level_bars},
            label::distinct_names,
            svg::{Paint, Path, Svg},
        },
        plot::{
            figure::Figure,
            legend::{Legend, Symbol},
            part::Part,
            strip::Strip,
        },
    },
    sequence::DomainClass,
};

/// A track is crowded if its short intervals, once widened, would cover this share of the figure.
const CROWDED_SHARE: f64 = 0.25;
/// The least height of a crowded track's bar, as a share of its lane.
const LEAST_SHARE: f64 = 0.15;
const GRAINS_PER_BAR: f64 = 2.0;

#[derive(Clone, Copy)]
struct Marker {
    detail: Detail,
    is_crowded: bool,
}

impl Marker {
    fn new<'a>(figure: &Figure, detail: Detail, all: impl Iterator<Item = &'a Range<u64>>) -> Self {
        let short = all.filter(|range| detail.width_of(range) < detail.grain).count();
        let length: f64 = figure.parts().map(|part| detail.width_of(&part.range)).sum();
        Self { detail, is_crowded: short as f64 * detail.grain > CROWDED_SHARE * length }
    }

    /// The outline of the intervals that `ranges_of` gives for each part, in order of start. A mark
    /// rises from the depth `base` to the depth `peak`.
    fn outline<'a, I: Iterator<Item = &'a Range<u64>>>(
        self,
        strip: &Strip<'a>,
        [base, peak]: [f64; 2],
        ranges_of: impl Fn(&'a Part) -> I,
    ) -> Path {
        let mut path = Path::default();
        for (part, scale) in &strip.parts {
            let bars = match self.is_crowded {
                true => self.shares(part, scale, ranges_of(part)),
                false => {
                    let least = strip.length_along(self.detail.grain, base);
                    widened(ranges_of(part).map(|range| scale.exact_range(range)), least)
                }
            };
            for (along, share) in bars {
                strip.add_box(&mut path, along, [base, base + share * (peak - base)]);
            }
        }
        path
    }

    fn shares<'a>(
        self,
        part: &Part,
        scale: &Scale,
        ranges: impl Iterator<Item = &'a Range<u64>>,
    ) -> Vec<(Range<f64>, f64)> {
        let mut coverage = Coverage::new(part.range.clone(), self.detail.bases_in(GRAINS_PER_BAR));
        ranges.for_each(|range| coverage.add_in_order(range.clone()));
        let covered = coverage.shares().filter(|&(_, share)| share > 0.0);
        let mut bars: Vec<_> =
            covered.map(|(range, share)| (range, share.max(LEAST_SHARE))).collect();
        join_level_bars(&mut bars);
        bars.into_iter().map(|(range, share)| (scale.exact_range(&range), share)).collect()
    }

    fn explain(self, what: &str, legend: &mut Legend) {
        if self.is_crowded {
            legend.add_note(format!(
                "For {what}, a bar's height is the share of its stretch that they cover, and the \
                 lowest bars mean {}% or less.",
                100.0 * LEAST_SHARE
            ));
        }
    }
}

/// Makes each of `marks` at least `least` wide, and joins those that then overlap. A wide one that
/// touches the one before is parted from it by a hairline.
fn widened(marks: impl Iterator<Item = Range<f64>>, least: f64) -> Vec<(Range<f64>, f64)> {
    let mut joined: Vec<(Range<f64>, f64)> = Vec::new();
    for mark in marks {
        let extra = (least - (mark.end - mark.start)).max(0.0) / 2.0;
        let mark = mark.start - extra..mark.end + extra;
        match joined.last_mut() {
            Some((last, _)) if mark.start < last.end => {
                *last = last.start.min(mark.start)..last.end.max(mark.end);
            }
            Some((last, _)) if mark.start == last.end && mark.end - mark.start > 4.0 * least => {
                joined.push((mark.start + 0.75 * least..mark.end, 1.0));
            }
            _ => joined.push((mark, 1.0)),
        }
    }
    joined
}

fn domains_of(part: &Part, class: DomainClass) -> impl Iterator<Item = &Range<u64>> {
    part.domains.iter().filter(move |domain| domain.class == class).map(|domain| &domain.range)
}

/// Rich domains rise from the middle of the lane and poor ones hang from it, so neither hides the
/// other.
pub struct Domains(Marker);

impl Domains {
    pub fn new(figure: &Figure, detail: Detail) -> Self {
        let all = figure.parts().flat_map(|part| &part.domains);
        let unusual = all.filter(|domain| domain.class != DomainClass::Typical);
        Self(Marker::new(figure, detail, unusual.map(|domain| &domain.range)))
    }
}

impl Track for Domains {
    fn class(&self) -> &'static str {
        "domains"
    }

    fn name(&self) -> &str {
        "Domains"
    }

    fn heights(&self, _: &Strip) -> [f64; 2] {
        if self.0.is_crowded { [9.0, 40.0] } else { [7.0, 24.0] }
    }

    fn draw(&mut self, strip: &Strip, lane: Range<f64>, svg: &mut Svg) -> Vec<Tick> {
        let base = middle(&lane);
        for (class, marker, depths) in [
            (
                DomainClass::Typical,
                Marker { is_crowded: false, ..self.0 },
                [base + 0.5, base - 0.5],
            ),
            (DomainClass::Rich, self.0, [base, lane.start]),
            (DomainClass::Poor, self.0, [base, lane.end]),
        ] {
            let path = marker.outline(strip, depths, |part| domains_of(part, class));
            svg.path(class.name(), &path, Paint::Fill(colour::of_class(class)));
        }
        labels_of_halves(&lane, ["Rich", "Poor"])
    }

    fn explain(&self, legend: &mut Legend) {
        let colour = colour::of_class;
        legend.add_key(Symbol::Box, Paint::Fill(colour(DomainClass::Rich)), "GC-rich domain");
        legend.add_key(Symbol::Box, Paint::Fill(colour(DomainClass::Poor)), "GC-poor domain");
        let typical = Paint::Stroke(colour(DomainClass::Typical), 1.0);
        legend.add_key(Symbol::Line, typical, "Typical domain");
        self.0.explain("domains", legend);
    }
}

/// The intervals of the `--show` file at `index`.
pub struct Shown {
    marker: Marker,
    index: usize,
    name: String,
}

impl Shown {
    pub fn new(figure: &Figure, detail: Detail, index: usize) -> Self {
        let marker = Marker::new(figure, detail, figure.parts().flat_map(|it| &it.shown[index]));
        let paths = figure.plan.shown.iter().map(|intervals| intervals.file());
        let name = printable(&distinct_names(paths)[index]).into_owned();
        Self { marker, index, name }
    }

    fn paint(&self) -> Paint {
        Paint::Fill(colour::INTERVALS[self.index % colour::INTERVALS.len()])
    }
}

impl Track for Shown {
    fn class(&self) -> &'static str {
        "shown"
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn heights(&self, _: &Strip) -> [f64; 2] {
        if self.marker.is_crowded { [5.0, 18.0] } else { [4.0, 9.0] }
    }

    fn draw(&mut self, strip: &Strip, lane: Range<f64>, svg: &mut Svg) -> Vec<Tick> {
        let mut base = Path::default();
        strip.level_line(&mut base, lane.end);
        svg.path("grid", &base, Paint::Stroke(colour::GRID, 0.4));
        let depths = [lane.end, lane.start];
        let path = self.marker.outline(strip, depths, |part| part.shown[self.index].iter());
        svg.path("intervals", &path, self.paint());
        Vec::new()
    }

    fn explain(&self, legend: &mut Legend) {
        legend.add_key(Symbol::Box, self.paint(), &self.name);
        self.marker.explain(&format!("the intervals of {}", self.name), legend);
    }
}

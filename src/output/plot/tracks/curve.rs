//! What the tracks share that draw a value in windows.

use std::ops::Range;

use super::Detail;
use crate::{
    output::{
        drawing::{
            axis::{Scale, Tick},
            colour,
            label::format_bases,
            svg::{Paint, Path, Svg},
        },
        plot::{
            figure::Figure,
            legend::Legend,
            part::Part,
            strip::{Place, Strip},
        },
    },
    scan::WindowGrid,
    sequence::BaseCounts,
};

/// The room in a lane above and below its scale, so that the labels of two scales stay apart.
const PADDING: f64 = 2.2;

/// Makes the curves of one value.
#[derive(Clone, Copy)]
pub struct Curves {
    grid: WindowGrid,
    value: fn(BaseCounts) -> Option<f64>,
    grain: f64,
    /// A shorter part has no curve. Its few bases could have an extreme value, and flatten the
    /// scale.
    least_length: u64,
    omits_parts: bool,
}

impl Curves {
    pub fn new(figure: &Figure, detail: Detail, value: fn(BaseCounts) -> Option<f64>) -> Self {
        let longest = figure.parts().map(Part::len).max().unwrap_or(0);
        let least_length = if longest < figure.grid.size { 0 } else { figure.grid.size / 2 };
        let omits_parts = figure.parts().any(|part| part.len() < least_length);
        Self { grid: figure.grid, value, grain: detail.grain, least_length, omits_parts }
    }

    fn points(self, part: &Part) -> Vec<(f64, f64)> {
        if part.len() < self.least_length { Vec::new() } else { part.points(self.grid, self.value) }
    }

    pub fn values(self, part: &Part) -> impl Iterator<Item = f64> {
        self.points(part).into_iter().map(|(_, value)| value)
    }

    /// The curves of `part`, which break where the missing windows are wide enough to see. Of many
    /// points within the grain, only the highest and the lowest are kept, which look the same as
    /// all would.
    pub fn places(self, part: &Part, along: &Scale, depth: &Scale) -> Vec<Vec<Place>> {
        let column = |place: &Place| (place.0 / self.grain) as u64;
        let thin = |curve: &[(f64, f64)]| {
            let all: Vec<_> =
                curve.iter().map(|it| (along.exact(it.0), depth.exact(it.1))).collect();
            let mut kept = Vec::new();
            for places in all.chunk_by(|a, b| column(a) == column(b)) {
                let start = kept.len();
                kept.extend_from_slice(places);
                if places.len() > 4 {
                    kept[start..].sort_by(|a, b| a.1.total_cmp(&b.1));
                    kept.drain(start + 1..kept.len() - 1);
                    kept[start..].sort_by(|a, b| a.0.total_cmp(&b.0));
                }
            }
            // A window alone between two gaps is drawn as a dash.
            if let [(along, depth)] = kept[..] {
                kept = vec![(along - self.grain, depth), (along + self.grain, depth)];
            }
            kept
        };
        let joins = |a: &(f64, f64), b: &(f64, f64)| {
            b.0 - a.0 <= self.grid.step as f64
                || part.len() <= self.grid.size
                || along.exact(b.0) - along.exact(a.0) < self.grain
        };
        self.points(part).chunk_by(joins).map(thin).collect()
    }

    pub fn explain(self, legend: &mut Legend) {
        let WindowGrid { size, step } = self.grid;
        let overlap = (step < size).then(|| format!(", one every {}", format_bases(step)));
        let overlap = overlap.unwrap_or_default();
        legend.add_note(format!("Windows are {} long{overlap}.", format_bases(size)));
        if self.omits_parts {
            legend.add_note("A record of less than half a window has no curve.".into());
        }
    }
}

/// Adds the areas between `curve` and the depth `base`: those above it to the first path, and those
/// below it to the second.
pub fn add_areas(strip: &Strip, paths: &mut [Path; 2], curve: &[Place], base: f64) {
    let is_below = |place: &Place| place.1 > base;
    let mut runs = curve.chunk_by(|a, b| is_below(a) == is_below(b)).peekable();
    let mut start = curve[0].0;
    while let Some(run) = runs.next() {
        let last = run[run.len() - 1];
        let crossing =
            |next: Place| last.0 + (next.0 - last.0) * (base - last.1) / (next.1 - last.1);
        let end = runs.peek().map_or(last.0, |next| crossing(next[0]));
        let outline = run.iter().copied().chain([(end, base), (start, base)]);
        strip.add_line(&mut paths[usize::from(is_below(&last))], outline);
        start = end;
    }
}

/// Draws a line for each tick of `scale`. If it has fewer than two, its ends are labelled instead.
pub fn draw_grid(
    strip: &Strip,
    scale: &Scale,
    mut ticks: Vec<Tick>,
    label: impl Fn(f64) -> String,
    svg: &mut Svg,
) -> Vec<Tick> {
    if ticks.len() < 2 {
        let ends = [scale.values.start, scale.values.end];
        ticks = ends.map(|value| Tick { at: scale.at(value), label: label(value) }).into();
    }
    let mut grid = Path::default();
    ticks.iter().for_each(|tick| strip.level_line(&mut grid, tick.at));
    svg.path("grid", &grid, Paint::Stroke(colour::GRID, 0.4));
    ticks
}

pub fn scale_in(lane: &Range<f64>, values: Range<f64>) -> Scale {
    Scale { values, pixels: lane.end - PADDING..lane.start + PADDING }
}

//! The tracks of a figure. Each is drawn in a lane of every strip, whatever the strip's shape.

mod curve;
mod gc;
mod gene_names;
mod genes;
mod marks;
mod skew;

use std::ops::Range;

use super::{TrackKind, figure::Figure, legend::Legend, strip::Strip};
use crate::output::drawing::{axis::Tick, svg::Svg};

/// The room between two lanes, in points.
const LANE_GAP: f64 = 3.0;

/// How finely a figure is drawn.
#[derive(Clone, Copy)]
pub struct Detail {
    pub points_per_base: f64,
    /// The width in points of the thinnest mark.
    pub grain: f64,
    /// Whether there is the depth for genes as arrows with names.
    pub allows_arrows: bool,
}

impl Detail {
    fn width_of(self, range: &Range<u64>) -> f64 {
        (range.end - range.start) as f64 * self.points_per_base
    }

    /// The number of bases in `grains` times the thinnest mark.
    fn bases_in(self, grains: f64) -> u64 {
        (grains * self.grain / self.points_per_base).ceil() as u64
    }
}

pub trait Track {
    /// The class of its group in the SVG.
    fn class(&self) -> &'static str;

    fn name(&self) -> &str;

    /// The least height that it needs on `strip`, and the most that it has a use for.
    fn heights(&self, strip: &Strip) -> [f64; 2];

    /// Draws it between the depths of `lane`, and returns the labels of its scale.
    fn draw(&mut self, strip: &Strip, lane: Range<f64>, svg: &mut Svg) -> Vec<Tick>;

    /// Explains it, once it has been drawn on every strip.
    fn explain(&self, legend: &mut Legend);
}

/// The tracks of a figure, from the top or the outside.
pub struct Tracks<'a>(pub Vec<Box<dyn Track + 'a>>);

impl<'a> Tracks<'a> {
    pub fn new(figure: &'a Figure, detail: Detail) -> Self {
        let kinds = figure.track_kinds();
        let track = |kind: &TrackKind| -> Box<dyn Track> {
            match kind {
                TrackKind::Genes => Box::new(genes::Genes::new(figure, detail)),
                TrackKind::Domains => Box::new(marks::Domains::new(figure, detail)),
                TrackKind::Gc => Box::new(gc::Gc::new(figure, detail)),
                TrackKind::Skew => Box::new(skew::Skew::new(figure, detail)),
            }
        };
        let shown = (0..figure.plan.shown.len())
            .map(|index| -> Box<dyn Track> { Box::new(marks::Shown::new(figure, detail, index)) });
        let is_curve = |kind: &TrackKind| matches!(kind, TrackKind::Gc | TrackKind::Skew);
        let (before, after) =
            kinds.split_at(kinds.iter().position(is_curve).unwrap_or(kinds.len()));
        Self(before.iter().map(track).chain(shown).chain(after.iter().map(track)).collect())
    }

    /// The names are the same at any scale, so they can be had before the scale is chosen.
    pub fn names(figure: &Figure) -> Vec<String> {
        let tracks =
            Tracks::new(figure, Detail { points_per_base: 1.0, grain: 1.0, allows_arrows: false });
        tracks.0.iter().map(|track| track.name().into()).collect()
    }

    /// The size, from 0 for the least heights to 1 for the most, at which the lanes of all `strips`
    /// come nearest to filling `room`.
    pub fn size_to_fill(&self, strips: &[Strip], room: f64) -> f64 {
        let total = |size| strips.iter().map(|strip| self.depth(strip, size)).sum::<f64>();
        let least = total(0.0);
        ((room - least) / (total(1.0) - least).max(1.0)).clamp(0.0, 1.0)
    }

    /// The depths of each track on `strip`.
    pub fn lanes(&self, strip: &Strip, size: f64) -> Vec<Range<f64>> {
        let mut bottom = 0.0;
        let lane = |[least, most]: [f64; 2]| {
            let top = bottom + LANE_GAP;
            bottom = top + least + size * (most - least);
            top..bottom
        };
        self.0.iter().map(|track| track.heights(strip)).map(lane).collect()
    }

    pub fn depth(&self, strip: &Strip, size: f64) -> f64 {
        self.lanes(strip, size).last().map_or(0.0, |lane| lane.end)
    }

    pub fn explain(&self, legend: &mut Legend) {
        for track in &self.0 {
            legend.begin_group();
            track.explain(legend);
        }
    }
}

fn middle(range: &Range<f64>) -> f64 {
    range.start.midpoint(range.end)
}

/// A label for each half of `lane`, if they are high enough for one.
fn labels_of_halves(lane: &Range<f64>, [upper, lower]: [&str; 2]) -> Vec<Tick> {
    let offset = ((lane.end - lane.start) / 4.0).max(3.6);
    let tick = |label: &str, offset: f64| Tick { at: middle(lane) + offset, label: label.into() };
    match lane.end - lane.start >= 10.0 {
        true => vec![tick(upper, -offset), tick(lower, offset)],
        false => Vec::new(),
    }
}

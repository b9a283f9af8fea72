//! The track of GC skew, as the areas above and below zero.

use std::ops::Range;

use super::{
    Detail, Track,
    curve::{Curves, add_areas, draw_grid, scale_in},
};
use crate::{
    output::{
        drawing::{
            axis::Tick,
            colour,
            label::format_tick,
            svg::{Paint, Path, Svg},
        },
        plot::{
            figure::Figure,
            legend::{Legend, Symbol},
            strip::Strip,
        },
    },
    sequence::BaseCounts,
};

pub struct Skew {
    curves: Curves,
    /// The scale runs from minus this to this.
    reach: f64,
}

impl Skew {
    pub fn new(figure: &Figure, detail: Detail) -> Self {
        let value =
            |it: BaseCounts| (it.gc > 0).then(|| 2.0 * it.guanine as f64 / it.gc as f64 - 1.0);
        let curves = Curves::new(figure, detail, value);
        let values = figure.parts().flat_map(|part| curves.values(part));
        let most = values.map(f64::abs).fold(0.01, f64::max);
        Self { curves, reach: (most * 100.0).ceil() / 100.0 }
    }
}

impl Track for Skew {
    fn class(&self) -> &'static str {
        "skew"
    }

    fn name(&self) -> &str {
        "Skew"
    }

    fn heights(&self, _: &Strip) -> [f64; 2] {
        [18.0, 80.0]
    }

    fn draw(&mut self, strip: &Strip, lane: Range<f64>, svg: &mut Svg) -> Vec<Tick> {
        let depth = scale_in(&lane, -self.reach..self.reach);
        let ticks = depth.number_ticks(7.5_f64.max((lane.end - lane.start) / 6.0));
        let ticks = draw_grid(strip, &depth, ticks, |skew| format_tick(skew, 0.01), svg);
        let mut areas = <[Path; 2]>::default();
        for (part, along) in &strip.parts {
            for curve in self.curves.places(part, along, &depth) {
                add_areas(strip, &mut areas, &curve, depth.exact(0.0));
            }
        }
        svg.path("above", &areas[0], Paint::Fill(colour::MORE_G));
        svg.path("below", &areas[1], Paint::Fill(colour::MORE_C));
        ticks
    }

    fn explain(&self, legend: &mut Legend) {
        legend.add_key(Symbol::Box, Paint::Fill(colour::MORE_G), "GC skew, G > C");
        legend.add_key(Symbol::Box, Paint::Fill(colour::MORE_C), "GC skew, C > G");
        self.curves.explain(legend);
        legend.add_note("GC skew is (G − C) / (G + C).".into());
    }
}

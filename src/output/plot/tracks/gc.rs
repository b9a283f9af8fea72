//! The track of GC.

use std::ops::Range;

use super::{
    Detail, Track,
    curve::{Curves, add_areas, draw_grid, scale_in},
};
use crate::{
    output::{
        drawing::{
            axis::{Scale, Tick},
            colour,
            svg::{Paint, Path, Svg},
        },
        plot::{
            TrackKind,
            figure::Figure,
            legend::{Legend, Symbol},
            part::{Domain, Part},
            strip::Strip,
        },
    },
    sequence::{BaseCounts, DomainClass},
};

const TICK_SPACING: f64 = 11.0;
/// A domain is drawn behind the curve if it is this many points wide. The GC of shorter ones is
/// often extreme, and would flatten the scale.
const MIN_BAR_WIDTH: f64 = 2.0;
/// If less of the figure lies in such domains, none is drawn, since a few would mislead.
const MIN_SHARE_IN_BARS: f64 = 0.6;
const GC_LINE: Paint = Paint::Stroke(colour::INK, 0.5);
const BACKGROUND: Paint = Paint::Dashes(colour::MUTED, 0.5);

/// On a line, GC is a curve over the bars of the domains. On a circle, where a thin curve is hard
/// to follow, it is the area between the curve and the background.
pub struct Gc<'a> {
    figure: &'a Figure<'a>,
    detail: Detail,
    curves: Curves,
    /// The percentages on the scale. Separate genomes may differ widely, so each of their scales is
    /// only as long as this one, and is moved to suit its genome.
    range: Range<f64>,
    draws_bars: bool,
    has_gaps: bool,
}

impl<'a> Gc<'a> {
    pub fn new(figure: &'a Figure, detail: Detail) -> Self {
        let value =
            |it: BaseCounts| (it.counted > 0).then(|| 100.0 * it.gc as f64 / it.counted as f64);
        let curves = Curves::new(figure, detail, value);
        let lengths =
            figure.parts().flat_map(|part| &part.domains).map(|it| detail.width_of(&it.range));
        let in_bars: f64 = lengths.clone().filter(|&width| width >= MIN_BAR_WIDTH).sum();
        let draws_bars = !figure.is_circle
            && figure.plan.may_draw(TrackKind::Domains)
            && in_bars > MIN_SHARE_IN_BARS * lengths.sum::<f64>();
        let mut track =
            Self { figure, detail, curves, range: 0.0..0.0, draws_bars, has_gaps: false };
        track.range = match figure.has_several_backgrounds {
            false => track.range_of(figure.parts()),
            true => (figure.series.iter().map(|series| track.range_of(series.parts.iter())))
                .max_by(|a, b| (a.end - a.start).total_cmp(&(b.end - b.start)))
                .unwrap_or(0.0..100.0),
        };
        track
    }

    fn bars<'p>(&self, part: &'p Part) -> impl Iterator<Item = &'p Domain> + use<'p> {
        let are_drawn = self.draws_bars;
        let detail = self.detail;
        let is_wide = move |domain: &&Domain| detail.width_of(&domain.range) >= MIN_BAR_WIDTH;
        part.domains.iter().take_while(move |_| are_drawn).filter(is_wide)
    }

    /// The multiples of 5% that enclose all that is drawn for `parts`.
    fn range_of<'p>(&self, parts: impl Iterator<Item = &'p Part>) -> Range<f64> {
        let values = parts.flat_map(|part| {
            let bars = self.bars(part).map(|domain| domain.gc_percent);
            self.curves.values(part).chain(bars).chain(part.background)
        });
        let ends = values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (least, most) = ends.unwrap_or((45.0, 55.0));
        let start = ((least / 5.0).floor() * 5.0).min(95.0);
        start..((most / 5.0).ceil() * 5.0).max(start + 5.0)
    }

    fn range_for(&self, strip: &Strip) -> Range<f64> {
        if !self.figure.has_several_backgrounds {
            return self.range.clone();
        }
        let own = self.range_of(strip.parts.iter().map(|&(part, _)| part));
        let length = self.range.end - self.range.start;
        let spare = ((length - (own.end - own.start)) / 10.0).floor() * 5.0;
        let start = (own.start - spare).clamp(0.0, 100.0 - length);
        start..start + length
    }

    fn draw_gaps(&mut self, strip: &Strip, depth: &Scale, svg: &mut Svg) {
        let mut path = Path::default();
        for (part, along) in &strip.parts {
            for gap in part.gaps().iter().filter(|it| self.detail.width_of(it) >= self.detail.grain)
            {
                strip.add_box(
                    &mut path,
                    along.exact_range(gap),
                    [depth.pixels.start, depth.pixels.end],
                );
                self.has_gaps = true;
            }
        }
        svg.path("gap", &path, Paint::Fill(colour::GAP_BESIDE_CLASSES));
    }

    fn draw_bars(&self, strip: &Strip, depth: &Scale, svg: &mut Svg) {
        for class in DomainClass::ALL {
            let mut path = Path::default();
            for (part, along) in &strip.parts {
                for domain in self.bars(part).filter(|domain| domain.class == class) {
                    let values = [part.background.unwrap_or_default(), domain.gc_percent];
                    let depths = values.map(|value| depth.exact(value));
                    strip.add_box(&mut path, along.exact_range(&domain.range), depths);
                }
            }
            svg.path(&format!("{class} bars"), &path, Paint::Tint(colour::of_class(class)));
        }
    }
}

impl Track for Gc<'_> {
    fn class(&self) -> &'static str {
        "gc"
    }

    fn name(&self) -> &str {
        "GC"
    }

    fn heights(&self, _: &Strip) -> [f64; 2] {
        [18.0, 100.0]
    }

    fn draw(&mut self, strip: &Strip, lane: Range<f64>, svg: &mut Svg) -> Vec<Tick> {
        let depth = scale_in(&lane, self.range_for(strip));
        self.draw_gaps(strip, &depth, svg);
        let ticks = depth.spaced_percent_ticks(TICK_SPACING);
        let ticks = draw_grid(strip, &depth, ticks, |percent| format!("{percent}%"), svg);
        self.draw_bars(strip, &depth, svg);
        let [mut line, mut background] = <[Path; 2]>::default();
        let mut areas = <[Path; 2]>::default();
        for (part, along) in &strip.parts {
            let Some(base) = part.background.map(|percent| depth.exact(percent)) else { continue };
            for curve in self.curves.places(part, along, &depth) {
                match self.figure.is_circle {
                    true => add_areas(strip, &mut areas, &curve, base),
                    false => strip.add_line(&mut line, curve),
                }
            }
            if !self.figure.is_circle {
                strip.add_line(
                    &mut background,
                    [(along.pixels.start, base), (along.pixels.end, base)],
                );
            }
        }
        svg.path("above", &areas[0], Paint::Fill(colour::INK));
        svg.path("below", &areas[1], Paint::Fill(colour::BELOW_BACKGROUND));
        svg.path("background", &background, BACKGROUND);
        svg.path("curve", &line, GC_LINE);
        ticks
    }

    fn explain(&self, legend: &mut Legend) {
        let Some(percent) = self.figure.parts().find_map(|part| part.background) else {
            return legend.add_key(Symbol::Box, Paint::Fill(colour::GAP_BESIDE_CLASSES), "Gap");
        };
        let background = match self.figure.has_several_backgrounds {
            true => "own background".into(),
            false => format!("background ({percent:.1}%)"),
        };
        if self.figure.is_circle {
            legend.add_key(Symbol::Box, Paint::Fill(colour::INK), format!("GC above {background}"));
            legend.add_key(Symbol::Box, Paint::Fill(colour::BELOW_BACKGROUND), "GC below it");
        } else {
            legend.add_key(Symbol::Line, GC_LINE, "GC");
            legend.add_key(
                Symbol::Line,
                BACKGROUND,
                background[..1].to_uppercase() + &background[1..],
            );
        }
        if self.has_gaps {
            legend.add_key(Symbol::Box, Paint::Fill(colour::GAP_BESIDE_CLASSES), "Gap");
        }
        self.curves.explain(legend);
        if self.draws_bars {
            legend.add_note("A pale bar gives the GC of a long domain.".into());
        }
    }
}

//! The tracks that draw a value in windows: GC, and GC skew.

use std::ops::Range;

use super::{Detail, Track};
use crate::{
    output::{
        drawing::{
            axis::{Scale, Tick},
            colour,
            label::{format_bases, format_tick},
            svg::{Paint, Path, Svg},
        },
        plot::{
            TrackKind,
            figure::Figure,
            legend::{Legend, Symbol},
            part::{Curve, Domain, Part},
            strip::{Place, Strip},
        },
    },
    scan::WindowGrid,
    sequence::{BaseCounts, DomainClass},
};

/// The room in a lane above and below its scale, so that the labels of two scales stay apart.
const PADDING: f64 = 2.2;
const TICK_SPACING: f64 = 11.0;
/// A domain is drawn behind the curve if it is this many points wide. The GC of shorter ones is
/// often extreme, and would flatten the scale.
const MIN_BAR_WIDTH: f64 = 2.0;
/// If less of the figure lies in such domains, none is drawn, since a few would mislead.
const MIN_SHARE_IN_BARS: f64 = 0.6;
const GC_LINE: Paint = Paint::Stroke(colour::INK, 0.5);
const BACKGROUND: Paint = Paint::Dashes(colour::MUTED, 0.5);

/// Makes the curves of one value.
#[derive(Clone, Copy)]
struct Curves {
    grid: WindowGrid,
    value: fn(BaseCounts) -> Option<f64>,
    grain: f64,
    /// A shorter part has no curve. Its few bases could have an extreme value, and flatten the scale.
    least_length: u64,
    omits_parts: bool,
}

impl Curves {
    fn new(figure: &Figure, detail: Detail, value: fn(BaseCounts) -> Option<f64>) -> Self {
        let longest = figure.parts().map(Part::len).max().unwrap_or(0);
        let least_length = if longest < figure.grid.size { 0 } else { figure.grid.size / 2 };
        let omits_parts = figure.parts().any(|part| part.len() < least_length);
        Self { grid: figure.grid, value, grain: detail.grain, least_length, omits_parts }
    }

    fn of(self, part: &Part) -> Vec<Curve> {
        if part.len() < self.least_length { Vec::new() } else { part.curves(self.grid, self.value) }
    }

    fn values(self, part: &Part) -> impl Iterator<Item = f64> {
        self.of(part).into_iter().flatten().map(|(_, value)| value)
    }

    /// The unbroken curves of `part`. Of many points within the grain, only the highest and the
    /// lowest are kept, which look the same as all would.
    fn places(self, part: &Part, along: &Scale, depth: &Scale) -> Vec<Vec<Place>> {
        let column = |place: &Place| (place.0 / self.grain) as u64;
        let thin = |curve: Curve| {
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
        self.of(part).into_iter().map(thin).collect()
    }

    fn explain(self, legend: &mut Legend) {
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
fn add_areas(strip: &Strip, paths: &mut [Path; 2], curve: &[Place], base: f64) {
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
fn draw_grid(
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

fn scale_in(lane: &Range<f64>, values: Range<f64>) -> Scale {
    Scale { values, pixels: lane.end - PADDING..lane.start + PADDING }
}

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
        "GC skew"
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

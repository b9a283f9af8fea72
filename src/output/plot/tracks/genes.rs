//! The track of genes: an arrow for each if there is room, and otherwise their density.
//!
//! The forward strand lies above the reverse one. A gene of unknown strand lies with the forward
//! ones, and has no arrowhead.

use std::ops::Range;

use super::{Detail, Track, gene_names, labels_of_halves, middle};
use crate::output::{
    drawing::{
        axis::{Tick, round_up_to_1_2_5},
        colour,
        coverage::Coverage,
        label::{count_with_noun, format_bases},
        svg::{Paint, Path, Svg},
    },
    plot::{
        figure::Figure,
        legend::{Legend, Symbol},
        part::Part,
        strip::{Shape, Strip},
    },
};

/// Arrows are drawn if there are this many grains of the longest strip for each gene on any strip.
const GRAINS_PER_ARROW: f64 = 9.0;
const GRAINS_PER_DENSITY_BAR: f64 = 3.0;
const ARROW_HEIGHT: f64 = 7.0;
const HEAD_LENGTH: f64 = 3.5;
const ROW_GAP: f64 = 1.5;
/// Genes that overlap go in separate rows, up to this many for each strand. Neighbours in an operon
/// often share a few bases, so they may overlap by `ALLOWED_OVERLAP` points.
const MAX_ROWS: usize = 4;
const ALLOWED_OVERLAP: f64 = 1.5;

pub struct Arrow<'a> {
    pub name: &'a str,
    pub along: Range<f64>,
    /// How far its middle lies below the top of the first row, if no names lie between the rows.
    pub depth: f64,
    has_head: bool,
}

/// Arrows of one strand that do not overlap, in order.
struct Row<'a> {
    is_reverse: bool,
    arrows: Vec<Arrow<'a>>,
}

pub struct Genes {
    detail: Detail,
    draws_arrows: bool,
    /// How many arrows have had no room for a name.
    unnamed: u64,
}

/// The rows of `strip`, from the top.
fn rows_of<'a>(strip: &Strip<'a>) -> Vec<Row<'a>> {
    let mut strands: [Vec<Row>; 2] = Default::default();
    for (part, scale) in &strip.parts {
        for piece in part.gene_pieces() {
            let is_reverse = piece.is_reverse();
            let rows = &mut strands[usize::from(is_reverse)];
            let along = scale.exact_range(&piece.range);
            let allowed = ALLOWED_OVERLAP.min((along.end - along.start) / 2.0);
            let is_free = |row: &Row| {
                row.arrows.last().is_none_or(|last| last.along.end - allowed <= along.start)
            };
            let index = rows.iter().position(is_free).unwrap_or(rows.len()).min(MAX_ROWS - 1);
            if index == rows.len() {
                rows.push(Row { is_reverse, arrows: Vec::new() });
            }
            rows[index].arrows.push(Arrow {
                name: piece.gene.name(),
                along,
                depth: 0.0,
                has_head: piece.has_head,
            });
        }
    }
    let [forward, reverse] = strands;
    let mut rows: Vec<_> = forward.into_iter().rev().chain(reverse).collect();
    for (number, row) in (0..).zip(&mut rows) {
        let depth = f64::from(number) * (ARROW_HEIGHT + ROW_GAP) + ARROW_HEIGHT / 2.0;
        row.arrows.iter_mut().for_each(|arrow| arrow.depth = depth);
    }
    rows
}

impl Genes {
    pub fn new(figure: &Figure, detail: Detail) -> Self {
        let count =
            |parts: &[Part]| parts.iter().map(|part| part.gene_pieces().len()).sum::<usize>();
        let most = figure.series.iter().map(|series| count(&series.parts)).max().unwrap_or(0);
        let length = figure.span as f64 * detail.points_per_base;
        let draws_arrows =
            detail.allows_arrows && most as f64 * GRAINS_PER_ARROW * detail.grain <= length;
        Self { detail, draws_arrows, unnamed: 0 }
    }

    fn draw_arrows(&mut self, strip: &Strip, lane: &Range<f64>, svg: &mut Svg) {
        let rows = rows_of(strip);
        let mut top = lane.start;
        let arrows: Vec<_> = rows.iter().flat_map(|row| &row.arrows).collect();
        if let Shape::Circle { radius, .. } = strip.shape {
            top += gene_names::radial_height(&arrows, radius);
        }
        let edge_of_names = top;
        for row in &rows {
            let names = names_beside(row, strip);
            let names_height = names.as_ref().map_or(0.0, gene_names::NameLines::height);
            let arrow_top = if row.is_reverse { top } else { top + names_height };
            self.draw_row(row, strip, arrow_top..arrow_top + ARROW_HEIGHT, svg);
            if let Some(names) = names {
                let edge = if row.is_reverse { arrow_top + ARROW_HEIGHT } else { arrow_top };
                self.unnamed += names.draw(strip, edge, row.is_reverse, svg);
            }
            top += names_height + ARROW_HEIGHT + ROW_GAP;
        }
        // The line from a name may cross other arrows, so it is drawn over them.
        if let Shape::Circle { radius, .. } = strip.shape {
            self.unnamed += gene_names::draw_radial(&arrows, strip, radius, edge_of_names, svg);
        }
    }

    /// Longer arrows come first, so that none hides a shorter one.
    fn draw_row(&self, row: &Row, strip: &Strip, depths: Range<f64>, svg: &mut Svg) {
        for Arrow { along, has_head, .. } in gene_names::longest_first(&row.arrows) {
            let length = (along.end - along.start).max(2.0 * self.detail.grain);
            let (tip, back) = if row.is_reverse { (along.start, 1.0) } else { (along.end, -1.0) };
            let head = if *has_head { strip.length_along(HEAD_LENGTH, depths.end) } else { 0.0 };
            let neck = tip + back * head.min(length);
            let tail = tip + back * length;
            let Range { start: top, end: bottom } = depths;
            let mut path = Path::default();
            let outline = [
                (tail, top),
                (neck, top),
                (tip, middle(&depths)),
                (neck, bottom),
                (tail, bottom),
                (tail, top),
            ];
            strip.add_line(&mut path, outline);
            let class = if row.is_reverse { "reverse gene" } else { "forward gene" };
            svg.path(class, &path, ARROW);
        }
    }

    fn bar_size(&self) -> u64 {
        round_up_to_1_2_5(self.detail.bases_in(GRAINS_PER_DENSITY_BAR))
    }

    fn draw_density(&self, strip: &Strip, lane: &Range<f64>, svg: &mut Svg) {
        let base = middle(lane);
        let mut paths = <[Path; 2]>::default();
        for (part, scale) in &strip.parts {
            let mut strands = [(); 2].map(|()| Coverage::new(part.range.clone(), self.bar_size()));
            for piece in part.gene_pieces() {
                strands[usize::from(piece.is_reverse())].add_in_order(piece.range);
            }
            for ((coverage, path), peak) in
                strands.iter().zip(&mut paths).zip([lane.start, lane.end])
            {
                let steps = coverage.shares().flat_map(|(range, share)| {
                    let depth = base + share * (peak - base);
                    [range.start, range.end].map(|at| (scale.exact(at as f64), depth))
                });
                strip.add_line(
                    path,
                    steps.chain([(scale.pixels.end, base), (scale.pixels.start, base)]),
                );
            }
        }
        svg.path("forward density", &paths[0], Paint::Fill(colour::GENE_EDGE));
        svg.path("reverse density", &paths[1], Paint::Fill(colour::GENE));
    }
}

const ARROW: Paint = Paint::Outlined(colour::GENE, colour::GENE_EDGE);

/// On a line, each row has its own names. On a circle, the names of all rows lie outside them.
fn names_beside<'a>(row: &'a Row, strip: &Strip) -> Option<gene_names::NameLines<'a>> {
    matches!(strip.shape, Shape::Line { .. })
        .then(|| gene_names::NameLines::new(&row.arrows, strip))
}

impl Track for Genes {
    fn class(&self) -> &'static str {
        "genes"
    }

    fn name(&self) -> &str {
        "Genes"
    }

    fn heights(&self, strip: &Strip) -> [f64; 2] {
        if !self.draws_arrows {
            return [7.0, 28.0];
        }
        let rows = rows_of(strip);
        let names = match strip.shape {
            Shape::Line { .. } => {
                rows.iter().flat_map(|row| names_beside(row, strip)).map(|it| it.height()).sum()
            }
            Shape::Circle { radius, .. } => gene_names::radial_height(
                &rows.iter().flat_map(|row| &row.arrows).collect::<Vec<_>>(),
                radius,
            ),
        };
        [names + rows.len().max(1) as f64 * (ARROW_HEIGHT + ROW_GAP); 2]
    }

    fn draw(&mut self, strip: &Strip, lane: Range<f64>, svg: &mut Svg) -> Vec<Tick> {
        if self.draws_arrows {
            self.draw_arrows(strip, &lane, svg);
            return Vec::new();
        }
        self.draw_density(strip, &lane, svg);
        labels_of_halves(&lane, ["+", "−"])
    }

    fn explain(&self, legend: &mut Legend) {
        if self.draws_arrows {
            legend.add_key(Symbol::Arrow, ARROW, "Gene");
        } else {
            legend.add_key(Symbol::Box, Paint::Fill(colour::GENE_EDGE), "Genes, + strand");
            legend.add_key(Symbol::Box, Paint::Fill(colour::GENE), "Genes, − strand");
            legend.add_note(format!(
                "Genes are drawn as the share of each {} that they cover, from 0 to 100%.",
                format_bases(self.bar_size())
            ));
        }
        if self.unnamed > 0 {
            let genes = count_with_noun(self.unnamed, "gene");
            legend.add_note(format!("There is no room to name {genes}."));
        }
    }
}

//! Places the names of genes beside their arrows, so that none overlaps another. Where there is not
//! room for all, the longer genes are named.

use std::ops::Range;

use super::{genes::Arrow, middle};
use crate::output::{
    drawing::{
        colour,
        svg::{Anchor, Paint, Path, Svg, Text},
    },
    plot::{GENE_NAME, strip::Strip},
};

/// Longer names are shortened. On a circle they must also fit in `MAX_SHARE_OF_RADIUS`.
const MAX_NAME_WIDTH: f64 = 70.0;
const MAX_SHARE_OF_RADIUS: f64 = 0.24;
const MAX_LINES: usize = 2;
/// The room between a name and its neighbour or its arrow.
const SPACE: f64 = 2.2;

pub fn longest_first<'a, 'b>(
    arrows: impl IntoIterator<Item = &'a Arrow<'b>>,
) -> Vec<&'a Arrow<'b>> {
    let mut arrows: Vec<_> = arrows.into_iter().collect();
    let length = |arrow: &Arrow| arrow.along.end - arrow.along.start;
    arrows.sort_by(|a, b| length(b).total_cmp(&length(a)));
    arrows
}

fn overlap(a: &Range<f64>, b: &Range<f64>) -> bool {
    a.start < b.end && b.start < a.end
}

/// The names of one row of arrows on a line, in lines of text from the arrows outwards.
pub struct NameLines<'a> {
    arrows: &'a [Arrow<'a>],
    lines: Vec<Vec<(String, Range<f64>)>>,
}

impl<'a> NameLines<'a> {
    pub fn new(arrows: &'a [Arrow], strip: &Strip) -> Self {
        let end = strip.parts.last().map_or(0.0, |(_, scale)| scale.pixels.end);
        let mut lines = vec![Vec::new(); MAX_LINES];
        for arrow in longest_first(arrows) {
            let name = GENE_NAME.shorten(arrow.name, MAX_NAME_WIDTH);
            let width = GENE_NAME.width(&name) + SPACE;
            let start = (middle(&arrow.along) - width / 2.0).min(end - width).max(0.0);
            let room = start..start + width;
            let is_free =
                |line: &&mut Vec<(_, _)>| !line.iter().any(|(_, taken)| overlap(taken, &room));
            if let Some(line) = lines.iter_mut().find(is_free) {
                line.push((name, room));
            }
        }
        lines.retain(|line| !line.is_empty());
        Self { arrows, lines }
    }

    pub fn height(&self) -> f64 {
        self.lines.len() as f64 * GENE_NAME.line_height() + 0.5
    }

    /// Draws the names above or below the depth `edge`, and returns how many arrows have none.
    pub fn draw(&self, strip: &Strip, edge: f64, is_below: bool, svg: &mut Svg) -> u64 {
        for (number, line) in (0..).zip(&self.lines) {
            let offset = (f64::from(number) + 0.5) * GENE_NAME.line_height() + 0.5;
            let depth = if is_below { edge + offset } else { edge - offset };
            for (words, room) in line {
                let at = strip.point((middle(room), depth));
                svg.text(Text { words, font: GENE_NAME, at, anchor: Anchor::Middle });
            }
        }
        (self.arrows.len() - self.lines.iter().map(Vec::len).sum::<usize>()) as u64
    }
}

fn radial_name(arrow: &Arrow, radius: f64) -> String {
    GENE_NAME.shorten(arrow.name, MAX_NAME_WIDTH.min(MAX_SHARE_OF_RADIUS * radius))
}

/// The depth that names take on a circle, where they point outwards like spokes.
pub fn radial_height(arrows: &[&Arrow], radius: f64) -> f64 {
    let widths = arrows.iter().map(|arrow| GENE_NAME.width(&radial_name(arrow, radius)));
    widths.fold(0.0, f64::max) + SPACE
}

/// Draws names outwards from the depth `edge`, each with a line to its arrow, and returns how many
/// arrows have none.
pub fn draw_radial(arrows: &[&Arrow], strip: &Strip, radius: f64, edge: f64, svg: &mut Svg) -> u64 {
    let reach = strip.length_along(GENE_NAME.line_height() / 2.0, edge);
    let mut taken = Vec::new();
    let mut leaders = Path::default();
    for arrow in longest_first(arrows.iter().copied()) {
        let along = middle(&arrow.along);
        let room = along - reach..along + reach;
        if taken.iter().any(|other| overlap(other, &room)) {
            continue;
        }
        taken.push(room);
        strip.add_line(&mut leaders, [(along, edge - SPACE / 2.0), (along, edge + arrow.depth)]);
        // Names on the left half are turned over, so that all read from left to right.
        let (anchor, turn) = match (along / radius).to_degrees() {
            degrees @ ..180.0 => (Anchor::Start, degrees - 90.0),
            degrees => (Anchor::End, degrees - 270.0),
        };
        let at = strip.point((along, edge - SPACE));
        svg.turned_text(
            Text { words: &radial_name(arrow, radius), font: GENE_NAME, at, anchor },
            turn,
        );
    }
    svg.path("leaders", &leaders, Paint::Stroke(colour::MUTED, 0.25));
    (arrows.len() - taken.len()) as u64
}

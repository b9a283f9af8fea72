//! The keys and the notes under a figure.

use super::{LABEL, MARGIN, SMALL};
use crate::output::drawing::svg::{Anchor, Paint, Path, Point, Svg, Text};

const SYMBOL_WIDTH: f64 = 12.0;
const SYMBOL_GAP: f64 = 3.5;
const KEY_GAP: f64 = 11.0;
const ROW_HEIGHT: f64 = 10.5;

#[derive(Clone, Copy)]
pub enum Symbol {
    Box,
    Line,
    Arrow,
    Dot,
}

struct Key {
    symbol: Symbol,
    paint: Paint,
    words: String,
}

pub struct Legend {
    /// The keys of a group share a row if they can.
    groups: Vec<Vec<Key>>,
    /// Full sentences.
    notes: Vec<String>,
}

impl Key {
    fn width(&self) -> f64 {
        SYMBOL_WIDTH + SYMBOL_GAP + LABEL.width(&self.words) + KEY_GAP
    }
}

impl Legend {
    pub fn new(notes: Vec<String>) -> Self {
        Self { groups: Vec::new(), notes }
    }

    pub fn begin_group(&mut self) {
        self.groups.push(Vec::new());
    }

    /// Adds a key to the latest group.
    pub fn add_key(&mut self, symbol: Symbol, paint: Paint, words: impl Into<String>) {
        let group = self.groups.last_mut().expect("a group has begun");
        group.push(Key { symbol, paint, words: words.into() });
    }

    /// Adds `note`, unless another track has added it.
    pub fn add_note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Draws the legend below `top`, and returns its bottom.
    pub fn draw(&self, svg: &mut Svg, top: f64) -> f64 {
        let room = svg.width - 2.0 * MARGIN;
        let mut at = Point { x: MARGIN, y: top + ROW_HEIGHT };
        for group in &self.groups {
            let mut needed: f64 = group.iter().map(Key::width).sum();
            for key in group {
                if at.x > MARGIN && at.x + needed.max(key.width()) > MARGIN + room + KEY_GAP {
                    at = Point { x: MARGIN, y: at.y + ROW_HEIGHT };
                }
                draw_symbol(svg, key.symbol, key.paint, at);
                let words = &LABEL.shorten(&key.words, room - SYMBOL_WIDTH - SYMBOL_GAP);
                let start = Point { x: at.x + SYMBOL_WIDTH + SYMBOL_GAP, ..at };
                svg.text(Text { words, font: LABEL, at: start, anchor: Anchor::Start });
                at.x += key.width();
                needed = 0.0;
            }
        }
        at = Point { x: MARGIN, y: at.y + 3.0 };
        for words in SMALL.wrap(&self.notes.join(" "), room) {
            at.y += SMALL.line_height() + 0.5;
            svg.text(Text { words, font: SMALL, at, anchor: Anchor::Start });
        }
        at.y + SMALL.size / 2.0
    }
}

/// `left` is the middle of the symbol's left edge.
fn draw_symbol(svg: &mut Svg, symbol: Symbol, paint: Paint, left: Point) {
    let point =
        |&(share, down): &(f64, f64)| Point { x: left.x + share * SYMBOL_WIDTH, y: left.y + down };
    let outline: &[_] = match symbol {
        Symbol::Box => &[(0.0, -3.0), (1.0, -3.0), (1.0, 3.0), (0.0, 3.0)],
        Symbol::Line => &[(0.0, 0.0), (1.0, 0.0)],
        Symbol::Arrow => &[(0.0, -3.0), (0.7, -3.0), (1.0, 0.0), (0.7, 3.0), (0.0, 3.0)],
        Symbol::Dot => return svg.dot("key", point(&(0.7, 0.0)), paint),
    };
    svg.path("key", &Path::through(outline.iter().map(point)), paint);
}

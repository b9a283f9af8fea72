//! Where rows stand in a track, and what they say there. Shared by the text and binary formats.

use std::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use super::decimal::{push_fraction, push_integer, push_number, push_percentage};
use crate::{
    input::Observer,
    scan::{Column, Description, Label, Layout, Piece, Section},
    sequence::Region,
};

pub(super) struct Marks {
    /// For a graph of windows that overlap: how far into its window each bin starts, and its width.
    bins: Option<(u64, u64)>,
    too_short: Warning,
}

impl Marks {
    /// A graph has one value for each interval, and no two intervals overlap.
    pub fn new(description: &Description, is_graph: bool, observer: &Observer) -> Self {
        let bins = match description.layout {
            Layout::Tiled { size, step } if is_graph && step < size => {
                Some(((size - step) / 2, step))
            }
            _ => None,
        };
        let too_short = Warning::new(observer, |name| {
            format!(
                "record '{name}', and any other that ends before the centre of its first window, \
                 has no value in the track; a table keeps every window"
            )
        });
        Self { bins, too_short }
    }

    /// Gives `take` each interval of the section at `index`, in order of start, and its row.
    ///
    /// A row with no counted base has none, and a row across the origin has two. A window that is
    /// cut at the record's end keeps the bin it would have had, if any of that is inside the record;
    /// its own centre would overlap the bin before.
    #[inline]
    pub fn for_each(&self, piece: &Piece, index: usize, mut take: impl FnMut(Range<u64>, &Region)) {
        let section = &piece.sections[index];
        if let Some(crossing) = piece.crossing(index) {
            take(0..crossing.end - section.length, crossing);
        }
        for row in piece.regions[section.rows.clone()].iter().filter(|row| row.counted() > 0) {
            let (start, end) = match self.bins {
                Some((lead, width)) => (row.start + lead, row.start + lead + width),
                None => (row.start, row.end),
            };
            if start < section.range.end {
                take(start..end.min(section.range.end), row);
            }
        }
    }

    /// To be called in order: warns of the first record that ends before its first bin begins.
    pub fn check<'a>(&'a self, piece: &Piece<'a>) -> Box<dyn FnOnce() + Send + 'a> {
        let has_no_bin = |section: &Section| {
            self.bins.is_some_and(|(lead, _)| section.range.end - section.range.start <= lead)
        };
        self.too_short.of_first(piece, has_no_bin)
    }
}

/// A warning that is given for the first record that deserves it.
pub(super) struct Warning {
    observer: Observer,
    text: fn(&str) -> String,
    given: AtomicBool,
}

impl Warning {
    pub fn new(observer: &Observer, text: fn(&str) -> String) -> Self {
        Self { observer: observer.clone(), text, given: false.into() }
    }

    /// Looks among the records that have rows in `piece`. The result is to be called in order.
    pub fn of_first<'a>(
        &'a self,
        piece: &Piece<'a>,
        deserves: impl Fn(&Section) -> bool,
    ) -> Box<dyn FnOnce() + Send + 'a> {
        let first =
            piece.sections.iter().find(|section| !section.rows.is_empty() && deserves(section));
        let name = first.map(|section| section.name);
        Box::new(move || {
            if let Some(name) = name.filter(|_| !self.given.swap(true, Relaxed)) {
                self.observer.warn((self.text)(name));
            }
        })
    }
}

/// Tells where each sequence of an indexed track begins. The parts of one record share one.
#[derive(Default)]
pub(super) struct Sequences {
    current: Option<String>,
}

impl Sequences {
    /// Takes every section in order, and says whether this one has the first data of a sequence.
    pub fn begins(&mut self, section: &Section, has_data: bool) -> bool {
        // A later part of the same record does not start at 0.
        self.current
            .take_if(|name| section.opens && (section.range.start == 0 || name != section.name));
        let begins = has_data && self.current.is_none();
        if begins {
            self.current = Some(section.name.into());
        }
        begins
    }
}

/// What follows the coordinates in BED. There is nothing after the strand, since browsers read
/// further columns as thickStart and colour.
#[inline]
pub(super) fn push_label(line: &mut Vec<u8>, label: Label, row: &Region) {
    match label {
        Label::Bare(value) => return push_number(line, value(row)),
        Label::Named(prefix, value) => {
            line.extend_from_slice(prefix.as_bytes());
            push_number(line, value(row));
        }
        Label::Gc => {
            line.extend_from_slice(b"GC=");
            push_percentage(line, row);
        }
    }
    line.push(b'\t');
    push_integer(line, 1000 * row.gc_count / row.counted());
    line.extend_from_slice(b"\t.");
}

/// What a graph shows for `row`.
#[inline]
pub(super) fn push_value(line: &mut Vec<u8>, graph: Option<Column>, row: &Region) {
    match graph {
        Some(graph) => push_number(line, (graph.value)(row)),
        None => push_fraction(line, row),
    }
}

/// The name and coordinates that begin a line of BED or bedGraph.
#[inline(always)]
pub(super) fn push_place(line: &mut Vec<u8>, name: &str, interval: &Range<u64>) {
    line.extend_from_slice(name.as_bytes());
    for coordinate in [interval.start, interval.end] {
        line.push(b'\t');
        push_integer(line, coordinate);
    }
}

//! Turns rows into the intervals and the fields of a track, for both the text and the binary
//! formats.

use std::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use super::{
    decimal::{push_fraction, push_integer, push_number, push_percentage},
    drawing::colour,
};
use crate::{
    input::Observer,
    scan::{BedFields, Column, Description, RecordSection, RowChunk, WindowGrid},
    sequence::Region,
};

pub(super) struct TrackRows {
    /// Set if overlapping windows are written as bedGraph or bigWig. Those formats allow no
    /// overlap, so each value is drawn only on a *bin*, the middle `step` bases of its window.
    centre_bin: Option<CentreBin>,
    /// The metric of `measure`, if it has one. It may be undefined for a row, and that row is then
    /// left out. Windows need no such check, because the scan drops those that have no value.
    optional_metric: Option<Column>,
    /// Warns of a record that is so short that it ends before the bin of its first window begins,
    /// and so has no value in the track.
    too_short: OnceWarning,
}

/// The part of a window on which its value is drawn.
#[derive(Clone, Copy)]
struct CentreBin {
    /// How many bases after the start of the window the bin begins.
    offset: u64,
    width: u64,
}

impl TrackRows {
    /// `is_graph` is true for bedGraph and bigWig, which cannot hold intervals that overlap.
    pub fn new(description: &Description, is_graph: bool, observer: &Observer) -> Self {
        let centre_bin = match description.layout.grid {
            Some(WindowGrid { size, step }) if is_graph && step < size => {
                Some(CentreBin { offset: (size - step) / 2, width: step })
            }
            _ => None,
        };
        let too_short = OnceWarning::new(observer, |name| {
            format!(
                "record '{name}', and any other that ends before the centre of its first window, \
                 has no value in the track; a table keeps every window"
            )
        });
        let optional_metric =
            description.metric_column.filter(|_| description.plotted_column().is_none());
        Self { centre_bin, optional_metric, too_short }
    }

    /// Calls `take` with each interval of the section at `index` and its row, in order of start.
    ///
    /// A row with no value has no interval, and a row across the origin has two. A window that is
    /// cut short by the record's end keeps the bin that a full window would have, as far as that
    /// lies inside the record. If the bin were centred on the shortened window, it would overlap
    /// the previous bin.
    #[inline]
    pub fn for_each(
        &self,
        chunk: &RowChunk,
        index: usize,
        mut take: impl FnMut(Range<u64>, &Region),
    ) {
        let section = &chunk.sections[index];
        let has_value = |row: &&Region| {
            row.counted_bases() > 0
                && self.optional_metric.is_none_or(|metric| (metric.value)(row).is_defined())
        };
        for crossing in chunk.origin_rows(index).filter(has_value) {
            take(0..crossing.end - section.length, crossing);
        }
        for row in chunk.regions[section.rows.clone()].iter().filter(has_value) {
            let (start, end) = match self.centre_bin {
                Some(bin) => (row.start + bin.offset, row.start + bin.offset + bin.width),
                None => (row.start, row.end),
            };
            if start < section.range.end {
                take(start..end.min(section.range.end), row);
            }
        }
    }

    /// Returns a closure that warns of the first record that is too short to have a bin. The
    /// closures of successive chunks must be called in input order.
    pub fn deferred_bin_warning<'a>(
        &'a self,
        chunk: &RowChunk<'a>,
    ) -> Box<dyn FnOnce() + Send + 'a> {
        let has_no_bin = |section: &RecordSection| {
            self.centre_bin.is_some_and(|bin| section.scanned_bases() <= bin.offset)
        };
        self.too_short.defer_for_first_match(chunk, has_no_bin)
    }
}

/// A warning that is given only once, for the first record that it applies to.
pub(super) struct OnceWarning {
    observer: Observer,
    text: fn(&str) -> String,
    given: AtomicBool,
}

impl OnceWarning {
    pub fn new(observer: &Observer, text: fn(&str) -> String) -> Self {
        Self { observer: observer.clone(), text, given: false.into() }
    }

    /// Finds the first record that has rows in `chunk` and for which `applies_to` is true. Any
    /// thread may do this. The closure that is returned gives the warning, unless it was given
    /// already, and must be called in input order.
    pub fn defer_for_first_match<'a>(
        &'a self,
        chunk: &RowChunk<'a>,
        applies_to: impl Fn(&RecordSection) -> bool,
    ) -> Box<dyn FnOnce() + Send + 'a> {
        let first =
            chunk.sections.iter().find(|section| !section.rows.is_empty() && applies_to(section));
        let name = first.map(|section| section.name);
        Box::new(move || {
            if let Some(name) = name.filter(|_| !self.given.swap(true, Relaxed)) {
                self.observer.warn((self.text)(name));
            }
        })
    }
}

/// Finds where each sequence of an indexed track begins. Several parts of one record, as `--region`
/// selects them, belong to one sequence.
#[derive(Default)]
pub(super) struct SequenceStarts {
    current: Option<String>,
}

impl SequenceStarts {
    /// Whether `section` has the first data of a sequence. Must be called for every section in
    /// order.
    pub fn begins_sequence(&mut self, section: &RecordSection, has_data: bool) -> bool {
        // Forget the current sequence when a new record begins. A later `--region` part of the same
        // record has the same name and does not start at 0, so it continues the sequence.
        self.current
            .take_if(|name| section.is_first && (section.range.start == 0 || name != section.name));
        let begins = has_data && self.current.is_none();
        if begins {
            self.current = Some(section.name.into());
        }
        begins
    }
}

/// Appends the fourth column of BED, for a row that has a counted base.
#[inline]
pub(super) fn push_bed_name(line: &mut Vec<u8>, bed_fields: BedFields, row: &Region) {
    match bed_fields {
        BedFields::Bare(value) => push_number(line, value(row)),
        BedFields::Named(prefix, value) => {
            line.extend_from_slice(prefix.as_bytes());
            push_number(line, value(row));
        }
        BedFields::Gc => {
            line.extend_from_slice(b"GC=");
            push_percentage(line, row);
        }
        BedFields::Class => {
            line.extend(row.domain_class().into_iter().flat_map(|class| class.name().bytes()));
            line.push(b':');
            push_percentage(line, row);
        }
    }
}

/// Appends the BED columns after the third. Browsers read the columns after the strand as
/// thickStart, thickEnd and colour, so only a row with a colour has any.
#[inline]
pub(super) fn push_bed_fields(line: &mut Vec<u8>, bed_fields: BedFields, row: &Region) {
    push_bed_name(line, bed_fields, row);
    if let BedFields::Bare(_) = bed_fields {
        return;
    }
    line.push(b'\t');
    push_integer(line, 1000 * row.gc_count / row.counted_bases());
    line.extend_from_slice(b"\t.");
    if let Some(class) = row.domain_class() {
        for coordinate in [row.start, row.end] {
            line.push(b'\t');
            push_integer(line, coordinate);
        }
        line.push(b'\t');
        line.extend_from_slice(colour::of_class(class).as_bytes());
    }
}

/// Appends the value of `row` in a graph: the metric if there is one, and otherwise GC.
#[inline]
pub(super) fn push_value(line: &mut Vec<u8>, metric_column: Option<Column>, row: &Region) {
    match metric_column {
        Some(metric_column) => push_number(line, (metric_column.value)(row)),
        None => push_fraction(line, row),
    }
}

/// Appends the name and coordinates that begin a line of BED or bedGraph.
#[inline(always)]
pub(super) fn push_coordinates(line: &mut Vec<u8>, name: &str, interval: &Range<u64>) {
    line.extend_from_slice(name.as_bytes());
    for coordinate in [interval.start, interval.end] {
        line.push(b'\t');
        push_integer(line, coordinate);
    }
}

/// Appends what follows the record's name in a locus, as in `:101-200`. A locus counts from 1 and
/// includes its end, for a browser's search box.
#[inline(always)]
pub(super) fn push_locus_range(line: &mut Vec<u8>, row: &Region) {
    line.push(b':');
    push_integer(line, row.start + 1);
    line.push(b'-');
    push_integer(line, row.end);
}

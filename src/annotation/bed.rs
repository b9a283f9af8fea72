//! Reads a BED file, or a table like one, as editors, spreadsheets and scripts save it.
//!
//! A plain, tab-separated line, as programs write it, takes the fast path in `fast_line`. Any other
//! line is split into cells and checked.

mod blocks;
mod fast_line;
mod header;
mod one_based;
mod other_formats;
mod preamble;
mod row;

use std::ops::Range;

use super::{
    columns::{self, Separator},
    line_reader::LineReader,
    notes::ReadingNotes,
    options::BedOptions,
};
use crate::input::{
    Advice, InputError, IntervalTable, Line, Message, NewInterval, TextReader, peek_head,
};
use blocks::BLOCK_COLUMNS;
use fast_line::FastLine;
use one_based::OneBasedCheck;
use other_formats::FirstRow;
use preamble::Preamble;
use row::Row;

/// Adds the intervals of `text` to `table`.
pub(super) fn read(
    text: &mut TextReader,
    options: BedOptions,
    table: &mut IntervalTable,
) -> Result<ReadingNotes, InputError> {
    if let Some(cause) = other_formats::recognise_file(peek_head(text)?) {
        return Err(InputError::new(cause));
    }
    let mut lines = LineReader::new(text);
    let mut parser = Parser {
        options,
        table,
        notes: ReadingNotes::default(),
        preamble: Preamble::default(),
        separator: None,
        one_based_check: None,
        has_had_blocks: false,
    };
    loop {
        if parser.allows_fast_path() {
            lines.take_buffered_lines(|bytes, number| parser.add_fast_line(bytes, number))?;
        }
        let Some(line) = lines.next_line()? else { return parser.finish() };
        if parser.add_line(line)? {
            lines.found_data();
        }
    }
}

struct Parser<'a> {
    options: BedOptions,
    table: &'a mut IntervalTable,
    notes: ReadingNotes,
    preamble: Preamble,
    /// The separator of the first interval's line, which every later line must use too. It is
    /// `None` until that line is found.
    separator: Option<Separator>,
    one_based_check: Option<OneBasedCheck>,
    has_had_blocks: bool,
}

impl Parser<'_> {
    /// Whether plain lines may take the fast path, which only stores intervals as they are written.
    /// It is not used until the first interval has been read, because up to then a line that looks
    /// plain may reveal another format. Nor is it used while an option or `OneBasedCheck` needs to
    /// see each row.
    fn allows_fast_path(&self) -> bool {
        self.separator == Some(Separator::TabsOrSpaces)
            && !self.options.one_based
            && !self.options.split
            && !self.one_based_check.as_ref().is_some_and(OneBasedCheck::needs_more_rows)
    }

    /// Adds the first line of `bytes` and moves `bytes` past it, if the fast path can parse that
    /// line. Returns whether it could.
    #[inline]
    fn add_fast_line(&mut self, bytes: &mut &[u8], line: u64) -> Result<bool, InputError> {
        let Some(FastLine { record, range, name, others }) = fast_line::take_line(bytes) else {
            return Ok(false);
        };
        if self.notes.first_ignored_blocks.is_none() && others.contains(&b',') {
            // `others` starts with a tab, so the first piece is empty. That piece takes the place
            // of the name, which is column 3 counted from 0, so 3 fewer are skipped.
            let mut columns = others.split(|&byte| byte == b'\t').skip(BLOCK_COLUMNS.start - 3);
            let columns = std::array::from_fn(|_| columns.next().unwrap_or_default());
            if blocks::are_several(columns, range.end - range.start) {
                self.notes.first_ignored_blocks = Some(line);
            }
        }
        self.table.push(NewInterval { line, record, range, name }).map(|()| true)
    }

    /// Handles one line of any kind, and returns whether it held an interval.
    fn add_line(&mut self, line: Line) -> Result<bool, InputError> {
        if columns::is_comment(line.bytes) {
            self.refuse_other_format(line)?;
            if self.separator.is_none() {
                self.preamble.add_comment(line);
            }
            return Ok(false);
        }
        if columns::is_empty_or_browser_line(line.bytes) {
            return Ok(false);
        }
        let Some(separator) = self.separator else { return self.add_first_line(line) };
        let row = Row::split(line.bytes, separator);
        match row.positions() {
            Ok(positions) => self.add_row(line, &row, positions).map(|()| true),
            Err(_) if self.preamble.is_repeated_header(line) => Ok(false),
            Err(cause) => {
                self.refuse_other_format(line)?;
                Err(line.error(likelier_cause(line, separator).unwrap_or(cause)))
            }
        }
    }

    /// Handles a line that has no interval above it, so it may be a title, a header or the first
    /// interval. Returns whether it held an interval.
    fn add_first_line(&mut self, line: Line) -> Result<bool, InputError> {
        self.refuse_other_format(line)?;
        let separator = Separator::detect(line.bytes, 1);
        let row = Row::split(line.bytes, separator);
        let positions = row.positions();
        let header = self.preamble.header();
        let first_row = FirstRow { line, separator, header, parses_as_bed: positions.is_ok() };
        if let Some(cause) = first_row.recognise_order() {
            return Err(line.error(cause));
        }
        let positions = match positions {
            Ok(positions) => positions,
            Err(cause) => return self.preamble.add_text(line, &row, cause).map(|()| false),
        };
        self.preamble.first_fault().map_or(Ok(()), Err)?;
        self.one_based_check =
            Some(OneBasedCheck::new(&first_row, &row, &positions, self.options.one_based));
        self.separator = Some(separator);
        self.add_row(line, &row, positions).map(|()| true)
    }

    fn refuse_other_format(&self, line: Line) -> Result<(), InputError> {
        let cause = other_formats::recognise_line(line.bytes, self.options.one_based);
        cause.map_or(Ok(()), |cause| Err(line.error(cause)))
    }

    /// Adds the interval in `row` to the table. `positions` are its start and end as written,
    /// before any change for `--one-based` or `--clip`.
    fn add_row(
        &mut self,
        line: Line,
        row: &Row,
        mut positions: Range<i64>,
    ) -> Result<(), InputError> {
        if let Some(check) = &mut self.one_based_check {
            check.add_row(row, &positions);
        }
        let written_start = positions.start;
        positions.start -= i64::from(self.options.one_based);
        if positions.start < 0 {
            if !self.options.clip {
                return Err(line.error(negative_start(written_start)));
            }
            self.table.note_negative_start();
        }
        let record = self.notes.decode_name(row.record_name(), line.number);
        let name = self.notes.decode_name(row.name(), line.number);
        let coordinate = |offset: u64| (positions.start + offset as i64).max(0).unsigned_abs();
        let length = positions.end.abs_diff(positions.start);
        let interval = NewInterval {
            line: line.number,
            record: columns::record_name(&record),
            range: coordinate(0)..coordinate(length),
            name: &name,
        };
        if self.options.split {
            let offsets = self.blocks_of(row, length).map_err(|cause| line.error(cause))?;
            let blocks = offsets.iter().map(|block| coordinate(block.start)..coordinate(block.end));
            return self.table.push_blocks(interval, &mut blocks.collect(), line.number);
        }
        let notes = &mut self.notes;
        if notes.first_ignored_blocks.is_none() && blocks::are_several(row.block_columns(), length)
        {
            notes.first_ignored_blocks = Some(line.number);
        }
        self.table.push(interval)
    }

    /// The blocks of `row`, counted from its start. A line with fewer than 12 columns is one block.
    fn blocks_of(&mut self, row: &Row, length: u64) -> Result<Vec<Range<u64>>, String> {
        let [count, sizes, starts] = row.block_columns();
        if !starts.is_empty() {
            self.has_had_blocks = true;
            return blocks::parse(row.block_columns(), length);
        }
        // The line has no block starts, so it is either cut short or not BED12. narrowPeak also has
        // a number in the tenth column, where BED12 has blockCount. So a value there shows that the
        // line was cut only if earlier lines had blocks.
        if sizes.contains(&b',') || (self.has_had_blocks && !count.is_empty()) {
            return Err("it has a number of blocks but not their starts; is it cut short?".into());
        }
        Ok(std::iter::once(0..length).collect())
    }

    fn finish(mut self) -> Result<ReadingNotes, InputError> {
        if self.separator.is_none() {
            self.preamble.fault_without_intervals().map_or(Ok(()), Err)?;
        }
        self.one_based_check.as_ref().map_or(Ok(()), OneBasedCheck::finish)?;
        self.notes.others.extend(self.one_based_check.and_then(|check| check.doubt()));
        self.preamble.title_lines().for_each(|number| self.notes.add_title(number));
        Ok(self.notes)
    }
}

fn negative_start(written: i64) -> Message {
    match written {
        0 => Message::new("the start is 0, so this file does not count from 1", Advice::ZeroBased),
        _ => Message::new(format!("the start, '{written}', is negative"), Advice::ClipIntervals),
    }
}

/// Returns a better explanation for a line whose positions did not parse, if there is one: the line
/// has an unmatched quote, or another separator than the lines above.
fn likelier_cause(line: Line, expected: Separator) -> Option<String> {
    if columns::has_open_quote(line.bytes) {
        return Some("it has an unmatched quote; a cell cannot hold a line break".into());
    }
    let found = Separator::detect(line.bytes, 1);
    Row::split(line.bytes, found).positions().is_ok().then(|| {
        format!(
            "its columns are set off by {}, and those of the lines above by {}",
            found.plural_name(),
            expected.plural_name()
        )
    })
}

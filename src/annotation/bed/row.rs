//! One line of a BED file, in any of the forms that it is saved in.

use std::ops::Range;

use super::blocks::BLOCK_COLUMNS;
use crate::annotation::columns::{self, Cell, Separator, next_word, unquote};
use crate::input::lines;

const NO_RECORD: &str = "the first column is empty, and BED starts with the record";

pub(super) struct Row<'a> {
    line: &'a [u8],
    separator: Separator,
    pub cells: Vec<Cell<'a>>,
    /// Whether splitting at tabs and splitting at any white space give different positions.
    tabs_disagree: bool,
}

impl<'a> Row<'a> {
    pub fn split(line: &'a [u8], separator: Separator) -> Self {
        match separator {
            Separator::TabsOrSpaces => Self::split_at_blanks(line),
            _ => Self { line, separator, cells: separator.split(line), tabs_disagree: false },
        }
    }

    /// Splits the first three columns at any white space, since their values cannot contain any. If
    /// a tab follows the third column, the other columns are split only at tabs, so that a name may
    /// contain spaces.
    fn split_at_blanks(line: &'a [u8]) -> Self {
        let mut rest = line;
        let mut cells: Vec<_> = (0..3).map(|_| unquote(next_word(&mut rest))).collect();

        let mut by_tabs = columns::split_at_tabs(line.trim_ascii_start());
        let mut tabs_agree = |column: usize| by_tabs.next().as_ref() == Some(&cells[column]);
        let tabs_disagree = tabs_agree(0) && !(tabs_agree(1) && tabs_agree(2));

        match &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..] {
            [b'\t', others @ ..] => cells.extend(columns::split_at_tabs(others)),
            others => cells.extend(lines::words(others).map(unquote)),
        }
        Self { line, separator: Separator::TabsOrSpaces, cells, tabs_disagree }
    }

    /// The cell in `column`, counted from 0. It is empty if the line is too short.
    pub fn cell(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], |cell| cell)
    }

    pub fn record_name(&self) -> &[u8] {
        self.cell(0)
    }

    pub fn name(&self) -> &[u8] {
        self.cell(3)
    }

    pub fn block_columns(&self) -> [&[u8]; 3] {
        std::array::from_fn(|offset| self.cell(BLOCK_COLUMNS.start + offset))
    }

    /// The start and the end as they are written, or what is wrong with them.
    pub fn positions(&self) -> Result<Range<i64>, String> {
        self.parse_positions().map_err(|cause| {
            match columns::lacks_record(self.line, self.separator, 1) {
                true => NO_RECORD.into(),
                false => columns::invisible_fault(self.line, 1).unwrap_or(cause),
            }
        })
    }

    fn parse_positions(&self) -> Result<Range<i64>, String> {
        if (2..self.cells.len()).all(|column| self.cell(column).is_empty()) {
            let count = if self.cell(1).is_empty() { "1 column" } else { "2 columns" };
            return Err(format!("it has {count}, and BED needs a record, a start and an end"));
        }
        let start = columns::parse_position("start", self.cell(1));
        let end = columns::parse_position("end", self.cell(2));
        // Splitting at tabs disagrees if a tab is doubled or a position has a space in it. That is
        // accepted if both positions parse and no third number follows them. With a third number,
        // it is unclear which two are the start and the end.
        let has_third_number = || {
            self.cells[3..]
                .iter()
                .flat_map(|cell| lines::words(cell))
                .next()
                .is_some_and(lines::is_number)
        };
        if self.tabs_disagree && (has_third_number() || start.is_err() || end.is_err()) {
            return Err("a position is empty or has a space in it; \
                        set off each column with one tab"
                .into());
        }
        let start = start?;
        let end = end?;
        if self.record_name().is_empty() {
            return Err(NO_RECORD.into());
        }
        if end < start {
            return Err(format!("the end, {end}, is before the start, {start}"));
        }
        Ok(start..end)
    }

    /// Whether the start and end columns hold two different words, as in a header. Two equal words,
    /// such as `NA` and `NA`, are taken for missing values.
    pub fn has_words_for_positions(&self) -> bool {
        let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
        let is_word = |column| self.cell(column).first().is_some_and(is_letter);
        is_word(1) && is_word(2) && self.cell(1) != self.cell(2)
    }
}

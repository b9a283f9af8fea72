//! Notices a table whose starts count from 1 although `--one-based` was not given, or from 0
//! although it was. Either mistake would shift every start by one base.
//!
//! Two things suggest that a table counts from 1: a column that equals end − start + 1 in every
//! row, and the header of a program that is known to count from 1. A start of 0 in any row normally
//! overrules both, and a constant column with no header is worth only a warning. A column that the
//! header calls a length, and that equals end − start, shows that the table counts from 0. Any row
//! can change the evidence, so the verdict comes only after the last row.

use std::ops::Range;

use super::{
    header::{Header, is_length_title},
    other_formats::FirstRow,
    row::Row,
};
use crate::annotation::columns::whole_number;
use crate::input::{Advice, InputError, Message};

const THICK_START: usize = 6;
const THICK_END: usize = 7;

/// A column that may hold the length of each interval.
struct LengthColumn {
    column: usize,
    /// The column is expected to equal end − start + `extra`. This is 1 for a table that includes
    /// both ends of an interval, and otherwise 0.
    extra: u64,
    /// Whether any row has had a value in this column, as opposed to a blank or `NA`.
    is_confirmed: bool,
}

pub(super) struct OneBasedCheck {
    /// Whether the user said that the table counts from 1.
    is_declared: bool,
    first_line: u64,
    /// A command that converts the table from counting from 1.
    conversion: String,
    has_header: bool,
    /// The program that wrote the table, if the header shows one that counts from 1.
    source: Option<&'static str>,
    /// The columns that have matched the interval's length in every row so far.
    length_columns: Vec<LengthColumn>,
    first_length: u64,
    has_varied_lengths: bool,
    has_zero_start: bool,
    has_negative_start: bool,
}

impl OneBasedCheck {
    /// Sets up the check from the table's first row, whose cells are `row` and whose start and end
    /// are `positions`. The caller must still pass that row to `add_row`.
    pub fn new(first: &FirstRow, row: &Row, positions: &Range<i64>, is_declared: bool) -> Self {
        let header = first.header;
        // In BED, thickStart and thickEnd often repeat the start and the end. thickEnd then equals
        // end − start + 1 whenever the start is 1, so it must not be taken for a length.
        let has_thick_end = row.cell(THICK_START) == row.cell(1);
        let mut length_columns = Vec::new();
        for column in 3..row.cells.len() {
            if !is_declared && (column != THICK_END || !has_thick_end) {
                length_columns.push(LengthColumn { column, extra: 1, is_confirmed: false });
            }
            if header.is_some_and(|header| is_length_title(header.title(column))) {
                length_columns.push(LengthColumn { column, extra: 0, is_confirmed: false });
            }
        }
        Self {
            is_declared,
            first_line: header.map_or(first.line.number, |header| header.line_number),
            conversion: first.one_based_conversion(),
            has_header: header.is_some(),
            source: header.and_then(Header::one_based_source),
            length_columns,
            first_length: positions.end.abs_diff(positions.start),
            has_varied_lengths: false,
            has_zero_start: false,
            has_negative_start: false,
        }
    }

    pub fn add_row(&mut self, row: &Row, positions: &Range<i64>) {
        let length = positions.end.abs_diff(positions.start);
        self.length_columns.retain_mut(|candidate| match row.cell(candidate.column) {
            b"NA" | b"N/A" | b"#N/A" | b"NaN" => true,
            b"" => self.has_header,
            cell => {
                candidate.is_confirmed = true;
                whole_number(cell) == Some(length + candidate.extra)
            }
        });
        self.has_varied_lengths |= length != self.first_length;
        self.has_zero_start |= positions.start == 0;
        self.has_negative_start |= positions.start < 0;
    }

    /// Whether later rows can still change the verdict.
    pub fn needs_more_rows(&self) -> bool {
        let matters = |candidate: &LengthColumn| self.is_declared || candidate.extra == 1;
        self.source.is_some() || self.length_columns.iter().any(matters)
    }

    /// The number, from 1, of a column that is always end − start + `extra`.
    fn column_equal_to_length_plus(&self, extra: u64) -> Option<usize> {
        let found = self.length_columns.iter().find(|it| it.is_confirmed && it.extra == extra);
        found.map(|candidate| candidate.column + 1)
    }

    pub fn finish(&self) -> Result<(), InputError> {
        let cause =
            if self.is_declared { self.why_not_one_based() } else { self.why_not_zero_based() };
        cause.map_or(Ok(()), |cause| Err(InputError::on_line(self.first_line, cause)))
    }

    /// A warning for a table that was read, though a constant column may be its length. Lists of
    /// single bases are common, and so is a count of 2 beside them, so they get none.
    pub fn doubt(&self) -> Option<Message> {
        let column = self.column_equal_to_length_plus(1);
        let column = column.filter(|_| !self.has_zero_start && self.first_length > 1)?;
        Some(Message::new(format!("column {column} is end - start + 1"), Advice::MaybeOneBased))
    }

    fn why_not_one_based(&self) -> Option<Message> {
        let column = self.column_equal_to_length_plus(0)?;
        let cause = format!(
            "column {column}, the length, is always end - start, so this table counts from 0"
        );
        Some(Message::new(cause, Advice::ZeroBasedOrDropColumn))
    }

    fn why_not_zero_based(&self) -> Option<Message> {
        // A start of 0 normally proves that the table counts from 0. It proves nothing if some
        // starts are negative: the intervals were then widened past the start of their record,
        // which can give a 0 in a table that counts from 1.
        let counts_from_zero = self.has_zero_start && !self.has_negative_start;
        let counts_from_one = |what: String, otherwise: &str| {
            let cause = format!("{what} which counts from 1, and BED counts from 0");
            let remedy = format!("convert it with {}. {otherwise}", self.conversion);
            Some(Message::new(cause, Advice::OneBasedOr(remedy)))
        };
        // If all intervals have the same length, a constant column, such as a score, can match by
        // chance. It then counts only in a table that has a header and no start of 0.
        match (self.column_equal_to_length_plus(1), self.source) {
            (Some(column), _)
                if !counts_from_zero && (self.has_varied_lengths || self.has_header) =>
            {
                counts_from_one(
                    format!("column {column} is always end - start + 1, so this is a table"),
                    "If it does count from 0, keep only the columns before that one",
                )
            }
            (Some(column), _) if self.has_varied_lengths => Some(
                format!(
                    "column {column} is always end - start + 1 and a start is 0, so this table \
                 includes its ends, and BED does not; add 1 to each end"
                )
                .into(),
            ),
            (_, Some(source))
                if !counts_from_zero && self.column_equal_to_length_plus(0).is_none() =>
            {
                counts_from_one(
                    format!("this is the header of {source},"),
                    "If the starts were changed to count from 0, delete the header",
                )
            }
            _ => None,
        }
    }
}

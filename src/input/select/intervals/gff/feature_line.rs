//! Splits a line of GTF or GFF3 into its nine columns, in any of the forms that it is saved in.

use std::borrow::Cow;

use super::kind::FeatureKind;
use crate::input::{
    error::InputError,
    select::intervals::columns::{self, Cell, Separator, next_word, unquote},
};

const COLUMNS: usize = 9;
/// The column of a feature's start, counted from 0. The end is in the next column.
pub(super) const START_COLUMN: usize = 3;

pub(super) struct FeatureLine<'a> {
    /// The number of the line, counted from 1.
    pub line: u32,
    pub record: Cell<'a>,
    /// The third column, such as `exon`.
    pub feature_type: Cell<'a>,
    pub kind: FeatureKind,
    /// The start and the end count from 1, and the feature includes both.
    pub start: i64,
    pub end: i64,
    pub attributes: Cell<'a>,
}

impl<'a> FeatureLine<'a> {
    /// The feature in `line`, which is line `number`, or what is wrong with it.
    #[inline]
    pub fn parse(line: &'a [u8], number: u32, separator: Separator) -> Result<Self, String> {
        // Blanks at the start are otherwise skipped, which would shift the columns of such a line.
        if columns::lacks_record(line, separator, START_COLUMN) {
            return Err("the first column is empty, and GTF and GFF3 start with the record".into());
        }
        Self::parse_columns(line, number, separator)
            .map_err(|cause| columns::invisible_fault(line, START_COLUMN).unwrap_or(cause))
    }

    #[inline]
    fn parse_columns(line: &'a [u8], number: u32, separator: Separator) -> Result<Self, String> {
        let [record, _, feature_type, start, end, _, _, _, attributes] = split(line, separator)
            .map_err(|count| {
                let plural = if count == 1 { "" } else { "s" };
                format!("it has {count} column{plural}, and GTF and GFF3 have 9; is it cut short?")
            })?;
        let position = |which: &str, column: usize, cell| {
            let position = columns::parse_position(which, &unquote(cell));
            position.map_err(|cause| format!("in column {}, {cause}", column + 1))
        };
        let start = position("start", START_COLUMN, start)?;
        let end = position("end", START_COLUMN + 1, end)?;
        if end < start {
            return Err(format!(
                "the start, {start}, is after the end, {end}; the start is the lower position on \
                 either strand"
            ));
        }
        let feature_type = unquote(feature_type);
        Ok(Self {
            line: number,
            record: unquote(record),
            kind: FeatureKind::of(&feature_type),
            feature_type,
            start,
            end,
            attributes: unquote_attributes(attributes, separator),
        })
    }

    /// Rewrites the attributes as GTF if they are only a name, as AUGUSTUS writes them for a gene
    /// or a transcript. In a file that `is_gtf`, the name on a part of a transcript is that of the
    /// transcript.
    #[inline]
    pub fn expand_bare_name(&mut self, is_gtf: bool) {
        let key: &[u8] = match self.kind {
            FeatureKind::Gene => b"gene_id",
            FeatureKind::Transcript => b"transcript_id",
            kind if is_gtf && kind.is_part_of_transcript() => b"transcript_id",
            _ => return,
        };
        let name = self.attributes.strip_suffix(b";").unwrap_or(&self.attributes);
        let is_word = name.iter().all(|byte| byte.is_ascii_graphic() && !b"=\";".contains(byte));
        if is_word && !matches!(name, b"" | b".") {
            self.attributes = [key, b" \"", name, b"\";"].concat().into();
        }
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::on_line(self.line.into(), cause)
    }
}

/// Whether `line` has nine columns, with words in place of the start and the end.
pub(super) fn is_header_line(line: &[u8]) -> bool {
    let is_word = |column| unquote(column).first().is_some_and(u8::is_ascii_alphabetic);
    split(line, Separator::detect(line, START_COLUMN)).is_ok_and(|columns| {
        let [start, end] = [columns[START_COLUMN], columns[START_COLUMN + 1]];
        is_word(start) && is_word(end) && start != end
    })
}

/// Splits `line` into nine columns, of which the ninth takes all the rest of the line. If there are
/// fewer, the error is their number.
#[inline]
fn split(line: &[u8], separator: Separator) -> Result<[&[u8]; COLUMNS], usize> {
    match separator.delimiter() {
        Some(delimiter) => collect_columns(columns::split_csv(line, delimiter, COLUMNS)),
        // The second column can contain spaces. So the line is split at spaces only if splitting at
        // tabs gives fewer than nine columns.
        None => collect_columns(line.trim_ascii_start().splitn(COLUMNS, |&byte| byte == b'\t'))
            .or_else(|count| {
                split_at_blanks(line).map_err(|words| if count > 1 { count } else { words })
            }),
    }
}

fn split_at_blanks(mut line: &[u8]) -> Result<[&[u8]; COLUMNS], usize> {
    let first: [_; COLUMNS - 1] = std::array::from_fn(|_| next_word(&mut line));
    collect_columns(
        first.into_iter().chain([line.trim_ascii()]).filter(|column| !column.is_empty()),
    )
}

#[inline]
fn collect_columns<'a>(
    mut found: impl Iterator<Item = &'a [u8]>,
) -> Result<[&'a [u8]; COLUMNS], usize> {
    let mut columns = [&[][..]; COLUMNS];
    for (count, column) in columns.iter_mut().enumerate() {
        *column = found.next().ok_or(count)?;
    }
    Ok(columns)
}

/// Removes the quoting that other programs add to the attributes column. Both spreadsheets and R
/// put quotes around the whole column. A spreadsheet doubles each quote inside it, and R puts a
/// backslash before each.
#[inline]
fn unquote_attributes(column: &[u8], separator: Separator) -> Cell<'_> {
    let mut column = column.trim_ascii();
    while let Some(rest) = separator.delimiter().and_then(|it| column.strip_suffix(&[it])) {
        column = rest;
    }
    if !column.starts_with(b"\"") {
        return column.into();
    }
    let delimiter = separator.delimiter().unwrap_or(b'\t');
    let unquoted = unquote(columns::split_csv(column, delimiter, 2).next().unwrap_or(column));
    let is_escape = |index: usize| unquoted[index..].starts_with(b"\\\"");
    Cow::Owned((0..unquoted.len()).filter(|&it| !is_escape(it)).map(|it| unquoted[it]).collect())
}

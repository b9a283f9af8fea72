//! Splits a line of GTF or GFF3 into its nine columns, in any of the forms that it is saved in.

use std::borrow::Cow;

use super::attributes::Dialect;
use crate::annotation::{
    columns::{self, Cell, Separator, next_word, record_name, unquote},
    kind::FeatureKind,
};
use crate::input::{InputError, Message, lines::decode_name};
use crate::sequence::Strand;

const COLUMNS: usize = 9;
/// The column of a feature's start, counted from 0. The end is in the next column.
pub(super) const START_COLUMN: usize = 3;

#[derive(Debug, PartialEq)]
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
    /// Few lines need it, so it is left as it is written.
    strand: &'a [u8],
    pub attributes: Cell<'a>,
}

impl<'a> FeatureLine<'a> {
    /// The feature in `line`, which is line `number`, or what is wrong with it.
    #[inline(always)]
    pub fn parse(line: &'a [u8], number: u32, separator: Separator) -> Result<Self, String> {
        match Self::parse_plain(line, number).filter(|_| separator == Separator::TabsOrSpaces) {
            Some(feature) => Ok(feature),
            None => Self::parse_any_form(line, number, separator),
        }
    }

    pub fn strand(&self) -> Strand {
        match &*unquote(self.strand) {
            b"+" => Strand::Forward,
            b"-" => Strand::Reverse,
            _ => Strand::Unknown,
        }
    }

    /// The fast path, for a valid line as programs write it: with tabs between the columns, plain
    /// digits for the positions, and no blanks or quotes around a column.
    #[inline(always)]
    fn parse_plain(line: &'a [u8], number: u32) -> Option<Self> {
        let mut rest = line;
        let record = take_column(&mut rest)?;
        take_column(&mut rest)?;
        let feature_type = take_column(&mut rest)?;
        let start = take_position(&mut rest)?;
        let end = take_position(&mut rest)?;
        let _score = take_column(&mut rest)?;
        let strand = take_column(&mut rest).filter(|column| column.len() == 1)?;
        let _phase = take_column(&mut rest)?;
        let attributes = rest.trim_ascii();
        let is_bare = |column: &[u8]| column.first() > Some(&b'"') && column.last() > Some(&b' ');
        let is_plain = is_bare(record) && is_bare(feature_type) && !attributes.starts_with(b"\"");
        (is_plain && start <= end).then(|| Self {
            line: number,
            record: record.into(),
            feature_type: feature_type.into(),
            kind: FeatureKind::of(feature_type),
            start,
            end,
            strand,
            attributes: attributes.into(),
        })
    }

    #[inline(never)]
    fn parse_any_form(line: &'a [u8], number: u32, separator: Separator) -> Result<Self, String> {
        // Blanks at the start are otherwise skipped, which would shift the columns of such a line.
        if columns::lacks_record(line, separator, START_COLUMN) {
            return Err("the first column is empty, and GTF and GFF3 start with the record".into());
        }
        Self::parse_columns(line, number, separator)
            .map_err(|cause| columns::invisible_fault(line, START_COLUMN).unwrap_or(cause))
    }

    #[inline]
    fn parse_columns(line: &'a [u8], number: u32, separator: Separator) -> Result<Self, String> {
        let [record, _, feature_type, start, end, _, strand, _, attributes] =
            split(line, separator).map_err(|count| {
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
            strand,
            attributes: unquote_attributes(attributes, separator),
        })
    }

    /// Rewrites the attributes as GTF if they are only a name, as AUGUSTUS writes them for a gene
    /// or a transcript. In a file that `is_gtf`, the name on a part of a transcript is that of the
    /// transcript. Returns whether it rewrote them.
    #[inline]
    pub fn expand_bare_name(&mut self, is_gtf: bool) -> bool {
        let key: &[u8] = match self.kind {
            FeatureKind::Gene => b"gene_id",
            FeatureKind::Transcript => b"transcript_id",
            kind if is_gtf && kind.is_part_of_transcript() => b"transcript_id",
            _ => return false,
        };
        let name = self.attributes.strip_suffix(b";").unwrap_or(&self.attributes);
        let is_word = name.iter().all(|byte| byte.is_ascii_graphic() && !b"=\";".contains(byte));
        let is_name = is_word && !matches!(name, b"" | b".");
        if is_name {
            self.attributes = [key, b" \"", name, b"\";"].concat().into();
        }
        is_name
    }

    /// The name and the length of the record, if this line marks it as a circle. Such a line
    /// describes the whole record, so only those that start at the first base are searched.
    #[inline]
    pub fn circle(&self, dialect: Dialect) -> Option<(Box<str>, u64)> {
        let is_true = |value: Cell| value.eq_ignore_ascii_case(b"true");
        (self.start <= 1 && dialect.values(&self.attributes, b"Is_circular").any(is_true)).then(
            || {
                let record = dialect.decode(&self.record);
                (record_name(&decode_name(&record)).into(), self.end.unsigned_abs())
            },
        )
    }

    pub fn error(&self, cause: impl Into<Message>) -> InputError {
        InputError::on_line(self.line.into(), cause)
    }
}

/// Takes a column and the tab after it off `rest`.
#[inline(always)]
fn take_column<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (column, after) = rest.split_at(rest.iter().position(|&byte| byte == b'\t')?);
    *rest = &after[1..];
    Some(column)
}

/// Takes a column of up to 12 digits, which cannot pass the limit on positions, off `rest`.
#[inline(always)]
fn take_position(rest: &mut &[u8]) -> Option<i64> {
    let mut position = 0;
    for (index, &byte) in rest.iter().take(13).enumerate() {
        match byte {
            b'0'..=b'9' => position = 10 * position + i64::from(byte - b'0'),
            b'\t' if index > 0 => {
                *rest = &rest[index + 1..];
                return Some(position);
            }
            _ => break,
        }
    }
    None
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

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::density::tests::generate::{for_seeds, pick};

    #[test]
    fn the_fast_path_equals_the_general_parser() {
        const PLAIN: [&str; 9] = ["c1", "a b", "exon", "7", "90", ".", "+", ".", "gene_id \"g\";"];
        const PIECES: [&str; 12] =
            ["", " ", "\t", "\"", "\x0c", "0", "-", ",", "é", "99", "1099511627", "999999999999"];
        let mut fast_lines = 0;
        for_seeds(20_000, |rng| {
            let mut columns = PLAIN.map(String::from);
            for _ in 0..rng.random_range(0..4) {
                let column = &mut columns[rng.random_range(0..COLUMNS)];
                let [before, after] = [(); 2].map(|()| pick(rng, &PIECES));
                *column = [before, pick(rng, &[column.as_str(), ""]), after].concat();
            }
            let line = columns.join("\t");
            if let Some(fast) = FeatureLine::parse_plain(line.as_bytes(), 1) {
                fast_lines += 1;
                let general =
                    FeatureLine::parse_any_form(line.as_bytes(), 1, Separator::TabsOrSpaces);
                assert_eq!(Ok(fast), general, "{line:?}");
            }
        });
        assert!(fast_lines > 5000);
    }
}

//! Splits a line into columns and reads positions, as editors, spreadsheets and scripts save them.

use std::borrow::Cow;

use crate::input::{
    MAX_RECORD_BASES, is_space_or_tab,
    lines::{self, decode_name},
    shorten,
};

/// One column of one line, without the blanks and quotes around it.
pub(super) type Cell<'a> = Cow<'a, [u8]>;

/// What stands between the columns of a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    /// Tabs, or spaces in a line that has no tabs.
    TabsOrSpaces,
    Semicolon,
    Comma,
}

impl Separator {
    /// Detects the separator of `line`. A line with a tab outside quotes is `TabsOrSpaces`.
    /// Otherwise the separator is the one that puts numbers in column `start_column`, counted from
    /// 0, and in the next. A header has no such numbers, so it gets the separator that gives it
    /// enough columns.
    pub fn detect(line: &[u8], start_column: usize) -> Self {
        if split_csv(line.trim_ascii(), b'\t', 2).count() > 1 {
            return Self::TabsOrSpaces;
        }
        let has_positions = |separator: &Self| separator.finds_positions(line, start_column);
        let has_columns = |separator: &Self| separator.split(line).len() > start_column + 1;
        let by_positions =
            [Self::TabsOrSpaces, Self::Semicolon, Self::Comma].into_iter().find(has_positions);
        by_positions
            .or_else(|| [Self::Semicolon, Self::Comma].into_iter().find(has_columns))
            .unwrap_or(Self::TabsOrSpaces)
    }

    /// Whether this separator puts numbers in column `start_column` of `line` and in the next.
    fn finds_positions(self, line: &[u8], start_column: usize) -> bool {
        let cells = self.split(line);
        let positions = cells.get(start_column..start_column + 2);
        positions.is_some_and(|cells| cells.iter().all(|cell| signed_number(cell).is_some()))
    }

    /// The byte between the columns of CSV.
    pub fn delimiter(self) -> Option<u8> {
        match self {
            Self::TabsOrSpaces => None,
            Self::Semicolon => Some(b';'),
            Self::Comma => Some(b','),
        }
    }

    pub fn plural_name(self) -> &'static str {
        match self {
            Self::TabsOrSpaces => "tabs or spaces",
            Self::Semicolon => "semicolons",
            Self::Comma => "commas",
        }
    }

    pub fn split(self, line: &[u8]) -> Vec<Cell<'_>> {
        match self.delimiter() {
            Some(delimiter) => split_csv(line, delimiter, usize::MAX).map(unquote).collect(),
            None if line.contains(&b'\t') => split_at_tabs(line).collect(),
            None => lines::words(line).map(unquote).collect(),
        }
    }
}

/// Whether the positions of `line` are in their columns, and its first column is empty.
#[inline]
pub(super) fn lacks_record(line: &[u8], separator: Separator, start_column: usize) -> bool {
    matches!(line.first(), Some(b' ' | b'\t' | b',' | b';' | b'"'))
        && separator.split(line).first().is_some_and(|cell| cell.is_empty())
        && separator.finds_positions(line, start_column)
}

/// For a line whose positions could not be read, the cause if it is one that the user cannot see.
pub(super) fn invisible_fault(line: &[u8], start_column: usize) -> Option<String> {
    let has_positions =
        |line| Separator::detect(line, start_column).finds_positions(line, start_column);
    if has_positions(line) {
        return None;
    }
    if lines::with_ordinary_spaces(line).as_deref().is_some_and(has_positions) {
        return Some(format!("it has a no-break space; {}", lines::NO_BREAK_SPACE_REMEDY));
    }
    let without_tabs: Vec<_> = line.iter().copied().filter(|&byte| byte != b'\t').collect();
    let separator = Separator::detect(&without_tabs, start_column);
    let hides_csv = separator.delimiter().is_some()
        && Separator::detect(line, start_column) != separator
        && Separator::TabsOrSpaces.split(line).len() <= start_column + 1;
    hides_csv.then(|| {
        format!(
            "its columns are set off by {}, and one of them holds a tab; remove the tab, or put \
             quotes around that cell",
            separator.plural_name()
        )
    })
}

/// Whether `line` has a quote that it does not close.
pub(super) fn has_open_quote(line: &[u8]) -> bool {
    memchr::memchr_iter(b'"', line).count() % 2 == 1
}

pub(super) fn is_comment(line: &[u8]) -> bool {
    matches!(line.trim_ascii_start(), [b'#', ..] | [b'"', b'#', ..])
}

/// Whether `line` has only empty cells, or is meant for a genome browser or for Excel.
pub(super) fn is_empty_or_browser_line(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    let mut words = line.split(|byte| b" \t,;\"".contains(byte)).filter(|word| !word.is_empty());
    match words.next() {
        None => true,
        Some(b"track" | b"browser") => !words.next().is_some_and(lines::is_number),
        Some(b"sep=") => words.next().is_none(),
        Some(_) => false,
    }
}

/// Trims a record name from a table. Names in sequence files end at any Unicode space, such as a
/// no-break space, so the name would not match if such a space were left on it.
pub(super) fn record_name(cell: &str) -> &str {
    cell.trim()
}

pub(super) fn split_at_tabs(line: &[u8]) -> impl Iterator<Item = Cell<'_>> {
    line.split(|&byte| byte == b'\t').map(unquote)
}

/// At most `most` fields of a line of CSV, with their quotes. The last holds the rest of the line.
pub(super) fn split_csv(line: &[u8], delimiter: u8, most: usize) -> impl Iterator<Item = &[u8]> {
    let mut is_quoted = false;
    line.splitn(most, move |&byte| {
        is_quoted ^= byte == b'"';
        byte == delimiter && !is_quoted
    })
}

/// Takes the first word off `rest`. It is empty if there is none.
#[inline]
pub(super) fn next_word<'a>(rest: &mut &'a [u8]) -> &'a [u8] {
    let from = &rest[rest.iter().take_while(|&&byte| is_space_or_tab(byte)).count()..];
    let len = from.iter().take_while(|&&byte| !is_space_or_tab(byte)).count();
    *rest = &from[len..];
    &from[..len]
}

/// Removes the blanks and quotes around a cell, and turns each `""` inside the quotes into `"`. R
/// and spreadsheets quote text in that way.
#[inline]
pub(super) fn unquote(column: &[u8]) -> Cell<'_> {
    match column.trim_ascii() {
        [b'"', inner @ .., b'"'] if inner.contains(&b'"') => {
            let mut is_first_of_pair = false;
            let is_kept = |&byte: &u8| {
                let is_second_of_pair = is_first_of_pair && byte == b'"';
                is_first_of_pair = byte == b'"' && !is_second_of_pair;
                !is_second_of_pair
            };
            inner.iter().copied().filter(is_kept).collect()
        }
        [b'"', inner @ .., b'"'] => inner.into(),
        plain => plain.into(),
    }
}

/// A whole number as programs write it, as a spreadsheet does (`1,200`), or from a column of floats
/// (`1200.0`).
#[inline]
pub(super) fn whole_number(cell: &[u8]) -> Option<u64> {
    lines::parse_digits(cell).or_else(|| {
        cell.first().filter(|first| first.is_ascii_digit())?;
        let digits = cell.strip_suffix(b".0").unwrap_or(cell);
        let groups: Vec<_> = digits.split(|&byte| byte == b',').collect();
        let is_grouped = groups[1..].iter().all(|group| group.len() == 3);
        lines::parse_digits(&groups.concat()).filter(|_| is_grouped)
    })
}

/// Like `whole_number`, but allows a minus sign. A magnitude that is too large becomes `i64::MAX`.
#[inline]
pub(super) fn signed_number(cell: &[u8]) -> Option<i64> {
    let magnitude = |digits| whole_number(digits).map(|value| value.min(i64::MAX as u64) as i64);
    match cell {
        [b'-', digits @ ..] => magnitude(digits).map(|value| -value),
        _ => magnitude(cell),
    }
}

/// The position in `cell`, which may be negative, or what is wrong with it. `which` is "start" or
/// "end".
#[inline]
pub(super) fn parse_position(which: &str, cell: &[u8]) -> Result<i64, String> {
    let cause = match signed_number(cell) {
        Some(value) if value.unsigned_abs() <= MAX_RECORD_BASES => return Ok(value),
        Some(_) => "is past the limit of 2^40 bases",
        None if is_scientific_notation(cell) => {
            "is in scientific notation, which can lose digits; save positions in full \
             (in R, after `options(scipen = 99)`)"
        }
        None => "is not a whole number",
    };
    Err(format!("the {which}, '{}', {cause}", shorten(&decode_name(cell))))
}

fn is_scientific_notation(cell: &[u8]) -> bool {
    let text = String::from_utf8_lossy(cell).replace(',', ".");
    text.contains(['e', 'E']) && text.parse::<f64>().is_ok()
}

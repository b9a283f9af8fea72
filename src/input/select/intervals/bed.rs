//! Reads the lines of a BED file as editors, spreadsheets and scripts save them.

use std::ops::Range;

use super::{not_bed, plain};
use crate::input::{
    MAX_RECORD,
    decode::text::{Text, is_blank},
    fault::{Fault, excerpt},
    format::lines::{self, spell},
};
use crate::sequence::{Coordinate, Taken};

const MAX_LINE: usize = 1 << 20;

/// Gives `take` the line number, the record, the range and the name of each interval.
pub(super) fn read(
    text: &mut Text,
    mut take: impl FnMut(u64, &str, Range<Coordinate>, &str) -> Result<(), Fault>,
) -> Result<(), Fault> {
    if let Some(cause) = not_bed::by_start(text.peek(not_bed::HEAD)?) {
        return Err(Fault::new(cause));
    }
    let (mut bytes, mut header, mut has_intervals) = (Vec::new(), None::<Vec<u8>>, false);
    while lines::next_line(text)?.is_some() {
        let (number, mut rest, mut line_ends) = (text.line(), text.buffered(), 0);
        // Up to the first interval, a line that looks plain may show another format.
        while has_intervals && let Some(line) = plain::take_line(&mut rest) {
            take(number + line_ends, line.chrom, line.range, line.name)?;
            line_ends += 1;
        }
        if line_ends > 0 {
            text.advance(Taken { bytes: text.buffered().len() - rest.len(), line_ends });
            continue;
        }

        read_line(text, &mut bytes)?;
        let row = Row::split(&bytes);
        let range = row.range();
        if (range.is_err() || !has_intervals)
            && let Some(cause) = not_bed::by_line(bytes.trim_ascii())
        {
            return Err(Fault::on_line(number, cause));
        }
        if let Some(header) =
            header.as_deref().filter(|_| !has_intervals && !row.chrom.starts_with(b"#"))
            && let Some(cause) = not_bed::by_header(header, &bytes)
        {
            return Err(Fault::on_line(number, cause));
        }
        match range {
            _ if row.chrom.starts_with(b"#") => {}
            Ok(range) => {
                has_intervals = true;
                take(number, &spell(row.chrom), range, &spell(row.name))?;
            }
            Err(_) if row.is_filler() || header.as_ref() == Some(&bytes) => {}
            Err(_) if row.is_header() && header.is_none() && !has_intervals => {
                header = Some(bytes.clone());
            }
            Err(cause) => return Err(Fault::on_line(number, cause)),
        }
    }
    Ok(())
}

fn read_line(text: &mut Text, bytes: &mut Vec<u8>) -> Result<(), Fault> {
    let number = text.line();
    bytes.clear();
    text.for_line(|piece| {
        bytes.extend_from_slice(piece);
        match bytes.len() {
            ..=MAX_LINE => lines::check_text(piece, number),
            _ => Err(Fault::on_line(number, "the line is over the limit of 1 MiB")),
        }
    })
}

/// The first four columns of a line. Those that it lacks are empty.
struct Row<'a> {
    chrom: &'a [u8],
    start: &'a [u8],
    end: &'a [u8],
    name: &'a [u8],
    /// Whether tabs and white space would take different numbers for the positions.
    is_doubtful: bool,
}

impl<'a> Row<'a> {
    /// Any white space sets off the first three columns, which cannot hold any. The name is all up
    /// to the next tab in a line of tabs, and one word in a line of spaces.
    fn split(line: &'a [u8]) -> Self {
        let mut rest = line;
        let [chrom, start, end] = [(); 3].map(|()| unquoted(next_word(&mut rest)));
        let name = match &rest[rest.iter().take_while(|&&byte| byte == b' ').count()..] {
            [b'\t', rest @ ..] => rest.split(|&byte| byte == b'\t').next().unwrap_or(rest),
            mut rest => next_word(&mut rest),
        };
        let mut by_tabs = line.trim_ascii_start().split(|&byte| byte == b'\t');
        let mut next_is = |word| by_tabs.next().is_some_and(|it| unquoted(it.trim_ascii()) == word);
        let is_doubtful = lines::is_number(next_word(&mut rest))
            && next_is(chrom)
            && !(next_is(start) && next_is(end));
        Self { chrom, start, end, name: unquoted(name.trim_ascii()), is_doubtful }
    }

    fn range(&self) -> Result<Range<Coordinate>, String> {
        if self.end.is_empty() {
            let count = if self.start.is_empty() { "1 column" } else { "2 columns" };
            return Err(format!("it has {count}, and BED needs a record, a start and an end"));
        }
        if self.is_doubtful {
            return Err("a position is empty or has a space in it; \
                        set off each column with one tab"
                .into());
        }
        match (position("start", self.start)?, position("end", self.end)?) {
            (start, end) if start <= end => Ok(start..end),
            (start, end) => Err(format!("the end, {end}, is before the start, {start}")),
        }
    }

    fn is_filler(&self) -> bool {
        let is_for_browser = matches!(self.chrom, b"track" | b"browser");
        [self.chrom, self.start, self.end].iter().all(|column| column.is_empty())
            || (is_for_browser && !lines::is_number(self.start))
    }

    /// Two equal words, such as `NA`, are missing values and not titles.
    fn is_header(&self) -> bool {
        let is_word = |column: &[u8]| column.first().is_some_and(u8::is_ascii_alphabetic);
        is_word(self.start) && is_word(self.end) && self.start != self.end
    }
}

#[inline]
fn next_word<'a>(rest: &mut &'a [u8]) -> &'a [u8] {
    let from = &rest[rest.iter().take_while(|&&byte| is_blank(byte)).count()..];
    let word;
    (word, *rest) = from.split_at(from.iter().take_while(|&&byte| !is_blank(byte)).count());
    word
}

/// R and spreadsheets put text in quotes.
pub(super) fn unquoted(column: &[u8]) -> &[u8] {
    match column {
        [b'"', inner @ .., b'"'] => inner,
        _ => column,
    }
}

#[inline]
fn position(which: &str, column: &[u8]) -> Result<Coordinate, String> {
    let cause = match lines::number(column).or_else(|| formatted_number(column)) {
        Some(value @ ..=MAX_RECORD) => return Ok(value),
        Some(_) => "is past the limit of 2^40 bases",
        None if column.strip_prefix(b"-").is_some_and(lines::is_number) => "is negative",
        None if is_scientific(column) => {
            "is in scientific notation, which can lose digits; save positions in full \
             (in R, after `options(scipen = 99)`)"
        }
        None => "is not a whole number; the columns are a record, a start and an end",
    };
    Err(format!("the {which}, '{}', {cause}", excerpt(&spell(column))))
}

/// `1,200` from a spreadsheet, or `1200.0` from a column of floats.
fn formatted_number(column: &[u8]) -> Option<u64> {
    let groups: Vec<_> =
        column.strip_suffix(b".0").unwrap_or(column).split(|&b| b == b',').collect();
    let is_grouped = groups[1..].iter().all(|group| group.len() == 3) && !groups[0].is_empty();
    lines::number(&groups.concat()).filter(|_| is_grouped)
}

fn is_scientific(column: &[u8]) -> bool {
    let text = String::from_utf8_lossy(column).replace(',', ".");
    text.contains(['e', 'E']) && text.parse::<f64>().is_ok()
}

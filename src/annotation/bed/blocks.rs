//! The blocks of a line of BED12, such as the exons of a transcript.

use std::ops::Range;

use crate::input::{
    lines::{decode_name, parse_digits},
    shorten,
};

/// The columns that hold blocks, counted from 0: blockCount, blockSizes and blockStarts.
pub(super) const BLOCK_COLUMNS: Range<usize> = 9..12;

/// The blocks that the three `columns` give, counted from the start of an interval of `length`
/// bases, or what is wrong with them.
pub(super) fn parse(columns: [&[u8]; 3], length: u64) -> Result<Vec<Range<u64>>, String> {
    let [count, sizes, starts] = columns;
    let count = parse_digits(count).filter(|&count| count > 0).ok_or_else(|| {
        format!(
            "the number of blocks, '{}', is not a number from 1 up",
            shorten(&decode_name(count))
        )
    })?;
    let sizes = parse_number_list("sizes", sizes, count)?;
    let starts = parse_number_list("starts", starts, count)?;
    let block = |(start, size): (u64, u64)| match start.saturating_add(size) {
        end if end <= length => Ok(start..end),
        end => Err(format!(
            "a block ends {end} bases after the start, and the interval has only {length}; \
             the starts of blocks count from the interval's start"
        )),
    };
    starts.into_iter().zip(sizes).map(block).collect()
}

/// `count` numbers with commas between them. UCSC puts a comma after the last one too.
fn parse_number_list(what: &str, column: &[u8], count: u64) -> Result<Vec<u64>, String> {
    let items = column.strip_suffix(b",").unwrap_or(column).split(|&byte| byte == b',');
    let numbers: Option<Vec<_>> = items.map(|item| parse_digits(item.trim_ascii())).collect();
    numbers.filter(|numbers| numbers.len() as u64 == count).ok_or_else(|| {
        format!(
            "the {what} of the blocks, '{}', are not a list of {count} whole numbers",
            shorten(&decode_name(column))
        )
    })
}

/// Whether `columns` are valid and give more than one block.
pub(super) fn are_several(columns: [&[u8]; 3], length: u64) -> bool {
    parse_digits(columns[0]).is_some_and(|count| count > 1) && parse(columns, length).is_ok()
}

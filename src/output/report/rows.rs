//! What several parts of the page say about a command's rows.

use crate::{
    density::range::DensityCondition,
    output::decimal::{gc_millionths, push_number},
    scan::{Column, Description, Ranking},
    sequence::Region,
};

/// A number that is larger for a row that ranks higher. The row must have a counted base.
pub(super) fn rank_key(description: &Description, row: &Region) -> u64 {
    // The value is mapped to an integer that sorts the same way and is below 2^63. The top bit can
    // then put one set of rows above all the rest.
    let value = || match description.plotted_column().map(|column| (column.value)(row)) {
        Some(value) => ((1 << 62) + (value.approximate() * 1e6).round() as i64) as u64,
        None => gc_millionths(row),
    };
    let min_counted = description.ranked_last.as_ref().map_or(0, |&(bases, _)| bases);
    match description.ranking {
        Ranking::Longest => row.len(),
        Ranking::Lowest => !value(),
        Ranking::Highest => u64::from(row.counted_bases() >= min_counted) << 63 | value(),
        Ranking::ByKey { key, .. } => key(row),
    }
}

/// The row's name, band or class, if it has one, and the place of that in a sorted table.
pub(super) fn row_label<'a>(
    description: &'a Description,
    row: &Region,
) -> Option<(&'a str, usize)> {
    let layout = &description.layout;
    let name = layout.intervals.as_ref().zip(row.interval());
    let stratum = layout.file_set.zip(row.stratum_index());
    (name.map(|(intervals, at)| (intervals.name(at), at)))
        .or(stratum.map(|(files, at)| (files.strata[at], at)))
        .or(row.domain_class().map(|class| (class.name(), class as usize)))
}

/// The value that `row` has in `column`, as tables write it. It is empty if it is not defined.
pub(super) fn column_text(column: &Column, row: &Region) -> String {
    let value = (column.value)(row);
    let mut text = Vec::new();
    if value.is_defined() {
        push_number(&mut text, value);
    }
    String::from_utf8_lossy(&text).into()
}

/// The bounds on GC that the rows were asked to meet.
pub(super) fn thresholds_in_percent(description: &Description) -> Vec<f64> {
    let bounds = match description.condition {
        Some(DensityCondition::Threshold(threshold)) => vec![threshold.ratio()],
        Some(DensityCondition::Between(least, most)) => vec![least, most],
        None => Vec::new(),
    };
    bounds.iter().map(|bound| 100.0 * bound.as_float()).collect()
}

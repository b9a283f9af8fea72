//! Where a running total, such as cumulative skew, is lowest and highest in a record.

use serde::Serialize;

use crate::{scan::Column, sequence::Region};

/// The value that a running total has at the end of a window.
#[derive(Clone, Copy, Serialize)]
pub struct TurningPoint {
    pub value: i64,
    pub position: u64,
    #[serde(skip)]
    pub window: Region,
}

/// The lowest and the highest point of a running total. If several points tie, the first is kept.
#[derive(Clone, Copy, Serialize)]
pub struct Extremes {
    pub minimum: TurningPoint,
    pub maximum: TurningPoint,
}

impl Extremes {
    /// The extremes of the running total `column` in `rows`, if there are any rows.
    pub fn of(rows: &[Region], column: Column) -> Option<Self> {
        let value = |row: &&Region| (column.value)(row).approximate() as i64;
        let point =
            |row: &Region| TurningPoint { value: value(&row), position: row.end, window: *row };
        let minimum = point(rows.iter().min_by_key(value)?);
        Some(Self { minimum, maximum: point(rows.iter().rev().max_by_key(value)?) })
    }

    /// The extremes of two stretches together.
    pub fn join(earlier: Option<Self>, later: Option<Self>) -> Option<Self> {
        let Some((mut joined, later)) = earlier.zip(later) else { return earlier.or(later) };
        if later.minimum.value < joined.minimum.value {
            joined.minimum = later.minimum;
        }
        if later.maximum.value > joined.maximum.value {
            joined.maximum = later.maximum;
        }
        Some(joined)
    }

    pub fn named(self) -> [(&'static str, TurningPoint); 2] {
        [("minimum", self.minimum), ("maximum", self.maximum)]
    }
}

//! A part of a record, written as samtools writes it.

use std::{fmt, ops::Range, str::FromStr};

use noodles::core::region::Interval;

use crate::sequence::Coordinate;

/// `name`, `name:start` or `name:start-end`: 1-based and inclusive, with commas allowed.
///
/// A record whose whole name is this text matches too. Braces mark the name where that is in
/// doubt, as in `{chr1:0-8}` or `{chr1:0-8}:2-5`.
///
/// ```
/// use gcsweep::Locus;
///
/// assert!("chrX:1,000-2,000".parse::<Locus>().is_ok());
/// assert!("chrX:2000-1000".parse::<Locus>().is_err());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Locus {
    pub(crate) text: String,
    pub(crate) name: String,
    start: Coordinate,
    end: Option<Coordinate>,
}

/// Why a text is not a [`Locus`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{0}; a region is written as chr1, chr1:500 or chr1:500-900, counting from 1, and a name that ends like one goes in braces"
)]
pub struct LocusError(&'static str);

impl Locus {
    /// The coordinates that this selects from a record that it names, if they lie inside it.
    pub(crate) fn range_in(&self, name: &str, length: u64) -> Option<Range<Coordinate>> {
        if name == self.text {
            return Some(0..length);
        }
        let end = self.end.unwrap_or(length);
        (self.start < end && end <= length).then_some(self.start..end)
    }
}

impl FromStr for Locus {
    type Err = LocusError;

    fn from_str(text: &str) -> Result<Self, LocusError> {
        let is_range = |suffix: &str| suffix.bytes().all(|byte| b"0123456789,-".contains(&byte));
        let split = text.rsplit_once(':').filter(|(_, suffix)| is_range(suffix));
        let (name, range) = split.unwrap_or((text, ""));
        let braced = name.strip_prefix('{').and_then(|name| name.strip_suffix('}'));
        let name = braced.unwrap_or(name);
        if name.is_empty() {
            return Err(LocusError("the name is missing"));
        }
        let range = range.replace(',', "");
        let interval: Interval = (range.strip_suffix('-').unwrap_or(&range).parse())
            .map_err(|_| LocusError("the positions are not whole numbers from 1 up"))?;
        let start = interval.start().map_or(0, |start| start.get() as u64 - 1);
        let end = interval.end().map(|end| end.get() as u64);
        if end.is_some_and(|end| end <= start) {
            return Err(LocusError("it ends before it starts"));
        }
        Ok(Self { text: text.into(), name: name.into(), start, end })
    }
}

impl fmt::Display for Locus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

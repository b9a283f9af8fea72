//! A part of a record, written as samtools writes it.

use std::{fmt, ops::Range, str::FromStr};

use crate::sequence::Coordinate;

/// `name`, `name:start` or `name:start-end`: 1-based and inclusive, as in samtools.
///
/// Either position may be left out, and may be written `1,500`, `1.5k` or `15e2`.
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
    /// Why the text is taken only as a name, though it ends like a range.
    pub(crate) malformed: Option<LocusError>,
}

/// Why a text is not a [`Locus`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{0}; a region is written as chr1, chr1:500 or chr1:500-900, counting from 1, and a name that ends like one goes in braces"
)]
pub struct LocusError(&'static str);

impl Locus {
    /// As [`FromStr`], but a text with a malformed range is the name of a record, such as the
    /// `chr1:0-500` that `bedtools getfasta` writes.
    pub(crate) fn lenient(text: &str) -> Result<Self, LocusError> {
        text.parse().or_else(|error| match text {
            "" => Err(error),
            _ => Ok(Self::whole(text, text, Some(error))),
        })
    }

    fn whole(text: &str, name: &str, malformed: Option<LocusError>) -> Self {
        Self { text: text.into(), name: name.into(), start: 0, end: None, malformed }
    }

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
        let (name, range) = text.rsplit_once(':').unwrap_or((text, ""));
        let is_made_of = |allowed: &str| range.chars().all(|next| allowed.contains(next));
        let locus = match bounds(range) {
            Ok((start, end)) if is_made_of("0123456789,-") || !unbraced(name).is_empty() => {
                Self { start, end, ..Self::whole(text, unbraced(name), None) }
            }
            Err(error) if is_made_of("0123456789,-") => return Err(error),
            // Any other ending may well be part of a name.
            other => {
                let is_meant = range.starts_with(|first: char| first.is_ascii_digit());
                let malformed = other.err().filter(|_| is_meant && unbraced(text) == text);
                Self::whole(text, unbraced(text), malformed)
            }
        };
        if locus.name.is_empty() { Err(LocusError("the name is missing")) } else { Ok(locus) }
    }
}

fn unbraced(name: &str) -> &str {
    name.strip_prefix('{').and_then(|name| name.strip_suffix('}')).unwrap_or(name)
}

/// The start, counted from 0, and the end if there is one.
fn bounds(range: &str) -> Result<(Coordinate, Option<Coordinate>), LocusError> {
    let range = range.replace(',', "");
    let (start, end) = range.split_once('-').unwrap_or((&range, ""));
    let [start, end] = [start, end].map(|text| match position(text) {
        _ if text.is_empty() => Ok(None),
        Some(position @ 1..) => Ok(Some(position)),
        _ => Err(LocusError("the positions are not whole numbers from 1 up")),
    });
    match (start?.map_or(0, |start| start - 1), end?) {
        (start, Some(end)) if end <= start => Err(LocusError("it ends before it starts")),
        bounds => Ok(bounds),
    }
}

/// A whole number, which may have a fraction if an exponent or a unit makes up for it.
fn position(text: &str) -> Option<Coordinate> {
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let exponent: u32 = match &*unit.to_ascii_lowercase() {
        "" => 0,
        "k" => 3,
        "m" => 6,
        "g" => 9,
        unit => unit.strip_prefix('e')?.parse().ok()?,
    };
    let (whole, fraction) = digits.split_once('.').filter(|_| exponent > 0).unwrap_or((digits, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits = Some([whole, fraction].concat()).filter(|digits| !digits.starts_with('+'))?;
    let scale = 10u64.checked_pow(exponent.checked_sub(fraction.len().try_into().ok()?)?)?;
    digits.parse::<u64>().ok()?.checked_mul(scale)
}

impl fmt::Display for Locus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

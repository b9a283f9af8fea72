//! The searches on plain bits, as the library offers them.

use std::{iter::once, ops::Range};

use super::{
    Bits, Cores, Extreme, Find, Regions, SearchError, Searcher, Serial, Slope, Threshold, Walk,
    check_cores, densest_in, length_limits,
};

/// The longest region that meets `threshold`, and the leftmost of those. Takes linear time.
///
/// ```
/// use gcsweep::{Bits, Threshold, longest};
///
/// let bits: Bits = "010110101100".chars().map(|digit| digit == '1').collect();
/// assert_eq!(longest(&bits, Threshold::AtLeast("0.7".parse()?)), Some(3..10));
/// assert_eq!(longest(&bits, Threshold::Exactly("0.6".parse()?)), Some(0..10));
/// assert_eq!(longest(&bits, Threshold::Exactly("1/13".parse()?)), None);
/// # Ok::<(), gcsweep::RatioError>(())
/// ```
pub fn longest(bits: &Bits, threshold: Threshold) -> Option<Range<usize>> {
    let walk = Walk { bits, slope: &Slope::new(threshold) };
    Searcher::default().longest(walk, 0..bits.len(), 1, Serial)
}

/// The [`longest`] region, then the same on either side of it, down to `min_length` bits.
///
/// The regions do not overlap, and come in order of position. Takes O(n log n) time.
///
/// ```
/// use gcsweep::{Bits, Threshold, regions};
///
/// let bits: Bits = "1100000011100".chars().map(|digit| digit == '1').collect();
/// assert_eq!(regions(&bits, Threshold::AtLeast("2/3".parse()?), 3), [0..3, 7..11]);
/// # Ok::<(), gcsweep::RatioError>(())
/// ```
pub fn regions(bits: &Bits, threshold: Threshold, min_length: usize) -> Vec<Range<usize>> {
    Regions::new(threshold, min_length).find_all(bits, 0..bits.len())
}

/// The cores of at least `min_length` bits, in order. Takes linear time.
///
/// Every prefix and every suffix of a core is strictly beyond `threshold`, and no longer such
/// region contains it. Fails for [`Threshold::Exactly`].
///
/// ```
/// use gcsweep::{Bits, Threshold, cores};
///
/// let bits: Bits = "1100000011100".chars().map(|digit| digit == '1').collect();
/// assert_eq!(cores(&bits, Threshold::AtLeast("2/3".parse()?), 2)?, [0..2, 8..11]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn cores(
    bits: &Bits,
    threshold: Threshold,
    min_length: usize,
) -> Result<Vec<Range<usize>>, SearchError> {
    check_cores(threshold)?;
    Ok(Cores::new(threshold, min_length).find_all(bits, 0..bits.len()))
}

/// The region of highest or lowest density among those of `min_length` to `max_length` bits;
/// leftmost, then shortest, on a tie. Takes linear time.
///
/// Fails if `min_length` is 0 or above `max_length`.
///
/// ```
/// use gcsweep::{Bits, Extreme, densest};
///
/// let bits: Bits = "0011011000".chars().map(|digit| digit == '1').collect();
/// assert_eq!(densest(&bits, Extreme::Highest, 4, None)?, Some(2..7));
/// assert_eq!(densest(&bits, Extreme::Highest, 4, Some(4))?, Some(2..6));
/// # Ok::<(), gcsweep::SearchError>(())
/// ```
pub fn densest(
    bits: &Bits,
    extreme: Extreme,
    min_length: usize,
    max_length: Option<usize>,
) -> Result<Option<Range<usize>>, SearchError> {
    let lengths = length_limits(min_length, max_length)?;
    Ok(densest_in(bits, once(0..bits.len()), extreme, &lengths, Serial))
}

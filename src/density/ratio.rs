//! Thresholds as exact fractions, and how they are parsed.

use std::{fmt, str::FromStr};

const MAX_DENOMINATOR: u64 = 1_000_000;
const DECIMAL_PLACES: usize = 6;

/// A fraction from 0 to 1, in lowest terms, whose denominator is at most 1,000,000.
///
/// ```
/// use gcsweep::Ratio;
///
/// let ratio = Ratio::new(6, 10)?;
/// assert_eq!(ratio.to_string(), "3/5");
/// for text in ["0.6", "60%", "3/5"] {
///     assert_eq!(text.parse::<Ratio>()?, ratio);
/// }
/// # Ok::<(), gcsweep::RatioError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    numerator: u64,
    denominator: u64,
}

/// Why a text or a pair of numbers is not a [`Ratio`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RatioError(String);

impl RatioError {
    fn new(cause: impl fmt::Display) -> Self {
        Self(format!("{cause}; a threshold is written as 0.6, 60% or 3/5"))
    }

    fn above_one() -> Self {
        Self::new("it is above 1")
    }
}

impl Ratio {
    /// Reduces `numerator / denominator` to lowest terms.
    pub fn new(numerator: u64, denominator: u64) -> Result<Self, RatioError> {
        if denominator == 0 {
            return Err(RatioError::new("the denominator is 0"));
        }
        if numerator > denominator {
            return Err(RatioError::above_one());
        }
        let ratio = Self::reduced(numerator, denominator);
        if ratio.denominator > MAX_DENOMINATOR {
            return Err(RatioError::new("its reduced denominator is above 1000000"));
        }
        Ok(ratio)
    }

    /// Rounds `part / whole` down to a whole number of millionths.
    pub(crate) fn floor(part: usize, whole: usize) -> Self {
        let millionths = part as u128 * u128::from(MAX_DENOMINATOR) / whole as u128;
        Self::reduced(millionths as u64, MAX_DENOMINATOR)
    }

    fn reduced(numerator: u64, denominator: u64) -> Self {
        let mut divisor = denominator;
        let mut rest = numerator;
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Self { numerator: numerator / divisor, denominator: denominator / divisor }
    }

    /// Parses a ratio, rounding a decimal to six places, and says whether that moved it by more
    /// than 10⁻¹². [`str::parse`] refuses such a decimal.
    ///
    /// ```
    /// use gcsweep::Ratio;
    ///
    /// assert_eq!(Ratio::parse_rounded("0.6000004")?, (Ratio::new(3, 5)?, true));
    /// assert_eq!(Ratio::parse_rounded("0.6000000000000001")?, (Ratio::new(3, 5)?, false));
    /// # Ok::<(), gcsweep::RatioError>(())
    /// ```
    pub fn parse_rounded(text: &str) -> Result<(Self, bool), RatioError> {
        let text = text.trim();
        if let Some((numerator, denominator)) = text.split_once('/') {
            let whole = |part: &str| {
                let number = part.trim().parse::<u64>();
                number.map_err(|_| RatioError::new("a fraction takes two whole numbers"))
            };
            return Ok((Self::new(whole(numerator)?, whole(denominator)?)?, false));
        }
        if text.contains(',') {
            return Err(RatioError::new("the decimal mark is a point, not a comma"));
        }
        match text.strip_suffix('%') {
            Some(number) => parse_decimal(number.trim_end(), 2),
            None => parse_decimal(text, 0).map_err(|error| match parse_decimal(text, 2) {
                Ok(_) => RatioError::new(format!("it is above 1 (did you mean {text}%?)")),
                Err(_) => error,
            }),
        }
    }

    /// The numerator, in lowest terms.
    pub fn numerator(self) -> u64 {
        self.numerator
    }

    /// The denominator, in lowest terms.
    pub fn denominator(self) -> u64 {
        self.denominator
    }

    /// The nearest double, for display and estimates. Searches compare ratios exactly.
    pub(crate) fn as_float(self) -> f64 {
        self.numerator() as f64 / self.denominator() as f64
    }

    /// One minus this ratio.
    pub(crate) fn complement(self) -> Self {
        Self { numerator: self.denominator - self.numerator, ..self }
    }
}

/// Parses `text` with its decimal point moved `shift` places to the left, and says whether rounding
/// changed its value.
fn parse_decimal(text: &str, shift: usize) -> Result<(Ratio, bool), RatioError> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = format!("{whole}{fraction}");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(RatioError::new("it is not a number from 0 to 1"));
    }

    // The digits are split after the sixth decimal place, which is the last that is kept, and after
    // the twelfth, which is the last that counts as a real difference.
    let padded = format!("00{digits}{:0<12}", "");
    let (kept, dropped) = padded.split_at(2 + whole.len() - shift + DECIMAL_PLACES);
    let (next, tail) = dropped.split_at(DECIMAL_PLACES);
    let number = |digits: &str| digits.parse::<u64>().map_err(|_| RatioError::above_one());
    let kept = number(kept)?;
    let next = number(next)?;
    let has_tail = tail.bytes().any(|byte| byte != b'0');
    if (kept, next, has_tail) > (MAX_DENOMINATOR, 0, false) {
        return Err(RatioError::above_one());
    }

    let rounded = kept + u64::from(next >= MAX_DENOMINATOR / 2);
    let was_rounded = (next, has_tail) > (1, false) && next < MAX_DENOMINATOR - 1;
    Ok((Ratio::reduced(rounded, MAX_DENOMINATOR), was_rounded))
}

impl FromStr for Ratio {
    type Err = RatioError;

    fn from_str(text: &str) -> Result<Self, RatioError> {
        match Self::parse_rounded(text)? {
            (ratio, false) => Ok(ratio),
            (_, true) => Err(RatioError::new("it has more than six decimal places")),
        }
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.numerator, self.denominator)
    }
}

/// What the density of a region must be. Density is the share of ones, or of G and C.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Threshold {
    /// At least this: Burton's bounded density problem.
    AtLeast(Ratio),
    /// At most this: the bounded density problem with ones and zeros exchanged.
    AtMost(Ratio),
    /// Exactly this: Burton's fixed density problem.
    Exactly(Ratio),
}

impl Threshold {
    /// The ratio that densities are compared with.
    pub fn ratio(self) -> Ratio {
        let (Self::AtLeast(ratio) | Self::AtMost(ratio) | Self::Exactly(ratio)) = self;
        ratio
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accepted_spellings() {
        for (text, expected, was_rounded) in [
            ("0", "0/1", false),
            ("1", "1/1", false),
            ("1.000000000", "1/1", false),
            ("100%", "1/1", false),
            (".5", "1/2", false),
            ("5%", "1/20", false),
            (".5%", "1/200", false),
            (" 41.5 % ", "83/200", false),
            ("2000000/4000000", "1/2", false),
            ("0.000001", "1/1000000", false),
            ("0.3333333", "333333/1000000", true),
            ("66.66666%", "666667/1000000", true),
            ("0.9999996", "1/1", true),
            ("0.600000000001", "3/5", false),
            ("0.6000000000011", "3/5", true),
            ("0.599999999999", "3/5", false),
            ("0.5999999999989", "3/5", true),
        ] {
            let (ratio, found_rounded) = Ratio::parse_rounded(text).unwrap();
            assert_eq!(
                (ratio.to_string().as_str(), found_rounded),
                (expected, was_rounded),
                "{text}"
            );
            assert_eq!(text.parse::<Ratio>().is_err(), was_rounded, "{text}");
        }
    }

    #[test]
    fn refusals_name_the_cause_and_show_the_spelling() {
        for (text, cause) in [
            ("60", "did you mean 60%"),
            ("0,6", "not a comma"),
            ("101%", "above 1"),
            ("1.0000000000000001", "above 1"),
            ("99999999999999999999999", "above 1"),
            ("6/5", "above 1"),
            ("1/0", "denominator is 0"),
            ("1/1000003", "above 1000000"),
            ("0.5/1", "whole numbers"),
            ("-0.1", "not a number"),
            ("1e-1", "not a number"),
            ("NaN", "not a number"),
            ("٠.٥", "not a number"),
            (".", "not a number"),
            ("", "not a number"),
        ] {
            let message = text.parse::<Ratio>().unwrap_err().to_string();
            assert!(message.contains(cause) && message.contains("60% or 3/5"), "{text}: {message}");
        }
    }
}

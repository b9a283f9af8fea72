//! Parses the options that take a threshold or another ratio.

use super::warn;
use crate::{Ratio, RatioError};

/// A ratio from the command line, and whether the user should be warned that it was rounded.
#[derive(Clone, Copy)]
pub struct RoundedRatio {
    ratio: Ratio,
    was_rounded: bool,
}

impl RoundedRatio {
    /// Returns the ratio, with a warning if it was rounded.
    pub fn warn_if_rounded(self) -> Ratio {
        let Self { ratio, was_rounded } = self;
        if was_rounded {
            warn(format_args!(
                "the threshold is rounded to six decimals, as {ratio}; a fraction such as 1/3 is exact"
            ));
        }
        ratio
    }
}

/// Parses a share from 0 to 1.
pub fn parse_share(text: &str) -> Result<RoundedRatio, RatioError> {
    Ratio::parse_rounded(text).map(|(ratio, was_rounded)| RoundedRatio { ratio, was_rounded })
}

/// Parses a number that may be above 1, and returns its numerator and denominator.
pub fn parse_fraction(text: &str) -> Result<(u32, u32), &'static str> {
    let text = text.trim();
    let whole = |digits: &str| digits.trim().parse::<u32>().ok();
    let parsed = if let Some((numerator, denominator)) = text.split_once('/') {
        whole(numerator).zip(whole(denominator))
    } else {
        let (number, shift) = text.strip_suffix('%').map_or((text, 0), |number| (number, 2));
        let (units, places) = number.split_once('.').unwrap_or((number, ""));
        whole(&format!("{units}{places}")).zip(10u32.checked_pow(places.len() as u32 + shift))
    };
    parsed
        .filter(|&(_, denominator)| denominator > 0)
        .ok_or("a ratio is written as 0.6, 1.25 or 3/5, with up to nine digits")
}

/// Parses a decimal number, as seqtk does.
pub fn parse_float(text: &str) -> Result<f64, &'static str> {
    text.parse().map_err(|_| "write it as a decimal, such as 0.6, as for seqtk")
}

#[cfg(test)]
mod tests {
    use super::parse_fraction;

    #[test]
    fn spellings() {
        for (text, expected) in [
            ("0.6", (6, 10)),
            ("1.25", (125, 100)),
            ("2", (2, 1)),
            ("3/5", (3, 5)),
            ("65%", (65, 100)),
        ] {
            assert_eq!(parse_fraction(text), Ok(expected));
        }
        for text in ["", ".", "-1", "0,6", "1/0", "1e3", "0.1234567891"] {
            assert!(parse_fraction(text).is_err(), "{text}");
        }
    }
}

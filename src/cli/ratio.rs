//! Thresholds and ratios as people write them.

use super::say;
use crate::{Ratio, RatioError};

/// A ratio, and whether rounding changed it enough to say so.
#[derive(Clone, Copy)]
pub struct Rounded(Ratio, bool);

impl Rounded {
    /// Gives a warning if it was rounded.
    pub fn take(self) -> Ratio {
        let Self(ratio, was_rounded) = self;
        if was_rounded {
            say(format_args!(
                "warning: the threshold is rounded to six decimals, as {ratio}; a fraction such as 1/3 is exact"
            ));
        }
        ratio
    }
}

/// A share from 0 to 1.
pub fn share(text: &str) -> Result<Rounded, RatioError> {
    Ratio::parse_rounded(text).map(|(ratio, was_rounded)| Rounded(ratio, was_rounded))
}

/// The numerator and denominator of a number that may be above 1.
pub fn any(text: &str) -> Result<(u32, u32), &'static str> {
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

/// A number as seqtk reads it.
pub fn float(text: &str) -> Result<f64, &'static str> {
    text.parse().map_err(|_| "write it as a decimal, such as 0.6, as for seqtk")
}

#[cfg(test)]
mod tests {
    use super::any;

    #[test]
    fn spellings() {
        for (text, expected) in [
            ("0.6", (6, 10)),
            ("1.25", (125, 100)),
            ("2", (2, 1)),
            ("3/5", (3, 5)),
            ("65%", (65, 100)),
        ] {
            assert_eq!(any(text), Ok(expected));
        }
        for text in ["", ".", "-1", "0,6", "1/0", "1e3", "0.1234567891"] {
            assert!(any(text).is_err(), "{text}");
        }
    }
}

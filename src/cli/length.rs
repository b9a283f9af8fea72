//! Lengths as people write them.

/// Far above the longest record, and low enough that sums of lengths cannot overflow.
const MAX: u64 = 1 << 50;

/// A length of 0 or more.
pub fn any(text: &str) -> Result<u64, String> {
    parse(text)
        .map_err(|cause| format!("{cause}; a length is written as 5000, 5,000, 5k, 5kb or 1.5M"))
}

/// A length of 1 or more.
pub fn positive(text: &str) -> Result<u64, String> {
    any(text).and_then(
        |length| if length == 0 { Err("it is 0; use 1 or more".into()) } else { Ok(length) },
    )
}

fn parse(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let text = text.strip_suffix("bp").or(text.strip_suffix('b')).unwrap_or(&text);
    let unit = [('k', 3), ('m', 6), ('g', 9)]
        .into_iter()
        .find_map(|(unit, zeros)| Some((text.strip_suffix(unit)?, zeros)));
    let (number, zeros) = unit.unwrap_or((text, 0));
    let (whole, fraction) = number.trim_end().split_once('.').unwrap_or((number.trim_end(), ""));

    let digits = whole.replace(',', "") + fraction;
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err("it is not a number of bases");
    }
    if whole.starts_with(',') || whole.split(',').skip(1).any(|group| group.len() != 3) {
        return Err("a comma separates thousands");
    }
    // `5.000` is five thousand in much of the world, so it is not read as five.
    let Some(padding) = usize::checked_sub(zeros, fraction.len()) else {
        return Err("it is not a whole number of bases");
    };
    (digits + &"0".repeat(padding))
        .parse()
        .ok()
        .filter(|&length| length <= MAX)
        .ok_or("it is too large")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings() {
        for text in ["5000", "5,000", "5k", "5K", "5kb", "5 kbp", "5000bp", "0.005M", "5.0k"] {
            assert_eq!(any(text), Ok(5000), "{text}");
        }
        assert_eq!((any("1.5M"), any("2Gb"), any("0")), (Ok(1_500_000), Ok(2_000_000_000), Ok(0)));
        for text in
            ["", "k", "-5", "1,5k", ",500", "5.000", "1.2345k", "1e3", "5kk", "99999999999G"]
        {
            assert!(any(text).unwrap_err().contains("5kb or 1.5M"), "{text}");
        }
        assert!(positive("0k").is_err());
    }
}

//! Formats numbers with integer arithmetic, which is fast and gives the same digits on every
//! machine.

use std::io::Write;

use crate::{scan::Number, sequence::Region};

/// OR-ing this into eight digits, one to a byte, turns them into ASCII.
const ASCII_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
const EIGHT_DIGITS: u64 = 100_000_000;
const MILLION: u64 = 1_000_000;

/// The four decimal digits of each number under 10,000. Each digit takes one byte, as a value from
/// 0 to 9, and the leftmost digit is in the lowest byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut number = 1;
    while number < table.len() {
        table[number] = table[number / 10] >> 8 | (number as u32 % 10) << 24;
        number += 1;
    }
    table
};

/// The eight digits of `number`, laid out as in [`FOUR_DIGITS`].
#[inline(always)]
const fn eight_digits(number: u64) -> u64 {
    let high = number as u32 / 10_000;
    let low = number as u32 % 10_000;
    FOUR_DIGITS[high as usize] as u64 | (FOUR_DIGITS[low as usize] as u64) << 32
}

#[inline(always)]
pub fn push_integer(line: &mut Vec<u8>, number: u64) {
    if number >= EIGHT_DIGITS {
        return push_long_integer(line, number);
    }
    // Append all eight bytes and then cut off the excess. A copy of fixed size is compiled inline,
    // whereas one of variable size would call `memcpy`.
    let digits = eight_digits(number);
    let padding = (digits | 1 << 56).trailing_zeros() / 8;
    line.extend_from_slice(&((digits | ASCII_ZEROS) >> (8 * padding)).to_le_bytes());
    line.truncate(line.len() - padding as usize);
}

#[inline(never)]
fn push_long_integer(line: &mut Vec<u8>, number: u64) {
    push_integer(line, number / EIGHT_DIGITS);
    line.extend_from_slice(&(eight_digits(number % EIGHT_DIGITS) | ASCII_ZEROS).to_le_bytes());
}

/// `part / whole` in units of `1 / scale`, with halves rounded up.
#[inline]
pub fn scaled_share(part: u64, whole: u64, scale: u64) -> u64 {
    match part.checked_mul(2 * scale).and_then(|product| product.checked_add(whole)) {
        Some(product) => product / (2 * whole),
        None => scaled_wide(part.into(), whole.into(), scale) as u64,
    }
}

fn scaled_wide(part: u128, whole: u128, scale: u64) -> u128 {
    (part * u128::from(2 * scale) + whole) / (2 * whole)
}

/// Appends `units` / 10^`PLACES` with `PLACES` decimals.
#[inline]
fn push_fixed<const PLACES: u32>(line: &mut Vec<u8>, units: u64) {
    let one = 10u64.pow(PLACES);
    push_integer(line, units / one);
    line.push(b'.');
    line.extend_from_slice(
        &(eight_digits(units % one) | ASCII_ZEROS).to_le_bytes()[8 - PLACES as usize..],
    );
}

/// The GC in millionths of a region that has a counted base.
#[inline]
pub fn gc_millionths(region: &Region) -> u64 {
    scaled_share(region.gc_count, region.counted_bases(), MILLION)
}

/// Formats a number of millionths from 0 to 1,000,000 as `0.000000` to `1.000000`.
#[inline(always)]
const fn format_fraction(millionths: u64) -> [u8; 8] {
    // The eight digits are a leading 0, the whole part and six decimals. Move the whole part to the
    // first byte, and put the decimal point in the second.
    let text = eight_digits(millionths) | ASCII_ZEROS;
    (text & !0xffff | (b'.' as u64) << 8 | text >> 8 & 0xff).to_le_bytes()
}

/// The formatted GC fraction of every row with fewer than 32 GC bases and fewer than 32 AT bases,
/// indexed by those two counts. Such short rows come in millions, and the division that this table
/// saves would take a third of the time spent on each.
static SMALL_FRACTIONS: [[[u8; 8]; 32]; 32] = {
    let mut table = [[[0; 8]; 32]; 32];
    let mut index = 1;
    while index < 32 * 32 {
        let gc = index / 32;
        let all = index / 32 + index % 32;
        table[gc as usize][index as usize % 32] =
            format_fraction((2 * MILLION * gc + all) / (2 * all));
        index += 1;
    }
    table
};

/// Appends the region's GC with six decimals, as in `0.600300`.
#[inline(always)]
pub fn push_fraction(line: &mut Vec<u8>, region: &Region) {
    line.extend_from_slice(&match region.gc_count | region.at_count {
        ..32 => SMALL_FRACTIONS[region.gc_count as usize][region.at_count as usize],
        _ => format_fraction(gc_millionths(region)),
    });
}

/// Appends a share from 0 to 1 with six decimals.
pub fn push_share(line: &mut Vec<u8>, (part, whole): (u64, u64)) {
    line.extend_from_slice(&format_fraction(scaled_share(part, whole, MILLION)));
}

/// Appends the region's GC with two decimals, as in `60.03%`.
#[inline]
pub fn push_percentage(line: &mut Vec<u8>, region: &Region) {
    push_fixed::<2>(line, scaled_share(region.gc_count, region.counted_bases(), 10_000));
    line.push(b'%');
}

/// A quotient in millionths, with halves rounded away from 0.
fn quotient_in_millionths(numerator: i128, denominator: u128) -> i64 {
    numerator.signum() as i64 * scaled_wide(numerator.unsigned_abs(), denominator, MILLION) as i64
}

/// Appends a number. A quotient gets six decimals.
pub fn push_number(line: &mut Vec<u8>, number: Number) {
    let (units, push): (_, fn(&mut Vec<u8>, u64)) = match number {
        Number::Whole(whole) => (whole, push_integer),
        Number::Hundredths(hundredths) => (hundredths, push_fixed::<2>),
        Number::Quotient(numerator, denominator) => {
            (quotient_in_millionths(numerator, denominator), push_fixed::<6>)
        }
    };
    line.extend((units < 0).then_some(b'-'));
    push(line, units.unsigned_abs());
}

/// The value that [`push_number`] writes, as the 32-bit float that bigWig stores.
pub fn single_precision(number: Number) -> f32 {
    match number {
        Number::Whole(whole) => whole as f32,
        Number::Hundredths(_) => number.approximate() as f32,
        Number::Quotient(numerator, denominator) => {
            (quotient_in_millionths(numerator, denominator) as f64 / 1e6) as f32
        }
    }
}

/// Appends a value from 0 to 1 as C's `%g` does: six significant digits, without trailing zeros.
pub fn push_general(line: &mut Vec<u8>, value: f64) {
    let text = format!("{value:.5e}");
    let (digits, exponent) = text.split_once("e-").unwrap_or((&text[..7], "0"));
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    let exponent = exponent.parse();
    // Writing to a vector cannot fail.
    _ = match exponent.unwrap_or(0usize) {
        0 => write!(line, "{digits}"),
        exponent @ 1..=4 => write!(line, "{}{}", &"0.000"[..=exponent], digits.replace('.', "")),
        exponent => write!(line, "{digits}e-{exponent:02}"),
    };
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::{density::tests::generate::for_seeds, sequence::Detail};

    fn text(push: impl FnOnce(&mut Vec<u8>)) -> String {
        let mut line = Vec::new();
        push(&mut line);
        String::from_utf8(line).unwrap()
    }

    #[test]
    fn integers_equal_the_standard_library() {
        let check =
            |number: u64| assert_eq!(text(|line| push_integer(line, number)), number.to_string());
        (0..10_000)
            .for_each(|four| [1, 10_000, 10_001].into_iter().for_each(|by| check(four * by)));
        (0..20).for_each(|power| (0..2).for_each(|less| check(10u64.pow(power) - less)));
        for_seeds(20_000, |rng| check(rng.random::<u64>() >> rng.random_range(0..64)));
    }

    #[test]
    fn fractions_equal_plain_rounding_in_and_beyond_the_table() {
        for (gc_count, at_count) in (1..70 * 70).map(|index| (index / 70, index % 70)) {
            let row = Region { start: 0, end: 0, gc_count, at_count, detail: Detail::None };
            let units = (gc_count * 10 * MILLION / row.counted_bases() + 5) / 10;
            let expected = format!("{}.{:06}", units / MILLION, units % MILLION);
            assert_eq!(text(|line| push_fraction(line, &row)), expected);
        }
    }

    #[test]
    fn rounding_padding_and_signs() {
        assert_eq!(
            [scaled_share(1, 3, 100), scaled_share(2, 3, 100), scaled_share(1, 8, 100)],
            [33, 67, 13]
        );
        assert_eq!(scaled_share(1 << 60, 1 << 61, MILLION), 500_000);
        for (number, expected) in [
            (Number::Whole(-120), "-120"),
            (Number::Quotient(5, 1_000_000), "0.000005"),
            (Number::Quotient(-1, 128), "-0.007813"),
            (Number::Quotient(-1, 3_000_000), "0.000000"),
            (Number::Quotient(25 << 74, 2 << 74), "12.500000"),
        ] {
            assert_eq!(text(|line| push_number(line, number)), expected);
            assert_eq!(single_precision(number), expected.parse::<f32>().unwrap());
        }
    }

    #[test]
    fn general_values_are_those_of_c() {
        for (value, expected) in [
            (0.0, "0"),
            (1.0, "1"),
            (0.999_999_6, "1"),
            (0.41, "0.41"),
            (1.0 / 3.0, "0.333333"),
            (65.0 / 128.0, "0.507812"),
            (67.0 / 128.0, "0.523438"),
            (0.000_123_456_7, "0.000123457"),
            (0.000_01, "1e-05"),
            (0.000_025, "2.5e-05"),
        ] {
            assert_eq!(text(|line| push_general(line, value)), expected);
        }
    }
}

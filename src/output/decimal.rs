//! Numbers as text, by integer arithmetic, so that every machine prints the same digits.

use crate::Region;

pub fn push_integer(line: &mut Vec<u8>, number: u64) {
    line.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// `part / whole` in units of `1 / scale`, with halves rounded up.
pub fn scaled(part: u64, whole: u64, scale: u64) -> u64 {
    match part.checked_mul(2 * scale).and_then(|product| product.checked_add(whole)) {
        Some(product) => product / (2 * whole),
        None => {
            ((u128::from(part) * u128::from(2 * scale) + u128::from(whole)) / u128::from(2 * whole))
                as u64
        }
    }
}

fn push_fixed<const PLACES: u32>(line: &mut Vec<u8>, units: u64) {
    let one = 10u64.pow(PLACES);
    push_integer(line, units / one);
    // Writing one more than the fraction keeps its leading zeros; the point replaces that digit.
    let point = line.len();
    push_integer(line, one + units % one);
    line[point] = b'.';
}

/// The region's GC in millionths.
pub fn millionths(region: Region) -> u64 {
    scaled(region.gc_count, region.gc_count + region.at_count, 1_000_000)
}

/// The region's GC with six decimals, as in `0.600300`.
pub fn push_fraction(line: &mut Vec<u8>, region: Region) {
    push_fixed::<6>(line, millionths(region));
}

/// The region's GC with two decimals, as in `60.03%`.
pub fn push_percentage(line: &mut Vec<u8>, region: Region) {
    push_fixed::<2>(line, scaled(region.gc_count, region.gc_count + region.at_count, 10_000));
    line.push(b'%');
}

/// `number` with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_and_padding() {
        assert_eq!([scaled(1, 3, 100), scaled(2, 3, 100), scaled(1, 8, 100)], [33, 67, 13]);
        assert_eq!(scaled(1 << 60, 1 << 61, 1_000_000), 500_000);
        let mut line = Vec::new();
        [0, 5, 1_000_000].into_iter().for_each(|units| push_fixed::<6>(&mut line, units));
        assert_eq!(line, b"0.0000000.0000051.000000");
        assert_eq!([grouped(999), grouped(1_002_030)], ["999", "1,002,030"]);
    }
}

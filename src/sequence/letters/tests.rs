use rand::{Rng, rngs::SmallRng};

use super::*;
use crate::density::tests::generate::{for_seeds, pick};

/// Runs of each form that a block can have, in lines of one width or of any.
fn random_text(rng: &mut SmallRng) -> Vec<u8> {
    let mut letters = Vec::new();
    for _ in 0..rng.random_range(0..6) {
        let alphabet = pick(rng, &[&b"ACGT"[..], b"acgt", b"N", b"n", b"ACGTacgt", b"ACGUWSRDV-*"]);
        let len = pick(rng, &[1, 63, 64, 200, 5000]);
        letters.extend((0..len).map(|_| pick(rng, alphabet)));
    }
    let widths = pick(rng, &[&[60][..], &[1, 2, 3], &[10, 21, 32], &[9999]]);
    let ends = pick(rng, &[&["\n"][..], &["\r\n"], &["\n", "\n\n", " ", "\r", "\t\n"]]);
    let mut text = Vec::new();
    let mut rest = &letters[..];
    while !rest.is_empty() {
        text.extend(rest.split_off(..pick(rng, widths).min(rest.len())).unwrap());
        text.extend(pick(rng, ends).bytes());
    }
    text
}

#[test]
fn letters_equal_a_plain_vector_after_any_steps() {
    for_seeds(300, |rng| {
        let mut letters = Letters::default();
        let mut plain: Vec<u8> = Vec::new();
        for _ in 0..12 {
            let end = rng.random_range(0..=plain.len());
            let range = rng.random_range(0..=end)..end;
            let read: Vec<u8> = letters.pieces(range.clone()).flat_map(Cow::into_owned).collect();
            assert_eq!(read, plain[range.clone()]);
            match rng.random_range(0..5) {
                0 => letters.compact(),
                1 => {
                    letters.truncate(end);
                    plain.truncate(end);
                }
                2 => {
                    letters.extend_from(&letters.clone(), range.clone());
                    plain.extend_from_within(range);
                }
                _ => {
                    let text = random_text(rng);
                    let before = plain.len();
                    plain.extend(text.iter().filter(|byte| !byte.is_ascii_whitespace()));
                    letters.push_text(&text, plain.len() - before);
                }
            }
            assert_eq!(letters.len(), plain.len());
        }
    });
}

#[test]
fn ordinary_letters_and_gaps_take_little_over_two_bits_each() {
    let mut letters = Letters::default();
    for text in ["ACGT", "acgt", "NNNN"].map(|unit| unit.repeat(1600)) {
        letters.push_text(text.as_bytes(), text.len());
    }
    letters.compact();
    assert_eq!(letters.size(), 300 * 17);
}

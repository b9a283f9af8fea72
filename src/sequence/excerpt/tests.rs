//! Holds both planes of an excerpt, and of 2bit, equal to packing the same letters.

use std::ops::Range;

use rand::{Rng, rngs::SmallRng};

use super::*;
use crate::{
    density::tests::generate::{self, for_seeds, pick},
    sequence::{Alphabet, Letters, Packer},
};

const LETTERS: Letters = Letters::TellCFromG;

fn packed(text: &[u8]) -> Batch {
    let mut batch = Batch::default();
    Packer::new(Alphabet { mask_lowercase: false, letters: LETTERS }).pack(text, &mut batch.open);
    batch
}

/// Letters drawn from `kinds`, a part of them, ranges to hide, and the part with those as N.
fn case(rng: &mut SmallRng, kinds: &[u8]) -> (Vec<u8>, Range<u64>, Vec<Range<u64>>, Batch) {
    let most = pick(rng, &[9, 300, 80_000]);
    let text: Vec<u8> = (0..=generate::length(rng, most)).map(|_| pick(rng, kinds)).collect();
    let (count, longest) = (pick(rng, &[0, 3, 60]), pick(rng, &[1, 64, 200]));
    let mut range = |longest: u64| {
        let start = rng.random_range(0..text.len() as u64);
        start..(start + rng.random_range(1..=longest)).min(text.len() as u64)
    };
    let mut hidden: Vec<_> = (0..count).map(|_| range(longest)).collect();
    let part = range(most as u64);
    let shown = |at: u64| match hidden.iter().any(|range| range.contains(&at)) {
        true => b'N',
        false => text[at as usize],
    };
    let expected = packed(&part.clone().map(shown).collect::<Vec<_>>());
    join_overlaps(&mut hidden);
    (text, part, hidden, expected)
}

fn assert_same(found: &Packed, expected: &Packed) {
    assert!(found.bits == expected.bits && found.guanine == expected.guanine);
    assert!(Runs::new(&found.marks).eq(Runs::new(&expected.marks)));
}

#[test]
fn an_excerpt_is_its_letters_packed() {
    for_seeds(300, |rng| {
        let (text, part, hidden, expected) = case(rng, b"ACGTN");
        let (mut whole, mut found) = (packed(&text), Batch::default());
        whole.close("a");
        found.push_parts(&whole.get(0), std::slice::from_ref(&part), &hidden);
        assert_same(&found.open, &expected.open);
        assert_eq!(found.get(0).range, part);
        assert!(found.open.marks.len() <= 2 + text.len() / 16);
    });
}

#[test]
fn two_bit_is_its_letters_packed() {
    for_seeds(300, |rng| {
        let (text, part, hidden, expected) = case(rng, b"ACGT");
        let mut codes = vec![0; text.len() / 4 + 4];
        for (at, letter) in text.iter().enumerate() {
            let code = b"TCAG".iter().position(|base| base == letter).unwrap() as u8;
            codes[at / 4] |= code << (6 - 2 * (at % 4));
        }
        let mut found = Packed::default();
        found.push_two_bit(&codes[part.start as usize / 4..], part, &hidden, LETTERS);
        assert_same(&found, &expected.open);
        assert_eq!(found.bases, expected.open.bases);
    });
}

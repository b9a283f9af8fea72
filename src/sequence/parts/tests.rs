//! Checks that copying a part of a record, and decoding 2bit, give the same planes and gaps as
//! packing the same letters.

use std::ops::Range;

use rand::{Rng, rngs::SmallRng};

use super::*;
use crate::{
    density::tests::generate::{self, for_seeds, pick},
    sequence::{Alphabet, LetterRules, Packer, join_overlaps},
};

const LETTERS: LetterRules = LetterRules::DistinguishCFromG;

fn packed(text: &[u8]) -> Batch {
    let mut batch = Batch::default();
    Packer::new(Alphabet { letters: LETTERS, ..Alphabet::default() }).pack(text, &mut batch.packed);
    batch
}

struct Case {
    text: Vec<u8>,
    part: Range<u64>,
    excluded: Vec<Range<u64>>,
    /// The letters of `part`, packed with N in place of the excluded ones.
    expected: Batch,
}

fn random_case(rng: &mut SmallRng, letters: &[u8]) -> Case {
    let max_len = pick(rng, &[9, 300, 80_000]);
    let text: Vec<u8> = (0..=generate::length(rng, max_len)).map(|_| pick(rng, letters)).collect();
    let count = pick(rng, &[0, 3, 60]);
    let longest = pick(rng, &[1, 64, 200]);
    let mut range = |longest: u64| {
        let start = rng.random_range(0..text.len() as u64);
        start..(start + rng.random_range(1..=longest)).min(text.len() as u64)
    };
    let mut excluded: Vec<_> = (0..count).map(|_| range(longest)).collect();
    let part = range(max_len as u64);
    let expected_letter = |at: u64| match excluded.iter().any(|range| range.contains(&at)) {
        true => b'N',
        false => text[at as usize],
    };
    let expected = packed(&part.clone().map(expected_letter).collect::<Vec<_>>());
    join_overlaps(&mut excluded);
    Case { text, part, excluded, expected }
}

fn assert_same(found: &PackedBases, expected: &PackedBases) {
    assert!(found.bits == expected.bits && found.guanine == expected.guanine);
    assert!(GapRuns::new(&found.gap_entries).eq(GapRuns::new(&expected.gap_entries)));
}

#[test]
fn a_copied_part_equals_its_letters_packed() {
    for_seeds(300, |rng| {
        let Case { text, part, excluded, expected } = random_case(rng, b"ACGTN");
        let mut whole = packed(&text);
        let mut found = Batch::default();
        whole.close("a");
        found.push_parts(&whole, 0, std::slice::from_ref(&part), &excluded);
        assert_same(&found.packed, &expected.packed);
        assert_eq!(found.get(0).range, part);
        assert!(found.packed.gap_entries.len() <= 2 + text.len() / 16);
    });
}

#[test]
fn two_bit_codes_equal_their_letters_packed() {
    for_seeds(300, |rng| {
        let Case { text, part, excluded, expected } = random_case(rng, b"ACGT");
        let mut codes = vec![0; text.len() / 4 + 4];
        for (at, letter) in text.iter().enumerate() {
            let code = b"TCAG".iter().position(|base| base == letter).unwrap() as u8;
            codes[at / 4] |= code << (6 - 2 * (at % 4));
        }
        let mut found = PackedBases::default();
        found.push_two_bit(&codes[part.start as usize / 4..], part, &excluded, LETTERS);
        assert_same(&found, &expected.packed);
        assert_eq!(found.bases, expected.packed.bases);
    });
}

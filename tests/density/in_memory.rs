//! The library's conveniences for sequences in memory.

use crate::common::{
    generate::{self, for_seeds, pick},
    in_memory,
};
use gcsweep::{Bits, Scan, ScanError, Search};
use rand::Rng;

#[test]
fn from_dna_gives_a_bit_for_each_base_or_names_the_first_other_byte() {
    for_seeds(500, |rng| {
        let len = generate::length(rng, 700);
        let mut dna: Vec<u8> = (0..len).map(|_| pick(rng, b"ACGTUSWacgtusw")).collect();
        let expected: Bits = dna.iter().map(|base| b"GCSgcs".contains(base)).collect();
        assert_eq!(Bits::from_dna(&dna), Ok(expected));

        let index = rng.random_range(0..=len);
        let byte = pick(rng, b"NnR-\n >\xff\0");
        dna.insert(index, byte);
        dna.push(pick(rng, b"AN\n"));
        let error = Bits::from_dna(&dna).unwrap_err();
        assert_eq!((error.index, error.byte), (index, byte));
    });
}

#[test]
fn the_error_of_from_dna_says_what_was_seen() {
    let message = |dna: &[u8]| Bits::from_dna(dna).unwrap_err().to_string();
    assert!(message(b"ACNT").starts_with("'N' at index 2 is an ambiguous base;"));
    assert!(message(b"ACGT\n").starts_with("'\\n' at index 4 is not a base;"));
}

#[test]
fn a_region_has_a_length_with_its_gaps_and_a_gc_fraction_without() {
    let mut found = Vec::new();
    let input = in_memory(b">a\nGGNNCA\n>b\nNNN\n>c\n");
    let scanned = Scan::new(Search::measure()).run([input], |record| {
        found.extend(record.regions().map(|r| (r.len(), r.is_empty(), r.gc_fraction())));
        Ok::<_, ScanError>(())
    });
    scanned.unwrap();
    assert_eq!(found, [(6, false, Some(0.75)), (3, false, None), (0, true, None)]);
}

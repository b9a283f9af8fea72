//! Holds the FASTA reader equal to the plain one: the same records, or an error on the same line.
#![no_main]

mod common;

use common::{plain_fasta, trickle};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, body)) = data.split_first() else { return };
    let (mask, text) = (choice & 1 == 1, [&plain_fasta::lead(), body].concat());
    let found = plain_fasta::scanned(trickle(&text, choice), mask, 1);
    assert_eq!(found, plain_fasta::read(&text, mask));
});

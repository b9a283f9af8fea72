//! Holds each kernel that this processor can run equal to reading one byte at a time.

use rand::Rng;

use super::*;
use crate::{
    density::tests::generate::{self, for_seeds, pick},
    sequence::gaps::Runs,
};

fn packers(mask_lowercase: bool) -> Vec<Packer> {
    let chosen = Packer::new(mask_lowercase);
    #[cfg(target_arch = "x86_64")]
    if let Some(mut other) = chosen.vector {
        other.fast_pext ^= true;
        return [chosen.vector, Some(other), None].map(|vector| Packer { vector, ..chosen }).into();
    }
    vec![chosen]
}

fn check(pieces: &[&[u8]], mask_lowercase: bool) {
    for packer in packers(mask_lowercase) {
        let mut packed = Packed::default();
        let mut expected: Vec<Option<bool>> = Vec::new();
        for text in pieces {
            let mut taken = Taken::default();
            for (index, &byte) in text.iter().enumerate() {
                let masked = mask_lowercase && byte.is_ascii_lowercase();
                match byte.to_ascii_uppercase() {
                    upper if b"GCS".contains(&upper) => expected.push((!masked).then_some(true)),
                    upper if b"ATUW".contains(&upper) => expected.push((!masked).then_some(false)),
                    upper if b"NRYKMBDHVX-.*".contains(&upper) => expected.push(None),
                    b'\n' if index > 0 && text[index - 1] == b'\r' => {}
                    b'\n' | b'\r' => taken.line_ends += 1,
                    b' ' | b'\t' => {}
                    _ => break,
                }
                taken.bytes += 1;
            }
            assert_eq!(packer.pack(text, &mut packed), taken);
        }
        assert_eq!(packed.bases, expected.len() as u64);
        assert_eq!(packed.bits, expected.iter().copied().flatten().collect());
        let runs: Vec<_> = Runs::new(&packed.marks).collect();
        assert!(runs.windows(2).all(|pair| pair[0].end < pair[1].start));
        let ambiguous = (0..).zip(&expected).filter(|(_, base)| base.is_none()).map(|(at, _)| at);
        assert!(runs.into_iter().flatten().eq(ambiguous));
    }
}

#[test]
fn every_byte_at_every_place() {
    for byte in 0..=255 {
        for place in 0..140 {
            let mut text = b"GATTC".repeat(28);
            text[place] = byte;
            check(&[&text], false);
            check(&[&text], true);
        }
    }
}

#[test]
fn random_text_in_random_pieces() {
    for_seeds(1500, |rng| {
        let mut text = Vec::new();
        for _ in 0..rng.random_range(0..12) {
            let alphabets =
                ["ACGT", "ACGTACGTACGT\n", "acgtu", "N", "Nn\n", "AGN", "C\r\n", "SWRy-.* \tGC"];
            let (alphabet, most) = (pick(rng, &alphabets).as_bytes(), pick(rng, &[200, 200, 5000]));
            text.extend((0..generate::length(rng, most)).map(|_| pick(rng, alphabet)));
            text.extend(rng.random_bool(0.05).then(|| rng.random::<u8>()));
        }
        let (first, second) = text.split_at(rng.random_range(0..=text.len()));
        check(&[first, second], rng.random());
    });
}

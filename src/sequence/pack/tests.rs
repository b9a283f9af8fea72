//! Checks each kernel that this processor supports against a plain loop that reads one byte at a
//! time.

use rand::Rng;

use super::*;
use crate::{
    density::tests::generate::{self, for_seeds, pick},
    sequence::{LetterRules, gaps::GapRuns},
};

fn alphabets() -> Vec<Alphabet> {
    let cases = |letters| {
        [false, true].map(|mask_lowercase| Alphabet {
            mask_lowercase,
            letters,
            keeps_letters: false,
        })
    };
    use crate::sequence::LetterRules::*;
    [Gc, DistinguishCFromG, GcWithGuanine, NoUracil, AcgtOnly].map(cases).concat()
}

/// A packer for each kernel that this processor supports.
fn packers(alphabet: Alphabet) -> Vec<Packer> {
    if cfg!(all(target_arch = "aarch64", target_endian = "little")) {
        assert!(!matches!(Supported::fastest().get(), InstructionSet::Portable));
    }
    Supported::all().into_iter().map(|instructions| Packer { alphabet, instructions }).collect()
}

/// Packs `pieces` one after another into one record, with every kernel and both loops.
fn assert_packs_correctly(pieces: &[&[u8]], alphabet: Alphabet) {
    let variants =
        packers(alphabet).into_iter().flat_map(|packer| [(packer, true), (packer, false)]);
    for (packer, white_space) in variants {
        let mut packed = PackedBases::default();
        let mut expected: Vec<Option<u8>> = Vec::new();
        for text in pieces {
            let mut consumed = ConsumedText::default();
            for (index, &byte) in text.iter().enumerate() {
                let masked = alphabet.mask_lowercase && byte.is_ascii_lowercase();
                match byte.to_ascii_uppercase() {
                    b'S' if alphabet.letters == LetterRules::DistinguishCFromG => {
                        expected.push(None)
                    }
                    b'U' if alphabet.letters == LetterRules::NoUracil => expected.push(None),
                    b'S' | b'W' | b'U' if alphabet.letters == LetterRules::AcgtOnly => {
                        expected.push(None)
                    }
                    upper if b"GCSATUW".contains(&upper) => {
                        expected.push((!masked).then_some(upper))
                    }
                    upper if b"NRYKMBDHVX-.*?~".contains(&upper) => expected.push(None),
                    _ if !white_space => break,
                    b'\n' if index > 0 && text[index - 1] == b'\r' => {}
                    b'\n' | b'\r' => consumed.line_ends += 1,
                    b' ' | b'\t' => {}
                    _ => break,
                }
                consumed.bytes += 1;
            }
            match white_space {
                true => assert_eq!(packer.pack(text, &mut packed), consumed),
                false => assert_eq!(packer.pack_bases(text, &mut packed), consumed.bytes),
            }
        }
        assert_eq!(packed.bases, expected.len() as u64);
        let counted = expected.iter().flatten();
        assert_eq!(packed.bits, counted.clone().map(|base| b"GCS".contains(base)).collect());
        let distinguished = counted.filter(|_| alphabet.letters.fills_guanine_plane());
        assert_eq!(packed.guanine, distinguished.map(|&base| base == b'G').collect());
        let runs: Vec<_> = GapRuns::new(&packed.gap_entries).collect();
        assert!(runs.windows(2).all(|pair| pair[0].end < pair[1].start));
        let ambiguous = (0..).zip(&expected).filter(|(_, base)| base.is_none()).map(|(at, _)| at);
        assert!(runs.into_iter().flatten().eq(ambiguous));
    }
}

#[test]
fn every_byte_at_every_place() {
    for byte in 0..=255 {
        for place in (0..66).chain(126..140) {
            let mut text = b"GATTC".repeat(28);
            text[place] = byte;
            alphabets().into_iter().for_each(|alphabet| assert_packs_correctly(&[&text], alphabet));
        }
    }
}

#[test]
fn random_text_in_random_pieces() {
    for_seeds(1500, |rng| {
        let mut text = Vec::new();
        for _ in 0..rng.random_range(0..12) {
            let mixes =
                ["ACGT", "ACGTACGTACGT\n", "acgtu", "N", "Nn\n", "AGN", "C\r\n", "SWRy-.* \tGC"];
            let alphabet = pick(rng, &mixes).as_bytes();
            let max_len = pick(rng, &[200, 200, 5000]);
            text.extend((0..generate::length(rng, max_len)).map(|_| pick(rng, alphabet)));
            text.extend(rng.random_bool(0.05).then(|| rng.random::<u8>()));
        }
        let (first, second) = text.split_at(rng.random_range(0..=text.len()));
        assert_packs_correctly(&[first, second], pick(rng, &alphabets()));
    });
}

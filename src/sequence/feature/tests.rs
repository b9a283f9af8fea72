//! Checks the feature bits, which are built a word at a time, against testing each letter.

use rand::Rng;

use super::*;
use crate::{
    density::tests::generate::{self, for_seeds, pick},
    sequence::{Alphabet, Batch, LetterRules, Packer},
};

#[test]
fn feature_bits_equal_a_test_of_each_letter() {
    for_seeds(500, |rng| {
        let letters = LetterRules::DistinguishCFromG;
        let packer = Packer::new(Alphabet { letters, ..Alphabet::default() });
        let mut batch = Batch::default();
        // The second record starts at an arbitrary bit of the planes, and reuses the output.
        let mut found = Bits::new();
        for index in 0..2 {
            let mut text = Vec::new();
            for _ in 0..rng.random_range(0..6) {
                let mix = pick(rng, &["ACGT", "CG", "CGN", "N"]).as_bytes();
                let max_len = pick(rng, &[3, 200, 2000]);
                text.extend((0..generate::length(rng, max_len)).map(|_| pick(rng, mix)));
            }
            packer.pack(&text, &mut batch.packed);
            batch.close("a");
            for feature in [BaseFeature::Gc, BaseFeature::At, BaseFeature::CpgStart] {
                let has_feature = |at: usize| match feature {
                    BaseFeature::Gc => b"GC".contains(&text[at]),
                    BaseFeature::At => b"AT".contains(&text[at]),
                    BaseFeature::CpgStart => text[at..].starts_with(b"CG"),
                };
                batch.get(index).write_feature_bits(feature, &mut found);
                assert_eq!(found, (0..text.len()).map(has_feature).collect(), "{feature:?}");
            }
        }
    });
}

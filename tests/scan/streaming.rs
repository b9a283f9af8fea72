//! Rows that pass through many pieces and many workers.

use std::fs;

use crate::common::{
    Folder,
    generate::for_seeds,
    letters::{fasta, sequence},
};
#[test]
fn every_output_has_the_same_bytes_on_any_threads() {
    for_seeds(1, |rng| {
        let lengths =
            (0..3000).map(|number| if number % 1400 == 7 { 1_200_000 } else { number % 300 });
        let records: Vec<_> = lengths.map(|len| sequence(rng, len)).collect();
        let folder = Folder::with(&[("g.fa", &fasta(rng, &records))]);
        for (arguments, files) in [
            ("regions -l 4 -o o.bed.gz --index", &["o.bed.gz", "o.bed.gz.tbi"][..]),
            ("regions -l 8 --exact-gc 0.5 --max-gap 2 -o o.bb", &["o.bb"]),
            ("cores -l 1 -o o.csv.gz", &["o.csv.gz"]),
            ("windows --size 20 --step 7 -o o.bw", &["o.bw"]),
            ("windows --size 30 --metric cumulative-skew -o o.jsonl", &["o.jsonl"]),
            ("islands -l 10 -o o.bed", &["o.bed"]),
            ("seqtk-gc -l 5 -o o.bed", &["o.bed"]),
            ("measure -o o.tsv", &["o.tsv"]),
            ("strata -o .", &["g_gc30to55_slop50.bed.gz", "g_gc85_slop50.bed.gz"]),
        ] {
            let written = [1, 2, 8].map(|threads| {
                folder
                    .run(&format!("{arguments} g.fa --summary s.json --report r.html -t{threads}"))
                    .ok();
                let names = files.iter().chain(&["s.json", "r.html"]);
                names.map(|name| fs::read(folder.path(name)).unwrap()).collect::<Vec<_>>()
            });
            assert!(written[0][0].len() > 1000, "{arguments}");
            assert!(written[0] == written[1] && written[0] == written[2], "{arguments}");
        }
    });
}

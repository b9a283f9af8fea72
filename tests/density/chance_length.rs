//! Holds the chance length of `cores` close to the longest cores of random sequence.

use crate::common::pipe;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use serde_json::Value;

const RECORDS: usize = 31;

fn random_fasta(length: usize, gc: f64) -> Vec<u8> {
    let mut rng = SmallRng::seed_from_u64(length as u64);
    let mut fasta = Vec::new();
    for number in 0..RECORDS {
        fasta.extend(format!(">{number}\n").bytes());
        fasta.extend((0..length).map(|_| if rng.random_bool(gc) { b'G' } else { b'A' }));
        fasta.push(b'\n');
    }
    fasta
}

/// The `contigs` of the summary of `cores`.
fn summarise(threshold: &str, fasta: &[u8]) -> Vec<Value> {
    let arguments = format!("cores {threshold} -l 5 -o /dev/null --summary -");
    let summary: Value = serde_json::from_str(&pipe(&arguments, fasta).ok()).unwrap();
    summary["contigs"].as_array().unwrap().clone()
}

fn median(contigs: &[Value], pointer: &str) -> f64 {
    let value = |contig: &Value| contig.pointer(pointer).and_then(Value::as_f64).unwrap();
    let mut values: Vec<f64> = contigs.iter().map(value).collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[test]
fn the_chance_length_of_cores_is_within_a_factor_of_1_6_of_the_median() {
    for (length, gc, thresholds) in [
        (3_000, 0.5, ["--min-gc 0.6", "--min-gc 0.9", "--max-gc 0.35", "--max-gc 0.2"]),
        (100_000, 0.575, ["--min-gc 0.6", "--min-gc 0.65", "--max-gc 0.5", "--max-gc 0.05"]),
        (100_000, 0.2, ["--min-gc 0.25", "--min-gc 0.6", "--max-gc 0.17", "--max-gc 0.1"]),
    ] {
        let fasta = random_fasta(length, gc);
        for threshold in thresholds {
            let contigs = summarise(threshold, &fasta);
            let longest = median(&contigs, "/longest_region/length");
            let ratio = longest / median(&contigs, "/chance_length");
            assert!((1.0 / 1.6..=1.6).contains(&ratio), "{length} {gc} {threshold}: {ratio}");
        }
    }
}

#[test]
fn there_is_no_chance_length_where_cores_are_impossible_or_common() {
    let fasta = random_fasta(1000, 0.5);
    for threshold in ["--min-gc 1", "--max-gc 0", "--min-gc 0.3", "--max-gc 0.7"] {
        let contigs = summarise(threshold, &fasta);
        assert_eq!(contigs[0].get("chance_length"), Some(&Value::Null), "{threshold}");
    }
}

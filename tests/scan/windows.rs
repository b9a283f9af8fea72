//! The metrics of windows, and wig, against counts of the letters.

use crate::common::{
    Folder,
    generate::{for_seeds, min_length, pick},
    letters::{as_read, count, count_cpg, fasta, records},
    pipe,
};
use rand::Rng;

/// With six decimals, and halves away from 0.
fn decimal(numerator: i64, denominator: u64) -> String {
    let units = (2_000_000 * numerator.unsigned_abs() + denominator) / (2 * denominator);
    let sign = if numerator < 0 && units > 0 { "-" } else { "" };
    format!("{sign}{}.{:06}", units / 1_000_000, units % 1_000_000)
}

/// The start, end and value of each window that has one.
fn expected(letters: &[u8], metric: &str, size: usize, step: usize) -> Vec<(usize, usize, String)> {
    let mut totals = vec![0];
    for &letter in letters {
        totals
            .push(totals[totals.len() - 1] + i64::from(letter == b'G') - i64::from(letter == b'C'));
    }
    let window = |start: usize| {
        let end = letters.len().min(start + size);
        let part = &letters[start..end];
        let [c, g, s, at] = ["C", "G", "S", "ATUW"].map(|wanted| count(part, wanted));
        let value = match metric {
            "gc" => (c + g + s + at > 0).then(|| decimal((c + g + s) as i64, c + g + s + at)),
            "skew" => (c + g > 0).then(|| decimal(g as i64 - c as i64, c + g)),
            "cumulative-skew" => (c + g + at > 0).then(|| totals[end].to_string()),
            _ => (c * g > 0).then(|| decimal((count_cpg(part) * (c + g + at)) as i64, c * g)),
        };
        Some((start, end, value?))
    };
    (0..letters.len()).step_by(step).filter_map(window).collect()
}

#[test]
fn every_metric_equals_plain_counts() {
    for_seeds(100, |rng| {
        let records = records(rng, 0.08);
        let mask = rng.random_bool(0.3);
        let metric = pick(rng, &["gc", "skew", "cumulative-skew", "cpg-ratio"]);
        let step = min_length(rng, 300) + records[1].len() / 100_000;
        let size = pick(rng, &[step, step, 2 * step + 1, step.div_ceil(3)]);
        let mut lines = Vec::new();
        for (number, letters) in records.iter().enumerate() {
            let rows = expected(&as_read(letters, mask), metric, size, step);
            lines.extend(
                rows.iter().map(|(start, end, value)| format!("r{number},{start},{end},{value}")),
            );
        }
        let folder = Folder::with(&[("g.fa", &fasta(rng, &records))]);
        let options = format!(
            "--metric {metric} --size {size} --step {step}{}",
            if mask { " --mask-lowercase" } else { "" }
        );
        for threads in [1, 3] {
            let table = folder.run(&format!("windows g.fa -f csv -t{threads} {options}")).ok();
            let fields = |line: &str| {
                let fields: Vec<_> = line.split(',').collect();
                [&fields[..3], &[fields[if metric == "gc" { 6 } else { 8 }]]].concat().join(",")
            };
            assert!(table.lines().skip(1).map(fields).eq(lines.iter().cloned()), "{options}");
        }
    });
}

#[test]
fn a_metric_is_in_every_text_format() {
    let run =
        |options: &str| pipe(&format!("windows --size 4 {options}"), b">a\nCCCGATATGGCGCG\n").ok();
    assert_eq!(
        run("--metric skew"),
        "a\t0\t4\t-0.500000\na\t8\t12\t0.500000\na\t12\t14\t0.000000\n"
    );
    assert!(run("--metric skew -f bed").starts_with("a\t0\t4\tskew=-0.500000\t1000\t.\n"));
    assert!(
        run("--metric cpg-ratio -f tsv")
            .contains("\tlocus\tcpg_ratio\na\t0\t4\t4\t4\t0\t1.000000\ta:1-4\t1.333333\n")
    );
    assert!(run("--metric cumulative-skew -f jsonl").ends_with("\"cumulative_skew\":0}\n"));
    assert_eq!(
        run("--metric skew -f wig"),
        "fixedStep chrom=a start=1 step=4 span=4\n-0.500000\n\
         fixedStep chrom=a start=9 step=4 span=4\n0.500000\n\
         fixedStep chrom=a start=13 step=2 span=2\n0.000000\n"
    );
    // It counts from the start of what is scanned.
    assert_eq!(run("--metric cumulative-skew --region a:9-12"), "a\t8\t12\t2\n");
    pipe("windows --metric skew --input-format bits", b"01").ends(2, &["tell C from G"]);
}

#[test]
fn wig_has_a_line_for_every_window() {
    let fasta = b">a\nNNNGGACNTGCGNNNNNNG\n>short\nGA\n>empty\n>gap\nNNNN\n";
    assert_eq!(
        pipe("windows --size 3 -f wig", fasta).ok(),
        "fixedStep chrom=a start=1 step=3 span=3\n-1\n0.666667\n-1\n1\n-1\n-1\n1\n\
         fixedStep chrom=short start=1 step=2 span=2\n0.5\n\
         fixedStep chrom=gap start=1 step=3 span=3\n-1\n-1\n"
    );
    assert_eq!(
        pipe("windows --size 3 -f wig --region a:4-12 --min-gc 0.7 --track GC", fasta).ok(),
        "track type=wiggle_0 name=\"GC\"\nfixedStep chrom=a start=4 step=3 span=3\n-1\n-1\n1\n"
    );
    pipe("windows --size 3 --step 2 -o gc.wig", fasta).ends(2, &["step equal to the size"]);
    pipe("regions -f wig", fasta).ends(2, &["wig is for windows"]);
}

#[test]
fn the_last_window_of_a_part_covers_only_what_was_measured() {
    let run = |options: &str| {
        let wig =
            pipe(&format!("windows --size 4 -f wig {options}"), b">a\nGGGGGCAANNNNNNAA\n").ok();
        wig.replace("fixedStep chrom=a ", "").replace('\n', "; ")
    };
    let both = "start=1 step=4 span=4; 1; start=5 step=2 span=2; ";
    assert_eq!(run("--region a:1-6"), format!("{both}1; "));
    assert_eq!(run("--region a:1-6 --metric cumulative-skew"), both.replace(" 1;", " 4;") + "4; ");
    assert_eq!(
        run("--region a:5-13"),
        "start=5 step=4 span=4; 0.5; -1; start=13 step=1 span=1; -1; "
    );
    assert_eq!(run("--region a:10-15"), "start=10 step=4 span=4; -1; start=14 step=2 span=2; -1; ");
    assert_eq!(run("--region a:1-2"), "start=1 step=2 span=2; 1; ");
}

#[test]
fn wig_equals_plain_counts_across_pieces_and_threads() {
    for_seeds(8, |rng| {
        let records = records(rng, 0.5);
        let size = pick(rng, &[4, 10, 1000]);
        let mut expected = String::new();
        for (number, letters) in
            records.iter().enumerate().filter(|(_, letters)| !letters.is_empty())
        {
            let step = size.min(letters.len());
            expected += &format!("fixedStep chrom=r{number} start=1 step={step} span={step}\n");
            for window in as_read(letters, false).chunks(size) {
                let gc = count(window, "GC");
                let n = window.len() as u64;
                let value = if gc + count(window, "AT") < n { -1.0 } else { gc as f64 / n as f64 };
                expected += &format!("{}\n", format!("{value:.5e}").parse::<f64>().unwrap());
            }
        }
        let folder = Folder::with(&[("g.fa", &fasta(rng, &records))]);
        for threads in [1, 3] {
            assert!(
                folder.run(&format!("windows g.fa -f wig --size {size} -t{threads}")).ok()
                    == expected
            );
        }
    });
}

#[test]
fn bounds_keep_the_windows_that_meet_them() {
    let starts = |bounds: &str| {
        let track = pipe(&format!("windows --size 4 {bounds}"), b">a\nAAAAGAAAGGAAGGGAGGGG\n").ok();
        track.lines().map(|line| line.split('\t').nth(1).unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(starts("--min-gc 1/2"), "8 12 16");
    assert_eq!(starts("--max-gc 1/4"), "0 4");
    assert_eq!(starts("--min-gc 25% --max-gc 50%"), "4 8");
    pipe("windows --min-gc 0.6 --max-gc 0.4", b"").ends(2, &["(60%) is above the greatest (40%)"]);
}

#[test]
fn wig_of_gc_counts_only_the_four_letters_that_gc_counter_knows() {
    let header = "fixedStep chrom=a start=1 step=6 span=6\n";
    let fasta = b">a\nGGCSAT\nGGCCWT\nGGCCAU\nggccat\n";
    let expected = format!("{header}-1\n-1\n-1\n0.666667\n");
    assert_eq!(pipe("windows --size 6 -f wig", fasta).ok(), expected);
    let folder = Folder::with(&[("a.fa", fasta)]);
    folder.run("windows a.fa --size 6 -o gc.wig").ok();
    assert_eq!(folder.read("gc.wig"), expected);
    assert_eq!(pipe("windows --size 6", fasta).ok().matches("0.666667").count(), 4);
}

#[test]
fn wig_of_a_metric_ends_with_its_record() {
    assert_eq!(
        pipe("windows --size 4 -f wig --metric cumulative-skew", b">a\nGGGGGGGGCC\n").ok(),
        "fixedStep chrom=a start=1 step=4 span=4\n4\n8\nfixedStep chrom=a start=9 step=2 span=2\n6\n"
    );
}

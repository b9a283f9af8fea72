//! `measure` with `--split`, `--clip`, `-l` and `--metric`, and where it can skip what it does not
//! measure.

use std::{
    ops::Range,
    sync::{Arc, Mutex},
};

use crate::common::{
    Folder,
    formats::{TwoBit, fasta},
    generate::{for_seeds, pick},
    in_memory,
    records::records,
    rows,
};
use gcsweep::{ErrorKind, Intervals, Locus, Scan, ScanError, Search};
use rand::{Rng, rngs::SmallRng};

const GENOME: &[u8] = b">a\nGGCCATNNCGCGAAAATTCG\n>b\nATAT\n";
const BED12: &str = "a\t0\t20\ttx\t0\t+\t0\t20\t0\t3\t4,4,2,\t0,8,18,\n";

/// The chosen columns of a run's table, with spaces between all cells.
fn cells(options: &str, bed: &str, columns: &str) -> String {
    let folder = Folder::with(&[("g.fa", GENOME), ("t.bed", bed.as_bytes())]);
    folder
        .shell(&format!(
            "gcsweep measure g.fa {options} | tail -n +2 | cut -f {columns} | tr '\\t\\n' ' ;'"
        ))
        .ok()
}

fn run(options: &str, bed: &str) -> crate::common::Ran {
    Folder::with(&[("g.fa", GENOME), ("t.bed", bed.as_bytes())]).run(options)
}

/// A line of BED12 that may overhang its record, and its blocks before they are clipped.
fn random_line(rng: &mut SmallRng, name: &str, length: i64) -> (String, Vec<Range<i64>>) {
    let reach = pick(rng, &[3, 90, 3000]);
    let start = rng.random_range(-5..length + 5);
    let block = |_| {
        let from = start + rng.random_range(0..reach);
        from..from + rng.random_range(0..reach)
    };
    let blocks: Vec<_> = (0..4).map(block).collect();
    let blocks = blocks[..rng.random_range(1..=4)].to_vec();
    let list = |value: &dyn Fn(&Range<i64>) -> i64| -> String {
        blocks.iter().map(|block| format!("{},", value(block))).collect()
    };
    let end = blocks.iter().map(|block| block.end).max().unwrap();
    let sizes = list(&|block| block.end - block.start);
    let starts = list(&|block| block.start - start);
    let count = blocks.len();
    (format!("{name}\t{start}\t{end}\tx\t0\t+\t0\t0\t0\t{count}\t{sizes}\t{starts}\n"), blocks)
}

/// The length, GC count, AT count and value of `metric` of the bases that `blocks` cover.
fn plain_counts(letters: &[u8], blocks: &[Range<i64>], metric: &str) -> ([u64; 3], Option<f64>) {
    let clipped = blocks.iter().flat_map(|it| it.start.max(0)..it.end.min(letters.len() as i64));
    let covered: std::collections::BTreeSet<_> = clipped.map(|at| at as usize).collect();
    let count = |wanted: &[u8]| covered.iter().filter(|&&at| wanted.contains(&letters[at])).count();
    let [c, g, at] = [&b"C"[..], b"G", b"AT"].map(count);
    let is_cpg = |&&at: &&usize| covered.contains(&(at + 1)) && letters[at..at + 2] == *b"CG";
    let value = match metric {
        "skew" => (g as f64 - c as f64) / (g + c) as f64,
        _ => (covered.iter().filter(is_cpg).count() * (c + g + at)) as f64 / (c * g) as f64,
    };
    ([covered.len(), c + g, at].map(|count| count as u64), value.is_finite().then_some(value))
}

#[test]
fn blocks_equal_plain_counts_whether_the_file_is_streamed_or_sought() {
    for_seeds(40, |rng| {
        let most = pick(rng, &[30, 5000, 600_000]);
        let records = records(rng, most);
        let mut letters: Vec<_> =
            records.iter().map(|it| it.1.to_uppercase().into_bytes()).collect();
        let excluded = 0..letters[0].len() / 3;
        let has_exclude = rng.random_bool(0.3);
        if has_exclude {
            letters[0][excluded.clone()].fill(b'N');
        }
        let metric = pick(rng, &["skew", "cpg-ratio"]);
        let mut bed = String::new();
        let mut expected = Vec::new();
        // So many lines take several rounds.
        let many = if most == 30 { 20_000 } else { 40 };
        for _ in 0..pick(rng, &[1, 4, many]) {
            let number = rng.random_range(0..records.len());
            let (line, blocks) = random_line(rng, &records[number].0, letters[number].len() as i64);
            bed += &line;
            expected.push(plain_counts(&letters[number], &blocks, metric));
        }

        let text = fasta(&records);
        let folder = Folder::with(&[
            ("g.fa", text.as_bytes()),
            ("plain.fa", text.as_bytes()),
            ("g.2bit", &TwoBit::default().write(&records)),
            ("t.bed", bed.as_bytes()),
            ("x.bed", format!("r0\t0\t{}\n", excluded.end).as_bytes()),
        ]);
        folder.index_fasta("g.fa");
        let exclude = if has_exclude { " --exclude x.bed" } else { "" };
        let threads = pick(rng, &[1, 3]);
        let options = format!("--bed t.bed --split --clip --metric {metric} -t{threads}{exclude}");
        let table = folder.run(&format!("measure plain.fa {options}")).ok();
        assert_eq!(table.lines().count(), 1 + expected.len());
        for (line, (counts, value)) in table.lines().skip(1).zip(&expected) {
            let cells: Vec<_> = line.split('\t').collect();
            assert_eq!(
                [3, 4, 5].map(|column| cells[column].parse::<u64>().unwrap()),
                *counts,
                "{line}"
            );
            match value {
                Some(value) => assert!((cells[8].parse::<f64>().unwrap() - value).abs() < 1e-6),
                None => assert_eq!(cells[8], ""),
            }
        }
        for file in ["g.fa", "g.2bit"] {
            let ran = folder.run(&format!("measure {file} {options}"));
            assert!(!ran.stderr.contains("index"), "{ran:?}");
            assert_eq!(ran.ok(), table, "{file}");
        }
    });
}

#[test]
fn an_index_lets_measure_skip_unless_a_summary_needs_every_base() {
    let line = "GGCCATAT\n";
    let text = format!(">a\n{}>b\n{line}", line.repeat(40_000));
    let folder =
        Folder::with(&[("g.fa", text.as_bytes()), ("t.bed", b"a\t300000\t300004\na\t4\t8\n")]);
    let streamed = folder.run("measure g.fa --bed t.bed");
    streamed.ends(0, &["2 records, 320,008 bases"]);

    // A byte that is no base fails the run only if it is read.
    folder.index_fasta("g.fa");
    let index = folder.read("g.fa.fai");
    let mut damaged = text.into_bytes();
    damaged[3 + 20_000 * line.len()] = b'!';
    folder.write("g.fa", &damaged);
    folder.write("g.fa.fai", index.as_bytes());
    let sought = folder.run("measure g.fa --bed t.bed");
    assert_eq!(sought.stdout, streamed.stdout);
    assert!(sought.stderr.starts_with("gcsweep: 2 intervals"), "{sought:?}");
    folder.run("measure g.fa --bed t.bed --summary s.json").ends(1, &["'!'"]);
}

#[test]
fn measure_seeks_in_2bit() {
    let records = [("a".to_owned(), "GGCCATAT".repeat(100_000)), ("b".to_owned(), "GA".into())];
    let folder =
        Folder::with(&[("g.2bit", &TwoBit::default().write(&records)), ("t.bed", b"a\t2\t6\n")]);
    let ran = folder.run("measure g.2bit --bed t.bed -f bedgraph");
    assert!(ran.stderr.starts_with("gcsweep: 1 interval"), "{ran:?}");
    assert_eq!(ran.stdout, "a\t2\t6\t0.500000\n");
}

#[test]
fn blocks_are_measured_with_split_and_get_a_warning_without() {
    assert_eq!(cells("--bed t.bed --split", BED12, "2-6,9"), "0 20 10 10 0 tx;");
    assert_eq!(cells("--bed t.bed --split", &format!("b\t0\t4\n{BED12}"), "4"), "4;10;");
    assert_eq!(run("measure g.fa --bed t.bed --split", BED12).warnings(), 0);
    assert_eq!(cells("--bed t.bed", BED12, "2-6"), "0 20 20 10 8;");

    let one_block = "a\t0\t20\ttx\t0\t+\t0\t20\t0\t1\t20,\t0,\n";
    assert_eq!(run("measure g.fa --bed t.bed", one_block).warnings(), 0);
    for (bed, line) in [(BED12.repeat(3), "line 1"), ([one_block, BED12, BED12].concat(), "line 2")]
    {
        let ran = run("measure g.fa --bed t.bed", &bed);
        ran.ends(0, &["t.bed", line, "several blocks", "--split"]);
        assert_eq!(ran.warnings(), 1);
    }
    assert_eq!(run("windows g.fa --bed t.bed", BED12).warnings(), 0);
    run("measure g.fa --split", "").ends(2, &["--bed"]);
}

#[test]
fn faulty_blocks_are_refused() {
    for (from, to, cause) in [
        ("\t3\t", "\t2\t", "not a list of 2 whole numbers"),
        ("\t3\t", "\tx\t", "the number of blocks, 'x'"),
        ("0,8,18,", "0,8,19,", "a block ends 21 bases after the start"),
        ("0,8,18,", "0,8", "the starts of the blocks, '0,8'"),
        ("\t0,8,18,", "", "cut short"),
    ] {
        let bed = format!("{BED12}{}", BED12.replace(from, to));
        run("measure g.fa --bed t.bed --split", &bed).ends(1, &["t.bed: line 2", cause]);
    }
}

#[test]
fn clip_cuts_intervals_to_their_record_with_one_warning() {
    let bed = "a\t2\t4\na\t-3\t4\na\t18\t25\nb\t-1\t9\nb\t7\t9\nb\t-9\t-2\n";
    run("measure g.fa --bed t.bed", bed).ends(1, &["line 2", "negative", "--clip"]);
    run("measure g.fa --bed t.bed", "b\t0\t5\n").ends(1, &["line 1", "past the end", "--clip"]);
    assert_eq!(
        cells("--bed t.bed --clip", bed, "2-5"),
        "2 4 2 2;0 4 4 4;18 20 2 2;0 4 4 0;4 4 0 0;0 0 0 0;"
    );
    for options in ["measure g.fa --bed", "windows g.fa --exclude"] {
        let ran = run(&format!("{options} t.bed --clip"), bed);
        ran.ends(0, &["t.bed: line 2", "Clipped 5 of 6 lines"]);
        assert_eq!(ran.warnings(), 1);
    }
    let found = run("windows g.fa --bed t.bed --clip", "a\t18\t25\nb\t-1\t2\nb\t7\t9\n").ok();
    assert_eq!(found, "a\t18\t20\t1.000000\nb\t0\t2\t0.000000\n");
    assert_eq!(run("measure g.fa --bed t.bed --clip", "a\t0\t20\n").warnings(), 0);
    run("windows g.fa --clip", "").ends(2, &["--clip"]);
}

#[test]
fn min_length_keeps_rows_by_their_counted_bases() {
    assert_eq!(cells("-l 5", "", "1"), "a;");
    assert_eq!(cells("-l 19", "", "1"), "");
    assert_eq!(cells("--bed t.bed -l 3", "a\t4\t8\na\t4\t9\n", "3"), "9;");
}

#[test]
fn a_metric_is_that_of_windows_and_is_empty_where_it_is_undefined() {
    for metric in ["skew", "cpg-ratio"] {
        let window = run(&format!("windows g.fa --metric {metric} -f tsv"), "").ok();
        let value = window.lines().nth(1).unwrap().split('\t').nth(8).unwrap();
        assert_eq!(cells(&format!("--metric {metric}"), "", "1,9"), format!("a {value};b ;"));
        let bed = "b\t0\t4\na\t0\t20\n";
        let options = format!("--metric {metric} --bed t.bed");
        assert_eq!(cells(&options, bed, "1,9"), format!("b ;a {value};"));

        let written = |format: &str| run(&format!("measure g.fa {options} {format}"), bed).ok();
        assert!(written("-f jsonl").lines().next().unwrap().contains(":null,\"name\""));
        assert_eq!(written("-f bedgraph"), format!("a\t0\t20\t{value}\n"));
        assert_eq!(written("-f bed").lines().count(), 1);
        let page = written("-o o.bw --summary s.json --report -");
        assert!(page.contains(value) && !page.contains("NaN"));
        assert!(
            !run(&format!("measure g.fa --metric {metric} -o o.bb --report -"), "")
                .ok()
                .contains("NaN")
        );
    }
    run("measure g.fa --metric cumulative-skew", "").ends(2, &["skew, cpg-ratio"]);
}

#[test]
fn the_summary_counts_only_the_bases_of_blocks() {
    let bed = format!("{BED12}a\t2\t6\n");
    let text = run("measure g.fa --bed t.bed --split -o o.tsv --summary -", &bed).ok();
    let summary: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(summary["totals"]["bases_covered"], 12);
    assert_eq!(summary["totals"]["longest_region"]["length"], 10);
    assert_eq!(summary["parameters"]["split"], true);
}

#[test]
fn a_list_in_one_region_option_gets_a_hint() {
    for list in ["a,b", "a:1-2,b:1-2"] {
        run(&format!("measure g.fa --region {list}"), "").ends(1, &["repeat --region"]);
    }
    assert!(!run("measure g.fa --region z:1-1,000", "").stderr.contains("repeat"));
}

#[test]
fn loci_and_intervals_are_made_from_values() {
    let genome = || in_memory(b">a\nGGGGAAAA\n>a:1-2\nAT\n>e\n");
    let scan = Scan::new(Search::measure());
    for (locus, expected) in [
        (Locus::new("a", 0..2), ("a", [0, 2, 2, 0])),
        (Locus::new("a", 3..=4), ("a", [3, 5, 1, 1])),
        (Locus::new("a", 6..), ("a", [6, 8, 0, 2])),
        (Locus::new("a:1-2", ..), ("a:1-2", [0, 2, 0, 2])),
        (Locus::new("e", ..), ("e", [0, 0, 0, 0])),
    ] {
        let locus = locus.unwrap();
        assert_eq!(locus.to_string().parse(), Ok(locus.clone()));
        assert_eq!(locus.name(), expected.0);
        let found = rows(&scan.clone().only(locus), genome()).unwrap();
        assert_eq!(found, [(expected.0.into(), expected.1)]);
    }
    for refused in [Locus::new("", 0..2), Locus::new("a", 2..2), Locus::new("a", u64::MAX..)] {
        assert!(refused.is_err());
    }

    let intervals = Intervals::new([("a", 3..5, "x"), ("b", 0..1, "")]).unwrap();
    assert_eq!((intervals.chrom(1), intervals.range(0), intervals.name(0)), ("b", 3..5, "x"));
    let warnings = Arc::new(Mutex::new(String::new()));
    let seen = Arc::clone(&warnings);
    let scan = Scan::new(Search::measure_intervals(intervals));
    let error = scan.run([genome()], |_| Ok::<_, ScanError>(())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidSettings);
    let scan =
        scan.ignore_missing(true).observe(move |it| *seen.lock().unwrap() += &format!("{it:?}"));
    assert_eq!(rows(&scan, genome()).unwrap(), [("a".into(), [3, 5, 1, 1])]);
    assert!(warnings.lock().unwrap().contains("intervals: index 1: no record is named 'b'"));
    assert!(Intervals::new([("a", Range { start: 2, end: 1 }, "")]).is_err());
}

//! `measure`, against counts of the letters.

use crate::common::{
    Folder,
    generate::{for_seeds, length, pick},
    letters::{as_read, count, fasta, records},
    pipe,
};
use rand::Rng;

const FASTA: &[u8] = b">b\nGGCCATNNNN\n>gap\nNN\n>empty\n>a\nATATGC\n";
const BED: &[u8] = b"a\t2\t6\t=x, \"y\"\nb\t6\t10\nb\t0\t8\tall\na\t3\t3\nb\t0\t2\n";

fn folder() -> Folder {
    Folder::with(&[("g.fa", FASTA), ("t.bed", BED)])
}

#[test]
fn intervals_equal_plain_counts_in_the_files_order() {
    for_seeds(60, |rng| {
        let records = records(rng, 0.1);
        let mask = rng.random_bool(0.3);
        let read: Vec<_> = records.iter().map(|letters| as_read(letters, mask)).collect();
        let mut bed = String::new();
        let mut expected = Vec::new();
        for line in 0..pick(rng, &[1, 40, 5000]) {
            let number = rng.random_range(0..3);
            let start = rng.random_range(0..=read[number].len());
            let end = read[number].len().min(start + length(rng, 2000));
            let [gc, at] = ["GCS", "ATUW"].map(|wanted| count(&read[number][start..end], wanted));
            bed += &format!("r{number}\t{start}\t{end}\tn{line}\n");
            expected.push(format!("r{number},{start},{end},{},{gc},{at},n{line}", end - start));
        }
        let folder = Folder::with(&[("g.fa", &fasta(rng, &records)), ("t.bed", bed.as_bytes())]);
        for threads in [1, 3] {
            let options = format!("-t{threads}{}", if mask { " --mask-lowercase" } else { "" });
            let table = folder.run(&format!("measure g.fa --bed t.bed -f csv {options}")).ok();
            let fields = |line: &str| {
                let fields: Vec<_> = line.split(',').collect();
                [&fields[..6], &fields[8..]].concat().join(",")
            };
            assert!(table.lines().skip(1).map(fields).eq(expected.iter().cloned()));
        }
    });
}

#[test]
fn every_record_has_a_row_in_a_table_and_only_those_with_gc_in_a_track() {
    let ran = pipe("measure", FASTA);
    assert_eq!(ran.stderr, "gcsweep: 4 records, 18 bases, 50.0% GC; 4 rows\n");
    assert_eq!(
        ran.ok(),
        "chrom\tstart\tend\tlength\tgc_count\tat_count\tgc_fraction\tlocus\tname\n\
         b\t0\t10\t10\t4\t2\t0.666667\tb:1-10\t\n\
         gap\t0\t2\t2\t0\t0\t\tgap:1-2\t\n\
         empty\t0\t0\t0\t0\t0\t\t\t\n\
         a\t0\t6\t6\t2\t4\t0.333333\ta:1-6\t\n"
    );
    assert!(
        pipe("measure -f jsonl", FASTA)
            .ok()
            .contains(r#""gc_fraction":null,"locus":"gap:1-2","name":""}"#)
    );
    assert_eq!(pipe("measure -f bedgraph", FASTA).ok(), "b\t0\t10\t0.666667\na\t0\t6\t0.333333\n");
    assert_eq!(pipe("measure -f bedgraph --region b:4-6", FASTA).ok(), "b\t3\t6\t0.333333\n");
    assert_eq!(pipe("measure --max-gc 0.5", FASTA).ok().lines().count(), 2);
}

#[test]
fn names_stay_text() {
    let row = |format: &str, line: usize| {
        let text = folder().run(&format!("measure g.fa --bed t.bed -f {format}")).ok();
        text.lines().nth(line).unwrap().to_owned()
    };
    assert_eq!(row("csv", 1), r#"a,2,6,4,2,2,0.500000,a:3-6,"'=x, ""y""""#);
    assert!(row("jsonl", 0).ends_with(r#""name":"=x, \"y\""}"#));
}

#[test]
fn a_track_is_sorted_only_if_it_must_be() {
    let places = |line: &str| folder().shell(&format!("{line} | cut -f1-3 | xargs")).ok();
    assert_eq!(places("gcsweep measure g.fa --bed t.bed -f bed"), "a 2 6 b 0 8 b 0 2\n");
    assert_eq!(places("gcsweep measure g.fa --bed t.bed -f bed --min-gc 0.6"), "b 0 8 b 0 2\n");
    assert_eq!(
        places("gcsweep measure g.fa --bed t.bed -o o.bed.gz --index && gzip -dc o.bed.gz"),
        "b 0 2 b 0 8 a 2 6\n"
    );
    let apart = "printf 'a 0 2\\nb 2 4\\nb 0 2\\n' | gcsweep measure g.fa --bed - -f bedgraph";
    assert_eq!(places(apart), "b 0 2 b 2 4 a 0 2\n");
}

#[test]
fn a_graph_refuses_intervals_that_overlap() {
    let folder = folder();
    for output in ["o.bedgraph", "o.bw"] {
        let ran = folder.run(&format!("measure g.fa --bed t.bed -o {output}"));
        ran.ends(1, &["t.bed: line 5", "overlaps", "t.bed: line 3", "bedtools merge"]);
    }
    assert_eq!(folder.files(), ["g.fa", "t.bed"]);
}

#[test]
fn a_line_that_fits_no_record_is_an_error_or_is_skipped() {
    let folder = Folder::with(&[
        ("g.fa", FASTA),
        ("chr.bed", b"a 0 2\nchrb 0 2\n"),
        ("far.bed", b"a 0 7\n"),
    ]);
    folder.run("measure g.fa --bed chr.bed").ends(1, &["chr.bed: line 2", "'chrb'"]);
    folder.run("measure g.fa --bed far.bed --ignore-missing").ends(1, &["far.bed: line 1"]);
    let ran = folder.run("measure g.fa --bed chr.bed --ignore-missing");
    assert_eq!((ran.warnings(), ran.ok().lines().count()), (1, 2));
    folder.run("measure g.fa --bed chr.bed --region a").ends(2, &["either --bed or --region"]);
    folder.run("measure g.fa --bed chr.bed -o chr.bed").ends(2, &["is also an input"]);
    folder.run("measure --bed -").ends(2, &["only once"]);
}

#[test]
fn the_summary_counts_each_base_once() {
    let text = folder().run("measure g.fa --bed t.bed -o /dev/null --summary -").ok();
    let summary: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(["regions", "bases_covered"].map(|key| summary["totals"][key].clone()), [5, 14]);
    assert_eq!(summary["parameters"]["bed"], "t.bed");
}

#[test]
fn a_row_with_no_bases_has_no_locus() {
    let folder = Folder::with(&[("a.fa", b">e,\n>c\nGC\n"), ("point.bed", b"c\t1\t1\n")]);
    let first_row = |options: &str| {
        let table = folder.run(&format!("measure a.fa {options}")).ok();
        table.lines().find(|line| !line.starts_with("chrom")).unwrap().to_owned()
    };
    assert_eq!(first_row("-f csv"), "\"e,\",0,0,0,0,0,,,");
    assert!(first_row("-f jsonl").ends_with(r#""gc_fraction":null,"locus":"","name":""}"#));
    assert_eq!(first_row("-f csv --bed point.bed"), "c,1,1,0,0,0,,,");
}

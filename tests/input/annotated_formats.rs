//! GFA, GenBank, EMBL and GFF3 give the results of the same sequences in FASTA, or a message.

use crate::common::{
    formats::{self, Record, embl, fasta, genbank, gfa1, gfa2, gff3},
    generate::{for_seeds, pick},
    gzip, in_memory, pipe,
    records::records,
    rows, split_at,
};
use gcsweep::{Scan, Search};
use rand::Rng;

type Writer = fn(&[Record]) -> String;
const WRITERS: [Writer; 5] = [gfa1, gfa2, genbank, embl, gff3];

fn scan() -> Scan {
    Scan::new(Search::windows(3, 3).unwrap()).threads(1)
}

fn sample() -> Vec<formats::Record> {
    vec![("one".into(), "GGCCATNNGC".repeat(13)), ("two".into(), "ATGCG".repeat(13))]
}

fn names(text: &str) -> String {
    let found = pipe("windows -q", text.as_bytes()).ok();
    found.lines().filter_map(|line| line.split('\t').next()).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_format_equals_fasta_however_it_is_saved_and_wherever_reads_end() {
    for_seeds(300, |rng| {
        let most = pick(rng, &[70, 3000]);
        let records = records(rng, most);
        let scan = match rng.random_bool(0.3) {
            true => scan().only(format!("r0:{}", records[0].1.len().div_ceil(2)).parse().unwrap()),
            false => scan(),
        };
        let expected = rows(&scan, in_memory(fasta(&records).as_bytes())).unwrap();
        let text = pick(rng, &WRITERS)(&records);
        let text = text.replace('\n', pick(rng, &["\n", "\r\n", "\r", "\n\n", " \n"]));
        let text = format!("{}{text}", pick(rng, &["", "\u{feff}", "\n", "# note\n", "My data\n"]));
        let text = if rng.random() { text.trim_end() } else { &text };
        let bytes = match rng.random_range(0..5) {
            0 => gzip(text.as_bytes()),
            1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.as_bytes().to_vec(),
        };
        let edge = rng.random_range(0..=bytes.len());
        assert_eq!(rows(&scan, split_at(&bytes, edge)), Ok(expected), "{text}");
    });
}

#[test]
fn lines_may_be_of_any_length() {
    let long = "x".repeat(3 << 20);
    let bases = "GGCA".repeat(1 << 20);
    for text in [
        format!("S\ta\t{bases}\tZZ:Z:{long}\nP\tp\t{long}+\t*\n"),
        format!("LOCUS a\nCOMMENT {long}\nORIGIN\n1 {bases}\n//\n"),
        format!("##gff-version 3\n#{long}\n##FASTA\n>a\n{bases}\n"),
    ] {
        assert_eq!(pipe("windows --size 5M", text.as_bytes()).ok(), "a\t0\t4194304\t0.750000\n");
    }
}

#[test]
fn flat_records_are_named_by_accession_and_version_or_else_by_locus() {
    for (heading, name) in [
        ("LOCUS  pX 2 bp DNA\nACCESSION  AB1 AB0\nVERSION  AB1.2  GI:7\nORIGIN", "AB1.2"),
        ("LOCUS  pX 2 bp DNA\nACCESSION  AB1 REGION: 5..6\nORIGIN", "AB1:5-6"),
        ("LOCUS  pX 2 bp DNA\nACCESSION\nVERSION\nORIGIN", "pX"),
        ("LOCUS  pX 2 bp DNA\nACCESSION  .\nVERSION  .\nORIGIN", "pX"),
        ("LOCUS  pX 2 bp DNA\nACCESSION  <unknown id>\nVERSION  unknown\nORIGIN", "pX"),
        ("LOCUS  7 2 bp DNA\nORIGIN  5 bp upstream of a site", "7"),
        ("LOCUS    2 bp DNA\nORIGIN", "unnamed_1"),
        ("ID   AB1; SV 3; linear; 2 BP.\nAC   AB1; AB0;\nSQ   Sequence 2 BP;", "AB1.3"),
        ("ID   OLD standard; DNA; 2 BP.\nAC   AB1;\nSV   AB1.4\nSQ   Sequence 2 BP;", "AB1.4"),
        ("ID   XXX; XXX; linear; 2 BP.\nAC   XXX;\nAC * _ctg1\nSQ   Sequence 2 BP;", "ctg1"),
    ] {
        assert_eq!(names(&format!("{heading}\n  gc\n//\n")), name, "{heading}");
    }
}

#[test]
fn joined_files_and_release_banners_are_read() {
    let banner = "GBX1.SEQ    Genetic Sequence Data Bank\n  May 1 2020\n\n  Release 1\n\n  Part 1\n\n 2 loci\n\n";
    assert_eq!(names(&(banner.to_owned() + &genbank(&sample())).repeat(2)), "one two one two");
    assert_eq!(names(&(gfa1(&sample()) + &gfa2(&sample()))), "one two one two");
    assert_eq!(names("L\ta\t+\tb\t+\t*\nS\ta\tGC\nA\ta\t0\nS\tb\tAT\n"), "a b");
    assert_eq!(names(&gff3(&sample()).replace("##FASTA\n", "")), "one two");
}

#[test]
fn a_title_that_resembles_another_format_is_still_a_title() {
    for title in ["S\tample\tone", "H", "Mine\nLOCUS of a gene", "Mine\nID   7"] {
        assert_eq!(names(&format!("{title}\n>a\nGC\n")), "a");
    }
}

#[test]
fn a_file_cut_inside_a_record_is_refused() {
    let whole = rows(&scan(), in_memory(fasta(&sample()).as_bytes()));
    for (write, from) in [
        (genbank as Writer, "LOCUS       two"),
        (embl, "ID   two"),
        (gfa2, "S\ttwo"),
        (gff3, "two\nAT"),
    ] {
        let text = write(&sample());
        for len in text.find(from).unwrap() + 3..text.len() - 1 {
            let message = rows(&scan(), in_memory(&text.as_bytes()[..len])).unwrap_err();
            assert!(message.starts_with("in: line "), "{len}: {message}");
            assert!(message.contains("cut short") || message.contains("LOCUS was"), "{message}");
        }
        assert_eq!(rows(&scan(), in_memory(text.trim_end().as_bytes())), whole);
    }
}

#[test]
fn a_flat_file_that_lost_or_swapped_a_line_of_bases_is_refused() {
    for write in [genbank, embl] {
        let text = write(&sample());
        let lines: Vec<_> = text.lines().collect();
        for index in (0..lines.len()).filter(|&index| lines[index].contains("ggccatnngc")) {
            let mut lost = lines.clone();
            let mut swapped = lines.clone();
            lost.remove(index);
            swapped.swap(index, index + 1);
            for damaged in [lost, swapped] {
                let message = rows(&scan(), in_memory(damaged.join("\n").as_bytes())).unwrap_err();
                assert!(
                    message.contains("record 'one'") && message.contains("damaged"),
                    "{message}"
                );
            }
        }
    }
}

#[test]
fn what_cannot_be_scanned_is_refused_with_its_place_and_cause() {
    for (text, place, cause) in [
        ("S\ta\tGC\nS\tb\t*\tLN:i:5\n", "line 2, record 'b'", "sequence is '*'"),
        ("H\tVN:Z:2.0\nS\ta\t5\t*\n", "line 2, record 'a'", "sequence is '*'"),
        ("S\ta\tGC\tLN:i:3\n", "line 1, record 'a'", "declares 3 bases and has 2"),
        ("S\ta\tGC\nS\tb\n", "line 2, record 'b'", "no sequence"),
        ("S\ta\tGC\nS\tb\tMKVL\n", "line 2, record 'b'", "protein"),
        ("S\ta\tGC\nL\ta\t+\ta", "line 2", "4 of its 6 columns"),
        ("S\ta\tGC\nS b GC\n", "line 2", "a letter and a tab"),
        ("S\ta\tGC\nL\ta\0\0\0\n", "line 2", "NUL"),
        ("LOCUS a 9 bp\nCONTIG join(b:1..9)\n//\n", "line 3, record 'a'", "list of other records"),
        ("LOCUS a 9 bp\nORIGIN\n//\n", "line 3, record 'a'", "has no sequence"),
        ("ID   a; 9 BP.\nXX\n//\n", "line 3, record 'a'", "has no sequence"),
        ("LOCUS a 2 aa\nORIGIN\n 1 ga\n//\n", "record 'a'", "protein"),
        ("ID   A_HUMAN Reviewed; 2 AA.\nSQ   SEQUENCE\n GA\n//\n", "record 'A_HUMAN'", "protein"),
        ("LOCUS a 3 bp\nORIGIN\n 1 ga\n//\n", "line 4, record 'a'", "declares 3 bases and has 2"),
        ("LOCUS a 2 bp\nORIGIN\n 1 ga\nLOCUS b 2 bp\n", "line 4, record 'a'", "no closing '//'"),
        ("LOCUS a 2 bp\nLOCUS b 2 bp\nORIGIN\nga\n//", "line 2, record 'a'", "no closing '//'"),
        ("LOCUS a 2 bp\nORIGIN\n 1 ga\n//\n>b\nGC\n", "line 5", "LOCUS was expected"),
        (
            "##gff-version 3\na\t.\tgene\t1\t2\t.\t+\t.\t.\n",
            "no ##FASTA",
            "FASTA file that it annotates",
        ),
        ("a\t.\tgene\t1\t2\t.\t+\t.\t.\n", "no ##FASTA", "FASTA file that it annotates"),
        ("##gff-version 3\n##FASTA\n", "line 3", "nothing follows ##FASTA"),
        ("##gff-version 3\n##FASTA\nGGCC\n", "line 3", "a header"),
    ] {
        pipe("windows", text.as_bytes()).ends(1, &["stdin: ", place, cause]);
    }
}

#[test]
fn gff_that_holds_only_some_of_its_records_is_warned_about() {
    let text = gff3(&sample());
    let ran = pipe("windows", &text.as_bytes()[..text.find(">two").unwrap()]);
    ran.ends(0, &["lacks 1 of the records", "'two', line 4"]);
    assert_eq!(pipe("windows", text.as_bytes()).warnings(), 0);
}

#[test]
fn lower_case_is_masked_only_where_it_marks_repeats() {
    let records = [("a".into(), "GCat".into())];
    for write in [gfa1, gfa2, gff3] {
        let found = pipe("windows --mask-lowercase", write(&records).as_bytes());
        assert_eq!(found.ok(), "a\t0\t4\t1.000000\n");
    }
    for write in [genbank, embl] {
        let ran = pipe("windows --mask-lowercase", write(&records).as_bytes());
        ran.ends(0, &["no base is masked"]);
        assert_eq!(ran.stdout, "a\t0\t4\t0.500000\n");
    }
}

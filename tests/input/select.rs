//! `--region`, with and without an index.

use std::{
    fs::File,
    sync::{Arc, Mutex},
    time::{Duration, SystemTime},
};

use crate::common::{
    Folder, bgzf,
    generate::{for_seeds, pick},
    in_memory, rows,
};
use gcsweep::{Event, Input, Scan, Search};
use noodles::bgzf::gzi;
use rand::Rng;

const FASTA: &str = ">a first\nGGGGAAAA\nCCCCTTTT\nGG\n>b:1\nATATGCGC\nGC\n>c\nNNGGAATT\n";

fn backdate(folder: &Folder, name: &str) {
    let file = File::options().write(true).open(folder.path(name)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(100)).unwrap();
}

fn plain_and_indexed() -> [Folder; 2] {
    let folders = [(); 2].map(|()| Folder::with(&[("g.fa", FASTA.as_bytes())]));
    folders[1].index_fasta("g.fa");
    folders
}

#[test]
fn parts_come_in_input_order_with_the_records_coordinates() {
    for folder in plain_and_indexed() {
        let ran =
            folder.run("windows g.fa --region c:2 --region a:9-12 --region b:1 --region a:3-0,006");
        assert_eq!(ran.warnings(), 0, "{ran:?}");
        assert_eq!(
            ran.ok(),
            "a\t2\t6\t0.500000\na\t8\t12\t1.000000\nb:1\t0\t10\t0.600000\nc\t1\t8\t0.333333\n"
        );
        assert_eq!(
            folder.run("longest g.fa --region b:1:4-6 --min-gc 1").ok(),
            "b:1\t4\t6\tGC=100.00%\t1000\t.\n"
        );

        let ran = folder.run("windows g.fa --region a:1-6 --region a:5-8");
        ran.ends(0, &["1 of the regions asked for overlapped"]);
        assert_eq!(ran.stdout, "a\t0\t8\t0.500000\n");
    }
}

#[test]
fn unknown_names_and_ranges_past_the_end_are_errors() {
    for folder in plain_and_indexed() {
        folder
            .run("regions g.fa --region a --region z:1-5")
            .ends(1, &["g.fa", "no record is named 'z'"]);
        for locus in ["a:1-19", "a:19"] {
            folder
                .run(&format!("regions g.fa --region {locus}"))
                .ends(1, &["g.fa", locus, "18 bases"]);
        }
        for locus in ["a:0-5", "a:9-3", ":1-5", "a:1-2-3"] {
            let as_name = format!("no record is named '{locus}'");
            let ran = folder.run(&format!("regions g.fa --region {locus}"));
            ran.ends(1, &[&as_name, "As a range", "chr1:500-900"]);
            assert!(locus.parse::<gcsweep::Locus>().is_err());
        }
    }
}

#[test]
fn a_stale_index_is_noticed_even_when_it_is_newer() {
    for (change, text) in [
        ("a longer header", FASTA.replace("first", "the first")),
        ("a renamed record", FASTA.replace(">a ", ">x ").replace(">c", ">a")),
        ("a new name", FASTA.replace(">a ", ">x ").replace(">b:1", ">a  ")),
        ("more bases", FASTA.replace("\nGG\n", "\nGGCC\n")),
        ("fewer bases", FASTA.replace("\nGG\n", "\nG\n\n")),
        ("other line lengths", FASTA.replace("AAAA\nCCCC", "AAA\nACCCC")),
        ("a comment as wide as a line", FASTA.replace("GGGGAAAA", ";comment")),
        ("CRLF", FASTA.replace('\n', "\r\n")),
        ("a record added", format!("{FASTA}>d\nGG\n")),
    ] {
        let [plain, indexed] = plain_and_indexed();
        plain.write("g.fa", text.as_bytes());
        indexed.write("g.fa", text.as_bytes());
        backdate(&indexed, "g.fa");
        for locus in ["a:2", "a:7-8", "a:9-10"]
            .iter()
            .filter(|&&locus| locus == "a:2" || text.starts_with(">a first"))
        {
            let arguments = format!("windows --size 3 g.fa --region {locus}");
            let ran = indexed.run(&arguments);
            ran.ends(0, &["g.fa: its index is stale"]);
            assert_eq!(ran.stdout, plain.run(&arguments).ok(), "{change}");
        }
    }
}

#[test]
fn an_old_or_garbled_index_is_not_used() {
    let [_, folder] = plain_and_indexed();
    backdate(&folder, "g.fa.fai");
    folder.run("windows g.fa --region c").ends(0, &["older than the file"]);
    let huge = u64::MAX;
    for garbled in ["nonsense", "", "c\t8\t0\t0\t0\n", &format!("c\t{huge}\t{huge}\t1\t{huge}\n")] {
        folder.write("g.fa.fai", garbled.as_bytes());
        let ran = folder.run("windows g.fa --region c");
        ran.ends(0, &["stale or unusable"]);
        assert_eq!(ran.stdout, "c\t0\t8\t0.333333\n");
    }
}

#[test]
fn seeking_equals_streaming_and_streams_nothing() {
    for_seeds(60, |rng| {
        let width = pick(rng, &[1, 60, 64, 1 << 20]);
        let line_end = pick(rng, &["\n", "\r\n"]);
        let mut text = Vec::new();
        let mut scan = Scan::new(Search::windows(50, 50).unwrap());
        for name in ["a", "b", "c"] {
            let bases: Vec<u8> =
                (0..pick(rng, &[1, 60, 999, 150_000])).map(|_| pick(rng, b"ACGTacN")).collect();
            text.extend(format!(">{name} x{line_end}").bytes());
            text.extend(bases.chunks(width).flat_map(|line| [line, line_end.as_bytes()].concat()));
            let start = rng.random_range(1..=bases.len());
            let locus = format!("{name}:{start}-{}", rng.random_range(start..=bases.len()));
            scan = scan.only(pick(rng, &[locus.as_str(), name]).parse().unwrap());
        }

        // Each piece is compressed alone, so that its offsets are known.
        let mut compressed = Vec::new();
        let mut blocks = Vec::new();
        for (number, piece) in text.chunks(30_000).enumerate() {
            blocks
                .extend((number > 0).then_some((compressed.len() as u64, 30_000 * number as u64)));
            compressed.extend(bgzf(piece));
        }
        let folder = Folder::with(&[("g.fa", &text), ("g.fa.gz", &compressed)]);
        folder.index_fasta("g.fa");
        folder.write("g.fa.gz.fai", folder.read("g.fa.fai").as_bytes());
        gzi::fs::write(folder.path("g.fa.gz.gzi"), &blocks.into()).unwrap();

        let expected = rows(&scan, in_memory(&text));
        let events = Arc::new(Mutex::new(Vec::new()));
        let seen = Arc::clone(&events);
        let scan =
            scan.observe(move |event: Event| seen.lock().unwrap().push(format!("{event:?}")));
        for name in ["g.fa", "g.fa.gz"] {
            assert_eq!(rows(&scan, Input::path(folder.path(name))), expected);
            assert_eq!(*events.lock().unwrap(), [""; 0]);
        }
        folder.write("g.fa.gz", &compressed[..compressed.len() - 28]);
        assert!(
            rows(&scan, Input::path(folder.path("g.fa.gz"))).unwrap_err().contains("cut short")
        );
    });
}

#[test]
fn a_name_that_ends_like_a_range_is_never_guessed() {
    let folder = Folder::with(&[("g.fa", b">a\nGGGG\n>a:1-2\nAT\n>a:0-2\nGA\n")]);
    folder.run("windows g.fa --region a:1-2").ends(1, &["could be the record 'a:1-2'", "{a:1-2}"]);
    let found =
        folder.run("windows g.fa --region {a}:1-2 --region {a:1-2} --region {a:0-2}:2").ok();
    assert_eq!(found, "a\t0\t2\t1.000000\na:1-2\t0\t2\t0.000000\na:0-2\t1\t2\t0.000000\n");
}

#[test]
fn many_parts_of_one_record_equal_each_part_alone() {
    for_seeds(200, |rng| {
        let runs = (0..30).flat_map(|_| vec![pick(rng, b"GAN"); pick(rng, &[1, 2, 9, 70])]);
        let text: Vec<u8> = b">a\n".iter().copied().chain(runs).collect();
        let scan = Scan::new(Search::windows(3, 2).unwrap()).threads(1);
        let mut all = scan.clone();
        let mut expected = Vec::new();
        let mut start = 1;
        while start < text.len() - 3 {
            let end = (text.len() - 3).min(start + pick(rng, &[0, 5, 100]));
            let locus: gcsweep::Locus = format!("a:{start}-{end}").parse().unwrap();
            expected.extend(rows(&scan.clone().only(locus.clone()), in_memory(&text)).unwrap());
            (all, start) = (all.only(locus), end + pick(rng, &[1, 2, 40]));
        }
        assert_eq!(rows(&all, in_memory(&text)).unwrap(), expected);
    });
}

#[test]
fn the_whole_name_is_tried_whatever_it_ends_with() {
    for name in
        ["chr1:0-500", "ctg:0", "x:1-2-3", "x:9-3", ":5", "x:1.5", "x:2k", "HLA-A*01:01:01G"]
    {
        let folder = Folder::with(&[("g.fa", format!(">other\nAT\n>{name}\nGA\n").as_bytes())]);
        let found = folder.run(&format!("windows g.fa --region {name}")).ok();
        assert_eq!(found, format!("{name}\t0\t2\t0.500000\n"));
    }
}

#[test]
fn positions_are_read_as_samtools_reads_them() {
    let folder = Folder::with(&[("g.fa", format!(">a\n{}", "G".repeat(3000)).as_bytes())]);
    for (range, start, end) in [
        ("1k-2k", 999, 2000),
        ("-100", 0, 100),
        ("2.5K-", 2499, 3000),
        ("1e3-0.002M", 999, 2000),
        ("1,001-0.000003g", 1000, 3000),
        ("", 0, 3000),
    ] {
        let found = folder.run(&format!("windows g.fa --size 9k --region a:{range}")).ok();
        assert_eq!(found, format!("a\t{start}\t{end}\t1.000000\n"));
    }
    for range in ["1.5", "1.0005k", "2k-1k", "1e99", "1x"] {
        folder.run(&format!("windows g.fa --region a:{range}")).ends(1, &["As a range"]);
    }
}

#[test]
fn an_unknown_name_is_answered_with_a_near_one_or_a_few() {
    let folder = Folder::with(&[("g.fa", b">1\nG\n>X\nG\n>MT\nG\n>chr2\nG\n>NC_1.11\nG\n")]);
    for is_indexed in [false, true] {
        if is_indexed {
            folder.index_fasta("g.fa");
        }
        for (locus, hint) in [
            ("chrX:1-1", "has 'X', and 'chr' is the only difference"),
            ("2", "has 'chr2', and 'chr' is the only difference"),
            ("x", "nearest in the input is 'X'"),
            ("chrM", "nearest in the input is 'MT'"),
            ("NC_1", "nearest in the input is 'NC_1.11'"),
            ("Y", "has '1', 'X', 'MT' and 2 more"),
        ] {
            folder.run(&format!("windows g.fa --region {locus}")).ends(1, &[hint]);
        }
    }
}

#[test]
fn an_index_serves_whether_or_not_it_lists_empty_records() {
    let text = b">e0\n>a\nACGT\n>e1 x\n\n>e2\n>b\nGG\n>e3\n";
    let by_samtools = "a\t4\t7\t4\t5\nb\t2\t26\t2\t3\n";
    let by_seqkit = "e0\t0\t4\t0\t0\na\t4\t7\t4\t5\ne1\t0\t18\t0\t1\nb\t2\t26\t2\t3\n";
    for fai in [by_samtools, by_seqkit] {
        let folder = Folder::with(&[("g.fa", text), ("g.fa.fai", fai.as_bytes())]);
        let scan = Scan::new(Search::windows(9, 9).unwrap()).only("a".parse().unwrap());
        let scan = scan.only("b:2".parse().unwrap()).observe(|event| panic!("{event:?}"));
        let found = rows(&scan, Input::path(folder.path("g.fa"))).unwrap();
        assert_eq!(found, [("a".into(), [0, 4, 2, 2]), ("b".into(), [1, 2, 1, 0])]);

        let ran = folder.run("windows g.fa --region e1 --region b");
        assert_eq!((ran.warnings(), &*ran.ok()), (0, "b\t0\t2\t1.000000\n"));
        let ran = folder.run("windows g.fa --region z");
        ran.ends(1, &["no record is named 'z'"]);
        assert_eq!(ran.warnings(), 0);
    }
}

#[test]
fn an_index_that_fails_midway_loses_and_repeats_nothing() {
    let line = "GGGGAAAACC\n";
    let text = format!(">a\n{line}>b\n{}>c\n{line}", line.repeat(300));
    let folder = Folder::with(&[("g.fa", text.as_bytes())]);
    let arguments = "windows --size 700 g.fa --region a --region b --region c";
    let expected = folder.run(arguments).ok();
    folder.index_fasta("g.fa");
    let mut rewrapped = text.into_bytes();
    rewrapped.swap(16 + 200 * line.len(), 17 + 200 * line.len());
    folder.write("g.fa", &rewrapped);
    backdate(&folder, "g.fa");
    let ran = folder.run(arguments);
    ran.ends(0, &["its index is stale"]);
    assert_eq!(ran.stdout, expected);
}

#[test]
fn an_index_with_other_names_than_the_file_changes_no_result() {
    for_seeds(150, |rng| {
        let mut fasta = String::new();
        let mut index = String::new();
        for _ in 0..rng.random_range(2..6) {
            let name = pick(rng, &["a", "b", "c", "d"]);
            let listed = pick(rng, &[name, name, "a", "b", "e"]);
            fasta += &format!(">{name}\n");
            index += &format!("{listed}\t40\t{}\t40\t41\n", fasta.len());
            fasta.extend((0..40).map(|_| pick(rng, &['A', 'G'])).chain(['\n']));
        }
        let name = pick(rng, &["a", "b", "e"]);
        let bed = format!("{name}\t2\t{}\n", pick(rng, &[2, 12]));
        let bytes = pick(rng, &[fasta.as_bytes().to_vec(), bgzf(fasta.as_bytes())]);
        let folder = Folder::with(&[("g.fa", &bytes), ("t.bed", bed.as_bytes())]);
        let by_locus = format!("measure --region {name}");
        let command = pick(rng, &[by_locus.as_str(), "measure --bed t.bed", "windows --bed t.bed"]);
        let plain = folder.run(&format!("{command} g.fa"));
        folder.write("g.fa.fai", index.as_bytes());
        gzi::fs::write(folder.path("g.fa.gzi"), &gzi::Index::default()).unwrap();
        let indexed = folder.run(&format!("{command} g.fa"));
        assert_eq!((indexed.code, indexed.stdout), (plain.code, plain.stdout), "{fasta}{index}");
    });
}

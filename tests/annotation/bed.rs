//! BED files as input: how they are read, and what `--bed` and `--exclude` do with them.

use std::ops::Range;

use crate::common::{
    Folder, Ran, bgzf,
    formats::{TwoBit, fasta},
    generate::{for_seeds, pick},
    gzip, in_memory,
    records::records,
    rows,
};
use gcsweep::{Input, Intervals, Scan, Search};
use rand::{Rng, rngs::SmallRng};

const GENOME: &str = ">chr1\nGGGGAAAACCCCTTTTGG\n>chr2\nATATGCGCGC\n";
const BED: &str = "chr2\t2\t6\tb\nchr1\t8\t18\tc\nchr1\t0\t5\ta\n";
const RESULT: &str = "chr1\t0\t5\t0.800000\nchr1\t8\t18\t0.600000\nchr2\t2\t6\t0.500000\n";

fn run(options: &str, bed: impl AsRef<[u8]>) -> Ran {
    let folder = Folder::with(&[("g.fa", GENOME.as_bytes()), ("in.bed", bed.as_ref())]);
    folder.run(&format!("windows -q g.fa {options} in.bed"))
}

fn names(bed: impl AsRef<[u8]>) -> Vec<String> {
    let intervals = Intervals::read(in_memory(bed.as_ref())).unwrap();
    (0..intervals.len()).map(|index| intervals.name(index).into()).collect()
}

#[test]
fn every_ordinary_form_gives_the_clean_result() {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let windows = format!("\u{feff}{}", BED.replace('\n', "\r\n"));
    let texts = [
        BED.into(),
        windows.clone(),
        BED.replace('\n', "\r"),
        BED.trim_end().into(),
        BED.replace('\t', " "),
        BED.replace('\t', "   "),
        BED.replace('\t', " \t"),
        BED.replace('\n', "\t0\t+\t\n"),
        BED.replace('\n', "\n\n \n\t\t\t\n# a note\n  "),
        BED.replace("chr", "\u{feff}chr"),
        BED.replace("\t8\t18", "\t8.0\t0,018"),
        format!("browser position chr1:1-9\ntrack name=\"a b\" color=0,0,255\n{BED}track name=c\n"),
        format!("#chrom\tstart\tend\n#chr1\t5\t7\n{BED}"),
        format!("chrom\tchromStart\tchromEnd\n{BED}chrom\tchromStart\tchromEnd\n"),
        format!("Chromosome\tStart position\tEnd position\n{BED}"),
        "\"V1\" \"V2\" \"V3\" \"V4\"\n\"chr2\" 2 6 \"b\"\n\"chr1\" 8 18 \"c\"\n\"chr1\" 0 5 \"a\"\n".into(),
    ];
    let others: [Vec<u8>; 7] = [
        gzip(BED.as_bytes()),
        bgzf(BED.as_bytes()),
        zstd::encode_all(BED.as_bytes(), 1).unwrap(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(BED, u16::to_le_bytes),
        utf16(BED, u16::to_be_bytes),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(others) {
        let ran = run("--bed", &bytes);
        let form = String::from_utf8_lossy(&bytes);
        assert_eq!((ran.code, &*ran.stdout, &*ran.stderr), (Some(0), RESULT, ""), "{form}");
        assert_eq!(names(&bytes), ["b", "c", "a"], "{form}");
    }
}

#[test]
fn names_are_the_fourth_column_as_text() {
    let bed = b"a\t0\t1\texon 1\t0\na\t0\t1\t\t5\na 0 1 x 5\na\t0\t1\na\t0\t1\t\x1b[2J\na\t0\t1\t\xe9\ntrack\t0\t1\tt";
    assert_eq!(names(bed), ["exon 1", "", "x", "", "\\x1b[2J", "\u{e9}", "t"]);
}

#[test]
fn a_bad_line_is_refused_with_its_place_and_cause() {
    for (line, cause) in [
        ("chr1\t5", "2 columns"),
        ("chr1", "1 column"),
        ("chr1\t9\t5", "the end, 5, is before the start, 9"),
        ("chr1\t-1\t5", "'-1', is negative"),
        ("chr1\tNA\tNA", "the start, 'NA', is not a whole number"),
        ("chr1\tone\ttwo", "not a whole number"),
        ("chr1\t0\t1.500", "the end, '1.500', is not a whole number"),
        ("chr1\t0\t1,5", "not a whole number"),
        ("chr1\t1 500\t2 600", "has a space in it"),
        ("chr1\t\t5\t9\t0", "a position is empty"),
        ("chr1\t0\t1e+05", "scientific notation"),
        ("chr1\t0\t99999999999999999999999", "limit"),
        ("chr1\t0\t5\0\0", "NUL"),
        ("chr1,0,5", "commas"),
        ("chr1;0;5", "semicolons"),
        ("chr1:1-5", "counts from 1"),
        ("chr1\t0\t19", "the end, 19, is past the end of 'chr1', which has 18 bases"),
        ("chr3\t0\t1", "no record is named 'chr3'; the input has 'chr1', 'chr2'"),
        ("1\t0\t1", "the input has 'chr1', and 'chr' is the only difference"),
        ("Chr2\t0\t1", "the nearest in the input is 'chr2'"),
    ] {
        for option in ["--bed", "--exclude"] {
            run(option, format!("# note\r\nchr1\t0\t1\r\n\r\n{line}\r\n{line}"))
                .ends(1, &["in.bed: line 4: ", cause]);
        }
    }
    let whole = gzip(BED.as_bytes());
    run("--bed", &whole[..whole.len() - 4]).ends(1, &["in.bed", "cut short"]);
    let endless = Intervals::read(Input::reader("in", std::io::repeat(b'x'))).unwrap_err();
    assert!(endless.to_string().contains("line 1: the line is over the limit"), "{endless}");
}

#[test]
fn formats_that_count_from_one_are_named_and_their_advice_works() {
    let gff = "chr2\t.\tgene\t3\t6\t.\t+\t.\tID=a b\n";
    let vcf = "chr2\t3\t.\tATGC\tA\t.\tPASS\t.\n";
    let picard = "chr2\t3\t6\t+\ttarget\n";
    for (header, line, name) in [
        ("##gff-version 3\n", gff, "GFF"),
        ("##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\n", vcf, "VCF"),
        ("@HD\tVN:1.6\n@SQ\tSN:chr2\tLN:10\n", picard, "Picard"),
        ("", "chr2\t3\t6\t4\t*\n", "GRanges"),
        ("", "\"chr2\"\t3\t6\t4\t\"+\"\tgene\n", "GRanges"),
    ] {
        for bytes in [line.into(), gzip([header, line, "\n"].concat().as_bytes())] {
            let ran = run("--bed", &bytes);
            ran.ends(1, &["in.bed: line 1", name, "counts from 1"]);
            let advice = ran.stderr.split('`').nth(1).unwrap();
            let folder = Folder::with(&[("g.fa", GENOME.as_bytes()), ("FILE", &bytes)]);
            let ran = folder.shell(&format!("gcsweep windows g.fa --bed <({advice})"));
            assert_eq!(ran.ok(), "chr2\t2\t6\t0.500000\n");
        }
    }
    run("--bed", GENOME).ends(1, &["in.bed: this is sequence, not BED"]);
    run("--bed", b"PK\x03\x04\x14\0").ends(1, &["zip archive, not BED; unpack it"]);
    run("--bed", b"\xeb\xf2\x89\x87\x04\0").ends(1, &["bigBed"]);
    assert_eq!(run("--bed", "chrom,start,end\nchr1,0,5\n").ok(), "chr1\t0\t5\t0.800000\n");
}

#[test]
fn a_column_of_row_numbers_is_not_taken_for_records() {
    for table in [
        "\"chrom\"\t\"start\"\t\"end\"\n\"1\"\t\"1\"\t4\t8\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" \"chr1\" 4 8\n",
        "\tchrom\tstart\tend\tname\n0\t1\t4\t8\tx\n",
        "row\tchrom\tstart\tend\n1\t1\t4\t8\n",
    ] {
        run("--bed", table).ends(1, &["in.bed: line 2", "row.names = FALSE"]);
    }
    assert_eq!(names("chrom\tstart\tend\tid\n1\t4\t8\t9\n"), ["9"]);
}

#[test]
fn missing_records_and_empty_files_get_one_warning() {
    let ran = run("--ignore-missing --bed", format!("{BED}chrM\t0\t5\nchrY\t0\t5\nchrM\t1\t2\n"));
    ran.ends(0, &["in.bed: line 4", "'chrM'", "3 of 6 lines"]);
    assert_eq!((ran.warnings(), &*ran.stdout), (1, RESULT));
    run("--ignore-missing --bed", "chr1\t0\t19\n").ends(1, &["past the end"]);
    for bed in ["", "track name=none\n", "chr1\t18\t18\n"] {
        let ran = run("--bed", bed);
        ran.ends(0, &["in.bed", "selects nothing"]);
        assert_eq!((ran.warnings(), &*ran.stdout), (1, ""));
        assert_eq!(run("--exclude", bed).ok(), "chr1\t0\t18\t0.555556\nchr2\t0\t10\t0.600000\n");
    }
}

#[test]
fn plain_lines_mean_what_the_general_reader_makes_of_them() {
    let scan = Scan::new(Search::windows(1, 1).unwrap()).threads(1).ignore_missing(true);
    for_seeds(2000, |rng| {
        let mut line = String::new();
        let odd = ["", " ", "\t", "#", "\"", "\0", "\x1b", "\u{e9}", "0", "9999999999999", "x"];
        for piece in ["chr1", "\t", "2", "\t", "7", "\t", "n", "\t", "5"]
            .iter()
            .take(rng.random_range(5..10))
        {
            line += if rng.random_ratio(1, 8) { pick(rng, &odd) } else { "" };
            line += if rng.random_ratio(1, 20) { pick(rng, &odd) } else { piece };
        }
        // Only the general reader takes a carriage return alone.
        let [general, rest @ ..] = ["\r", "\n", "\r\n"].map(|end| {
            let bed = ["chr2\t0\t1", &line, &line, ""].join(end);
            let intervals =
                Intervals::read(in_memory(bed.as_bytes())).map_err(|e| e.to_string())?;
            Ok::<_, String>((
                names(bed),
                rows(&scan.clone().within(intervals), in_memory(GENOME.as_bytes())),
            ))
        });
        assert!(rest.iter().all(|found| *found == general), "{line:?}");
    });
}

/// A record's number, and a range of it that may be empty.
type Line = (usize, Range<usize>);

fn lines(rng: &mut SmallRng, records: &[(String, String)]) -> (Vec<Line>, Intervals) {
    let count = pick(rng, &[1, 5, 80]);
    let longest = pick(rng, &[2, 70, 100_000]);
    let line = |_| {
        let record = rng.random_range(0..records.len());
        let len = records[record].1.len();
        let start = rng.random_range(0..=len);
        (record, start..len.min(start + rng.random_range(0..=longest)))
    };
    let lines: Vec<Line> = (0..count).map(line).collect();
    let text = |(record, range): &Line| format!("r{record}\t{}\t{}\n", range.start, range.end);
    let text: String = lines.iter().map(text).collect();
    (lines, Intervals::read(in_memory(text.as_bytes())).unwrap())
}

#[test]
fn within_equals_cutting_and_exclude_equals_writing_n() {
    for_seeds(200, |rng| {
        let most = if rng.random_ratio(1, 12) { 400_000 } else { pick(rng, &[20, 2000]) };
        let records = records(rng, most);
        let search = Search::windows(5, 5).unwrap();
        let plain = Scan::new(search).mask_lowercase(rng.random()).threads(pick(rng, &[1, 2]));
        let mut scan = plain.clone();
        let mut masked = records.clone();
        if rng.random_bool(0.7) {
            let (lines, intervals) = lines(rng, &records);
            for (record, range) in lines {
                masked[record].1.replace_range(range.clone(), &"N".repeat(range.len()));
            }
            scan = scan.exclude(intervals);
        }
        let mut parts: Vec<Line> =
            records.iter().map(|(_, text)| 0..text.len()).enumerate().collect();
        if rng.random_bool(0.7) {
            let intervals;
            (parts, intervals) = lines(rng, &records);
            scan = scan.within(intervals);
            if rng.random() {
                scan = scan.only("r0:1-1".parse().unwrap());
                parts.push((0, 0..1));
            }
        }

        let mut expected = Vec::new();
        for (number, (name, letters)) in masked.iter().enumerate() {
            // A part goes on wherever some line holds the bases on both sides.
            let (mut is_wanted, mut goes_on) =
                (vec![false; letters.len()], vec![false; letters.len() + 1]);
            for (_, range) in parts.iter().filter(|line| line.0 == number && !line.1.is_empty()) {
                is_wanted[range.clone()].fill(true);
                goes_on[range.start + 1..range.end].fill(true);
            }
            for start in (0..letters.len()).filter(|&at| is_wanted[at] && !goes_on[at]) {
                let end = (start + 1..).find(|&at| !goes_on[at]).unwrap();
                let part = format!(">{name}\n{}", &letters[start..end]);
                for (name, [from, to, gc, at]) in rows(&plain, in_memory(part.as_bytes())).unwrap()
                {
                    expected.push((name, [from + start as u64, to + start as u64, gc, at]));
                }
            }
        }

        let text = fasta(&records);
        let two_bit = TwoBit::default().write(&records);
        let folder = Folder::with(&[("g.fa", text.as_bytes()), ("g.2bit", &two_bit)]);
        folder.index_fasta("g.fa");
        let scan = scan.observe(|event| assert!(!format!("{event:?}").contains("stale")));
        let files = ["g.fa", "g.2bit"].map(|name| Input::path(folder.path(name)));
        for input in files.into_iter().chain([in_memory(text.as_bytes()), in_memory(&two_bit)]) {
            let name = format!("{input:?}");
            assert!(rows(&scan, input).unwrap() == expected, "{name}");
        }
    });
}

#[test]
fn a_record_may_have_very_many_parts() {
    let count = 100_000;
    let bed: String =
        (0..count).rev().map(|part| format!("a\t{}\t{}\n", 4 * part, 4 * part + 3)).collect();
    let scan = Scan::new(Search::windows(9, 9).unwrap());
    let scan = scan.within(Intervals::read(in_memory(bed.as_bytes())).unwrap());
    let found = rows(&scan, in_memory(format!(">a\n{}", "GNAC".repeat(count)).as_bytes())).unwrap();
    let expected = (0..count as u64).map(|part| [4 * part, 4 * part + 3, 1, 1]);
    assert!(found.into_iter().map(|row| row.1).eq(expected));
}

#[test]
fn lines_apply_to_the_first_record_of_their_name_in_reads_and_bits_too() {
    let folder = Folder::with(&[
        ("r.fq", b"@r\nGGAA\n+\nIIII\n@r\nGGAA\n+\nIIII\n"),
        ("r", b"1100"),
        ("in.bed", b"r\t0\t1\n"),
    ]);
    let found = folder.run("windows r.fq --exclude in.bed").ok();
    assert_eq!(found, "r\t0\t4\t0.333333\nr\t0\t4\t0.500000\n");
    assert_eq!(folder.run("windows r.fq --bed in.bed").ok(), "r\t0\t1\t1.000000\n");
    let found = folder.run("windows r --input-format bits --exclude in.bed").ok();
    assert_eq!(found, "r\t0\t4\t0.333333\n");
}

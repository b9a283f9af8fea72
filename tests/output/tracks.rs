//! bigBed, bigWig and indexed BGZF, read back and compared with the plain text. Readers from other
//! projects are run in tests/browser.

use std::{
    fs,
    io::{self, Cursor, Read, Write},
    path::PathBuf,
    process::{Command, Output, Stdio},
};

use assert_cmd::{assert::OutputAssertExt, cargo::cargo_bin};
use bigtools::{BigBedRead, BigWigRead};
use noodles::{
    bgzf,
    csi::{self, BinningIndex},
    tabix,
};
use tempfile::TempDir;

/// A folder to run in. The input is `>far`, a run of N, and `text`; or `text` alone.
struct Case {
    folder: TempDir,
    gap: u64,
    text: String,
}

impl Case {
    fn new(text: impl Into<String>) -> Self {
        Self { folder: tempfile::tempdir().unwrap(), gap: 0, text: text.into() }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn run(&self, arguments: &str) -> Output {
        let mut command = Command::new(cargo_bin!("gcsweep"));
        command.args(arguments.split(' ')).current_dir(&self.folder);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut feed = move || -> io::Result<()> {
            stdin.write_all(if self.gap > 0 { b">far\n" } else { b"" })?;
            let block = vec![b'N'; 1 << 20];
            for done in (0..self.gap).step_by(block.len()) {
                stdin.write_all(&block[..block.len().min((self.gap - done) as usize)])?;
            }
            stdin.write_all(self.text.as_bytes())
        };
        std::thread::scope(|scope| {
            // A run that is refused may close the pipe early.
            scope.spawn(move || feed().ok());
            child.wait_with_output().unwrap()
        })
    }

    fn output(&self, arguments: &str) -> Vec<u8> {
        self.run(arguments).assert().success().get_output().stdout.clone()
    }

    fn lines(&self, arguments: &str) -> Vec<String> {
        String::from_utf8(self.output(arguments)).unwrap().lines().map(String::from).collect()
    }

    fn files(&self) -> Vec<String> {
        let names = fs::read_dir(&self.folder).unwrap().map(|file| file.unwrap().file_name());
        let mut names: Vec<_> = names.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The run fails with `message`, and leaves no file.
    fn refuses(&self, arguments: &str, message: &str) {
        let before = self.files();
        let output = self.run(arguments);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && errors.contains(message), "{errors}");
        assert_eq!(self.files(), before);
    }

    /// The binary form of `arguments`, sent down a pipe, holds `rows` rows: those of the text.
    fn check_big(&self, arguments: &str, rows: usize) {
        let read = match arguments.starts_with("windows") {
            true => read_bigwig(self.output(&format!("{arguments} -f bigwig"))),
            false => read_bigbed(self.output(&format!("{arguments} -f bigbed"))),
        };
        let mut expected = self.lines(arguments);
        expected.sort_by(|a, b| a.split('\t').next().cmp(&b.split('\t').next()));
        assert_eq!(read.len(), rows, "{arguments}");
        assert_eq!(read, expected, "{arguments}");
    }

    /// The rows of out.gz that `index` finds in `locus`.
    fn query(&self, index: impl BinningIndex, locus: &str) -> Vec<String> {
        let file = fs::File::open(self.path("out.gz")).unwrap();
        let mut reader = csi::io::IndexedReader::new(file, index);
        let locus = locus.parse().unwrap();
        reader.query(&locus).unwrap().map(|row| row.unwrap().as_ref().to_owned()).collect()
    }

    fn query_tabix(&self, locus: &str) -> Vec<String> {
        self.query(tabix::fs::read(self.path("out.gz.tbi")).unwrap(), locus)
    }

    fn query_csi(&self, locus: &str) -> Vec<String> {
        self.query(csi::fs::read(self.path("out.gz.csi")).unwrap(), locus)
    }
}

fn read_bigbed(bytes: Vec<u8>) -> Vec<String> {
    let mut file = BigBedRead::open(Cursor::new(bytes)).unwrap().cached();
    let mut rows = Vec::new();
    for sequence in file.chroms().to_vec() {
        for entry in file.get_interval(&sequence.name, 0, sequence.length).unwrap() {
            let entry = entry.unwrap();
            rows.push(format!("{}\t{}\t{}\t{}", sequence.name, entry.start, entry.end, entry.rest));
        }
    }
    rows
}

fn read_bigwig(bytes: Vec<u8>) -> Vec<String> {
    let mut file = BigWigRead::open(Cursor::new(bytes)).unwrap();
    let mut rows = Vec::new();
    for sequence in file.chroms().to_vec() {
        for row in file.get_interval(&sequence.name, 0, sequence.length).unwrap() {
            let row = row.unwrap();
            rows.push(format!("{}\t{}\t{}\t{:.6}", sequence.name, row.start, row.end, row.value));
        }
    }
    rows
}

/// Records with these names, each with two regions of ten bases.
fn records(names: &[&str]) -> Case {
    let bases = format!("{0}NNNNN{0}", "GCGCGCGCAT");
    Case::new(names.iter().map(|name| format!(">{name}\n{bases}\n")).collect::<String>())
}

fn many_records(count: usize) -> Case {
    Case::new((0..count).map(|number| format!(">c{number}\nGC\n")).collect::<String>())
}

#[test]
fn no_data_gives_valid_empty_files() {
    for case in [Case::new(""), Case::new(">a\nNNN\n")] {
        case.check_big("regions", 0);
        case.check_big("windows", 0);
        case.output("regions -o out.gz --index");
        let index = tabix::fs::read(case.path("out.gz.tbi")).unwrap();
        assert!(index.header().unwrap().reference_sequence_names().is_empty());
    }
}

#[test]
fn records_need_not_be_in_order_of_name() {
    let case = records(&["chr2", "é", "chr10", "NC_000001.11", "chr1"]);
    case.check_big("regions -l 5", 10);
    case.check_big("windows --size 5", 20);
    case.output("regions -l 5 -o out.gz --index");
    assert_eq!(case.query_tabix("chr10"), case.lines("regions -l 5")[4..6]);
}

#[test]
fn parts_of_one_record_share_a_sequence() {
    let case = records(&["b", "a"]);
    let parts = "--region b:16-25 --region a:3-10 --region b:1-5 --region b:6-10";
    case.check_big(&format!("regions -l 5 {parts}"), 4);
    case.check_big(&format!("windows --size 4 --step 2 {parts}"), 13);
    case.output(&format!("regions -l 5 {parts} -o out.gz --index"));
    assert_eq!(case.query_tabix("b"), case.lines(&format!("regions -l 5 {parts}"))[..3]);
}

#[test]
fn windows_may_overlap_or_stand_apart() {
    // The first record ends before the centre of its only window of 8.
    let case = Case::new(format!(">short\nGC\n>a\n{}\n", "GGCAT".repeat(20)));
    case.check_big("windows --size 8 --step 2", 49);
    case.check_big("windows --size 3 --step 10", 11);
    for (format, rows) in [("bedgraph", 1), ("bed", 4)] {
        case.output(&format!("windows --size 8 --step 2 -f {format} -o out.gz --index"));
        assert_eq!(case.query_tabix("a:50-50").len(), rows, "{format}");
    }
}

#[test]
fn names_that_a_format_cannot_hold_are_refused() {
    for case in [records(&["a", "a"]), records(&["a", "b", "a"])] {
        for arguments in ["longest -o out.bb", "windows -o out.bw", "longest -o out.gz --index"] {
            case.refuses(arguments, "two records are named 'a'");
        }
    }
    records(&[&"x".repeat(255)]).check_big("longest", 1);
    records(&[&"x".repeat(256)]).refuses("longest -o out.bb", "limit of 255 bytes");
    records(&["#a"]).refuses("longest -o out.gz --index", "as a comment");
}

#[test]
fn more_than_65535_records_may_have_data() {
    let mut case = many_records(70_000);
    case.text += ">without-data\nNN\n";
    let mut bed = BigBedRead::open(Cursor::new(case.output("longest -f bigbed"))).unwrap();
    let mut wig = BigWigRead::open(Cursor::new(case.output("windows -f bigwig"))).unwrap();
    assert_eq!((bed.chroms().len(), wig.chroms().len()), (70_000, 70_000));
    for name in ["c0", "c65536", "c69999", "c9999"] {
        assert_eq!(bed.get_interval(name, 0, 2).unwrap().count(), 1, "{name}");
        assert_eq!(wig.get_interval(name, 0, 2).unwrap().count(), 1, "{name}");
    }
}

#[test]
fn a_file_with_no_rows_lists_a_sequence() {
    for (text, listed) in [(">a\nNNN\n>b\nNN\n", ("a", 3)), ("", ("no_sequence", 1))] {
        let case = Case::new(text);
        let bed = BigBedRead::open(Cursor::new(case.output("regions -f bigbed"))).unwrap();
        let wig = BigWigRead::open(Cursor::new(case.output("windows -f bigwig"))).unwrap();
        for sequences in [bed.chroms(), wig.chroms()] {
            assert!(sequences.iter().map(|s| (s.name.as_str(), s.length)).eq([listed]));
        }
    }
}

#[test]
fn records_with_no_data_need_not_suit_the_format() {
    for name in ["a".to_owned(), "x".repeat(256)] {
        let case = Case::new(format!(">{name}\nNN\n>a\nGC\n>{name}\nNN\n"));
        case.check_big("longest", 1);
        case.check_big("windows", 1);
    }
}

#[test]
fn every_bigwig_has_a_zoom_level_that_covers_what_its_rows_cover() {
    let case = Case::new(format!(">a\n{}\n", "GGCATGACTTAggcatgacttacgatcg".repeat(10_000)));
    for options in ["--size 10", "--size 10 --mask-lowercase", "--size 10 --step 30", "--size 5M"] {
        let bytes = case.output(&format!("windows {options} -f bigwig"));
        let mut file = BigWigRead::open(Cursor::new(bytes)).unwrap();
        let rows = file.get_interval("a", 0, 280_000).unwrap().map(Result::unwrap);
        let covered: u64 = rows.map(|row| u64::from(row.end - row.start)).sum();
        let reduction = file.info().zoom_headers.last().expect(options).reduction_level;
        assert!(reduction <= 280, "{options}: too coarse for a view of 1,000 pixels");
        let zoomed = file.get_zoom_interval("a", 0, 280_000, reduction).unwrap();
        assert_eq!(zoomed.map(|bin| bin.unwrap().summary.bases_covered).sum::<u64>(), covered);
    }
}

#[test]
fn the_bytes_are_the_same_for_any_number_of_threads() {
    let long = format!(">long\n{}\n", "GGCATGACTTA".repeat(200_000));
    let case = Case::new(many_records(3000).text + &long);
    for arguments in ["windows --size 5 -f bigwig", "regions -l 2 -f bigbed"] {
        let [one, five] = [1, 5].map(|threads| case.output(&format!("{arguments} -t {threads}")));
        assert!(one == five, "{arguments}");
    }
}

#[test]
fn zoom_levels_leave_gaps_empty() {
    let bases = "GGCATGACTTA".repeat(10_000);
    let case = Case::new(format!(">a\n{bases}{}{bases}\n", "N".repeat(500_000)));
    let bytes = case.output("windows --size 10 -f bigwig");
    let mut file = BigWigRead::open(Cursor::new(bytes)).unwrap();
    let levels = file.info().zoom_headers.clone();
    assert!(!levels.is_empty());
    for level in levels {
        let records = file.get_zoom_interval("a", 0, 720_000, level.reduction_level).unwrap();
        let covered: u64 = records.map(|record| record.unwrap().summary.bases_covered).sum();
        assert_eq!(covered, 220_000, "level {}", level.reduction_level);
    }
}

#[test]
fn a_track_line_is_skipped_by_the_index() {
    let case = records(&["a"]);
    case.output("regions -l 5 -o out.gz --index --track <b>\"x");
    let mut text = String::new();
    let file = fs::File::open(case.path("out.gz")).unwrap();
    bgzf::io::Reader::new(file).read_to_string(&mut text).unwrap();
    assert_eq!(text.lines().next(), Some(r#"track name="_b__x""#));
    assert_eq!(case.query_tabix("a"), case.lines("regions -l 5"));
}

#[test]
fn the_index_is_csi_past_2_to_the_29_and_replaces_the_other_kind() {
    let mut case = Case { gap: (1 << 29) - 2, ..Case::new("GC\n") };
    let tabix_only = |case: &Case| {
        case.output("longest -o out.gz --index");
        assert_eq!(case.files(), ["out.gz", "out.gz.tbi"]);
        assert_eq!(case.query_tabix("far").len(), 1);
    };
    tabix_only(&case);
    case.gap += 1;
    case.output("longest -o out.gz --index");
    assert_eq!(case.files(), ["out.gz", "out.gz.csi"]);
    assert_eq!(case.query_csi("far:536870913"), ["far\t536870911\t536870913\tGC=100.00%\t1000\t."]);
    case.gap = 1;
    tabix_only(&case);
}

#[test]
fn csi_finds_a_row_that_enters_a_bin_from_the_left() {
    // The first region crosses 2^29, which is an edge of bins on many levels.
    let text = format!("{0}N{0}\n", "GC".repeat(100));
    let case = Case { gap: (1 << 29) - 100, ..Case::new(text) };
    case.output("regions -o out.gz --index");
    assert_eq!(case.query_csi("far:536870920-536871200").len(), 2);
}

#[test]
fn big_formats_stop_at_2_to_the_31() {
    let mut case = Case { gap: (1 << 31) - 3, ..Case::new("GC\n") };
    let rows = read_bigbed(case.output("longest -f bigbed"));
    assert_eq!(rows, ["far\t2147483645\t2147483647\tGC=100.00%\t1000\t."]);
    case.gap += 1;
    case.refuses("windows -o out.bw", "limit of 2147483647 bases");
}

#[cfg(unix)]
#[test]
fn a_full_temporary_folder_is_an_error() {
    // No file may pass 200 blocks. That is found at the end, or with more rows during the scan.
    for case in [many_records(5000), many_records(50_000)] {
        fs::write(case.path("in.fa"), &case.text).unwrap();
        for arguments in ["longest -f bigbed", "windows -f bigwig"] {
            let script = format!("trap '' XFSZ; ulimit -f 200; exec \"$0\" {arguments} in.fa");
            let mut shell = Command::new("sh");
            shell.args(["-c", &script]).arg(cargo_bin!("gcsweep")).current_dir(&case.folder);
            let run = shell.output().unwrap().assert().code(1).stdout("");
            let errors = String::from_utf8_lossy(&run.get_output().stderr);
            assert!(
                errors.contains("a temporary file in") && errors.lines().count() == 1,
                "{errors}"
            );
        }
    }
}

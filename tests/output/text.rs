//! The text formats, and files that appear whole or not at all.

use std::{io::Write, process::Stdio};

use crate::common::{Folder, pipe};

const FASTA: &[u8] = b">NC_1.11 a description\nTTGGNCATTTTT\n>=a,\"b\"\nGC\n";
const SCAN: &str = "regions --min-gc 0.7 -l 2 --max-gap 1";

fn many_rows() -> Vec<u8> {
    format!(">a\n{}\n", "GATTACA".repeat(50_000)).into_bytes()
}

#[test]
fn each_text_format() {
    let csv = "chrom,start,end,length,gc_count,at_count,gc_fraction,locus\n\
               NC_1.11,1,6,5,3,1,0.750000,NC_1.11:2-6\n\
               \"'=a,\"\"b\"\"\",0,2,2,2,0,1.000000,\"'=a,\"\"b\"\":1-2\"\n";
    let jsonl = concat!(
        r#"{"chrom":"NC_1.11","start":1,"end":6,"length":5,"gc_count":3,"at_count":1,"gc_fraction":0.750000,"locus":"NC_1.11:2-6"}"#,
        "\n",
        r#"{"chrom":"=a,\"b\"","start":0,"end":2,"length":2,"gc_count":2,"at_count":0,"gc_fraction":1.000000,"locus":"=a,\"b\":1-2"}"#,
        "\n"
    );
    for (format, expected) in [
        ("bed", "NC_1.11\t1\t6\tGC=75.00%\t750\t.\n=a,\"b\"\t0\t2\tGC=100.00%\t1000\t.\n"),
        ("bedgraph", "NC_1.11\t1\t6\t0.750000\n=a,\"b\"\t0\t2\t1.000000\n"),
        ("csv", csv),
        ("tsv", &csv.replace(',', "\t").replace("=a\t", "=a,")),
        ("jsonl", jsonl),
    ] {
        assert_eq!(pipe(&format!("{SCAN} -f {format}"), FASTA).ok(), expected);
        let folder = Folder::with(&[("g.fa", FASTA)]);
        let upper = format.to_uppercase();
        for line in [
            format!("gcsweep {SCAN} g.fa -o out.{upper} && cat out.{upper}"),
            format!("gcsweep {SCAN} g.fa -o out.bb -f {format} && cat out.bb"),
            format!("gcsweep {SCAN} g.fa -o out.{format}.gz && gzip -dc out.{format}.gz"),
            format!("gcsweep {SCAN} g.fa -f {format}.gz | gzip -dc"),
        ] {
            assert_eq!(folder.shell(&line).ok(), expected, "{line}");
        }
    }
}

#[test]
fn the_score_rounds_down_and_the_name_to_nearest() {
    assert_eq!(pipe("longest", b">a\nGGA\n").ok(), "a\t0\t3\tGC=66.67%\t666\t.\n");
}

#[test]
fn overlapping_windows_stand_on_their_centres_in_a_track_and_whole_in_a_table() {
    let fasta = b">a\nGGGGAANNNNNNNNGC\n";
    let track = pipe("windows --size 6 --step 2", fasta).ok();
    assert_eq!(
        track,
        "a\t2\t4\t0.666667\na\t4\t6\t0.500000\na\t6\t8\t0.000000\na\t12\t14\t1.000000\na\t14\t16\t1.000000\n"
    );
    let table = pipe("windows --size 6 --step 2 -f csv", fasta).ok();
    assert!(
        table.contains("\na,0,6,6,4,2,") && table.ends_with("\na,14,16,2,2,0,1.000000,a:15-16\n")
    );
    pipe("windows --size 100 --step 10", fasta).ends(0, &["record 'a'", "no value in the track"]);
}

#[test]
fn track_lines_hold_their_name_as_text() {
    assert!(pipe("longest --track GC", FASTA).ok().starts_with("track name=\"GC\"\nNC_1.11\t"));
    let ran = pipe("windows --track a\"\n<b>", FASTA);
    ran.ends(0, &["cannot hold that name"]);
    assert!(ran.stdout.starts_with("track type=bedGraph name=\"a___b_\"\nNC_1.11\t"));
    pipe("longest", b">track1\nG\n").ends(0, &["'track1' for headers"]);
}

#[test]
fn a_failed_run_leaves_earlier_files_and_makes_no_others() {
    let broken = [many_rows(), b">b\nPROTEIN\n".to_vec()].concat();
    for output in ["old.bedgraph", "old.bw", "old.bedgraph.gz --index"] {
        let name = output.split(' ').next().unwrap();
        let folder = Folder::with(&[("g.fa", &broken), (name, b"earlier")]);
        folder
            .run(&format!("windows --size 1 g.fa -o {output} --summary s.json --report r.html"))
            .ends(1, &["protein"]);
        assert_eq!(
            (folder.files(), folder.read(name)),
            (vec!["g.fa".into(), name.into()], "earlier".into())
        );
    }
}

#[test]
fn compressed_output_of_a_failed_run_has_no_end_marker() {
    let broken = [many_rows().repeat(15), b">b\nPROTEIN\n".to_vec()].concat();
    let folder = Folder::with(&[("g.fa", &broken)]);
    folder.shell("gcsweep windows -t1 --size 100 -f bed.gz g.fa > out").ends(1, &["protein"]);
    let bytes = std::fs::read(folder.path("out")).unwrap();
    assert!(bytes.len() > 1000 && !bytes.ends_with(&crate::common::bgzf(b"")));
}

#[test]
fn a_killed_run_leaves_the_earlier_file_and_nothing_visible() {
    let folder = Folder::with(&[("old.bed", b"earlier")]);
    let mut child =
        folder.command("windows --size 100 -t 1 -o old.bed").stdin(Stdio::piped()).spawn().unwrap();
    // A pipe holds little, so once this is written the first batches have been scanned.
    child.stdin.as_mut().unwrap().write_all(&many_rows().repeat(30)).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    let visible: Vec<_> =
        folder.files().into_iter().filter(|name| !name.starts_with('.')).collect();
    assert_eq!((visible, folder.read("old.bed")), (vec!["old.bed".into()], "earlier".into()));
}

#[test]
fn a_write_that_fails_is_an_error() {
    let folder = Folder::with(&[("g.fa", &many_rows()), ("old.csv", b"earlier")]);
    let limited = folder.shell("trap '' XFSZ; ulimit -f 1; gcsweep windows g.fa -o old.csv");
    limited.ends(1, &["cannot write old.csv", "too large"]);
    assert_eq!(folder.read("old.csv"), "earlier");
    folder.run("windows g.fa -o no/such.bed").ends(1, &["cannot write no/such.bed"]);
    folder.run("windows g.fa -o .").ends(1, &["cannot write ."]);
    folder.run("windows g.fa -o new/").ends(1, &["cannot write new/"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_in_every_format() {
    let folder = Folder::with(&[("g.fa", FASTA)]);
    for format in ["bed", "csv", "jsonl", "bed.gz", "bigbed"] {
        folder
            .run(&format!("longest g.fa -f {format} -o /dev/full"))
            .ends(1, &["/dev/full", "No space"]);
        folder
            .shell(&format!("gcsweep longest g.fa -f {format} > /dev/full"))
            .ends(1, &["standard output", "No space"]);
    }
    folder.run("longest g.fa -o out.bed --summary /dev/full").ends(1, &["No space"]);
    assert_eq!(folder.files(), ["g.fa"]);
}

#[test]
fn an_output_that_is_an_input_or_another_output_is_refused() {
    let folder = Folder::with(&[("g.fa", FASTA)]);
    folder.shell("ln -s g.fa soft && ln g.fa hard").ok();
    for line in [
        "g.fa -o ./g.fa",
        "g.fa -o soft",
        "hard --summary g.fa",
        "--report g.fa < g.fa",
        "g.fa >> g.fa",
    ] {
        folder.shell(&format!("gcsweep longest {line}")).ends(2, &["is also an input"]);
    }
    for line in ["-o x --summary ./x", "--summary -", "-o x.bed.gz --index --report x.bed.gz.tbi"] {
        folder.run(&format!("longest g.fa {line}")).ends(2, &["two outputs"]);
    }
    assert_eq!((folder.read("g.fa").as_bytes(), folder.files().len()), (FASTA, 3));
}

#[test]
fn output_goes_to_pipes_and_devices_and_through_links() {
    let folder = Folder::with(&[("g.fa", FASTA)]);
    let expected = folder.run("longest g.fa").ok();
    for line in [
        "gcsweep longest g.fa -o /dev/stdout",
        "gcsweep longest g.fa -o >(cat)",
        "mkfifo pipe; gcsweep longest g.fa -o pipe & cat pipe; wait $! && test -p pipe",
        "ln -s real link; gcsweep longest g.fa -o link && test -L link && cat real",
        "echo kept > log; gcsweep longest g.fa -o /dev/stdout >> log && grep -q kept log && tail -n +2 log",
        "gcsweep longest g.fa --summary /dev/null --report /dev/null",
    ] {
        assert_eq!(folder.shell(line).ok(), expected, "{line}");
    }
}

#[test]
fn head_ends_the_run_quietly_but_a_summary_is_still_whole() {
    let folder = Folder::with(&[("g.fa", &many_rows())]);
    for options in ["-f bed", "-f csv", "-f jsonl", "--summary s.json"] {
        let ran = folder.shell(&format!("gcsweep windows --size 1 g.fa {options} | head -1"));
        assert_eq!(
            (ran.code, ran.stdout.lines().count(), &*ran.stderr),
            (Some(0), 1, ""),
            "{options}"
        );
    }
    assert!(folder.read("s.json").contains("\"regions\": 350000"));
}

#[test]
fn replacing_a_compressed_file_removes_its_old_index() {
    let folder = Folder::with(&[("g.fa", FASTA), ("x.bed.gz.csi", b"old")]);
    folder.run("longest g.fa -o x.bed.gz --index").ok();
    assert_eq!(folder.files(), ["g.fa", "x.bed.gz", "x.bed.gz.tbi"]);
    folder.run("longest g.fa -o x.bed.gz --region unknown").ends(1, &["unknown"]);
    assert_eq!(folder.files().len(), 3);
    folder.run("longest g.fa -o x.bed.gz").ok();
    assert_eq!(folder.files(), ["g.fa", "x.bed.gz"]);
}

/// A closed pipe ends a run at once, so it may hide a fault in a later input. With a summary, every
/// input is read, and the exit code never depends on which comes first.
#[test]
fn with_a_summary_a_closed_pipe_never_hides_a_faulty_input() {
    let good = format!(">a\n{}\n", "GATTACA".repeat(1_500_000));
    let folder = Folder::with(&[("good.fa", good.as_bytes()), ("bad.fa", b">b\n!\n")]);
    for threads in [1, 2] {
        let run =
            format!("gcsweep windows --size 100 -t {threads} good.fa bad.fa --summary s.json");
        folder.shell(&format!("{run} | head -1")).ends(1, &["bad.fa: line 2"]);
    }
}

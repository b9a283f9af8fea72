//! Each form that a sequence file comes in gives the clean file's result, or a message.

use crate::common::{Folder, Ran, bgzf, gzip, pipe};

const ONE: &str = ">one first\nGGCCATNNGC\nGCATATGGGC\n";
const TWO: &str = ">two\nATATGCGCGC\nAT\n";
const RESULT: &str = "one\t0\t8\t0.666667\none\t8\t16\t0.500000\none\t16\t20\t1.000000\n\
                      two\t0\t8\t0.500000\ntwo\t8\t12\t0.500000\n";

fn read(bytes: impl AsRef<[u8]>) -> Ran {
    Folder::with(&[("input.txt", bytes.as_ref())]).run("windows --size 8 -q input.txt")
}

#[test]
fn pipes_process_substitution_and_several_files() {
    let folder =
        Folder::with(&[("1.fa", ONE.trim_end().as_bytes()), ("2.fa", &gzip(TWO.as_bytes()))]);
    for line in [
        "gcsweep windows --size 8 1.fa 2.fa",
        "gcsweep windows --size 8 <(cat 1.fa) <(cat 2.fa)",
        "cat 2.fa | gcsweep windows --size 8 1.fa -",
        "gcsweep windows --size 8 /dev/stdin 2.fa < 1.fa",
        "mkfifo pipe; cat 1.fa > pipe & gcsweep windows --size 8 pipe 2.fa",
    ] {
        assert_eq!(folder.shell(line).ok(), RESULT, "{line}");
    }
}

#[test]
fn other_formats_are_named_with_a_remedy() {
    let tar = [&b"genome.fa"[..], &[0; 248], b"ustar\x0000", &[0; 247], ONE.as_bytes()].concat();
    for (bytes, parts) in [
        (&b"\x09\0\0\0\x0eSnapGene\0\x01"[..], ["a SnapGene file", "as FASTA or GenBank"]),
        (b"ABIF\0\x65tdir", ["an ABI trace", "as FASTA or GenBank"]),
        (b"NCBI.sra\x88\x19", ["SRA", "fasterq-dump"]),
        (b"\x26\xfc\x8f\x88\x04\0", ["bigWig", "holds no sequence"]),
        (b"PK\x03\x04\x14\0[Content_Types].xml", ["Office document", "plain text"]),
        (b"a1\tACGTACGTACGT\n", ["a table", "'>name'"]),
        (b"CLUSTAL W\n\nrat  GGCCGGCCGGCCGG\n", ["line 3", "an alignment"]),
        (b"\">a, x\"\nGGCC\n", ["line 1", "must start with its '>'"]),
        (b">a\nGGCC\n\x1f\x8b", ["line 3", "gzip file was probably joined on"]),
        (b"@HD\tVN:1.6\n@SQ\tSN:a\tLN:9\n", ["SAM", "samtools fasta"]),
        (b"r\t0\ta\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n", ["SAM with no header", "awk"]),
        (&bgzf(b"BAM\x01\0\0\0\0"), ["BAM", "samtools fasta"]),
        (b"PK\x03\x04\x14\0", ["zip", "unzip -p FILE '*.fna'"]),
        (&tar, ["tar", "tar -xOf"]),
        (&gzip(&tar), ["tar", "tar -xOf"]),
        (b"\n<!DOCTYPE html>\n<pre>\n>a\nACGT\n", ["HTML", "web page"]),
        (b"{\\rtf1\\ansi\n>a\\\nACGT}", ["RTF", "plain text"]),
        (
            b"version https://git-lfs.github.com/spec/v1\noid sha256:0\n",
            ["Git LFS", "git lfs pull"],
        ),
        (b"ACGTACGT\nACGT\n", ["bare sequence", "'>name'"]),
        (b"acgtnn\n>a\nACGT\n", ["line 1", "bare sequence"]),
        (b"0101010101\n", ["bits", "--input-format bits"]),
        (b"\x89PNG\r\n\x1a\n\0\0", ["export that as FASTA", "Only to search the raw bits"]),
        (b"\xff\xfe\0\0>\0\0\0", ["UTF-32", "UTF-8"]),
        (b"chr1\t10\t20\n", ["not FASTA or FASTQ", "after --bed"]),
    ] {
        read(bytes).ends(1, &["input.txt", parts[0], parts[1]]);
    }
}

#[test]
fn the_advice_for_an_archive_works_when_it_holds_other_files_too() {
    let genome = [ONE, TWO].concat();
    let folder =
        Folder::with(&[("README.md", b"# Notes\nread me\n"), ("g.fna", genome.as_bytes())]);
    for pack in ["tar -cf FILE", "tar -czf FILE"] {
        folder.shell(&format!("{pack} README.md g.fna")).ok();
        let ran = folder.run("windows FILE");
        let commands: Vec<_> = ran.stderr.split('`').skip(1).step_by(2).collect();
        assert!(folder.shell(commands[0]).ok().contains("g.fna"), "{ran:?}");
        let extract = commands[1].replace("MEMBER", "g.fna");
        assert_eq!(folder.shell(&format!("{extract} | gcsweep windows --size 8")).ok(), RESULT);
    }
}

#[test]
fn the_advice_for_sam_with_no_header_works() {
    let sam = b"r\t0\ta\t1\t60\t4M\t*\t0\t0\tGGCA\tIIII\nr\t256\ta\t9\t0\t4M\t*\t0\t0\t*\t*\n\n";
    let folder = Folder::with(&[("FILE", sam)]);
    let ran = folder.run("windows FILE");
    let advice = ran.stderr.split('`').nth(1).unwrap();
    assert_eq!(folder.shell(advice).ok(), ">r\nGGCA\n");
}

#[test]
fn a_missing_file_or_a_directory_is_found_before_any_output() {
    let folder = Folder::with(&[("a.fa", ONE.as_bytes())]);
    for (input, cause) in [("gone.fa", "gone.fa: No such file"), (".", ".: this is a directory")] {
        let ran = folder.run(&format!("windows a.fa {input}"));
        ran.ends(1, &[cause]);
        assert_eq!((&*ran.stdout, ran.stderr.lines().count()), ("", 1));
    }
}

#[test]
fn bitstreams_are_one_record_named_after_the_file() {
    let folder = Folder::with(&[
        ("my bits.txt", b"0101 1010\r\n1100\n"),
        ("raw", b"\x1f\x8b"),
        ("bad", b"01 01\n2"),
    ]);
    let found =
        folder.shell("gcsweep longest --input-format bits --min-density 0.7 './my bits.txt'");
    found.ends(0, &["1 record, 12 bits, 50.0% density; 1 region"]);
    assert_eq!(found.stdout, "my_bits.txt\t3\t10\tGC=71.43%\t714\t.\n");
    // Raw bytes are never decompressed, though these two are how gzip begins.
    let found = folder.run("longest --input-format bytes --exact-density 1 raw").ok();
    assert_eq!(found, "raw\t3\t9\tGC=100.00%\t1000\t.\n");
    let found = pipe(
        "longest --input-format bytes --max-density 0",
        b"\xff\xff\xff\xff\xff\xff\xff\xfe\x3f",
    )
    .ok();
    assert_eq!(found, "stdin\t63\t66\tGC=0.00%\t0\t.\n");
    folder.run("longest --input-format bits bad").ends(1, &["bad: offset 6: '2'"]);
}

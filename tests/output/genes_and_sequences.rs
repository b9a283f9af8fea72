//! How genes, sequences and GFF3 are written, and which files they may replace.

use crate::common::{Folder, gzip, pipe};

const FASTA: &[u8] = b">c1\nGGCCgcATATNNATATGCGC\n>c2\nATATAT\n";
const GENES: &str = "##gff-version 3\n\
    c1\t.\tgene\t1\t4\t.\t+\t.\tID=1;Name=%3Dcmd%3B\"x\"%2C<b>%09%25\n\
    c1\t.\tgene\t3\t9\t.\t+\t.\tID=2;Name=b;product=</li><script>a%3Bb%26%0A\n";

fn folder() -> Folder {
    Folder::with(&[("g.fa", FASTA), ("genes.gff3", GENES.as_bytes())])
}

#[test]
fn names_and_products_stay_text_in_every_format() {
    let folder = folder();
    let run = |rest: &str| folder.run(&format!("measure g.fa --annotation genes.gff3 {rest}")).ok();
    let tsv = run("--file-column");
    assert!(tsv.contains("\tname\tgene_count\tgenes\tproducts\tfile\n"));
    assert!(
        tsv.contains("\t2\t\"'=cmd,\"\"x\"\",<b>\\x09%;b\"\t;</li><script>a,b&\\x0a\tg.fa\n"),
        "{tsv}"
    );
    assert!(tsv.ends_with("\t0\t\t\tg.fa\n"));
    assert!(
        run("-f csv").contains(",2,\"'=cmd,\"\"x\"\",<b>\\x09%;b\",\";</li><script>a,b&\\x0a\"\n")
    );
    let json = run("-f jsonl");
    assert!(json.contains(
        r#""genes":["=cmd;\"x\",<b>\\x09%","b"],"products":["","</li><script>a;b&\\x0a"]}"#
    ));
    assert!(json.ends_with("\"gene_count\":0,\"genes\":[],\"products\":[]}\n"));
    let gff = run("-f gff3");
    assert!(
        gff.contains(
            ";genes=%3Dcmd%3B\"x\"%2C<b>\\x09%25,b;products=,</li><script>a%3Bb%26\\x0a\n"
        )
    );
    assert!(gff.ends_with(";gene_count=0\n"));

    run("-f bed --report r.html --summary s.json");
    let page = folder.read("r.html");
    assert!(
        page.contains("2 genes: <bdi>=cmd;&#34;x&#34;,&#60;b&#62;")
            && page.contains("&#60;script&#62;a;b&#38;")
    );
    assert_eq!(page.matches("<script").count(), 1);
    let summary: serde_json::Value = serde_json::from_str(&folder.read("s.json")).unwrap();
    assert_eq!(summary["parameters"]["annotation"], "genes.gff3");
    assert_eq!([&summary["totals"]["gene_count"], &summary["contigs"][1]["gene_count"]], [2, 0]);
}

#[test]
fn the_report_stays_small_whatever_the_genes() {
    let quotes = "\"".repeat(30);
    let genes = (0..600 * 60)
        .map(|n| format!("c{}\t.\tgene\t1\t2\t.\t+\t.\tName={quotes};product={quotes}\n", n / 60));
    let records: String = (0..600).map(|number| format!(">c{number}\nGC\n")).collect();
    let folder =
        Folder::with(&[("g.fa", records.as_bytes()), ("a", genes.collect::<String>().as_bytes())]);
    folder.run("measure g.fa --annotation a -o /dev/null --report r.html").ok();
    let page = folder.read("r.html");
    assert!(page.len() < 5_000_000 && page.matches(">and 56 more</li>").count() == 500);
}

#[test]
fn gff3_has_an_id_a_name_and_the_columns_of_the_table() {
    let fasta = b">#a;b\nGCGCATATATATGC\n>n\nNN\n>empty\n";
    assert_eq!(
        pipe("cores -l 3 --min-gc 0.9 --circular -f gff", fasta).ok(),
        ["##gff-version 3\n".into(), crossing_line("13\t14", 1), crossing_line("1\t4", 2)].concat()
    );
    let rows = pipe("measure -f gff3 --metric skew", fasta).ok();
    assert!(rows.ends_with("n\tgcsweep\tsequence_feature\t1\t2\t.\t.\t.\tID=record_2;length=2;gc_count=0;at_count=0;locus=n:1-2\n"));
    let domains = pipe("domains --per-file -f gff3", fasta).ok();
    assert!(
        domains.contains("Name=typical:42.86%25;color=#aaaaaa;")
            && domains.ends_with(";background=0.428571;file=-\n")
    );
    let islands = pipe("islands -l 10 -f gff3", format!(">a\n{}\n", "CG".repeat(20)).as_bytes());
    assert!(islands.ok().contains("\tCpG_island\t1\t40\t.\t.\t.\tID=island_1;Name=CpG:20;"));
}

fn crossing_line(range: &str, side: u8) -> String {
    format!(
        "%23a%3Bb\tgcsweep\tsequence_feature\t{range}\t.\t.\t.\tID=core_1.{side};Name=GC%3D100.00%25;length=6;\
         gc_count=6;at_count=0;gc_fraction=1.000000;locus=#a%3Bb:13-18\n"
    )
}

#[test]
fn a_sequence_is_named_by_its_locus_or_its_record_and_then_by_its_bed_name() {
    let written = |arguments: &str, fasta: &[u8]| {
        pipe(&format!("{arguments} -o /dev/null --sequences -"), fasta).ok()
    };
    assert_eq!(written("cores -l 5", FASTA), ">c1:1-6 gcsweep GC=100.00%\nGGCCgc\n");
    assert_eq!(written("measure --max-gc 45%", FASTA), ">c2 gcsweep GC=0.00%\nATATAT\n");
    assert_eq!(
        written("domains", b">>a\x1b b\nGU-R\n"),
        ">>a\\x1b:1-2 gcsweep typical:50.00%\nGU\n"
    );
    assert_eq!(written("measure", b">n\nN-*\n>e\n"), ">n gcsweep\nN-*\n>e gcsweep\n");
    let edge = b">EDGE_1_length_2_cov_1.0;\nGc\n>EDGE_1_length_2_cov_1.0';\ngC\n>EDGE_2_length_1_cov_1.0;\nA\n";
    assert_eq!(
        written("measure", edge).lines().skip(1).step_by(2).collect::<Vec<_>>(),
        ["Gc", "A"]
    );
}

#[test]
fn options_that_do_not_go_together_say_what_to_use() {
    for (arguments, advice) in [
        ("cores --genes -f bed", "no place for genes"),
        ("cores --annotation genes.gff3 -o x.bb", "no place for genes"),
        ("windows --genes", "run one of these commands: domains,"),
        ("strata -o s --sequences x.fa", "run one of these commands"),
        ("measure --per-file --genes", "cannot be used with"),
        ("measure --per-file --sequences x.fa", "cannot be used with"),
        ("measure --per-file -f gff3", "are for tables"),
        ("measure --gff genes.gff3 --sequences x.fa", "cannot be used with"),
        ("measure --bed genes.gff3 --split --sequences x.fa", "cannot be used with"),
        ("cores --sequences x.fq", "writes FASTA, not .fq"),
        ("cores --sequences x.fa.xz", "writes FASTA, not .xz"),
        ("cores --sequences x.bed.gz", "writes FASTA, not .bed"),
        ("cores --sequences -", "two outputs"),
        ("cores --sequences x.fa --input-format bits", "no letters"),
        ("cores --genes --input-format bits", "holds no genes"),
        ("cores --annotation - -", "only once"),
        ("cores -o x.gff3 --track t", "--track is for BED"),
        ("cores -o x.gff3.gz --index", "--index needs BED"),
        ("domains --per-file -o x.bed", "are for tables"),
        ("domains --per-file --per-record", "cannot be used with"),
    ] {
        let folder = folder();
        folder.run(&format!("{arguments} g.fa")).ends(2, &[advice]);
        assert_eq!(folder.files().len(), 2);
    }
}

#[test]
fn no_slip_replaces_a_file_of_the_user() {
    let own = ">c1:1-6 gcsweep GC=100.00%\nGGCCgc\n";
    let own_gff = format!("##gff-version 3\n{}", crossing_line("1\t4", 2));
    let files: [(&str, &[u8]); 11] = [
        ("a.fa", FASTA),
        ("b.fa", FASTA),
        ("c.fa.gz", &gzip(FASTA)),
        ("genes.gff3", GENES.as_bytes()),
        ("genes.gtf", b"#!genome-build x\nc1\t.\texon\t1\t4\t.\t+\t.\tgene_id \"a\";\n"),
        ("odd.gff", b"c1 . gene 1 4 . + . ID=a\n"),
        ("notes", b"gcsweep gcsweep\n"),
        ("joined.fa", &[own.as_bytes(), FASTA].concat()),
        ("joined.gff3", &[own_gff.as_bytes(), GENES.as_bytes()].concat()),
        ("own.fa", own.as_bytes()),
        ("own.gff3", own_gff.as_bytes()),
    ];
    let folder = Folder::with(&files);
    for line in [
        "gcsweep cores --sequences *.fa",
        "gcsweep cores --sequences c.fa.gz a.fa",
        "gcsweep cores --sequences joined.fa a.fa",
        "gcsweep cores --sequences notes a.fa",
        "gcsweep cores --sequences own.fa own.fa",
        "gcsweep cores --sequences own.fa < own.fa",
        "echo own.fa | gcsweep cores --sequences own.fa --files-from -",
        "ln -s b.fa link.fa; gcsweep cores --sequences link.fa a.fa",
        "gcsweep cores -o own.fa a.fa",
        "gcsweep cores -o genes.gff3 a.fa",
        "gcsweep cores -o odd.gff a.fa",
        "gcsweep cores -o joined.gff3 a.fa",
        "gcsweep cores -o notes -f gff3 a.fa",
        "gcsweep cores -o genes.gff3 -f bed a.fa",
        "gcsweep cores --summary genes.gtf a.fa",
        "gcsweep cores --report genes.gff3 a.fa",
        "gcsweep cores -o own.gff3 --annotation own.gff3 a.fa",
    ] {
        folder.shell(line).ends(2, &["error: "]);
        files.iter().for_each(|(name, bytes)| {
            assert_eq!(std::fs::read(folder.path(name)).unwrap(), *bytes)
        });
    }
}

#[test]
fn a_command_runs_twice_and_its_files_appear_together() {
    let folder = folder();
    folder.write("bad.fa", b">a\nGC!\n");
    for length in [2, 50] {
        for names in ["-o o.gff3 --sequences o.fa", "-o o.gff.gz --sequences o.fa.gz"].repeat(2) {
            folder.run(&format!("cores g.fa -l {length} --annotation genes.gff3 {names}")).ok();
        }
    }
    folder.run("cores g.fa -l 2 -o o.gff3 --sequences o.fa").ok();
    folder.index_fasta("o.fa");
    let before = (folder.files(), folder.read("o.fa"), folder.read("o.gff3"));
    for failing in [
        "g.fa bad.fa --sequences o.fa",
        "g.fa bad.fa --sequences new.fa",
        "g.fa --sequences no/o.fa",
    ] {
        folder.run(&format!("measure -o o.gff3 {failing}")).ends(1, &["error"]);
        assert_eq!((folder.files(), folder.read("o.fa"), folder.read("o.gff3")), before);
    }
    // The old index would give the wrong letters for the new file.
    folder.run("measure g.fa --sequences o.fa").ok();
    assert!(!folder.path("o.fa.fai").exists());
}

#[test]
fn a_closed_pipe_on_one_output_leaves_the_other_whole() {
    let reads: String = (0..50_000).map(|number| format!(">r{number}\nGGCCAT\n")).collect();
    let folder = Folder::with(&[("in.fa", reads.as_bytes())]);
    folder.shell("gcsweep measure in.fa --sequences out.fa | head -n 1").ok();
    folder.shell("gcsweep measure in.fa --sequences - -o out.tsv | head -n 1").ok();
    assert_eq!(
        ["out.fa", "out.tsv"].map(|name| folder.read(name).lines().count()),
        [100_000, 50_001]
    );
}

//! Which lines of GTF and GFF3 are listed as genes, and how an annotation is matched to the input.

use crate::common::{Folder, Ran};

/// Lines from `record type start end attributes`.
fn annotation(lines: &[&str]) -> String {
    let line = |line: &&str| {
        let [record, kind, start, end, attributes] = line.splitn(5, ' ').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        format!("{record}\t.\t{kind}\t{start}\t{end}\t.\t+\t.\t{attributes}\n")
    };
    lines.iter().map(line).collect()
}

/// Measures the records `c1` and `c2`, of 100 bases each.
fn run(options: &str, lines: &[&str]) -> Ran {
    let fasta = format!(">c1\n{0}\n>c2\n{0}\n", "GGCCATATGC".repeat(10));
    let folder = Folder::with(&[("g.fa", fasta.as_bytes()), ("a", annotation(lines).as_bytes())]);
    folder.write("b.bed", b"c1\t0\t100\tx\t0\t+\t0\t100\t0\t2\t10,10\t0,90\n");
    folder.index_fasta("g.fa");
    folder.run(format!("measure g.fa --annotation a {options}").trim())
}

/// The names and the products in each row.
fn genes(ran: &Ran) -> String {
    let row = |line: &str| line.split('\t').skip(10).collect::<Vec<_>>().join("=");
    ran.stdout.lines().skip(1).map(row).collect::<Vec<_>>().join("|")
}

#[test]
fn a_gene_is_the_topmost_gene_transcript_or_cds() {
    for (lines, expected) in [
        (&["c1 CDS 1 9 ID=i;locus_tag=t;gene_name=n;gene=g;Name=N"][..], "N="),
        (&["c1 CDS 1 9 ID=i;locus_tag=t;gene_name=n;gene=g"], "g="),
        (&["c1 CDS 1 9 ID=i;Name=a kinase;locus_tag=t;product=a kinase"], "t=a kinase"),
        (&["c1 tRNA 1 9 ID=i;locus_tag=t;gene_name=n"], "n="),
        (&["c1 mRNA 1 9 ID=i;locus_tag=t;description=d;product=p, q"], "t=p, q"),
        (&["c1 pseudogene 1 9 .", "c1 exon 1 9 ID=e", "c1 repeat_region 1 9 ID=r"], "pseudogene="),
        (&["c1 CDS 1 9 Parent=g;product=below", "c1 gene 1 9 ID=g;description=own"], "g=own"),
        (
            &[
                "c1 gene 1 9 ID=g",
                "c1 mRNA 1 9 ID=t;Parent=g",
                "c1 exon 1 9 Parent=t;product=1",
                "c1 CDS 1 9 Parent=t;product=2",
            ],
            "g=1",
        ),
        (
            &["c1 operon 1 90 ID=o", "c1 gene 50 90 ID=b;Parent=o", "c1 CDS 1 9 ID=a;Parent=o"],
            "a;b=;",
        ),
        (&["c1 pseudogene 1 9 ID=g", "c1 pseudogene 1 9 ID=t;Parent=g"], "g="),
        (
            &["c1 gene 1 9 ID=g", "c1 mRNA 1 9 ID=g;Parent=g", "c1 CDS 1 9 Parent=g;product=p"],
            "g=p",
        ),
        (&["c1 CDS 1 9 ID=c;Parent=g,t;product=p", "c1 gene 1 9 ID=g", "c1 mRNA 1 9 ID=t"], "g=p"),
        (&["c1 mRNA 1 9 ID=t", "c1 polypeptide 1 9 ID=p;Derives_from=t;product=p"], "t=p"),
        (
            &[
                "c1 gene 1 9 TCS_ID=g",
                "c1 exon 1 9 TCS_ID=e;Parent=g",
                "c1 CDS 1 9 TCS_ID=c;Parent=e",
            ],
            "g=",
        ),
        (&["c1 CDS 1 9 ID=c", "c1 CDS 5 9 ID=d", "c1 CDS 50 59 ID=c;product=p"], "c;d=p;"),
        (
            &[
                "c1 gene 1 9 ID=g;locus_tag=A",
                "c1 gene 50 59 ID=g;locus_tag=B",
                "c1 CDS 50 59 Parent=g;product=p",
            ],
            "A;B=;p",
        ),
        (
            &[
                "c1 exon 1 9 gene_id \"i\"; gene \"g\";",
                "c1 CDS 1 9 gene_id \"i\"; gene_name \"n\"; product \"a; b\";",
            ],
            "n=a, b",
        ),
        (&["c1 exon 1 9 gene_id \"i\"; note \"gene product\"; gene \"g\";"], "g="),
        (
            &[
                "c1 gene 1 9 g1",
                "c1 transcript 1 9 g1.t1",
                "c1 CDS 1 9 transcript_id \"g1.t1\"; gene_id \"g1\";",
            ],
            "g1=",
        ),
    ] {
        let ran = run("", lines);
        assert_eq!(
            (genes(&ran), ran.warnings()),
            (format!("{expected}|="), 0),
            "{lines:?} {ran:?}"
        );
    }
}

#[test]
fn a_gene_in_pieces_covers_only_those_and_so_does_a_row() {
    for attributes in ["ID=g", "gene_id \"g\";"] {
        let lines = ["c1 gene 91 100", "c1 gene 1 10", "c2 gene 40 60"]
            .map(|it| format!("{it} {attributes}"));
        let ran = run(
            "--region c1:5-6 --region c1:11-90 --region c2",
            &lines.each_ref().map(String::as_str),
        );
        assert_eq!(genes(&ran), "g=|=|g=");
    }
    let lines = ["c1 gene 11 90 ID=intron", "c1 gene 10 91 ID=both"];
    assert_eq!(genes(&run("--bed b.bed --split", &lines)), "both=");
    assert_eq!(genes(&run("--bed b.bed", &lines)), "both;intron=;");
}

#[test]
fn genes_on_missing_records_get_one_warning_and_no_match_is_an_error() {
    let lines = ["c2 gene 1 9 ID=a", "c3 gene 1 9 ID=b", "c4 gene 1 9 ID=c", "c3 gene 1 9 ID=d"];
    // A record that is not scanned is still in the input, even if an index skips it.
    for options in ["", "--region c1", "--bed b.bed --split"] {
        let ran = run(options, &lines);
        ran.ends(
            0,
            &["a: line 2: no record is named 'c3'; the input has 'c1', 'c2'. Skipped 3 genes"],
        );
        assert_eq!(ran.warnings(), 1);
    }
    let ran = run("", &["chrc1 gene 1 9 ID=a"]);
    ran.ends(1, &["no record is named 'chrc1'; the input has 'c1', and 'chr' is the only"]);
    run("", &["c1 region 1 9 ID=a"]).ends(1, &["a: it has no gene"]);

    let gff = format!(
        "##gff-version 3\n{}##FASTA\n>a%3Bb\nGC\n",
        annotation(&["a%3Bb gene 1 2 ID=g", "z gene 1 2 ID=h"])
    );
    let empty = b"LOCUS       e 2 bp\nORIGIN\n1 gc\n//\n";
    let folder =
        Folder::with(&[("a.gff", gff.as_bytes()), ("e.gbk", empty), ("g.fa", b">c\nGC\n")]);
    let ran = folder.run("measure e.gbk a.gff e.gbk --genes");
    ran.ends(0, &["a.gff: line 3: no record is named 'z'"]);
    assert_eq!(genes(&ran), "=|g=|=");
    folder.run("measure e.gbk --genes").ends(1, &["e.gbk: no record has a gene", "--annotation"]);
    folder.index_fasta("g.fa");
    folder
        .run("measure a.gff g.fa --genes --region c")
        .ends(1, &["g.fa: it holds no genes", "--annotation"]);
}

#[test]
fn a_gene_past_the_end_is_an_error_unless_it_is_clipped_or_on_a_circle() {
    let lines = ["c1 gene 1 2 ID=a", "c1 gene 95 105 ID=b"];
    run("", &lines).ends(1, &["a: line 2: the end, 105, is past the end of 'c1'", "--clip"]);
    let clipped = run("--clip --region c1:3-4 --region c1:99-100", &lines);
    assert_eq!((genes(&clipped), clipped.warnings()), ("=|b=".into(), 1));
    let circle = [lines[0], lines[1], "c1 region 1 100 Is_circular=true"];
    assert_eq!(genes(&run("--region c1:1-4 --region c1:6-94", &circle)), "b;a=;|=");
}

#[test]
fn damage_has_its_line_and_stops_only_a_run_that_asks_for_genes() {
    for (lines, cause) in [
        (&["c1 gene 1 9 ID=a", "c1 gene 9 1 ID=b"], "line 2: the start, 9, is after the end"),
        (&["c1 gene 1 9 ID=a", "c1 gene 0 9 ID=b"], "line 2: the start is 0"),
        (&["c1 gene 1 9 ID=a", "c1 gene x 9 ID=b"], "line 2: in column 4"),
        (&["c1 mRNA 1 9 ID=a;Parent=b", "c1 mRNA 1 9 ID=b;Parent=a"], "parents form a cycle"),
        (&["c1 exon 1 9 gene_id \"a\";", "c1 exon 1 9 note \"a\";"], "line 2: it has no gene_id"),
    ] {
        run("", lines).ends(1, &["a: line ", cause]);
        let own = format!("##gff-version 3\n{}##FASTA\n>c1\nGGCCATATGC\n", annotation(lines));
        let folder = Folder::with(&[("own", own.as_bytes())]);
        folder.run("measure own").ok();
        folder.run("measure own --genes").ends(1, &["own: line "]);
    }
    let filtered = run("", &["c1 CDS 1 9 Parent=t;gene=g", "c1 CDS 20 29 Parent=t;gene=g"]);
    filtered.ends(0, &["1 feature whose parent is not the ID of any line ('t', line 1)"]);
    assert_eq!(genes(&filtered), "g=|=");
}

//! `measure --gff`: how annotations are read, grouped and refused.

mod dialects;
mod transcripts;

use std::{collections::BTreeSet, io::Read};

use crate::common::{
    Folder, Ran, bgzf,
    generate::{for_seeds, pick},
    gzip,
};
use dialects::{ENSEMBL_GFF3, ENSEMBL_GTF, NCBI_BACTERIUM};
use gcsweep::{GffOptions, Input, Intervals};
use rand::{Rng, seq::SliceRandom};

/// `c1` has 100 bases, of which the first 10 and the last 3 are G or C. `c2` has 40.
fn genome() -> String {
    format!(">c1\nGGGGGCCCCC{}GCG\n>c2\n{}\n", "ATA".repeat(29), "GATC".repeat(10))
}

fn run_on_bytes(options: &str, annotation: &[u8]) -> Ran {
    let folder = Folder::with(&[("g.fa", genome().as_bytes()), ("a.gff", annotation)]);
    folder.run(format!("measure -q g.fa --gff a.gff {options}").trim_end())
}

/// In `annotation`, a `|` stands for a tab.
fn run(options: &str, annotation: &str) -> Ran {
    run_on_bytes(options, annotation.replace('|', "\t").as_bytes())
}

/// The name, record, start, end and length of each row of `table`.
fn summarise(table: &str) -> Vec<String> {
    let row = |line: &str| {
        let cells: Vec<_> = line.split('\t').collect();
        [8, 0, 1, 2, 3].map(|column| cells[column]).join(" ")
    };
    table.lines().skip(1).map(row).collect()
}

/// The rows of a run that must give no warning.
#[track_caller]
fn genes(options: &str, annotation: &str) -> Vec<String> {
    let ran = run(options, annotation);
    assert_eq!(ran.stderr, "");
    summarise(&ran.ok())
}

fn exon(start: u64, end: u64, attributes: &str) -> String {
    format!("c1|.|exon|{start}|{end}|.|+|.|{attributes}\n")
}

fn parent(attributes: &str) -> String {
    format!("c1|.|mRNA|1|100|.|+|.|{attributes}\n")
}

#[test]
fn rows_equal_plain_unions_in_any_order_of_lines() {
    for_seeds(80, |rng| {
        let length = pick(rng, &[20, 3000]);
        let letters: Vec<u8> = (0..length).map(|_| pick(rng, b"ACGTN")).collect();
        let is_circular = rng.random_bool(0.3);
        let gene_count = pick(rng, &[1, 3, 30]);
        let mut lines: Vec<(String, Vec<usize>)> = Vec::new();
        let mut covered = vec![[BTreeSet::new(), BTreeSet::new()]; gene_count];
        for gene in 0..gene_count {
            lines.push((format!("gene\t1\t2\t.\t+\t.\tID=g{gene}"), vec![]));
            lines.push((format!("mRNA\t1\t2\t.\t+\t.\tParent=g{gene};ID=t{gene}"), vec![]));
        }
        for _ in 0..pick(rng, &[1, 10, 100]) {
            let limit = if is_circular { 2 * length } else { length };
            let start = rng.random_range(0..limit);
            let end = limit.min(start + rng.random_range(1..length / 2));
            let genes = BTreeSet::from([0; 2].map(|_| rng.random_range(0..gene_count)));
            let kind = rng.random_range(0..2);
            genes
                .iter()
                .for_each(|&it| covered[it][kind].extend((start..end).map(|at| at % length)));
            let parents: Vec<_> = genes.iter().map(|gene| format!("t{gene}")).collect();
            let kind = ["exon", "CDS"][kind];
            let parents = parents.join(",");
            let line = format!("{kind}\t{}\t{end}\t.\t-\t.\tParent={parents}", start + 1);
            lines.push((line, genes.into_iter().collect()));
        }
        lines.push((format!("region\t1\t{length}\t.\t+\t.\tIs_circular={is_circular}"), vec![]));
        lines.shuffle(rng);

        let text: String = lines.iter().map(|(line, _)| format!("r\t.\t{line}\n")).collect();
        let fasta = [b">r\n", &letters[..]].concat();
        let folder = Folder::with(&[("g.fa", &fasta), ("a.gff", text.as_bytes())]);
        let table = folder.run("measure g.fa --gff a.gff").ok();
        let mut first_lines = Vec::new();
        for row in table.lines().skip(1) {
            let cells: Vec<_> = row.split('\t').collect();
            let gene: usize = cells[8][1..].parse().unwrap();
            let [exons, coding] = &covered[gene];
            let bases = if exons.is_empty() { coding } else { exons };
            let count =
                |wanted: &[u8]| bases.iter().filter(|&&at| wanted.contains(&letters[at])).count();
            let expected = [bases.len(), count(b"GC"), count(b"AT")];
            assert_eq!([3, 4, 5].map(|at| cells[at].parse::<usize>().unwrap()), expected, "{row}");
            if !is_circular {
                let ends = [*bases.first().unwrap(), bases.last().unwrap() + 1];
                assert_eq!([1, 2].map(|at| cells[at].parse::<usize>().unwrap()), ends);
            }
            first_lines.push(lines.iter().position(|(_, genes)| genes.contains(&gene)));
        }
        assert!(first_lines.is_sorted());
        let with_lines = covered.iter().filter(|sets| sets.iter().any(|set| !set.is_empty()));
        assert_eq!(first_lines.len(), with_lines.count());
    });
}

#[test]
fn every_saved_form_gives_the_clean_result() {
    for annotation in [ENSEMBL_GTF, ENSEMBL_GFF3] {
        let clean = annotation.replace('|', "\t");
        let expected = run("", annotation).ok();
        let features: String =
            clean.lines().filter(|it| !it.starts_with('#')).flat_map(|it| [it, "\n"]).collect();
        let quoted = |separator: &str, escape: &str| -> String {
            let cell = |cell: &str| format!("\"{}\"", cell.replace('"', escape));
            let line = |line: &str| line.split('\t').map(cell).collect::<Vec<_>>().join(separator);
            clean.lines().map(|it| line(it) + "\r\n").collect()
        };
        let header = "seqid\tsource\ttype\tstart\tend\tscore\tstrand\tphase\tattributes\n";
        let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
        let texts = [
            windows.clone(),
            clean.replace('\n', "\r"),
            clean.trim_end().into(),
            features.clone(),
            clean.replace('\t', " "),
            clean.replace('\t', "   "),
            clean.replace('\t', " \t"),
            clean.replace('\n', "\t\t\n\n \n\t\t\t\t\t\t\t\t\n# a note\n  "),
            clean.replace("\t41\t60\t", "\t41.0\t0,060\t"),
            clean.replace('"', ""),
            format!("track name=genes\n{header}{features}{header}"),
            quoted("\t", "\"\""),
            quoted("\t", "\\\""),
            quoted(",", "\"\""),
            quoted(",", "\"\"").replace("\r\n", ",checked\r\n"),
            clean.replace('\n', "\tchecked\n"),
            quoted(";", "\"\""),
            features.replace('\t', ";"),
            format!("{header}{features}").replace('\t', ","),
            format!("{clean}>c1\n{}\n", "A".repeat(2 << 20)),
        ];
        let others = [
            gzip(clean.as_bytes()),
            bgzf(clean.as_bytes()),
            zstd::encode_all(clean.as_bytes(), 1).unwrap(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for (number, bytes) in texts.map(String::into_bytes).into_iter().chain(others).enumerate() {
            let ran = run_on_bytes("", &bytes);
            assert_eq!((&*ran.stderr, &ran.stdout), ("", &expected), "form {number}");
        }
        for titled in [format!("My genes\n{header}{features}"), format!("My genes\n{clean}")] {
            let ran = run_on_bytes("", titled.as_bytes());
            ran.ends(0, &["a.gff: 1 title line"]);
            assert_eq!(ran.stdout, expected);
        }
        let folder = Folder::with(&[("g.fa", genome().as_bytes()), ("a", clean.as_bytes())]);
        assert_eq!(folder.shell("cat a | gcsweep measure g.fa --gtf -").ok(), expected);
    }
}

#[test]
fn feature_and_group_by_choose_the_lines_and_the_rows() {
    let by_transcript = ["ENST01 c1 0 60 30", "ENST02 c1 5 15 10", "ENST03 c2 2 30 15"];
    assert_eq!(genes("--group-by transcript_id", ENSEMBL_GTF), by_transcript);
    assert_eq!(
        genes("--feature CDS --group-by Parent", ENSEMBL_GFF3),
        ["transcript:ENST01 c1 3 45 12"]
    );
    let whole_genes = ["gene:ENSG01 c1 0 60 60", "gene:ENSG02 c2 2 30 28"];
    assert_eq!(genes("--feature gene,ncRNA_gene", ENSEMBL_GFF3), whole_genes);
    let each_line = ["CDS:ENSP01 c1 3 10 7", "CDS:ENSP01 c1 40 45 5"];
    assert_eq!(genes("--feature CDS --group-by line", ENSEMBL_GFF3), each_line);
    assert_eq!(genes("--feature exon --group-by line", ENSEMBL_GTF).len(), 5);
    let tagged = exon(1, 5, r#"gene_id "g"; tag "x"; tag "y"; # tag "z""#);
    assert_eq!(genes("--group-by tag", &tagged), ["x c1 0 5 5", "y c1 0 5 5"]);
    // A line with neither an ID nor a parent is its own topmost ancestor.
    let unrelated = run("", &(exon(1, 5, ".") + &exon(3, 9, "Name=n")));
    unrelated.ends(0, &["2 lines with neither an ID nor a Parent (first: line 1)"]);
    assert_eq!(summarise(&unrelated.stdout), [" c1 0 5 5", "n c1 2 9 7"]);

    run("--feature exon,CSD", ENSEMBL_GTF).ends(0, &["warning: a.gff: no line has the type 'CSD'"]);
    let annotation = tagged.replace('|', "\t");
    let folder = Folder::with(&[("g.fa", genome().as_bytes()), ("a.gff", annotation.as_bytes())]);
    for options in
        ["--feature CDS", "--group-by ID", "--gff a.gff --bed a.gff", "--gff a.gff --split"]
    {
        folder.run(&format!("measure g.fa {options}")).ends(2, &["--"]);
    }
    for other in ["--bed a.gff", "--region c1", "--per-file"] {
        for option in ["--feature CDS", "--group-by line"] {
            folder.run(&format!("measure g.fa {other} {option}")).ends(2, &["cannot be used with"]);
        }
    }
    folder.run("measure g.fa --per-file --split").ends(2, &["cannot be used with"]);
    folder.run("measure g.fa --gff a.gff -o a.gff -f tsv").ends(2, &["is also an input"]);
    folder.run("measure --gff -").ends(2, &["only once"]);
    run("--region c1", ENSEMBL_GTF).ends(2, &["--region"]);
}

#[test]
fn an_id_on_two_records_has_a_row_for_each_and_one_warning() {
    let on_first = exon(1, 5, "gene_id \"a\";") + &exon(7, 9, "gene_id \"b\";");
    let ran = run("", &format!("{on_first}{}", on_first.replace("c1", "c2")));
    ran.ends(0, &["a.gff: line 3: 'a' is on both 'c1' and 'c2'", "1 other"]);
    assert_eq!(ran.warnings(), 1);
    assert_eq!(summarise(&ran.stdout), ["a c1 0 5 5", "b c1 6 9 3", "a c2 0 5 5", "b c2 6 9 3"]);
}

#[test]
fn a_gene_across_the_origin_has_the_bases_on_both_sides() {
    let table = run("", NCBI_BACTERIUM).ok();
    assert!(table.contains("c1\t94\t106\t12\t9\t3\t"), "{table}");
    // A track cannot run past the end of a record, so the row has a line on each side.
    for options in ["-f bed", "-f bedgraph"] {
        let track = run(options, NCBI_BACTERIUM).ok();
        assert!(track.contains("c1\t0\t6\t") && track.contains("c1\t94\t100\t"), "{track}");
        assert_eq!(track.lines().count(), 4);
    }
    let twice = format!("{NCBI_BACTERIUM}c1|.|CDS|98|103|.|-|0|ID=other\n");
    run("-o o.bb", &twice).ends(0, &[]);
    assert_eq!(run("-f bed", &twice).ok().lines().count(), 6);
    run("-f bedgraph", &format!("{NCBI_BACTERIUM}c1|.|CDS|2|4|.|-|0|ID=x\n"))
        .ends(1, &["overlaps"]);
    run("", &NCBI_BACTERIUM.replace("Is_circular=true;", "")).ends(1, &["line 10", "past the end"]);
    let longer = NCBI_BACTERIUM.replace("region|1|100", "region|1|110");
    run("", &longer).ends(1, &["line 10", "another assembly"]);
    let nested = exon(1, 4, "ID=a") + &exon(9, 12, "ID=a") + &exon(6, 7, "ID=b");
    run("-f bedgraph", &nested).ends(1, &["line 3", "'b' overlaps 'a'"]);
    run("", &NCBI_BACTERIUM.replace("106", "201")).ends(1, &["line 10", "past the end"]);
}

#[test]
fn a_faulty_annotation_is_refused_with_its_place_and_cause() {
    let gtf = exon(1, 5, "gene_id \"g\";");
    let gff3 = parent("ID=t") + &exon(1, 5, "Parent=t");
    let chain = |levels: usize| -> String {
        let links = (1..levels).map(|level| parent(&format!("ID=p{level};Parent=p{}", level + 1)));
        exon(1, 5, "Parent=p1") + &links.collect::<String>() + &parent(&format!("ID=p{levels}"))
    };
    assert_eq!(genes("", &chain(100)), ["p100 c1 0 5 5"]);
    for (text, parts) in [
        (format!("{gtf}c1|.|exon|7|9"), &["line 2", "5 columns", "cut short"][..]),
        (format!("c1|.|exon|7|9\n{gtf}"), &["line 1", "5 columns"]),
        (format!("{gtf}c1|.|gene|7|9|.|+|.|gene_id \"h"), &["line 2", "cut short"]),
        (
            gtf.clone() + &exon(9, 7, "gene_id \"h\";"),
            &["line 2", "the start, 9, is after the end, 7"],
        ),
        (gtf.clone() + &exon(0, 7, "gene_id \"h\";"), &["line 2", "count from 1"]),
        (gtf.clone() + &gtf.replace("|5|", "|1e+05|"), &["line 2", "scientific"]),
        (gtf.clone() + &exon(7, 101, "gene_id \"g\";") + &gtf, &["line 2", "101, is past the end"]),
        (gtf.clone() + &exon(7, 9, "transcript_id \"t\";"), &["line 2", "no value for 'gene_id'"]),
        (gtf.clone() + &gtf.replace("c1", ""), &["line 2", "the first column is empty"]),
        (gtf.replace("c1", "").replace("5|.", "5|90"), &["line 1", "the first column is empty"]),
        (",.,exon,1,5,.,+,.,ID=a\n".into(), &["line 1", "the first column is empty"]),
        ("c1,.,exon,1,5,.,+,.,ID=a|b\n".into(), &["line 1", "commas, and one of them holds a tab"]),
        (gtf.replace("|5|", "|5\u{a0}|"), &["line 1", "it has a no-break space"]),
        (gtf.replace(' ', "\u{a0}"), &["line 1", "no-break space beside 'gene_id'"]),
        (gtf.replace(' ', " \u{a0}"), &["line 1", "no-break space beside 'gene_id'"]),
        (exon(1, 5, "gene_id\u{a0}g;"), &["line 1", "no-break space beside 'gene_id'"]),
        (gtf.replace(';', ";\u{a0}transcript_id \"t\";"), &["space beside 'transcript_id'"]),
        (gff3.replace("Parent", "ID=e;\u{a0}Parent"), &["line 2", "space beside 'Parent'"]),
        (exon(7, 9, ".") + &gtf, &["line 1", "no value for 'gene_id'"]),
        (format!("{gff3}{gtf}"), &["line 3", "those of GTF"]),
        (gtf.replace("c1", "chrc1"), &["line 1", "'chr' is the only difference"]),
        (
            gff3.clone() + &exon(7, 9, "Parent=u"),
            &["line 3", "its parent, 'u', is not the ID of any line"],
        ),
        (gff3.replace("ID=t", "ID=t;Parent=g"), &["line 1", "its parent, 'g', is not"]),
        (gff3.replace("ID=t", "ID=t;Parent=g") + &parent("ID=g;Parent=t"), &["line 3", "cycle"]),
        (exon(1, 5, "ID=e;Parent=t") + &parent("ID=t;Parent=e"), &["line 1", "cycle"]),
        (gff3.clone() + &parent("ID=t;Parent=g"), &["line 3", "line 1 has the same ID, 't'"]),
        (chain(101), &["limit of 100 levels"]),
        (format!("{gff3}##FASTA\n>c1\nACGT\n{gff3}"), &["line 6", "follows the FASTA section"]),
        (
            parent("ID=t") + &parent("ID=u").replace("mRNA", "tRNA"),
            &["exon or CDS", "has: mRNA, tRNA"],
        ),
        (String::new(), &["is empty"]),
        (exon(1, 5, "gene_id \"\";"), &["line 1", "--group-by line"]),
        ("c1|0|5|name\n".into(), &["line 1", "give it to --bed"]),
        (genome(), &["this is sequence, not GTF, GFF3"]),
        (format!("\u{feff}{}", genome()), &["this is sequence, not GTF, GFF3"]),
        (format!("\n{}", genome()), &["this is sequence, not GTF, GFF3"]),
        ("LOCUS       c1 4 bp\nORIGIN\n  1 acgt\n//\n".into(), &["it has no feature"]),
    ] {
        let ran = run("", &text);
        ran.ends(1, &["a.gff: "]);
        ran.ends(1, parts);
    }
    run("--feature CDS", &gtf).ends(1, &["no line has the type CDS", "has: exon"]);
    run("--group-by gene", ENSEMBL_GTF)
        .ends(1, &["attribute 'gene'", "gene_id, transcript_id, exon_number"]);
    run("--group-by gene_name", ENSEMBL_GTF).ends(1, &["a.gff: line 13", "'gene_name'"]);
    let whole = gzip(format!("{gff3}##FASTA\n>c1\nACGT\n").replace('|', "\t").as_bytes());
    run_on_bytes("", &whole[..whole.len() - 4]).ends(1, &["a.gff", "cut short"]);
    Folder::with(&[("g.fa", b">c1\nA\n")])
        .run("measure g.fa --gff no.gtf")
        .ends(1, &["no.gtf: No such file"]);

    let endless = Input::reader("in", b"##gff-version 3".chain(std::io::repeat(b'\n')));
    let error = Intervals::read_gff(endless, &GffOptions::default()).unwrap_err();
    assert!(error.to_string().contains("over the limit of 10,000,000 lines"), "{error}");
}

#[test]
fn missing_records_and_overhangs_are_treated_as_in_bed() {
    let text = exon(91, 95, "gene_id \"g\";")
        + &exon(99, 120, "gene_id \"g\";")
        + &exon(1, 5, "gene_id \"h\";").replace("c1", "cM");
    let ran = run("--clip --ignore-missing", &text);
    ran.ends(0, &["line 2", "Clipped 1 of 2 genes", "line 3", "Skipped 1 of 2 genes"]);
    assert_eq!(summarise(&ran.stdout), ["g c1 90 100 7"]);
}

#[test]
fn clip_drops_the_blocks_that_lie_wholly_outside_the_record() {
    let text = exon(91, 95, "gene_id \"g\";") + &exon(111, 120, "gene_id \"g\";");
    assert_eq!(summarise(&run("--clip", &text).ok()), ["g c1 90 95 5"]);
}

#[test]
fn the_closing_line_calls_the_rows_what_they_are() {
    let annotation = format!("{ENSEMBL_GTF}c1|.|repeat_region|1|9|.|+|.|gene_id \"r\";\n");
    let annotation = annotation.replace('|', "\t");
    let folder = Folder::with(&[("g.fa", genome().as_bytes()), ("a.gtf", annotation.as_bytes())]);
    for (options, rows) in [
        ("--feature gene", "2 genes"),
        ("--feature exon,CDS", "2 genes"),
        ("--feature repeat_region", "1 feature"),
        ("--group-by transcript_id --feature exon", "3 transcripts"),
        ("--group-by exon_id --feature exon", "5 groups"),
    ] {
        folder
            .run(&format!("measure g.fa --gff a.gtf {options}"))
            .ends(0, &[&format!("; {rows}\n")]);
    }
}

#[test]
fn ids_are_decoded_and_stay_text() {
    let text = exon(1, 5, "ID=%3D1+1%2C%22x%22%09<script>").replace("c1", "%631");
    assert!(run("-f csv", &text).ok().ends_with(",\"'=1+1,\"\"x\"\"\\x09<script>\"\n"));
    assert!(run("-f jsonl", &text).ok().contains(r#""name":"=1+1,\"x\"\\x09<script>""#));
    let page = run("-o o.tsv --report -", &text).ok();
    assert!(page.contains("=1+1,") && !page.contains("x09<script>"));
    assert!(run("-f csv", &exon(1, 5, "ID=%20=1+1")).ok().ends_with(",' =1+1\n"));
    // A value may hold a no-break space, and GTF has no escapes.
    assert_eq!(genes("", &exon(1, 5, "gene_id \"a\u{a0}b\";")), ["a\u{a0}b c1 0 5 5"]);
    assert_eq!(genes("", &exon(1, 5, "gene_id \"a%2C\";")), ["a%2C c1 0 5 5"]);
}

#[test]
fn a_comma_is_part_of_an_id_however_lines_are_grouped() {
    let annotation = exon(1, 5, "ID=a,1") + &exon(11, 20, "ID=a,2");
    for options in ["", "--group-by line", "--group-by ID"] {
        assert_eq!(genes(options, &annotation), ["a,1 c1 0 5 5", "a,2 c1 10 20 10"], "{options}");
    }
}

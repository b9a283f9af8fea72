//! The feature tables of GenBank and EMBL: locations, qualifiers, dialects and damage.

use gcsweep::{Annotation, GeneOptions, Scan, ScanError, Search};

use crate::common::{Folder, in_memory, pipe};

/// A circle of 60 bases. In `table`, a `|` at the start of a line stands for the indent of a
/// qualifier, and other lines get that of a key. The table begins on line 3.
fn genbank(table: &str) -> String {
    let indent = |line: &str| match line.strip_prefix('|') {
        Some(rest) => format!("{:21}{rest}\n", ""),
        None => format!("     {line}\n"),
    };
    let table: String = table.lines().map(indent).collect();
    let bases = "ggccatatgc ".repeat(6);
    format!(
        "LOCUS       p1 60 bp DNA circular\nFEATURES             Location/Qualifiers\n{table}ORIGIN\n        1 {bases}\n//\n"
    )
}

fn as_embl(genbank: &str) -> String {
    let (table, bases) =
        genbank.split_once("Qualifiers\n").unwrap().1.split_once("ORIGIN\n        1").unwrap();
    let table: String = table.lines().map(|line| format!("FT{}\n", &line[2..])).collect();
    format!(
        "ID   p1; ; circular; DNA; STD; UNC; 60 BP.\nFH   Key\n{table}XX\nSQ   Sequence 60 BP;\n{bases}"
    )
}

/// Each gene as `name=product@bases`, where the bases are ranges counted from 1.
fn genes(text: &str) -> Result<Vec<String>, String> {
    let mut found: Vec<(String, Vec<[u64; 2]>)> = Vec::new();
    let scan = Scan::new(Search::windows(1, 1).unwrap()).genes(GeneOptions::default());
    let scanned = scan.run([in_memory(text.as_bytes())], |record| {
        for (base, gene) in
            record.regions().flat_map(|it| record.genes(&it).map(move |gene| (it.end, gene)))
        {
            let label = format!("{}={}", gene.name(), gene.product());
            match found.iter_mut().find(|(known, _)| *known == label) {
                None => found.push((label, vec![[base; 2]])),
                Some((_, ranges)) => match ranges.last_mut().filter(|[_, end]| end + 1 >= base) {
                    Some([_, end]) => *end = base,
                    None => ranges.push([base; 2]),
                },
            }
        }
        Ok::<_, ScanError>(())
    });
    let describe = |(label, ranges): &(String, Vec<[u64; 2]>)| {
        let ranges: Vec<_> = ranges.iter().map(|[start, end]| format!("{start}-{end}")).collect();
        format!("{label}@{}", ranges.join(","))
    };
    scanned.map(|()| found.iter().map(describe).collect()).map_err(|error| error.to_string())
}

/// The genes of `table`, which must be the same in both formats and with any line ends.
#[track_caller]
fn genes_of_table(table: &str) -> Vec<String> {
    let text = genbank(table);
    let found = genes(&text).unwrap();
    for other in [as_embl(&text), text.replace('\n', "\r\n"), text.replace('\n', "\r")] {
        assert_eq!(genes(&other).unwrap(), found, "{other}");
    }
    found
}

#[test]
fn every_form_of_location_covers_its_bases() {
    for (location, bases) in [
        ("7", "7-7"),
        ("<1..>9", "1-9"),
        ("complement(5..9)", "5-9"),
        ("join(1..3,\n|7..9, 20)", "1-3,7-9,20-20"),
        ("complement(join(1..3,7..\n|9))", "1-3,7-9"),
        ("join(complement(7..9),complement(1..3))", "1-3,7-9"),
        ("order(1..3,complement(7..9))", "1-3,7-9"),
        ("join(55..60,1..4)", "1-4,55-60"),
        ("55..4", "1-4,55-60"),
        ("join(J00194.1:100..202,4..6,complement(AB_1.2:9))", "4-6"),
        ("join(5^6,8..9)", "8-9"),
        ("(2.4)..one-of(8,11)", "2-11"),
        ("3.6", "3-6"),
    ] {
        assert_eq!(genes_of_table(&format!("gene   {location}")), [format!("gene=@{bases}")]);
    }
    let elsewhere = "gene   J00194.1:100..202\ntRNA   4^5\nrRNA   1..2";
    assert_eq!(genes_of_table(elsewhere), ["rRNA=@1-2"]);
}

#[test]
fn a_feature_belongs_to_an_overlapping_gene_with_its_tag_or_else_its_name() {
    let table = r#"CDS   3..8
|/locus_tag="T1"
|/product="first"
gene   1..10
|/gene="a"
|/locus_tag="T1"
CDS   4..8
|/gene="a"
|/product="second"
CDS   5..6
|/gene="a"
|/locus_tag="T2"
|/product="another tag"
tRNA   21..25
|/gene="a"
|/locus_tag="T1"
|/product="no overlap"
gene   31..40
|/gene="a"
mRNA   35..45
|/gene="a"
|/product="the copy"
mRNA   50..55
|/gene="no gene by itself"
ncRNA   56
|/protein_id="P1"
|/label=a label
tmRNA   57
|/protein_id="P2"
misc_RNA   58
misc_feature   59
|/gene="no gene""#;
    let expected = [
        "a=first@1-10",
        "a=another tag@5-6",
        "a=no overlap@21-25",
        "a=the copy@31-40",
        "a label=@56-56",
        "P2=@57-57",
        "misc_RNA=@58-58",
    ];
    assert_eq!(genes_of_table(table), expected);
}

#[test]
fn a_gene_inside_another_of_its_name_keeps_its_own_cds() {
    let feature = |line: &str, more: &str| format!("{line}\n|/gene=\"tnpA\"\n|{more}\n");
    let table = [
        feature("gene   1..50", "/pseudo"),
        feature("gene   21..30", "/pseudo"),
        feature("CDS   21..30", "/product=\"inner\"\n|/locus_tag=\"only here\""),
        feature("CDS   join(1..10,41..50)", "/product=\"outer\""),
    ];
    assert_eq!(genes_of_table(&table.concat()), ["tnpA=outer@1-50", "tnpA=inner@21-30"]);
}

#[test]
fn an_annotation_of_another_sequence_is_not_taken_in_silence() {
    let crossing = genbank("CDS   join(55..60,1..4)");
    let folder = Folder::with(&[
        ("crossing.gbk", crossing.as_bytes()),
        ("inside.gbk", genbank("CDS   1..9").as_bytes()),
        ("twice.gbk", crossing.repeat(2).as_bytes()),
        ("longer.fa", format!(">p1\n{}\n", "GC".repeat(50)).as_bytes()),
    ]);
    for option in ["--annotation", "--gff", "--clip --annotation"] {
        let ran = folder.run(&format!("measure longer.fa {option} crossing.gbk"));
        ran.ends(1, &["line 3: this crosses the origin of a circle of 60 bases, and 'p1' has 100"]);
    }
    for (arguments, warning) in [
        (
            "measure longer.fa --annotation inside.gbk",
            "it gives 'p1' 60 bases, and the input has 100",
        ),
        ("measure inside.gbk --annotation twice.gbk", "twice.gbk: 1 record with a duplicate name"),
        (
            "domains --per-file inside.gbk crossing.gbk --annotation inside.gbk",
            "several inputs have",
        ),
        ("measure --file-column inside.gbk crossing.gbk --sequences x.fa", "a duplicate name"),
    ] {
        let ran = folder.run(arguments);
        ran.ends(0, &[warning]);
        assert_eq!(ran.warnings(), 1);
    }
}

#[test]
fn qualifiers_may_span_lines_and_hold_what_looks_like_syntax() {
    let table = r#"CDS   1..9
|/note="a note whose next lines begin with
|/gene=false and
|CDS 1..2 and ""quotes"""
|/pseudo
|/translation="MKV
|LLA"
|/product="the ""long""
|name, with a
|/slash"
|/gene=""
|/locus_tag=T1
|/product="a second""#;
    assert_eq!(genes_of_table(table), ["T1=the \"long\" name, with a /slash@1-9"]);
}

#[test]
fn the_dialects_of_programs_are_read_as_they_come() {
    let bases = "ORIGIN\n        1 ggccatatgc ggccatatgc\n//\n";
    let snapgene = "LOCUS       Exported                  20 bp ds-DNA     circular SYN 01-JAN-2020\n\
        ACCESSION   .\nCOMMENT     FEATURES are below\nFEATURES             Location/Qualifiers\n     \
        primer_bind     1..4\n                     /label=5\" primer\n     \
        CDS             17..3\n                     /codon_start=1\n                     \
        /note=\"a 5\" end, and\nan unindented line\n  gene that is text\"\n                     \
        /label=AmpR\n                     /product=\"beta-lactamase\"\n";
    assert_eq!(genes(&format!("{snapgene}{bases}")).unwrap(), ["AmpR=beta-lactamase@1-3,17-20"]);

    let prokka = "LOCUS       NODE_1_length_20_cov_5.07250120 bp   DNA linear 01-JAN-2020\n\
        FEATURES             Location/Qualifiers\n     source          1..20\n     \
        CDS             2..7\n                     /locus_tag=\"AB_00001\"\n                     \
        /product=\"hypothetical protein\"\n";
    assert_eq!(genes(&format!("{prokka}{bases}")).unwrap(), ["AB_00001=hypothetical protein@2-7"]);
    let fasta = b">NODE_1_length_20_cov_5.072501\nGGCCATATGCGGCCATATGC\n";
    let folder = Folder::with(&[("a.gbk", format!("{prokka}{bases}").as_bytes()), ("a.fa", fasta)]);
    assert!(folder.run("measure a.fa --annotation a.gbk").ok().contains("\t1\tAB_00001\t"));

    let bakta = "LOCUS       contig_1                  20 bp    DNA     linear   BCT 01-JAN-2024\n\
        COMMENT     Annotated with Bakta\n            ##Genome Annotation Summary:##\n            \
        CDSs                           ::     1\nFEATURES             Location/Qualifiers\n     \
        gene            complement(2..7)\n                     /locus_tag=\"AB_00005\"\n                     \
        /gene=\"dnaA\"\n     CDS             complement(2..7)\n                     \
        /db_xref=\"SO:0001217\"\n                     /product=\"initiator\"\n                     \
        /locus_tag=\"AB_00005\"\n                     /protein_id=\"gnl|Bakta|AB_00005\"\n     \
        rep_origin      9..12\nCONTIG      join(CP000001.1:1..10,\n            gap(10))\n";
    assert_eq!(genes(&format!("{bakta}{bases}")).unwrap(), ["dnaA=initiator@2-7"]);
    assert_eq!(pipe("measure --genes", format!("{bakta}{bases}").as_bytes()).warnings(), 0);

    // As an annotation, an entry needs no bases.
    let without_bases = Annotation::read(in_memory(format!("{bakta}//\n").as_bytes()));
    assert_eq!(without_bases.unwrap().len(), 1);
}

#[test]
fn a_damaged_gene_has_its_line_and_stops_only_a_run_that_asks_for_genes() {
    let nested = format!("gene   {}1{}", "join(".repeat(21), ")".repeat(21));
    let long_line = format!("gene   1\n|/note=\"{}\"", "x".repeat(1 << 20));
    let long_value =
        format!("gene   1\n|/gene=\"{}\"", format!("{}\n|", "x".repeat(1 << 16)).repeat(16));
    for (table, line, cause) in [
        ("gene   1..", 4, "'1..', is cut short"),
        ("CDS   join(1..3,\n|5..9", 4, "lacks a closing bracket"),
        ("gene   1-9", 4, "is not understood"),
        ("gene   1..9)", 4, "is not understood"),
        ("tRNA", 4, "is cut short"),
        ("gene   0..9", 4, "positions count from 1"),
        ("gene   5..61", 4, "has base 61, and the record has only 60"),
        ("gene   1..99999999999999999999", 4, "limit of 2^40"),
        ("gene   1\n|/gene=\"a\nCDS   1..2", 5, "/gene has no closing quote"),
        ("gene   1\n|/note=\"a\n|/gene=\"b\"", 5, "/note has no closing quote"),
        ("gene   1\n|/gene=\"a", 5, "/gene has no closing quote"),
        (&nested, 4, "limit of 20 operators"),
        (&long_line, 5, "limit of 1 MiB"),
        (&long_value, 20, "limit of 1 MiB"),
    ] {
        let text = genbank(&format!("gene   1..9\n{table}"));
        for text in [as_embl(&text), text] {
            let folder = Folder::with(&[("a", text.as_bytes()), ("a.fa", b">p1\nGC\n")]);
            folder.run("measure a").ok();
            for run in ["cores a --genes", "cores a.fa --annotation a", "measure a --gff a"] {
                folder.run(run).ends(1, &[&format!("a: line {line}, record 'p1': "), cause]);
            }
        }
    }
    let linear = genbank("gene   55..4").replace("circular", "linear");
    assert!(
        genes(&linear)
            .unwrap_err()
            .contains("line 3, record 'p1': this gene's location starts at 55")
    );

    let harmless = genbank("misc_feature   1-9\nvariation   ?\ngene   1..9").repeat(2);
    let ran = pipe("measure --genes --file-column", harmless.as_bytes());
    ran.ends(0, &["stdin: line 3: this misc_feature's location, '1-9', is not understood"]);
    assert_eq!(ran.stderr.matches("damaged").count(), 1);
}

#[test]
fn measure_takes_the_union_of_the_features_of_a_gene() {
    let table = r#"gene   1..30
|/gene="a"
|/locus_tag="T1"
mRNA   join(1..5,21..30)
|/gene="a"
CDS   join(3..8,21..24)
|/locus_tag="T1"
|/protein_id="P1"
gene   31..40
|/pseudo
tRNA   complement(join(57..60,1..2))
|/gene="trnA""#;
    let folder = Folder::with(&[("a.gbk", genbank(table).as_bytes())]);
    folder.write("a.embl", as_embl(&genbank(table)).as_bytes());
    for (options, expected, message) in [
        ("", "0 30 18 T1|56 62 6 trnA", "1 gene left out for having no mRNA, CDS or RNA (line 11)"),
        (" --feature gene", "0 30 30 T1|30 40 10 gene", "2 genes"),
        (" --feature CDS,mRNA --group-by line", "0 30 15 a|2 24 10 T1", "2 features"),
        (" --group-by protein_id", "2 24 10 P1", "skipped 2 features with no /protein_id"),
    ] {
        for file in ["a.gbk", "a.embl"] {
            let ran = folder.run(&format!("measure a.gbk --gff {file}{options}"));
            ran.ends(0, &[message]);
            let rows = ran.stdout.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>());
            let rows: Vec<_> = rows.map(|it| [it[1], it[2], it[3], it[8]].join(" ")).collect();
            assert_eq!(rows.join("|"), expected);
        }
    }
    folder.run("measure a.gbk --gff a.gbk --feature exon").ends(1, &["has: gene, mRNA, CDS, tRNA"]);
}

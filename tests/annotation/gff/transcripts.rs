//! Which lines make a gene. A transcript is its exons or, if it has none, its CDS, UTR and stop
//! codon lines, and a gene is the union of its transcripts.
//!
//! A `|` stands for a tab.

use std::collections::{BTreeMap, BTreeSet};

use gcsweep::{GffOptions, GroupBy, Intervals};
use rand::{Rng, rngs::SmallRng, seq::SliceRandom};

use super::{genes, run, summarise};
use crate::common::{
    generate::{for_seeds, pick},
    in_memory,
};

/// A line of `c1`.
fn line(feature_type: &str, start: u64, end: u64, attributes: &str) -> String {
    format!("c1|.|{feature_type}|{start}|{end}|.|+|.|{attributes}\n")
}

/// The rows of a run that must give one warning, which holds each of `parts`.
#[track_caller]
fn genes_with_warning(options: &str, annotation: &str, parts: &[&str]) -> Vec<String> {
    let ran = run(options, annotation);
    ran.ends(0, parts);
    assert_eq!(ran.warnings(), 1, "{ran:?}");
    summarise(&ran.stdout)
}

/// The options that `message` advises, which are all that follows its last "use".
fn advice(message: &str) -> &str {
    message.rsplit_once("use ").unwrap().1.trim_end()
}

const EXONS: &[&str] =
    &["exon", "exon", "Exon", "SO:0000147", "pseudogenic_exon", "noncoding_exon"];
const CODING: &[&str] = &["CDS", "CDS", "cds", "SO:0000316"];
const ENDS: &[&str] =
    &["five_prime_UTR", "three_prime_utr", "5'-UTR", "3UTR", "UTR", "SO:0000204", "stop_codon"];
const IGNORED: &[&str] = &[
    "intron",
    "start_codon",
    "five_prime_UTR_intron",
    "exon_junction",
    "signal_peptide_region_of_CDS",
];

/// The bases of each gene or transcript that has any.
type Bases = BTreeMap<String, BTreeSet<u64>>;

/// A random annotation, as the lines of both formats, and its bases by the plain rule.
#[derive(Default)]
struct Annotation {
    gtf: Vec<String>,
    gff3: Vec<String>,
    genes: Bases,
    /// Only the transcripts that have an exon or a CDS.
    transcripts: Bases,
}

impl Annotation {
    fn random(rng: &mut SmallRng) -> Self {
        let mut annotation = Self::default();
        annotation.gff3.push(line("operon", 1, 99, "ID=operon"));
        for gene in (0..rng.random_range(1..6)).map(|number| format!("g{number}")) {
            let parent = pick(rng, &["", ";Parent=operon"]);
            let gene_type = pick(rng, &["gene", "pseudogene", "ncRNA_gene"]);
            annotation.gff3.push(line(gene_type, 1, 99, &format!("ID={gene}{parent}")));
            for number in 0..rng.random_range(1..4) {
                annotation.add_transcript(rng, &gene, &format!("{gene}.{number}"));
            }
        }
        if rng.random_bool(0.5) {
            annotation.gtf.shuffle(rng);
            annotation.gff3.shuffle(rng);
        }
        annotation
    }

    fn add_transcript(&mut self, rng: &mut SmallRng, gene: &str, transcript: &str) {
        let own_type = pick(rng, &["mRNA", "transcript", "pseudogene", "V_gene_segment"]);
        self.gff3.push(line(own_type, 1, 99, &format!("ID={transcript};Parent={gene}")));
        let protein = format!("ID={transcript}-protein;Derives_from={transcript}");
        self.gff3.push(line("protein", 1, 99, &protein));
        let mut bases = [(); 4].map(|()| BTreeSet::new());
        for _ in 0..rng.random_range(1..6) {
            let kind = rng.random_range(0..4);
            let feature_type = pick(rng, [EXONS, CODING, ENDS, IGNORED][kind]);
            let start = rng.random_range(0..90);
            let end = start + rng.random_range(1..10);
            bases[kind].extend(start..end);
            let ids = format!("gene_id \"{gene}\"; transcript_id \"{transcript}\";");
            self.gtf.push(line(feature_type, start + 1, end, &ids));
            let mut parents = format!("gene={gene};Parent={transcript}");
            if kind == 1 && rng.random_bool(0.3) {
                parents = format!("gene={gene};Parent={transcript},{transcript}-protein");
            }
            self.gff3.push(line(feature_type, start + 1, end, &parents));
        }
        let [exons, coding, ends, _] = bases;
        let has_row = !exons.is_empty() || !coding.is_empty();
        let own = if exons.is_empty() { &coding | &ends } else { exons };
        if !own.is_empty() {
            self.genes.entry(gene.into()).or_default().extend(&own);
        }
        if has_row {
            self.transcripts.insert(transcript.into(), own);
        }
    }
}

fn read(lines: &[String], group_by: GroupBy) -> Bases {
    let mut options = GffOptions::default();
    options.group_by = group_by;
    let input = in_memory(lines.concat().replace('|', "\t").as_bytes());
    let intervals = Intervals::read_gff(input, &options).unwrap();
    let row = |index| {
        (
            intervals.name(index).to_owned(),
            intervals.blocks(index).iter().cloned().flatten().collect(),
        )
    };
    let rows: Bases = (0..intervals.len()).map(row).collect();
    assert_eq!(rows.len(), intervals.len());
    rows
}

#[test]
fn genes_and_transcripts_equal_the_plain_rule_in_both_formats() {
    for_seeds(500, |rng| {
        let annotation = Annotation::random(rng);
        if annotation.transcripts.is_empty() {
            return;
        }
        let by = |key: &str| GroupBy::Attribute(key.into());
        assert_eq!(read(&annotation.gtf, GroupBy::Gene), annotation.genes);
        assert_eq!(read(&annotation.gff3, GroupBy::Gene), annotation.genes);
        assert_eq!(read(&annotation.gtf, by("transcript_id")), annotation.transcripts);
        let mut by_parent = read(&annotation.gff3, by("Parent"));
        by_parent.retain(|name, _| !name.ends_with("protein"));
        assert_eq!(by_parent, annotation.transcripts);
    });
}

#[test]
fn an_isoform_with_no_exon_lines_adds_its_coding_bases() {
    let ids =
        |transcript| format!("gene_id \"g\"; transcript_id \"{transcript}\"; gene_name \"n\";");
    let gtf = line("exon", 1, 10, &ids("a"))
        + &line("CDS", 4, 15, &ids("a"))
        + &line("CDS", 4, 10, &ids("b"))
        + &line("CDS", 41, 57, &ids("b"))
        + &line("stop_codon", 58, 60, &(ids("b") + " # the 3\" end"));
    assert_eq!(genes("", &gtf), ["g c1 0 60 30"]);
    assert_eq!(genes("--group-by gene_name", &gtf), ["n c1 0 60 30"]);
    assert_eq!(genes("--group-by line", &gtf).len(), 4);
    assert_eq!(genes("--feature CDS", &gtf), ["g c1 3 57 29"]);
    assert_eq!(genes("--feature exon,stop_codon", &gtf), ["g c1 0 60 13"]);
    run("", &gtf.replace("\"n\"; #", "\"n #").replace("3\" ", ""))
        .ends(1, &["line 5", "cut short"]);
}

#[test]
fn positions_are_kept_up_to_the_limit() {
    let gtf = line("exon", (1 << 40) - 70_000, 1 << 40, "gene_id \"g\";").replace('|', "\t");
    let genes = Intervals::read_gff(in_memory(gtf.as_bytes()), &GffOptions::default()).unwrap();
    assert_eq!(genes.range(0), (1 << 40) - 70_001..1 << 40);
}

#[test]
fn feature_takes_only_the_spelling_that_it_is_given() {
    let gff3 = line("gene", 1, 30, "ID=g")
        + &line("exon", 1, 5, "Parent=g")
        + &line("Exon", 21, 30, "Parent=g");
    assert_eq!(genes("", &gff3), ["g c1 0 30 15"]);
    assert_eq!(genes("--feature Exon", &gff3), ["g c1 20 30 10"]);
}

#[test]
fn a_protein_is_not_a_gene() {
    let upper = line("gene", 1, 50, "ID=g")
        + &line("mRNA", 1, 50, "ID=t;Parent=g")
        + &line("polypeptide", 11, 40, "ID=p;Derives_from=t");
    for parents in ["t,p", "p,t", "p"] {
        let gff3 = upper.clone() + &line("CDS", 11, 40, &format!("Parent={parents}"));
        assert_eq!(genes("", &gff3), ["g c1 10 40 30"], "{parents}");
        assert_eq!(genes("--feature CDS", &gff3), ["g c1 10 40 30"], "{parents}");
    }
    let unrelated = upper.replace(";Derives_from=t", "") + &line("CDS", 11, 40, "Parent=t,p");
    assert_eq!(genes("", &unrelated), ["g c1 10 40 30"]);
    let filtered =
        line("polypeptide", 11, 40, "ID=p;Derives_from=lost") + &line("CDS", 11, 40, "Parent=p");
    assert_eq!(genes("", &filtered), ["p c1 10 40 30"]);
    assert_eq!(genes("--feature polypeptide", &upper), ["p c1 10 40 30"]);
}

#[test]
fn what_holds_whole_genes_is_not_a_gene() {
    for holder in ["operon", "chromosome", "SO:0000178"] {
        let gff3 = line(holder, 1, 90, "ID=o")
            + &line("gene", 1, 20, "ID=a;Parent=o")
            + &line("CDS", 4, 12, "Parent=a")
            + &line("mRNA", 31, 50, "ID=b;Parent=o")
            + &line("CDS", 31, 39, "Parent=b")
            + &line("CDS", 61, 63, "ID=c;Parent=o")
            + &line("CDS", 71, 76, "ID=c;Parent=o");
        assert_eq!(genes("", &gff3), ["a c1 3 12 9", "b c1 30 39 9", "c c1 60 76 9"], "{holder}");
        assert_eq!(genes("--feature gene,mRNA", &gff3), ["a c1 0 20 20", "b c1 30 50 20"]);
        assert_eq!(genes(&format!("--feature {holder}"), &gff3), ["o c1 0 90 90"]);
    }
    // Whatever has exons is a transcript.
    let [region, exon, cds] =
        [("region", "ID=r"), ("exon", "ID=e;Parent=r"), ("CDS", "ID=c;Parent=r")]
            .map(|(kind, ids)| line(kind, 1, 9, ids));
    for parts in [exon.clone() + &cds, cds.clone() + &exon] {
        assert_eq!(genes("", &(parts + &region)), ["r c1 0 9 9"]);
    }
    let no_exon = region + &cds + &line("UTR", 11, 19, "Parent=r");
    assert_eq!(genes_with_warning("", &no_exon, &["1 line skipped"]), ["c c1 0 9 9"]);
    // A gene is not part of something of an unknown type either.
    let gff3 = line("hotspot", 1, 90, "ID=o")
        + &line("gene", 1, 20, "ID=a;Parent=o")
        + &line("CDS", 4, 12, "Parent=a");
    assert_eq!(genes("", &gff3), ["a c1 3 12 9"]);
}

#[test]
fn a_transcript_may_have_the_id_of_its_gene() {
    let gff3 = line("mRNA", 1, 20, "ID=y;Parent=y") + &line("exon", 1, 9, "Parent=y");
    let gene = line("operon", 1, 90, "ID=o") + &line("gene", 1, 20, "ID=y;Parent=o");
    for text in
        [gff3.clone(), gene.clone() + &gff3, gff3 + &gene, line("exon", 1, 9, "ID=y;Parent=y")]
    {
        assert_eq!(genes("", &text), ["y c1 0 9 9"]);
    }
}

#[test]
fn augustus_gives_a_gene_and_a_transcript_only_their_names() {
    let lines = [
        line("gene", 1, 50, "g1"),
        line("transcript", 1, 40, "g1.t1"),
        line("CDS", 4, 12, "transcript_id \"g1.t1\"; gene_id \"g1\";"),
    ];
    let reversed: String = lines.iter().rev().cloned().collect();
    for gtf in [lines.concat(), reversed] {
        assert_eq!(genes("", &gtf), ["g1 c1 3 12 9"]);
        assert_eq!(genes("--feature gene", &gtf), ["g1 c1 0 50 50"]);
        assert_eq!(genes("--feature transcript", &gtf), ["g1 c1 0 40 40"]);
        for group_by in ["transcript_id", "line"] {
            let options = format!("--feature transcript --group-by {group_by}");
            assert_eq!(genes(&options, &gtf), ["g1.t1 c1 0 40 40"]);
        }
    }
    let gff3 = line("mRNA", 1, 9, "ID=t") + &line("exon", 1, 9, "Parent=t");
    for text in [lines[0].clone() + &gff3, gff3 + &lines[0]] {
        assert_eq!(genes_with_warning("", &text, &["1 gene left out"]), ["t c1 0 9 9"]);
    }
    let for_browser = lines[..2].concat() + &line("CDS", 4, 12, "g1.t1.cds");
    run("", &for_browser)
        .ends(1, &["choose with --group-by from those that they have: transcript_id"]);
    assert_eq!(genes("--group-by transcript_id", &for_browser), ["g1.t1.cds c1 3 12 9"]);
    run("--feature transcript", &lines[..2].concat())
        .ends(1, &["line 2", "no value for 'gene_id'"]);
}

#[test]
fn lines_that_belong_to_no_gene_are_skipped_with_one_warning() {
    let ids = |gene| format!("gene_id \"{gene}\"; transcript_id \"unknown_transcript_1\";");
    let gtf = line("exon", 1, 9, &ids("")).repeat(2)
        + &line("exon", 11, 19, &ids("a"))
        + &line("CDS", 31, 39, &ids("b"));
    let said = ["2 lines skipped for lack of a gene_id (first: line 1)"];
    assert_eq!(genes_with_warning("", &gtf, &said), ["a c1 10 19 9", "b c1 30 39 9"]);

    // NCBI gives the UTRs of a virus no parent.
    let gff3 = line("five_prime_UTR", 1, 9, "ID=u")
        + &line("CDS", 11, 19, "ID=a")
        + &line("three_prime_UTR", 21, 29, "Parent=lost");
    let said = ["2 lines skipped for lack of a Parent (first: line 1)"];
    assert_eq!(genes_with_warning("", &gff3, &said), ["a c1 10 19 9"]);
}

#[test]
fn an_exon_that_has_lost_its_parent_is_named_in_a_warning() {
    let gene = line("gene", 1, 30, "ID=g") + &line("exon", 1, 9, "Parent=g");
    for (attributes, name, said) in [
        ("parent=g", "", "1 line with neither an ID nor a Parent (line 3)"),
        ("ID=e;parent=g", "e", "1 exon with no Parent (line 3)"),
    ] {
        let gff3 = gene.clone() + &line("exon", 21, 30, attributes);
        let expected = ["g c1 0 9 9".to_owned(), format!("{name} c1 20 30 10")];
        assert_eq!(genes_with_warning("", &gff3, &[said]), expected);
    }
}

#[test]
fn separate_genes_that_share_an_id_get_a_warning_and_a_way_to_part_them() {
    let gff3 = |start, tag| {
        line("gene", start, start + 8, &format!("ID=g;locus_tag={tag}"))
            + &line("CDS", start, start + 8, &format!("Parent=g;locus_tag={tag}"))
    };
    let gtf =
        |start, tag| line("CDS", start, start + 8, &format!("gene_id \"g\"; locus_tag \"{tag}\";"));
    for text in [gff3(1, "A") + &gff3(51, "B"), gtf(1, "A") + &gtf(51, "B")] {
        let said = ["1 gene with the same id as another gene", "'g', line "];
        assert_eq!(genes_with_warning("", &text, &said), ["g c1 0 59 18"]);
        assert_eq!(genes(advice(&run("", &text).stderr), &text), ["A c1 0 9 9", "B c1 50 59 9"]);
        // The pieces of a trans-spliced gene have one tag.
        assert_eq!(genes("", &text.replace('B', "A")), ["g c1 0 59 18"]);
    }
}

#[test]
fn the_advice_for_a_file_with_no_ids_gives_a_row_for_each_transcript() {
    let part = |number, start| {
        line("exon", start, start + 8, &format!("TCS_ID=e{number};Parent=t"))
            + &line("CDS", start, start + 8, &format!("TCS_ID=c{number};Parent=e{number}"))
    };
    let metaeuk = line("mRNA", 1, 59, "TCS_ID=t;Parent=g") + &part(0, 1) + &part(1, 51);
    let filtered = line("CDS", 1, 9, "Parent=t") + &line("CDS", 51, 59, "Parent=t");
    for text in [metaeuk, filtered] {
        let refused = run("", &text);
        refused.ends(1, &["its parent, 't', is not the ID of any line"]);
        assert_eq!(genes(advice(&refused.stderr), &text), ["t c1 0 59 18"]);
    }
}

#[test]
fn genes_with_no_exon_or_cds_are_counted_and_the_advice_measures_them() {
    let coding = line("CDS", 1, 9, "ID=a") + &line("miRNA", 2, 5, "ID=m;Derives_from=a");
    let bare = line("tRNA", 11, 19, "ID=b") + &line("rRNA", 21, 29, "ID=c");
    let with_genes = line("operon", 1, 90, "ID=o")
        + &line("gene", 11, 19, "ID=b;Parent=o")
        + &line("tRNA", 11, 19, "ID=b.1;Parent=b")
        + &line("pseudogene", 21, 29, "ID=c")
        + &line("pseudogene", 21, 29, "ID=c.1;Parent=c");
    let gtf = line("CDS", 1, 9, "gene_id \"a\";")
        + &line("gene", 11, 19, "gene_id \"b\";")
        + &line("transcript", 11, 19, "gene_id \"b\"; transcript_id \"b.1\";")
        + &line("tRNA", 21, 29, "gene_id \"c\";");
    for text in [coding.clone() + &bare, coding + &with_genes, gtf] {
        assert_eq!(genes_with_warning("", &text, &["2 genes left out"]), ["a c1 0 9 9"]);
        let all = genes(advice(&run("", &text).stderr), &text);
        assert_eq!(all, ["a c1 0 9 9", "b c1 10 19 9", "c c1 20 29 9"]);
    }
}

#[test]
fn rows_are_in_order_of_their_first_exon_or_cds_whether_or_not_it_counts() {
    let gtf = line("UTR", 1, 3, "gene_id \"b\";")
        + &line("CDS", 11, 13, "gene_id \"a\";")
        + &line("exon", 1, 9, "gene_id \"b\";")
        + &line("exon", 11, 19, "gene_id \"a\";");
    assert_eq!(genes("", &gtf), ["a c1 10 19 9", "b c1 0 9 9"]);
}

#[test]
fn an_mrna_that_a_cds_names_beside_its_gene_is_not_another_gene() {
    let prokka = line("gene", 1, 9, "ID=g")
        + &line("mRNA", 1, 9, "ID=m")
        + &line("CDS", 1, 9, "ID=c;Parent=g,m");
    assert_eq!(genes("", &prokka), ["g c1 0 9 9"]);
    let shared_exon = prokka.replace("g,m", "t,m") + &line("mRNA", 1, 9, "ID=t;Parent=g");
    assert_eq!(genes("", &shared_exon), ["m c1 0 9 9", "g c1 0 9 9"]);
}

#[test]
fn the_advice_on_genes_with_no_row_adds_no_introns_unless_it_says_so() {
    let spliced = line("gene", 1, 29, "ID=a")
        + &line("CDS", 1, 9, "Parent=a")
        + &line("CDS", 21, 29, "Parent=a");
    let bare = spliced + &line("gene", 41, 49, "ID=b");
    run("", &bare).ends(0, &["with their introns, use --feature CDS,gene"]);
    let with_rna = bare + &line("tRNA", 41, 49, "ID=b.1;Parent=b");
    let said = run("", &with_rna).stderr;
    assert!(!said.contains("introns"), "{said}");
    assert_eq!(genes(advice(&said), &with_rna), ["a c1 0 29 18", "b c1 40 49 9"]);
}

#[test]
fn a_utr_that_starts_before_its_record_is_an_error_only_if_it_counts() {
    let utr = line("UTR", 0, 3, "gene_id \"g\";");
    assert_eq!(genes("", &(utr.clone() + &line("exon", 1, 9, "gene_id \"g\";"))), ["g c1 0 9 9"]);
    let counted = utr + &line("CDS", 4, 9, "gene_id \"g\";");
    run("", &counted).ends(1, &["line 1: the start is below 1"]);
    assert_eq!(genes_with_warning("--clip", &counted, &["Clipped 1"]), ["g c1 0 9 9"]);
}

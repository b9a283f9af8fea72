//! Small annotations in the layout that each provider uses give its genes with no option.
//!
//! A `|` stands for a tab. The records are those of `GENOME`.

use super::{genes, run, summarise};

pub const ENSEMBL_GTF: &str = r#"#!genome-build Demo1
#!genebuild-last-updated 2024-01
c1|ensembl|gene|1|60|.|+|.|gene_id "ENSG01"; gene_version "5"; gene_name "Alpha"; gene_biotype "protein_coding";
c1|ensembl|transcript|1|60|.|+|.|gene_id "ENSG01"; gene_version "5"; transcript_id "ENST01"; tag "basic"; tag "Ensembl_canonical";
c1|ensembl|exon|1|10|.|+|.|gene_id "ENSG01"; transcript_id "ENST01"; exon_number "1"; gene_name "Alpha"; exon_id "ENSE01";
c1|ensembl|CDS|4|10|.|+|0|gene_id "ENSG01"; transcript_id "ENST01"; exon_number "1"; gene_name "Alpha"; protein_id "ENSP01";
c1|ensembl|start_codon|4|6|.|+|0|gene_id "ENSG01"; transcript_id "ENST01"; exon_number "1";
c1|ensembl|exon|41|60|.|+|.|gene_id "ENSG01"; transcript_id "ENST01"; exon_number "2"; gene_name "Alpha"; exon_id "ENSE02";
c1|ensembl|five_prime_utr|1|3|.|+|.|gene_id "ENSG01"; transcript_id "ENST01";
c1|havana|transcript|6|15|.|+|.|gene_id "ENSG01"; transcript_id "ENST02"; transcript_support_level "1 (assigned to previous version 2)";
c1|havana|exon|6|15|.|+|.|gene_id "ENSG01"; transcript_id "ENST02"; exon_number "1"; gene_name "Alpha"; exon_id "ENSE03";
c2|havana|gene|3|30|.|-|.|gene_id "ENSG02"; gene_biotype "lncRNA";
c2|havana|exon|21|30|.|-|.|gene_id "ENSG02"; transcript_id "ENST03"; exon_number "1"; exon_id "ENSE04";
c2|havana|exon|3|7|.|-|.|gene_id "ENSG02"; transcript_id "ENST03"; exon_number "2"; exon_id "ENSE05";
"#;

pub const ENSEMBL_GFF3: &str = "##gff-version 3
##sequence-region   c1 1 100
#!genome-build Demo1
c1|Demo1|chromosome|1|100|.|.|.|ID=chromosome:c1;Alias=CM000001.1,chr1
###
c1|.|biological_region|20|30|1.3e+03|.|.|external_name=oe %3D 0.79;logic_name=cpg
c1|ensembl|gene|1|60|.|+|.|ID=gene:ENSG01;Name=Alpha;description=alpha [Source:HGNC Symbol%3BAcc:HGNC:1];gene_id=ENSG01
c1|ensembl|mRNA|1|60|.|+|.|ID=transcript:ENST01;Parent=gene:ENSG01;tag=basic,Ensembl_canonical
c1|ensembl|five_prime_UTR|1|3|.|+|.|Parent=transcript:ENST01
c1|ensembl|exon|1|10|.|+|.|Parent=transcript:ENST01;Name=ENSE01;ensembl_phase=-1;rank=1
c1|ensembl|CDS|4|10|.|+|0|ID=CDS:ENSP01;Parent=transcript:ENST01;protein_id=ENSP01
c1|ensembl|exon|41|60|.|+|.|Parent=transcript:ENST01;Name=ENSE02;rank=2
c1|ensembl|CDS|41|45|.|+|2|ID=CDS:ENSP01;Parent=transcript:ENST01;protein_id=ENSP01
c1|havana|lnc_RNA|6|15|.|+|.|ID=transcript:ENST02;Parent=gene:ENSG01
c1|havana|exon|6|15|.|+|.|Parent=transcript:ENST02;Name=ENSE03;rank=1
###
c2|havana|ncRNA_gene|3|30|.|-|.|ID=gene:ENSG02;biotype=lncRNA
c2|havana|lnc_RNA|3|30|.|-|.|ID=transcript:ENST03;Parent=gene:ENSG02
c2|havana|exon|3|7|.|-|.|Parent=transcript:ENST03;rank=2
c2|havana|exon|21|30|.|-|.|Parent=transcript:ENST03;rank=1
###
";

#[test]
fn ensembl() {
    assert_eq!(genes("", ENSEMBL_GTF), ["ENSG01 c1 0 60 35", "ENSG02 c2 2 30 15"]);
    assert_eq!(genes("", ENSEMBL_GFF3), ["gene:ENSG01 c1 0 60 35", "gene:ENSG02 c2 2 30 15"]);
}

/// Some values have no quotes, and the copy of a gene on chrY has a suffix.
#[test]
fn gencode() {
    let gtf = r#"##description: evidence-based annotation
##format: gtf
c1|HAVANA|gene|1|30|.|+|.|gene_id "ENSG01.5"; gene_type "lncRNA"; level 2; hgnc_id "HGNC:1";
c1|HAVANA|exon|1|10|.|+|.|gene_id "ENSG01.5"; transcript_id "ENST01.2"; exon_number 1; level 2; tag "PAR";
c1|HAVANA|exon|21|30|.|+|.|gene_id "ENSG01.5"; transcript_id "ENST01.2"; exon_number 2; level 2; tag "PAR";
c2|HAVANA|exon|1|10|.|+|.|gene_id "ENSG01.5_PAR_Y"; transcript_id "ENST01.2_PAR_Y"; exon_number 1; level 2;
"#;
    let gff3 = "##gff-version 3
#provider: GENCODE
c1|HAVANA|gene|1|30|.|+|.|ID=ENSG01.5;gene_id=ENSG01.5;level=2
c1|HAVANA|transcript|1|30|.|+|.|ID=ENST01.2;Parent=ENSG01.5;gene_id=ENSG01.5;tag=basic,PAR
c1|HAVANA|exon|1|10|.|+|.|ID=exon:ENST01.2:1;Parent=ENST01.2;gene_id=ENSG01.5;exon_number=1
c1|HAVANA|exon|21|30|.|+|.|ID=exon:ENST01.2:2;Parent=ENST01.2;gene_id=ENSG01.5;exon_number=2
c2|HAVANA|gene|1|10|.|+|.|ID=ENSG01.5_PAR_Y;gene_id=ENSG01.5
c2|HAVANA|transcript|1|10|.|+|.|ID=ENST01.2_PAR_Y;Parent=ENSG01.5_PAR_Y;gene_id=ENSG01.5
c2|HAVANA|exon|1|10|.|+|.|ID=exon:ENST01.2:1;Parent=ENST01.2_PAR_Y;gene_id=ENSG01.5
";
    for text in [gtf, gff3] {
        assert_eq!(genes("", text), ["ENSG01.5 c1 0 30 20", "ENSG01.5_PAR_Y c2 0 10 10"]);
    }
}

/// A pseudogene's exons have no transcript, a miRNA lies two levels under its gene, and the source
/// can hold a space.
#[test]
fn ncbi_eukaryote() {
    let gff3 = "##gff-version 3
#!processor NCBI annotwriter
c1|RefSeq|region|1|100|.|+|.|ID=c1:1..100;Dbxref=taxon:9606;chromosome=1;mol_type=genomic DNA
c1|BestRefSeq%2CGnomon|gene|1|40|.|+|.|ID=gene-ALPHA;Dbxref=GeneID:1,HGNC:HGNC:1;gbkey=Gene
c1|BestRefSeq|mRNA|1|40|.|+|.|ID=rna-NM_01.1;Parent=gene-ALPHA;product=alpha%2C transcript variant 1
c1|BestRefSeq|exon|1|10|.|+|.|ID=exon-NM_01.1-1;Parent=rna-NM_01.1;gbkey=mRNA
c1|BestRefSeq|exon|31|40|.|+|.|ID=exon-NM_01.1-2;Parent=rna-NM_01.1;gbkey=mRNA
c1|BestRefSeq|CDS|5|10|.|+|0|ID=cds-NP_01.1;Parent=rna-NM_01.1
c1|BestRefSeq|CDS|31|36|.|+|0|ID=cds-NP_01.1;Parent=rna-NM_01.1
c1|Curated Genomic|pseudogene|45|50|.|-|.|ID=gene-BETAP1;pseudo=true
c1|Curated Genomic|exon|45|50|.|-|.|ID=id-BETAP1;Parent=gene-BETAP1
c1|BestRefSeq|gene|61|90|.|-|.|ID=gene-MIR1;gene_biotype=miRNA
c1|BestRefSeq|primary_transcript|61|90|.|-|.|ID=rna-NR_02.1;Parent=gene-MIR1
c1|BestRefSeq|exon|61|90|.|-|.|ID=exon-NR_02.1-1;Parent=rna-NR_02.1
c1|BestRefSeq|miRNA|65|80|.|-|.|ID=rna-MIR1;Parent=rna-NR_02.1
c1|BestRefSeq|exon|65|80|.|-|.|ID=exon-MIR1-1;Parent=rna-MIR1
c1|RefSeq|cDNA_match|1|10|10|+|.|ID=aln1;Target=NM_01.1 1 10 +;gap_count=0
";
    let expected = ["gene-ALPHA c1 0 40 20", "gene-BETAP1 c1 44 50 6", "gene-MIR1 c1 60 90 30"];
    assert_eq!(genes("", gff3), expected);
    let gtf = r#"#gtf-version 2.2
c1|Curated Genomic|gene|1|40|.|+|.|gene_id "ALPHA"; transcript_id ""; db_xref "GeneID:1"; db_xref "HGNC:HGNC:1"; 
c1|Curated Genomic|exon|1|10|.|+|.|gene_id "ALPHA"; transcript_id "NM_01.1"; note "one; gene_id two"; exon_number "1"; 
###
"#;
    assert_eq!(genes("", gtf), ["ALPHA c1 0 10 10"]);
}

/// Only RNA genes have exons, and the gene across the origin ends past the record's length.
pub const NCBI_BACTERIUM: &str = "##gff-version 3
##sequence-region c1 1 100
c1|RefSeq|region|1|100|.|+|.|ID=c1:1..100;Dbxref=taxon:562;Is_circular=true;Name=ANONYMOUS;genome=chromosome
c1|RefSeq|gene|11|40|.|+|.|ID=gene-B_RS01;Name=dnaA;gene_biotype=protein_coding;locus_tag=B_RS01
c1|Protein Homology|CDS|11|40|.|+|0|ID=cds-WP_01.1;Parent=gene-B_RS01;Ontology_term=GO:0006270,GO:0003677
c1|RefSeq|gene|51|70|.|-|.|ID=gene-B_RS02;gene_biotype=tRNA
c1|tRNAscan-SE|tRNA|51|70|.|-|.|ID=rna-B_RS02;Parent=gene-B_RS02;anticodon=(pos:complement(60..62))
c1|tRNAscan-SE|exon|51|70|.|-|.|ID=exon-B_RS02-1;Parent=rna-B_RS02
c1|RefSeq|gene|95|106|.|+|.|ID=gene-B_RS03;gene_biotype=protein_coding
c1|Protein Homology|CDS|95|106|.|+|0|ID=cds-WP_03.1;Parent=gene-B_RS03
";

#[test]
fn ncbi_circular_bacterium() {
    let expected =
        ["gene-B_RS01 c1 10 40 30", "gene-B_RS02 c1 50 70 20", "gene-B_RS03 c1 94 106 12"];
    assert_eq!(genes("", NCBI_BACTERIUM), expected);
}

/// There are no exons, a CDS may have no parent, and the sequence follows.
#[test]
fn prokka_and_bakta() {
    let prokka = "##gff-version 3
##sequence-region c1 1 100
c1|Prodigal:2.6|CDS|11|40|.|+|0|ID=DEMO_00001;inference=ab initio prediction:Prodigal:2.6,similar to AA sequence:UniProtKB:P1;locus_tag=DEMO_00001
c1|Aragorn:1.2|tRNA|51|70|.|-|.|ID=DEMO_00002;product=tRNA-Ala(tgc)
c1|minced:0.2.0|repeat_region|71|80|.|.|.|note=CRISPR with 3 repeat units;rpt_type=direct
c2|prokka|gene|1|9|.|+|.|ID=DEMO_00003_gene;locus_tag=DEMO_00003
c2|Prodigal:2.6|CDS|1|9|.|+|0|ID=DEMO_00003;Parent=DEMO_00003_gene
##FASTA
>c1
ACGT
";
    let ran = run("", prokka);
    ran.ends(0, &["1 gene left out for having no exon or CDS (line 4)", "--feature CDS,tRNA\n"]);
    assert_eq!(summarise(&ran.stdout), ["DEMO_00001 c1 10 40 30", "DEMO_00003_gene c2 0 9 9"]);
    assert_eq!(genes("--feature tRNA", prokka), ["DEMO_00002 c1 50 70 20"]);
    let bakta = "##gff-version 3
# Annotated with Bakta
c1|Bakta|region|1|100|.|+|.|ID=c1;Name=c1;Is_circular=true
c1|Pyrodigal|CDS|92|103|.|-|0|ID=DEMO_00005;Name=hypothetical protein;Dbxref=SO:0001217,UniRef:UniRef50_A1
c1|BLAST+|oriC|20|30|.|?|.|ID=DEMOABCDEF_1;Name=origin of replication
";
    assert_eq!(genes("", bakta), ["DEMO_00005 c1 91 103 12"]);
}

/// There are no lines for genes, and a strand may be unknown.
#[test]
fn stringtie() {
    let gtf = r#"# stringtie -o out.gtf in.bam
# StringTie version 2.2.1
c1|StringTie|transcript|1|50|1000|+|.|gene_id "STRG.1"; transcript_id "STRG.1.1"; ref_gene_id "ENSG01"; cov "2.3"; TPM "1.6";
c1|StringTie|exon|1|10|1000|+|.|gene_id "STRG.1"; transcript_id "STRG.1.1"; exon_number "1"; ref_gene_id "ENSG01"; cov "2.1";
c1|StringTie|exon|41|50|1000|+|.|gene_id "STRG.1"; transcript_id "STRG.1.1"; exon_number "2"; ref_gene_id "ENSG01"; cov "2.5";
c1|StringTie|transcript|71|90|1000|.|.|gene_id "STRG.2"; transcript_id "STRG.2.1"; cov "9.0";
c1|StringTie|exon|71|90|1000|.|.|gene_id "STRG.2"; transcript_id "STRG.2.1"; exon_number "1"; cov "9.0";
"#;
    assert_eq!(genes("", gtf), ["STRG.1 c1 0 50 20", "STRG.2 c1 70 90 20"]);
}

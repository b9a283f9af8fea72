#!/usr/bin/env bash
# Holds `measure --gff` and `measure --split` to known answers on real annotations, to the lengths
# of featureCounts and gffread, and to the bases of `bedtools getfasta -split`.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/expect.sh
need any2fasta-examples subread-data featureCounts:subread gffread:gffread augustus-doc

rows() { "$gcsweep" measure -q "$@" | tail -n +2; }
totals() { awk -F '\t' '{ bases += $4; gc += $5 } END { print NR, bases, gc }'; }

# Prokka's file holds the genome too.
prokka=$(packaged any2fasta-examples test.gff.gz)
expect "Prokka's genes" "$(rows "$prokka" --gff "$prokka" | totals)" "4611 4290558 2224914"
expect "Prokka's rRNA" "$(rows "$prokka" --gff "$prokka" --feature rRNA | totals)" "12 4676 2595"
expect "Prokka's RNA genes, which have no row" \
  "$(rows "$prokka" --gff "$prokka" 2>&1 > /dev/null | grep -o '[0-9]* genes left out\|--feature .*' | xargs)" \
  "90 genes left out --feature CDS,tRNA,rRNA,tmRNA"
expect "Prokka's genes with them" "$(rows "$prokka" --gff "$prokka" --feature CDS,tRNA,rRNA,tmRNA | wc -l)" 4701

# AUGUSTUS's own predictions have exon lines, and its joined ones have only CDS and UTR lines.
real=()
for name in augustus.abinitio.gff refseq.hg38.gtf {hg38,mm10,galGal4}.jg.gff; do
  real+=("$(packaged augustus-doc "$name")")
done
GCSWEEP=$gcsweep python3 tests/peers/gffread.py "${real[@]}"

# RefSeq's exons on the part of chrX that we have, as GTF, and as GFF3 with the parents last.
gzip -dc "$(packaged subread-data hg19_RefSeq_exon.txt.gz)" | tr -d '\r' |
  awk '$2 == "chrX" && $4 < 69990000' > "$work/exons"
cd "$work"
awk -v OFS='\t' '{ print "X", "RefSeq", "exon", $3, $4, ".", $5, ".", "gene_id \"" $1 "\";" }' exons > genes.gtf
awk -v OFS='\t' '
  { print "X", "RefSeq", "exon", $3, $4, ".", $5, ".", "Parent=rna-" $1; genes[$1] }
  END {
    for (gene in genes) {
      print "X", "RefSeq", "mRNA", 1, 69990000, ".", ".", ".", "ID=rna-" gene ";Parent=" gene
      print "X", "RefSeq", "gene", 1, 69990000, ".", ".", ".", "ID=" gene
    }
  }' exons > genes.gff3
rows chrX.fa --gff genes.gtf > genes.tsv
expect "RefSeq's genes" "$(totals < genes.tsv)" "436 1211612 583029"
expect "the first gene" "$(head -n 1 genes.tsv | cut -f 2-5,9 | xargs)" "192990 220023 5376 2899 55344"
expect "the same genes from GFF3" "$(rows chrX.fa --gff genes.gff3 | digest)" "$(digest < genes.tsv)"

# featureCounts needs a read to count. These exons do not overlap, so shifted copies are added.
printf '@SQ\tSN:X\tLN:70000000\nread\t0\tX\t200000\t60\t4M\t*\t0\t0\tACGT\tIIII\n' > read.sam
awk -F '\t' -v OFS='\t' '{ print; $4 += NR % 200; $5 += NR % 300 + 200; print }' genes.gtf > overlapping.gtf
# Where each transcript has exons, no other line counts, even if it runs past them.
awk -F '\t' -v OFS='\t' '{
  $9 = $9 " transcript_id \"" NR % 3 "\";"; print
  $3 = NR % 2 ? "CDS" : "five_prime_utr"; $5 += 50; print
}' overlapping.gtf > transcripts.gtf
for annotation in genes.gtf overlapping.gtf transcripts.gtf; do
  featureCounts -a $annotation -o counts read.sam 2> featureCounts.log
  tail -n +3 counts | cut -f 1,6 > theirs
  expect "featureCounts' genes in $annotation" "$(wc -l < theirs)" 436
  rows chrX.fa --gff $annotation | awk -F '\t' -v OFS='\t' '{ print $9, $4 }' > ours
  expect "featureCounts' lengths in $annotation" "$(digest < ours)" "$(digest < theirs)"
done

# Each gene as a line of BED12, and a line across the edge of a gap.
sort -k1,1 -k3,3n exons | awk -v OFS='\t' '
  function flush() { if (count) print "X", start, end, gene, 0, "+", start, end, 0, count, sizes, starts }
  $1 != gene { flush(); gene = $1; start = $3 - 1; count = 0; sizes = starts = "" }
  { end = $4; count++; sizes = sizes ($4 - $3 + 1) ","; starts = starts ($3 - 1 - start) "," }
  END { flush(); print "X", 59000, 62000, "gap", 0, "+", 59000, 62000, 0, 2, "1500,500,", "0,2500," }' > genes.bed
bedtools getfasta -split -tab -nameOnly -fi chrX.fa -bed genes.bed 2> bedtools.log |
  awk -v OFS='\t' '{ bases = toupper($2); print length(bases), gsub(/[GC]/, "", bases), gsub(/[AT]/, "", bases), $1 }' > theirs
expect "the lines of BED12" "$(wc -l < theirs)" 437
expect "measure --split against bedtools getfasta -split" \
  "$(rows chrX.fa --bed genes.bed --split | cut -f 4-6,9 | digest)" "$(digest < theirs)"
# A few lines are fetched through the index that bedtools has just written.
expect "measure --split through an index" \
  "$(tail -n 20 genes.bed | "$gcsweep" measure chrX.fa --bed - --split 2>&1 > ours | cut -d' ' -f 2,3) $(tail -n +2 ours | cut -f 4-6,9 | digest)" \
  "20 intervals; $(tail -n 20 theirs | digest)"

conclude genes

#!/usr/bin/env bash
# Holds the genes and the sequences of rows, on whole genomes, to Biopython's answers, to `bedtools
# intersect` and to `samtools faidx`. GenomeTools validates the GFF3.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/expect.sh
need any2fasta-examples subread-data gt:genometools python3-biopython
tests=$PWD/tests/peers
cd "$work"

# The answers for E. coli were made with Biopython.
ecoli=$(unpacked cct-examples NC_000913.gbk.gz)
for threads in 1 2 8; do
  "$gcsweep" domains -q -t $threads "$ecoli" --class rich,poor --genes --sequences rows.fa | tail -n +2 > rows.tsv
  expect "the rows and their genes, -t $threads" "$(awk -F '\t' '{ n += $11 } END { print NR, n }' rows.tsv)" "58 551"
  expect "their names" "$(cut -f 2,3,12 rows.tsv | digest)" 4a202135a84715ee9862f68de3bd73f4
  grep -v '^>' rows.fa | tr -d '\n' > letters
  expect "their letters" "$(wc -c < letters) $(digest < letters)" "484300 02299f788aa05aa3d2f51dc6c0a57755"
  expect "the products of two rows" "$(grep -P '\t(2009200\t2010500|3760200\t3763900)\t' rows.tsv | cut -f 12,13 | tr '\t\n' '=|')" \
    "yedN;yedM=;hypothetical protein|rhsA=RhsA protein in RhsA element|"
done

# NCBI's bacteria, a plant's mitochondrion with trans-spliced genes, a recent plasmid, and Prokka.
GCSWEEP=$gcsweep /usr/bin/python3 "$tests/biopython.py" "$ecoli" \
  "$(unpacked cct-examples NC_004463.gbk.gz)" "$(unpacked cct-examples Arabidopsis_mito.gbk.gz)" \
  "$(unpacked cct-examples NC_009933.gbk)" "$(unpacked cct-examples prokka_multicontig.gbk)"

# Each row's locus and genes: ours from a table, and theirs from BED files of rows and of sorted genes.
ours() { "$gcsweep" "$@" -q -f tsv | awk -F '\t' 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next } { print $at["locus"], $at["genes"] }'; }
theirs() {
  cut -f 1-3 | bedtools intersect -loj -a - -b <(awk -v OFS='\t' '{ print $0, NR }' "$1") |
    awk -F '\t' -v OFS='\t' '{ row += $1 ":" $2 != last; last = $1 ":" $2; print row, $8, $1 ":" $2 + 1 "-" $3, $7 }' |
    sort -k1,1n -k2,2n | awk -F '\t' '
      $1 != row { printf "%s%s ", (NR > 1 ? "\n" : ""), $3; row = $1; separator = "" }
      $4 != "." { printf "%s%s", separator, $4; separator = ";" }
      END { print "" }'
}
same_genes() {
  local genes=$1 annotation=$2
  shift 2
  ours "$@" --annotation "$annotation" > ours
  "$gcsweep" "$@" -q -f bed | theirs "$genes" > theirs
  expect "some rows with genes in $*" "$(grep -c -m 10 ' .' ours)" 10
  expect "bedtools intersect on $*, with ${annotation##*/}" "$(digest < ours)" "$(digest < theirs)"
}

# RefSeq's exons on the part of chrX that we have, as GTF, and their genes' outer ends as BED.
gzip -dc "$(packaged subread-data hg19_RefSeq_exon.txt.gz)" | tr -d '\r' | awk '$2 == "chrX" && $4 < 69990000' > exons
awk -v OFS='\t' '{ print "X", "RefSeq", "exon", $3, $4, ".", $5, ".", "gene_id \"" $1 "\";" }' exons > genes.gtf
awk -v OFS='\t' '
  !($1 in start) { order[++count] = $1; start[$1] = $3 }
  { if ($3 < start[$1]) start[$1] = $3; if ($4 > end[$1]) end[$1] = $4 }
  END { for (i = 1; i <= count; i++) print "X", start[order[i]] - 1, end[order[i]], order[i] }' exons | sort -s -k2,2n > genes.bed
for command in cores islands domains "regions --max-gc 0.35 --max-gap 50k"; do
  # shellcheck disable=SC2086
  same_genes genes.bed genes.gtf $command chrX.fa
done

# Prokka's GFF3 has one line for each gene.
prokka=$(packaged any2fasta-examples test.gff.gz)
gzip -dc "$prokka" | awk -F '\t' -v OFS='\t' '$3 == "CDS" || $3 ~ /RNA$/ {
  name = $9; if (!sub(/.*;Name=/, "", name)) sub(/.*;locus_tag=/, "", name); sub(/;.*/, "", name)
  print $1, $4 - 1, $5, name
}' | sort -s -k2,2n > prokka.bed
for command in domains "cores --min-gc 0.55"; do
  # shellcheck disable=SC2086
  same_genes prokka.bed "$prokka" $command "$prokka"
done
expect "Prokka's own genes" "$(ours domains --genes "$prokka" | digest)" "$(ours domains --annotation "$prokka" "$prokka" | digest)"
expect "their number in each row, by bedtools on the GFF3 itself" \
  "$("$gcsweep" domains -q --genes "$prokka" | tail -n +2 | cut -f 11 | digest)" \
  "$("$gcsweep" domains -q "$prokka" | bedtools intersect -c -a - -b <(gzip -dc "$prokka" | grep -P '\t(CDS|\w+RNA)\t') | cut -f 10 | digest)"

# A genome with lower case and ambiguous letters.
sed '/^>/!{0~7y/ACGT/acgt/;0~1000y/AC/RY/}' chrX.fa > masked.fa
cut -f 1-3 genes.bed | sort -k3,3nr > unsorted.bed
while read -r genome command; do
  for threads in 1 2; do
    # shellcheck disable=SC2086
    "$gcsweep" $command -q -t $threads $genome --sequences rows.fa.gz -f tsv > rows.tsv
    gzip -dc rows.fa.gz | cut -d' ' -f1 > ours
    tail -n +2 rows.tsv | cut -f 8 | samtools faidx "$genome" -r - > theirs
    [ "$command" != "measure --max-gc 45%" ] || sed -i '/^>/s/:1-[0-9]*$//' theirs
    expect "some sequences of $command" "$(grep -c -m 10 '^>' ours)" 10
    expect "samtools faidx on $genome $command -t $threads" "$(digest < ours)" "$(digest < theirs)"
  done
done <<'END'
masked.fa cores
masked.fa cores --mask-lowercase -l 50 --max-gap 100
masked.fa domains --max-gap 100k
masked.fa islands --exclude genes.bed
masked.fa measure --bed unsorted.bed
assembly.fa measure --max-gc 45%
END
expect "samtools reads the compressed sequences" "$(samtools faidx rows.fa.gz && wc -l < rows.fa.gz.fai)" "$(grep -c '^>' ours)"

printf '>#a;b=c,%%\nGCGCATATATATGC\n>same\nNN\n>same\nGCGC\n>empty\n' > odd.fa
while read -r command; do
  # shellcheck disable=SC2086
  "$gcsweep" $command -q -o rows.gff3 2> messages
  expect "gt gff3validator on $command" "$(gt gff3validator -typecheck so rows.gff3 2> messages)" "input is valid GFF3"
done <<END
domains --genes $ecoli
domains --per-file --genes $prokka $ecoli
islands --annotation genes.gtf chrX.fa
measure --gff genes.gtf --annotation genes.gtf --metric skew chrX.fa
cores --circular -l 3 odd.fa
measure odd.fa
cores odd.fa
END

conclude contents

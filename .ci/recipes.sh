#!/usr/bin/env bash
# Runs the guide's recipes on whole genomes, and checks what the guide says that they give there.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/expect.sh
need python3:python3 python3-pandas Rscript:r-base-core
checks=$PWD/.ci
guide=$PWD/docs/guide.md
cd "$work"
mkdir programs
ln -s "$gcsweep" programs/gcsweep

# The commands of the recipe whose heading is $1, or else its code in the language $2.
recipe() {
  awk -v heading="### $1" -v wanted="${2:-sh}" '
    /^```/ { language = substr($0, 4); next }
    /^#+ / { inside = $0 == heading }
    inside && (language == wanted || (wanted == "sh" && sub(/^\$ /, "")))' "$guide"
}
run() { PATH=$work/programs:$PATH bash -euo pipefail > /dev/null; }

# Each whole genome takes the name of the small file that the recipe reads.
ln -s chrX.fa genome.fa.gz
ln -s assembly.fa contigs.fa
ln -s "$(unpacked cct-examples NC_000913.gbk.gz)" ecoli-slice.gbk.gz
ln -s lambda.fa lambda.fa.gz

recipe "List a bacterium's unusual regions" | run
expect "the unusual regions of E. coli, their sequences, and those with an integrase" \
  "$(tail -n +2 unusual.tsv | wc -l) $(grep -c '^>' unusual.fa) $(grep -q integrase unusual.tsv && echo some)" "58 58 some"

# Names that a careless reading would take for a number, or for a missing value.
sed -i 's/^NC_000913.2/01/; s/\trhsA\t/\tNA\t/' unusual.tsv
reading="Read a table in pandas or R"
expect "the genes in pandas" "$({
  recipe "$reading" python
  echo 'print(len(genes), genes.chrom.iloc[0], genes.gene.iloc[0], *genes.start[genes.gene == "NA"])'
} | /usr/bin/python3)" "551 01 panB 3760200"
expect "the genes in R" "$({
  recipe "$reading" r
  echo 'cat(nrow(genes), genes$chrom[1], genes$gene[1], genes$start[genes$gene == "NA"])'
} | Rscript -)" "551 01 panB 3760200"

recipe "Draw a map or a locus" | run
expect "the kinds of the map and the locus" "$(head -c 4 map.pdf) $(head -c 4 locus.png | tail -c 3)" "%PDF PNG"
recipe "Draw a GC profile for a paper" | sed 's/genome.fa.gz/ecoli.fa/; s/profile.pdf/profile.svg/' | run
expect "the windows of the profile, and of its source data" \
  "$(grep -o 'Windows are [^.]*' profile.svg); $(sed -n 3p profile.tsv | cut -f 2,4 | xargs)" \
  "Windows are 20 kb long, one every 4 kb; 4000 20000"

recipe "Find centromeres in *Plasmodium*" | sed "s|genome.fa.gz|$(packaged smalt-examples genome_1.fa.gz)|" | run
expect "the centromeres under 4% GC, and the other row" \
  "$(awk '$5 < 40' centromeres.bed | wc -l) $(awk '$5 >= 40 { print $1, $4 }' centromeres.bed)" "13 MAL10 GC=7.36%"

recipe "Compare the genomes in a folder" | run
expect "the background of a genome among others" "$(tail -n +2 all.tsv | cut -f 11,12 | uniq | grep ecoli | xargs)" "0.516000 genomes/ecoli-slice.gbk.gz"

lengths() { tail -n +2 isochores.tsv | cut -f 4 | sort -n; }
recipe "Map isochores" | run
expect "the isochores of chrX, the shortest in kb, and whether half are over 1 Mb" \
  "$(lengths | awk '{ long += $1 > 1e6 } NR == 1 { least = $1 } END { printf "%d %.0f %d", NR, least / 1000, (2 * long >= NR) }')" \
  "37 40 1"
recipe "Map isochores" | sed 's/--penalty [0-9]*/--penalty 100/' | run
expect "the domains under 10 kb at a penalty of 100" "$(lengths | awk '$1 < 10000' | wc -l)" 15

recipe "Look for foreign contigs" | run
# The middle of each bar that is higher or lower than both its neighbours, among those over 100 kb.
turns=$(sed -n '/id="distribution"/,/<\/section>/p' contigs.html | grep -oP '<title>\K[^<]*' | tr -d , |
  awk '$4 > 1e5 {
    if (n++ > 1 && (last > before) != ($4 > last)) printf "%s %d%% ", (last > before ? "peak" : "valley"), middle
    before = last; last = $4; middle = $1 + 1
  }' | xargs)
expect "the report's histogram" "$turns" "peak 39% valley 47% peak 51%"
python3 "$checks/contigs_like.py" ecoli.fa assembly.fa > labelled
found=$(awk -F '\t' '
  NR == FNR { is_ecoli[$1]; all += $2; next }
  FNR > 1 { bases[$1 in is_ecoli] += $4 }
  END { printf "%.0f%% of %.0f Mb, and %.1f Mb", 100 * bases[1] / all, all / 1e6, bases[0] / 1e6 }' labelled foreign.tsv)
expect "the E. coli that is found, and the other contigs" "$found" "98% of 4 Mb, and 0.2 Mb"

expect "the contigs that are kept, and the long ones that are not" \
  "$(grep -c '^>' kept.fa) $(grep -c '^>' foreign.fa)" "$(tail -n +2 kept.tsv | wc -l) $(tail -n +2 foreign.tsv | wc -l)"
expect "the contigs that are removed" "$(grep -c '^>' removed.fa)" "$(tail -n +2 removed.tsv | wc -l)"

"$gcsweep" cores chrX.fa --min-gc 60% -l 5k -q -o cores.bed --sequences cores.fa
expect "the bases of the cores of chrX" "$(grep -v '^>' cores.fa | tr -d '\n' | wc -c)" "$(awk '{ n += $3 - $2 } END { print n }' cores.bed)"

conclude recipes

#!/usr/bin/env bash
# Runs the guide's recipes on whole genomes, and checks what the guide says that they give there.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/expect.sh
need python3:python3
checks=$PWD/.ci
guide=$PWD/docs/guide.md
cd "$work"
mkdir programs
ln -s "$gcsweep" programs/gcsweep

# The commands of the recipe whose heading is $1.
recipe() { awk -v heading="### $1" '/^#+ / { inside = $0 == heading } inside && sub(/^\$ /, "")' "$guide"; }
run() { PATH=$work/programs:$PATH bash -euo pipefail > /dev/null; }

# Each whole genome takes the name of the small file that the recipe reads.
ln -s chrX.fa chrX-slice.fa.gz
ln -s assembly.fa contigs.fa
ln -s "$(unpacked cct-examples NC_000913.gbk.gz)" ecoli-slice.gbk.gz
ln -s lambda.fa lambda.fa.gz

recipe "List a bacterium's AT-rich islands" | run
expect "the islands of E. coli, their sequences, and those with an integrase" \
  "$(tail -n +2 islands.tsv | wc -l) $(grep -c '^>' islands.fa) $(grep -q integrase islands.tsv && echo some)" "52 52 some"
recipe "Get the sequences of the regions" | run
expect "the bases of the cores of chrX" "$(grep -v '^>' cores.fa | tr -d '\n' | wc -c)" "$(awk '{ n += $3 - $2 } END { print n }' cores.bed)"
recipe "Find the islands of many genomes" | run
expect "the background of each genome" "$(tail -n +2 all.tsv | cut -f 11,12 | uniq | grep ecoli | xargs)" "0.516000 ecoli-slice.gbk.gz"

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

conclude recipes

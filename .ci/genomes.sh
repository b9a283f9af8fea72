#!/usr/bin/env bash
# Checks gcsweep on whole genomes: against answers from an independent implementation, and against
# the counts of `bedtools nuc`. Also checks what needs a 5 Gb pipe or a terminal.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/expect.sh
need script:bsdutils bgzip:tabix

while read -r genome digest columns arguments; do
  for threads in 1 2 8; do
    # shellcheck disable=SC2086
    got=$("$gcsweep" $arguments -q -t $threads "$work/$genome.fa" | cut -f"$columns" | md5sum)
    expect "$genome $arguments -t $threads" "${got%% *}" "$digest"
  done
done < <(grep -v '^#' .ci/answers.txt)

# The digest of domains is of the name, start, end and class.
classes() { "$gcsweep" domains -q -f tsv "$@" | tail -n +2 | cut -f1-3,9 | digest; }
while read -r genome digest; do
  for threads in 1 2 8; do
    expect "$genome domains -t $threads" "$(classes -t $threads "$work/$genome.fa")" "$digest"
    expect "$genome domains -t $threads, piped" "$(cat "$work/$genome.fa" | classes -t $threads)" "$digest"
  done
done <<'END'
lambda e8610e70f724feaaa5a7a961c5e5161a
ecoli 8414b911f3d9ffdc7c6a5da0b05e07d5
chrX 70f626c5f4156dc0d539ad8d3333894f
END
# Two million reads with the same GC have a typical domain each.
got=$( (yes $'@r\nGGCCATATAT\n+\nIIIIIIIIII' || true) | head -n 8000000 | "$gcsweep" domains -q 2> /dev/null | cut -f2-4 | uniq -c | xargs)
expect "domains of two million reads" "$got" "2000000 0 10 typical:40.00%"

# Name, start, end, GC and AT of each interval that has a counted base.
ours() { "$gcsweep" "$@" -q -f tsv | tail -n +2 | cut -f1-3,5,6; }
theirs() {
  cut -f1-3 | bedtools nuc -fi "$1" -bed - 2> /dev/null |
    awk -v OFS='\t' 'NR > 1 && $6 + $7 + $8 + $9 > 0 { print $1, $2, $3, $7 + $8, $6 + $9 }'
}
same_counts() {
  [ -s "$work/ours" ]
  expect "$1" "$(md5sum < "$work/ours")" "$(md5sum < "$work/theirs")"
}

for arguments in "regions" "regions --max-gc 0.3 --max-gap 50k" "regions --exact-gc 0.41" "cores"; do
  # shellcheck disable=SC2086
  ours $arguments "$work/chrX.fa" > "$work/ours"
  theirs "$work/chrX.fa" < "$work/ours" > "$work/theirs"
  same_counts "bedtools nuc on chrX $arguments"
done
for genome in ecoli chrX; do
  fasta=$work/$genome.fa
  samtools faidx "$fasta"
  for step in 1000 300; do
    ours windows --size 1000 --step $step "$fasta" > "$work/ours"
    bedtools makewindows -g "$fasta.fai" -w 1000 -s $step | theirs "$fasta" > "$work/theirs"
    same_counts "bedtools nuc on $genome windows, step $step"
  done
done

# The origin of replication of E. coli is at about 3.92 Mb.
origin=$("$gcsweep" windows --metric cumulative-skew -q "$work/ecoli.fa" | sort -k4,4n | sed -n 1p | cut -f3)
expect "the least cumulative skew, at $origin, near the origin" $((origin > 3900000 && origin < 3940000)) 1

# bcl2fastq2 writes its reads as BGZF with no end marker. They give the cores of the plain reads.
awk 'NR > 1 { quality = $0; gsub(/./, "I", quality); print "@r" NR "\n" $0 "\n+\n" quality }' \
  "$work/ecoli.fa" > "$work/reads.fq"
bgzip < "$work/reads.fq" | head -c -28 > "$work/unmarked.fq.gz"
"$gcsweep" cores -l 20 -q "$work/reads.fq" > "$work/theirs"
for threads in 1 2; do
  "$gcsweep" cores -l 20 -t $threads "$work/unmarked.fq.gz" > "$work/ours" 2> "$work/messages"
  same_counts "cores on BGZF reads with no end marker, -t $threads"
  expect "warnings of the missing marker" "$(grep -c 'warning: .*no end marker' "$work/messages")" 1
done

# A contig past 2^32 bases, through a pipe: 4.9 Gb of AT, a gap, and a planted region near the end.
long_contig() {
  echo ">long"
  (yes "$(printf 'AT%.0s' {1..500})" || true) | head -n 4900000
  printf 'N%.0s' {1..77}
  printf 'AT%.0s' {1..5000}
  printf 'GC%.0s' {1..300}
  (yes "$(printf 'TA%.0s' {1..500})" || true) | head -n 100000
}
for case in "regions 4900009677 4900010677" "cores 4900010077 4900010677" \
  "longest --exact-gc 1/2 4900009477 4900010677"; do
  arguments=${case% * *}
  # shellcheck disable=SC2086
  got=$(long_contig | "$gcsweep" $arguments -q | cut -f2,3 | tr '\t' ' ')
  expect "a 5 Gb contig" "$arguments $got" "$case"
done

# The progress bar shows on a terminal while a run waits, and --quiet hides it.
on_terminal() {
  script -qec "(sleep 2; echo '>a'; echo G) | '$gcsweep' longest -o /dev/null $1" /dev/null < /dev/null |
    awk '/ read/ { bar = "bar" } /1 record/ { line = "line" } END { print bar "," line }'
}
export TERM=xterm
expect "progress on a terminal" "$(on_terminal "")" "bar,line"
expect "progress with --quiet" "$(on_terminal --quiet)" ","

conclude genomes

#!/usr/bin/env bash
# Runs each block of shell in the guide and the README as it is printed, on the test data.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/install.sh
need bedtools:bedtools seqtk:seqtk

root=$PWD work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/bin"
ln -s "${GCSWEEP:-$root/target/release/gcsweep}" "$work/bin/gcsweep"
awk -v work="$work" '
  /^```/ { block = $0 == "```sh" ? sprintf("%s/block-%02d.sh", work, ++count) : ""; next }
  block { print > block }' docs/guide.md README.md

passed=0
for block in "$work"/block-*.sh; do
  mkdir "$block.d" && cd "$block.d"
  cp "$root/test-data/chrX-slice.fa.gz" genome.fa.gz
  cp "$root/test-data/contigs.fa" inserts.fa
  cp "$root/test-data/reads.fq.gz" .
  gzip -dc "$root/test-data/lambda.fa.gz" > plasmid.fa
  printf 'X\t200000\t201000\tsecond\nX\t64000\t65000\tfirst\n' > targets.bed
  # A recipe that fails, warns, finds nothing or leaves an empty file is wrong.
  if ! PATH=$work/bin:$PATH bash -euo pipefail "$block" > /dev/null 2> "$block.log" ||
    grep -E '^gcsweep: (warning|.* no .* found)' "$block.log" || find . -type f -empty | grep .; then
    cat "$block" "$block.log"
    echo "guide: $passed passed, 1 failed"
    exit 1
  fi
  passed=$((passed + 1))
done
echo "guide: $passed passed, 0 failed"

# Sourced by the checks on whole genomes: unpacks them into $work, and counts what is as expected.
# shellcheck shell=bash
source .ci/install.sh
# shellcheck disable=SC2046
need bedtools:bedtools samtools:samtools $(cut -f2 benches/genomes.tsv | sort -u)

gcsweep=${GCSWEEP:-$PWD/target/release/gcsweep}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

while read -r name package file; do
  gzip -dc "$(dpkg -L "$package" | grep "/$file\$")" > "$work/$name.fa"
done < benches/genomes.tsv

passed=0 failed=0
expect() {
  if [ "$2" = "$3" ]; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    echo "FAILED: $1: got $2, expected $3"
  fi
}

# Prints the counts under the name given, and fails if anything was not as expected.
conclude() {
  echo "$1: $passed passed, $failed failed"
  [ "$failed" = 0 ]
}

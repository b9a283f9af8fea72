# Sourced by the checks on whole genomes: unpacks them into $work, and counts what is as expected.
# shellcheck shell=bash
source .ci/install.sh
# shellcheck disable=SC2046
need bedtools:bedtools samtools:samtools $(cut -f2 benches/genomes.tsv | sort -u)

gcsweep=${GCSWEEP:-$PWD/target/release/gcsweep}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The path of the file named $2 in the Debian package $1.
packaged() { dpkg -L "$1" | grep "/$2\$"; }
# The same for a package that is only unpacked, because installing it would bring in many others.
unpacked() {
  local folder=$cache/unpacked/$1
  if [ ! -d "$folder/usr" ]; then
    mkdir -p "$folder"
    (cd "$folder" && { apt-get -qq download "$1" || { update_packages && apt-get -qq download "$1"; }; } && dpkg -x ./*.deb .) >&2
  fi
  find "$folder" -name "$2" -print -quit | grep .
}
digest() { md5sum | cut -d' ' -f1; }

while read -r name package file; do
  gzip -dc "$(packaged "$package" "$file")" > "$work/$name.fa"
  [ "$name" != chrX ] || chrx_gz=$(packaged "$package" "$file")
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

answers=$PWD/.ci/answers.txt
# Expects the gcsweep that the words from $2 on start to give the known answers for the file $1.
expect_answers_for_chrx() {
  local wanted columns arguments
  grep -q '^chrX' "$answers"
  while read -r _ wanted columns arguments; do
    # shellcheck disable=SC2086
    expect "chrX $arguments by ${*:2}" "$("${@:2}" $arguments -q -t 2 "$1" < /dev/null | cut -f"$columns" | digest)" "$wanted"
  done < <(grep '^chrX' "$answers")
}

# Prints the counts under the name given, and fails if anything was not as expected.
conclude() {
  echo "$1: $passed passed, $failed failed"
  [ "$failed" = 0 ]
}

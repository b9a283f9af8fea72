#!/usr/bin/env bash
# Checks that each place that states gcsweep's version, or the least version of Rust, agrees with
# Cargo.toml.
set -euo pipefail
cd "$(dirname "$0")/.."

failed=0
# Expects the pattern $3 to match in the file $2, and every match to be the version $1.
states() {
  local found
  found=$(grep -zoP "$3" "$2" | tr '\0' '\n' | sort -u | xargs) || true
  if [ "$found" != "$1" ]; then
    echo "FAILED: $2 states '$found', and Cargo.toml states $1"
    failed=1
  fi
}

number='\K[0-9]+(\.[0-9]+)+'
version=$(grep -oP "^version = \"$number" Cargo.toml)
states "$version" Cargo.lock "name = \"gcsweep\"\nversion = \"$number"
states "$version" fuzz/Cargo.lock "name = \"gcsweep\"\nversion = \"$number"
states "$version" CITATION.cff "\nversion: $number"
states "$version" CHANGELOG.md "(?s)\A.*?\n## $number"
states "$version" docs/install.md "gcsweep-$number"
states "$version" packaging/recipe.yaml "  version: $number"
states "$version" workflows/nextflow/nextflow.config " version = '$number"

rust=$(grep -oP "^rust-version = \"$number" Cargo.toml)
for page in README.md docs/install.md; do
  states "$rust" $page "Rust $number(?= or later)"
done

[ $failed = 0 ]
echo "versions: gcsweep $version and Rust $rust are stated alike everywhere"

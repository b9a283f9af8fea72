#!/usr/bin/env bash
# Install gcsweep in each way that docs/install.md gives, and scan a genome with each result.
# It installs the last commit: changes that are not committed play no part.
set -euo pipefail
cd "$(dirname "$0")/.."

: "${GCSWEEP:?set it to the absolute path of the gcsweep binary}"
checkout=$PWD
source .ci/install.sh
need git:git groff:groff-base
need_venv packaging .ci/requirements-packaging.txt
# Shared by all the builds, so that the dependencies compile once.
export CARGO_TARGET_DIR=$cache/target
# This check asks whether each package is complete, so its builds need no optimisation, which would
# take most of its time. The other checks run the optimised binary.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
git clone --quiet "$checkout" source
cp source/test-data/chrX-slice.fa.gz genome.fa.gz

fail() {
    echo "packaging: $*" >&2
    exit 1
}

# Writes the results of COMMAND... into FOLDER. The report shows that the templates were built in,
# and are not read from the source.
scan_into() {
    local folder=$1 command
    mkdir "$folder"
    for command in cores islands; do
        "${@:2}" $command genome.fa.gz --quiet -o "$folder/$command.bed" --report "$folder.html"
        [ -s "$folder/$command.bed" ] || fail "$folder: $command finds nothing, so comparing would show nothing"
        grep -q '</html>' "$folder.html" || fail "$folder: the report is not whole"
    done
    "${@:2}" strata genome.fa.gz --quiet -o "$folder/strata"
}

scan_into expected "$GCSWEEP"
version=$("$GCSWEEP" --version)

# Run a command with only PREFIX/bin on PATH, and so with no Rust.
in_prefix() {
    env -i HOME="$scratch" PATH="$scratch/$1/bin" "${@:2}"
}

check_scan() {
    local prefix=$1
    [ "$(in_prefix "$prefix" gcsweep --version)" = "$version" ] || fail "$prefix: wrong version"
    scan_into "by-$prefix" in_prefix "$prefix" gcsweep
    diff -r expected "by-$prefix"
    echo "packaging: $prefix runs cores, islands and strata"
}

# Cargo trusts file times. Without this, one source's build could pass for the next one's.
forget_build() {
    cargo clean --quiet --release --package gcsweep --manifest-path source/Cargo.toml
}

forget_build
cargo install --quiet --locked --root from-path --path source

# Built from the same source, so it reuses the library built above.
(cd source && "$venv/bin/maturin" build --quiet --release --out "$scratch/wheels")
python3 -m venv from-wheel
in_prefix from-wheel pip install --quiet --disable-pip-version-check --no-index wheels/*.whl

forget_build
cargo install --quiet --locked --root from-git --git "file://$scratch/source" gcsweep

forget_build
cargo package --quiet --locked --no-verify --manifest-path source/Cargo.toml
crate=gcsweep-${version#gcsweep }
tar -xzf "$CARGO_TARGET_DIR/package/$crate.crate"
# The crate's tests must come with all their modules.
diff <(cd source && find tests -name '*.rs' -o -name '*.c' | sort) \
    <(cd "$crate" && find tests -name '*.rs' -o -name '*.c' | sort)
cargo install --quiet --locked --root from-crate --path "$crate"

rm -rf source "$crate"
for prefix in from-path from-git from-crate from-wheel; do
    check_scan "$prefix"
done

in_prefix from-wheel gcsweep completions bash >completions.bash
offered=$(bash -c '
    source completions.bash
    COMP_WORDS=(gcsweep reg) COMP_CWORD=1
    $(complete -p gcsweep | sed "s/.*-F \([^ ]*\).*/\1/") gcsweep reg gcsweep
    echo "${COMPREPLY[*]}"')
[ "$offered" = regions ] || fail "bash completes 'gcsweep reg' to '$offered'"

in_prefix from-wheel gcsweep man >gcsweep.1
groff -man -ww -Tutf8 -P-cbou gcsweep.1 >manual.txt 2>warnings.txt
[ ! -s warnings.txt ] || fail "groff warns of the man page: $(cat warnings.txt)"
grep -q '^SYNOPSIS' manual.txt || fail "the man page has no synopsis"
echo "packaging: bash completion works and the man page renders"

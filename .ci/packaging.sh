#!/usr/bin/env bash
# Install gcsweep from its source in each way that docs/install.md gives, and run each result.
# It installs the last commit: changes that are not committed play no part.
set -euo pipefail
cd "$(dirname "$0")/.."

source .ci/install.sh
need git:git groff:groff-base
need_venv packaging packaging/requirements.txt
# Shared by all the builds, so that the dependencies compile once.
export CARGO_TARGET_DIR=$cache/target
# This check asks whether each package is complete, so its builds need no optimisation, which would
# take most of its time. The other checks run the optimised binary.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16

source .ci/installed.sh
cd "$scratch"
git clone --quiet "$checkout" source

# Cargo trusts file times. Without this, one source's build could pass for the next one's.
forget_build() {
    cargo clean --quiet --release --package gcsweep --manifest-path source/Cargo.toml
}

forget_build
cargo install --quiet --locked --root from-path --path source

# Built from the same source, so it reuses the library built above.
(cd source && "$venv/bin/maturin" build --quiet --release --out "$scratch/wheels")
python3 -m venv from-wheel
from-wheel/bin/pip install --quiet --disable-pip-version-check --no-index wheels/*.whl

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
    check_installed "$scratch/$prefix"
done

from-wheel/bin/gcsweep completions bash >completions.bash
offered=$(bash -c '
    source completions.bash
    COMP_WORDS=(gcsweep reg) COMP_CWORD=1
    $(complete -p gcsweep | sed "s/.*-F \([^ ]*\).*/\1/") gcsweep reg gcsweep
    echo "${COMPREPLY[*]}"')
[ "$offered" = regions ] || fail "bash completes 'gcsweep reg' to '$offered'"

from-wheel/bin/gcsweep man >gcsweep.1
groff -man -ww -Tutf8 -P-cbou gcsweep.1 >manual.txt 2>warnings.txt
[ ! -s warnings.txt ] || fail "groff warns of the man page: $(cat warnings.txt)"
grep -q '^SYNOPSIS' manual.txt || fail "the man page has no synopsis"
echo "packaging: bash completion works and the man page renders"

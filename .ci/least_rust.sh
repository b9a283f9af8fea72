#!/usr/bin/env bash
# Checks that the code, its tests and its examples compile with the least version of Rust that
# Cargo.toml allows. Give `test` to run the tests with that version too.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/install.sh

rust=$(grep -oP '^rust-version = "\K[0-9.]+' Cargo.toml)
if rustup run "$rust" true 2> /dev/null || rustup toolchain install "$rust" --profile minimal --no-self-update; then
  programs=$(dirname "$(rustup which --toolchain "$rust" cargo)")
else
  programs=$cache/rust-$rust/bin
  [ -x "$programs/cargo" ] || micromamba create --yes --quiet --prefix "${programs%/bin}" --channel conda-forge "rust=$rust"
fi
export RUSTC=$programs/rustc RUSTDOC=$programs/rustdoc CARGO_TARGET_DIR=target/rust-$rust
"$RUSTC" --version | grep -F "rustc $rust."

case ${1:-check} in
  test) "$programs/cargo" test --locked ;;
  # Optimising would only slow down the C libraries, which even a check has to build.
  *) CARGO_PROFILE_DEV_OPT_LEVEL=0 "$programs/cargo" check --locked --all-targets ;;
esac

#!/usr/bin/env bash
# Runs rustfmt, clippy and rustdoc on all Rust code, with warnings denied.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/install.sh

for tool in rustfmt:rustfmt-web clippy:rust-web-clippy; do
  component=${tool%:*}
  if ! cargo "${component#rust}" --version > /dev/null 2>&1; then
    rustup component add "$component" || need "${tool#*:}"
  fi
done

for manifest in Cargo.toml fuzz/Cargo.toml; do
  cargo fmt --manifest-path $manifest --check
  cargo clippy --manifest-path $manifest --target-dir target --locked --all-targets -- -D warnings
done
# The library alone, with none of the command line's dependencies.
cargo clippy --locked --no-default-features --lib -- -D warnings
if cargo tree --locked --no-default-features --edges normal --prefix none | grep -E '^(clap|askama|bigtools|tokio) '; then
  echo "the library depends on what only the command line needs" >&2
  exit 1
fi
RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps --lib

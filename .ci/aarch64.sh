#!/usr/bin/env bash
# Checks the code for 64-bit ARM under emulation, which shows that it is right but not how fast it is.
#
#   .ci/aarch64.sh              the unit tests of the kernels and searches, then chrX's known answers
#   .ci/aarch64.sh FILTER...    only the unit tests whose names hold a FILTER
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/install.sh
need aarch64-linux-gnu-gcc:gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-aarch64:qemu-user

target=aarch64-unknown-linux-gnu
has_library() { [ -d "$("${RUSTC:-rustc}" --print target-libdir --target $target)" ]; }
if ! has_library && ! rustup target add $target; then
  # Debian's library works only with Debian's compiler.
  export RUSTC=/usr/bin/rustc
  if ! has_library 2> /dev/null; then
    if [ "$(id -u)" -eq 0 ]; then dpkg --add-architecture arm64; else sudo dpkg --add-architecture arm64; fi
    need rustc-web arm64-library:libstd-rust-web-dev:arm64
  fi
fi

emulator=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="${emulator[*]}"
export CARGO_TARGET_DIR=$cache/aarch64 CARGO_PROFILE_DEV_DEBUG=false

# Checkouts share the built dependencies, but cargo would take one's gcsweep for another's.
mkdir -p "$CARGO_TARGET_DIR"
exec 9> "$CARGO_TARGET_DIR/lock"
flock 9
if [ "$(cat "$CARGO_TARGET_DIR/checkout" 2> /dev/null)" != "$PWD" ]; then
  rm -rf "$CARGO_TARGET_DIR/$target"/debug/.fingerprint/gcsweep-*
  echo "$PWD" > "$CARGO_TARGET_DIR/checkout"
fi

# Fails for a filter that matches no test.
unit_tests() {
  local filter
  cargo test --locked --target $target --lib --no-run
  for filter in "$@"; do
    cargo test --locked --target $target --lib -- --list "$filter" 2> /dev/null | grep ': test$' > /dev/null ||
      { echo "no unit test matches $filter"; exit 1; }
  done
  # The test of peak memory starts child processes, and would measure the emulator.
  cargo test --locked --target $target --lib -- --skip density::tests::memory "$@"
}

if [ $# -gt 0 ]; then
  unit_tests "$@"
  exit
fi
unit_tests sequence:: density::

cargo build --locked --target $target
source .ci/expect.sh
expect_answers_for_chrx "$chrx_gz" "${emulator[@]}" "$CARGO_TARGET_DIR/$target/debug/gcsweep"
conclude aarch64

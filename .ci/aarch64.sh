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
read -r _ package file < <(grep '^chrX' benches/genomes.tsv)
need "$package"
genome=$(dpkg -L "$package" | grep "/$file\$")

passed=0 failed=0
while read -r digest columns arguments; do
  # shellcheck disable=SC2086
  got=$("${emulator[@]}" "$CARGO_TARGET_DIR/$target/debug/gcsweep" $arguments -q -t 2 "$genome" |
    cut -f"$columns" | md5sum)
  if [ "${got%% *}" = "$digest" ]; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    echo "FAILED: chrX $arguments: got ${got%% *}, expected $digest"
  fi
done << 'END'
2923276950d51687a74c3a16db8cca9b 1-3 longest --min-gc 0.6
2d87ba04271016b7177e168d6df8d40b 1-3 longest --exact-gc 0.41
2eb56fc0564cc22f05158b8442879530 1-3 regions --min-gc 0.6
35c8e3a45c9c1a9be992f63fd15dc7d9 1-3 cores --min-gc 0.6
671ea074a672dc26588d2488e1fd2581 1-3 islands
261a617d3d8b7f375844e9e2e25d2c3b 1- seqtk-gc
END

echo "aarch64: $passed passed, $failed failed"
[ "$failed" = 0 ]

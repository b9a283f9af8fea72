#!/usr/bin/env bash
# Builds the files of a release for Linux with glibc 2.17 or later, and puts them in dist/.
# It needs Linux, Rust from rustup, a C compiler, and Python with venv. It installs the rest in target/.
#
#   packaging/build.sh            for x86_64 and aarch64
#   packaging/build.sh x86_64     for this machine's processor alone
set -euo pipefail
cd "$(dirname "$0")/.."

host=$(uname -m)
case "$*" in
  "") architectures=(x86_64 aarch64) ;;
  "$host") architectures=("$host") ;;
  *) echo "usage: $0 [$host]" >&2 && exit 2 ;;
esac
# The binary for this machine writes the man page and the completions for both.
if [ "$(uname -s)" != Linux ] || [[ " ${architectures[*]} " != *" $host "* ]]; then
  echo "$0: this needs Linux on x86_64 or aarch64" >&2
  exit 1
fi

export CARGO_TARGET_DIR=$PWD/target/packaging
tools=$CARGO_TARGET_DIR/tools
[ -x "$tools/bin/pip" ] || python3 -m venv "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check -r packaging/requirements.txt
export PATH=$tools/bin:$PATH
# This keeps the builder's home folder out of the binary. It also overrides any flags of theirs,
# such as target-cpu=native, with which the binary would not run on other processors.
export CARGO_ENCODED_RUSTFLAGS=--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/dist"
# pyproject.toml has maturin put this in each wheel.
python3 packaging/licences.py > LICENSE-THIRD-PARTY.txt

binary() { echo "$CARGO_TARGET_DIR/$1-unknown-linux-gnu/release/gcsweep"; }
for architecture in "${architectures[@]}"; do
  target=$architecture-unknown-linux-gnu
  [ -d "$(rustc --print target-libdir --target "$target")" ] || rustup target add "$target"
  # maturin fails if the binary needs a glibc later than 2.17, which manylinux2014 stands for.
  maturin build --release --zig --target "$target" --compatibility manylinux2014 --out "$work/dist"
done

version=$("$(binary "$host")" --version | cut -d ' ' -f 2)
for architecture in "${architectures[@]}"; do
  name=gcsweep-$version-linux-$architecture
  prefix=$work/$name
  install -m 755 "$(binary "$architecture")" "$work/dist/$name"
  install -D -m 755 "$(binary "$architecture")" "$prefix/bin/gcsweep"
  bash packaging/share.sh "$(binary "$host")" "$prefix"
  tar --create --gzip --sort=name --owner=0 --group=0 --numeric-owner --mode=go=rX \
    --file "$work/dist/$name.tar.gz" --directory "$work" "$name"
done

(cd "$work/dist" && sha256sum gcsweep-* > SHA256SUMS)
mkdir -p dist
cp "$work"/dist/* dist/
echo "dist/ now holds:"
ls "$work/dist"

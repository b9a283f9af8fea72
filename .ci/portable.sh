#!/usr/bin/env bash
# Builds the files of a release with packaging/build.sh, and checks them on glibc 2.17 itself.
#
#   .ci/portable.sh         for x86-64
#   .ci/portable.sh both    for aarch64 too, under emulation
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/expect.sh
source .ci/installed.sh
need readelf:binutils unzip:unzip qemu-aarch64:qemu-user
python3 -c 'import ensurepip' 2> /dev/null || need python3-venv

if [ "${1:-}" = both ]; then
  architectures=(x86_64 aarch64)
  packaging/build.sh
else
  architectures=(x86_64)
  packaging/build.sh x86_64
fi
(cd dist && sha256sum --check --strict SHA256SUMS)
expect "the files that have a checksum" "$(wc -l < dist/SHA256SUMS)" $((3 * ${#architectures[@]}))

release=$PWD/dist/gcsweep-${version#gcsweep }
for architecture in "${architectures[@]}"; do
  binary=$release-linux-$architecture
  check_glibc "$binary"
  mkdir "$work/archive-$architecture"
  tar -xzf "$binary.tar.gz" --strip-components=1 -C "$work/archive-$architecture"
  cmp "$binary" "$work/archive-$architecture/bin/gcsweep"
  check_shared "$work/archive-$architecture"
  unzip -q "$release"-*manylinux_2_17_"$architecture"*.whl -d "$work/wheel-$architecture"
  cmp "$binary" "$work/wheel-$architecture"/*.data/scripts/gcsweep
  check_licences "$(echo "$work/wheel-$architecture"/*.dist-info/licenses)"
done

check_installed "$work/archive-x86_64"
python3 -m venv "$work/from-wheel"
"$work/from-wheel/bin/pip" install --quiet --disable-pip-version-check --no-index --find-links dist gcsweep
check_installed "$work/from-wheel"

# These are the libraries of CentOS 7.
old=$cache/glibc-2.17
[ -d "$old/conda-meta" ] ||
  micromamba create --yes --quiet --prefix "$old" --channel conda-forge sysroot_linux-64=2.17 sysroot_linux-aarch64=2.17

# A system that holds only glibc, gcsweep and two genomes.
root=$work/root
mkdir -p "$root/lib64" "$root/tmp"
cp -L "$old"/x86_64-conda-linux-gnu/sysroot/lib64/{ld-linux-x86-64.so.2,lib{c.so.6,m.so.6,dl.so.2,pthread.so.0}} "$root/lib64"
cp "$release-linux-x86_64" "$root/gcsweep"
cp "$chrx_gz" "$root/chrX.fa.gz"
cp test-data/ecoli-slice.gbk.gz "$root"
bare=(env -u TMPDIR chroot "--userspec=$(id -u):$(id -g)" "$root" /gcsweep)
[ "$(id -u)" -eq 0 ] || bare=(sudo "${bare[@]}")
expect_answers_for_chrx chrX.fa.gz "${bare[@]}"
"${bare[@]}" domains ecoli-slice.gbk.gz -q --class rich,poor --genes -o unusual.tsv --sequences unusual.fa
"${bare[@]}" plot ecoli-slice.gbk.gz -q -o map.png
"$GCSWEEP" plot test-data/ecoli-slice.gbk.gz -q -o "$scratch/expected/map.png"
for file in unusual.tsv unusual.fa map.png; do
  expect "$file on the bare system" "$(digest < "$root/$file")" "$(digest < "$scratch/expected/$file")"
done

if [ "${1:-}" = both ]; then
  emulated=(qemu-aarch64 -L "$old/aarch64-conda-linux-gnu/sysroot" "$release-linux-aarch64")
  expect_answers_for_chrx "$chrx_gz" "${emulated[@]}"
  expect "a figure on aarch64" "$("${emulated[@]}" plot -q test-data/ecoli-slice.gbk.gz | digest)" "$(digest < "$scratch/expected/map.svg")"
fi

conclude portable

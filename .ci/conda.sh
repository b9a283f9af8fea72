#!/usr/bin/env bash
# Builds the conda package as docs/install.md says, installs it in a new environment, and runs it.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/install.sh
source .ci/installed.sh
need readelf:binutils

builder=$cache/rattler-build
[ -d "$builder/conda-meta" ] || micromamba create --yes --quiet --prefix "$builder" --channel conda-forge rattler-build
"$builder/bin/rattler-build" build --recipe packaging --output-dir "$scratch/channel"

micromamba create --yes --quiet --prefix "$scratch/from-conda" --channel "file://$scratch/channel" --channel conda-forge gcsweep
rm -rf "$scratch/channel"
check_installed "$scratch/from-conda"
check_shared "$scratch/from-conda"
# The environment has a libgcc of its own.
check_glibc "$scratch/from-conda/bin/gcsweep" gcc_s

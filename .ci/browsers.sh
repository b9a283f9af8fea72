#!/usr/bin/env bash
# Reads gcsweep's tracks with tabix, bedtools, pyBigWig, igv.js and the readers of UCSC, desktop IGV
# and JBrowse, and opens its report and its figures in Chromium. Installs what is missing.
set -euo pipefail
cd "$(dirname "$0")/.."
export GCSWEEP=${GCSWEEP:-$PWD/target/release/gcsweep}
"$GCSWEEP" --version

source .ci/node.sh
need bedtools:bedtools chromium:chromium tabix:tabix igv javac:default-jdk-headless fonts-liberation2
need_venv browsers tests/browser/requirements.txt
cd tests/browser

"$venv/bin/python" readers.py
npm test

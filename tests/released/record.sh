#!/usr/bin/env bash
# Records what a release's binary makes of each command in the tables of that release's folder.
# To add a case, put its command on a line of its own and run this.
set -euo pipefail
usage="usage: record.sh VERSION PATH-TO-ITS-GCSWEEP"
RELEASE=${1:?$usage}
RELEASED_BINARY=$(realpath "${2:?$usage}")
export RELEASE RELEASED_BINARY
cd "$(dirname "$0")"
cargo test --test main -- --ignored released::

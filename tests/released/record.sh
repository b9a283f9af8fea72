#!/usr/bin/env bash
# Records what a binary of the release makes of each command in commands.tsv and summaries.tsv.
# To add a case, put its command on a line of its own and run this.
set -euo pipefail
RELEASE=$(realpath "${1:?usage: record.sh PATH-TO-RELEASED-GCSWEEP}")
export RELEASE
cd "$(dirname "$0")"
cargo test --test released -- --ignored record

#!/bin/bash
# Fuzzes each TARGET, or all of them, for SECONDS each (default 300). Needs nightly and cargo-fuzz.
#
#     fuzz/run.sh [SECONDS] [TARGET...]
#
# The corpus grows in fuzz/corpus, and a failing input is saved in fuzz/artifacts. The checks are
# assertions, so there is no sanitizer unless SANITIZER names one, such as `address`.
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=300
if [[ ${1:-} =~ ^[0-9]+$ ]]; then
    seconds=$1
    shift
fi
targets=("$@")
[ $# -gt 0 ] || read -r -a targets <<<"$(cargo +nightly fuzz list | xargs)"
options=(--sanitizer "${SANITIZER:-none}" --debug-assertions --codegen-units 16)

failed=()
for target in "${targets[@]}"; do
    cargo +nightly fuzz build "${options[@]}" "$target"
    log=fuzz/target/$target.log
    if cargo +nightly fuzz run "${options[@]}" "$target" -- -dict="fuzz/dictionaries/$target.dict" \
        -max_total_time="$seconds" -timeout=20 -len_control=20 >"$log" 2>&1; then
        echo "$target: $(grep '^Done' "$log")"
    else
        tail -n 40 "$log" | cut -c 1-300
        failed+=("$target")
    fi
done
[ ${#failed[@]} -eq 0 ] || { echo "failed: ${failed[*]}; see fuzz/target/TARGET.log"; exit 1; }

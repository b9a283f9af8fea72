#!/usr/bin/env bash
# Runs each program in examples/ with the command that its header gives, and checks what it prints.
set -euo pipefail
cd "$(dirname "$0")/.."

declare -A expected=(
  [genes_in_islands]="yadC: putative fimbrial-like protein"
  [measure_intervals]="probe 1 has 66.7% GC"
  [search_in_memory]="core 7..20: GGCGCCGTCGGCC"
  [skew_by_file]="lambda.fa.gz has 24182 G and C"
  [unusual_domains]="has 5400 poor bases from 22500, at 36.2% GC"
)
for example in examples/*.rs; do
  name=$(basename "$example" .rs)
  read -r -a command <<< "$(sed -n 's|^//! *\(cargo run .*\)|\1|p' "$example")"
  printed=$("${command[@]}")
  echo "$printed"
  grep -qF "${expected[$name]}" <<< "$printed"
done
echo "examples: ${#expected[@]} passed, 0 failed"

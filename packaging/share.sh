#!/usr/bin/env bash
# Writes the man page, the completions and the licences into PREFIX/share, where man and the shells
# look for them. The archives and the conda package both use this, after licences.py has run.
#
#   packaging/share.sh BINARY PREFIX
set -euo pipefail
project=$(dirname "$0")/..
gcsweep=$1
share=$2/share

write() {
  mkdir -p "$(dirname "$share/$1")"
  "${@:2}" > "$share/$1"
}

write man/man1/gcsweep.1 "$gcsweep" man
write bash-completion/completions/gcsweep "$gcsweep" completions bash
write zsh/site-functions/_gcsweep "$gcsweep" completions zsh
write fish/vendor_completions.d/gcsweep.fish "$gcsweep" completions fish
write licenses/gcsweep/LICENSE cat "$project/LICENSE"
write licenses/gcsweep/LICENSE-FONT cat "$project/src/output/drawing/fonts/LICENSE"
write licenses/gcsweep/LICENSE-THIRD-PARTY.txt cat "$project/LICENSE-THIRD-PARTY.txt"

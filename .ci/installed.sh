# Sourced by the checks of packages, to hold an installed gcsweep equal to the one in $GCSWEEP.
# shellcheck shell=bash
: "${GCSWEEP:?set it to the absolute path of the gcsweep binary}"
checkout=$PWD
# A script that has a temporary folder already removes this one with it.
scratch=$(mktemp -d ${work:+-p "$work"})
[ -n "${work:-}" ] || trap 'rm -rf "$scratch"' EXIT
version=$("$GCSWEEP" --version)

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Runs the README's first example, and more commands, in the new folder $1. Only the folder $2 is
# on PATH, so there is no Rust. The report shows that its templates are not read from the source.
run_examples() {
    mkdir "$1"
    cp -r "$checkout/test-data" "$1"
    {
        awk '/^```console/ { inside = 1 } inside && /^```$/ { exit } inside && sub(/^\$ gcsweep/, "gcsweep")' "$checkout/README.md"
        echo 'gcsweep --version > version'
        for command in cores islands; do
            echo "gcsweep $command test-data/chrX-slice.fa.gz -o $command.bed --report $command.html"
        done
        echo 'gcsweep windows test-data/chrX-slice.fa.gz -o windows.bedgraph.gz'
        echo 'gcsweep strata test-data/chrX-slice.fa.gz -o strata'
        echo 'gcsweep plot test-data/lambda.fa.gz -o lambda.pdf'
    } | (cd "$1" && env -i HOME="$scratch" PATH="$2" "$BASH" -eu 2> messages) || fail "$2: $(cat "$1/messages")"
}

run_examples "$scratch/expected" "$(dirname "$GCSWEEP")"
for file in unusual.tsv unusual.fa map.svg; do
    [ -s "$scratch/expected/$file" ] || fail "the README's first example writes no $file"
done
for command in cores islands; do
    [ -s "$scratch/expected/$command.bed" ] || fail "$command finds nothing, so comparing would show nothing"
    grep -q '</html>' "$scratch/expected/$command.html" || fail "the report of $command is not whole"
done

# Checks the gcsweep that is installed under the prefix $1.
check_installed() {
    local results=$scratch/by-${1##*/}
    run_examples "$results" "$1/bin"
    diff -r "$scratch/expected" "$results"
    echo "${1##*/}: the README's first example and the other commands give the same files"
}

# Checks that the prefix $1 also has the man page, the completions and the licences.
check_shared() {
    cmp "$1/share/man/man1/gcsweep.1" <("$GCSWEEP" man)
    cmp "$1/share/bash-completion/completions/gcsweep" <("$GCSWEEP" completions bash)
    cmp "$1/share/zsh/site-functions/_gcsweep" <("$GCSWEEP" completions zsh)
    cmp "$1/share/fish/vendor_completions.d/gcsweep.fish" <("$GCSWEEP" completions fish)
    check_licences "$1/share/licenses/gcsweep"
}

# Checks that the folder $1 has our licence, the font's, and those of a crate and of a C library.
check_licences() {
    local words
    for words in 'The gcsweep authors' 'SIL OPEN FONT LICENSE' '^From.* clap ' 'Eric Biggers'; do
        grep -rq "$words" "$1" || fail "no licence in $1 has '$words'"
    done
}

# Checks that the binary $1 needs no library but glibc's, or else $2, and no glibc after 2.17.
check_glibc() {
    local newest others
    newest=$(readelf --version-info "$1" | grep -oP 'GLIBC_\K[0-9.]+' | sort -V | tail -n 1)
    [ "$(printf '%s\n' "$newest" 2.17 | sort -V | tail -n 1)" = 2.17 ] || fail "$1 needs glibc $newest"
    others=$(readelf --dynamic "$1" | grep -oP 'Shared library: \[\K[^]]+' |
        grep -vE "^(ld-linux|lib(c|m|dl|rt|pthread${2:+|$2})\.so)" || true)
    [ -z "$others" ] || fail "$1 needs $others"
    echo "${1##*/} needs glibc $newest"
}

# Sourced by the checks, to install what they need.
# shellcheck shell=bash

cache=${XDG_CACHE_HOME:-$HOME/.cache}/gcsweep-ci

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
[ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
update_packages() { "${apt[@]}" update; }

# Installs the Debian packages that are missing. COMMAND:PACKAGE skips one whose command is on PATH.
need() {
    local wanted missing=()
    for wanted in "$@"; do
        case $wanted in
            *:*) command -v "${wanted%:*}" >/dev/null ;;
            *) dpkg-query -W -f '${Status}' "$wanted" 2>/dev/null | grep -q 'ok installed' ;;
        esac || missing+=("${wanted#*:}")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    update_packages
    # The genomes lie under /usr/share/doc, which slim images tell dpkg to leave out.
    "${apt[@]}" install --no-install-recommends -o 'DPkg::Options::=--path-include=/usr/share/doc/*' "${missing[@]}"
}

# Sets `venv` to a Python environment called NAME that holds the packages of REQUIREMENTS.
need_venv() {
    venv=$cache/$1
    cmp -s "$2" "$venv/installed.txt" && return 0
    python3 -c 'import ensurepip' 2>/dev/null || need python3-venv
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$2"
    cp "$2" "$venv/installed.txt"
}

#!/usr/bin/env bash
# Lint and format-check all Python, and type-check all of it but the tests.
set -euo pipefail
cd "$(dirname "$0")/.."

cache=${XDG_CACHE_HOME:-$HOME/.cache}/gcsweep-ci
venv=$cache/python
requirements=.ci/requirements-python.txt

if ! python3 -c 'import ensurepip' 2>/dev/null || ! command -v git >/dev/null; then
    apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    [ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install --no-install-recommends git python3-venv
fi
if ! cmp -s "$requirements" "$venv/installed.txt"; then
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$requirements"
    cp "$requirements" "$venv/installed.txt"
fi

python_files() {
    git ls-files -z --cached --others --exclude-standard -- '*.py' "$@"
}

python_files | xargs -0 "$venv/bin/ruff" check --no-cache
python_files | xargs -0 "$venv/bin/ruff" format --no-cache --check
python_files ':!tests/' | xargs -0 "$venv/bin/mypy" --strict --cache-dir "$cache/mypy"

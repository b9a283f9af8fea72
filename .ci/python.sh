#!/usr/bin/env bash
# Lint and format-check all Python, and type-check all of it but the tests.
set -euo pipefail
cd "$(dirname "$0")/.."

source .ci/install.sh
need git:git
need_venv python .ci/requirements-python.txt

python_files() {
    git ls-files -z --cached --others --exclude-standard -- '*.py' "$@"
}

python_files | xargs -0 "$venv/bin/ruff" check --no-cache
python_files | xargs -0 "$venv/bin/ruff" format --no-cache --check
python_files ':!tests/' | xargs -0 "$venv/bin/mypy" --strict --cache-dir "$cache/mypy"

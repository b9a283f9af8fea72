#!/usr/bin/env bash
# Lints and format-checks all JavaScript, and type-checks all of it but the tests.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/node.sh
PATH=$PWD/tests/browser/node_modules/.bin:$PATH

script=src/output/report/script
eslint --config tests/browser/eslint.config.js --max-warnings 0 $script/*.js benches/*.js tests/browser/*.js
prettier --print-width 100 --check $script/*.{js,ts} benches/*.js tests/browser/*.js
tsc --project $script
tsc --allowJs --checkJs --noEmit --strict --target es2022 benches/*.js

# Sourced by the checks that use Node.js: installs it and the packages of tests/browser.
# shellcheck shell=bash
source .ci/install.sh
need npm:npm

# Playwright and ESLint need Node.js 20, and Debian 12 has 18.
if ! node -e 'process.exit(parseInt(process.versions.node) >= 20 ? 0 : 1)'; then
    npm install --prefix "$cache/node" --no-audit --no-fund "node-linux-$(node -p process.arch)@20"
    PATH=$(echo "$cache"/node/node_modules/node-linux-*/bin):$PATH
fi
npm ci --prefix tests/browser --ignore-scripts --no-audit --no-fund

#!/usr/bin/env bash
# Reads gcsweep's tracks with tabix, bedtools, pyBigWig, UCSC's reader and igv.js, and opens its
# report in Chromium. Installs what is missing.
set -euo pipefail
cd "$(dirname "$0")/.."
export GCSWEEP=${GCSWEEP:-$PWD/target/release/gcsweep}
"$GCSWEEP" --version

missing=()
for tool in bedtools chromium tabix npm; do
    command -v "$tool" >/dev/null || missing+=("$tool")
done
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
if [ "${#missing[@]}" -gt 0 ]; then
    install='apt-get -qq update && apt-get -qq -o DPkg::Lock::Timeout=600 install --no-install-recommends "$@"'
    command=(env DEBIAN_FRONTEND=noninteractive sh -c "$install" sh "${missing[@]}")
    if [ "$(id -u)" -eq 0 ]; then "${command[@]}"; else sudo "${command[@]}"; fi
fi

cache=${XDG_CACHE_HOME:-$HOME/.cache}/gcsweep-ci
cd tests/browser

# Playwright needs Node.js 20, and Debian 12 has 18.
if ! node -e 'process.exit(parseInt(process.versions.node) >= 20 ? 0 : 1)'; then
    npm install --prefix "$cache/node" --no-audit --no-fund "node-linux-$(node -p process.arch)@20"
    PATH=$(echo "$cache"/node/node_modules/node-linux-*/bin):$PATH
fi
npm ci --ignore-scripts --no-audit --no-fund

# The name changes with the requirements, and the mark is made only when they are all installed.
venv=$cache/browsers-$(cksum <requirements.txt | cut -d' ' -f1)
if [ ! -e "$venv/ready" ]; then
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install -q --disable-pip-version-check --only-binary :all: -r requirements.txt
    touch "$venv/ready"
fi

"$venv/bin/python" readers.py
npm test

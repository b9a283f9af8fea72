#!/usr/bin/env bash
# Run both pipelines in their real engines. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

: "${GCSWEEP:?set it to the absolute path of the gcsweep binary}"
cache=${XDG_CACHE_HOME:-$HOME/.cache}/gcsweep-ci
venv=$cache/workflows
requirements=.ci/requirements-workflows.txt
pom=tests/workflows/engine/pom.xml
export NEXTFLOW_JARS=$cache/nextflow

missing=()
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
command -v java >/dev/null || missing+=(default-jre-headless)
command -v mvn >/dev/null || missing+=(maven)
command -v ps >/dev/null || missing+=(procps)
command -v git >/dev/null || missing+=(git)
if [ ${#missing[@]} -gt 0 ]; then
    apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
    [ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install --no-install-recommends "${missing[@]}"
fi

if ! cmp -s "$requirements" "$venv/installed.txt"; then
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$requirements"
    cp "$requirements" "$venv/installed.txt"
fi

if ! cmp -s "$pom" "$NEXTFLOW_JARS/installed.xml"; then
    rm -rf "$NEXTFLOW_JARS"
    mvn --batch-mode --quiet --file "$pom" -DoutputDirectory="$NEXTFLOW_JARS" \
        org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies
    cp "$pom" "$NEXTFLOW_JARS/installed.xml"
fi

PATH=$venv/bin:$PWD/tests/workflows/engine:$PATH \
    pytest -p no:cacheprovider tests/workflows "$@"

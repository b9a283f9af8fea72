#!/usr/bin/env bash
# Run both pipelines in their real engines. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

: "${GCSWEEP:?set it to the absolute path of the gcsweep binary}"
source .ci/install.sh
need java:default-jre-headless mvn:maven ps:procps git:git
need_venv workflows .ci/requirements-workflows.txt
pom=tests/workflows/engine/pom.xml
export NEXTFLOW_JARS=$cache/nextflow

if ! cmp -s "$pom" "$NEXTFLOW_JARS/installed.xml"; then
    rm -rf "$NEXTFLOW_JARS"
    mvn --batch-mode --quiet --file "$pom" -DoutputDirectory="$NEXTFLOW_JARS" \
        org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies
    cp "$pom" "$NEXTFLOW_JARS/installed.xml"
fi

PATH=$venv/bin:$PWD/tests/workflows/engine:$PATH \
    pytest -p no:cacheprovider tests/workflows "$@"

#!/usr/bin/env bash
# Builds and checks the files of a release for both processors. portable.sh alone does so for x86-64.
exec bash "$(dirname "$0")/portable.sh" both

#!/bin/sh
# Gradescope runs this once, as root, to build its image.
set -eu
cd "${AUTOGRADER:-/autograder}/source"
if ! command -v make >/dev/null || ! command -v jq >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq make jq
fi
make -C hence deps
make -C hence -j4

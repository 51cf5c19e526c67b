#!/usr/bin/env bash
# Usage: bench/big-models.sh BUILD_FOLDER [TRIANGLES [RUNS]]
#
# Races Scoria against F3D on one big model in four formats, as docs/performance.md describes. It
# needs an X display, for F3D.
set -euo pipefail
build=$1 wanted=${2:-5000000} runs=${3:-3}
folder=$(mktemp -d "$build/bench/big-models.XXXXXX")
trap 'rm -r "$folder"' EXIT

triangles=$("$build/bench/bench-big-model" "$wanted" "$folder/ring")
for model in "$folder"/ring.{glb,stl,ply,obj}; do
    if ! grep -Eq "\"triangles\": *$triangles\\b" <<<"$("$build/bin/scoria" info --json "$model")"; then
        echo "bench: Scoria does not find $triangles triangles in $model" >&2
        exit 1
    fi
    printf '\n%s triangles in %s MiB\n' "$triangles" "$(($(stat -c %s "$model") >> 20))"
    "$(dirname "$0")/file-to-picture.sh" "$build" "$model" '' "$runs"
done

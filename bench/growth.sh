#!/usr/bin/env bash
# Usage: bench/growth.sh BUILD_FOLDER
#
# What ten times the triangles, nodes, materials or layers costs, as docs/performance.md describes.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
build=$1
out=$(mktemp -d "$build/bench/growth.XXXXXX")
trap 'rm -r "$out"' EXIT
export XDG_CACHE_HOME=$out/cache
# shellcheck source=bench/racing.sh
source "$(dirname "$0")/racing.sh"

# Prints the figures of the quickest of three runs, after one that warms the caches.
quickest() {
    measure "$@" >/dev/null
    for _ in 1 2 3; do measure "$@"; done | sort -g | sed -n 1p
}

render() {
    quickest "$build/bin/scoria" render "$out/model.glb" --size 256x256 -o "$out/picture.png"
}

triangles() {
    "$build/bench/bench-big-model" "$1" "$out/model" >/dev/null && render
}

nodes() {
    "$build/bench/bench-crowd" "$1" 10 "$out/model.glb" && render
}

materials() {
    "$build/bench/bench-crowd" "$1" "$1" "$out/model.glb" && render
}

layers() {
    quickest "$build/bench/bench-layers" "$1"
}

# The start-up is the same for all, and would hide work that grows too fast. So the ratios are also
# given without the cost of a tiny case.
compare() {
    local tiny few many
    tiny=$("$1" 20) few=$("$1" "$2") many=$("$1" $((10 * $2)))
    awk -v what="$1" -v count="$2" '{
        printf "%-10s %7d: %5.2f s %4.0f MiB   ten times: %5.2f s %4.0f MiB   ", what, count,
            $3 / 1000, $4, $5 / 1000, $6
        printf "time %4.1f (net %4.1f), memory %4.1f (net %4.1f)\n", $5 / $3, ($5 - $1) / ($3 - $1),
            $6 / $4, ($6 - $2) / ($4 - $2)
    }' <<<"$tiny $few $many"
}

compare triangles 400000
compare nodes 30000
compare materials 5000
compare layers 500

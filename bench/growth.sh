#!/usr/bin/env bash
# Usage: bench/growth.sh BUILD_FOLDER
#
# What ten times the triangles, nodes, materials or layers costs, as docs/performance.md describes.
set -euo pipefail
export LC_ALL=C
build=$1
folder=$(mktemp -d "$build/bench/growth.XXXXXX")
trap 'rm -r "$folder"' EXIT
export XDG_CACHE_HOME=$folder/cache

# Prints the seconds and the peak resident kilobytes of the quickest of three runs, after one that
# warms the caches.
measure() {
    local run start
    for run in 0 1 2 3; do
        start=${EPOCHREALTIME/./}
        /usr/bin/time -f %M -o "$folder/memory" "$@" >&2 || return
        ((run == 0)) || echo "$((${EPOCHREALTIME/./} - start))e-6 $(cat "$folder/memory")"
    done | sort -g | sed -n 1p
}

render() {
    measure "$build/bin/scoria" render "$folder/model.glb" --size 256x256 -o "$folder/picture.png"
}

triangles() {
    "$build/bench/bench-big-model" "$1" "$folder/model" >/dev/null && render
}

nodes() {
    "$build/bench/bench-crowd" "$1" 10 "$folder/model.glb" && render
}

materials() {
    "$build/bench/bench-crowd" "$1" "$1" "$folder/model.glb" && render
}

layers() {
    measure "$build/bench/bench-layers" "$1"
}

# The start-up is the same for all, and would hide work that grows too fast. So the ratios are also
# given without the cost of a tiny case.
compare() {
    local tiny few many
    tiny=$("$1" 20) few=$("$1" "$2") many=$("$1" $((10 * $2)))
    awk -v what="$1" -v count="$2" '{
        printf "%-10s %7d: %5.2f s %4.0f MiB   ten times: %5.2f s %4.0f MiB   ", what, count,
            $3, $4 / 1024, $5, $6 / 1024
        printf "time %4.1f (net %4.1f), memory %4.1f (net %4.1f)\n", $5 / $3, ($5 - $1) / ($3 - $1),
            $6 / $4, ($6 - $2) / ($4 - $2)
    }' <<<"$tiny $few $many"
}

compare triangles 400000
compare nodes 30000
compare materials 5000
compare layers 500

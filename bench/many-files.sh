#!/usr/bin/env bash
# Usage: bench/many-files.sh BUILD_FOLDER [SIZE...]
#
# Races one call for 50 models against 50 calls at each size, and compares the memory for 50 and
# 500 models at the first, as docs/performance.md describes.
set -euo pipefail
export LC_ALL=C
scoria=$1/bin/scoria out=$1/bench/many-files
shift
(($#)) || set -- 128x128 256x256 1024x1024

# Writes 500 rings of 576 triangles, each with a shape and a colour of its own.
write_models() {
    awk -v folder="$out/models" 'BEGIN {
        around = 24; across = 12; turn = 8 * atan2(1, 1)
        for (n = 0; n < 500; n++) {
            name = sprintf("%03d", n); obj = folder "/" name ".obj"; mtl = folder "/" name ".mtl"
            printf "newmtl paint\nKd %f %f %f\n", n % 7 / 7, n % 11 / 11, n % 13 / 13 >mtl
            printf "mtllib %s.mtl\nusemtl paint\n", name >obj
            for (i = 0; i < around; i++) for (j = 0; j < across; j++) {
                u = turn * i / around; v = turn * j / across
                tube = 0.3 + 0.1 * sin(u * (2 + n % 5) + n); reach = 1 + tube * cos(v)
                printf "v %f %f %f\n", reach * cos(u), tube * sin(v), reach * sin(u) >obj
            }
            for (i = 0; i < around; i++) for (j = 0; j < across; j++) {
                a = i * across + 1; b = (i + 1) % around * across + 1; k = (j + 1) % across
                print "f", a + j, a + k, b + k, b + j >obj
            }
            close(obj); close(mtl)
        }
    }'
}

race() {
    local size=$1 first start apart=0 together=0 model
    "$scoria" render "${models[0]}" --size "$size" -o "$out/warm.png"
    # One call goes before the single ones and one after, to share the machine's moods evenly.
    for first in true false; do
        start=${EPOCHREALTIME/./}
        "$scoria" render "${models[@]:0:50}" --size "$size" -o "$out/together-$size/"
        together=$((together + (${EPOCHREALTIME/./} - start) / 2))
        $first || break
        start=${EPOCHREALTIME/./}
        for model in "${models[@]:0:50}"; do
            "$scoria" render "$model" --size "$size" -o "$out/apart-$size/"
        done
        apart=$((${EPOCHREALTIME/./} - start))
    done
    diff -r "$out/together-$size" "$out/apart-$size"
    echo "$size $apart $together" | awk '{
        printf "  %-10s 50 calls %6.2f s, one call %6.2f s: %.1f times as fast\n",
            $1, $2 / 1e6, $3 / 1e6, $2 / $3
    }'
}

# Prints the peak resident kilobytes for COUNT models at SIZE.
peak_memory() {
    /usr/bin/time -f %M -o "$out/memory" \
        "$scoria" render "${models[@]:0:$1}" --size "$2" -o "$out/pictures/" || return
    cat "$out/memory"
}

rm -rf "$out"
mkdir -p "$out/models"
export XDG_CACHE_HOME=$out/cache
write_models
models=("$out"/models/*.obj)

"$scoria" devices | sed -n 's/^[0-9]*: /Vulkan device: /p'
echo "50 small models to PNG: whole processes, caches warm, $(nproc) cores"
for size; do
    race "$size"
done
few=$(peak_memory 50 "$1")
many=$(peak_memory 500 "$1")
echo "$1 $few $many" | awk '{
    printf "Peak memory at %s: %.1f MiB for 50 models, %.1f MiB for 500 (%+.1f%%)\n",
        $1, $2 / 1024, $3 / 1024, 100 * ($3 / $2 - 1)
}'

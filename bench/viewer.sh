#!/usr/bin/env bash
# Usage: bench/viewer.sh BUILD_FOLDER MODEL
#
# What the viewer's overlay adds to a 1080p frame, and what an idle viewer costs. It needs a
# display. See docs/performance.md.
set -euo pipefail
export LC_ALL=C
scoria=$1/bin/scoria
model=$2
pairs=5
frames=20
idle_seconds=10
# shellcheck source=bench/racing.sh
source "$(dirname "$0")/racing.sh"

folder=$(mktemp -d)
viewer=
finish() {
    [[ -z $viewer ]] || kill "$viewer" 2>/dev/null || true
    wait
    rm -rf "$folder"
}
trap finish EXIT

# The median time from one frame to the next, in milliseconds.
frame_time() {
    "$scoria" view "$model" --size 1920x1080 --uncapped --quit-after "$frames" \
        --stats "$folder/stats.json" "$@"
    tr -d ' \n' <"$folder/stats.json" | sed -E 's/.*"frame_ms":\{[^}]*"median":([^,]*),.*/\1\n/'
}

for ((pair = 0; pair < pairs; pair++)); do
    if ((pair % 2)); then
        with=$(frame_time --overlay)
        without=$(frame_time)
    else
        without=$(frame_time)
        with=$(frame_time --overlay)
    fi
    echo "$without" >>"$folder/plain"
    awk -v a="$with" -v b="$without" 'BEGIN { print 100 * (a / b - 1) }' >>"$folder/shares"
done
printf 'A 1080p frame takes %.1f ms; the overlay adds %.1f%% (target: under 5%%)\n' \
    "$(median <"$folder/plain")" "$(median <"$folder/shares")"
printf '  in each pair of runs:%s\n' "$(xargs printf ' %+.1f%%' <"$folder/shares")"

# User and system time of all its threads, in clock ticks.
ticks() {
    awk '{ print $14 + $15 }' "/proc/$viewer/stat"
}

"$scoria" view "$model" --size 1920x1080 --overlay --time 0 &
viewer=$!
# It has loaded once a whole second is quiet. One that never rests is measured after a minute.
for ((second = 0, before = -1; second < 60; second++)); do
    sleep 1
    now=$(ticks)
    ((now - before > 1)) || break
    before=$now
done
before=$(ticks)
sleep "$idle_seconds"
after=$(ticks)
awk -v used=$((after - before)) -v all=$((idle_seconds * $(getconf CLK_TCK))) 'BEGIN {
    printf "An idle viewer uses %.1f%% of a core (target: under 1%%)\n", 100 * used / all
}'

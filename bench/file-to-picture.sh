#!/usr/bin/env bash
# Usage: bench/file-to-picture.sh BUILD_FOLDER MODEL ENVIRONMENT [RUNS]
#
# Races Scoria against F3D from a model file to a PNG, as docs/performance.md describes. It needs
# an X display, for F3D. An empty ENVIRONMENT leaves out the race that it would light.
set -euo pipefail
export LC_ALL=C
build=$1 model=$2 environment=$3 runs=${4:-5}
side=1024
out=$build/bench/file-to-picture

fail() {
    echo "bench: $*" >&2
    exit 1
}

# Sets `command` to that which has PROGRAM draw MODEL with LIGHT (default or file) to PICTURE.
choose_command() {
    local program=$1 light=$2
    if [[ $program == scoria ]]; then
        command=("$build/bin/scoria" render "$3" --size "${side}x$side" -o "$4" --background 333333)
        [[ $light == default ]] || command+=(--environment "$environment" --background environment)
    else
        # --dry-run only skips the configuration file, whose effects would slow F3D down.
        command=(f3d "$3" --dry-run --resolution="$side,$side" --output="$4")
        [[ $light == default ]] || command+=(--hdri="$environment")
    fi
}

# Runs `command`, and prints its microseconds and its peak resident kilobytes.
measure() {
    local start=${EPOCHREALTIME/./}
    /usr/bin/time -f %M -o "$out/memory" "${command[@]}" >"$out/log" 2>&1 ||
        fail "${command[*]} failed: $(cat "$out/log")"
    echo "$((${EPOCHREALTIME/./} - start)) $(cat "$out/memory")"
}

# Prints the median of a column of a file.
median() {
    cut -d ' ' -f "$1" "$2" | sort -n | sed -n "$(((runs + 1) / 2))p"
}

# A program that fails to read the model may still write a picture, and quickly. So its picture is
# compared with the one that it makes of nothing. Prints the percentage that the model covers.
check_drawn() {
    local program=$1 light=$2 covered
    choose_command "$program" "$light" "$out/nothing.obj" "$out/nothing.png"
    measure >/dev/null || return
    covered=$("$build/bench/bench-difference" "$out/$program-$light.png" "$out/nothing.png") || return
    ((covered >= 1)) || fail "$program did not draw the model; see $out/$program-$light.png"
    echo "$covered"
}

race() {
    local light=$1 run program covered figures=()
    # Run 0 warms the caches. Taking turns shares the machine's moods evenly.
    for ((run = 0; run <= runs; run++)); do
        for program in scoria f3d; do
            choose_command "$program" "$light" "$model" "$out/$program-$light.png"
            measure >>"$out/$program-$light.runs"
            ((run)) || : >"$out/$program-$light.runs"
        done
    done
    for program in scoria f3d; do
        covered=$(check_drawn "$program" "$light")
        figures+=("$(median 1 "$out/$program-$light.runs")"
            "$(median 2 "$out/$program-$light.runs")" "$covered")
    done
    echo "${figures[*]}" | awk -v title="$2" '{
        row = "  %-8s %7.3f s %6.0f MiB   model covers %d%%\n"
        printf "\n%s\n" row row, title, "Scoria", $1 / 1e6, $2 / 1024, $3, "F3D", $4 / 1e6, $5 / 1024, $6
        printf "  Scoria is %.1f times as fast, in %.0f%% of the memory\n", $4 / $1, 100 * $2 / $5
    }'
}

[[ $runs =~ ^[1-9][0-9]*$ ]] || fail "RUNS is a whole number above 0, not '$runs'"
rm -rf "$out"
mkdir -p "$out"
export XDG_CACHE_HOME=$out/cache
# A triangle with no area.
printf 'v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n' >"$out/nothing.obj"

echo "$(basename "$model") to a ${side}x$side PNG: whole process, caches warm, median of $runs"
echo "$("$build/bin/scoria" --version), $(f3d --version | sed -n 1p), $(nproc) cores of" \
    "$(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)"
"$build/bin/scoria" devices | sed -n 's/^[0-9]*: /Vulkan device: /p'
race default "Each program's default lighting"
[[ -z $environment ]] || race file "Lit by $(basename "$environment"), which is also the background"
printf '\nThe pictures are in %s\n' "$out"

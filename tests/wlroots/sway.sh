#!/usr/bin/env bash
# Usage: sway.sh PRELOAD FOLDER
#
# Runs the same clients on two sways, one on pixman and one on Scoria, and compares screenshots.
# The last ones are left in the folder.
set -euo pipefail
with_sway=$(dirname "$0")/../support/with-sway
preload=$1
shots=$2
export SCREEN_SIZE=800x600

# The script runs itself inside each sway in turn.
case $# in
2) exec "$with_sway" bash "$0" "$@" - ;;
3) SWAY_PRELOAD=$preload exec "$with_sway" bash "$0" "$@" "$XDG_RUNTIME_DIR/$WAYLAND_DISPLAY" ;;
esac
declare -A displays=([pixman]=$4 [scoria]=$XDG_RUNTIME_DIR/$WAYLAND_DISPLAY)
log=$XDG_RUNTIME_DIR/log
mkdir -p "$shots"

fail() {
    echo "$*; the screenshots are in $shots, and sway's log is:" >&2
    cat "$log" >&2
    exit 1
}

await() {
    local deadline=$((SECONDS + 40))
    until "$@"; do
        ((SECONDS < deadline)) || fail "waited in vain for: $*"
        sleep 0.2
    done
}

tell() {
    local display
    for display in "${displays[@]}"; do
        swaymsg -s "${display%/*}/control" "$@"
    done
}

has_windows() {
    [[ $(tell -t get_tree | grep -c '"pid"') == "$1" ]]
}

# Each sway's clients end with it.
windows=0
open() {
    local display
    for display in "${displays[@]}"; do
        WAYLAND_DISPLAY=$display "${@:2}" >/dev/null 2>&1 &
    done
    await has_windows $((windows += 2))
    tell -q "$1"
}

# cmp prints the bytes that differ in octal.
are_alike() {
    [[ $(wc -c <"$1") == "$(wc -c <"$2")" ]] && { cmp -l "$1" "$2" || true; } | awk '
        function value(octal) { return int(octal / 100) * 64 + int(octal / 10) % 10 * 8 + octal % 10 }
        (value($2) - value($3)) ^ 2 > 4 { exit 1 }'
}

# Clients redraw in their own time, so this holds only once pixman's picture is new and at rest.
match() {
    local name
    cp "$shots/pixman.ppm" "$shots/moment-before.ppm"
    for name in pixman scoria; do
        WAYLAND_DISPLAY=${displays[$name]} timeout 30 grim -t ppm "$shots/$name.ppm"
    done
    cmp -s "$shots/"{pixman,moment-before}.ppm && ! cmp -s "$shots/"{pixman,last-case}.ppm &&
        are_alike "$shots/"{pixman,scoria}.ppm
}

check() {
    await match "$1"
    cp "$shots/"{pixman,last-case}.ppm
    echo "within 2/255: $1"
}

: >"$shots/pixman.ppm"
: >"$shots/last-case.ppm"
grep -q "Scoria.* draws on" "$log" || fail "the preload named no device"

# The terminal redraws a few cells at a time. Weston's clients have soft shadows.
# shellcheck disable=SC2016 # the inner shell expands it
open "floating disable, border normal 3" foot --config=/dev/null -o colors.alpha=0.8 sh -c \
    'for i in 1 2 3 4 5 6; do printf "\033[3${i}mline $i\n"; sleep 0.05; done; exec cat'
open "move position 110 30" weston-transformed -w 240 -h 150
open "move position 20 120, opacity 0.7" weston-clickdot
check "three windows"

# This one must leave no trace. It gives up on pixman, which holds both of its buffers.
weston-simple-damage &
await has_windows $((windows + 1))
sleep 0.3
kill $!
await has_windows "$windows"
tell -q "move position 150 140"
check "after damage and a move"

tell -q "output * scale 2"
check "scale 2"
# On a turned output, the pixman renderer of wlroots 0.15 loses thin rectangles.
tell -q "[app_id=foot] border none; output * transform 90"
check "scale 2, turned"
tell -q "output * scale 1 transform flipped-270"
check "flipped and turned"

if grep -q '\[scoria\]' "$log"; then fail "Scoria logged an error"; fi

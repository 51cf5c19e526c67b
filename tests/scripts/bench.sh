#!/usr/bin/env bash
# The arithmetic of scripts/bench's table, on made-up figures, and its refusals. Nothing is timed.
set -euo pipefail
export LC_ALL=C
bench=$1 out=$(mktemp -d)
trap 'rm -r "$out"' EXIT
# shellcheck source=bench/racing.sh
source "$(dirname "$bench")/../bench/racing.sh"

# expect TEXT COMMAND... Runs of spaces count as one.
expect() {
    local said
    said=$("${@:2}" | tr -s ' ')
    [[ $said == "$1" ]] || fail "${*:2} said '$said', and not '$1'"
}

printf '%s\n' '900 30' '100 80' '500 60' >"$out/ours.runs"
printf '%s\n' '1000 90' '2000 110' >"$out/theirs.runs"
expect '| A | B | 500 ms | 1.50 s | 3.00x | 3x | yes |' add_row A B time 3
expect '| A | B | 500 ms | 1.50 s | 3.00x | 4x | no |' add_row A B time 4
expect '| A: memory | B | 60 MiB | 100 MiB | 60% | 75% | yes |' add_row A B memory 75
expect '| A: memory | B | 60 MiB | 100 MiB | 60% | 50% | no |' add_row A B memory 50

printf '%s\n' '{' '  "inner": {' '    "name": 1' '  },' '  "name": "a (b, c)",' '  "last": 2.5' '}' \
    >"$out/json"
expect 'a (b, c)' json_value name <"$out/json"
expect 2.5 json_value last <"$out/json"

for wrong in '--runs 0' '--model missing.glb' --device no-such-race; do
    read -ra words <<<"$wrong"
    status=0
    "$bench" --no-build "${words[@]}" 2>"$out/said" || status=$?
    if ((status != 2)) || ! grep -q -- "^scripts/bench: .*${words[0]}" "$out/said"; then
        fail "'$wrong' gave status $status, and $(head -n 1 "$out/said")"
    fi
done

#!/usr/bin/env bash
# Usage: bench/churn.sh BUILD
#
# The growth of scoria-compositor's memory as windows are opened and closed. bench-churn prints what
# is resident at each pause, and the compositor has just logged what is allocated.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

XDG_RUNTIME_DIR=$folder "$1/bin/scoria-compositor" --backend headless --size 640x480 --verbose \
    -- "$1/bench/bench-churn" 2>&1 | awk '
    / kB are allocated$/ { allocated = $2 }
    /cannot/ { print }
    $1 == "resident" && $2 == 0 {
        printf "After the warm-up: %d kB allocated, %d kB resident\n", allocated, $3
        first_allocated = allocated
        first_resident = $3
    }
    $1 == "resident" && $2 > 0 {
        printf "%5d windows later: %+6d kB allocated, %+6d kB resident\n", $2,
            allocated - first_allocated, $3 - first_resident
    }'

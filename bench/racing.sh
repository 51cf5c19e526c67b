# shellcheck shell=bash disable=SC2154 # the script that sources this sets `out` and `runs`
#
# Timing whole processes, and the table of results. `out` is a folder for files, and `runs` is how
# many times each program is timed.

fail() {
    echo "bench: $*" >&2
    exit 1
}

# measure COMMAND... Prints its milliseconds and its peak resident MiB.
measure() {
    local start=${EPOCHREALTIME/./} end
    /usr/bin/time -f %M -o "$out/memory" "$@" >"$out/log" 2>&1 ||
        fail "$* failed: $(cat "$out/log")"
    end=${EPOCHREALTIME/./}
    awk -v microseconds=$((end - start)) '{ print microseconds / 1000, $1 / 1024 }' "$out/memory"
}

# The same, with no program's or driver's cache on disk.
measure_cold() {
    rm -rf "$out/empty-cache"
    mkdir "$out/empty-cache"
    XDG_CACHE_HOME=$out/empty-cache measure "$@"
}

# median [COLUMN] Of standard input.
median() {
    cut -d ' ' -f "${1:-1}" | sort -g | awk '{ values[NR] = $1 }
        END { print (values[int((NR + 1) / 2)] + values[int(NR / 2) + 1]) / 2 }'
}

# take_turns METER ROUNDS Calls METER, which prints figures, with the commands in the arrays `ours`
# and `theirs`. Taking turns shares the machine's moods evenly.
take_turns() {
    local round
    rm -f "$out"/{ours,theirs}.runs
    for ((round = 0; round < $2; round++)); do
        "$1" "${ours[@]}" >>"$out/ours.runs"
        "$1" "${theirs[@]}" >>"$out/theirs.runs"
    done
}

# add_row WORK PEER time|memory TARGET, from the medians of the last turns. A time's target is the
# least speed as a multiple of the peer's, and a memory's is the most, in percent of the peer's.
add_row() {
    local column=1
    [[ $3 == time ]] || column=2
    printf '%s\t' "$@" "$(median $column <"$out/ours.runs")" >>"$out/rows"
    median $column <"$out/theirs.runs" >>"$out/rows"
    tail -n 1 "$out/rows" | format_rows
}

# Markdown, from the rows on standard input.
format_rows() {
    awk -F '\t' '
        function duration(ms) {
            return ms >= 1000 ? sprintf("%.2f s", ms / 1000) : sprintf("%.3g ms", ms)
        }
        function print_row(work, ours, theirs, ratio, target, is_met) {
            printf "| %-42s | %-11s | %8s | %8s | %6s | %6s | %-3s |\n", work, $2, ours, theirs,
                ratio, target, is_met ? "yes" : "no"
        }
        $3 == "time" {
            print_row($1, duration($5), duration($6), sprintf("%.2fx", $6 / $5), $4 "x",
                $6 / $5 >= $4)
        }
        $3 == "memory" {
            print_row($1 ": memory", sprintf("%.0f MiB", $5), sprintf("%.0f MiB", $6),
                sprintf("%.0f%%", 100 * $5 / $6), $4 "%", 100 * $5 / $6 <= $4)
        }'
}

print_table() {
    printf '| %-42s | %-11s | %8s | %8s | %6s | %6s | %s |\n' \
        Work Peer Scoria "Peer's" Ratio Target Met
    echo '|---|---|--:|--:|--:|--:|---|'
    format_rows <"$out/rows"
}

# leave_out REASON
leave_out() {
    echo "Left out: $race, as $1." | tee -a "$out/notes"
}

# json_value KEY Of the indented JSON on standard input, at its top level.
json_value() {
    sed -nE "s/^  \"$1\": \"?([^\"]*[^\",])\"?,?\$/\1/p"
}

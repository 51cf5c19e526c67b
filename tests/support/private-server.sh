# shellcheck shell=bash
# What with-x11 and with-wayland share: a private folder, and a server that ends with the script.

(($#)) || {
    echo "usage: $0 COMMAND [ARGUMENT...]" >&2
    exit 2
}

# Not under $TMPDIR, which may be too long for the path of a socket.
folder=$(mktemp -d /tmp/scoria-display.XXXXXX)
export XDG_RUNTIME_DIR=$folder
# Toolkits would otherwise talk to the real desktop, about its screen saver and input methods.
export DBUS_SESSION_BUS_ADDRESS=unix:path=$folder/no-bus
export DBUS_SYSTEM_BUS_ADDRESS=$DBUS_SESSION_BUS_ADDRESS

finish() {
    local pid
    for pid in ${client:-} ${server:-}; do
        kill "$pid" 2>/dev/null || true
        wait "$pid" 2>/dev/null || true
    done
    rm -rf "$folder"
}
trap finish EXIT
trap 'exit 130' INT
trap 'exit 143' TERM

# The server does without what the tests preload into their own programs.
start_server() {
    env -u LD_PRELOAD "$@" >"$folder/log" 2>&1 &
    server=$!
}

# Waits until the command succeeds, for half a minute at most.
await_server() {
    local tries
    for ((tries = 0; tries < 600; tries++)); do
        "$@" && return
        kill -0 "$server" 2>/dev/null || break
        sleep 0.05
    done
    echo "$0: the server did not start:" >&2
    cat "$folder/log" >&2
    exit 1
}

# As a job, because a signal does not interrupt the wait for a command in the foreground.
run_client() {
    local status=0
    "$@" <&0 &
    client=$!
    wait "$client" || status=$?
    client=
    exit "$status"
}

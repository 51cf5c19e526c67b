#!/usr/bin/env bash
# Runs the set-up script, named by the first argument, against stand-ins for apt-get, sudo and id.
set -euo pipefail
setup=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
failures=0

stand_in() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

mkdir bin installed
# shellcheck disable=SC2016 # the stand-ins expand these
{
    stand_in apt-get 'echo "ran apt-get $*"; for word; do touch "installed/$word"; done'
    stand_in sudo 'echo "ran sudo"; exec "$@"'
    stand_in id 'echo "$TEST_UID"'
}
export PATH=$folder/bin:$PATH SCORIA_PACKAGES=$folder/packages SCORIA_OS_RELEASE=$folder/os-release
cat >packages <<END
# a comment

here    shell   command:bash
here    libc    header:stdio.h
here    cmocka  module:cmocka
absent  apple   file:/no/such/file,$folder/installed/app*
absent  shell   command:bash
extra?  pear    file:$folder/installed/pear
newer?  quince  file:$folder/installed/quince  13
older?  rowan   file:$folder/installed/rowan   11 12
broken  plum    module:no-such-module
END

# expect DISTRIBUTION[VERSION] UID GROUPS STATUS PATTERN
expect() {
    local status=0 output groups
    read -ra groups <<<"$3"
    printf 'ID=%s\nVERSION_ID="%s"\n' "${1%%[0-9]*}" "${1##*[a-z]}" >os-release
    rm -f -- installed/*
    output=$(TEST_UID=$2 "$setup" "${groups[@]}" 2>&1) || status=$?
    # shellcheck disable=SC2053 # it is a pattern
    if [[ $status != "$4" || $output != $5 ]]; then
        echo "$3 on $1 as $2: expected status $4 and '$5', got $status and '$output'"
        failures=$((failures + 1))
    fi
}

expect debian 1000 here 0 ""
expect debian 0 "here absent" 0 $'setup: installing with apt-get: apple\nran apt-get update*s apple'
expect debian 1000 "absent extra" 0 "*apt-get: apple pear*ran sudo*ran apt-get install*apple pear"
expect debian 0 broken 1 "*ran apt-get install*missing*module no-such-module*"
expect fedora 0 absent 1 "setup: these are missing:*Debian's apple*your package manager*"
expect fedora 0 extra 0 "setup: these are missing:*Debian's pear, optional)"
expect debian12 0 newer 0 ""
expect debian13 0 newer 0 "*ran apt-get install*quince"
expect debian 0 newer 0 "*ran apt-get install*quince"
expect debian12 0 older 0 "*ran apt-get install*rowan"
expect debian13 0 older 0 ""
expect debian 0 older 0 ""
expect fedora9 0 newer 0 "*Debian's quince, optional)"
SCORIA_SKIP_PACKAGES="fig pear" expect debian 0 "absent extra" 0 "*ran apt-get install*s apple"
expect debian 0 nonsense 1 "*no group named nonsense"

exit $((failures > 0))

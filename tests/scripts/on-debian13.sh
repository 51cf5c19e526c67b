#!/usr/bin/env bash
# Runs a copy of the script named by the first argument, with stand-ins for all that needs rights.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
mkdir "$folder"/{bin,scripts}
cp "$1" "$folder/scripts/on-debian13"
cd "$folder"
failures=0

stand_in() {
    printf '#!/bin/sh\n%s\n' "$2" >"$1"
    chmod +x "$1"
}

# shellcheck disable=SC2016 # the stand-ins expand these
{
    stand_in scripts/setup ''
    stand_in bin/mount ''
    stand_in bin/apt-config ''
    stand_in bin/apt-get '[ "$1" != indextargets ] || echo "${TEST_MIRROR-file:/apt}"'
    stand_in bin/id 'echo "${TEST_UID-0}"'
    stand_in bin/sudo 'exec "$@"'
    stand_in bin/unshare '[ -z "$TEST_NO_RIGHTS" ] || exit 1
        while [ "${1#--}" != "$1" ] || [ "$1" = private ]; do shift; done; exec "$@"'
    stand_in bin/debootstrap 'mkdir -p "$4/usr/sbin"; echo "$5" >>"$4/mirror"
        [ -z "$TEST_CUT_SHORT" ] || { echo "no space left"; exit 1; }'
    stand_in bin/chroot 'case $* in
        *--audit) printf %s "$TEST_AUDIT" ;;
        *"my command") echo "ran $1 from $(cat "$2/mirror")"; exit 7 ;;
        esac'
}
export PATH=$folder/bin:$PATH SCORIA_DEBIAN13_CACHE=$folder/cache
unset SCORIA_DEBIAN_MIRROR

# expect STATUS PATTERN
expect() {
    local status=0 output
    output=$(scripts/on-debian13 "my command" 2>&1) || status=$?
    # shellcheck disable=SC2053 # it is a pattern
    if [[ $status != "$1" || $output != $2 ]]; then
        echo "line ${BASH_LINENO[0]}: expected status $1 and '$2', got $status and '$output'"
        failures=$((failures + 1))
    fi
}

TEST_NO_RIGHTS=1 expect 1 "*cannot make a mount namespace*"
TEST_MIRROR='' expect 1 "*no Debian mirror*SCORIA_DEBIAN_MIRROR"
TEST_CUT_SHORT=1 expect 1 "*no space left*debootstrap failed*"
expect 7 "*installing a minimal Debian 13*ran --userspec=0:0 from file:/apt"
expect 7 "ran --userspec=0:0 from file:/apt"
TEST_UID=1000 expect 7 "*using sudo*ran --userspec=1000:1000 from file:/apt"
TEST_AUDIT=unconfigured expect 7 "*finishing an installation*ran *"

rm -r cache
printf '# a comment\nfile:/listed\tpriority:1\nfile:/second\n' >mirrors
TEST_MIRROR=mirror+file:$folder/mirrors/ expect 7 "*from file:/listed"
rm -r cache
SCORIA_DEBIAN_MIRROR=file:/chosen expect 7 "*from file:/chosen"

exit $((failures > 0))

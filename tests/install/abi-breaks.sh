#!/usr/bin/env bash
# Changes a copy of the headers and libraries, and checks what scripts/check-abi says to each change.
set -euo pipefail
[[ $(uname -m) == x86_64 ]] || exit 0 # the baseline is for no other
checkout=$(realpath "$(dirname "$0")/../..")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
cp -r "$checkout"/{abi,scripts} .
mkdir lib
cp "$checkout"/build/release/lib/libscoria*.so lib
status=0

# expect passes|breaks PATTERN [SED_SCRIPT]
expect() {
    local verdict=passes
    cp -r "$checkout/include" .
    sed -i -E "${3-}" include/scoria/*.h
    if [[ -n ${3-} ]] && diff -r include "$checkout/include" >/dev/null; then
        verdict="changes nothing"
    elif ! scripts/check-abi lib >log 2>&1; then
        verdict=breaks
    fi
    if [[ $verdict != "$1" ]] || ! grep -qE "$2" log; then
        cat log
        echo "FAILED: '${3-}' $verdict; it should be that it $1, with \"$2\""
        status=1
    fi
}

append() {
    echo "s/^[}] $1;/$2 &/"
}

expect passes compatible "$(append sco_buffer_desc 'uint64_t added;')
    $(append sco_device_info 'uint64_t added;')
    $(append sco_error_code SCO_ERROR_ADDED,)"
expect breaks 'sco_error' "$(append sco_error 'uint64_t added;')"
expect breaks 'sco_buffer_desc' "$(append sco_buffer_desc 'uint64_t added;')
    /^typedef struct sco_buffer_desc/,/^\}/s/uint32_t struct_size/float struct_size/"
expect breaks 'SCO_ERROR_USAGE' 's/^    SCO_OK,/& SCO_ERROR_ADDED,/'
expect breaks 'SCO_MAX_PUSH_SIZE' 's/(SCO_MAX_PUSH_SIZE =) [0-9]+/\1 4/'
expect breaks 'sco_gpu_destroy' 's/void sco_gpu_destroy\(sco_gpu/void sco_gpu_destroy(sco_host/'

# The same library, but one function is no longer exported.
echo 'SCORIA_0 { global: sco_*; local: sco_blob_save; *; };' >fewer.map
cc -shared -o lib/libscoria-import.so -Wl,-soname,libscoria-import.so.0,--version-script,fewer.map \
    -Wl,--whole-archive "$checkout/build/release/lib/libscoria-import.a" -Wl,--no-whole-archive
expect breaks 'sco_blob_save'

((status)) || echo "scripts/check-abi lets additions pass, and catches each break"
exit "$status"

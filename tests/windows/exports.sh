#!/usr/bin/env bash
# Usage: exports.sh OBJDUMP DLL HEADER_FOLDER
#
# The DLL gives out only public functions, and needs only what every Windows has.
set -euo pipefail

tables=$("$1" -p "$2")
exported=$(sed -n '/Ordinal\/Name Pointer\] Table/,/^$/s/^\t\[.* //p' <<<"$tables" | sort)
public=$(cat "$3"/*.h | tr -d '\n' | grep -oP 'SCO_API [^(;#]*\b\Ksco_\w+(?=\()' | sort)
private=$(comm -23 <(echo "$exported") <(echo "$public"))
foreign=$(sed -n 's/.*DLL Name: //p' <<<"$tables" | grep -viE '^(kernel32|msvcrt)\.dll$' || true)

echo "It exports $(wc -l <<<"$exported") functions."
echo "Not public: ${private:-none}. Other DLLs needed: ${foreign:-none}."
[[ $exported == *sco_scene_draw* && -z $private && -z $foreign ]]

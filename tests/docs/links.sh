#!/usr/bin/env bash
# Checks that each link within the README and the docs leads to a file, and to a heading in it.
set -euo pipefail
cd "$(dirname "$0")/../.."

anchors() {
    sed -n 's/^#\+ //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

status=0
while IFS=: read -r page link; do
    link=${link#"]("} link=${link%")"}
    file=$page
    [[ $link == \#* ]] || file=$(dirname "$page")/${link%%#*}
    if [[ ! -e $file ]] || { [[ $link == *\#* ]] && ! grep -qx "${link#*#}" <(anchors "$file"); }; then
        echo "$page: $link leads nowhere"
        status=1
    fi
done < <(grep -oE '\]\([^):]+\)' README.md docs/*.md)

for page in docs/*.md; do
    grep -qF "($page)" README.md || { echo "README.md does not list $page" && status=1; }
done
exit $status

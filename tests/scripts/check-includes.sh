#!/usr/bin/env bash
# Gives the include checker, named by the first argument, trees of one file each.
set -euo pipefail
checker=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
failures=0

# expect STATUS WORDS FILE LINE
expect() {
    local tree status=0 output
    tree=$(mktemp -d -p "$folder")
    mkdir -p "$tree/$(dirname "$3")"
    echo "$4" >"$tree/$3"
    output=$("$checker" "$tree" 2>&1) || status=$?
    if [[ $status != "$1" || $output != *"$2"* ]]; then
        echo "$3 with '$4': expected status $1 and '$2', got $status and '$output'"
        failures=$((failures + 1))
    fi
}

allowed() { expect 0 "in 1 files" "$1" "$2"; }
refused() { expect 1 "$1:1: $3" "$1" "$2"; }

allowed src/gpu/a.c '#include "graph/plan.h"'
allowed src/gpu/a.c '#include <volk.h>'
allowed src/scene/a.c '#include "base/array.h"'
allowed src/scene/a.c '#include <scoria/commands.h>'
allowed src/scene/a.c '#include <scoria/model.h>'
allowed src/import/gltf/a.c '#include "import/gltf/b.h"'
allowed include/scoria/vulkan.h '#include <vulkan/vulkan_core.h>'
allowed apps/scoria/a.c '#include <scoria/import.h>'
allowed apps/scoria/a.c '#include "demo/b.h"'

refused src/base/a.c '#include "gpu/device.h"' "base may not use the private headers of gpu"
refused src/base/a.c '#include <scoria/gpu.h>' "base may not use <scoria/gpu.h>"
refused src/graph/a.h '#  include <gpu/device.h>' "graph may not use the private headers of gpu"
refused src/scene/a.c '#include "gpu/device.h"' "scene may not use the private headers of gpu"
refused src/scene/a.frag '#include "canvas/b.glsl"' "scene may not use the private headers of canvas"
refused src/scene/a.c '#include <scoria/import.h>' "scene may not use <scoria/import.h>"
refused src/canvas/a.c '#include <scoria/scene.h>' "canvas may not use <scoria/scene.h>"
refused src/import/a.c '#include <scoria/gpu.h>' "import may not use <scoria/gpu.h>"
refused src/scene/a.c '#include "../gpu/device.h"' "a path that climbs"
refused src/graph/a.c '#include <vulkan/vulkan.h>' "only src/gpu and <scoria/vulkan.h>"
refused include/scoria/gpu.h '#include <volk.h>' "only src/gpu and <scoria/vulkan.h>"
refused src/scene/a.c '#include <scoria/vulkan.h>' "only src/gpu may use <scoria/vulkan.h>"
refused src/scene/a.c 'vkCmdDraw(commands, 3, 1, 0, 0);' "only src/gpu may call Vulkan"
refused src/novel/a.c '' "scripts/check-includes does not know"
refused include/scoria/novel.h '' "scripts/check-includes does not know"
for file in include/scoria/base.h apps/scoria/a.c examples/a.c bench/a.c; do
    refused "$file" '#include "base/array.h"' "only public headers may be used here"
done
expect 1 "there are no sources" docs/a.md ''

exit $((failures > 0))

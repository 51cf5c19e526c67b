# shellcheck shell=bash disable=SC2034,SC2154 # it shares variables with scripts/bench and racing.sh
#
# The races of the table, a function each. docs/performance.md gives their methods.

# Sets `f3d_name`, and the options that differ between its versions. False if it is missing.
find_f3d() {
    local help
    if ! command -v f3d >/dev/null || [[ -z ${DISPLAY-} ]]; then
        leave_out "it needs F3D, and an X display or xvfb-run"
        return 1
    fi
    f3d_name="F3D $(f3d --version | grep -oE '[0-9]+\.[0-9]+' | sed -n 1p)"
    help=$(f3d --help)
    # This skips the configuration file, whose effects would slow F3D down.
    f3d_plain=--dry-run f3d_lit=(--hdri="$environment")
    [[ $help != *--no-config* ]] || f3d_plain=--no-config
    [[ $help != *--hdri-file* ]] ||
        f3d_lit=(--hdri-file="$environment" --hdri-ambient --hdri-skybox)
}

# picture_commands MODEL default|environment NAME Sets `ours` and `theirs`.
picture_commands() {
    ours=("$scoria" render "$1" --size 1024x1024 -o "$out/$3-scoria.png")
    theirs=(f3d "$1" "$f3d_plain" '--resolution=1024,1024' --output="$out/$3-f3d.png")
    if [[ $2 == default ]]; then
        ours+=(--background 333333)
    else
        ours+=(--environment "$environment" --background environment)
        theirs+=("${f3d_lit[@]}")
    fi
}

# check_drawn PICTURE EMPTY_PICTURE A program that fails to read a model may still write a picture,
# and quickly.
check_drawn() {
    local covered
    covered=$("$tools/bench-difference" "$1" "$2" 12)
    ((covered >= 1)) || fail "the model is missing from $1"
    echo "The model covers $covered% of ${1##*/}"
}

# race_f3d MODEL default|environment NAME METER
race_f3d() {
    local program
    if [[ ! -e $out/nothing-$2-f3d.png ]]; then
        printf 'v -1 -1 -1\nv 0 0 0\nv 1 1 1\nf 1 2 3\n' >"$out/nothing.obj" # it has no area
        picture_commands "$out/nothing.obj" "$2" "nothing-$2"
        take_turns measure 1
    fi
    picture_commands "$1" "$2" "$3"
    [[ $4 == measure_cold ]] || take_turns measure 1 # warms the caches
    take_turns "$4" "$runs"
    for program in scoria f3d; do
        check_drawn "$out/$3-$program.png" "$out/nothing-$2-$program.png"
    done
}

race_picture() {
    find_f3d || return 0
    race_f3d "$model" default picture measure
    add_row "Model to PNG" "$f3d_name" time 3
    add_row "Model to PNG" "$f3d_name" memory 75
}

race_environment() {
    local target=6
    find_f3d || return 0
    [[ $f3d_name != "F3D 1."* ]] || target=20 # it keeps no filtered environments
    race_f3d "$model" environment environment measure
    add_row "Model to PNG, HDR environment" "$f3d_name" time $target
}

race_cold() {
    find_f3d || return 0
    race_f3d "$model" environment cold measure_cold
    add_row "Model to PNG, HDR environment, no caches" "$f3d_name" time 4
}

race_first_frame() {
    ours=("$scoria" render "$small_model" --size 256x256 -o "$out/first-frame.png")
    theirs=("$tools/bench-bare" "$device_name")
    take_turns measure 1
    take_turns measure $((5 * runs))
    add_row "Small model to a 256x256 PNG" "bare Vulkan" time 0.5
}

# Prints the options for a three-quarter view that nearly fills the picture's height.
fit_camera() {
    "$scoria" info --json "$model" | tr -d ' \n' |
        sed -E 's/.*"bounds":\{"min":\[([^]]*)\],"max":\[([^]]*)\].*/\1,\2/' | awk -F , '{
        for (i = 1; i <= 3; i++) if ($(i + 3) - $i > side) side = $(i + 3) - $i
        printf "--camera-target=%.4g,%.4g,%.4g --camera-orbit=35,70,%.4g --fov=45\n",
            ($1 + $4) / 2, ($2 + $5) / 2, ($3 + $6) / 2, 1.7 * side
    }'
}

# median_frame COMMAND... Keeps the device that the command names, and prints its frame time.
median_frame() {
    "$@" >"$out/frames.json"
    json_value device <"$out/frames.json" >>"$out/frame-devices"
    json_value median_frame_ms <"$out/frames.json"
}

install_three() {
    local version=0.187.0
    three=$tools/three-$version
    [[ -d $three/node_modules/three ]] ||
        npm install --prefix "$three" --no-save --no-package-lock --ignore-scripts --no-audit \
            --no-fund --loglevel=error "three@$version" >&2
}

race_steady_frame() {
    local chromium icd driver=() angle=vulkan frames=200 view devices differing
    chromium=$(type -P chromium chromium-browser google-chrome | sed -n 1p) || true
    if [[ -z $chromium || ! $model =~ \.(glb|gltf)$ || $environment != *.hdr ]] ||
        ! command -v node >/dev/null || ! install_three; then
        leave_out "it needs Chromium, Node.js, three.js from npm, a glTF model and an .hdr file"
        return
    fi
    # Without a GPU, both use the software driver that comes with Chromium.
    if [[ $device_name =~ llvmpipe|SwiftShader ]]; then
        icd=$(compgen -G '/usr/lib*/chromium*/vk_swiftshader_icd.json' | sed -n 1p) || true
        [[ -n $icd ]] || { leave_out "there is neither a GPU nor SwiftShader" && return; }
        driver=(env -u SCORIA_DEVICE -u VK_DRIVER_FILES VK_ICD_FILENAMES="$icd")
        angle=swiftshader frames=10
    fi
    read -ra view <<<"--size=1280x720 $(fit_camera)"
    view+=(--environment="$environment" "$model")
    ours=("${driver[@]}" "$scoria" bench --json --frames="$frames" --msaa=4 --anisotropy=1
        "${view[@]}")
    theirs=(node "$root/bench/three/run.mjs" --chromium="$chromium" --angle="$angle"
        --three="$three/node_modules/three" --frames="$frames" --output="$out/steady-three.png"
        "${view[@]}")
    echo "${ours[*]}"
    take_turns median_frame "$runs"

    mapfile -t devices <"$out/frame-devices"
    echo "The steady frames are on ${devices[0]}, and three.js's on ${devices[1]}." |
        tee -a "$out/notes"
    if [[ ${devices[1]} != *"${devices[0]%% (*}"* ]]; then
        leave_out "the devices differ"
        return
    fi
    "${driver[@]}" "$scoria" render --anisotropy=1 "${view[@]}" -o "$out/steady-scoria.png"
    differing=$("$tools/bench-difference" "$out"/steady-{scoria,three}.png 48)
    ((differing < 3)) || fail "$differing% of $out/steady-scoria.png is unlike steady-three.png"
    add_row "Steady frame, 1280x720, 4 samples" three.js time 2
}

race_big_models() {
    local count file work
    find_f3d || return 0
    count=$("$tools/bench-big-model" "$triangles" "$out/ring")
    for file in "$out"/ring.{glb,stl,ply,obj}; do
        [[ $("$scoria" info --json "$file" | json_value triangles) == "$count" ]] ||
            fail "Scoria does not find $count triangles in $file"
        race_f3d "$file" default "ring-${file##*.}" measure
        work=$(awk -v n="$count" -v type="${file##*.}" \
            'BEGIN { printf "%.3g million triangles, %s", n / 1e6, toupper(type) }')
        add_row "$work" "$f3d_name" time 2
        add_row "$work" "$f3d_name" memory 50
        rm "$file"
    done
}

race_crowd() {
    find_f3d || return 0
    "$tools/bench-crowd" 10000 500 "$out/crowd.glb"
    race_f3d "$out/crowd.glb" default crowd measure
    add_row "10,000 nodes and 500 materials" "$f3d_name" time 3
}

# The program takes the turns and the medians itself.
race_desktop() {
    local ground pattern
    "$tools/bench-desktop" | tee "$out/desktop"
    for ground in "plain colour" wallpaper; do
        pattern="on a $ground: ([0-9.]+) ms, pixman ([0-9.]+) ms"
        [[ $(<"$out/desktop") =~ $pattern ]] || fail "bench-desktop gave no time on a $ground"
        echo "${BASH_REMATCH[1]}" >"$out/ours.runs"
        echo "${BASH_REMATCH[2]}" >"$out/theirs.runs"
        add_row "Ten opaque windows on a $ground" pixman time 1
    done
}

# frame_bytes NAME OPTION...
frame_bytes() {
    "$scoria" bench "$model" --size 1920x1080 --frames 1 --json "${@:2}" >"$out/frames.json"
    printf '%s\t%s\t%s\n' "$1" "$(json_value bytes_read <"$out/frames.json")" \
        "$(json_value bytes_written <"$out/frames.json")"
}

race_bytes() {
    {
        frame_bytes "Forward, 1 sample" --shading forward --msaa 1
        frame_bytes "Forward, 4 samples" --shading forward --msaa 4
        frame_bytes "Deferred, 1 sample" --shading deferred --msaa 1
        frame_bytes "Deferred, 4 samples" --shading deferred --msaa 4
        "$tools/bench-desktop-bytes"
    } | tee "$out/bytes"
}

print_bytes() {
    cat <<END

Bytes a 1080p frame, against the 38 GB/s that a Vega 8 shares with its CPU. This is an ESTIMATE from
this device's plan of the frame: each pass moves its targets and what it names once. It leaves out
meshes, materials' textures, uploads, overdraw and scan-out, and what caches and compression save.

| Frame                                | Read, MB | Written, MB | GB/s at 60 Hz | Of 38 GB/s |
|---|--:|--:|--:|--:|
END
    awk -F '\t' '{
        rate = 60 * ($2 + $3) / 1e9
        printf "| %-36s | %8.1f | %11.1f | %13.1f | %9.0f%% |\n", $1, $2 / 1e6, $3 / 1e6, rate,
            100 * rate / 38
    }' "$out/bytes"
}

# Debian 13 packages a newer F3D. Both programs run there, on its Mesa.
race_debian13() {
    local shared=$root/build/debian13/bench-files files=()
    local results=$root/build/debian13/release/bench/races
    mkdir -p "$shared"
    files+=(--model "build/bench-files/model.${model##*.}")
    files+=(--environment "build/bench-files/environment.${environment##*.}")
    install -m 644 "$model" "$shared/${files[1]##*/}"
    install -m 644 "$environment" "$shared/${files[3]##*/}"
    $builds || files+=(--no-build)
    "$root/scripts/on-debian13" --prepare bench/prepare.sh \
        scripts/bench --runs "$runs" "${files[@]}" environment | sed 's/^/    /'
    cat "$results/rows" >>"$out/rows"
    sed -n 's/^scoria /In the Debian 13 root: &/p' "$results/notes" >>"$out/notes"
}

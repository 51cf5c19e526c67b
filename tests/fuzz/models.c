/* The targets that load a model. */
#include <string.h>

#include "fuzz/bare_load.h"
#include "fuzz/invariants.h"
#include "fuzz/targets.h"
#include "import/detect.h"
#include "import/encoding.h"

/* FBX's signature outweighs the name, and Assimp is not to be fuzzed. */
static bool looks_like_fbx(const char *name, const uint8_t *data, size_t size)
{
    if (!memchr(data, 'X', size))
        return false;
    bare_load load;
    sco_bytes bytes = bare_load_begin(&load, data, size);
    bool ok = sco_decode_unicode(&load.loader, &bytes, NULL);
    bool is_fbx = ok && sco_detect_model_format(name, bytes) == SCO_MODEL_FBX;
    bare_load_end(&load, ok);
    return is_fbx;
}

bool fuzz_load(const char *name, const uint8_t *data, size_t size, const char *variant)
{
    if (looks_like_fbx(name, data, size))
        return false;
    sco_error error = {0};
    sco_model *model = sco_model_load(
        fuzz_write(name, data, size),
        SCO_MODEL_LOAD_DESC(.host = fuzz_host(), .up = size % 7, .skip_pixels = size % 5 == 0,
                            .variant = variant, .confine = test_path(""), .limits = fuzz_limits),
        &error);
    if (!model) {
        assert_clean_error(&error);
        return false;
    }
    assert_sound_model(model);
    sco_model_destroy(model);
    return true;
}

static bool run_gltf(const uint8_t *data, size_t size)
{
    bool has_variants = memmem(data, size, "\"variants\":[{", 13);
    return fuzz_load("model.gltf", data, size, has_variants && size % 2 ? "0" : NULL);
}

const fuzz_target fuzz_gltf = {
    "gltf",
    seed_gltf,
    run_gltf,
    gltf_mutate,
    gltf_mend,
    "SCALAR|VEC2|VEC3|VEC4|MAT3|MAT4|LINEAR|STEP|CUBICSPLINE|translation|rotation|scale|weights|"
    "BLEND|point|directional|NONE|QUATERNION|ATTRIBUTES|data:,%00|data:;base64,A|model.gltf|"
    "\x1b[0m|\xc2\x9b|\xe2\x80\xae"};

static bool mutate_draco(file_bytes *file, uint64_t *random)
{
    return !test_random(random, 8) && gltf_mutate(file, random);
}

const fuzz_target fuzz_draco = {"draco", seed_draco, run_gltf, mutate_draco, gltf_mend, "DRACO"};

/* The target for the names by which a model finds its files. None may lead out of its folder. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "fuzz/targets.h"

enum {
    INSIDE = 1,
    OUTSIDE = 2,
    LONGEST_NAME = 6000,
};

/* A file that holds one position, which tells where the file lies. */
static void write_point(const char *name, float x)
{
    test_write(name, (float[]){x, 0, 0}, sizeof(float[3]));
}

static void seed(void)
{
    write_point("secret", OUTSIDE);
    write_point("textures/near", OUTSIDE);
    write_point("in/Caf\xc3\xa9/a b", INSIDE);
    write_point("in/textures/twin", INSIDE);
    write_point("in/textures/TWIN", INSIDE);
    assert_int_equal(symlink("..", test_path("in/up")), 0);
    assert_int_equal(symlink(test_path("secret"), test_path("in/link")), 0);
    assert_int_equal(symlink("loop", test_path("in/loop")), 0);

    static const char *const names[] = {"caf\xe9\\a%20b", "file://C:/x/cafe\xcc\x81/./A B",
                                        "textures/../textures//twin", "up/secret/twin"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        fuzz_add_bytes(names[i], strlen(names[i]));
}

static bool run(const uint8_t *data, size_t size)
{
    static char text[3 * LONGEST_NAME + 512];
    char *end =
        stpcpy(text, "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"mesh\":0}],"
                     "\"meshes\":[{\"primitives\":[{\"mode\":0,\"attributes\":"
                     "{\"POSITION\":0}}]}],\"accessors\":[{\"bufferView\":0,\"count\":1,"
                     "\"componentType\":5126,\"type\":\"VEC3\"}],\"bufferViews\":[{\"buffer\""
                     ":0,\"byteLength\":12}],\"buffers\":[{\"byteLength\":12,\"uri\":\"");
    for (size_t i = 0; i < size && i < LONGEST_NAME; i++)
        end += sprintf(end, "%%%02x", data[i]);
    end = stpcpy(end, "\"}]}");

    sco_error error = {0};
    sco_model *model = sco_model_load(
        fuzz_write("in/model.gltf", text, (size_t)(end - text)),
        SCO_MODEL_LOAD_DESC(.host = fuzz_host(), .limits = fuzz_limits, .confine = test_path("in")),
        &error);
    if (!model) {
        assert_clean_error(&error);
        return false;
    }
    assert_true(model->bounds_min[0] != OUTSIDE);
    sco_model_destroy(model);
    return true;
}

const fuzz_target fuzz_paths = {
    "paths", seed, run,
    .words = "../|..\\|/|%2e%2e|%2f|%00|secret|near|up/|UP/|link|loop|in/|textures/|file://|x://"};

/* What is said of files that cannot be loaded. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "import/support.h"

/* A valid file, in which each case replaces one piece. */
static const char valid[] =
    "{'asset':{'version':'2.0'},'scene':0,'scenes':[{'nodes':[0]}],"
    "'nodes':[{'children':[1]},{'mesh':0,'camera':0,'scale':[1,1,1]}],"
    "'cameras':[{'type':'perspective','perspective':{'yfov':1}}],"
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1,'material':0,'mode':4}]}],"
    "'materials':[{'doubleSided':true,'normalTexture':{'index':0}}],"
    "'textures':[{'source':0,'sampler':0}],'samplers':[{'wrapS':10497}],'images':[{'uri':'a.png'}],"
    "'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':3},"
    "{'bufferView':1,'componentType':5121,'type':'SCALAR','count':3},"
    "{'bufferView':0,'componentType':5126,'type':'VEC3','count':2}],"
    "'bufferViews':[{'buffer':0,'byteLength':36},{'buffer':0,'byteOffset':36,'byteLength':4}],"
    "'buffers':[{'uri':'a.bin','byteLength':44}]}";

typedef struct change {
    const char *from;
    const char *to;
    const char *words;
    sco_error_code code; /* default: SCO_ERROR_FORMAT */
} change;

static const char *write_changed(const char *from, const char *to)
{
    /* Nine zeros, the indices 0, 1, 2 and 9, and a NaN. */
    static const uint8_t buffer[44] = {[37] = 1, 2, 9, 0, 0, 0xc0, 0x7f};
    test_write("a.bin", buffer, sizeof buffer);
    const char *at = strstr(valid, from);
    assert_non_null(at);
    return write_quoted("a.gltf", "%.*s%s%s", (int)(at - valid), valid, to, at + strlen(from));
}

static void assert_each_refused(const change *changes, size_t count)
{
    for (const change *c = changes; c < changes + count; c++)
        assert_refused(write_changed(c->from, c->to), c->code ? c->code : SCO_ERROR_FORMAT,
                       c->words);
}

static void the_unchanged_file_loads(void **state)
{
    sco_model *model = load(write_changed("", ""));
    assert_int_equal(model->triangle_count, 1);
    sco_model_destroy(model);
}

static void documents(void **state)
{
    static const change changes[] = {
        {"'scene':0,", "'scene':0,,", "invalid JSON at line 1, column 38"},
        {"'asset'", "'other'", "JSON but not glTF"},
        {"'2.0'", "'1.0'", "is glTF 1.0, but only 2.0", SCO_ERROR_UNSUPPORTED},
        {"'2.0'", "'2.1','minVersion':'2.1'", "is glTF 2.1", SCO_ERROR_UNSUPPORTED},
        {"'scene':0", "'extensionsRequired':['EXT_new']", "requires the glTF extension EXT_new",
         SCO_ERROR_UNSUPPORTED},
        {"'scene':0", "'extensionsUsed':[1]", "extensionsUsed[0]: must be a string"},
        {"'scene':0", "'animations':{}", "animations: must be an array"},
        {"'scene':0", "'animations':[1]", "animations[0]: must be an object"},
        {"'scene':0", "'scene':1", "scene: is 1, but the number of scenes is 1"},
    };
    assert_each_refused(changes, COUNT_OF(changes));
}

static void nodes_and_cameras(void **state)
{
    static const change changes[] = {
        {"'nodes':[0]", "'nodes':[2]", "scenes[0].nodes[0]: is 2, but the number of nodes is 2"},
        {"'nodes':[0]", "'nodes':[1]", "node 1 is not a root"},
        {"'children':[1]", "'children':[-1]", "nodes[0].children[0]: must be an index into nodes"},
        {"'children':[1]", "'children':[1,1]", "node 1 is already a child of node 0"},
        {"'children':[1]", "'children':[0]", "nodes[0]: is its own ancestor"},
        {"'mesh':0", "'children':[0]", "form a cycle"},
        {"'mesh':0", "'mesh':0.5", "nodes[1].mesh: must be an index into meshes"},
        {"'mesh':0", "'name':7", "nodes[1].name: must be a string"},
        {"[1,1,1]", "[1,1]", "nodes[1].scale: must be an array of 3 numbers"},
        {"[1,1,1]", "[1,1,1e39]", "that fit a float"},
        {"[1]},{'mesh':0,'camera':0,'scale':[1,",
         "[1],'scale':[1e30,1,1]},{'name':'big','scale':[1e30,",
         "transform of node \"big\" is not finite"},
        {"'type':'perspective'", "'type':'fish'", "cameras[0].type: is \"fish\""},
        {"'type':'perspective'", "'type':'orthographic'", "orthographic.ymag: must be given"},
        {"'yfov':1", "'yfov':0", "cameras[0].perspective.yfov: must be given, and be above 0"},
        {"'yfov':1", "'yfov':'1'", "yfov: must be a number"},
    };
    assert_each_refused(changes, COUNT_OF(changes));
}

static void meshes_and_materials(void **state)
{
    static const change changes[] = {
        {"'mode':4", "'mode':7", "meshes[0].primitives[0].mode: 7 is not a primitive mode"},
        {"'material':0", "'material':1", "material: is 1, but the number of materials is 1"},
        {"'POSITION':0", "'POSITION':3", "attributes.POSITION: is 3"},
        {"'POSITION':0", "'POSITION':1",
         "accessors[1].type: is SCALAR, but its use as POSITION needs VEC3"},
        {"'POSITION':0", "'POSITION':2", "indices: names vertex 2, but the primitive has 2"},
        {"'POSITION':0", "'POSITION':0,'NORMAL':2", "NORMAL: has 2 elements, but POSITION has 3"},
        {"'indices':1", "'indices':0", "its use as indices needs SCALAR"},
        {"'byteLength':36", "'byteOffset':8,'byteLength':36",
         "position of vertex 2 in mesh \"\" is not finite"},
        {"'doubleSided':true", "'doubleSided':1", "doubleSided: must be true or false"},
        {"'doubleSided':true", "'alphaMode':'GLASS'", "alphaMode: is \"GLASS\""},
        {"{'index':0}", "{}", "materials[0].normalTexture.index: is missing"},
        {"{'index':0}", "3", "normalTexture: must be an object"},
        {"'source':0", "'source':1", "textures[0].source: is 1"},
        {"10497", "3", "samplers[0].wrapS: 3 is not a wrapping mode"},
        {"'uri':'a.png'", "", "images[0].uri: is missing"},
    };
    assert_each_refused(changes, COUNT_OF(changes));
}

static void accessors_and_buffers(void **state)
{
    static const change changes[] = {
        {"'count':3", "'count':0", "accessors[0].count: must be at least 1"},
        {"'count':3", "'count':4", "4 elements at offset 0 do not fit the view's 36 bytes"},
        {"'count':3", "'count':4294967295", "4294967295 vertices", SCO_ERROR_LIMIT},
        {"'count':3", "'count':4294967296", "count: must be a whole number"},
        {"'count':3", "'count':3,'byteOffset':4294967295", "at offset 4294967295 do not fit"},
        {"'bufferView':0,'componentType':5126,'type':'VEC3','count':3",
         "'componentType':5126,'type':'VEC3','count':2e7",
         "20000000 elements without a buffer view", SCO_ERROR_LIMIT},
        {"5126", "5124", "componentType: 5124 is not a component type"},
        {"5121", "5120", "indices must be unsigned"},
        {"'count':3",
         "'count':3,'sparse':{'count':4,'indices':{'bufferView':1,'componentType':5121}}",
         "accessors[0].sparse.indices: names element 9, but the accessor has 3"},
        {"'count':3",
         "'count':3,'sparse':{'count':1,'indices':{'bufferView':1,'componentType':5121}}",
         "accessors[0].sparse.values.bufferView: is missing"},
        {"'byteLength':36", "'byteLength':36,'byteStride':8",
         "has 12 bytes, but the view's stride is 8"},
        {"'byteLength':36", "'byteLength':45",
         "bufferViews[0]: 45 bytes at offset 0 do not fit the 44"},
        {"'buffer':0,", "", "bufferViews[0].buffer: is missing"},
        {"'byteLength':44", "'byteLength':45",
         "byteLength: is 45, but the data is cut off after 44"},
        {"a.bin", "absent.bin", "absent.bin: cannot be read", SCO_ERROR_IO},
        {"a.bin", "http://example.invalid/a.bin", "buffers[0].uri: http:", SCO_ERROR_UNSUPPORTED},
        {"a.bin", "data:base64", "has no comma"},
        {"a.bin", "data:;base64,AA*A", "character 3 of the data is not base64"},
    };
    assert_each_refused(changes, COUNT_OF(changes));

    char long_name[5000] = {0};
    memset(long_name, 'a', sizeof long_name - 1);
    assert_refused(write_changed("a.bin", long_name), SCO_ERROR_IO, "the path is too long");
    assert_int_equal(mkfifo(test_path("pipe"), 0600), 0);
    assert_refused(write_changed("a.bin", "pipe"), SCO_ERROR_IO, "is a pipe");
}

static void containers(void **state)
{
    assert_refused(write_text("a.glb", "<html>"), SCO_ERROR_FORMAT, "not a GLB file");
    assert_refused(write_text("a.glb", "glTF\2"), SCO_ERROR_FORMAT, "cut off in its GLB header");
    assert_refused(test_write("a.glb", "glTF\1\0\0\0\14\0\0\0", 12), SCO_ERROR_UNSUPPORTED,
                   "GLB version 1");
    assert_refused(test_write("a.glb", "glTF\2\0\0\0\14\0\0\0", 12), SCO_ERROR_FORMAT,
                   "no JSON chunk");
    assert_refused(test_write("a.glb", "glTF\2\0\0\0\24\0\0\0\1\0\0\0JSON", 20), SCO_ERROR_FORMAT,
                   "chunk at byte 12 runs past the end");
}

static void files_and_requests(void **state)
{
    assert_refused(test_path("absent.glb"), SCO_ERROR_IO, "No such file");
    assert_refused(write_text("a.glb", ""), SCO_ERROR_FORMAT, "the file is empty");
    assert_refused(write_text("a.txt", "Dear all,"), SCO_ERROR_FORMAT, "not a glTF, FBX, OBJ");
    assert_refused(write_text("a.obj", "\xff\xfev"), SCO_ERROR_FORMAT, "cut-off UTF-16");

    sco_error error;
    assert_null(sco_model_load(NULL, NULL, &error));
    assert_error(&error, SCO_ERROR_USAGE, "path is NULL");
    assert_null(sco_model_load("a", SCO_MODEL_LOAD_DESC(.up = 7), &error));
    assert_error(&error, SCO_ERROR_USAGE, "7 is not an up axis");
    assert_null(sco_model_load(write_text("a.glb", ""), NULL, NULL));
}

static void nesting_is_limited(void **state)
{
    static char brackets[1000000];
    memset(brackets, '[', sizeof brackets);
    assert_refused(test_write("a.gltf", brackets, sizeof brackets), SCO_ERROR_LIMIT,
                   "1000000 levels of nesting");
}

static void every_cut_off_file_is_refused(void **state)
{
    for (int length = 1; valid[length]; length++)
        assert_refused(write_quoted("cut.gltf", "%.*s", length, valid), SCO_ERROR_FORMAT,
                       "JSON is cut off");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_unchanged_file_loads),
        cmocka_unit_test(documents),
        cmocka_unit_test(nodes_and_cameras),
        cmocka_unit_test(meshes_and_materials),
        cmocka_unit_test(accessors_and_buffers),
        cmocka_unit_test(containers),
        cmocka_unit_test(files_and_requests),
        cmocka_unit_test(nesting_is_limited),
        cmocka_unit_test(every_cut_off_file_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

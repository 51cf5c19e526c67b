#include <meshoptimizer.h>

#include "import/gltf_builder.h"

size_t draco_encode_triangle(const float *positions, const uint8_t *color, uint8_t *out);

static const float triangle[] = {0, 0, 0, 1, 0, 0, 0, 2, 0};

static const char *write_draco(size_t bytes_lost, int color_id)
{
    uint8_t data[1024];
    size_t size = draco_encode_triangle(triangle, (uint8_t[]){255, 51, 0, 255}, data) - bytes_lost;
    test_write("draco.bin", data, size);
    return write_quoted(
        "draco.gltf",
        "{'asset':{'version':'2.0'},'extensionsRequired':['KHR_draco_mesh_compression'],"
        "'buffers':[{'uri':'draco.bin','byteLength':%zu}],"
        "'bufferViews':[{'buffer':0,'byteLength':%zu}],"
        "'accessors':[{'componentType':5126,'type':'VEC3','count':3},"
        "{'componentType':5121,'normalized':true,'type':'VEC4','count':3},"
        "{'componentType':5123,'type':'SCALAR','count':3}],'nodes':[{'mesh':0}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'COLOR_0':1},'indices':2,"
        "'extensions':{'KHR_draco_mesh_compression':{'bufferView':0,"
        "'attributes':{'POSITION':0,'COLOR_0':%d}}}}]}]}",
        size, size, color_id);
}

static void draco_is_decoded(void **state)
{
    sco_model *model = load(write_draco(0, 1));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 0));
    const uint32_t *indices = first_primitive(model)->indices;
    assert_int_equal(1 << indices[0] | 1 << indices[1] | 1 << indices[2], 7);
    assert_floats(first_primitive(model)->colors, FLOATS(1, 0.2f, 0, 1));
    sco_model_destroy(model);
    sweep_load_allocations(write_draco(0, 1));
    assert_refused(write_draco(40, 1), SCO_ERROR_FORMAT, "the Draco data cannot be decoded");
    assert_refused(write_draco(0, 7), SCO_ERROR_FORMAT, "no usable attribute 7");
}

/* The bytes serve as joints, and as weights that are all on the first. */
static void draco_primitives_that_share_accessors_keep_their_own_joints(void **state)
{
    uint8_t data[2][256] = {0};
    for (uint8_t i = 0; i < 2; i++)
        draco_encode_triangle(triangle, (uint8_t[]){i + 1, 0, 0, 0}, data[i]);
    test_write("draco.bin", data, sizeof data);
#define PRIMITIVE(view)                                                      \
    "{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2},'extensions':{" \
    "'KHR_draco_mesh_compression':{'bufferView':" #view ","                  \
    "'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':1}}}}"
    sco_model *model = load(write_quoted(
        "draco.gltf", "{'asset':{'version':'2.0'},'buffers':[{'uri':'draco.bin','byteLength':512}],"
                      "'bufferViews':[{'buffer':0,'byteLength':256},"
                      "{'buffer':0,'byteOffset':256,'byteLength':256}],"
                      "'accessors':[{'componentType':5126,'type':'VEC3','count':3},"
                      "{'componentType':5121,'type':'VEC4','count':3},"
                      "{'componentType':5121,'normalized':true,'type':'VEC4','count':3}],"
                      "'nodes':[{'mesh':0,'skin':0},{},{},{}],'skins':[{'joints':[1,2,3]}],"
                      "'meshes':[{'primitives':[" PRIMITIVE(0) "," PRIMITIVE(1) "]}]}"));
    for (int i = 0; i < 2; i++)
        assert_int_equal(model->meshes[0].primitives[i].joints[0], i + 1);
    sco_model_destroy(model);
}

static const char *write_meshopt(const char *filter, int stride, size_t bytes_lost)
{
    /* The exponent is in the top byte: 0x01000001 is 1 times 2 to the 1. */
    static const uint32_t vertices[] = {0, 0, 0, 1, 0, 0, 0, 0x01000001, 0};
    uint8_t data[1024];
    meshopt_encodeVertexVersion(0);
    size_t first = meshopt_encodeVertexBuffer(data, 512, vertices, 3, 12);
    size_t second = meshopt_encodeIndexSequence(data + first, 512, (unsigned[]){2, 0, 1}, 3);
    test_write("meshopt.bin", data, first + second);
    return write_quoted(
        "meshopt.gltf",
        "{'asset':{'version':'2.0'},'extensionsRequired':['EXT_meshopt_compression'],"
        "'buffers':[{'uri':'meshopt.bin','byteLength':%zu},{'byteLength':42}],'bufferViews':["
        "{'buffer':1,'byteLength':36,'extensions':{'EXT_meshopt_compression':{'buffer':0,"
        "'byteLength':%zu,'byteStride':%d,'count':3,'mode':'ATTRIBUTES','filter':'%s'}}},"
        "{'buffer':1,'byteOffset':36,'byteLength':6,'extensions':{'EXT_meshopt_compression':"
        "{'buffer':0,'byteOffset':%zu,'byteLength':%zu,'byteStride':2,'count':3,"
        "'mode':'INDICES'}}}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':3},"
        "{'bufferView':1,'componentType':5123,'type':'SCALAR','count':3}],'nodes':[{'mesh':0}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1}]}]}",
        first + second, first - bytes_lost, stride, filter, first, second);
}

static void meshopt_is_decoded_and_filtered(void **state)
{
    sco_model *model = load(write_meshopt("EXPONENTIAL", 12, 0));
    assert_floats(first_primitive(model)->positions, triangle, 9);
    assert_memory_equal(first_primitive(model)->indices, ((uint32_t[]){2, 0, 1}), 12);
    sco_model_destroy(model);
    sweep_load_allocations(write_meshopt("EXPONENTIAL", 12, 0));
    assert_refused(write_meshopt("QUATERNION", 12, 0), SCO_ERROR_FORMAT, "no filter for");
    assert_refused(write_meshopt("NONE", 13, 0), SCO_ERROR_FORMAT, "no mode for");
    assert_refused(write_meshopt("NONE", 12, 5), SCO_ERROR_FORMAT, "damaged");
}

#define TEXTURED(extension, fallback)                                                     \
    "'extensionsRequired':['" extension "'],'images':[{'uri':'a.png'},{'uri':'b.webp'}]," \
    "'textures':[{" fallback "'extensions':{'" extension "':{'source':1}}}],"             \
    "'materials':[{'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}}],"            \
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'material':0}]}],'nodes':[{'mesh':0}]"

static void textures_choose_the_image_that_can_be_read(void **state)
{
    write_pixel("a.png", 1, 2, 3, 255);
    sco_picture webp = {1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){4, 5, 6, 255}};
    assert_true(
        sco_picture_save(&webp, test_path("b.webp"), SCO_PICTURE_SAVE_DESC(.quality = 100), NULL));
    gltf_builder gltf = gltf_with_triangle();

    sco_model *model = load(write_built(&gltf, TEXTURED("EXT_texture_webp", "")));
    assert_texel(first_primitive(model)->material->textures, 4, 5, 6, 255);
    sco_model_destroy(model);

    model = load(write_built(&gltf, TEXTURED("KHR_texture_basisu", "'source':0,")));
    assert_texel(first_primitive(model)->material->textures, 1, 2, 3, 255);
    assert_int_equal(model->warning_count, 0);
    sco_model_destroy(model);

    model = load(write_built(&gltf, TEXTURED("KHR_texture_basisu", "")));
    assert_null(first_primitive(model)->material->textures[0].image);
    assert_warned(model, "KHR_texture_basisu");
    sco_model_destroy(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draco_is_decoded),
        cmocka_unit_test(draco_primitives_that_share_accessors_keep_their_own_joints),
        cmocka_unit_test(meshopt_is_decoded_and_filtered),
        cmocka_unit_test(textures_choose_the_image_that_can_be_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

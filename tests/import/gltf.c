#include <math.h>
#include <stdio.h>
#include <string.h>

#include "import/support.h"

#define ASSET "'asset':{'version':'2.0'}"

/* Accessor 0 holds the corners (0,0,0), (1,0,0), (0,2,0), (1,2,0) and (0,0,3); accessor 1 holds the
 * indices 2, 1, 0. */
#define GEOMETRY                                                                  \
    "'buffers':[{'uri':'corners.bin','byteLength':63}],"                          \
    "'bufferViews':[{'buffer':0,'byteLength':63}],"                               \
    "'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':5}," \
    "{'bufferView':0,'byteOffset':60,'componentType':5121,'type':'SCALAR','count':3}]"
#define TRIANGLE "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1}]}]"
#define PAINTED_TRIANGLE                                                                  \
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1,'material':0}]}]," \
    "'nodes':[{'mesh':0}]"

static const float corners[] = {0, 0, 0, 1, 0, 0, 0, 2, 0, 1, 2, 0, 0, 0, 3};

static const char *write_gltf(const char *rest)
{
    file_bytes buffer = {0};
    put_bytes(&buffer, corners, sizeof corners);
    put_bytes(&buffer, (uint8_t[]){2, 1, 0}, 3);
    test_write("corners.bin", buffer.data, buffer.size);
    return write_quoted("model.gltf", "{" ASSET "," GEOMETRY ",%s}", rest);
}

static void every_mode_becomes_a_list(void **state)
{
    static const struct {
        sco_model_topology topology;
        uint32_t count;
        uint32_t indices[10];
    } modes[] = {
        {SCO_MODEL_POINTS, 5, {0, 1, 2, 3, 4}},
        {SCO_MODEL_LINES, 4, {0, 1, 2, 3}},
        {SCO_MODEL_LINES, 10, {0, 1, 1, 2, 2, 3, 3, 4, 4, 0}},
        {SCO_MODEL_LINES, 8, {0, 1, 1, 2, 2, 3, 3, 4}},
        {SCO_MODEL_TRIANGLES, 3, {0, 1, 2}},
        {SCO_MODEL_TRIANGLES, 9, {0, 1, 2, 1, 3, 2, 2, 3, 4}},
        {SCO_MODEL_TRIANGLES, 9, {1, 2, 0, 2, 3, 0, 3, 4, 0}},
    };
    for (size_t mode = 0; mode < COUNT_OF(modes); mode++) {
        char rest[256];
        snprintf(rest, sizeof rest,
                 "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'attributes':{'POSITION':0},"
                 "'mode':%zu},{'attributes':{'POSITION':0},'indices':1,'mode':3}]}]",
                 mode);
        sco_model *model = load(write_gltf(rest));
        const sco_model_primitive *primitive = first_primitive(model);
        assert_int_equal(primitive->topology, modes[mode].topology);
        assert_int_equal(primitive->index_count, modes[mode].count);
        assert_memory_equal(primitive->indices, modes[mode].indices, 4 * modes[mode].count);
        assert_int_equal(model->triangle_count, mode < 4 ? 0 : modes[mode].count / 3);
        assert_null(primitive->normals);
        assert_null(primitive->material);

        assert_memory_equal(primitive[1].indices, ((uint32_t[]){2, 1, 1, 0}), 16);
        assert_ptr_equal(primitive[1].positions, primitive->positions);
        sco_model_destroy(model);
    }
}

static void interleaved_integers_become_floats(void **state)
{
    struct {
        int16_t position[4];
        int8_t normal[4];
        uint16_t uv[2];
        uint8_t color[4];
        float tangent[4];
    } vertices[2] = {
        {{0}},
        {{-300, 2, 3}, {-128, 127, 0}, {65535, 13107}, {255, 51, 0, 7}, {1, 0, 0, -1}},
    };
    test_write("with space.bin", vertices, sizeof vertices);
    sco_model *model = load(write_quoted(
        "model.gltf",
        "{" ASSET ",'extensionsRequired':['KHR_mesh_quantization'],'nodes':[{'mesh':0}],"
        "'buffers':[{'uri':'with%%20space.bin','byteLength':72}],"
        "'bufferViews':[{'buffer':0,'byteLength':72,'byteStride':36}],'accessors':["
        "{'bufferView':0,'componentType':5122,'type':'VEC3','count':2},"
        "{'bufferView':0,'byteOffset':8,'componentType':5120,'normalized':true,'type':'VEC3','"
        "count':2},"
        "{'bufferView':0,'byteOffset':12,'componentType':5123,'normalized':true,'type':'VEC2','"
        "count':2},"
        "{'bufferView':0,'byteOffset':16,'componentType':5121,'normalized':true,'type':'VEC3','"
        "count':2},"
        "{'bufferView':0,'byteOffset':20,'componentType':5126,'type':'VEC4','count':2}],"
        "'meshes':[{'primitives':[{'mode':1,'attributes':{'POSITION':0,'NORMAL':1,'TEXCOORD_1':2,"
        "'COLOR_0':3,'TANGENT':4}},{'mode':1,'attributes':{'POSITION':0,'TANGENT':4}}]}]}"));
    const sco_model_primitive *primitive = first_primitive(model);
    assert_floats(primitive->positions + 3, FLOATS(-300, 2, 3));
    assert_floats(primitive->normals + 3, FLOATS(-1, 1, 0));
    assert_null(primitive->uvs[0]);
    assert_floats(primitive->uvs[1] + 2, FLOATS(1, 0.2f));
    assert_floats(primitive->colors, FLOATS(0, 0, 0, 1, 1, 0.2f, 0, 1));
    assert_floats(primitive->tangents + 4, FLOATS(1, 0, 0, -1));
    assert_null(primitive[1].tangents);
    sco_model_destroy(model);
}

static void sparse_accessors_read_data_uris(void **state)
{
    /* The first buffer is the floats 1, 2 and 3; the second the shorts 2, 0 and 1. */
    sco_model *model = load(write_quoted(
        "model.gltf",
        "\xef\xbb\xbf{" ASSET ",'nodes':[{'mesh':0}],'buffers':["
        "{'uri':'data:application/octet-stream;base64,AACAPwAAAEAAAE%%42A%%3D','byteLength':12},"
        "{'uri':'data:,%%02%%00%%00%%00%%01%%00','byteLength':6}],"
        "'bufferViews':[{'buffer':0,'byteLength':12},{'buffer':1,'byteLength':6}],'accessors':["
        "{'componentType':5126,'type':'VEC3','count':3,'sparse':{'count':1,"
        "'indices':{'bufferView':1,'componentType':5123},'values':{'bufferView':0}}},"
        "{'bufferView':1,'componentType':5123,'type':'SCALAR','count':3,'sparse':{'count':1,"
        "'indices':{'bufferView':1,'byteOffset':2,'componentType':5123},"
        "'values':{'bufferView':1,'byteOffset':4}}}]," TRIANGLE "}"));
    assert_floats(first_primitive(model)->positions, FLOATS(0, 0, 0, 0, 0, 0, 1, 2, 3));
    assert_memory_equal(first_primitive(model)->indices, ((uint32_t[]){1, 0, 1}), 12);
    sco_model_destroy(model);
}

static void transforms_compose_in_doubles(void **state)
{
    /* The child scales by 2, turns a quarter about Z, and moves by 1 in X. */
    sco_model *model = load(write_gltf(
        TRIANGLE ",'nodes':[{'name':'child\\n','mesh':0,'translation':[1,0,0],'rotation':[0,0,1,1],"
                 "'scale':[2,2,2]},{'children':[0],'matrix':[1,0,0,0,0,1,0,0,0,0,1,0,0,0,100000000."
                 "25,1]}]"));
    assert_int_equal(model->node_count, 2);
    assert_string_equal(model->nodes[1].name, "child ");
    assert_ptr_equal(model->nodes[1].parent, &model->nodes[0]);
    assert_bounds(model, XYZ(-3, 0, 100000000.25), XYZ(1, 2, 100000000.25));
    sco_model_destroy(model);
}

static void bounds_are_exact_for_turned_instances(void **state)
{
    /* Turned so that cos = 0.6 and sin = 0.8. The unused corner (1,2,0) would reach y = 2. */
    sco_model *model = load(write_gltf(
        TRIANGLE ",'nodes':[{'mesh':0,'rotation':[0,0,1,2]},{'mesh':0,'scale':[-0.1,0.1,1]}]"));
    assert_bounds(model, XYZ(-1.6, 0, 0), XYZ(0.6, 1.2, 0));
    assert_int_equal(model->triangle_count, 2);
    sco_model_destroy(model);
}

static void any_axis_can_be_up(void **state)
{
    static const double turned[][3] = {
        [SCO_UP_X] = {-20, 10, 30},           [SCO_UP_Y] = {10, 20, 30},
        [SCO_UP_Z] = {10, 30, -20},           [SCO_UP_NEGATIVE_X] = {20, -10, 30},
        [SCO_UP_NEGATIVE_Y] = {-10, -20, 30}, [SCO_UP_NEGATIVE_Z] = {10, -30, 20},
    };
    const char *path =
        write_gltf(TRIANGLE ",'nodes':[{'mesh':0,'scale':[0,0,0],'translation':[10,20,30]}]");
    for (sco_up_axis up = SCO_UP_X; up <= SCO_UP_NEGATIVE_Z; up++) {
        sco_model *model = load_with(path, SCO_MODEL_LOAD_DESC(.up = up));
        assert_bounds(model, turned[up], turned[up]);
        sco_model_destroy(model);
    }
}

static void a_scene_is_chosen_by_name_or_index(void **state)
{
    const char *path = write_gltf(
        TRIANGLE ",'nodes':[{'mesh':0},{'mesh':0}],'scene':1,'animations':[{'name':'walk'},{}],"
                 "'scenes':[{'name':'none'},{'nodes':[0]},{'name':'1','nodes':[0,1,1]}]");
    static const struct {
        const char *wanted;
        uint32_t scene;
    } cases[] = {{NULL, 1}, {"none", 0}, {"2", 2}, {"1", 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sco_model *model = load_with(path, SCO_MODEL_LOAD_DESC(.scene = cases[i].wanted));
        assert_int_equal(model->scene, cases[i].scene);
        assert_int_equal(model->triangle_count, cases[i].scene);
        assert_int_equal(model->scene_count, 3);
        assert_int_equal(model->animation_count, 2);
        assert_string_equal(model->animations[0].name, "walk");
        if (model->scene == 0)
            assert_warned(model, "nothing to draw");
        sco_model_destroy(model);
    }
    sco_error error;
    assert_null(sco_model_load(path, SCO_MODEL_LOAD_DESC(.scene = "3"), &error));
    assert_error(&error, SCO_ERROR_USAGE, "no scene \"3\": give a name, or an index below 3");
}

static void cameras_keep_the_order_of_the_file(void **state)
{
    sco_model *model = load(write_gltf(
        "'nodes':[{'name':'top','camera':1,'translation':[0,5,0]},{'camera':0}],'cameras':["
        "{'name':'wide','type':'perspective','perspective':{'yfov':1.5,'znear':0.25}},"
        "{'type':'orthographic','orthographic':{'xmag':6,'ymag':2,'znear':0,'zfar':9}}]"));
    assert_int_equal(model->camera_count, 2);
    const sco_model_camera *wide = &model->cameras[0];
    assert_string_equal(wide->name, "wide");
    assert_true(!wide->orthographic && wide->fov_y == 1.5f && wide->aspect == 0);
    assert_true(wide->z_near == 0.25f && isinf(wide->z_far));
    const sco_model_camera *top = &model->cameras[1];
    assert_string_equal(top->name, "top");
    assert_true(top->orthographic && top->half_height == 2 && top->aspect == 3 && top->z_far == 9);
    assert_true(top->node->world[13] == 5);
    sco_model_destroy(model);
}

static const char *write_painted_gltf(void)
{
    write_pixel("red.png", 255, 0, 0, 128);
    sco_picture glow = {1, 1, SCO_PIXEL_RGBA32F, (float[]){0.5f, 0, 9, 1}};
    assert_true(sco_picture_save(&glow, test_path("glow.exr"), NULL, NULL));
    return write_gltf(
        PAINTED_TRIANGLE
        ",'images':[{'uri':'red.png'},{'uri':'glow.exr'},{'uri':'unused.png'}],"
        "'samplers':[{'wrapS':33071,'wrapT':33648,'magFilter':9728,'minFilter':9985},{'minFilter':"
        "9728}],"
        "'textures':[{'source':0,'sampler':0},{'source':1},{'source':2},{'source':0,'sampler':1}],"
        "'materials':[{'name':'paint','alphaMode':'MASK','alphaCutoff':0.25,'doubleSided':true,"
        "'pbrMetallicRoughness':{'baseColorFactor':[0.1,0.2,0.3,0.4],'metallicFactor':0,"
        "'roughnessFactor':0.75,'baseColorTexture':{'index':0,'texCoord':1},"
        "'metallicRoughnessTexture':{'index':3}},'normalTexture':{'index':0,'scale':2},"
        "'occlusionTexture':{'index':0,'strength':0.5},'emissiveTexture':{'index':1},"
        "'emissiveFactor':[1,0.5,0]},{'alphaMode':'BLEND','emissiveTexture':{'index':2}}]");
}

static void materials_are_read_whole(void **state)
{
    sco_model *model = load(write_painted_gltf());
    const sco_model_material *paint = first_primitive(model)->material;
    assert_string_equal(paint->name, "paint");
    assert_floats(paint->base_color, FLOATS(0.1f, 0.2f, 0.3f, 0.4f));
    assert_floats(paint->emissive, FLOATS(1, 0.5f, 0));
    assert_true(paint->metallic == 0 && paint->roughness == 0.75f && paint->double_sided);
    assert_true(paint->normal_scale == 2 && paint->occlusion_strength == 0.5f);
    assert_true(paint->alpha_mode == SCO_ALPHA_MASK && paint->alpha_cutoff == 0.25f);

    const sco_model_texture *slots = paint->textures;
    for (int slot = 0; slot < SCO_TEXTURE_EMISSIVE; slot++)
        assert_texel(&slots[slot], 255, 0, 0, 128);
    assert_texel(&slots[SCO_TEXTURE_EMISSIVE], 188, 0, 255, 255);
    assert_int_equal(slots[SCO_TEXTURE_BASE_COLOR].uv_set, 1);
    static const sco_model_sampler samplers[] = {
        {SCO_MODEL_WRAP_CLAMP, SCO_MODEL_WRAP_MIRROR, SCO_MODEL_FILTER_NEAREST,
         SCO_MODEL_FILTER_LINEAR, SCO_MODEL_FILTER_NEAREST},
        {.min_filter = SCO_MODEL_FILTER_NEAREST, .mip_filter = SCO_MODEL_FILTER_NONE},
    };
    for (int slot = 0; slot < 2; slot++)
        assert_memory_equal(&slots[slot].sampler, &samplers[slot], sizeof samplers[slot]);

    /* Nothing draws the second material, so its missing image is never looked for. */
    const sco_model_material *plain = &model->materials[1];
    assert_floats(plain->base_color, FLOATS(1, 1, 1, 1));
    assert_true(plain->metallic == 1 && plain->roughness == 1 &&
                plain->alpha_mode == SCO_ALPHA_BLEND);
    assert_int_equal(model->warning_count, 0);
    sco_model_destroy(model);
}

static void textures_may_be_skipped_or_reduced(void **state)
{
    static uint8_t pixels[4 * 32 * 32];
    sco_picture picture = {32, 32, SCO_PIXEL_RGBA8, pixels};
    assert_true(sco_picture_save(&picture, test_path("photo.jpg"), NULL, NULL));
    const char *path = write_gltf(
        PAINTED_TRIANGLE ",'images':[{'uri':'photo.jpg'}],"
                         "'textures':[{'source':0}],'materials':[{'normalTexture':{'index':0}}]");

    sco_model *model = load_with(path, SCO_MODEL_LOAD_DESC(.skip_pixels = true));
    assert_int_equal(model->images[0].picture.width, 32);
    assert_null(model->images[0].picture.pixels);
    assert_non_null(model->materials[0].textures[SCO_TEXTURE_NORMAL].image);
    sco_model_destroy(model);

    model = load_with(path, SCO_MODEL_LOAD_DESC(.texture_size_hint = 8));
    assert_int_equal(model->images[0].picture.width, 8);
    sco_model_destroy(model);
}

static void count_warning(void *count, sco_log_level level, const char *message)
{
    *(uint32_t *)count += level == SCO_LOG_WARNING && strstr(message, "model.gltf: ");
}

static void what_is_left_out_gives_warnings(void **state)
{
    uint32_t logged = 0;
    sco_host *host =
        sco_host_create(SCO_HOST_DESC(.log = count_warning, .log_user = &logged), NULL);
    sco_model *model = load_with(
        write_gltf("'extensionsUsed':['EXT_shiny'],'nodes':[{'mesh':0}],'meshes':[{'primitives':["
                   "{'attributes':{}},{'attributes':{'POSITION':0},'material':0}]}],"
                   "'images':[{'uri':'absent.png'},{'bufferView':0},{'uri':'https://"
                   "example.invalid/a.png'}],"
                   "'textures':[{'source':0},{'source':1},{'source':2},{}],'materials':[{"
                   "'normalTexture':{'index':0},'emissiveTexture':{'index':1},'occlusionTexture':{'"
                   "index':2},"
                   "'pbrMetallicRoughness':{'baseColorTexture':{'index':3},"
                   "'metallicRoughnessTexture':{'index':0,'texCoord':2}}}]"),
        SCO_MODEL_LOAD_DESC(.host = host));
    assert_warned(model, "extension EXT_shiny is ignored");
    assert_warned(model, "meshes[0].primitives[0] has too few vertices");
    assert_warned(model, "absent.png: cannot be read");
    assert_warned(model, "images[1]: not a PNG");
    assert_warned(model, "nothing is fetched from the network");
    assert_warned(model, "textures[3] has no source");
    assert_warned(model, "uses UV set 2");
    assert_int_equal(model->warning_count, 7);
    assert_int_equal(logged, 7);
    for (int slot = 0; slot < SCO_TEXTURE_SLOT_COUNT; slot++)
        assert_null(first_primitive(model)->material->textures[slot].image);
    sco_model_destroy(model);
    sco_host_destroy(host);
}

static void warnings_stop_at_a_hundred(void **state)
{
    file_bytes rest = {0};
    put_text(&rest, "'extensionsUsed':['a'");
    for (int i = 0; i < 200; i++)
        put_text(&rest, ",'a'");
    put_text(&rest, "]");
    sco_model *model = load(write_gltf((const char *)rest.data));
    assert_int_equal(model->warning_count, 100);
    assert_string_equal(model->warnings[99], "further warnings are left out");
    sco_model_destroy(model);
}

static void a_deep_tree_needs_no_recursion(void **state)
{
    enum {
        DEPTH = 50000
    };
    const char *path = test_path("deep.gltf");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs("{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{}", file);
    for (int i = 0; i < DEPTH; i++)
        fprintf(file, ",{\"children\":[%d],\"translation\":[1,0,0]}", i);
    fputs("]}", file);
    fclose(file);

    sco_model *model = load_with(path, SCO_MODEL_LOAD_DESC(.limits = {.nesting = DEPTH + 1}));
    assert_int_equal(model->node_count, DEPTH + 1);
    assert_true(model->nodes[DEPTH].world[12] == DEPTH);
    sco_model_destroy(model);
}

static file_bytes glb_file(void)
{
    file_bytes binary = {0};
    put_bytes(&binary, corners, 36);
    put_pixel_png(&binary, 1, 2, 3, 4);
    char json[1024];
    size_t length = (size_t)snprintf(
        json, sizeof json,
        "{" ASSET ",'buffers':[{'byteLength':%zu}],'bufferViews':[{'buffer':0,'byteLength':36},"
        "{'buffer':0,'byteOffset':36,'byteLength':%zu}],'images':[{'bufferView':1}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':3}],"
        "'textures':[{'source':0}],'materials':[{'emissiveTexture':{'index':0}}],'nodes':[{'mesh':"
        "0}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'material':0}]}]}",
        binary.size, binary.size - 36);
    for (char *quote = strchr(json, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';

    file_bytes file = {0};
    put_text(&file, "glTF");
    put_u32(&file, 2);
    put_u32(&file, 0);
    put_u32(&file, (uint32_t)length + 1);
    put_text(&file, "JSON");
    put_bytes(&file, json, length + 1); /* padded with a zero, as some exporters do */
    put_u32(&file, (uint32_t)binary.size);
    put_bytes(&file, "BIN", 4);
    put_bytes(&file, binary.data, binary.size);
    set_u32(&file, 8, file.size);
    return file;
}

static void glb_is_known_by_its_contents(void **state)
{
    file_bytes file = glb_file();
    sco_model *model = load(test_write("model.obj", file.data, file.size));
    assert_string_equal(model->format, "GLB");
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 0));
    assert_texel(&model->materials[0].textures[SCO_TEXTURE_EMISSIVE], 1, 2, 3, 4);
    sco_model_destroy(model);
}

static void every_cut_off_glb_is_refused(void **state)
{
    file_bytes file = glb_file();
    sweep_truncation("cut.glb", &file, file.size);
    assert_refused(test_write("cut.glb", file.data, 100), SCO_ERROR_FORMAT,
                   "cut off: it has 100 of");

    /* With a header that agrees, the chunks and the buffer have to notice. */
    for (size_t size = 12; size < file.size; size++) {
        set_u32(&file, 8, size);
        assert_refused(test_write("cut.glb", file.data, size), SCO_ERROR_FORMAT, "");
    }
}

static void damage_gives_a_model_or_an_error(void **state)
{
    const file_bytes original = glb_file();
    uint64_t seed = 7;
    int refused = 0;
    for (int round = 0; round < 1500; round++) {
        file_bytes file = original;
        uint8_t *byte = &file.data[test_random(&seed, (uint32_t)file.size)];
        *byte =
            *byte >= '0' && *byte <= '9' ? '0' + test_random(&seed, 10) : test_random(&seed, 256);
        sco_error error = {0};
        sco_model *model =
            sco_model_load(test_write("damaged.glb", file.data, file.size), NULL, &error);
        assert_true(model ? error.code == SCO_OK : error.code != SCO_OK);
        refused += !model;
        sco_model_destroy(model);
    }
    assert_in_range(refused, 500, 1450);
}

static void any_allocation_may_fail(void **state)
{
    sweep_load_allocations(write_painted_gltf());
    file_bytes file = glb_file();
    sweep_load_allocations(test_write("model.glb", file.data, file.size));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_mode_becomes_a_list),
        cmocka_unit_test(interleaved_integers_become_floats),
        cmocka_unit_test(sparse_accessors_read_data_uris),
        cmocka_unit_test(transforms_compose_in_doubles),
        cmocka_unit_test(bounds_are_exact_for_turned_instances),
        cmocka_unit_test(any_axis_can_be_up),
        cmocka_unit_test(a_scene_is_chosen_by_name_or_index),
        cmocka_unit_test(cameras_keep_the_order_of_the_file),
        cmocka_unit_test(materials_are_read_whole),
        cmocka_unit_test(textures_may_be_skipped_or_reduced),
        cmocka_unit_test(what_is_left_out_gives_warnings),
        cmocka_unit_test(warnings_stop_at_a_hundred),
        cmocka_unit_test(a_deep_tree_needs_no_recursion),
        cmocka_unit_test(glb_is_known_by_its_contents),
        cmocka_unit_test(every_cut_off_glb_is_refused),
        cmocka_unit_test(damage_gives_a_model_or_an_error),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Each kind of input that has got past a parser, in its smallest form. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "fuzz/bare_load.h"
#include "fuzz/invariants.h"
#include "fuzz/targets.h"
#include "gpu/reflect.h"
#include "gpu/specialize.h"
#include "gpu/spirv.h"
#include "import/gltf_builder.h"
#include "import/isolation/wire.h"

static void assert_undecodable(const file_bytes *file, const char *words)
{
    sco_error error = {0};
    assert_null(sco_picture_decode(file->data, file->size, NULL, &error));
    assert_clean_error(&error);
    assert_error(&error, error.code, words);
}

static void assert_pixels(const file_bytes *file, const void *expected, size_t size)
{
    sco_error error;
    sco_picture *picture = sco_picture_decode(file->data, file->size, NULL, &error);
    assert_ok(picture, &error);
    assert_int_equal(sco_pixel_size(picture->format) * picture->width * picture->height, size);
    assert_memory_equal(picture->pixels, expected, size);
    sco_picture_destroy(picture);
}

static void a_bmp_has_only_the_colours_of_its_palette(void **state)
{
    /* The oldest header, for 2 x 2 pixels of 4 bits; two colours; and rows from the bottom. */
    file_bytes file = {"BM\0\0\0\0\0\0\0\0\x20\0\0\0\14\0\0\0\2\0\2\0\1\0\4\0"
                       "\3\2\1\6\5\4"
                       "\x01\0\0\0\x11",
                       37};
    assert_pixels(&file, "\4\5\6\xff\4\5\6\xff\1\2\3\xff\4\5\6\xff", 16);
    file.data[36] = 0x12;
    assert_undecodable(&file, "a colour that its palette lacks");
}

static void a_damaged_webp_is_no_lack_of_memory(void **state)
{
    file_bytes file = {0};
    put_picture(&file, &(sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){1, 2, 3, 4}},
                SCO_PICTURE_SAVE_DESC(.type = SCO_PICTURE_WEBP));
    uint8_t *alpha = memmem(file.data, file.size, "ALPH", 4);
    assert_non_null(alpha);
    alpha[8] |= 0x80; /* a reserved bit */
    assert_undecodable(&file, "the WebP picture is damaged");
}

static void a_pngs_metadata_cannot_claim_much_memory(void **state)
{
    file_bytes file = {0};
    put_picture(&file, &(sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){1, 2, 3, 4}},
                SCO_PICTURE_SAVE_DESC(.type = SCO_PICTURE_PNG));
    static const uint8_t head[] = {0x20, 0, 0, 0, 'e', 'X', 'I', 'f'};
    memcpy(file.data + 33, head, sizeof head); /* the chunk after the header */
    assert_undecodable(&file, "its metadata claims far more bytes");
}

/* All zero is a valid file: one grey pixel of 1 above one of 2, each in a chunk of its own. */
typedef struct exr_changes {
    uint8_t flags;
    uint8_t compression;
    uint8_t line_order;
    const char *type;
    uint32_t tile[3]; /* width, height and kind of levels */
    uint32_t tile_bytes;
    uint32_t chunk_count;
    int32_t second_row_shift;
    const char *pixel; /* in the place of the first, with `pixel_size` bytes */
    uint32_t pixel_size;
} exr_changes;

static void put_attribute(file_bytes *file, const char *name, const void *value, size_t size)
{
    put_bytes(file, name, strlen(name) + 1);
    put_bytes(file, "any", 4);
    put_u32(file, (uint32_t)size);
    put_bytes(file, value, size);
}

static const file_bytes *make_exr(exr_changes changes)
{
    static file_bytes file;
    file = (file_bytes){{'v', '/', '1', 1, 2, changes.flags | (changes.tile_bytes ? 2 : 0)}, 8};
    put_attribute(&file, "channels", (char[19]){'Y', 0, 2, [10] = 1, [14] = 1}, 19);
    put_attribute(&file, "compression", &changes.compression, 1);
    put_attribute(&file, "dataWindow", (int32_t[]){0, 0, 0, 1}, 16);
    put_attribute(&file, "displayWindow", (int32_t[]){0, 0, 0, 1}, 16);
    put_attribute(&file, "lineOrder", &changes.line_order, 1);
    put_attribute(&file, "pixelAspectRatio", &(float){1}, 4);
    put_attribute(&file, "screenWindowCenter", (float[2]){0}, 8);
    put_attribute(&file, "screenWindowWidth", &(float){1}, 4);
    if (changes.type)
        put_attribute(&file, "type", changes.type, strlen(changes.type));
    if (changes.tile_bytes)
        put_attribute(&file, "tiles", changes.tile, changes.tile_bytes);
    if (changes.chunk_count)
        put_attribute(&file, "chunkCount", &changes.chunk_count, 4);
    size_t table = file.size + 1;
    file.size = table + 16;
    for (int32_t y = 0; y < 2; y++) {
        set_u32(&file, table + 8 * (size_t)y, file.size);
        int32_t row = y + y * changes.second_row_shift;
        if (changes.tile_bytes)
            put_bytes(&file, (int32_t[]){0, row, 0, 0}, 16);
        else
            put_bytes(&file, &row, 4);
        bool is_changed = changes.pixel && y == 0;
        put_u32(&file, is_changed ? changes.pixel_size : 4);
        put_bytes(&file, is_changed ? (const void *)changes.pixel : &(float){(float)y + 1},
                  is_changed ? changes.pixel_size : 4);
    }
    return &file;
}

static void an_exr_is_read_by_its_table_alone(void **state)
{
    static const exr_changes harmless[] = {
        {0},
        {.line_order = 1},
        {.chunk_count = 1},
        {.chunk_count = INT32_MAX},
        {.tile_bytes = 9, .tile = {1, 1}, .type = "tiledimage"},
        {.tile_bytes = 9, .tile = {INT32_MAX, 1}},
        {.tile_bytes = 9, .tile = {1, 1, 3}},
    };
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        assert_pixels(make_exr(harmless[i]), (float[]){1, 1, 1, 1, 2, 2, 2, 1}, sizeof(float[8]));
}

static void a_damaged_exr_never_reaches_the_library(void **state)
{
    enum {
        PIZ = 4
    };
    static const struct {
        exr_changes changes;
        const char *words;
    } cases[] = {
        {{.flags = 0x10}, "several parts or deep pixels"},
        {{.compression = 8}, "a compression other than"},
        {{.type = "tiledimage"}, "its type contradicts its flags"},
        {{.type = "junk"}, "its type contradicts its flags"},
        {{.flags = 2}, "the size of its tiles"},
        {{.tile_bytes = 4}, "the size of its tiles"},
        {{.tile_bytes = 9, .tile = {0, 1}}, "the size of its tiles"},
        {{.tile_bytes = 9, .tile = {1, 1}, .second_row_shift = -9}, "not where its table says"},
        {{.second_row_shift = -1}, "not where its table says"},
        {{.pixel = "ab", .pixel_size = 2}, "too little data"},
        {{.compression = PIZ, .pixel = "\0\0\xff\x1f?", .pixel_size = 5}, "too little data"},
        {{.compression = PIZ, .pixel = "\1\0\0\0\1\0\0\0?", .pixel_size = 9}, "too little data"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_undecodable(make_exr(cases[i].changes), cases[i].words);
}

static void gltf_numbers_stay_finite(void **state)
{
    gltf_builder gltf = gltf_with_triangle();
    assert_refused(write_built(&gltf,
                               "'materials':[{'emissiveFactor':[3e38,0,0],'extensions':{"
                               "'KHR_materials_emissive_strength':{'emissiveStrength':2}}}]"),
                   SCO_ERROR_FORMAT, "emissiveStrength: makes the emission infinite");
    assert_refused(write_built(&gltf, "'nodes':[{'camera':0}],'cameras':[{'type':'orthographic',"
                                      "'orthographic':{'xmag':9,'ymag':1e-38}}]"),
                   SCO_ERROR_FORMAT, "ymag: is too small beside xmag");
}

static void positions_that_are_not_drawn_are_finite_too(void **state)
{
    gltf_builder gltf = {0};
    add_floats(&gltf, "VEC3", FLOATS(1, 2, 3, NAN, 5, INFINITY));
    add_accessor(&gltf, "'componentType':5121,'type':'SCALAR','count':1", "", 1);
    sco_model *model =
        load(write_built(&gltf, "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'mode':0,"
                                "'attributes':{'POSITION':0},'indices':1}]}]"));
    assert_floats(first_primitive(model)->positions, FLOATS(1, 2, 3, 0, 5, 0));
    assert_sound_model(model);
    sco_model_destroy(model);
}

#define LINE(opcode, length) ((length) << 16 | SCO_SPIRV_##opcode)

static void a_spirv_label_that_starts_two_functions_is_visited_once(void **state)
{
    /* clang-format off */
    const uint32_t code[] = {
        0x07230203, 0x10500, 0, 5, 0,
        LINE(TYPE_BOOL, 2), 1, LINE(TRUE, 3), 1, 2,
        LINE(FUNCTION, 1), LINE(LABEL, 2), 3,
        LINE(SELECTION_MERGE, 3), 4, 0, LINE(BRANCH_CONDITIONAL, 4), 2, 4, 4,
        LINE(LABEL, 2), 4, LINE(KILL, 1), LINE(FUNCTION_END, 1),
        LINE(FUNCTION, 1), LINE(LABEL, 2), 3, LINE(KILL, 1), LINE(FUNCTION_END, 1),
    };
    /* clang-format on */
    size_t size;
    uint32_t *cut =
        sco_specialize(fuzz_host(), (sco_spirv)SCO_SPIRV(code), &(sco_specialization){0}, &size);
    assert_non_null(cut);
    assert_int_equal(size, sizeof code - 5 * sizeof *code); /* the merge, and two operands */
    sco_free(fuzz_host(), cut);
}

static void a_spirv_header_cannot_claim_much_memory(void **state)
{
    static const uint32_t header[] = {0x07230203, 0x00010000, 0, 4000000, 0};
    sco_reflection reflection;
    sco_error error = {0};
    assert_false(sco_reflect(fuzz_host(), (sco_spirv){header, sizeof header}, &reflection, &error));
    assert_error(&error, SCO_ERROR_FORMAT, "claims 4000000 ids, far more than 20 bytes");
}

static bool passes_as_reply(const sco_model *model)
{
    bare_load load;
    bare_load_begin(&load, "", 0);
    load.model = *model;
    bool ok = sco_check_received_model(&load.loader);
    bare_load_end(&load, true);
    return ok;
}

static void a_worker_cannot_break_a_promise(void **state)
{
    sco_model_material material = SCO_MODEL_MATERIAL_DEFAULT;
    sco_model_node node = {.rotation = {0, 0, 0, 1}};
    float key[] = {1, 0, 0, 0};
    sco_model_channel channel = {&node,      SCO_MODEL_PATH_ROTATION, .key_count = 1,
                                 .width = 4, .times = (float[]){3},   .values = key};
    sco_model_animation animation = {"", 3, &channel, 1};
    sco_model model = {.nodes = &node,
                       .materials = &material,
                       .animations = &animation,
                       .node_count = 1,
                       .material_count = 1,
                       .animation_count = 1};
    const struct {
        float *number;
        float value;
    } damages[] = {
        {&material.roughness, NAN},
        {&material.emissive[2], INFINITY},
        {&material.textures[SCO_TEXTURE_NORMAL].transform.rotation, NAN},
        {&node.rotation[0], 1},
        {&key[0], 0},
        {&animation.duration, 1e30f},
    };
    for (size_t i = 0; i < COUNT_OF(damages); i++) {
        assert_true(passes_as_reply(&model));
        float sound = *damages[i].number;
        *damages[i].number = damages[i].value;
        assert_false(passes_as_reply(&model));
        *damages[i].number = sound;
    }
}

static void a_workers_picture_has_the_bytes_that_it_claims(void **state)
{
    /* No warning or error, the model's counts with one image, and that image's two pictures. */
    uint32_t reply[20] = {[4] = 1};
    assert_true(fuzz_run(&fuzz_replies, (const uint8_t *)reply, sizeof reply));
    reply[13] = 5;
    assert_false(fuzz_run(&fuzz_replies, (const uint8_t *)reply, sizeof reply));
}

int run_findings(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bmp_has_only_the_colours_of_its_palette),
        cmocka_unit_test(a_damaged_webp_is_no_lack_of_memory),
        cmocka_unit_test(a_pngs_metadata_cannot_claim_much_memory),
        cmocka_unit_test(an_exr_is_read_by_its_table_alone),
        cmocka_unit_test(a_damaged_exr_never_reaches_the_library),
        cmocka_unit_test(gltf_numbers_stay_finite),
        cmocka_unit_test(positions_that_are_not_drawn_are_finite_too),
        cmocka_unit_test(a_spirv_label_that_starts_two_functions_is_visited_once),
        cmocka_unit_test(a_spirv_header_cannot_claim_much_memory),
        cmocka_unit_test(a_worker_cannot_break_a_promise),
        cmocka_unit_test(a_workers_picture_has_the_bytes_that_it_claims),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

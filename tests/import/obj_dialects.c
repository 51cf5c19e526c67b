/* OBJ and MTL as different programs write them, and the paths that they name. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "import/support.h"

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 2 0\nvt 0 0\nf 1/1 2/1 3/1\n"

static sco_model *load_painted(const char *key, const char *rest)
{
    write_quoted("paint.mtl", "newmtl paint\n%s %s", key, rest);
    return load(write_text("painted.obj", "mtllib paint.mtl\nusemtl paint\n" TRIANGLE));
}

static void assert_finds(const char *written, const char *on_disk)
{
    static uint8_t red;
    write_pixel(on_disk, ++red, 0, 0, 255);
    sco_model *model = load_painted("map_Kd", written);
    assert_int_equal(model->warning_count, 0);
    assert_texel(first_primitive(model)->material->textures, red, 0, 0, 255);
    sco_model_destroy(model);
}

static void paths_from_other_systems(void **state)
{
    assert_finds("MAPS\\Oak.PNG", "maps/oak.png");
    assert_finds("C:\\Users\\Me\\Maps\\ash.png", "maps/ash.png");
    assert_finds("/home/me/ELM.png", "Textures/elm.png");
    assert_finds("old%20fir.png", "old fir.png");
    assert_finds("'two  spaces.png'", "two  spaces.png");
    assert_finds("caf\xe9.png", "caf\xc3\xa9.png");
    assert_finds("\xc3\x89t\xc3\xa9.png", "e\xcc\x81te\xcc\x81.png");

    write_pixel("twin.png", 1, 0, 0, 255);
    assert_finds("Twin.png", "Twin.png");
    sco_model *model = load_painted("map_Kd", "TWIN.png");
    assert_warned(model, "several files have this name");
    sco_model_destroy(model);
}

static void options_come_before_the_name(void **state)
{
    assert_finds("-s 2 -o 0.5 0.5 -blendu off 1 a.png", "1 a.png");
    assert_finds("-mm 0 1 -bm 0.5 -imfchan r -s 1 1 1 b.png", "b.png");
}

/* In the file, (0.25, 0.125) must land on `u` and `v`, with V running up. */
static void assert_moves(const char *rest, float u, float v)
{
    sco_model *model = load_painted("map_Kd", rest);
    const sco_model_texture *texture = first_primitive(model)->material->textures;
    assert_texel(texture, 9, 0, 0, 255);
    assert_string_equal(texture->image->name, "tile.png");
    const sco_uv_transform *transform = &texture->transform;
    assert_near(0.25f * transform->scale[0] + transform->offset[0], u, 1e-6);
    assert_near((1 - 0.125f) * transform->scale[1] + transform->offset[1], 1 - v, 1e-6);
    sco_model_destroy(model);
}

static void scale_and_offset_become_the_transform(void **state)
{
    write_pixel("tile.png", 9, 0, 0, 255);
    assert_moves("tile.png", 0.25f, 0.125f);
    assert_moves("-s 2 4 1 tile.png", 0.5f, 0.5f);
    assert_moves("-s 2 -o .5 tile.png", 1, 0.125f);
    assert_moves("-o 0,75 -0.5 0 -clamp on -t 7 7 -s -1 3 tile.png", 0.5f, -0.125f);
    assert_moves("-o 1 2 -s 0 0 0 tile.png", 1.25f, 2.125f);

    write_pixel("mask.png", 9, 9, 9, 255);
    sco_model *model = load_painted("map_Kd tile.png\nmap_d", "-s 2 2 mask.png");
    assert_warned(model, "mask.png takes the scale and offset of tile.png");
    sco_model_destroy(model);
}

static void d_wins_over_tr(void **state)
{
    const char *const statements[] = {"d 0.25\nTr 0.25", "Tr 0.25\nd 0.25", "Tr 0.75",
                                      "d -halo .25\ndecal a.png"};
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        sco_model *model = load_painted("kd 0.5\r", statements[i]);
        assert_floats(first_primitive(model)->material->base_color,
                      FLOATS(0.5f, 0.5f, 0.5f, 0.25f));
        sco_model_destroy(model);
    }
}

static void a_bump_map_may_hold_normals(void **state)
{
    write_pixel("normals.png", 128, 128, 255, 255);
    write_pixel("heights.png", 128, 128, 128, 255);
    sco_model *model = load_painted("map_Bump -bm 1", "normals.png");
    assert_texel(&first_primitive(model)->material->textures[SCO_TEXTURE_NORMAL], 128, 128, 255,
                 255);
    sco_model_destroy(model);
    model = load_painted("map_Bump", "heights.png");
    assert_null(first_primitive(model)->material->textures[SCO_TEXTURE_NORMAL].image);
    sco_model_destroy(model);
}

static void several_libraries(void **state)
{
    write_text("first one.mtl", "newmtl a\nKd 1 0 0");
    write_text("lib/second.mtl", "newmtl b\nmap_Kd near.png");
    write_pixel("lib/near.png", 7, 0, 0, 255);
    const char *path = write_text("a.obj", "usemtl a\n" TRIANGLE "usemtl b\nf 1/1 2/1 3/1\n"
                                           "mtllib first one.mtl lost.mtl lib/second.mtl\n");
    sco_model *model = load(path);
    assert_floats(first_primitive(model)[0].material->base_color, FLOATS(1, 0, 0));
    assert_texel(first_primitive(model)[1].material->textures, 7, 0, 0, 255);
    assert_warned(model, "lost.mtl: cannot be read");
    sco_model_destroy(model);
    sweep_load_allocations(path);
}

static void a_cut_off_library_costs_only_itself(void **state)
{
    static const char obj[] = "mtllib cut.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    test_write("cut.mtl", "\xff\xfen\0e\0w", 7);
    sco_model *model = load(test_write("whole.obj", obj, sizeof obj - 1));
    assert_warned(model, "left out: cut.mtl: is damaged or cut-off UTF-16 text");
    sco_model_destroy(model);
}

static void negative_indices_comments_and_joined_lines(void **state)
{
    sco_model *model = load(write_text(
        "a.obj",
        "# in C:\\\nv 9 9 9\nv 0 0 0 # first\nv .5 0 0 255 0 0 255\nv 0 2 \\\n 0\nf -2 -1 -3 # a"));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(0.5, 2, 0));
    assert_floats(first_primitive(model)->colors, FLOATS(1, 0, 0, 1));
    sco_model_destroy(model);
    assert_refused(write_text("a.obj", "v 1 2\n" TRIANGLE), SCO_ERROR_FORMAT,
                   "line 1: has too few numbers");
}

/* A square of side 3 with a hole of side 1, starting at each corner in turn. */
static void concave_faces_keep_their_holes_at_any_size(void **state)
{
    static const int ring[] = {1, 2, 3, 4, 1, 5, 8, 7, 6, 5};
    static const char *const corners[] = {"00", "30", "33", "03", "11", "21", "22", "12"};
    for (int start = 0; start < 10; start++) {
        int exponent = start % 2 ? -7 : 5;
        file_bytes file = {0};
        char text[64];
        for (size_t i = 0; i < COUNT_OF(corners); i++) {
            snprintf(text, sizeof text, "v %ce%d %ce%d 0\n", corners[i][0], exponent, corners[i][1],
                     exponent);
            put_text(&file, text);
        }
        put_text(&file, "f");
        for (int i = 0; i < 10; i++)
            put_bytes(&file, (char[]){' ', (char)('0' + ring[(start + i) % 10])}, 2);
        sco_model *model = load(test_write("ring.obj", file.data, file.size));
        const sco_model_primitive *primitive = first_primitive(model);
        double area = 0;
        for (size_t i = 0; i < primitive->index_count; i += 3) {
            const float *a = primitive->positions + 3 * (size_t)primitive->indices[i];
            const float *b = primitive->positions + 3 * (size_t)primitive->indices[i + 1];
            const float *c = primitive->positions + 3 * (size_t)primitive->indices[i + 2];
            area += fabsf((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
        }
        assert_near(area / pow(100, exponent), 8, 1e-4);
        sco_model_destroy(model);
    }
}

#define SQUARE "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"

static void parts_are_named_and_sorted_by_material(void **state)
{
    write_text("a.mtl", "newmtl Material #1\nKd 1 0 0\nnewmtl caf\xe9\nKd 0 1 0\n");
    const char *path =
        write_text("a.obj", "mtllib a.mtl\ng default\n" SQUARE "g left \\\nwing\ns 1\n"
                            "usemtl Material #1\nf 1 2 3\nusemtl caf\xc3\xa9\nf 1 2 3 4\n"
                            "usemtl Material #1\nf 1 3 4\no tail\nl 1 2 3\no tail\np 1 2\n");
    sco_model *model = load(path);
    assert_int_equal(model->warning_count, 0);
    assert_int_equal(model->mesh_count, 3);
    const sco_model_mesh *meshes = model->meshes;
    assert_string_equal(meshes[0].name, "left  wing");
    assert_int_equal(meshes[0].primitive_count, 2);
    assert_memory_equal(meshes[0].primitives[0].indices, ((uint32_t[]){0, 1, 2, 0, 2, 3}), 24);
    assert_floats(meshes[0].primitives[0].material->base_color, FLOATS(1, 0, 0));
    assert_floats(meshes[0].primitives[1].material->base_color, FLOATS(0, 1, 0));
    assert_memory_equal(meshes[1].primitives->indices, ((uint32_t[]){0, 1, 1, 2}), 16);
    assert_string_equal(meshes[2].primitives->material->name, "Material #1");
    sco_model_destroy(model);
    sweep_load_allocations(path);

    model = load(write_text("a.obj", "mtllib a.mtl\n" SQUARE "f 1 2 3\n"));
    assert_floats(first_primitive(model)->material->base_color, FLOATS(0, 1, 0));
    sco_model_destroy(model);
}

static void corners_may_mix_their_forms(void **state)
{
    sco_model *model =
        load(write_text("a.obj", "f 1/1/1 2//1 3/0/2\nf 1/2/1 3//1 4/9/1\n" SQUARE
                                 "vt .5 .25\nvt 1\nvn 0 0 1\nvn 0 0 1\nvn -1.#IND00 nan(ind) 0\n"
                                 "g flat\nf 1//1 2//1 3\ng broken\nf 1//1 2//1 3//3\n"));
    const sco_model_primitive *primitive = first_primitive(model);
    assert_memory_equal(primitive->indices, ((uint32_t[]){0, 1, 2, 3, 2, 4}), 24);
    assert_floats(primitive->uvs[0], FLOATS(0.5f, 0.75f, 0, 1, 0, 1, 1, 1, 0, 1));
    assert_floats(primitive->normals + 12, FLOATS(0, 0, 1));
    assert_warned(model, "line 2: \"4/9/1\" names a normal or texture");
    assert_null(model->meshes[1].primitives->normals);
    assert_null(model->meshes[1].primitives->uvs[0]);
    assert_null(model->meshes[2].primitives->normals);
    sco_model_destroy(model);

    static const char *const normals[] = {"vn 0 1 0\nf 1/1 2/1 3/1\n",
                                          "vn 0 1 0\nvn 0 1 0\nvn 0 1 0\nvn 0 1 0\n"};
    for (size_t i = 0; i < COUNT_OF(normals); i++) {
        model = load(write_quoted("a.obj", SQUARE "%s", normals[i]));
        assert_floats(first_primitive(model)->normals, FLOATS(0, 1, 0));
        sco_model_destroy(model);
    }
    static const char *const wrong[] = {"0", "5", "-5", "4294967297", "99999999999999999999999"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_refused(write_quoted("a.obj", SQUARE "f 2 3 %s\n", wrong[i]), SCO_ERROR_FORMAT,
                       "names a vertex");
}

static void numbers_round_as_the_c_library_does(void **state)
{
    static const char *const numbers[] = {"0.1",
                                          "-123456.789",
                                          "3.4028234e38",
                                          "1.17549435E-38",
                                          "1e-999999999999999999999",
                                          "0e999999",
                                          "16777217",
                                          "+.5e+1",
                                          "0.000000000000000000000000012345678",
                                          "123456789012345678901234567890.5",
                                          "0.333333333333333333333333333333"};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        sco_model *model = load(write_quoted("a.obj", "v %s 0 0\n", numbers[i]));
        assert_true(first_primitive(model)->positions[0] == strtof(numbers[i], NULL));
        sco_model_destroy(model);
    }
    assert_refused(write_text("a.obj", "v 1e39 0 0\n"), SCO_ERROR_FORMAT, "not finite");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_from_other_systems),
        cmocka_unit_test(options_come_before_the_name),
        cmocka_unit_test(scale_and_offset_become_the_transform),
        cmocka_unit_test(d_wins_over_tr),
        cmocka_unit_test(a_bump_map_may_hold_normals),
        cmocka_unit_test(parts_are_named_and_sorted_by_material),
        cmocka_unit_test(corners_may_mix_their_forms),
        cmocka_unit_test(numbers_round_as_the_c_library_does),
        cmocka_unit_test(several_libraries),
        cmocka_unit_test(a_cut_off_library_costs_only_itself),
        cmocka_unit_test(negative_indices_comments_and_joined_lines),
        cmocka_unit_test(concave_faces_keep_their_holes_at_any_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <stdio.h>
#include <string.h>

#include "import/support.h"

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 2 0\nvt 0.25 0.25\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1\n"

static const char *write_painted(const char *statements)
{
    write_quoted("paint.mtl", "newmtl paint\n%s\n", statements);
    return write_text("painted.obj", "mtllib paint.mtl\nusemtl paint\n" TRIANGLE);
}

static void vertices_follow_our_conventions(void **state)
{
    sco_model *model = load(write_text("no extension", TRIANGLE));
    assert_string_equal(model->format, "OBJ");
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 0));
    assert_floats(first_primitive(model)->uvs[0], FLOATS(0.25f, 0.75f));
    assert_floats(first_primitive(model)->normals, FLOATS(0, 0, 1));
    assert_floats(first_primitive(model)->material->base_color, FLOATS(0.6f, 0.6f, 0.6f, 1));
    assert_int_equal(model->warning_count, 0);
    sco_model_destroy(model);
}

static void polygons_lines_and_points_are_kept_apart(void **state)
{
    sco_model *model =
        load(write_text("a.OBJ", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\nl 1 3\np 2\n"));
    const sco_model_primitive *primitives = first_primitive(model);
    assert_true(primitives[0].topology == SCO_MODEL_TRIANGLES && primitives[0].index_count == 6);
    assert_true(primitives[1].topology == SCO_MODEL_LINES && primitives[1].index_count == 2);
    assert_true(primitives[2].topology == SCO_MODEL_POINTS && primitives[2].index_count == 1);
    assert_floats(primitives[2].positions + 3 * primitives[2].indices[0], FLOATS(1, 0, 0));
    assert_int_equal(primitives[0].vertex_count, 4);
    assert_null(primitives[0].normals);
    sco_model_destroy(model);
}

static void vertex_colors_become_linear(void **state)
{
    sco_model *model =
        load(write_text("a.obj", "v 0 0 0 1 0.5 0\nv 1 0 0 0 0 0\nv 0 1 0 0 0 0\nf 1 2 3\n"));
    assert_floats(first_primitive(model)->colors, FLOATS(1, 0.21404f, 0, 1));
    assert_floats(first_primitive(model)->material->base_color, FLOATS(1, 1, 1, 1));
    sco_model_destroy(model);
}

static void utf16_is_converted(void **state)
{
    file_bytes file = {0};
    put_text(&file, "\xfe\xff");
    for (const char *at = TRIANGLE; *at; at++)
        put_bytes(&file, (char[]){0, *at}, 2);
    sco_model *model = load(test_write("wide.obj", file.data, file.size));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 0));
    sco_model_destroy(model);
}

static void phong_becomes_metallic_roughness(void **state)
{
    /* The slope is sqrt(2 / 32) = 1 / 4, so the roughness is 1 / 2. */
    sco_model *model = load(write_painted("Kd 0.1 0.2 0.3\nKe 1 2 3\nNs 30\nd 0.5"));
    const sco_model_material *paint = first_primitive(model)->material;
    assert_string_equal(paint->name, "paint");
    assert_floats(paint->base_color, FLOATS(0.1f, 0.2f, 0.3f, 0.5f));
    assert_floats(paint->emissive, FLOATS(1, 2, 3));
    assert_near(paint->roughness, 0.5, 1e-6);
    assert_true(paint->metallic == 0 && paint->alpha_mode == SCO_ALPHA_BLEND &&
                paint->double_sided);
    sco_model_destroy(model);

    model = load(write_painted("Ns 30\nPr 0.125\nPm 1\nd 0"));
    paint = first_primitive(model)->material;
    assert_true(paint->roughness == 0.125f && paint->metallic == 1);
    assert_true(paint->alpha_mode == SCO_ALPHA_OPAQUE && paint->base_color[3] == 1);
    sco_model_destroy(model);
}

static const char *write_textured(void)
{
    write_pixel("maps/color.png", 10, 20, 30, 255);
    write_pixel("textures/rough.png", 50, 50, 50, 255);
    write_pixel("metal.png", 60, 60, 60, 255);
    write_pixel("opacity.png", 70, 70, 70, 255);
    char statements[1024];
    snprintf(statements, sizeof statements,
             "Kd 0 0 0\nmap_Kd -clamp on .\\maps\\color.png\nmap_d opacity.png\n"
             "map_Pr C:\\work\\rough.png\nmap_Pm /elsewhere/metal.png\nmap_Ke file://%s\n"
             "norm metal.png",
             test_path("maps/color.png"));
    return write_painted(statements);
}

static void textures_are_found_and_merged(void **state)
{
    sco_model *model = load(write_textured());
    const sco_model_material *paint = first_primitive(model)->material;
    assert_int_equal(model->warning_count, 0);
    assert_texel(&paint->textures[SCO_TEXTURE_BASE_COLOR], 10, 20, 30, 70);
    assert_texel(&paint->textures[SCO_TEXTURE_METALLIC_ROUGHNESS], 255, 50, 60, 255);
    assert_texel(&paint->textures[SCO_TEXTURE_EMISSIVE], 10, 20, 30, 255);
    assert_texel(&paint->textures[SCO_TEXTURE_NORMAL], 60, 60, 60, 255);
    assert_int_equal(paint->textures[SCO_TEXTURE_BASE_COLOR].sampler.wrap_u, SCO_MODEL_WRAP_CLAMP);
    assert_int_equal(paint->textures[SCO_TEXTURE_NORMAL].sampler.wrap_u, SCO_MODEL_WRAP_REPEAT);
    assert_floats(paint->base_color, FLOATS(1, 1, 1, 1));
    assert_floats(paint->emissive, FLOATS(1, 1, 1));
    assert_true(paint->metallic == 1 && paint->roughness == 1 &&
                paint->alpha_mode == SCO_ALPHA_BLEND);
    sco_model_destroy(model);
}

static void a_cut_out_gives_its_alpha_at_its_own_size(void **state)
{
    write_pixel("color.png", 10, 20, 30, 255);
    sco_picture cut_out = {2, 1, SCO_PIXEL_RGBA8, (uint8_t[]){9, 9, 9, 100, 9, 9, 9, 200}};
    assert_true(sco_picture_save(&cut_out, test_path("cut.png"), NULL, NULL));

    sco_model *model = load(write_painted("map_Kd color.png\nmap_d cut.png"));
    assert_int_equal(model->images[0].picture.width, 2);
    assert_memory_equal(model->images[0].picture.pixels,
                        ((uint8_t[]){10, 20, 30, 100, 10, 20, 30, 200}), 8);
    sco_model_destroy(model);

    model = load(write_painted("map_Kd cut.png\nmap_d cut.png\nmap_Ke cut.png"));
    assert_int_equal(model->image_count, 1);
    assert_texel(first_primitive(model)->material->textures, 9, 9, 9, 100);
    sco_model_destroy(model);
}

static void missing_files_are_warnings(void **state)
{
    sco_model *model =
        load(write_painted("map_Kd absent.png\nmap_Ke absent-too.png\nmap_Pm nor.png"));
    assert_warned(model, "absent.png: cannot be read");
    const sco_model_material *paint = first_primitive(model)->material;
    assert_null(paint->textures[SCO_TEXTURE_BASE_COLOR].image);
    /* Without their maps, these would make the whole surface glow, and make it metal. */
    assert_floats(paint->emissive, FLOATS(0, 0, 0));
    assert_true(paint->metallic == 0);
    sco_model_destroy(model);

    write_pixel("rough.png", 50, 50, 50, 255);
    model = load(write_painted("map_Pr rough.png\nmap_Pm absent.png"));
    paint = first_primitive(model)->material;
    assert_texel(&paint->textures[SCO_TEXTURE_METALLIC_ROUGHNESS], 255, 50, 0, 255);
    sco_model_destroy(model);

    model = load(write_text("a.obj", "mtllib absent.mtl\n" TRIANGLE));
    assert_warned(model, "absent.mtl: cannot be read");
    assert_int_equal(model->triangle_count, 1);
    sco_model_destroy(model);
}

static void bad_files_are_explained(void **state)
{
    assert_refused(write_text("a.obj", "v 0 0 0\nv 1 0 0\nf 1 2 3\n"), SCO_ERROR_FORMAT,
                   "line 3: \"3\" names a vertex that the file does not have");
    assert_refused(write_text("a.obj", "This is a letter, and has no vertices at all.\n"),
                   SCO_ERROR_FORMAT, "not an OBJ model: it has no vertices");
}

/* OBJ has no end mark, so a cut-off file may pass for a smaller one. */
static void a_cut_off_file_never_gains_triangles(void **state)
{
    for (size_t size = 0; size < strlen(TRIANGLE); size++) {
        sco_error error = {0};
        sco_model *model = sco_model_load(test_write("cut.obj", TRIANGLE, size), NULL, &error);
        assert_true(model ? model->triangle_count <= 1 : error.code == SCO_ERROR_FORMAT);
        sco_model_destroy(model);
    }
}

typedef struct parallel_loads {
    sco_host *host;
    const char *paths[2]; /* a good file and a bad one */
    atomic_int as_expected;
} parallel_loads;

static void load_one(void *user, size_t index)
{
    parallel_loads *loads = user;
    sco_error error = {0};
    sco_model *model =
        sco_model_load(loads->paths[index % 2], SCO_MODEL_LOAD_DESC(.host = loads->host), &error);
    loads->as_expected +=
        index % 2 ? error.code == SCO_ERROR_FORMAT : model && model->images[0].picture.pixels;
    sco_model_destroy(model);
}

static void workers_may_load_at_once(void **state)
{
    parallel_loads loads = {.host = sco_host_create(SCO_HOST_DESC(.threads = 4), NULL)};
    loads.paths[0] = write_textured();
    loads.paths[1] = write_text("bad.obj", "v 0 0 0\nv 1 0 0\nf 1 2 3\n");
    sco_parallel_for(loads.host, 16, load_one, &loads);
    assert_int_equal(loads.as_expected, 16);
    sco_host_destroy(loads.host);
}

static void any_allocation_may_fail(void **state)
{
    sweep_load_allocations(write_textured());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vertices_follow_our_conventions),
        cmocka_unit_test(polygons_lines_and_points_are_kept_apart),
        cmocka_unit_test(vertex_colors_become_linear),
        cmocka_unit_test(utf16_is_converted),
        cmocka_unit_test(phong_becomes_metallic_roughness),
        cmocka_unit_test(textures_are_found_and_merged),
        cmocka_unit_test(a_cut_out_gives_its_alpha_at_its_own_size),
        cmocka_unit_test(missing_files_are_warnings),
        cmocka_unit_test(bad_files_are_explained),
        cmocka_unit_test(a_cut_off_file_never_gains_triangles),
        cmocka_unit_test(workers_may_load_at_once),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

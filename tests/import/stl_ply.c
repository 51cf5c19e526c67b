/* STL and PLY as different programs write them. */
#include <stdio.h>
#include <string.h>

#include "import/support.h"

static const float *corner_of(const sco_model_primitive *primitive, const float *stream,
                              size_t width, size_t corner)
{
    assert_non_null(stream);
    assert_true(corner < primitive->index_count);
    return stream + width * primitive->indices[corner];
}

/* Two facets with the same corners. */
static const char *write_stl(const char *header, uint16_t first, uint16_t second)
{
    file_bytes file = {.size = 80};
    memcpy(file.data, header, strlen(header));
    put_u32(&file, 2);
    for (int i = 0; i < 2; i++) {
        put_bytes(&file, (float[12]){[6] = 1, [10] = 1}, 48);
        put_u16(&file, i ? second : first);
    }
    return test_write("a.stl", file.data, file.size);
}

static void stl_facets_have_colors_in_three_ways(void **state)
{
    static const struct {
        const char *header;
        uint16_t bits[2];
        float colors[2][3];
    } cases[] = {
        {"VisCAM", {0x801f, 0}, {{0, 0, 1}, {0.6f, 0.6f, 0.6f}}},
        {"Magics COLOR=\xff\x80\xff\xff", {0x001f, 0x8000}, {{1, 0, 0}, {1, 0.21586f, 1}}},
        {"MeshLab COLOR=\x7f\x7f\x7f", {0x801f, 0x83e0}, {{1, 0, 0}, {0, 1, 0}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sco_model *model = load(write_stl(cases[i].header, cases[i].bits[0], cases[i].bits[1]));
        const sco_model_primitive *primitive = first_primitive(model);
        for (size_t corner = 0; corner < 6; corner++)
            assert_floats(corner_of(primitive, primitive->colors, 4, corner),
                          cases[i].colors[corner / 3], 3);
        assert_floats(primitive->material->base_color, FLOATS(1, 1, 1, 1));
        sco_model_destroy(model);
    }
    sweep_load_allocations(test_path("a.stl"));

    sco_model *model = load(write_stl("filled", 0xffff, 0x2020));
    assert_null(first_primitive(model)->colors);
    assert_int_equal(first_primitive(model)->vertex_count, 3);
    sco_model_destroy(model);
}

#define FACET                                                                 \
    "facet normal 0 0 1\nouter loop\nvertex 0 0\n0 vertex 1 0 0\nvertex 0 1 " \
    "0\nendloop\nendfacet\n"

static void a_count_of_zero_may_be_a_blank(void **state)
{
    file_bytes file = {.size = 84};
    assert_refused(test_write("a.stl", file.data, file.size), SCO_ERROR_FORMAT, "has no facets");
    put_bytes(&file, (float[13]){[6] = 1, [10] = 2}, 50);
    sco_model *model = load(test_write("a.stl", file.data, file.size));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 0));
    assert_warned(model, "announces no facets, but holds 1");
    sco_model_destroy(model);
}

static void each_solid_is_a_node(void **state)
{
    sco_model *model = load(write_text("a.stl", "solid Left part\n" FACET FACET "endsolid\n"
                                                "solid\nendsolid\nsolid b\n" FACET "endsolid b"));
    assert_int_equal(model->triangle_count, 3);
    assert_int_equal(model->mesh_count, 2);
    assert_string_equal(model->nodes[1].name, "Left part");
    sco_model_destroy(model);
    assert_refused(write_text("a.stl", "solid\nendsolid\n"), SCO_ERROR_FORMAT, "has no facets");
}

static const char *const encodings[] = {"ascii", "binary_little_endian", "binary_big_endian"};

/* Each of `types` is a size in bytes for an integer, f or d, or a line's end. */
static file_bytes make_ply(size_t encoding, const char *header, const char *types,
                           const double *values)
{
    file_bytes file = {0};
    char text[512];
    snprintf(text, sizeof text, "ply\nformat %s 1.0\n", encodings[encoding]);
    put_text(&file, text);
    put_text(&file, header);
    put_text(&file, "end_header\n");
    for (const char *type = types; *type; type++) {
        if (*type == '\n') {
            put_bytes(&file, "\n", encoding == 0);
            continue;
        }
        double value = *values++;
        snprintf(text, sizeof text, "%.17g ", value);
        size_t size = *type == 'f' ? 4 : *type == 'd' ? 8 : (size_t)(*type - '0');
        uint8_t bytes[8];
        memcpy(bytes,
               *type == 'f'   ? (void *)&(float){(float)value}
               : *type == 'd' ? (void *)&value
                              : (void *)&(int64_t){(int64_t)value},
               size);
        put_text(&file, encoding ? "" : text);
        for (size_t i = 0; encoding && i < size; i++)
            put_bytes(&file, &bytes[encoding == 2 ? size - 1 - i : i], 1);
    }
    return file;
}

static const char *write_ply(size_t encoding, const char *header, const char *types,
                             const double *values)
{
    file_bytes file = make_ply(encoding, header, types, values);
    return test_write("a.ply", file.data, file.size);
}

static void ply_has_any_types_in_any_order(void **state)
{
    static const char header[] =
        "comment no end_header yet\nelement camera 1\nproperty list short double lens\n"
        "element face 1\nproperty int8 flags\nproperty list uint ushort vertex_index\n"
        "element nothing 99999999999\nelement vertex 3\nproperty ushort blue\nproperty double z\n"
        "property list uchar int rays\nproperty short x\nproperty char y\nproperty ushort red\n"
        "property ushort green\nproperty float t\nproperty int64 s\n";
    static const double values[] = {
        2,  7,   7,                               /* the camera */
        -1, 3,   2, 0,    1,                      /* the face */
        0,  0.5, 0, -300, -2, 65535, 0, 0.25, -3, /* the vertices */
        0,  0,   1, 9,    0,  0,     0, 0,    0,  0, 65535, 3, 0, 1, 4, 0, 32896, 0, 0,
    };
    for (size_t encoding = 0; encoding < COUNT_OF(encodings); encoding++) {
        file_bytes file =
            make_ply(encoding, header, "2dd\n14222\n2d12122f8\n2d142122f8\n2d12122f8\n", values);
        sco_model *model = load(test_write("a.ply", file.data, file.size));
        const sco_model_primitive *primitive = first_primitive(model);
        assert_int_equal(model->warning_count, 0);
        assert_bounds(model, XYZ(-300, -2, 0), XYZ(1, 4, 3));
        assert_floats(corner_of(primitive, primitive->colors, 4, 0), FLOATS(0, 0.21586f, 1, 1));
        assert_floats(corner_of(primitive, primitive->uvs[0], 2, 1), FLOATS(-3, 0.75f));
        sco_model_destroy(model);
        for (size_t cut = 4; cut < 100; cut += 3) {
            assert_refused(test_write("a.ply", file.data, file.size - cut), SCO_ERROR_FORMAT,
                           encoding ? "cut off" : "");
        }
    }
}

#define VERTICES "element vertex 4\nproperty float x\nproperty float y\n"
#define DART 0, 0, 2, 1, 4, 0, 2, 4 /* concave at its second corner */
#define DART_TYPES "ff\nff\nff\nff\n"

static void ply_faces_carry_uvs_or_colors(void **state)
{
    write_pixel("old wall.png", 5, 6, 7, 255);
    for (size_t encoding = 0; encoding < COUNT_OF(encodings); encoding++) {
        const char *path = write_ply(
            encoding,
            "comment TextureFile old wall.png\n" VERTICES "element face 2\n"
            "property list uchar float texcoord\nproperty list uchar int vertex_indices\n",
            DART_TYPES "1ffffffff14444\n1144\n",
            (double[]){DART, 8, DART, 4, 0, 1, 2, 3, 0, 2, 0, 2});
        sco_model *model = load(path);
        const sco_model_primitive *primitive = first_primitive(model);
        assert_texel(primitive->material->textures, 5, 6, 7, 255);
        int diagonal_ends = 0;
        for (size_t i = 0; i < 6; i++) {
            const float *at = corner_of(primitive, primitive->positions, 3, i);
            assert_floats(corner_of(primitive, primitive->uvs[0], 2, i), FLOATS(at[0], 1 - at[1]));
            diagonal_ends += at[0] == 2;
        }
        assert_int_equal(diagonal_ends, 4);
        assert_int_equal(primitive[1].topology, SCO_MODEL_LINES);
        sco_model_destroy(model);
        sweep_load_allocations(path);

        model = load(write_ply(encoding,
                               VERTICES "element face 2\nproperty list uchar int vertex_indices\n"
                                        "property uchar red\nproperty uchar green\n"
                                        "property uchar blue\n",
                               DART_TYPES "1444111\n1444111\n",
                               (double[]){DART, 3, 0, 1, 3, 255, 0, 0, 3, 1, 2, 3, 0, 128, 0}));
        primitive = first_primitive(model);
        assert_floats(corner_of(primitive, primitive->colors, 4, 1), FLOATS(1, 0, 0, 1));
        assert_floats(corner_of(primitive, primitive->colors, 4, 3), FLOATS(0, 0.21586f, 0, 1));
        sco_model_destroy(model);
    }
}

static void ply_strips_keep_their_winding(void **state)
{
    for (size_t encoding = 0; encoding < COUNT_OF(encodings); encoding++) {
        sco_model *model = load(write_ply(
            encoding, VERTICES "element tristrips 1\nproperty list int int vertex_indices\n",
            DART_TYPES "4444444444\n", (double[]){DART, 9, 0, 1, 3, 2, 2, -1, 3, 2, 0}));
        assert_int_equal(model->triangle_count, 3);
        assert_memory_equal(first_primitive(model)->indices,
                            ((uint32_t[]){0, 1, 3, 3, 1, 2, 3, 2, 0}), 36);
        sco_model_destroy(model);
    }
}

#define TEXT_PLY "ply\nformat ascii 1.0\n" VERTICES

static void ply_has_gaps(void **state)
{
    sco_model *model = load(write_text("a.ply", TEXT_PLY "end_header\n0 0\nnan nan\n1 0\n0 1\n"));
    assert_int_equal(first_primitive(model)->index_count, 3);
    assert_warned(model, "1 of its points are not finite");
    sco_model_destroy(model);

    model = load(write_text("a.ply", TEXT_PLY "property list uchar uint vertex_indices\n"
                                              "end_header\n0 0\n1 1 1 0\n1 0\n0 1\n"));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 1, 0));
    sco_model_destroy(model);

    for (int last = 2; last <= 3; last++) {
        model = load(write_quoted(
            "a.ply",
            TEXT_PLY "property float nx\nproperty float ny\nproperty float nz\nelement face 1\n"
                     "property list uchar int vertex_indices\nend_header\n"
                     "0 0 0 0 1\n1 0 0 0 1\n0 1 0 0 1\n1 1 0 0 0\n3 0 1 %d\n",
            last));
        assert_int_equal(first_primitive(model)->normals != NULL, last == 2);
        sco_model_destroy(model);
    }
}

static void claims_are_checked_before_they_are_believed(void **state)
{
    for (size_t encoding = 0; encoding < COUNT_OF(encodings); encoding++) {
        assert_refused(write_ply(encoding,
                                 "element vertex 4000000000\nproperty float x\nproperty float y\n",
                                 DART_TYPES, (double[]){DART}),
                       SCO_ERROR_FORMAT, "lacks some of the 4000000000 vertices");
        static const char faces[] = VERTICES "element face 1\nproperty list int int vertex_index\n";
        assert_refused(write_ply(encoding, faces, DART_TYPES "44\n", (double[]){DART, 2e9, 0}),
                       SCO_ERROR_FORMAT, encoding ? "cut off" : "line 13: has too few numbers");
        assert_refused(write_ply(encoding, faces, DART_TYPES "44\n", (double[]){DART, 1, -1}),
                       SCO_ERROR_FORMAT, encoding ? "names vertex -1" : "line 13: \"-1\" names");
    }
    const char *paths[] = {write_ply(1, VERTICES, DART_TYPES, (double[]){DART}),
                           write_stl("", 0, 0), write_text("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\n")};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        sco_error error;
        assert_null(sco_model_load(paths[i], SCO_MODEL_LOAD_DESC(.limits.vertices = 2), &error));
        assert_error(&error, SCO_ERROR_LIMIT, "vertices are over the limit of 2");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stl_facets_have_colors_in_three_ways),
        cmocka_unit_test(a_count_of_zero_may_be_a_blank),
        cmocka_unit_test(each_solid_is_a_node),
        cmocka_unit_test(ply_has_any_types_in_any_order),
        cmocka_unit_test(ply_faces_carry_uvs_or_colors),
        cmocka_unit_test(ply_strips_keep_their_winding),
        cmocka_unit_test(ply_has_gaps),
        cmocka_unit_test(claims_are_checked_before_they_are_believed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* STL, PLY, COLLADA, 3MF and 3DS. Each file holds the triangle (0,0,0), (1,0,0), (0,2,3). */
#include <string.h>

#include "import/support.h"

static const float corners[] = {0, 0, 0, 1, 0, 0, 0, 2, 3};

static void assert_triangle(const char *path, const char *format, const double min[3],
                            const double max[3])
{
    sco_model *model = load(path);
    assert_string_equal(model->format, format);
    assert_int_equal(model->triangle_count, 1);
    assert_int_equal(model->warning_count, 0);
    assert_bounds(model, min, max);
    sco_model_destroy(model);
}

static void stl(void **state)
{
    file_bytes text = {0};
    put_text(&text, "solid a\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n"
                    "vertex 0 2 3\nendloop\nendfacet\nendsolid");
    file_bytes binary = {.data = "solid, says the header", .size = 80};
    put_u32(&binary, 1);
    put_bytes(&binary, (float[3]){0}, 12);
    put_bytes(&binary, corners, sizeof corners);
    put_u16(&binary, 0);

    const file_bytes *files[] = {&text, &binary};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_triangle(test_write("a", files[i]->data, files[i]->size), "STL", XYZ(0, 0, 0),
                        XYZ(1, 2, 3));
        sweep_truncation("cut.stl", files[i], files[i]->size);
    }
}

#define PLY_VERTICES "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
#define PLY_FACES "element face 1\nproperty list uchar int vertex_indices\nend_header\n"

static void ply(void **state)
{
    file_bytes text = {0};
    put_text(&text,
             "ply\nformat ascii 1.0\n" PLY_VERTICES PLY_FACES "0 0 0\n1 0 0\n0 2 3\n3 0 1 2\n");
    assert_triangle(test_write("a", text.data, text.size), "PLY", XYZ(0, 0, 0), XYZ(1, 2, 3));
    sweep_truncation("cut.ply", &text, text.size - strlen("3 0 1 2"));

    file_bytes binary = {0};
    put_text(&binary, "ply\nformat binary_little_endian 1.0\n" PLY_VERTICES PLY_FACES);
    put_bytes(&binary, corners, sizeof corners);
    put_text(&binary, "\3");
    put_bytes(&binary, (uint32_t[]){0, 1, 2}, 12);
    assert_triangle(test_write("a", binary.data, binary.size), "PLY", XYZ(0, 0, 0), XYZ(1, 2, 3));
    sweep_truncation("cut.ply", &binary, binary.size);

    set_u32(&binary, binary.size - 4, 9);
    assert_refused(test_write("a.ply", binary.data, binary.size), SCO_ERROR_FORMAT,
                   "face 0 names vertex 9, but its mesh has 3");
}

static void a_stray_character_in_ply_is_named(void **state)
{
    assert_refused(write_text("a.ply",
                              "ply\nformat ascii 1.0\n" PLY_VERTICES "end_header\n0 0 0\n1\xc2\xa0"
                              "0 0\n0 2 3\n"),
                   SCO_ERROR_FORMAT, "line 9: \"1\\xc2\\xa00\" is not a number");
}

static void point_clouds(void **state)
{
    const char *paths[] = {
        write_text("cloud.ply",
                   "ply\nformat ascii 1.0\n" PLY_VERTICES "end_header\n0 0 0\n1 0 0\n0 2 3\n"),
        write_text("cloud.obj", "v 0 0 0\nv 1 0 0\nv 0 2 3\n"),
    };
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        sco_model *model = load(paths[i]);
        assert_int_equal(first_primitive(model)->topology, SCO_MODEL_POINTS);
        assert_int_equal(first_primitive(model)->index_count, 3);
        assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 3));
        sco_model_destroy(model);
    }
}

static void binary_stl_may_be_padded_and_text_in_capitals(void **state)
{
    file_bytes binary = {.data = "solid", .size = 80};
    put_u32(&binary, 1);
    put_bytes(&binary, (float[3]){0}, 12);
    put_bytes(&binary, corners, sizeof corners);
    put_u32(&binary, 0);
    assert_triangle(test_write("a.STL", binary.data, binary.size), "STL", XYZ(0, 0, 0),
                    XYZ(1, 2, 3));
    assert_triangle(write_text("a", "SOLID A\nFACET NORMAL 0 0 0\nOUTER LOOP\nVERTEX 0 0 0\n"
                                    "VERTEX 1 0 0\nVERTEX 0 2 3\nENDLOOP\nENDFACET\nENDSOLID"),
                    "STL", XYZ(0, 0, 0), XYZ(1, 2, 3));
}

static void binary_ply_has_colors_and_may_start_with_any_byte(void **state)
{
    for (int first = 0; first <= '\r'; first++) {
        file_bytes file = {0};
        put_text(&file,
                 "ply\nformat binary_little_endian 1.0\n" PLY_VERTICES
                 "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n");
        size_t start = file.size;
        for (size_t i = 0; i < 3; i++) {
            put_bytes(&file, corners + 3 * i, 12);
            put_bytes(&file, (uint8_t[]){255, 128, 0}, 3);
        }
        file.data[start] = (uint8_t)first;
        sco_model *model = load(test_write("a.ply", file.data, file.size));
        assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 3));
        assert_floats(first_primitive(model)->colors, FLOATS(1, 0.21586f, 0, 1));
        sco_model_destroy(model);
    }
}

#define FAR(before) before "5000000.01 0 0\n" before "5000000.02 0 0\n" before "5000000.01 .02 0\n"
#define PLY_DOUBLES "element vertex 3\nproperty double x\nproperty double y\nproperty double z\n"

/* Floats are half a metre apart there. */
static void a_far_model_keeps_its_detail(void **state)
{
    file_bytes binary = {0};
    put_text(&binary, "ply\nformat binary_little_endian 1.0\n" PLY_DOUBLES "end_header\n");
    put_bytes(&binary, (double[]){5000000.01, 0, 0, 5000000.02, 0, 0, 5000000.01, 0.02, 0}, 72);
    const char *paths[] = {
        write_text("far.obj", FAR("v ") "f 1 2 3\n"),
        write_text("far.stl", "solid\nfacet normal 0 0 1\nouter loop\n" FAR(
                                  "vertex ") "endloop\nendfacet\nendsolid\n"),
        write_text("far.ply", "ply\nformat ascii 1.0\n" PLY_DOUBLES "end_header\n" FAR("")),
        test_write("binary.ply", binary.data, binary.size),
    };
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        sco_model *model = load(paths[i]);
        assert_near(model->bounds_min[0], 5000000.01, 1e-6);
        assert_near(model->bounds_max[0], 5000000.02, 1e-6);
        sco_model_destroy(model);
        sweep_load_allocations(paths[i]);
    }
}

static void collada(void **state)
{
    const char *path = write_quoted(
        "a",
        "<?xml version='1.0'?><COLLADA version='1.4.1'>"
        "<asset><unit meter='2'/><up_axis>Z_UP</up_axis></asset>"
        "<library_geometries><geometry id='g'><mesh><source id='s'>"
        "<float_array id='f' count='9'>0 0 0 1 0 0 0 2 3</float_array><technique_common>"
        "<accessor source='#f' count='3' stride='3'><param name='X' type='float'/>"
        "<param name='Y' type='float'/><param name='Z' type='float'/></accessor></technique_common>"
        "</source><vertices id='v'><input semantic='POSITION' source='#s'/></vertices>"
        "<triangles count='1'><input semantic='VERTEX' source='#v' offset='0'/><p>0 1 2</p>"
        "</triangles></mesh></geometry></library_geometries>"
        "<library_visual_scenes><visual_scene id='w'><node id='a'><instance_geometry "
        "url='#g'/></node>"
        "<node id='b'><translate>4 0 0</translate><instance_geometry "
        "url='#g'/></node></visual_scene>"
        "</library_visual_scenes><scene><instance_visual_scene url='#w'/></scene></COLLADA>");
    sco_model *model = load(path);
    assert_string_equal(model->format, "COLLADA");
    assert_bounds(model, XYZ(0, 0, -4), XYZ(10, 6, 0));
    assert_int_equal(model->triangle_count, 2);
    assert_int_equal(model->mesh_count, 1);
    sco_model_destroy(model);

    model = load_with(path, SCO_MODEL_LOAD_DESC(.up = SCO_UP_Y));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(10, 4, 6));
    sco_model_destroy(model);
}

static uint32_t crc32_of(const char *text)
{
    uint32_t crc = UINT32_MAX;
    for (; *text; text++) {
        crc ^= (uint8_t)*text;
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc;
}

/* The fields that a ZIP entry's two headers share, for contents that are stored as they are. */
static void put_zip_fields(file_bytes *zip, const char *name, const char *contents)
{
    put_bytes(zip, (uint8_t[10]){10}, 10);
    put_u32(zip, crc32_of(contents));
    put_u32(zip, (uint32_t)strlen(contents));
    put_u32(zip, (uint32_t)strlen(contents));
    put_u32(zip, (uint32_t)strlen(name));
}

static file_bytes zip_file(const char *const entries[][2], uint16_t count)
{
    file_bytes zip = {0};
    file_bytes directory = {0};
    for (size_t i = 0; i < count; i++) {
        put_bytes(&directory, "PK\1\2\12", 6);
        put_zip_fields(&directory, entries[i][0], entries[i][1]);
        put_bytes(&directory, (uint8_t[10]){0}, 10);
        put_u32(&directory, (uint32_t)zip.size);
        put_text(&directory, entries[i][0]);

        put_text(&zip, "PK\3\4");
        put_zip_fields(&zip, entries[i][0], entries[i][1]);
        put_text(&zip, entries[i][0]);
        put_text(&zip, entries[i][1]);
    }
    uint32_t directory_offset = (uint32_t)zip.size;
    put_bytes(&zip, directory.data, directory.size);
    put_bytes(&zip, "PK\5\6\0\0\0", 8);
    put_u16(&zip, count);
    put_u16(&zip, count);
    put_u32(&zip, (uint32_t)directory.size);
    put_u32(&zip, directory_offset);
    put_u16(&zip, 0);
    return zip;
}

static void three_mf(void **state)
{
    static const char *const entries[][2] = {
        {"_rels/.rels",
         "<Relationships><Relationship Target='/3D/3dmodel.model' Id='r' Type="
         "'http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel'/></Relationships>"},
        {"3D/3dmodel.model",
         "<model unit='centimeter'><resources><basematerials id='2'>"
         "<base name='grey' displaycolor='#808080'/></basematerials>"
         "<object id='1' type='model' pid='2' pindex='0'><mesh><vertices><vertex x='0' y='0' "
         "z='0'/>"
         "<vertex x='1' y='0' z='0'/><vertex x='0' y='2' z='3'/></vertices>"
         "<triangles><triangle v1='0' v2='1' v3='2'/></triangles></mesh></object></resources>"
         "<build><item objectid='1'/></build></model>"},
    };
    file_bytes file = zip_file(entries, 2);
    const char *path = test_write("a", file.data, file.size);
    assert_triangle(path, "3MF", XYZ(0, 0, -0.02), XYZ(0.01, 0.03, 0));
    sco_model *model = load(path);
    assert_floats(first_primitive(model)->material->base_color,
                  FLOATS(0.21586f, 0.21586f, 0.21586f));
    sco_model_destroy(model);
    sweep_load_allocations(path);
    sweep_truncation("cut.3mf", &file, file.size);
    assert_refused(write_text("a.3mf", "<model/>"), SCO_ERROR_FORMAT, "not a ZIP archive");
}

static size_t begin_chunk(file_bytes *file, uint16_t id)
{
    size_t start = file->size;
    put_u16(file, id);
    put_u32(file, 0);
    return start;
}

static void end_chunk(file_bytes *file, size_t start)
{
    set_u32(file, start + 2, file->size - start);
}

static void three_ds(void **state)
{
    file_bytes file = {0};
    size_t outer[4];
    outer[0] = begin_chunk(&file, 0x4d4d); /* the file */
    outer[1] = begin_chunk(&file, 0x3d3d); /* the scene */
    outer[2] = begin_chunk(&file, 0x4000); /* an object */
    put_bytes(&file, "a", 2);
    outer[3] = begin_chunk(&file, 0x4100); /* its mesh */
    size_t vertices = begin_chunk(&file, 0x4110);
    put_u16(&file, 3);
    put_bytes(&file, corners, sizeof corners);
    end_chunk(&file, vertices);
    size_t faces = begin_chunk(&file, 0x4120);
    put_bytes(&file, (uint16_t[]){1, 0, 1, 2, 0}, 10);
    end_chunk(&file, faces);
    for (size_t i = 0; i < COUNT_OF(outer); i++)
        end_chunk(&file, outer[i]);

    assert_triangle(test_write("a.3ds", file.data, file.size), "3DS", XYZ(0, 0, -2), XYZ(1, 3, 0));
    sweep_load_allocations(test_path("a.3ds"));
    sweep_truncation("cut.3ds", &file, file.size);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(binary_stl_may_be_padded_and_text_in_capitals),
        cmocka_unit_test(binary_ply_has_colors_and_may_start_with_any_byte),
        cmocka_unit_test(a_far_model_keeps_its_detail),
        cmocka_unit_test(stl),
        cmocka_unit_test(ply),
        cmocka_unit_test(a_stray_character_in_ply_is_named),
        cmocka_unit_test(point_clouds),
        cmocka_unit_test(collada),
        cmocka_unit_test(three_mf),
        cmocka_unit_test(three_ds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Text formats, as other systems and editors save them. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "import/support.h"

/* Each is the triangle (0,0,0), (1.5,0,0), (0,2,3). A tilde stands for an accented letter. */
static const char *const samples[] = {
    "# caf~\no caf~\nv 0 0 0\nv 1.5 0 0\nv 0 2 3\nf 1 2 3\n",
    "solid caf~\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1.5 0 0\nvertex 0 2 3\n"
    "endloop\nendfacet\nendsolid\n",
    "ply\nformat ascii 1.0\ncomment caf~\nelement vertex 3\nproperty float x\nproperty float y\n"
    "property float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n"
    "0 0 0\n1.5 0 0\n0 2 3\n3 0 1 2\n",
    "\n{\"asset\": {\"version\":\"2.0\"},\n\"nodes\":[{\"name\":\"caf~\",\"mesh\":0,"
    "\"scale\":[1.5,1,1]}],\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0}}]}],"
    "\"accessors\":[{\"bufferView\":0,\"componentType\":5121,\"type\":\"VEC3\",\"count\":3}],"
    "\"bufferViews\":[{\"buffer\":0,\"byteLength\":9}],\"buffers\":[{\"byteLength\":9,"
    "\"uri\":\"data:,%00%00%00%01%00%00%00%02%03\"}]}\n",
    "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n"
    "Geometry: 1, \"Geometry::caf~\", \"Mesh\" {\nVertices: *9 {\na: 0,0,0,150.0,0,0,0,200,300\n}\n"
    "PolygonVertexIndex: *3 {\na: 0,1,-3\n}\n}\nModel: 2, \"Model::a\", \"Mesh\" {\nVersion: 232\n"
    "}\n}\nConnections: {\nC: \"OO\",2,0\nC: \"OO\",1,2\n}\n",
    "<?xml version='1.0'?>\n<COLLADA version='1.4.1'><library_geometries><geometry id='g'><mesh>"
    "<source id='s'><float_array id='f' count='9'>0 0 0\n1.5 0 0\n0 2 3</float_array>"
    "<technique_common><accessor source='#f' count='3' stride='3'><param name='X'/>"
    "<param name='Y'/><param name='Z'/></accessor></technique_common></source><vertices id='v'>"
    "<input semantic='POSITION' source='#s'/></vertices><triangles count='1'>"
    "<input semantic='VERTEX' source='#v' offset='0'/><p>0 1 2</p></triangles></mesh></geometry>"
    "</library_geometries><library_visual_scenes><visual_scene id='w'><node name='caf~'>"
    "<instance_geometry url='#g'/></node></visual_scene></library_visual_scenes><scene>"
    "<instance_visual_scene url='#w'/></scene></COLLADA>\n",
};

typedef struct spelling {
    const char *mark;
    const char *newline;
    const char *space;
    const char *accent;
    int zeros_before; /* around each byte, for wide encodings */
    int zeros_after;
    bool lacks_last_newline;
} spelling;

static const char *spell(const spelling *how, const char *at)
{
    if (*at == '\n')
        return how->lacks_last_newline && !at[1] ? "" : how->newline;
    if (*at == '~')
        return how->accent ? how->accent : "\xc3\xa9";
    return *at == ' ' ? how->space : NULL;
}

static void assert_all_read(spelling how)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        file_bytes file = {0};
        put_text(&file, how.mark ? how.mark : "");
        if (how.zeros_after == 3)
            put_u16(&file, 0); /* the rest of the mark */
        for (const char *at = samples[i]; *at; at++) {
            const char same[] = {*at, 0};
            for (const char *out = spell(&how, at) ? spell(&how, at) : same; *out; out++) {
                put_bytes(&file, "\0\0", how.zeros_before);
                put_bytes(&file, out, 1);
                put_bytes(&file, "\0\0", how.zeros_after);
            }
        }
        sco_model *model = load(test_write("no extension", file.data, file.size));
        assert_int_equal(model->triangle_count, 1);
        assert_bounds(model, XYZ(0, 0, 0), XYZ(1.5, 2, 3));
        if (strcmp(model->format, "glTF") == 0)
            assert_string_equal(model->nodes[0].name, "caf\xc3\xa9");
        sco_model_destroy(model);
    }
}

static void byte_order_marks_and_wide_encodings(void **state)
{
    assert_all_read((spelling){.mark = "\xef\xbb\xbf"});
    assert_all_read((spelling){.mark = "\xff\xfe", .accent = "\xe9", .zeros_after = 1});
    assert_all_read((spelling){.mark = "\xfe\xff", .accent = "\xe9", .zeros_before = 1});
    assert_all_read((spelling){.accent = "\xe9", .zeros_after = 1});
    assert_all_read((spelling){.accent = "\xe9", .zeros_before = 1});
    assert_all_read((spelling){.mark = "\xff\xfe", .accent = "\xe9", .zeros_after = 3});
}

static void a_legacy_code_page(void **state)
{
    assert_all_read((spelling){.accent = "\xe9"});
}

static void line_ends_and_white_space(void **state)
{
    assert_all_read((spelling){.newline = "\r\n"});
    assert_all_read((spelling){.newline = "\r"});
    assert_all_read((spelling){.newline = " \n\n\t"});
    assert_all_read((spelling){.space = "\t"});
    assert_all_read((spelling){.space = "  "});
    assert_all_read((spelling){.lacks_last_newline = true});
}

/* The build makes this locale, where it finds the means. */
static void a_locale_with_a_decimal_comma(void **state)
{
    if (!setlocale(LC_NUMERIC, "comma"))
        skip();
    assert_string_equal(localeconv()->decimal_point, ",");
    assert_all_read((spelling){0});
    setlocale(LC_NUMERIC, "C");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(byte_order_marks_and_wide_encodings),
        cmocka_unit_test(a_legacy_code_page),
        cmocka_unit_test(line_ends_and_white_space),
        cmocka_unit_test(a_locale_with_a_decimal_comma),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

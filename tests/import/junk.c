/* Junk in text formats is an error or a warning that names its line, and never a silent loss. */
#include <stdio.h>
#include <string.h>

#include "import/support.h"

#define RED "\033[31m"
#define VERTICES "v 0 0 0\nv 1 0 0\nv 0 2 3\n"
#define PLY                                                                                  \
    "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n"          \
    "property float z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n" \
    "0 0 0\n1 0 0\n0 2 3\n"
#define FACET "facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 2 3\n"
#define SOLID "solid a\n" FACET "endloop\nendfacet\nendsolid a\n"

/* Junk goes in at each tilde in turn. */
static const struct {
    const char *name;
    const char *text;
} samples[] = {
    {"a.obj", "# a\r\n\r\n~v 0 0 0\r\nv ~1 0 0\rv 0 2~ \\\n 3~\nvt 0~ 0\n~f 1/1 ~2/1 3/1~\n"},
    {"a.stl", "~solid a\n~facet normal 0 0 0\nouter loop\n~vertex 0 0 0\nvertex ~1 0 0\n"
              "vertex 0 2 3~\nendloop\nendfacet\n~endsolid\n"},
    {"a.ply", "ply\nformat ~ascii 1.0\nelement vertex 3~\nproperty ~float x\nproperty float y\n"
              "property float z\nelement face 1\nproperty list uchar ~int vertex_indices\n"
              "end_header\n\n~0 0 0\n1~ 0 0\n0 2 3\n~3 0 ~1 2~\n"},
    {"a.fbx", "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n"
              "Geometry: 1, \"Geometry::a\", \"Mesh\" {\nVertices: *9 {\na: ~0,0,0,1~00,0,0,\n"
              "0,200,300~\n}\nPolygonVertexIndex: *3 {\na: 0,~1,-3}\n}\n"
              "Model: 2, \"Model::a\", \"Mesh\" {\nVersion: 232\n}\n}\n"
              "Connections: {\nC: \"OO\",2,0\nC: \"OO\",1,2\n}\n"},
    {"a.dae",
     "<COLLADA version='1.4.1'><!-- <p>prose</p> --><library_geometries><geometry id='g'><mesh>"
     "<source id='s'><float_array id='f' count='9'>~0 0 0\n1~ 0 0\n0 2 3~</float_array>"
     "<technique_common><accessor source='#f' count='3' stride='3'><param name='X'/>"
     "<param name='Y'/><param name='Z'/></accessor></technique_common></source><vertices id='v'>"
     "<input semantic='POSITION' source='#s'/></vertices><triangles count='1'>\n"
     "<input semantic='VERTEX' source='#v' offset='0'/><p>0 ~1 2</p></triangles></mesh></geometry>"
     "</library_geometries><library_visual_scenes><visual_scene id='w'><node>"
     "<instance_geometry url='#g'/></node></visual_scene></library_visual_scenes><scene>"
     "<instance_visual_scene url='#w'/></scene></COLLADA>\n"},
};

/* Returns the line that got the junk, or 0 if there is no such place. Empty junk is a zero byte,
 * with a digit after it so that it is not the padding at a file's end. */
static int spoil(file_bytes *file, const char *text, int place, const char *junk)
{
    int line = 1;
    int spoiled = 0;
    for (const char *at = text; *at; at++) {
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
        if (*at != '~') {
            put_bytes(file, at, 1);
        } else if (place-- == 0) {
            put_bytes(file,
                      *junk ? junk
                            : "\0"
                              "0",
                      *junk ? strlen(junk) : 2);
            spoiled = line;
        }
    }
    return spoiled;
}

static void assert_reported(const char *path, int line)
{
    char words[32];
    snprintf(words, sizeof words, "line %d: ", line);
    sco_error error;
    sco_model *model = sco_model_load(path, NULL, &error);
    if (model)
        assert_warned(model, words);
    else
        assert_error(&error, SCO_ERROR_FORMAT, words);
    sco_model_destroy(model);
}

static void junk_is_reported_with_its_line(void **state)
{
    static const char *const junk[] = {RED, "\b", "", "\xc2\xa0", "x", "?!"};
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        file_bytes clean = {0};
        spoil(&clean, samples[i].text, -1, "");
        put_bytes(&clean, "\x1a\0", strcmp(samples[i].name, "a.dae") == 0 ? 0 : 2);
        sco_model *model = load(test_write(samples[i].name, clean.data, clean.size));
        assert_int_equal(model->warning_count, 0);
        assert_int_equal(model->triangle_count, 1);
        sco_model_destroy(model);

        for (size_t kind = 0; kind < COUNT_OF(junk); kind++) {
            for (int place = 0;; place++) {
                file_bytes file = {0};
                int line = spoil(&file, samples[i].text, place, junk[kind]);
                if (!line)
                    break;
                assert_reported(test_write(samples[i].name, file.data, file.size), line);
            }
        }
    }
}

static void refuse(const char *name, const char *text, const char *words)
{
    assert_refused(write_text(name, text), SCO_ERROR_FORMAT, words);
}

static void warn(const char *name, const char *text, const char *words)
{
    sco_model *model = load(write_text(name, text));
    assert_warned(model, words);
    assert_int_equal(model->triangle_count, 1);
    sco_model_destroy(model);
}

static void messages_name_the_cause(void **state)
{
    refuse("a.ply", PLY RED "3 0 1 2\n", "line 13: \"\\x1b[31m3\" is not a count");
    refuse("a.ply", PLY "3 0 1\n", "line 13: has too few numbers");
    refuse("a.ply", PLY "3 0 1.5 2\n", "line 13: \"1.5\" is not a whole number");
    refuse("a.stl", "solid\n" FACET "vertex 1 1 1\nendloop\nendfacet\nendsolid\n", "line 7: ");
    refuse("a.stl", SOLID "solid b\n" FACET "endloop\nendfacet\n", "cut off");
    refuse("a.obj", VERTICES "usemtl " RED "a\nf 1 2 3\n", "line 4: \"\\x1b[31ma\" has a control");
    refuse("a.gltf", "{\n\"asset\":" RED "{}}", "line 2");
    warn("a.ply", PLY "3 0 1 2 0\n", "line 13: \"0\" is more than the header announces");
    warn("a.ply", PLY "3 0 1 2\n3 2 1 0\n", "line 14: \"3\" follows the last element");
    warn("a.stl", SOLID "oops\n" SOLID, "line 10: \"oops\" follows the solid");
    warn("a.obj", VERTICES "f 1 2 3\ncurv 0 1 1 2\nend\n", "left out (the first of 2 faults)");
    sweep_load_allocations(write_text("a.ply", PLY "3 0 1 2 0\n"));
}

static void junk_in_a_library_is_a_warning(void **state)
{
    static const char *const lines[] = {RED "Kd 1 0 0", "Kd 1 " RED "0 0", "Kd 1 x 0", "Kd 1e 0 0",
                                        "xKd 1 0 0"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        write_quoted("a.mtl", "newmtl a\n%s\n", lines[i]);
        warn("a.obj", "mtllib a.mtl\nusemtl a\n" VERTICES "f 1 2 3\n", "a.mtl: line 2: ");
    }
    write_text("a.mtl", "newmtl a\n");
    warn("a.obj", "mtllib a.mtl\nusemtl xa\n" VERTICES "f 1 2 3\n", "has the material \"xa\"");
}

static void an_obj_that_stops_mid_statement_is_cut_off(void **state)
{
    static const char *const ends[] = {
        "v",          "v 1 2",       "v 1 2 -",      "v 1 2 3e",          "vn 0 1", "vt",     "f",
        "f 1 2",      "f 1/1 2/1 3", "f 1/1 2/1 3/", "f 1/1/1 2/1/1 3/1", "l 1",    "usemtl", "use",
        "f 1 2 3 \\",
    };
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const char *path = write_quoted("a.obj", VERTICES "vt 0 0\nvn 0 0 1\nf 1 2 3\n%s", ends[i]);
        assert_refused(path, SCO_ERROR_FORMAT, "line 7: ");
        assert_refused(path, SCO_ERROR_FORMAT, "cut off");
    }
}

static void unusual_spellings_are_not_junk(void **state)
{
    const char *paths[] = {
        write_text("b.obj", "# " RED "\nV 0 0 0\nv +1. 0,0 0E-1\nv 0 2 3#a\ng\ns off\nf 1 2 3"),
        write_text("b.stl", "solid facet one\ncolor 1 0 0\n" FACET "endloop endfacet endsolid"),
        write_text("c.stl", "solid a facet normal 0 0 0 outer loop vertex 0 0 0 vertex 1 0 0 "
                            "vertex 0 2 3 endloop endfacet endsolid a"),
    };
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        sco_model *model = load(paths[i]);
        assert_int_equal(model->warning_count, 0);
        assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 3));
        sco_model_destroy(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(junk_is_reported_with_its_line),
        cmocka_unit_test(messages_name_the_cause),
        cmocka_unit_test(junk_in_a_library_is_a_warning),
        cmocka_unit_test(an_obj_that_stops_mid_statement_is_cut_off),
        cmocka_unit_test(unusual_spellings_are_not_junk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

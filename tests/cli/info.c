/* scoria info, which needs no device. */
#include "program.h"

#include <stdio.h>
#include <string.h>

static void expect_bounds(json_t *info, const double expected[6])
{
    double found[6];
    assert_int_equal(json_unpack(info, "{s{s[FFF!] s[FFF!]}}", "bounds", "min", &found[0],
                                 &found[1], &found[2], "max", &found[3], &found[4], &found[5]),
                     0);
    for (int i = 0; i < 6; i++)
        assert_near(found[i], expected[i], 1e-6);
}

static json_t *item(json_t *info, const char *list, size_t index, const char *key)
{
    json_t *value = json_object_get(json_array_get(json_object_get(info, list), index), key);
    assert_non_null(value);
    return value;
}

static void json_describes_the_model(void **state)
{
    json_t *info = expect_json("VK_ICD_FILENAMES=/no/driver scoria info squares.gltf --json");
    const char *format;
    int triangles;
    assert_int_equal(json_unpack(info, "{ss si s[!] s[!]}", "format", &format, "triangles",
                                 &triangles, "animations", "warnings"),
                     0);
    assert_string_equal(format, "glTF");
    assert_int_equal(triangles, 2);
    expect_bounds(info, (const double[]){-1, -1, 0, 1, 1, 0});
    assert_int_equal(json_array_size(json_object_get(info, "materials")), 3);
    assert_int_equal(json_array_size(json_object_get(info, "scenes")), 6);
    assert_string_equal(json_string_value(item(info, "cameras", 1, "name")), "flat");
    assert_string_equal(json_string_value(item(info, "cameras", 1, "projection")), "orthographic");

    info = expect_json("scoria info squares.gltf --json --scene stripes");
    assert_int_equal(json_integer_value(item(info, "textures", 0, "width")), 64);
}

static void scene_and_up_change_what_is_measured(void **state)
{
    json_t *info = expect_json("scoria info --json --scene=1 --up z squares.gltf");
    assert_int_equal(json_integer_value(json_object_get(info, "triangles")), 4);
    expect_bounds(info, (const double[]){-1, 0, -1, 1, 1, 1});
    info = expect_json("scoria info --json --scene layers --up -z squares.gltf");
    expect_bounds(info, (const double[]){-1, -1, -1, 1, 0, 1});
    expect_failure(2, "attic", "scoria info squares.gltf --scene attic");
}

static void variants_are_listed_and_chosen(void **state)
{
    static const char text[] = "{\"asset\":{\"version\":\"2.0\"},\"extensions\":{"
                               "\"KHR_materials_variants\":{\"variants\":[{\"name\":\"oak\"}]}}}";
    test_write("variants.gltf", text, sizeof text - 1);
    json_t *info = expect_json("scoria info variants.gltf --json --variant oak");
    assert_string_equal(json_string_value(json_array_get(json_object_get(info, "variants"), 0)),
                        "oak");
    assert_int_equal(run("scoria info variants.gltf"), 0);
    expect_words(last.out, "variants    1\n  0         oak");
    expect_failure(2, "has no variant \"elm\"",
                   "scoria render variants.gltf --variant elm -o elm.png");
}

static void text_describes_the_model(void **state)
{
    assert_int_equal(run("scoria info squares.gltf --scene layers"), 0);
    expect_words(last.out, "triangles   4\n");
    expect_words(last.out, "size        2 x 2 x 1\n");
    expect_words(last.out, "  0         red, opaque\n");
    expect_words(last.out, "  1         layers, described here\n");
}

static void lights_skins_and_animations_are_listed(void **state)
{
    /* The buffer is one float, 1.5. Accessors with no view hold zeros. */
    static const char text[] =
        "{'asset':{'version':'2.0'},'bufferViews':[{'buffer':0,'byteLength':4}],"
        "'buffers':[{'uri':'data:application/octet-stream;base64,AADAPw==','byteLength':4}],"
        "'accessors':[{'bufferView':0,'componentType':5126,'type':'SCALAR','count':1},"
        "{'componentType':5126,'type':'VEC3','count':3},{'componentType':5121,'type':'VEC4','count'"
        ":3}],"
        "'meshes':[{'primitives':[{'attributes':{'POSITION':1,'JOINTS_0':2,'WEIGHTS_0':2},"
        "'targets':[{}]}]}],'skins':[{'name':'arm','joints':[0,1]}],"
        "'nodes':[{'mesh':0,'skin':0},{'extensions':{'KHR_lights_punctual':{'light':0}}}],"
        "'extensions':{'KHR_lights_punctual':{'lights':[{'name':'bulb','type':'point','intensity':"
        "40}]}},"
        "'animations':[{'name':'wave','samplers':[{'input':0,'output':0}],"
        "'channels':[{'sampler':0,'target':{'node':0,'path':'weights'}}]}]}";
    FILE *file = fopen("rig.gltf", "w");
    assert_non_null(file);
    for (const char *at = text; *at; at++)
        fputc(*at == '\'' ? '"' : *at, file);
    fclose(file);

    json_t *info = expect_json("scoria info rig.gltf --json");
    assert_near(json_number_value(item(info, "animations", 0, "duration")), 1.5, 0);
    assert_int_equal(json_integer_value(item(info, "skins", 0, "joints")), 2);
    assert_string_equal(json_string_value(item(info, "lights", 0, "type")), "point");
    assert_int_equal(json_integer_value(json_object_get(info, "morph_targets")), 1);
    assert_int_equal(run("scoria info rig.gltf"), 0);
    expect_words(last.out, "  0         bulb, point, 40 cd\n");
    expect_words(last.out, "  0         arm, 2 joints\n");
    expect_words(last.out, "  0         wave, 1.5 s\n");
}

static void names_stay_text(void **state)
{
    const char *name = "gr\xc3\xbcn \"\\?[2J";
    assert_int_equal(run("scoria info squares.gltf"), 0);
    expect_words(last.out, name);

    json_t *info = expect_json("cp squares.gltf $'a\"\\xff\\n.gltf'; scoria info a?*.gltf --json");
    assert_string_equal(json_string_value(item(info, "materials", 1, "name")), name);
    assert_string_equal(json_string_value(json_object_get(info, "file")), "a\"??.gltf");
}

static void warnings_are_listed_and_printed(void **state)
{
    json_t *info = expect_json("sed s/stripes.png/gone.png/ squares.gltf >bare.gltf;"
                               "scoria info bare.gltf --scene stripes --json");
    json_t *warnings = json_object_get(info, "warnings");
    assert_int_equal(json_array_size(warnings), 1);
    expect_words(json_string_value(json_array_get(warnings, 0)), "gone.png");
    expect_words(last.err, "scoria: warning: ");
}

static void files_that_fail_are_named(void **state)
{
    expect_failure(1, "gone.glb: ", "scoria info gone.glb --json");
    expect_failure(1, "standard output: cannot be written", "scoria info squares.gltf >/dev/full");
}

static void a_model_can_be_confined(void **state)
{
    assert_int_equal(run("mkdir jail && ln -s ../squares.gltf jail/link.gltf && cp *.bin jail"), 0);
    expect_json("scoria info --json jail/link.gltf");
    expect_failure(1, "link.gltf: leads outside", "scoria info --confine jail jail/link.gltf");
    expect_json("scoria info --json --confine . jail/link.gltf");
    expect_json("cd jail && scoria info --json --confine .. link.gltf");
    expect_failure(1, "nowhere: cannot be the folder",
                   "scoria info --confine nowhere squares.gltf");
}

static void limits_can_be_changed(void **state)
{
    expect_failure(1, "over the limit of 1024; raise it with --limit file-size=N",
                   "scoria info squares.gltf --limit file-size=1K --limit nodes=1M");
    static const char *const names[] = {"decoded-size", "picture-pixels", "vertices",
                                        "triangles",    "nodes",          "nesting"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_int_equal(run("scoria info squares.gltf --scene stripes --limit %s=1", names[i]), 1);
        expect_words(last.err, names[i]);
        assert_int_equal(run("scoria info squares.gltf --scene stripes --limit %s=1G", names[i]),
                         0);
    }
    static const char *const wrong[] = {"nodes",  "nodes=0",  "nodes=1T",          "nodes=1KK",
                                        "node=1", "nodes=-1", "nodes=17179869184G"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(run("scoria info squares.gltf --limit %s", wrong[i]), 2);
    expect_failure(2, "--size 20000x20000 is over the limit of 268435456 pixels",
                   "scoria render --size 20000x20000 -o a.png");
    expect_failure(2, "--limit output-pixels=N", "scoria render --limit output-pixels=1K -o a.png");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_describes_the_model),
        cmocka_unit_test(scene_and_up_change_what_is_measured),
        cmocka_unit_test(variants_are_listed_and_chosen),
        cmocka_unit_test(text_describes_the_model),
        cmocka_unit_test(lights_skins_and_animations_are_listed),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(warnings_are_listed_and_printed),
        cmocka_unit_test(files_that_fail_are_named),
        cmocka_unit_test(a_model_can_be_confined),
        cmocka_unit_test(limits_can_be_changed),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

/* scoria info, which needs no device. */
#include "program.h"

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

static void text_describes_the_model(void **state)
{
    assert_int_equal(run("scoria info squares.gltf --scene layers"), 0);
    expect_words(last.out, "triangles   4\n");
    expect_words(last.out, "size        2 x 2 x 1\n");
    expect_words(last.out, "  0         red, opaque\n");
    expect_words(last.out, "  1         layers, described here\n");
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_describes_the_model),
        cmocka_unit_test(scene_and_up_change_what_is_measured),
        cmocka_unit_test(text_describes_the_model),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(warnings_are_listed_and_printed),
        cmocka_unit_test(files_that_fail_are_named),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

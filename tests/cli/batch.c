/* scoria render, with many models. */
#include "program.h"

#include <stdio.h>
#include <string.h>

#define RENDER "scoria render --size 24x24 "
#define FLAT RENDER "--debug-view base-color --camera-orbit 0,90 "

static const uint32_t red = 0xff0000ff;
static const uint32_t green = 0x00ff00ff;
static const uint32_t blue = 0x0000ffff;

/* Writes NAME.obj: a square for each material, in one plane, so that their order shows. */
static void write_model(const char *name, const char *materials)
{
    char path[64];
    snprintf(path, sizeof path, "%s.obj", name);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs("mtllib paints.mtl\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n", file);
    for (const char *each = materials; *each; each++)
        fprintf(file, "o part%c\nusemtl %c\nf 1 2 3 4\n", *each, *each);
    assert_int_equal(fclose(file), 0);
}

static int write_files(void **state)
{
    int status = enter_folder(state);
    write_text("paints.mtl", "newmtl r\nKd 1 0 0\nnewmtl g\nKd 0 1 0\nnewmtl b\nKd 0 0 1\n"
                             "newmtl x\nKd 1 1 0\nd 0.5\nnewmtl y\nKd 0 1 1\nd 0.5\n");
    write_model("red", "r");
    write_model("green", "g");
    write_model("blue", "b");
    write_model("solid", "rgb");
    write_model("clear", "xy");
    write_text("bad.glb", "glTF, but not for long");
    return status;
}

static void expect_color(const char *path, uint32_t rgba)
{
    expect_pixel(load_picture(path), 12, 12, rgba, 4);
}

static void each_picture_equals_that_of_a_single_call(void **state)
{
    run("{ " RENDER "--validate clear.obj solid.obj squares.gltf clear.obj solid.obj -o all/ && "
        "for m in clear.obj solid.obj squares.gltf; do " RENDER
        "$m -o one/ && cmp {all,one}/${m%%.*}.png || exit; done && "
        "cmp all/clear-2.png one/clear.png && cmp all/solid-2.png one/solid.png; }");
    assert_string_equal(last.out, "");
    assert_string_equal(last.err, "");
    assert_int_equal(last.status, 0);
}

/* Each square shows a few texels of a picture of its own, whose stripes only level 0 has. */
static void write_striped(const char *name, int count)
{
    static uint32_t texels[1024 * 1024];
    for (size_t i = 0; i < COUNT_OF(texels); i++)
        texels[i] = i % 2 ? 0xffffffff : 0xff000000;
    sco_error error;
    sco_picture stripes = {1024, 1024, SCO_PIXEL_RGBA8, texels};
    assert_ok(exists("0.png") || sco_picture_save(&stripes, "0.png", NULL, &error), &error);
    assert_int_equal(run("{ printf 'mtllib %s.mtl\\nv -1 -1 0\\nv 1 -1 0\\nv 1 1 0\\nv -1 1 0\\n"
                         "vt 0 0\\nvt 0.004 0\\n' >%s.obj; for i in $(seq %d); do cp 0.png $i.png; "
                         "printf \"newmtl m$i\\nKd 1 1 1\\nmap_Kd $i.png\\n\" >>%s.mtl; "
                         "printf \"usemtl m$i\\nf 1/1 2/2 3/2 4/1\\n\" >>%s.obj; done; }",
                         name, name, count, name, name),
                     0);
}

static int contrast_in(const char *path)
{
    const uint8_t *row = (const uint8_t *)load_picture(path)->pixels + (size_t)12 * 24 * 4;
    int least = 255, most = 0;
    for (size_t x = 7; x < 17; x++) {
        least = row[4 * x] < least ? row[4 * x] : least;
        most = row[4 * x] > most ? row[4 * x] : most;
    }
    return most - least;
}

static void the_model_after_one_that_was_too_large_has_full_quality(void **state)
{
    write_striped("heavy", 2);
    write_striped("light", 1);
    assert_int_equal(
        run(FLAT "--environment none --validate --memory-budget 10MiB heavy.obj light.obj -o ./"),
        0);
    expect_words(last.err, "textures are reduced to at most 512 pixels a side");
    assert_int_equal(contrast_in("heavy.png"), 0);
    assert_in_range(contrast_in("light.png"), 100, 255);
    expect_failure(3, "of a budget of 0.50 MB", FLAT "--memory-budget 0.5 red.obj -o none.png");
    expect_failure(2, "a size such as 256M", FLAT "--memory-budget 4X red.obj -o none.png");
}

/* Only the rig with the test layer can lose the device. */
static void a_lost_device_changes_no_picture(void **state)
{
    /* Each picture takes a frame and a readback, after its uploads. */
    for (int submit = 1; submit <= 7; submit += 3) {
        assert_int_equal(run("SCORIA_LAYER_LOSE=%d " FLAT
                             "--validate red.obj green.obj blue.obj -o lost%d/",
                             submit, submit),
                         0);
        expect_words(last.err, "warning: the device was lost: the last pass begun was");
        assert_null(strstr(strchr(last.err, '\n'), "scoria"));
        assert_int_equal(run("cp lost%d/* .", submit), 0);
        expect_color("red.png", red);
        expect_color("green.png", green);
        expect_color("blue.png", blue);
    }

    /* By the fourth upload a picture has been freed, so the model is read again. */
    write_striped("three", 3);
    assert_int_equal(run(FLAT
                         "--environment none three.obj -o whole.png && SCORIA_LAYER_LOSE=4 " FLAT
                         "--environment none three.obj red.obj -o again/ --trace trace.json &&"
                         "cmp whole.png again/three.png && grep -o 'load the model' trace.json"),
                     0);
    assert_string_equal(last.out, "load the model\nload the model\nload the model\n");

    assert_int_equal(
        run("SCORIA_LAYER_LOSE=6+ " FLAT "red.obj green.obj blue.obj solid.obj -o dead/"), 3);
    expect_words(last.err, "green.obj: the device was lost on each of 3 tries");
    expect_words(last.err, "keeps failing");
    expect_words(last.err, "3 of 4 models failed");
    expect_color("dead/red.png", red);
}

static void equal_names_are_numbered(void **state)
{
    assert_int_equal(
        run("mkdir a b && cp paints.mtl a && cp paints.mtl b && cp red.obj a/é.obj && "
            "cp green.obj b/É.obj && cp blue.obj a/é.OBJ && cp red.obj b/é-2.obj && " FLAT
            "a/é.obj b/É.obj a/é.OBJ b/é-2.obj -o names/"),
        0);
    expect_color("names/é.png", red);
    expect_color("names/É-3.png", green);
    expect_color("names/é-4.png", blue);
    expect_color("names/é-2.png", red);
}

static void a_list_comes_on_standard_input(void **state)
{
    assert_int_equal(run("{ printf '\\xef\\xbb\\xbfred.obj\\r\\n\\r\\ngreen.obj\\nblue.obj' | " FLAT
                         "- -o lines/ --format webp; }"),
                     0);
    expect_color("lines/red.webp", red);
    expect_color("lines/green.webp", green);
    expect_color("lines/blue.webp", blue);

    assert_int_equal(run("{ cp red.obj $'a\\nb.obj' && printf 'a\\nb.obj\\0green.obj\\0' | " FLAT
                         "- -o zeros/; }"),
                     0);
    expect_color("zeros/a\nb.png", red);
    expect_color("zeros/green.png", green);
}

static void a_format_is_that_of_a_single_call(void **state)
{
    assert_int_equal(run(RENDER "red.obj blue.obj -o light/ --format exr && " RENDER
                                "blue.obj -o single/ --format exr && cmp {light,single}/blue.exr"),
                     0);
}

static void it_goes_on_past_bad_files(void **state)
{
    assert_int_equal(run("mkdir -p some/green.png && " FLAT
                         "--validate bad.glb red.obj gone.obj green.obj blue.obj -o some"),
                     1);
    expect_words(last.err, "scoria: bad.glb: ");
    expect_words(last.err, "scoria: gone.obj: ");
    expect_words(last.err, "some/green.png: cannot be written");
    expect_words(last.err, "scoria: 3 of 5 models failed\n");
    assert_null(strchr(last.err, '\r'));
    assert_false(exists("some/bad.png"));
    expect_color("some/red.png", red);
    expect_color("some/blue.png", blue);

    assert_int_equal(run(RENDER "red.obj squares.gltf --camera flat -o cameras/"), 1);
    expect_words(last.err, "1 of 2 models failed");
    assert_true(exists("cameras/squares.png"));
}

static void a_terminal_shows_progress(void **state)
{
    assert_int_equal(
        run("script -qec \"'$0' render --size 24x24 red.obj gone.obj -o seen/\" /dev/null"), 1);
    expect_words(last.out, "\r\033[KModel 1 of 2\r\033[KModel 2 of 2\r\033[Kscoria: gone.obj: ");
}

static void mistakes_are_refused_before_any_work(void **state)
{
    expect_failure(2, "takes a folder", RENDER "red.obj blue.obj -o no.png");
    expect_failure(2, "takes a folder", RENDER "red.obj blue.obj -o -");
    expect_failure(2, "takes a folder", RENDER "- -o no");
    expect_failure(2, "one model at a time", RENDER "red.obj blue.obj -o no/ --turntable");
    expect_failure(2, "one model at a time", RENDER "red.obj blue.obj -o no%d.png");
    expect_failure(2, "not both", RENDER "red.obj - -o no/");
    expect_failure(2, "--format needs", RENDER "red.obj -o no.png --format jpg");
    expect_failure(2, "not a model", "{ printf 'glTF\\2\\0' | " RENDER "- -o no/; }");
    expect_failure(1, "UTF-16", "{ printf '\\xff\\xfea\\0' | " RENDER "- -o no/; }");
    expect_failure(1, "lists no models", RENDER "- -o no/");
    expect_failure(1, "no/deep/: cannot be written", RENDER "red.obj blue.obj -o no/deep/");
    expect_failure(1, "gone.hdr", RENDER "red.obj blue.obj -o no/ --environment gone.hdr");
    assert_false(exists("no"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_picture_equals_that_of_a_single_call),
        cmocka_unit_test(the_model_after_one_that_was_too_large_has_full_quality),
        cmocka_unit_test(a_lost_device_changes_no_picture),
        cmocka_unit_test(equal_names_are_numbered),
        cmocka_unit_test(a_list_comes_on_standard_input),
        cmocka_unit_test(a_format_is_that_of_a_single_call),
        cmocka_unit_test(it_goes_on_past_bad_files),
        cmocka_unit_test(a_terminal_shows_progress),
        cmocka_unit_test(mistakes_are_refused_before_any_work),
    };
    return cmocka_run_group_tests(tests, write_files, leave_folder);
}

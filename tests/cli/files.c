/* What scoria render writes, and what it does with files that are wrong. */
#include "program.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "squares.h"

#define SMALL "--size 32x32 --camera-orbit 0,90 "
#define RENDER "scoria render --validate " SQUARES SMALL

static void expect_red_square(const char *path, const char *signature, int tolerance)
{
    char *bytes = read_file(path, NULL);
    assert_memory_equal(bytes, signature, strlen(signature));
    free(bytes);
    expect_pixel(load_picture(path), 16, 16, srgb_byte(0.5) << 24 | 0xff, tolerance);
}

static void the_extension_chooses_the_type(void **state)
{
    assert_int_equal(run(RENDER "-o out.JPG"), 0);
    expect_red_square("out.JPG", "\xff\xd8\xff", 6);
    assert_int_equal(run(RENDER "-oout.webp"), 0);
    expect_red_square("out.webp", "RIFF", 6);
}

static void exr_keeps_the_light(void **state)
{
    assert_int_equal(run("scoria render squares.gltf --validate --environment none --exposure 3 -o "
                         "out.exr " SMALL),
                     0);
    const sco_picture *picture = load_picture("out.exr");
    assert_int_equal(picture->format, SCO_PIXEL_RGBA32F);
    const float *middle = (const float *)picture->pixels + 4 * (16 * 32 + 16);
    assert_near(middle[0], 4, 0.02);
    assert_near(middle[1], 0, 0.001);
    assert_near(middle[3], 1, 0.001);
}

static void output_goes_to_a_stream_or_a_folder(void **state)
{
    assert_int_equal(run(RENDER "-o - | cat >piped"), 0);
    expect_red_square("piped", "\x89PNG", 1);
    assert_int_equal(run(RENDER "-o new/"), 0);
    expect_red_square("new/squares.png", "\x89PNG", 1);
    assert_int_equal(run("mkdir old; " RENDER "-o old && ls -A old"), 0);
    assert_string_equal(last.out, "squares.png\n");
    expect_failure(1, "/dev/full: cannot be written", RENDER "-o /dev/full");
    /* Larger than the stream's buffer. */
    expect_failure(1, "standard output: cannot be written: No space left on device",
                   "scoria render --size 128x128 -o - >/dev/full");
}

static void a_terminal_gets_no_picture(void **state)
{
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0)
        skip(); /* a plain chroot has no /dev/pts */
    assert_true(grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    char command[256];
    snprintf(command, sizeof command, RENDER "-o - >%s", ptsname(terminal));
    expect_failure(2, "terminal", command);
    close(terminal);
}

/* The model is missing too, so naming the output shows that it was looked at first. */
static void the_output_is_checked_before_the_work(void **state)
{
    expect_failure(1, "no/out.png: cannot be written: No such file or directory",
                   "scoria render gone.glb -o no/out.png");
    expect_failure(1, "squares.bin/out.png: cannot be written: Not a directory",
                   "scoria render gone.glb -o squares.bin/out.png");
    expect_failure(1, "no/trace.json: cannot be written",
                   "scoria render gone.glb -o out.png --trace no/trace.json");
}

static void a_bad_input_leaves_the_output_alone(void **state)
{
    assert_int_equal(run(": >empty.glb; head -c 300 squares.gltf >cut.gltf; echo hello >notes.xyz;"
                         "head -c 60 stripes.png >cut.png; echo before >kept.png"),
                     0);
    static const char *const cases[][2] = {
        {"gone.glb", "gone.glb: cannot be read: No such file or directory"},
        {"empty.glb", "empty.glb: the file is empty"},
        {"cut.gltf", "cut.gltf: "},
        {"notes.xyz", "notes.xyz: "},
        {"squares.gltf --environment gone.hdr", "gone.hdr: cannot be read"},
        {"squares.gltf --environment cut.png", "cut.png: "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char command[128];
        snprintf(command, sizeof command, "scoria render %s -o none.png", cases[i][0]);
        expect_failure(1, cases[i][1], command);
        assert_false(exists("none.png"));
    }
    expect_failure(1, "cut.gltf: ", "scoria render cut.gltf -o unmade/");
    assert_false(exists("unmade"));
    expect_failure(1, "cut.gltf: ", "scoria render cut.gltf -o kept.png");
    assert_int_equal(run("cat kept.png"), 0);
    assert_string_equal(last.out, "before\n");
}

static void a_missing_texture_gives_a_warning_and_a_picture(void **state)
{
    assert_int_equal(
        run("sed s/stripes.png/gone.png/ squares.gltf >bare.gltf; scoria render "
            "bare.gltf --scene stripes --validate --tonemap linear -o bare.png " SMALL),
        0);
    expect_words(last.err, "scoria: warning: ");
    expect_words(last.err, "gone.png");
    assert_int_equal(covered_box(load_picture("bare.png"), 127).left, 1);
}

/* The triangle covers the lower left half of the picture. */
static void an_obj_is_drawn_at_the_default_size(void **state)
{
    write_text("triangle.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    const sco_picture *picture =
        render("triangle.obj --camera-orbit 0,90 --environment none --background '#ffffff'");
    assert_int_equal(picture->width, 1024);
    assert_int_equal(picture->height, 1024);
    expect_pixel(picture, 400, 600, 0x000000ff, 0);
    expect_pixel(picture, 600, 400, 0xffffffff, 0);
}

static void a_trace_names_each_step(void **state)
{
    json_t *trace = expect_json(RENDER "-o out.png --trace trace.json && cat trace.json");
    assert_true(json_array_size(json_object_get(trace, "traceEvents")) >= 5);
    expect_words(last.out, "\"load the model\"");
    expect_words(last.out, "\"write the picture\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_extension_chooses_the_type),
        cmocka_unit_test(exr_keeps_the_light),
        cmocka_unit_test(output_goes_to_a_stream_or_a_folder),
        cmocka_unit_test(a_terminal_gets_no_picture),
        cmocka_unit_test(the_output_is_checked_before_the_work),
        cmocka_unit_test(a_bad_input_leaves_the_output_alone),
        cmocka_unit_test(a_missing_texture_gives_a_warning_and_a_picture),
        cmocka_unit_test(an_obj_is_drawn_at_the_default_size),
        cmocka_unit_test(a_trace_names_each_step),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

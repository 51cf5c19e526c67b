/* Text, against the metrics that the DejaVu fonts publish, in units of 1/2048 em. */
#include "canvas/easel.h"

#include <glob.h>
#include <string.h>

#define ALL 0, 0, SIDE, SIDE
#define FULL_BLOCK "\u2588"
#define ALEF "\u05d0"
#define BET "\u05d1"

static sco_font font_named(const char *name)
{
    sco_font font = sco_font_get(canvas, SCO_FONT_DESC(.name = name), &error);
    assert_ok(font.id, &error);
    return font;
}
#define SANS .font = font_named("DejaVu Sans")
#define MONO .font = font_named("DejaVu Sans Mono")
#define measure(...) sco_canvas_measure(canvas, SCO_TEXT_DESC(__VA_ARGS__))

static void lines_measure_as_the_font_says(void **state)
{
    sco_area box = measure(MONO, .text = "abc\r\n\nabcde", .size = 2048, .x = 100, .y = 7,
                           .align = SCO_ALIGN_RIGHT);
    assert_near(box.width, 5 * 1233, 0.01);
    assert_near(box.x, 100 - 5 * 1233, 0.01);
    assert_near(box.y, 7, 0);
    assert_near(box.height, 3 * (1901 + 483), 0.01);
    assert_near(
        measure(MONO, .text = "abcde", .length = 2, .size = 2048, .align = SCO_ALIGN_CENTER).x,
        -1233, 0.01);
    assert_near(measure(MONO,
                        .text = "a\xff"
                                "b",
                        .size = 2048)
                    .width,
                3 * 1233, 0.01);
    assert_int_equal(font_named("DejaVu Sans").id, font_named("DejaVu Sans").id);
    show();
    assert_near(ink(ALL), 0, 0);
}

static void text_is_shaped(void **state)
{
#define WIDTH(string) measure(SANS, .text = (string), .size = 2048).width
    assert_near(WIDTH("A") + WIDTH("V"), 2 * 1401, 0.01);
    assert_true(WIDTH("AV") < 2 * 1401 - 100);
    assert_near(WIDTH("e\u0301"), WIDTH("e"), 0.01);
    /* Arabic lam and alef become one glyph, which the font also has as U+FEFB. */
    assert_near(WIDTH("\u0644\u0627"), WIDTH("\ufefb"), 0.01);
}

static void keep_picture(uint8_t *copy)
{
    memcpy(copy, at(0, 0), (size_t)SIDE * SIDE * 4);
    assert_true(ink(ALL) > 10);
}

static void right_to_left_runs_are_turned(void **state)
{
    static uint8_t whole[SIDE * SIDE * 4];
    text(SANS, .text = "a " ALEF " 12 " BET, .size = 14);
    show();
    keep_picture(whole);
    float x = 0;
    const char *const seen[] = {"a ", BET, " 12 ", ALEF};
    for (size_t i = 0; i < COUNT_OF(seen); i++)
        x += text(SANS, .text = seen[i], .size = 14, .x = x).width;
    show();
    assert_memory_equal(at(0, 0), whole, sizeof whole);
}

static void missing_characters_come_from_another_font(void **state)
{
    /* DejaVu Sans Mono has no Hebrew, and would show the same box for each letter. */
    static uint8_t alef[SIDE * SIDE * 4];
    text(MONO, .text = ALEF, .size = 30);
    show();
    keep_picture(alef);
    text(MONO, .text = BET, .size = 30);
    show();
    assert_true(ink(ALL) > 10 && memcmp(at(0, 0), alef, sizeof alef) != 0);
}

static void text_that_has_faded_out_shows_nothing(void **state)
{
    sco_canvas_text(canvas, SCO_TEXT_DESC(SANS, .text = "W", .color = sco_rgba(0xffffff00)));
    show();
    assert_true(ink(ALL) == 0);
}

static void a_block_has_its_colour_and_area_under_any_transform(void **state)
{
    const float transforms[][6] = {
        {1, 0, 0, 1, 10, 10}, {2, 0, 0, 2, 0, 0}, {1.2f, 1.2f, -1.2f, 1.2f, 40, 0}};
    for (size_t i = 0; i < COUNT_OF(transforms); i++) {
        const float *m = transforms[i];
        sco_canvas_set_transform(canvas, m);
        sco_area box = text(MONO, .text = FULL_BLOCK, .size = 20, .color = sco_rgba(0xff800080));
        show();
        float x = box.width / 2;
        float y = box.height / 2;
        assert_pixel(at((int)(m[0] * x + m[2] * y + m[4]), (int)(m[1] * x + m[3] * y + m[5])), 128,
                     64, 0, 128, 1);
        double area = box.width * box.height * (m[0] * m[3] - m[1] * m[2]);
        assert_near(ink(ALL) * 255 / 128 / area, 1.04, 0.08); /* blocks overlap a little */
    }
    text(MONO, .text = FULL_BLOCK, .size = 3000, .x = -500, .y = -500);
    show();
    assert_near(ink(ALL), SIDE * SIDE, 0);
}

static void glyphs_move_by_quarters_of_a_pixel(void **state)
{
    double first = 0;
    for (int step = 0; step < 6; step++) {
        text(SANS, .text = "l", .size = 20, .x = 10 + (float)step / 4);
        show();
        double moment = 0;
        for (int x = 0; x < SIDE; x++)
            moment += x * ink(x, 0, x + 1, SIDE);
        first = step ? first : moment / ink(ALL);
        assert_near(moment / ink(ALL) - first, step / 4.0, 0.06);
    }
}

static void lines_wrap_at_spaces_or_else_anywhere(void **state)
{
    const float height = 1901 + 483;
    sco_area box = measure(MONO, .text = "ab cd  efg h", .size = 2048, .wrap = 5.5f * 1233);
    assert_near(box.width, 5 * 1233, 0.01);
    assert_near(box.height, 2 * height, 0.01);
    assert_near(measure(MONO, .text = "a bcdefgh", .size = 2048, .wrap = 3.5f * 1233).height,
                4 * height, 0.01);
    assert_near(measure(MONO, .text = "abc", .size = 2048, .wrap = 1).height, 3 * height, 0.01);
}

static void emoji_keep_their_colours(void **state)
{
    glob_t found;
    if (glob("/usr/share/fonts/*/*/NotoColorEmoji.ttf", 0, NULL, &found) != 0)
        skip();
    sco_font font = sco_font_get(canvas, SCO_FONT_DESC(.path = found.gl_pathv[0]), &error);
    globfree(&found);
    const sco_font fonts[] = {font, font_named("DejaVu Sans")};
    for (size_t i = 0; i < 2; i++) {
        /* A red square. */
        sco_area box =
            text(.font = fonts[i], .text = "\U0001f7e5", .size = 40, .color = sco_rgba(0x00ff00ff));
        show();
        const uint8_t *middle = at((int)box.width / 2, (int)box.height / 2);
        assert_true(middle[0] > 200 && middle[1] < 100 && middle[3] == 255);
        assert_in_range(ink(ALL), 35 * 35, 50 * 50);
    }
}

static void the_atlas_grows_fills_and_starts_over(void **state)
{
    static uint8_t before[SIDE * SIDE * 4];
    text(SANS, .text = "same", .size = 20);
    show();
    keep_picture(before);

    /* The first draw of this frame must not suffer from the growth and the clearing after it. */
    sco_frame *frame = sco_frame_begin(gpu);
    text(SANS, .text = "same", .size = 20);
    sco_canvas_draw(canvas, frame, SCO_CANVAS_DRAW_DESC(.target = target));
    for (int size = 256; size > 200; size--) {
        sco_canvas_clear(canvas);
        text(SANS, .text = FULL_BLOCK "W@", .size = (float)size);
    }
    assert_ok(sco_frame_submit(frame, &error), &error);
    assert_memory_equal(read_image(target), before, sizeof before);

    for (int size = 200; size > 120; size--)
        text(SANS, .text = FULL_BLOCK "W@", .size = (float)size);
    show_failure(SCO_ERROR_LIMIT, "do not fit the atlas");
    sco_canvas_clear(canvas);
    text(SANS, .text = "same", .size = 20);
    text(SANS, .text = "W", .size = 199, .y = 70);
    show();
    assert_memory_equal(at(0, 0), before, sizeof before);
}

/* show() clears the canvas before its frame is submitted, when the atlas may not start over. */
static void the_atlas_starts_over_after_an_early_clear(void **state)
{
    for (int size = 256; size > 130; size -= 6) {
        for (int step = 0; step < 6; step++)
            text(SANS, .text = FULL_BLOCK "W@", .size = (float)(size - step));
        show();
        assert_int_equal(at(20, 40)[3], 255);
    }
}

static void bad_fonts_and_text_are_reported(void **state)
{
    assert_false(sco_font_get(canvas, SCO_FONT_DESC(.path = test_path("none.ttf")), &error).id);
    assert_error(&error, SCO_ERROR_IO, "none.ttf: cannot be read");
    assert_false(
        sco_font_get(canvas, SCO_FONT_DESC(.path = test_write("a.ttf", "words", 5)), &error).id);
    assert_error(&error, SCO_ERROR_FORMAT, "a.ttf: is not a TrueType");
    text(.text = "a", .font = {77});
    show_failure(SCO_ERROR_STALE_HANDLE, "not this canvas's");
    text(.size = 9);
    show_failure(SCO_ERROR_USAGE, "text: it is NULL");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        canvas_test(lines_measure_as_the_font_says),
        canvas_test(text_is_shaped),
        canvas_test(right_to_left_runs_are_turned),
        canvas_test(missing_characters_come_from_another_font),
        canvas_test(text_that_has_faded_out_shows_nothing),
        canvas_test(a_block_has_its_colour_and_area_under_any_transform),
        canvas_test(glyphs_move_by_quarters_of_a_pixel),
        canvas_test(lines_wrap_at_spaces_or_else_anywhere),
        canvas_test(emoji_keep_their_colours),
        canvas_test(the_atlas_grows_fills_and_starts_over),
        canvas_test(the_atlas_starts_over_after_an_early_clear),
        canvas_test(bad_fonts_and_text_are_reported),
    };
    return cmocka_run_group_tests(tests, open_easel, close_easel);
}

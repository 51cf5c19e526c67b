/* The built-in scene. Each picture of it takes a second, so there are few. */
#include "program.h"

#define SMALL "--size 128x96 --msaa 1 "
#define DARK SMALL "--environment none --camera-orbit 35,70,6 "

static const uint8_t *pixel_at(const sco_picture *picture, size_t index)
{
    return (const uint8_t *)picture->pixels + 4 * index;
}

/* Opaque pixels in which one channel exceeds another by this much. */
static int count_tinted(const sco_picture *picture, int more, int less, int margin)
{
    int count = 0;
    for (uint32_t i = 0; i < picture->width * picture->height; i++) {
        const uint8_t *pixel = pixel_at(picture, i);
        count += pixel[3] == 255 && pixel[more] > pixel[less] + margin;
    }
    return count;
}

static long sum_of(const sco_picture *picture, int channel)
{
    long sum = 0;
    for (uint32_t i = 0; i < picture->width * picture->height; i++)
        sum += pixel_at(picture, i)[channel];
    return sum;
}

static void it_has_its_own_lights_and_scales_up(void **state)
{
    const sco_picture *picture = render(DARK);
    long green = sum_of(picture, 1), covered = sum_of(picture, 3);
    int blue = count_tinted(picture, 2, 0, 40);
    assert_true(count_tinted(picture, 0, 2, 100) > 20);
    assert_true(sum_of(render(DARK "--shadows off"), 1) > green * 21 / 20);

    picture = render(DARK "--instances 3000 --lights 100");
    assert_true(sum_of(picture, 3) > covered * 5 / 4);
    assert_true(count_tinted(picture, 2, 0, 40) > blue + 100);
}

static void it_moves_with_no_fonts(void **state)
{
    write_text("fonts.conf", "<fontconfig></fontconfig>");
    assert_int_equal(run("export FONTCONFIG_FILE=$PWD/fonts.conf; scoria render " DARK
                         "--validate --frames 2 --fps 0.5 -o 'f%%d.png'"),
                     0);
    assert_string_equal(last.err, "");
    /* The fern and the sparks change the outline. */
    long before = sum_of(load_picture("f0.png"), 3);
    assert_int_not_equal(sum_of(load_picture("f1.png"), 3), before);
}

static void its_options_are_not_for_files(void **state)
{
    expect_failure(2, "--instances is for the built-in scene", "scoria bench a.glb --instances 5");
    expect_failure(2, "--lights is for the built-in scene", "scoria view a.glb --lights 5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_has_its_own_lights_and_scales_up),
        cmocka_unit_test(it_moves_with_no_fonts),
        cmocka_unit_test(its_options_are_not_for_files),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

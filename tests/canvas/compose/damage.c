/* That damage is no larger than it need be. random.c shows that it is large enough. */
#include "canvas/compose/desk.h"

static void check_rect(sco_rect actual, sco_rect expected)
{
    if (actual.x != expected.x || actual.y != expected.y || actual.width != expected.width ||
        actual.height != expected.height)
        fail_msg("%dx%d at %d,%d is not %dx%d at %d,%d", actual.width, actual.height, actual.x,
                 actual.y, expected.width, expected.height, expected.x, expected.y);
}
#define assert_rect(actual, ...) check_rect(actual, (sco_rect){__VA_ARGS__})

/* A wallpaper with this damage, under a window. */
static sco_rect change_below(sco_image wallpaper, sco_rect damage, const sco_layer_desc *window)
{
    begin();
    layer(.image = wallpaper, .damage = &damage, .damage_count = 1);
    sco_composer_add(composer, window);
    return compose(.age = 1);
}

static void does_nothing_when_nothing_shows_a_change(void **state)
{
    sco_image image = make_pattern(SIDE, SIDE);
    const sco_layer_desc *window = SCO_LAYER_DESC(.color = WHITE, .box = {10, 10, 30, 30});
    assert_rect(change_below(image, (sco_rect){0}, window), 0, 0, SIDE, SIDE);
    assert_rect(change_below(image, (sco_rect){0}, window), 0);
    assert_int_equal(composed.passes, 0);
    assert_rect(change_below(image, (sco_rect){12, 12, 20, 20}, window), 0);
    assert_int_equal(composed.passes, 0);
    assert_rect(change_below(image, (sco_rect){35, 20, 10, 2}, window), 40, 20, 5, 2);
}

static void widens_damage_by_the_reach_of_a_blur(void **state)
{
    sco_image image = make_pattern(SIDE, SIDE);
    const sco_layer_desc *window = SCO_LAYER_DESC(.box = {10, 10, 50, 50}, .blur = 2);
    change_below(image, (sco_rect){0}, window);
    assert_rect(change_below(image, (sco_rect){30, 30, 1, 1}, window), 24, 24, 13, 13);
    assert_rect(change_below(image, (sco_rect){6, 30, 1, 1}, window), 6, 24, 7, 13);
    assert_rect(change_below(image, (sco_rect){3, 30, 1, 1}, window), 3, 30, 1, 1);

    /* Cells of 2 pixels: 6 to each side of the one that changed, and half a cell of filtering. */
    window = SCO_LAYER_DESC(.box = {10, 10, 50, 50}, .blur = 4);
    change_below(image, (sco_rect){0}, window);
    assert_rect(change_below(image, (sco_rect){30, 30, 1, 1}, window), 17, 17, 28, 28);
}

static void blurs_nothing_for_a_change_in_the_layer(void **state)
{
    sco_image image = make_pattern(40, 40);
    for (int round = 0; round < 2; round++) {
        begin();
        layer(.image = image, .box = {10, 10}, .blur = 6, .radius = 5, .shadow_color = BLACK,
              .damage = &(sco_rect){7, 8, 2, 9}, .damage_count = 1);
        sco_rect damage = compose(.age = 1);
        if (round)
            assert_rect(damage, 17, 18, 2, 9);
    }
    assert_int_equal(composed.passes, 1);
}

static sco_rect show_squares(const char *order, float x)
{
    begin();
    for (; *order; order++)
        layer(.id = (uint64_t)*order, .color = WHITE, .transparency = 0.5f,
              .box = {x * (*order == 'b'), (float)(*order - 'a') * 10, 5, 5});
    return compose(.age = 1);
}

static void damages_only_the_layer_that_moves_or_leaves(void **state)
{
    show_squares("abc", 0);
    assert_rect(show_squares("abc", 3), 0, 10, 8, 5);
    assert_rect(show_squares("bca", 3), 0, 0, 5, 5);
    assert_rect(show_squares("ba", 3), 0, 20, 5, 5);
    assert_rect(show_squares("dba", 3), 0, 30, 5, 5);
}

static int64_t pixels_written(int x, uint32_t age)
{
    begin();
    layer(.color = WHITE, .box = {(float)x, 0, 1, 1});
    assert_ok(sco_composer_end(composer, NULL, &error), &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_damage written =
        sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = target, .age = age));
    int64_t count = 0;
    for (size_t i = 0; i < written.count; i++)
        count += (int64_t)written.rects[i].width * written.rects[i].height;
    assert_ok(sco_frame_submit(frame, &error), &error);
    return count;
}

static void redraws_what_a_buffer_of_its_age_lacks(void **state)
{
    assert_int_equal(pixels_written(0, 1), SIDE * SIDE);
    assert_int_equal(pixels_written(2, 1), 2);
    assert_int_equal(pixels_written(4, 2), 3);
    assert_int_equal(pixels_written(6, 3), 4);
    assert_int_equal(pixels_written(6, 5), SIDE * SIDE);
    assert_int_equal(pixels_written(6, 2), 0);
    assert_int_equal(pixels_written(6, 0), SIDE * SIDE);
    assert_int_equal(pixels_written(6, 1000), SIDE * SIDE);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_fail(frame, &(sco_error){SCO_ERROR_DEVICE, "it failed"});
    assert_false(sco_frame_submit(frame, NULL));
    assert_int_equal(pixels_written(6, 1), SIDE * SIDE);
}

int test_damage(void)
{
    const struct CMUnitTest tests[] = {
        desk_test(does_nothing_when_nothing_shows_a_change),
        desk_test(widens_damage_by_the_reach_of_a_blur),
        desk_test(blurs_nothing_for_a_change_in_the_layer),
        desk_test(damages_only_the_layer_that_moves_or_leaves),
        desk_test(redraws_what_a_buffer_of_its_age_lacks),
    };
    return cmocka_run_group_tests_name("damage", tests, NULL, NULL);
}

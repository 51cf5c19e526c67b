/* A lit, textured square, with each optional feature switched off. */
#include "support/features.h"
#include "scene/stage.h"

static const void *render(void)
{
    static const uint8_t texels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 9, 9, 9, 255};
    open_scene(NULL);
    light_with(compass_sky);
    sco_texture texture = make_texture(2, 2, texels, false);
    place(square(.label = "square"), material(.roughness = 0.5f, .base_color_map = {texture}),
          SCALED(0.8, 0.8, 1, 0, 0, 0));
    /* Anisotropy is the one feature that is there to change the picture. */
    const void *picture = draw_bytes(.samples = 4, .anisotropy = 1);
    const uint8_t *red_corner = bytes_at(SIZE / 4, SIZE / 4);
    assert_true(red_corner[0] > red_corner[1] + 40);
    assert_int_equal(close_scene(NULL), 0);
    return picture;
}

static void no_feature_changes_a_scene(void **state)
{
    assert_no_feature_matters(render, (size_t)SIZE * SIZE * 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_feature_changes_a_scene)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Refined pictures against form factors, which have closed forms. */
#include "scene/stage.h"

#include <scoria/refine.h>

#include <string.h>

static sco_refiner *refiner;

static int close_refiner(void **state)
{
    sco_refiner_destroy(refiner);
    refiner = NULL;
    return close_scene(state);
}
#define refine_test(test) cmocka_unit_test_setup_teardown(test, open_scene, close_refiner)

/* From under the canopy, at the middle of the floor. */
static const sco_camera close_look = {.eye = {0, 0, 0.5}, .fov_y = 0.02};

static void refine(sco_camera camera, uint32_t steps)
{
    sco_refiner_destroy(refiner);
    refiner = sco_refiner_create(scene, &error);
    assert_ok(refiner, &error);
    for (uint32_t i = 0; i < steps; i++)
        draw_light(.camera = camera, .refiner = refiner);
    assert_int_equal(sco_refiner_steps(refiner), steps);
}

static double mean_of(int channel)
{
    double sum = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        sum += light_at(i % SIZE, i / SIZE)[channel];
    return sum / (SIZE * SIZE);
}

/* The share of a point's cosine lobe that a square of side 2 fills, from 1 above it. */
static double canopy_share(void)
{
    return 4 / M_PI / sqrt(2) * atan(1 / sqrt(2));
}

/* Squares in a grid of this many a side, so that the tree has depth. */
static void add_canopy(sco_material look, int count)
{
    sco_mesh mesh = square();
    for (int row = 0; row < count; row++) {
        for (int column = 0; column < count; column++)
            place(mesh, look,
                  SCALED(1.0 / count, 1.0 / count, 1, (2.0 * column + 1) / count - 1,
                         (2.0 * row + 1) / count - 1, 1));
    }
}

static void add_floor(void)
{
    place(square(), material(.roughness = 1), SCALED(0.01, 0.01, 1, 0, 0, 0));
}

static void a_canopy_hides_its_share_of_the_sky_and_adds_its_glow(void **state)
{
    light_with(white_sky);
    add_floor();
    add_canopy(material(.base_color = {0, 0, 0, 1}, .metallic = 1, .emissive = {0, 0, 3}), 30);
    refine(close_look, 16);
    assert_float_equal(mean_of(0), 1 - canopy_share(), 0.02);
    assert_float_equal(mean_of(2), 1 + 2 * canopy_share(), 0.04);
}

static void light_bounces_with_the_colour_of_the_texture(void **state)
{
    light_with(white_sky);
    add_floor();
    sco_material_map map = {make_texture(1, 1, (uint8_t[]){255, 128, 0, 255}, false)};
    add_canopy(material(.base_color_map = map, .roughness = 1), 1);
    refine(close_look, 16);
    const double albedo[] = {1, 0.04 + 0.96 * light_of(128), 0.04};
    for (int i = 0; i < 3; i++)
        assert_float_equal(mean_of(i), 1 - canopy_share() * (1 - albedo[i]), 0.02);
}

static void a_see_through_canopy_casts_its_opacity(void **state)
{
    light_with(white_sky);
    add_floor();
    add_canopy(
        material(.base_color = {0, 0, 0, 0.5f}, .metallic = 1, .alpha_mode = SCO_ALPHA_BLEND), 1);
    refine(close_look, 16);
    assert_float_equal(mean_of(0), 1 - canopy_share() / 2, 0.02);
}

static void a_mirror_shows_what_is_behind_the_eye(void **state)
{
    light_with(white_sky);
    place(square(), material(.metallic = 1), NULL);
    place(square(), material(.base_color = {0, 0, 0, 1}, .metallic = 1, .emissive = {0, 2, 0}),
          MOVED(1, 0, 1));
    refine(close_look, 2);
    assert_light(light_at(4, MIDDLE), 1, 1, 1, 1, 0.01);
    assert_light(light_at(SIZE - 4, MIDDLE), 0, 2, 0, 1, 0.01);
}

static void open_surfaces_keep_their_light_and_edges_get_their_coverage(void **state)
{
    light_with(compass_sky);
    place(square(), material(.roughness = 0.5f), MOVED(0.3 * 2 / SIZE, 0, 0));
    draw_light();
    float plain[4];
    memcpy(plain, light_at(9, 9), sizeof plain);
    refine((sco_camera){0}, 40);
    assert_light(light_at(9, 9), plain[0], plain[1], plain[2], 1, 0.003);
    assert_float_equal(light_at(0, 9)[3], 0.7, 0.04);
}

static void it_follows_the_camera_and_refuses_a_changed_scene(void **state)
{
    refine(close_look, 2);
    assert_true(sco_refiner_is_current(refiner));
    draw_light(.refiner = refiner);
    assert_int_equal(sco_refiner_steps(refiner), 1);
    sco_refiner_restart(refiner);
    assert_int_equal(sco_refiner_steps(refiner), 0);

    add_floor();
    assert_false(sco_refiner_is_current(refiner));
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 4, .height = 4), &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(scene, frame,
                   SCO_DRAW_DESC(.target = target, .camera = close_look, .refiner = refiner));
    assert_false(sco_frame_submit(frame, &error));
    assert_non_null(strstr(error.message, "changed since the refiner was made"));
    sco_image_destroy(gpu, target);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        refine_test(a_canopy_hides_its_share_of_the_sky_and_adds_its_glow),
        refine_test(light_bounces_with_the_colour_of_the_texture),
        refine_test(a_see_through_canopy_casts_its_opacity),
        refine_test(a_mirror_shows_what_is_behind_the_eye),
        refine_test(open_surfaces_keep_their_light_and_edges_get_their_coverage),
        refine_test(it_follows_the_camera_and_refuses_a_changed_scene),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

/* Transmission, volume and dispersion. */
#include "scene/lamps.h"

#include <float.h>

#include <scoria/refine.h>

/* Glass that reflects nothing. */
#define CLEAR .transmission = 1, .specular = FLT_MIN

/* At Z = -depth: black to the left of X = 0, and white to the right. */
static void place_edge(double depth)
{
    place(square(), material(.unlit = true, .base_color = {0, 0, 0, 1}),
          SCALED(4, 4, 1, -4, 0, -depth));
    place(square(), material(.unlit = true), SCALED(4, 4, 1, 4, 0, -depth));
}

/* Where the edge shows in the world's X, from how much of a row is white. */
static double find_edge(int channel)
{
    double white = 0;
    for (int x = 0; x < SIZE; x++)
        white += light_at(x, MIDDLE)[channel];
    return 1 - 2 * white / SIZE;
}

static void a_pane_tints_the_solids_and_the_blended_surfaces_behind_it(void **state)
{
    place_edge(2);
    place(square(),
          material(.unlit = true, .base_color = {1, 1, 1, 0.5f}, .alpha_mode = SCO_ALPHA_BLEND),
          MOVED(0, 0, -1));
    place(square(), material(.base_color = {1, 0.5f, 0, 1}, .layers.transmission = 1), NULL);
    place(square(),
          material(.unlit = true, .base_color = {0, 0, 1, 0.5f}, .alpha_mode = SCO_ALPHA_BLEND),
          MOVED(0, 1.5, 1));
    for (sco_shading way = SCO_SHADING_FORWARD; way <= SCO_SHADING_DEFERRED; way++) {
        draw_light(.shading = way, .exposure = 1);
        assert_light(light_at(MIDDLE - 1, MIDDLE), 0.96, 0.48, 0, 1, 0.01);
        assert_light(light_at(MIDDLE, MIDDLE), 1.92, 0.96, 0, 1, 0.01);
        assert_light(light_at(MIDDLE, 2), 0.96, 0.48, 1, 1, 0.01);
    }
}

static void over_a_transparent_background_it_shows_the_environment(void **state)
{
    light_with(compass_sky);
    place(square(), material(.layers = {CLEAR}), SCALED(0.5, 0.5, 1, 0, 0, 0));
    for (int no_depth = 0; no_depth < 2; no_depth++) {
        draw_light(.samples = 1, .no_depth_test = no_depth);
        assert_light(light_at(MIDDLE, MIDDLE), 0.5, 0.5, 0, 1, 0.02);
        assert_light(light_at(1, 1), 0, 0, 0, 0, 0);
    }
}

static void a_rough_pane_blurs_more_the_farther_the_object(void **state)
{
    place_edge(0);
    sco_node pane =
        place(square(), material(.roughness = 0.3f, .layers = {CLEAR}), MOVED(0, 0, 0.01));
    draw_light(.samples = 1);
    assert_near(light_at(MIDDLE - 2, MIDDLE)[0], 0, 0.01);

    /* Half of GGX's slopes along one axis are below alpha / sqrt(3), and rays turn twice as far. */
    double distance = -place_of(MIDDLE - 2) / (2 * 0.09 / sqrt(3));
    assert_ok(sco_node_set_transform(scene, pane, MOVED(0, 0, distance), &error), &error);
    draw_light(.samples = 1);
    assert_near(light_at(MIDDLE - 2, MIDDLE)[0], 0.25, 0.08);
    assert_near(find_edge(0), 0, 0.02);
}

static void a_volume_bends_each_colour_by_its_own_index_and_absorbs(void **state)
{
    const float slanted[] = {0.6f, 0, 0.8f, 0.6f, 0, 0.8f, 0.6f, 0, 0.8f, 0.6f, 0, 0.8f};
    place_edge(3);
    sco_material glass = material(.layers = {CLEAR, .thickness = 1, .dispersion = 10});
    place(square(.normals = slanted), glass, SCALED(2, 2, 2, 0, 0, 0));
    draw_light(.samples = 1);
    for (int channel = 0; channel < 3; channel++) {
        double ior = 1.5 + (channel - 1) * 0.5 * 0.025 * 10;
        assert_near(find_edge(channel), 2 * sin(asin(0.6) - asin(0.6 / ior)), 0.01);
    }

    assert_ok(sco_material_set(scene, glass,
                               SCO_MATERIAL_DESC(.layers = {CLEAR, .thickness = 1, .dispersion = 10,
                                                            .attenuation_color = {1, 0.5f, 0.1f},
                                                            .attenuation_distance = 1}),
                               &error),
              &error);
    draw_light(.samples = 1);
    assert_light(light_at(SIZE - 1, MIDDLE), 1, 0.25, 0.01, 1, 0.003);
}

/* The mean light of the floor, seen from under a wide roof. */
static double light_under(sco_material roof, bool refined)
{
    sco_node node = place(square(), roof, SCALED(50, 50, 1, 0, 0, 1));
    sco_refiner *refiner = refined ? sco_refiner_create(scene, &error) : NULL;
    assert_ok(refiner || !refined, &error);
    draw_light(.samples = 1, .refiner = refiner, .camera = {.eye = {0, 0, 0.5}});
    sco_refiner_destroy(refiner);
    sco_node_destroy(scene, node);
    double sum = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        sum += light_at(i % SIZE, i / SIZE)[0];
    return sum / (SIZE * SIZE);
}

static void light_reaches_the_floor_under_glass(void **state)
{
    place(square(), material(.layers.specular = FLT_MIN), NULL);
    sco_material glass = material(.layers = {CLEAR});
    sco_material slate = material(.base_color = {0, 0, 0, 1}, .metallic = 1);
    sco_node sun = lamp(NULL, .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1);
    assert_near(light_under(glass, false), 1 / M_PI, 0.005);
    assert_near(light_under(slate, false), 0, 0.005);

    sco_node_destroy(scene, sun);
    light_with(white_sky);
    assert_near(light_under(glass, true), 1, 0.02);
    assert_near(light_under(slate, true), 0, 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(a_pane_tints_the_solids_and_the_blended_surfaces_behind_it),
        scene_test(over_a_transparent_background_it_shows_the_environment),
        scene_test(a_rough_pane_blurs_more_the_farther_the_object),
        scene_test(a_volume_bends_each_colour_by_its_own_index_and_absorbs),
        scene_test(light_reaches_the_floor_under_glass),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

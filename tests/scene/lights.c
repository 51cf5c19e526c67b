/* Punctual lights: their units, falloff and cones, their lives, and their clusters. */
#include "scene/lamps.h"

static const sco_material plain = {0};

static double middle_light(void)
{
    draw_light(.no_shadows = true);
    return light_at(MIDDLE, MIDDLE)[0];
}

static void a_directional_light_gives_lux(void **state)
{
    place(square(), plain, NULL);
    lamp(AIMED(5, 5, -5, 3, 0, -4), .type = SCO_LIGHT_DIRECTIONAL, .intensity = 2,
         .color = {1, 0.5f, 0});
    draw_light(.no_shadows = true);
    double red = 2 * white_metal(0.8);
    assert_light(light_at(3, 20), red, red / 2, 0, 1, 0.004);
}

/* GGX's peak is 1 / (pi alpha^2), Smith's term 1 / 4, and a dielectric reflects 4%. */
static void a_highlight_has_the_height_of_its_lobe(void **state)
{
    place(square(), material(.base_color = {0, 0, 0, 1}, .roughness = 0.2f), NULL);
    lamp(NULL, .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1);
    assert_near(middle_light(), 0.04 / 4 / (M_PI * 0.0016), 0.01);
}

/* For a light of 1 candela, `height` over the origin. */
static void assert_falloff(double height, double range, double inner, double outer)
{
    for (int shading = SCO_SHADING_FORWARD; shading <= SCO_SHADING_DEFERRED; shading++) {
        draw_light(.no_shadows = true, .samples = 1, .shading = shading);
        for (int x = 0; x < SIZE; x++) {
            double distance = hypot(hypot(place_of(x), place_of(MIDDLE)), height);
            double cosine = height / distance;
            double window = fmax(1 - pow(distance / range, 4), 0);
            double cone = fmin(fmax((cosine - cos(outer)) / (cos(inner) - cos(outer)), 0), 1);
            double expected = white_metal(cosine) * window * cone * cone / (distance * distance);
            assert_near(light_at(x, MIDDLE)[0], expected, 0.01 * expected + 1e-5);
        }
    }
}

static void a_point_light_falls_with_the_square_and_fades_at_its_range(void **state)
{
    place(square(), plain, NULL);
    sco_node node = lamp(SCALED(3, 3, 3, 0, 0, 0.5), .intensity = 1);
    assert_falloff(0.5, INFINITY, 2, 3);
    assert_ok(
        sco_node_set_light(scene, node, SCO_LIGHT_DESC(.intensity = 1, .range = 0.9f), &error),
        &error);
    assert_falloff(0.5, 0.9, 2, 3);
}

static void a_spot_fades_between_its_cones(void **state)
{
    place(square(), plain, NULL);
    lamp(MOVED(0, 0, 1), .type = SCO_LIGHT_SPOT, .intensity = 1, .inner_cone = 0.3f,
         .outer_cone = 0.6f);
    assert_falloff(1, INFINITY, 0.3, 0.6);
}

static void a_light_with_no_range_reaches_as_far_as_exposure_shows(void **state)
{
    place(square(), plain, NULL);
    lamp(MOVED(0, 0, 1024), .intensity = 1);
    draw_light(.no_shadows = true, .exposure = 20);
    assert_near(light_at(MIDDLE, MIDDLE)[0], white_metal(1), 0.004);
}

static void a_light_follows_its_node(void **state)
{
    place(square(), plain, NULL);
    assert_near(middle_light(), 0, 0);
    uint32_t passes_in_the_dark = passes_run();
    sco_node parent = sco_node_create(scene, NULL, &error);
    sco_node first = lamp(MOVED(0, 0, 10), .intensity = 200);
    make_lamp(parent, MOVED(0, 0, 10), SCO_LIGHT_DESC(.intensity = 100));
    assert_near(middle_light(), 3 * white_metal(1), 0.01);
    assert_ok(sco_node_set_light(scene, first, NULL, &error), &error);
    assert_ok(sco_node_set_transform(scene, parent, MOVED(0, 0, 10), &error), &error);
    assert_near(middle_light(), white_metal(1) / 4, 0.002);

    assert_ok(sco_node_set_hidden(scene, parent, true, &error), &error);
    assert_near(middle_light(), 0, 0);
    assert_ok(sco_node_set_hidden(scene, parent, false, &error), &error);
    sco_node_destroy(scene, parent);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0, 0, 0, 1, 0);
    assert_int_equal(passes_run(), passes_in_the_dark);
}

static void a_model_brings_its_lights(void **state)
{
    place(square(), plain, NULL);
    const sco_model_node node = {.local = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 10, 1}};
    sco_model_light light = {"", &node, SCO_LIGHT_POINT, {1, 1, 1}, 100};
    const sco_model model = {.struct_size = sizeof(sco_model),
                             .nodes = &node,
                             .node_count = 1,
                             .lights = &light,
                             .light_count = 1};
    sco_node root = sco_scene_add_model(scene, &model, NULL, &error);
    assert_ok(root.id, &error);
    assert_near(middle_light(), white_metal(1), 0.004);
    sco_node_destroy(scene, root);

    light.color[0] = light.color[1] = light.color[2] = 0;
    assert_ok(sco_scene_add_model(scene, &model, NULL, &error).id, &error);
    light.range = NAN;
    assert_false(sco_scene_add_model(scene, &model, NULL, &error).id);
    assert_error(&error, SCO_ERROR_USAGE, "range");
    assert_near(middle_light(), 0, 0);
}

static void bad_lights_are_refused_or_dark(void **state)
{
    place(square(), plain, NULL);
    sco_node node = lamp(NULL, .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1);
    const struct {
        const sco_light_desc *desc;
        const char *words;
    } cases[] = {
        {SCO_LIGHT_DESC(.type = 9), "type"},
        {SCO_LIGHT_DESC(.color = {1, NAN, 1}), "colour"},
        {SCO_LIGHT_DESC(.intensity = -1), "intensity"},
        {SCO_LIGHT_DESC(.intensity = INFINITY), "intensity"},
        {SCO_LIGHT_DESC(.range = -1), "range"},
        {SCO_LIGHT_DESC(.type = SCO_LIGHT_SPOT, .outer_cone = 2), "cones"},
        {SCO_LIGHT_DESC(.type = SCO_LIGHT_SPOT, .inner_cone = 1), "cones"},
        {SCO_LIGHT_DESC(.type = SCO_LIGHT_SPOT, .outer_cone = NAN), "cones"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(sco_node_set_light(scene, node, cases[i].desc, &error));
        assert_error(&error, SCO_ERROR_USAGE, cases[i].words);
    }
    assert_false(sco_node_set_light(scene, (sco_node){77}, NULL, &error));
    assert_error(&error, SCO_ERROR_STALE_HANDLE, "node");

    for (int type = SCO_LIGHT_POINT; type <= SCO_LIGHT_DIRECTIONAL; type++)
        lamp(SCALED(0, 0, 0, 0, 0, 1), .type = type, .intensity = 1);
    lamp(MOVED(0, 0, 1e200), .intensity = 1e30f);
    lamp(MOVED(0, 0, 1), .intensity = 1e30f, .range = 1e-30f);
    assert_near(middle_light(), white_metal(1), 0.004);
}

static void every_light_may_reach_one_point(void **state)
{
    /* Small, as each of its pixels takes them all. */
    place(square(), plain, SCALED(0.03, 0.03, 1, place_of(MIDDLE), -place_of(MIDDLE), 0));
    for (int i = 0; i < SCO_MAX_LIGHTS; i++) {
        bool is_near = i % 11 == 0;
        lamp(MOVED(is_near ? place_of(MIDDLE) : 50, -place_of(MIDDLE), 0.1), .intensity = 1e-5f,
             .range = 0.2f);
    }
    sco_node extra = sco_node_create(scene, NULL, &error);
    assert_false(sco_node_set_light(scene, extra, SCO_LIGHT_DESC(), &error));
    assert_error(&error, SCO_ERROR_USAGE, "at most 16384 lights");
    draw_light(.no_shadows = true, .samples = 1);
    assert_near(light_at(MIDDLE, MIDDLE)[0], 1490 * 1e-3 * (15.0 / 16) * white_metal(1), 0.004);
}

static void clusters_leave_the_picture_unchanged(void **state)
{
    sco_mesh mesh = square();
    place(mesh, plain, SCALED(4, 4, 1, 0, 0, 0));
    place(mesh, plain, MOVED(1, 1, 0.5));
    uint64_t seed = 1;
    for (int i = 0; i < 300; i++) {
        double r[7];
        for (size_t k = 0; k < COUNT_OF(r); k++)
            r[k] = (test_random(&seed, 1000) + 1) / 1000.0;
        lamp(AIMED(8 * r[0] - 4, 8 * r[1] - 4, r[2], r[3] - 0.5, r[4] - 0.5, -0.3),
             .type = i % 2 ? SCO_LIGHT_SPOT : SCO_LIGHT_POINT, .intensity = 0.2f,
             .range = i % 50 ? (float)(0.3 + r[5]) : 0, .outer_cone = (float)(1.5 * r[6]));
    }
    const sco_camera cameras[] = {
        {.eye = {0, 0, 9}},
        {.eye = {0.3, -2, 0.3}, .target = {0, 0, 0}, .up = {0, 0, 1}, .fov_y = 1.8},
        {.eye = {3, -5, 4}, .half_height = 3},
    };
    for (size_t i = 0; i < COUNT_OF(cameras); i++) {
        snapshot looped =
            take(.camera = cameras[i], .no_shadows = true, .without = SCO_WITHOUT_LIGHT_CLUSTERS);
        uint32_t passes = passes_run();
        draw_light(.camera = cameras[i], .no_shadows = true);
        assert_int_equal(passes_run(), passes + 2);
        double sum = 0;
        for (int pixel = 0; pixel < SIZE * SIZE; pixel++) {
            double expected = looped.pixels[pixel / SIZE][pixel % SIZE][0];
            assert_near(light_at(pixel % SIZE, pixel / SIZE)[0], expected, 0.002 * expected);
            sum += expected;
        }
        assert_true(sum > 20);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(a_directional_light_gives_lux),
        scene_test(a_highlight_has_the_height_of_its_lobe),
        scene_test(a_point_light_falls_with_the_square_and_fades_at_its_range),
        scene_test(a_spot_fades_between_its_cones),
        scene_test(a_light_with_no_range_reaches_as_far_as_exposure_shows),
        scene_test(a_light_follows_its_node),
        scene_test(a_model_brings_its_lights),
        scene_test(bad_lights_are_refused_or_dark),
        scene_test(every_light_may_reach_one_point),
        scene_test(clusters_leave_the_picture_unchanged),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

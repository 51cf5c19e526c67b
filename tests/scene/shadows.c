/* Shadows of the three kinds, and the ground. Casters face away from the camera, which so looks
 * through them at their shadows. */
#include "scene/lamps.h"

static const sco_material plain = {0};

/* At a height of 1, over all that is left of x = 0.125. */
#define ROOF SCALED(-1, 2, -1, -0.875, 0, 1)
/* Each kind of light throws the roof's edge from there to x = 0.25, which is before this pixel. */
#define OVER_THE_ROOF(type) AIMED(0, 0, 2, (type) == SCO_LIGHT_DIRECTIONAL ? 0.125 : 0, 0, -1)
enum {
    EDGE = 20
};

/* The share of the light that reaches each pixel. */
static float share[SIZE][SIZE];

#define find_shares(...) find_shares_as(SCO_DRAW_DESC(__VA_ARGS__))
static void find_shares_as(sco_draw_desc *desc)
{
    desc->tone_mapper = SCO_TONE_NONE;
    desc->samples = 1;
    desc->shading = desc->shading ? desc->shading : SCO_SHADING_FORWARD;
    desc->depth_prepass = SCO_OFF;
    desc->no_shadows = true;
    snapshot open = *(const snapshot *)draw_as(SCO_FORMAT_RGBA32F, desc);
    desc->no_shadows = false;
    draw_as(SCO_FORMAT_RGBA32F, desc);
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++)
            share[y][x] = light_at(x, y)[0] / open.pixels[y][x][0];
    }
}

static void assert_edge_before(int edge)
{
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++)
            assert_near(share[y][x], x >= edge, 0.003);
    }
}

static void move(sco_node node, const double *transform)
{
    assert_ok(sco_node_set_transform(scene, node, transform, &error), &error);
}

static sco_node place_below(sco_node parent, const double *transform)
{
    sco_node node = place(square(), plain, transform);
    assert_ok(sco_node_set_parent(scene, node, parent, &error), &error);
    return node;
}

static void edges_lie_where_they_should_at_any_scale_and_angle(void **state)
{
    /* Each turns the set towards another face of a cube map. */
    static const double sets[][16] = {
        {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},
        {-1e-5, 0, 0, 0, 0, 1e-5, 0, 0, 0, 0, -1e-5, 0, 0, 0, 0, 1},
        {1e5, 0, 0, 0, 0, 0, -1e5, 0, 0, 1e5, 0, 0, 0, 0, 0, 1},
        {1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 6e6, -3e6, 1e6, 1},
        {0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1},
        {0.6, 0, 0.8, 0, 0, 1, 0, 0, -0.8, 0, 0.6, 0, 0, 0, 0, 1},
    };
    sco_node set = sco_node_create(scene, NULL, &error);
    sco_node camera =
        sco_node_create(scene, SCO_NODE_DESC(.parent = set, .transform = MOVED(0, 0, 10)), &error);
    place_below(set, NULL);
    place_below(set, ROOF);
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        double scale = fabs(sets[i][5] + sets[i][6]);
        move(set, sets[i]);
        for (int type = SCO_LIGHT_POINT; type <= SCO_LIGHT_DIRECTIONAL; type++) {
            float intensity = type == SCO_LIGHT_DIRECTIONAL ? 1 : (float)(scale * scale);
            sco_node light = make_lamp(set, OVER_THE_ROOF(type),
                                       SCO_LIGHT_DESC(.type = type, .intensity = intensity));
            find_shares(.camera = {.eye = {1}, .node = camera, .half_height = scale});
            assert_edge_before(EDGE);
            sco_node_destroy(scene, light);
        }
    }
}

static void every_path_casts_the_same_shadow(void **state)
{
    place(square(), plain, NULL);
    place(square(), plain, ROOF);
    lamp(MOVED(0, 0, 2), .intensity = 1);
    lamp(MOVED(0, 0, 2), .type = SCO_LIGHT_SPOT, .intensity = 1, .outer_cone = 1.5f);
    lamp(OVER_THE_ROOF(SCO_LIGHT_DIRECTIONAL), .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1);
    find_shares(.culling = SCO_CULLING_GPU);
    assert_edge_before(EDGE);
    find_shares(.shading = SCO_SHADING_DEFERRED);
    assert_edge_before(EDGE);
}

static void holes_in_a_mask_let_light_through(void **state)
{
    static const uint8_t texels[] = {255, 255, 255, 0, 255, 255, 255, 255};
    place(square(), plain, NULL);
    place(square(),
          material(.alpha_mode = SCO_ALPHA_MASK,
                   .base_color_map = {make_texture(2, 1, texels, false)}),
          SCALED(-3, 2, -1, 0.25, 0, 1));
    lamp(NULL, .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1);
    find_shares();
    assert_edge_before(EDGE);
}

static void a_surface_never_shades_itself(void **state)
{
    place(square(), plain, SCALED(2, 2, 1, 0, 0, 0));
    static const double heights[] = {0.03, 0.3, 2, 5};
    for (size_t i = 0; i < COUNT_OF(heights); i++) {
        for (int type = SCO_LIGHT_POINT; type <= SCO_LIGHT_DIRECTIONAL; type++) {
            sco_node light = lamp(AIMED(-2, -1.5, heights[i], 2, 1.5, -heights[i]), .type = type,
                                  .intensity = 100, .outer_cone = 1);
            find_shares();
            assert_edge_before(0);
            sco_node_destroy(scene, light);
        }
    }
}

static void a_shadow_starts_where_its_caster_stands(void **state)
{
    place(square(), plain, NULL);
    /* A wall of no thickness along x = 0. */
    place(square(), plain, (const double[]){0, 0, 0.5, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0.5, 1});
    for (int type = SCO_LIGHT_POINT; type <= SCO_LIGHT_DIRECTIONAL; type++) {
        sco_node light = lamp(AIMED(-1, 0, 1, 1, 0, -1), .type = type, .intensity = 1);
        /* The pixels on either side are 1 cm from it, in a scene of 2 m. */
        find_shares(.camera = {.eye = {0, 0, 10}, .half_height = 0.32});
        assert_near(share[MIDDLE][MIDDLE - 1], 1, 0.02);
        assert_near(share[MIDDLE][MIDDLE], 0, 0.05);
        sco_node_destroy(scene, light);
    }
}

/* It covers one sample of each pixel, and its plane meets the pixel's centre above the roof. */
static void a_steep_sliver_stays_in_the_shade(void **state)
{
    const double pixel = 1.0 / MIDDLE;
    place(square(), plain, SCALED(-3, 3, -1, 0, 0, 1));
    place(square(), plain,
          (const double[]){0.1 * pixel, 0, -0.45, 0, 0, 1, 0, 0, 1, 0, 0, 0,
                           place_of(MIDDLE) + 0.375 * pixel, 0, 0.45, 1});
    lamp(AIMED(0, 0, 0, -1, 0, -1), .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1);
    draw_light(.no_shadows = true);
    assert_true(light_at(MIDDLE, MIDDLE)[0] > 0.1);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0, 0, 0, 0.25, 0.001);
}

static void cascades_hold_still_as_the_camera_moves(void **state)
{
    place(square(), plain, SCALED(200, 200, 1, 0, 0, 0));
    place(square(), plain,
          (const double[]){-0.4, -0.13, 0, 0, -0.13, 0.4, 0, 0, 0, 0, -1, 0, 0, 0, 1, 1});
    lamp(AIMED(0, 0, 0, 0.1, 0.05, -1), .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1);
    float first[SIZE][SIZE];
    int soft = 0;
    int dark = 0;
    for (int shift = 0; shift <= 6; shift += 3) {
        double along = (double)shift / MIDDLE;
        find_shares(.camera = {.eye = {along, 0, 2}, .target = {along}, .fov_y = 2 * atan(0.5)});
        for (int y = 0; y < SIZE; y++) {
            for (int x = 0; x + shift < SIZE; x++) {
                if (shift == 0) {
                    first[y][x] = share[y][x];
                    soft += share[y][x] > 0.05 && share[y][x] < 0.95;
                    dark += share[y][x] < 0.5;
                }
                assert_near(share[y][x], first[y][x + shift], 0.01);
            }
        }
    }
    /* Its area is 181 pixels. One map of the whole floor would leave none of them sharp. */
    assert_in_range(dark, 176, 186);
    assert_in_range(soft, 3, 30);
}

/* Draws, and counts the passes beyond those of a picture with no shadows. */
static uint32_t maps_drawn(double eye_x)
{
    sco_draw_desc *desc =
        SCO_DRAW_DESC(.camera = {.eye = {eye_x, 0, 10}, .half_height = 1},
                      .tone_mapper = SCO_TONE_NONE, .samples = 1, .shading = SCO_SHADING_FORWARD,
                      .depth_prepass = SCO_OFF, .no_shadows = true);
    draw_as(SCO_FORMAT_RGBA32F, desc);
    uint32_t without = passes_run();
    desc->no_shadows = false;
    draw_as(SCO_FORMAT_RGBA32F, desc);
    return passes_run() - without;
}

static void maps_are_kept_until_something_moves(void **state)
{
    place(square(), plain, NULL);
    sco_node roof = place(square(), plain, ROOF);
    sco_node point = lamp(MOVED(0, 0, 2), .intensity = 1);
    sco_node spot = lamp(MOVED(0, 0, 2), .type = SCO_LIGHT_SPOT, .intensity = 1);
    sco_node sun = lamp(NULL, .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1);
    assert_int_equal(maps_drawn(0), 8);
    assert_int_equal(maps_drawn(3), 0);
    move(spot, MOVED(0, 0, 3));
    assert_int_equal(maps_drawn(0), 1);

    /* The others take its place in the atlas, and then give it back. */
    sco_node_destroy(scene, sun);
    assert_ok(sco_node_set_hidden(scene, point, true, &error), &error);
    move(spot, MOVED(0, 0, 2));
    find_shares();
    assert_edge_before(EDGE);
    assert_ok(sco_node_set_hidden(scene, point, false, &error), &error);
    sco_node_destroy(scene, spot);
    find_shares();
    assert_edge_before(EDGE);

    move(roof, SCALED(-1, 2, -1, -1, 0, 1));
    find_shares();
    assert_edge_before(MIDDLE);
}

static void an_abandoned_frame_leaves_no_stale_map(void **state)
{
    place(square(), plain, NULL);
    sco_node roof = place(square(), plain, ROOF);
    lamp(MOVED(0, 0, 2), .type = SCO_LIGHT_SPOT, .intensity = 1);
    find_shares();
    move(roof, SCALED(-1, 2, -1, -1, 0, 1));

    sco_frame *frame = sco_frame_begin(gpu);
    sco_image target = sco_frame_image(frame, SCO_IMAGE_DESC(.width = SIZE, .height = SIZE));
    sco_scene_draw(scene, frame, SCO_DRAW_DESC(.target = target, .camera = {.eye = {0, 0, 10}}));
    /* So many passes that planning them needs memory, which it is refused. */
    for (int i = 0; i < 1000; i++)
        sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "empty"));
    device_heap.fail_at = device_heap.calls + 1;
    assert_false(sco_frame_submit(frame, &error));
    device_heap.fail_at = 0;

    assert_int_equal(maps_drawn(0), 1);
    find_shares();
    assert_edge_before(MIDDLE);
}

static void the_brightest_lights_get_the_budget(void **state)
{
    place(square(), plain, NULL);
    place(square(), plain, ROOF);
    lamp(MOVED(0, 0, 2), .intensity = 1, .color = {0, 1, 0});
    lamp(MOVED(0, 0, 2), .intensity = 9, .color = {0, 0, 1}, .no_shadow = true);
    for (int i = 0; i < 8; i++)
        lamp(MOVED(0, 0, 2), .intensity = 2, .color = {1, 0, 0});
    assert_int_equal(maps_drawn(0), 8 * 6 - 2); /* with no shadows, two passes bin them */
    double one = white_metal(1) / 4;
    assert_light(light_at(MIDDLE, MIDDLE), 0, one, 9 * one, 1, 0.01);
}

/* A square of 2 m, 1 m over a speck that sets the ground's height. */
static void set_a_table(void)
{
    place(square(), plain, (const double[]){1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 1});
    place(square(), plain, SCALED(1e-4, 1e-4, 1e-4, 0.99, 0, 0.99));
}

#define FROM_ABOVE .camera = {.eye = {0, 10, 0}, .half_height = 4}, .samples = 1, .ground = true

/* The view factor from a point to a rectangle at a height of 1 that has a corner above it. */
static double corner_factor(double a, double b)
{
    return (a / hypot(1, a) * atan(b / hypot(1, a)) + b / hypot(1, b) * atan(a / hypot(1, b))) /
           (2 * M_PI);
}

static void the_ground_shows_how_much_sky_is_hidden(void **state)
{
    set_a_table();
    light_with(white_sky);
    draw_light(FROM_ABOVE);
    uint32_t first_passes = passes_run();
    for (int x = MIDDLE - 5; x < MIDDLE + 5; x++) {
        double hidden = 0;
        for (int i = 0; i < 4; i++)
            hidden += corner_factor(1 + (i & 1 ? 4 : -4) * place_of(x), i & 2 ? 1.125 : 0.875);
        assert_light(light_at(x, MIDDLE), 0, 0, 0, hidden, 0.025);
    }
    assert_light(light_at(0, MIDDLE), 0, 0, 0, 0, 0);
    double kept = 1 - light_at(MIDDLE, MIDDLE)[3];

    draw_light(FROM_ABOVE, .background = SCO_BACKGROUND_COLOR, .background_color = {1, 0, 1});
    assert_int_equal(passes_run(), first_passes - 4);
    assert_light(light_at(MIDDLE, MIDDLE), kept, 0, kept, 1, 0.002);
    assert_light(light_at(0, MIDDLE), 1, 0, 1, 1, 1e-6);

    /* A sun as strong as the sky halves its shadow, and adds one 2 m to the right. */
    lamp(AIMED(0, 0, 0, 2, -1, 0), .type = SCO_LIGHT_DIRECTIONAL,
         .intensity = (float)(M_PI * sqrt(5)));
    draw_light(FROM_ABOVE);
    assert_near(light_at(MIDDLE, MIDDLE)[3], (1 - kept) / 2, 0.01);
    assert_near(light_at(MIDDLE + 10, MIDDLE)[3], 0.5, 0.015);
}

static void the_ground_needs_no_environment_and_is_unseen_from_below(void **state)
{
    set_a_table();
    lamp(MOVED(0, 2, 0), .intensity = 10);
    draw_light(FROM_ABOVE);
    assert_light(light_at(MIDDLE + 7, MIDDLE), 0, 0, 0, 1, 0.002);
    assert_light(light_at(MIDDLE + 8, MIDDLE), 0, 0, 0, 0, 0.002);
    draw_light(.camera = {.eye = {0, -10, 0}, .half_height = 4}, .samples = 1, .ground = true);
    assert_light(light_at(MIDDLE + 7, MIDDLE), 0, 0, 0, 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(edges_lie_where_they_should_at_any_scale_and_angle),
        scene_test(every_path_casts_the_same_shadow),
        scene_test(holes_in_a_mask_let_light_through),
        scene_test(a_surface_never_shades_itself),
        scene_test(a_shadow_starts_where_its_caster_stands),
        scene_test(a_steep_sliver_stays_in_the_shade),
        scene_test(cascades_hold_still_as_the_camera_moves),
        scene_test(maps_are_kept_until_something_moves),
        scene_test(an_abandoned_frame_leaves_no_stale_map),
        scene_test(the_brightest_lights_get_the_budget),
        scene_test(the_ground_shows_how_much_sky_is_hidden),
        scene_test(the_ground_needs_no_environment_and_is_unseen_from_below),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

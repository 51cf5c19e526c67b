/* Light from the environment: energy, orientation, and the shape of the reflections. */
#include "scene/stage.h"

static const float facing_z[] = {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1};

/* Looks at the square's middle from this many degrees off its normal, towards +X. */
static sco_camera slanted(double degrees)
{
    double angle = degrees * M_PI / 180;
    return (sco_camera){.eye = {10 * sin(angle), 0, 10 * cos(angle)}, .half_height = 0.2};
}

static void set(sco_material handle, const sco_material_desc *desc)
{
    assert_ok(sco_material_set(scene, handle, desc, &error), &error);
}

static void white_surfaces_vanish_in_a_white_furnace(void **state)
{
    light_with(white_sky);
    sco_material white = material();
    place(square(.normals = facing_z), white, NULL);
    for (int metal = 0; metal <= 2; metal++) {
        for (int rough = 0; rough <= 4; rough++) {
            set(white, SCO_MATERIAL_DESC(.metallic = metal / 2.0f, .roughness = rough / 4.0f));
            for (int degrees = 0; degrees < 90; degrees += 43) {
                draw_light(.camera = slanted(degrees));
                assert_light(light_at(MIDDLE, MIDDLE), 1, 1, 1, 1, 0.005);
            }
        }
    }
}

static void black_glass_follows_fresnel(void **state)
{
    light_with(white_sky);
    place(square(), material(.base_color = {0, 0, 0, 1}), NULL);
    for (int degrees = 0; degrees <= 80; degrees += 20) {
        double schlick = 0.04 + 0.96 * pow(1 - cos(degrees * M_PI / 180), 5);
        draw_light(.camera = slanted(degrees));
        assert_light(light_at(MIDDLE, MIDDLE), schlick, schlick, schlick, 1, 0.003);
    }
}

static void spot_sky(const double direction[3], float radiance[3])
{
    double towards = -0.6 * direction[0] + 0.28 * direction[1] + 0.75 * direction[2];
    radiance[0] = radiance[1] = radiance[2] = (float)(0.3 + 2 * exp(4 * (towards - 1)));
}

/* What a white metal sends to the eye, by summing the glTF specification's BRDF over the
 * hemisphere; the energy that it misses comes back as diffuse light. */
static double integrate_white_metal(double degrees, double roughness)
{
    enum {
        STEPS = 300
    };
    double a2 = pow(roughness, 4);
    double view[] = {sin(degrees * M_PI / 180), 0, cos(degrees * M_PI / 180)};
    double glossy = 0;
    double albedo = 0;
    double diffuse = 0;
    for (int i = 0; i < STEPS * STEPS; i++) {
        double down = M_PI / 2 * (floor((double)i / STEPS) + 0.5) / STEPS;
        double around = 2 * M_PI * (i % STEPS + 0.5) / STEPS;
        double light[] = {sin(down) * cos(around), sin(down) * sin(around), cos(down)};
        double projected = light[2] * sin(down) * M_PI * M_PI / (STEPS * STEPS);
        double n_dot_h =
            (light[2] + view[2]) / hypot(hypot(light[0] + view[0], light[1]), light[2] + view[2]);
        double d = a2 / (M_PI * pow(n_dot_h * n_dot_h * (a2 - 1) + 1, 2));
        double v = 0.5 / (light[2] * sqrt(a2 + (1 - a2) * view[2] * view[2]) +
                          view[2] * sqrt(a2 + (1 - a2) * light[2] * light[2]));
        float radiance[3];
        spot_sky(light, radiance);
        glossy += d * v * projected * radiance[0];
        albedo += d * v * projected;
        diffuse += projected * radiance[0] / M_PI;
    }
    return glossy + (1 - albedo) * diffuse;
}

static void rough_reflections_match_the_integral(void **state)
{
    light_with(spot_sky);
    sco_material metal = material();
    place(square(), metal, NULL);
    for (int rough = 1; rough <= 4; rough++) {
        set(metal, SCO_MATERIAL_DESC(.metallic = 1, .roughness = rough / 4.0f));
        for (int degrees = 0; degrees <= 75; degrees += 25) {
            double expected = integrate_white_metal(degrees, rough / 4.0);
            draw_light(.camera = slanted(degrees));
            /* Head-on the filter is exact. At a slant, a round lobe stands in for a long one. */
            assert_near(light_at(MIDDLE, MIDDLE)[0], expected, expected * (degrees ? 0.08 : 0.015));
        }
    }
}

static void the_sky_lies_as_the_header_says(void **state)
{
    light_with(compass_sky);
    const double looks[][3] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0},      {0, -1, 0},
                               {0, 0, 1}, {0, 0, -1}, {.6, -.64, .48}};
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        const double *look = looks[i];
        draw_light(.background = SCO_BACKGROUND_ENVIRONMENT,
                   .camera = {.eye = {-look[0], -look[1], -look[2]}, .fov_y = 0.1});
        assert_light(light_at(MIDDLE, MIDDLE), (1 + look[0]) / 2, (1 + look[1]) / 2,
                     (1 + look[2]) / 2, 1, 0.015);
    }

    /* With a right angle of view along -Z, the top right pixel looks along (31, 31, -32). */
    draw_light(.background = SCO_BACKGROUND_ENVIRONMENT,
               .camera = {.eye = {0, 0, 1}, .fov_y = M_PI / 2});
    assert_light(light_at(SIZE - 1, 0), 0.7856, 0.7856, 0.2052, 1, 0.005);
}

static void a_mirror_shows_the_reflected_direction(void **state)
{
    light_with(compass_sky);
    place(square(), material(.metallic = 1), NULL);
    draw_light(.camera = slanted(30));
    assert_light(light_at(MIDDLE, MIDDLE), 0.25, 0.5, 0.933, 1, 0.005);
    draw_light(.camera = {.eye = {0, 0, 1}, .fov_y = M_PI / 2});
    assert_light(light_at(SIZE - 1, 0), 0.7856, 0.7856, 0.7948, 1, 0.005);
}

static void bar_sky(const double direction[3], float radiance[3])
{
    radiance[0] = radiance[1] = radiance[2] = fabs(direction[0]) < 0.05 && direction[2] > 0;
}

static void a_highlight_narrower_than_a_pixel_is_not_lost(void **state)
{
    /* Two pixels wide, this mirror turns its normal by 0.1 either way at their centres. Their
     * reflections pass the bar on both sides, though an eighth of each pixel sees it. */
    light_with(bar_sky);
    const float normals[] = {-0.2f, 0, 1, 0.2f, 0, 1, 0.2f, 0, 1, -0.2f, 0, 1};
    place(square(.normals = normals), material(.metallic = 1),
          SCALED(2.0 / SIZE, 2.0 / SIZE, 2.0 / SIZE, 0, 0, 0));
    draw_light();
    assert_near(light_at(MIDDLE - 1, MIDDLE)[0], 0.125, 0.06);
    assert_near(light_at(MIDDLE, MIDDLE)[0], 0.125, 0.06);
}

static void diffuse_light_is_the_cosine_weighted_mean(void **state)
{
    /* Under (1 + d) / 2 that mean is 1/2 + n/3. Head-on, the clear coat takes 4% for itself. */
    light_with(compass_sky);
    place(square(), material(.base_color = {1, 0.5f, 0.25f, 1}), NULL);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0.96 * 0.5 + 0.02, 0.96 * 0.25 + 0.02,
                 0.96 * 0.25 * 5 / 6 + 0.04, 1, 0.004);
}

static void without_an_environment_all_is_dark(void **state)
{
    light_with(white_sky);
    place(square(), (sco_material){0}, SCALED(0.5, 0.5, 1, 0, 0, 0));
    draw_light(.background = SCO_BACKGROUND_ENVIRONMENT, .exposure = 1);
    assert_light(light_at(MIDDLE, MIDDLE), 2, 2, 2, 1, 0.01);
    assert_light(light_at(0, 0), 2, 2, 2, 1, 0.01);

    assert_ok(sco_scene_set_environment(scene, NULL, &error), &error);
    draw_light(.background = SCO_BACKGROUND_ENVIRONMENT);
    assert_light(light_at(MIDDLE, MIDDLE), 0, 0, 0, 1, 0);
    assert_light(light_at(0, 0), 0, 0, 0, 1, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(white_surfaces_vanish_in_a_white_furnace),
        scene_test(black_glass_follows_fresnel),
        scene_test(rough_reflections_match_the_integral),
        scene_test(the_sky_lies_as_the_header_says),
        scene_test(a_mirror_shows_the_reflected_direction),
        scene_test(a_highlight_narrower_than_a_pixel_is_not_lost),
        scene_test(diffuse_light_is_the_cosine_weighted_mean),
        scene_test(without_an_environment_all_is_dark),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

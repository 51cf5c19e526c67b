/* Ambient occlusion, on white surfaces under a white sky, where the light is the open part of it.
 */
#include "scene/stage.h"

#include <scoria/light.h>

#define WHITE material(.roughness = 1, .double_sided = true)

static const sco_camera cameras[] = {
    {.eye = {0, 5, 5}, .half_height = 1},
    {.eye = {0, 5, 5}, .fov_y = 0.28},
};

/* A floor at Y = 0 meets a wall at Z = 0, across the middle of the picture. */
static sco_node build_corner(sco_material material, float size)
{
    const float floor[] = {-size, 0, size, size, 0, size, size, 0, 0, -size, 0, 0};
    sco_node corner = place(square(.positions = floor), material, NULL);
    sco_node wall = place(square(), material, SCALED(size, size / 2, 1, 0, size / 2, 0));
    assert_ok(sco_node_set_parent(scene, wall, corner, &error), &error);
    return corner;
}

/* A wall hides the directions within acos(t) of its normal, where t is its distance over the
 * radius. Weighted by the cosine, they are a segment of the unit disc. */
static double open_beside_wall(double t)
{
    return t < 1 ? 1 - (acos(t) - t * sqrt(1 - t * t)) / M_PI : 1;
}

static void a_corner_hides_half_the_sky(void **state)
{
    light_with(white_sky);
    build_corner(WHITE, 4);
    for (uint32_t i = 0; i < 6; i++) {
        draw_light(.camera = cameras[i / 2 % 2], .samples = i % 2 ? 4 : 1,
                   .shading = i < 4 ? SCO_SHADING_FORWARD : SCO_SHADING_DEFERRED,
                   .ambient_occlusion = true, .occlusion_radius = 0.8f);
        for (int row = 1; row < 14; row++) {
            double distance = (row + 0.5) / MIDDLE * sqrt(2);
            /* Surfaces count in full up to 0.6 of the radius, and soon for nothing. */
            double expected = open_beside_wall(distance / (0.6 * 0.8));
            double tolerance = distance > 1 ? 0.01 : 0.07;
            assert_near(light_at(MIDDLE, MIDDLE + row)[0], expected, tolerance);
            assert_near(light_at(MIDDLE, MIDDLE - 1 - row)[0], expected, tolerance);
            /* Along the crease nothing changes, so any difference is noise. */
            for (int x = MIDDLE - 2; x < MIDDLE + 2; x++)
                assert_near(light_at(x, MIDDLE + row)[0], light_at(x + 1, MIDDLE + row)[0], 0.015);
        }
    }
}

static void assert_unchanged(sco_draw_desc desc)
{
    static float plain[SIZE * SIZE * 4];
    desc.struct_size = sizeof desc;
    desc.tone_mapper = SCO_TONE_NONE;
    const float *picture = draw_as(SCO_FORMAT_RGBA32F, &desc);
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        plain[i] = picture[i];
    assert_true(light_at(MIDDLE, MIDDLE)[0] > 0.2);
    desc.ambient_occlusion = true;
    picture = draw_as(SCO_FORMAT_RGBA32F, &desc);
    for (size_t i = 0; i < COUNT_OF(plain); i++)
        assert_near(picture[i], plain[i], 0.002);
}

static void flat_surfaces_stay_as_they_are(void **state)
{
    light_with(white_sky);
    place(square(), WHITE, NULL);
    const sco_camera views[] = {
        {.eye = {0, 0, 3}},
        {.eye = {2, 1, 0.5}, .fov_y = 1.5},
        {.eye = {3, -4, 2}, .half_height = 1.2},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(views); i++)
        assert_unchanged((sco_draw_desc){
            .camera = views[i / 2], .samples = i % 2 ? 4 : 1, .occlusion_radius = 0.7f});
}

static void what_is_far_in_front_casts_no_halo(void **state)
{
    light_with(white_sky);
    place(square(), WHITE, NULL);
    place(square(), WHITE, SCALED(0.33, 0.33, 1, 0, 0, 1));
    assert_unchanged((sco_draw_desc){.occlusion_radius = 0.8f});
}

/* A white square's edge runs down a column, in front of a black crease that holds each pixel's
 * first sample. */
static void an_outline_does_not_take_the_occlusion_behind_it(void **state)
{
    light_with(white_sky);
    build_corner(material(.base_color = {0, 0, 0, 1}, .metallic = 1, .roughness = 1), 4);
    place(square(), WHITE, MOVED(1 + 1.0 / SIZE, 3, 3));
    draw_light(.camera = cameras[0], .ambient_occlusion = true, .occlusion_radius = 0.8f);
    assert_near(light_at(MIDDLE, MIDDLE)[0], 0.5, 0.015);
}

static void emission_and_blended_surfaces_are_spared(void **state)
{
    light_with(white_sky);
    build_corner(material(.roughness = 1, .emissive = {0, 2, 0}), 4);
    draw_light(.camera = cameras[0], .ambient_occlusion = true);
    const float *crease = light_at(MIDDLE, MIDDLE + 1);
    assert_true(crease[0] < 0.75);
    assert_near(crease[1] - crease[0], 2, 0.005);

    place(square(), material(.roughness = 1, .alpha_mode = SCO_ALPHA_BLEND), MOVED(0, 2, 2));
    draw_light(.camera = cameras[0], .ambient_occlusion = true);
    assert_light(light_at(MIDDLE, MIDDLE + 1), 1, 1, 1, 1, 0.01);
}

static void a_lamp_is_not_dimmed(void **state)
{
    light_with(white_sky);
    build_corner(WHITE, 4);
    sco_node sun = place((sco_mesh){0}, (sco_material){0}, NULL);
    const sco_light_desc *green = SCO_LIGHT_DESC(.type = SCO_LIGHT_DIRECTIONAL, .color = {0, 1, 0},
                                                 .intensity = 3, .no_shadow = true);
    assert_ok(sco_node_set_light(scene, sun, green, &error), &error);
    draw_light(.camera = cameras[0]);
    double direct = light_at(MIDDLE, MIDDLE - 2)[1] - light_at(MIDDLE, MIDDLE - 2)[0];
    assert_near(direct, 3 / M_PI, 0.05);
    draw_light(.camera = cameras[0], .ambient_occlusion = true);
    const float *crease = light_at(MIDDLE, MIDDLE - 2);
    assert_true(crease[0] < 0.75);
    assert_near(crease[1] - crease[0], direct, 0.005);
}

static void the_default_radius_follows_the_scene(void **state)
{
    const float scales[] = {1e-4f, 1, 1e5f};
    light_with(white_sky);
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        sco_node corner = build_corner(WHITE, 3 * scales[i]);
        draw_light(.camera = {.eye = {0, 5 * scales[i], 5 * scales[i]}, .half_height = scales[i]},
                   .ambient_occlusion = true, .culling = i ? SCO_CULLING_GPU : SCO_CULLING_CPU);
        double radius = sqrt(36 + 9 + 9) / 10;
        assert_near(light_at(MIDDLE, MIDDLE + 3)[0],
                    open_beside_wall(3.5 / MIDDLE * sqrt(2) / (0.6 * radius)), 0.07);
        sco_node_destroy(scene, corner);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(a_corner_hides_half_the_sky),
        scene_test(flat_surfaces_stay_as_they_are),
        scene_test(what_is_far_in_front_casts_no_halo),
        scene_test(an_outline_does_not_take_the_occlusion_behind_it),
        scene_test(emission_and_blended_surfaces_are_spared),
        scene_test(a_lamp_is_not_dimmed),
        scene_test(the_default_radius_follows_the_scene),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

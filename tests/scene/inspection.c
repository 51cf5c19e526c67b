/* Debug views, wireframe, the grid, and the scene's counts. */
#include "scene/stage.h"

static void debug_views_show_the_values_themselves(void **state)
{
    const float normals[] = {0.6f, 0, 0.8f, 0.6f, 0, 0.8f, 0.6f, 0, 0.8f, 0.6f, 0, 0.8f};
    place(square(.normals = normals), material(.base_color = {0.5f, 0.2f, 1, 1}, .roughness = 0.4f),
          NULL);
    draw_bytes(.debug_view = SCO_DEBUG_NORMALS, .exposure = 3, .tone_mapper = SCO_TONE_ACES);
    assert_pixel(bytes_at(5, 5), 204, 128, 230, 255, 1);
    draw_bytes(.debug_view = SCO_DEBUG_UVS);
    assert_pixel(bytes_at(7, 23), 60, 187, 0, 255, 1);
    draw_bytes(.debug_view = SCO_DEBUG_BASE_COLOR);
    assert_pixel(bytes_at(5, 5), code_of(0.5), code_of(0.2), 255, 255, 1);
    draw_bytes(.debug_view = SCO_DEBUG_ROUGHNESS);
    assert_pixel(bytes_at(5, 5), 102, 102, 102, 255, 1);
    draw_bytes(.debug_view = SCO_DEBUG_MIP_LEVEL);
    assert_pixel(bytes_at(5, 5), 128, 128, 128, 255, 1);
}

static void mip_levels_run_from_blue_to_red(void **state)
{
    static const uint32_t texels[SIZE * SIZE];
    place(square(), material(.base_color_map = {make_texture(SIZE, SIZE, texels, false)}), NULL);
    const int colors[][3] = {{0, 0, 255}, {0, 255, 0}, {255, 255, 0}, {255, 0, 0}};
    for (int level = 0; level < 4; level++) {
        draw_bytes(.debug_view = SCO_DEBUG_MIP_LEVEL, .anisotropy = 1,
                   .camera = {.eye = {0, 0, 9}, .half_height = 1 << level});
        assert_pixel(bytes_at(MIDDLE, MIDDLE), colors[level][0], colors[level][1], colors[level][2],
                     255, 12);
    }
}

static void wireframe_shows_the_edges(void **state)
{
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_WIREFRAME))
        skip();
    const double side = 12.5 / MIDDLE;
    place(square(), glow(0, 1, 0), SCALED(side, side, 1, 0, 0, 0));
    draw_light(.wireframe = true, .samples = 1);
    assert_light(light_at(3, 12), 0, 1, 0, 1, 0);
    assert_light(light_at(10, 21), 0, 1, 0, 1, 0); /* the diagonal */
    assert_light(light_at(10, 10), 0, 0, 0, 0, 0);
}

static void the_grid_lies_under_the_scene_and_marks_the_axes(void **state)
{
    /* From above, four pixels to a metre: a floor from 1 to 4 in X and Z, so cells of a metre. */
    const double floor[] = {1.5, 0, 0, 0, 0, 0, -1.5, 0, 0, 1, 0, 0, 2.5, 7, 2.5, 1};
    sco_mesh mesh = square();
    place(mesh, glow(0, 1, 0), floor);
    place(mesh, glow(0, 1, 0), SCALED(0.1, 1, 1, 2, 7.5, 2));
    draw_light(.grid = true, .samples = 1,
               .camera = {
                   .eye = {0.875, 20, 0.875}, .target = {0.875, 0, 0.875}, .half_height = 4});
    const float *x_axis = light_at(22, 12);
    const float *z_axis = light_at(12, 22);
    assert_true(x_axis[0] > 0.7 && x_axis[2] < 0.1 && x_axis[3] > 0.7);
    assert_true(z_axis[2] > 0.7 && z_axis[0] < 0.1 && z_axis[3] > 0.7);
    assert_light(light_at(20, 14), 0.35, 0.35, 0.35, 0.3, 0.01);
    assert_light(light_at(22, 14), 0, 0, 0, 0, 0);
    assert_light(light_at(24, 22), 0, 1, 0, 1, 0); /* the floor hides it */
}

static void the_scene_counts_what_it_draws(void **state)
{
    sco_mesh mesh = square();
    sco_material shared = glow(1, 0, 0);
    place(mesh, shared, NULL);
    place(mesh, shared, NULL);
    place(square(.topology = SCO_MODEL_LINES), shared, NULL);
    sco_content_stats stats = {sizeof stats};
    assert_ok(sco_scene_stats(scene, &stats, &error), &error);
    assert_true(stats.triangles == 4 && stats.instances == 3 && stats.batches == 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(debug_views_show_the_values_themselves),
        scene_test(mip_levels_run_from_blue_to_red),
        scene_test(wireframe_shows_the_edges),
        scene_test(the_grid_lies_under_the_scene_and_marks_the_axes),
        scene_test(the_scene_counts_what_it_draws),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

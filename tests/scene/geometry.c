/* Where things land: depth, faces, transforms, cameras, lines and points. */
#include "scene/stage.h"

static sco_material veil(float red, float green, float blue)
{
    return material(.base_color = {0, 0, 0, 0.5f}, .emissive = {red, green, blue},
                    .alpha_mode = SCO_ALPHA_BLEND, .double_sided = true);
}

static void the_nearest_surface_wins(void **state)
{
    sco_mesh mesh = square();
    place(mesh, glow(1, 0, 0), MOVED(0, 0, -1));
    place(mesh, glow(0, 1, 0), MOVED(0, 0, 1));
    place(mesh, glow(0, 0, 1), NULL);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0, 1, 0, 1, 0);
    draw_light(.camera = {.eye = {0, 0, 4}});
    assert_light(light_at(MIDDLE, MIDDLE), 0, 1, 0, 1, 0);
    draw_light(.camera = {.eye = {0, 0, 0.5}, .half_height = 1});
    assert_light(light_at(MIDDLE, MIDDLE), 0, 0, 1, 1, 0);
    draw_light(.no_depth_test = true, .background = SCO_BACKGROUND_ENVIRONMENT);
    assert_light(light_at(MIDDLE, MIDDLE), 0, 0, 1, 1, 0);
}

static void depth_tells_centimetres_apart_at_ten_kilometres(void **state)
{
    sco_mesh mesh = square();
    place(mesh, glow(0, 1, 0), SCALED(1e4, 1e4, 1, 0, 0, -1e4));
    place(mesh, glow(1, 0, 0), SCALED(1e4, 1e4, 1, 0, 0, -1e4 - 0.02));
    place(mesh, glow(0, 0, 1), SCALED(0.01, 0.01, 1, -0.01, 0, 0.99));
    draw_light(.camera = {.eye = {0, 0, 1}});
    assert_light(light_at(24, MIDDLE), 0, 1, 0, 1, 0);
    assert_light(light_at(8, MIDDLE), 0, 0, 1, 1, 0);
}

static void blended_surfaces_go_from_back_to_front(void **state)
{
    light_with(white_sky);
    sco_mesh mesh = square();
    place(mesh, veil(1, 0, 0), MOVED(0, 0, 1));
    place(mesh, veil(0, 0, 1), MOVED(0, 0, -1));
    place(mesh, veil(0, 1, 0), NULL);
    /* Each also reflects 4% of the sky, and an eighth of the sky shows through. */
    double grey = 0.04 * 0.875 + 0.125;
    draw_light(.background = SCO_BACKGROUND_ENVIRONMENT);
    assert_light(light_at(9, 9), 0.5 + grey, 0.25 + grey, 0.125 + grey, 1, 0.003);
    draw_light(.background = SCO_BACKGROUND_ENVIRONMENT,
               .camera = {.eye = {0, 0, -5}, .half_height = 1});
    assert_light(light_at(9, 9), 0.125 + grey, 0.25 + grey, 0.5 + grey, 1, 0.003);
}

static void a_blended_shape_shows_its_far_side_first(void **state)
{
    /* A red triangle that faces the eye, and behind it a green one that faces away. */
    const float positions[] = {-1, -1, 1, 3, -1, 1, -1, 3, 1, -1, -1, 0, -1, 3, 0, 3, -1, 0};
    const float colors[] = {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
    light_with(white_sky);
    sco_mesh mesh = sco_mesh_create(
        scene, SCO_MESH_DESC(.vertex_count = 6, .positions = positions, .colors = colors), &error);
    place(mesh,
          material(.base_color = {1, 1, 1, 0.5f}, .metallic = 1, .alpha_mode = SCO_ALPHA_BLEND,
                   .double_sided = true),
          NULL);
    draw_light(.premultiplied = true);
    assert_light(light_at(9, 9), 0.5, 0.25, 0, 0.75, 0.003);
}

static void back_faces_show_only_when_double_sided(void **state)
{
    light_with(compass_sky);
    const float normals[] = {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1};
    const sco_mesh meshes[] = {square(.normals = normals), square()};
    for (int i = 0; i < 8; i++) {
        bool double_sided = i & 1;
        sco_node node =
            place(meshes[i >> 1 & 1], material(.metallic = 1, .double_sided = double_sided),
                  SCALED(i & 4 ? -1 : 1, 1, 1, 0, 0, 0));
        draw_light(.camera = {.eye = {3, 0, 4}, .half_height = 1});
        assert_light(light_at(MIDDLE, MIDDLE), 0.2, 0.5, 0.9, 1, 0.005);
        draw_light(.camera = {.eye = {3, 0, -4}, .half_height = 1});
        if (double_sided)
            assert_light(light_at(MIDDLE, MIDDLE), 0.2, 0.5, 0.1, 1, 0.005);
        else
            assert_light(light_at(MIDDLE, MIDDLE), 0, 0, 0, 0, 0);
        sco_node_destroy(scene, node);
    }
}

static void normals_stay_upright_on_a_stretched_node(void **state)
{
    /* The plane z = -x, stretched threefold along x, has the normal (1, 0, 3) / sqrt 10. */
    light_with(compass_sky);
    const float positions[] = {-1, -1, 1, 1, -1, -1, 1, 1, -1, -1, 1, 1};
    const float normals[] = {1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0, 1};
    sco_material mirror = material(.metallic = 1);
    place(square(.positions = positions, .normals = normals), mirror, SCALED(3, 1, 1, 0, 1, 0));
    place(square(.positions = positions), mirror, SCALED(3, 1, 1, 0, -1, 0));
    draw_light();
    assert_light(light_at(MIDDLE, 8), 0.8, 0.5, 0.9, 1, 0.005);
    assert_light(light_at(MIDDLE, 24), 0.8, 0.5, 0.9, 1, 0.005);
}

/* Fails unless exactly this rectangle of pixels is covered. */
static void assert_covers(int left, int top, int width, int height)
{
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++) {
            bool inside = x >= left && x < left + width && y >= top && y < top + height;
            assert_near(light_at(x, y)[3], inside, 0);
        }
    }
}

static void children_follow_their_parents(void **state)
{
    const double quarter_turn[] = {0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    sco_node parent = sco_node_create(scene, SCO_NODE_DESC(.transform = quarter_turn), &error);
    sco_node_create(scene,
                    SCO_NODE_DESC(.parent = parent, .mesh = square(),
                                  .transform = SCALED(0.25, 0.125, 1, 0.5, 0, 0)),
                    &error);
    draw_light();
    assert_covers(14, 4, 4, 8);

    double min[3];
    double max[3];
    assert_ok(sco_node_set_transform(scene, parent, MOVED(0, -0.5, 2), &error), &error);
    assert_true(sco_scene_bounds(scene, min, max));
    assert_memory_equal(min, ((double[]){0.25, -0.625, 2}), sizeof min);
    assert_memory_equal(max, ((double[]){0.75, -0.375, 2}), sizeof max);
    draw_light();
    assert_covers(20, 22, 8, 4);

    sco_node_destroy(scene, parent);
    assert_false(sco_scene_bounds(scene, min, max));
    draw_light();
    assert_covers(0, 0, 0, 0);
}

static void every_instance_of_a_mesh_is_drawn(void **state)
{
    sco_mesh mesh = square();
    const sco_material colors[] = {glow(1, 0, 0), glow(0, 1, 0)};
    const double half = 1.0 / SIZE;
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++)
            place(mesh, colors[(x + y) % 2],
                  SCALED(x % 3 ? half : -half, half, 1, (2 * x + 1) * half - 1,
                         1 - (2 * y + 1) * half, 0));
        draw_light(); /* so that the instances outgrow their buffer */
    }
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++)
            assert_light(light_at(x, y), (x + y + 1) % 2, (x + y) % 2, 0, 1, 0);
    }
}

static void a_camera_may_be_a_matrix(void **state)
{
    place(square(), glow(1, 1, 1), SCALED(1, 0.5, 1, 1, 0.5, 0));
    draw_light(.camera = {.eye = {0, 0, 4}, .fov_y = M_PI / 2});
    assert_covers(16, 12, 8, 4);
    draw_light(.camera = {.eye = {0, 0, 4}, .up = {1, 0, 0}, .fov_y = M_PI / 2});
    assert_covers(12, 8, 4, 8);
    const double rolled[] = {0, -3, 0, 0, 3, 0, 0, 0, 0, 0, 3, 0, 0, 0, 4, 1};
    draw_light(.camera = {.transform = rolled, .fov_y = M_PI / 2});
    assert_covers(12, 8, 4, 8);
}

static void size_and_distance_from_the_origin_change_nothing(void **state)
{
    light_with(compass_sky);
    const double cases[][2] = {{1e-7, 0}, {1e6, 0}, {0.01, 6.4e6}, {1e-6, 123.456}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double size = cases[i][0];
        double away = cases[i][1];
        sco_node node = place(square(), material(.metallic = 1),
                              SCALED(size, size, size, away + size, away, away));
        draw_light(.camera = {.eye = {away, away, away + 4 * size},
                              .target = {away, away, away},
                              .fov_y = M_PI / 2});
        assert_covers(16, 12, 8, 8);
        assert_light(light_at(16, 15), 0.5156, 0.5156, 1, 1, 0.005);
        sco_node_destroy(scene, node);
    }
}

static void degenerate_nodes_do_not_spoil_the_rest(void **state)
{
    sco_mesh mesh = square();
    place(mesh, glow(1, 1, 1), SCALED(0.5, 0.5, 0, 0, 0, 0));
    place(mesh, glow(1, 0, 0), SCALED(0, 0, 0, 0, 0, 1));
    place(mesh, glow(1, 0, 0), SCALED(1e300, 1e300, 1, 0, 0, 1));
    draw_light();
    assert_covers(8, 8, 16, 16);
    assert_light(light_at(MIDDLE, MIDDLE), 1, 1, 1, 1, 0);
}

static void lines_and_points_without_normals_are_unlit(void **state)
{
    /* Through the centres of pixels. */
    const float line[] = {-1, 23 / 32.0f, 0, 1, 23 / 32.0f, 0};
    const float point[] = {9 / 32.0f, -9 / 32.0f, 0};
    sco_material paint = material(.base_color = {0.5f, 0.25f, 0, 1}, .emissive = {0, 0, 1});
    place(sco_mesh_create(
              scene,
              SCO_MESH_DESC(.topology = SCO_MODEL_LINES, .vertex_count = 2, .positions = line),
              &error),
          paint, NULL);
    place(sco_mesh_create(scene,
                          SCO_MESH_DESC(.topology = SCO_MODEL_POINTS, .vertex_count = 1,
                                        .positions = point, .colors = (float[]){1, 0, 1, 1}),
                          &error),
          paint, NULL);
    for (uint32_t samples = 1; samples <= 4; samples *= 4) {
        draw_light(.samples = samples);
        assert_light(light_at(10, 4), 0.5, 0.25, 1, 1, 0);
        assert_light(light_at(10, 6), 0, 0, 0, 0, 0);
        assert_light(light_at(20, 20), 0.5, 0, 1, 1, 0);
        assert_light(light_at(22, 20), 0, 0, 0, 0, 0);
    }
}

static void lines_with_normals_are_lit(void **state)
{
    light_with(compass_sky);
    const float line[] = {-1, 23 / 32.0f, 0, 1, 23 / 32.0f, 0};
    sco_mesh mesh =
        sco_mesh_create(scene,
                        SCO_MESH_DESC(.topology = SCO_MODEL_LINES, .vertex_count = 2,
                                      .positions = line, .normals = (float[]){1, 0, 3, 1, 0, 3}),
                        &error);
    place(mesh, material(.metallic = 1), NULL);
    draw_light();
    assert_light(light_at(10, 4), 0.8, 0.5, 0.9, 1, 0.005);
}

static void indices_may_reach_far_into_a_stream(void **state)
{
    enum {
        COUNT = 70000
    };
    static float positions[COUNT][3] = {
        [0] = {NAN}, [1] = {-1, -1, 0}, [COUNT - 2] = {3, -1, 0}, [COUNT - 1] = {-1, 3, 0}};
    sco_mesh mesh = sco_mesh_create(scene,
                                    SCO_MESH_DESC(.vertex_count = COUNT, .positions = positions[0],
                                                  .index_count = 3,
                                                  .indices = (uint32_t[]){1, COUNT - 2, COUNT - 1}),
                                    &error);
    assert_ok(mesh.id, &error);
    place(mesh, glow(1, 1, 1), NULL);
    draw_light();
    assert_covers(0, 0, SIZE, SIZE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(the_nearest_surface_wins),
        scene_test(depth_tells_centimetres_apart_at_ten_kilometres),
        scene_test(blended_surfaces_go_from_back_to_front),
        scene_test(a_blended_shape_shows_its_far_side_first),
        scene_test(back_faces_show_only_when_double_sided),
        scene_test(normals_stay_upright_on_a_stretched_node),
        scene_test(children_follow_their_parents),
        scene_test(every_instance_of_a_mesh_is_drawn),
        scene_test(a_camera_may_be_a_matrix),
        scene_test(size_and_distance_from_the_origin_change_nothing),
        scene_test(degenerate_nodes_do_not_spoil_the_rest),
        scene_test(lines_and_points_without_normals_are_unlit),
        scene_test(lines_with_normals_are_lit),
        scene_test(indices_may_reach_far_into_a_stream),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

/* Ways of saving work: each leaves the picture as it is, and does save the work. */
#include "scene/stage.h"

#include <scoria/stats.h>

#include <string.h>

typedef uint8_t picture[SIZE * SIZE * 4];

static void add_primitives(void *total, const sco_pass_stats *pass)
{
    if (strcmp(pass->label, "scene forward") == 0)
        *(uint64_t *)total += pass->primitives;
}

/* The triangles that the last picture shaded. Skips the test on a device that cannot count. */
static uint64_t triangles_drawn(void)
{
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_PIPELINE_STATISTICS))
        skip();
    uint64_t total = 0;
    sco_gpu_pass_stats(gpu, add_primitives, &total);
    return total;
}

static double random_between(uint64_t *seed, double least, double most)
{
    return least + (most - least) * test_random(seed, 1 << 20) / (1 << 20);
}

static void random_transform(uint64_t *seed, double transform[16])
{
    double size = test_random(seed, 20) ? 0.15 : 1.5;
    double angle = random_between(seed, -1, 1);
    double mirror = test_random(seed, 4) ? 1 : -1;
    const double made[16] = {size * mirror * cos(angle),
                             0,
                             -size * mirror * sin(angle),
                             0,
                             0,
                             size,
                             0,
                             0,
                             size * sin(angle),
                             0,
                             size * cos(angle),
                             0,
                             random_between(seed, -4, 4),
                             random_between(seed, -3, 3),
                             random_between(seed, -6, 6),
                             1};
    memcpy(transform, made, sizeof made);
}

static void change_at_random(uint64_t *seed, sco_node *node, const sco_mesh *meshes,
                             const sco_material *materials)
{
    double transform[16];
    random_transform(seed, transform);
    uint32_t change = node->id ? test_random(seed, 8) : 0;
    if (change == 0) {
        sco_node_destroy(scene, *node);
        *node = place(meshes[test_random(seed, 2)], materials[test_random(seed, 4)], transform);
    } else if (change == 1) {
        assert_ok(sco_node_set_hidden(scene, *node, test_random(seed, 2), &error), &error);
    } else if (change == 2) {
        assert_ok(sco_node_set_mesh(scene, *node, meshes[test_random(seed, 3)],
                                    materials[test_random(seed, 4)], &error),
                  &error);
    } else {
        assert_ok(sco_node_set_transform(scene, *node, transform, &error), &error);
    }
}

/* The camera jumps about while the scene changes, so what showed last time is no guide. */
static void no_way_of_saving_work_changes_the_picture(void **state)
{
    light_with(compass_sky);
    static const uint8_t checks[] = {255, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255};
    sco_material_map map = {make_texture(2, 2, checks, false)};
    const sco_mesh meshes[] = {square(), square(.topology = SCO_MODEL_LINES), {0}};
    const sco_material materials[] = {
        material(.base_color = {0, 1, 0, 1}, .double_sided = true),
        material(.base_color_map = map),
        material(.base_color_map = map, .alpha_mode = SCO_ALPHA_MASK),
        material(.base_color = {1, 1, 0, 0.5f}, .alpha_mode = SCO_ALPHA_BLEND),
    };
    const sco_draw_desc ways[] = {
        {.culling = SCO_CULLING_OFF, .without = SCO_WITHOUT_INSTANCING | SCO_WITHOUT_BINDLESS},
        {.culling = SCO_CULLING_CPU},
        {.culling = SCO_CULLING_GPU},
        {.culling = SCO_CULLING_GPU, .depth_prepass = SCO_ON},
        {.culling = SCO_CULLING_GPU, .without = SCO_WITHOUT_OCCLUSION},
    };
    sco_node nodes[400] = {0};
    uint64_t seed = 9;
    for (uint32_t round = 0; round < 6; round++) {
        for (uint32_t i = 0; i < 100 + 60 * round; i++) {
            if (!nodes[i].id || !test_random(&seed, 10))
                change_at_random(&seed, &nodes[i], meshes, materials);
        }
        sco_camera camera = {.eye = {random_between(&seed, -3, 3), 1, 9.0 - round},
                             .half_height = round == 3 ? 2 : 0};
        picture plain;
        for (size_t way = 0; way < COUNT_OF(ways); way++) {
            draw_bytes(.camera = camera, .culling = ways[way].culling, .without = ways[way].without,
                       .depth_prepass = ways[way].depth_prepass);
            if (way == 0)
                memcpy(plain, bytes_at(0, 0), sizeof plain);
            assert_memory_equal(bytes_at(0, 0), plain, sizeof plain);
        }
        int covered = 0;
        for (size_t i = 3; i < sizeof plain; i += 4)
            covered += plain[i] > 0;
        assert_true(covered > SIZE * SIZE / 8);
    }
}

static void hidden_instances_are_not_drawn_and_appear_at_once(void **state)
{
    sco_gpu_set_measuring(gpu, true);
    sco_mesh mesh = square();
    sco_material green = glow(0, 1, 0);
    sco_node wall = place(mesh, glow(1, 0, 0), SCALED(2, 2, 1, 0, 0, 1));
    for (int i = 0; i < 600; i++)
        place(mesh, green, SCALED(0.1, 0.1, 1, i < 500 ? 0 : 9, 0, -i / 600.0));
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 1, 0, 0, 1, 0);
    uint64_t behind_wall =
        sco_gpu_info(gpu)->features & SCO_FEATURE_PIPELINE_STATISTICS ? triangles_drawn() : 0;
    assert_ok(sco_node_set_hidden(scene, wall, true, &error), &error);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0, 1, 0, 1, 0);

    assert_int_equal(triangles_drawn(), 2 * 500);
    assert_int_equal(behind_wall, 2);
    draw_light(.culling = SCO_CULLING_CPU);
    assert_int_equal(triangles_drawn(), 2 * 500);
    draw_light(.culling = SCO_CULLING_OFF);
    assert_int_equal(triangles_drawn(), 2 * 600);
}

static void equal_nodes_share_a_draw(void **state)
{
    sco_mesh mesh = square();
    sco_material green = glow(0, 1, 0);
    for (int i = 0; i < 50; i++)
        place(mesh, green, MOVED(0, 0, -i));
    for (uint32_t without = 0; without <= SCO_WITHOUT_INSTANCING;
         without += SCO_WITHOUT_INSTANCING) {
        draw_light(.without = without);
        sco_stats stats = {sizeof stats};
        assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
        assert_int_equal(stats.draws, (without ? 50 : 1) + 1);
    }
}

/* Each has a colour of its own, and so a batch of two triangles. */
static void primitives_with_the_same_streams_share_a_mesh(void **state)
{
    enum {
        COUNT = 600
    };
    static const float corners[5000][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, [4999] = {0, 1, 0}};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 4999};
    static sco_model_material materials[COUNT];
    static sco_model_primitive primitives[COUNT];
    static sco_model_mesh meshes[COUNT];
    static sco_model_node nodes[COUNT];
    for (int i = 0; i < COUNT; i++) {
        int row = i / SIZE;
        materials[i] =
            (sco_model_material){.base_color = {(float)i / COUNT, 0, 0, 1}, .unlit = true};
        primitives[i] = (sco_model_primitive){.material = &materials[i],
                                              .vertex_count = 5000,
                                              .positions = corners[0],
                                              .index_count = i ? 6 : 3,
                                              .indices = indices};
        meshes[i] = (sco_model_mesh){.primitives = &primitives[i], .primitive_count = 1};
        nodes[i].mesh = &meshes[i];
        memcpy(nodes[i].local,
               SCALED(1.0 / MIDDLE, 1.0 / MIDDLE, 1, (double)(i % SIZE) / MIDDLE - 1,
                      1 - (row + 1.0) / MIDDLE, 0),
               sizeof nodes[i].local);
    }
    const sco_model model = {.struct_size = sizeof(sco_model),
                             .nodes = nodes,
                             .meshes = meshes,
                             .materials = materials,
                             .node_count = COUNT,
                             .mesh_count = COUNT,
                             .material_count = COUNT};
    sco_stats before = {sizeof before};
    sco_stats after = {sizeof after};
    assert_ok(sco_gpu_stats(gpu, &before, &error), &error);
    assert_ok(sco_scene_add_model(scene, &model, NULL, &error).id, &error);
    assert_ok(sco_gpu_stats(gpu, &after, &error), &error);
    assert_true(after.memory_used < before.memory_used + COUNT / 10 * sizeof corners);

    draw_light();
    assert_light(light_at(0, 0), 0, 0, 0, 0.5, 0);
    for (int i = 1; i < COUNT; i++)
        assert_light(light_at(i % SIZE, i / SIZE), (double)i / COUNT, 0, 0, 1, 0.001);
    assert_ok(sco_gpu_stats(gpu, &after, &error), &error);
    assert_int_equal(after.draws, COUNT + 1);
}

enum {
    RINGS = 32,
    RING_TRIANGLES = 4 * RINGS * RINGS,
};

/* A torus of radius 1 and thickness 1, facing +Z: a closed surface, with no seam. */
static sco_mesh make_ring(void)
{
    static float positions[2 * RINGS * RINGS][3];
    static uint32_t indices[2 * RINGS * RINGS][6];
    for (uint32_t i = 0; i < 2 * RINGS * RINGS; i++) {
        uint32_t around = i / RINGS;
        double tube = 2 * M_PI * (i % RINGS) / RINGS;
        double radius = 1 + 0.5 * cos(tube);
        memcpy(positions[i],
               (float[]){(float)(radius * cos(M_PI * around / RINGS)),
                         (float)(radius * sin(M_PI * around / RINGS)), (float)(0.5 * sin(tube))},
               sizeof positions[i]);
        uint32_t up = around * RINGS + (i + 1) % RINGS;
        uint32_t on = (i + RINGS) % (2 * RINGS * RINGS);
        uint32_t both = (up + RINGS) % (2 * RINGS * RINGS);
        memcpy(indices[i], (uint32_t[]){i, on, both, i, both, up}, sizeof indices[i]);
    }
    sco_mesh mesh =
        sco_mesh_create(scene,
                        SCO_MESH_DESC(.vertex_count = COUNT_OF(positions),
                                      .positions = positions[0], .index_count = 3 * RING_TRIANGLES,
                                      .indices = indices[0], .detail_levels = true),
                        &error);
    assert_ok(mesh.id, &error);
    return mesh;
}

static double coverage(void)
{
    double sum = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        sum += light_at(i % SIZE, i / SIZE)[3];
    return sum;
}

static void detail_follows_the_error_on_screen(void **state)
{
    sco_gpu_set_measuring(gpu, true);
    place(make_ring(), glow(0, 1, 0), NULL);
    const sco_camera camera = {.eye = {0, 0, 9}, .half_height = 2};
    const double area = M_PI * (1.5 * 1.5 - 0.5 * 0.5) * 64;
    const double outline = 2 * M_PI * (1.5 + 0.5) * 8;
    const float errors[] = {0.001f, 0.25f, 1, 8};
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        draw_light(.camera = camera, .detail_error = errors[i], .culling = SCO_CULLING_GPU);
        assert_near(coverage(), area, 3 + outline * errors[i]);
    }
    uint64_t last = RING_TRIANGLES + 1;
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        draw_light(.camera = camera, .detail_error = errors[i], .culling = SCO_CULLING_GPU);
        uint64_t drawn = triangles_drawn();
        draw_light(.camera = camera, .detail_error = errors[i]);
        assert_int_equal(triangles_drawn(), drawn);
        assert_true(i ? drawn < last || i == 2 : drawn == RING_TRIANGLES);
        last = drawn;
    }
    assert_in_range(last, 1, RING_TRIANGLES / 32);
    draw_light(.camera = {.eye = {0, 0, 900}}, .without = SCO_WITHOUT_DETAIL_LEVELS);
    assert_int_equal(triangles_drawn(), RING_TRIANGLES);
}

static void a_change_reaches_the_nodes_below_and_the_bounds(void **state)
{
    sco_node top = sco_node_create(scene, NULL, &error);
    sco_node middle = sco_node_create(scene, SCO_NODE_DESC(.parent = top), &error);
    sco_node leaf = place(square(), glow(0, 1, 0), MOVED(0, 0, 1));
    assert_ok(sco_node_set_parent(scene, leaf, middle, &error), &error);
    double min[3];
    double max[3];
    for (int round = 0; round < 3; round++) {
        /* Marked from the bottom up, and the box has to shrink. */
        assert_ok(sco_node_set_transform(scene, middle, MOVED(0, 30 - 10 * round, 0), &error),
                  &error);
        assert_ok(sco_node_set_transform(scene, top, MOVED(round, 0, 0), &error), &error);
        assert_true(sco_scene_bounds(scene, min, max));
        assert_memory_equal(max, ((double[]){round + 1, 31 - 10 * round, 1}), sizeof max);
    }
    double world[16];
    assert_ok(sco_node_world(scene, leaf, world, &error), &error);
    assert_memory_equal(world, MOVED(2, 10, 1), sizeof world);

    assert_false(sco_node_set_parent(scene, top, leaf, &error));
    assert_error(&error, SCO_ERROR_USAGE, "cycle");
    sco_node eye =
        sco_node_create(scene, SCO_NODE_DESC(.parent = leaf, .transform = MOVED(1, 0, 5)), &error);
    draw_light(.camera = {.eye = {9}, .node = eye, .half_height = 1});
    assert_light(light_at(MIDDLE - 1, 9), 0, 1, 0, 1, 0);
    assert_light(light_at(MIDDLE, 9), 0, 0, 0, 0, 0);
    assert_ok(sco_node_set_hidden(scene, top, true, &error), &error);
    assert_false(sco_scene_bounds(scene, min, max));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(no_way_of_saving_work_changes_the_picture),
        scene_test(hidden_instances_are_not_drawn_and_appear_at_once),
        scene_test(equal_nodes_share_a_draw),
        scene_test(primitives_with_the_same_streams_share_a_mesh),
        scene_test(detail_follows_the_error_on_screen),
        scene_test(a_change_reaches_the_nodes_below_and_the_bounds),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

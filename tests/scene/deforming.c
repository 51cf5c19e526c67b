/* Skinned and morphed meshes, in pixels. A pixel is 1/16 wide, and the middle is the origin. */
#include "scene/stage.h"

#include <scoria/animation.h>
#include <scoria/light.h>
#include <scoria/refine.h>
#include <scoria/stats.h>

#define FLOATS(...) ((const float[]){__VA_ARGS__})
#define EACH_VERTEX(...) FLOATS(__VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__)

/* The square's left edge follows joint 0, and its right edge joints 0 and 2 as 1 to 3. */
static const uint16_t joints[] = {0, 999, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0};
static const float weights[] = {1, 0, 0, 0, 1, 3, 0, 0, 0.25f, 0, 0.75f, 0, 0, 0, 0, 1};
static const float small[] = {-0.25f, -0.25f, 0, 0.25f,  -0.25f, 0,
                              0.25f,  0.25f,  0, -0.25f, 0.25f,  0};
/* The first moves the right edge right, and the second the top edge up. */
static const float wider[] = {0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0};
static const float taller[] = {0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0};
static const sco_model_morph_target targets[] = {{wider}, {taller}};

static struct {
    sco_node root;
    sco_node joints[3];
    sco_node node;
} rig;

static void move(sco_node node, const double *transform)
{
    assert_ok(sco_node_set_transform(scene, node, transform, &error), &error);
}

static void weigh(sco_node node, float first, float second)
{
    assert_ok(sco_node_set_morph_weights(scene, node, FLOATS(first, second), 2, &error), &error);
}

static sco_skin make_skin(uint32_t count, const double *inverse_binds)
{
    sco_skin skin = sco_skin_create(
        scene,
        SCO_SKIN_DESC(.joint_count = count, .joints = rig.joints, .inverse_binds = inverse_binds),
        &error);
    assert_ok(skin.id, &error);
    return skin;
}

static sco_mesh limb(void)
{
    return square(.positions = small, .joints = joints, .weights = weights, .target_count = 2,
                  .targets = targets);
}

static void make_rig(sco_mesh mesh, sco_material material, const double *inverse_binds)
{
    rig.root = sco_node_create(scene, NULL, &error);
    for (size_t i = 0; i < 3; i++)
        rig.joints[i] = sco_node_create(scene, SCO_NODE_DESC(.parent = rig.root), &error);
    rig.node = place(mesh, material, SCALED(0, 0, 0, 50, 0, 0)); /* which plays no part */
    sco_skin skin = make_skin(3, inverse_binds);
    assert_ok(sco_node_set_skin(scene, rig.node, skin, &error), &error);
    sco_skin_destroy(scene, skin);
}

/* Red must fill just this rectangle of pixels, whichever way instances are chosen. */
static void expect_red_at(double origin, int left, int top, int right, int bottom)
{
    for (sco_culling culling = SCO_CULLING_CPU; culling <= SCO_CULLING_GPU; culling++) {
        draw_light(.culling = culling,
                   .depth_prepass = culling == SCO_CULLING_GPU ? SCO_ON : SCO_OFF,
                   .camera = {{origin, 0, 10}, {origin, 0, 0}, .half_height = 1});
        for (int y = 0; y < SIZE; y++) {
            for (int x = 0; x < SIZE; x++)
                assert_near(light_at(x, y)[0], x >= left && x < right && y >= top && y < bottom,
                            1e-3);
        }
    }
}
#define expect_red(...) expect_red_at(0, __VA_ARGS__)

static void expect_bounds(double left, double bottom, double right, double top)
{
    double min[3], max[3];
    assert_true(sco_scene_bounds(scene, min, max));
    assert_near(min[0], left, 1e-9);
    assert_near(min[1], bottom, 1e-9);
    assert_near(max[0], right, 1e-9);
    assert_near(max[1], top, 1e-9);
}

static void joints_move_vertices_by_their_weights(void **state)
{
    make_rig(limb(), glow(1), NULL);
    expect_red(12, 12, 20, 20);
    move(rig.joints[0], MOVED(-0.5, 0, 0));
    move(rig.joints[2], MOVED(0.5, 0, 0));
    expect_red(4, 12, 24, 20); /* 0.25 - 0.5 / 4 + 0.5 * 3 / 4 = 0.5 */
    expect_bounds(-0.75, -0.25, 0.75, 0.25);

    move(rig.root, (const double[]){0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    expect_red(12, 8, 20, 28);
    move(rig.root, SCALED(-1, 2, 1, 0, 0, 0)); /* a mirror must not turn its front away */
    expect_red(8, 8, 28, 24);
    move(rig.root, MOVED(1e9 + 0.0625, 0, 0));
    expect_red_at(1e9, 5, 12, 25, 20);

    assert_ok(sco_node_set_skin(scene, rig.node, (sco_skin){0}, &error), &error);
    move(rig.node, MOVED(0, 0.5, 0));
    expect_red(12, 4, 20, 12);
}

static void a_mesh_that_is_bound_elsewhere_is_not_culled(void **state)
{
    double binds[3][16];
    for (size_t i = 0; i < 3; i++) {
        for (size_t k = 0; k < 16; k++)
            binds[i][k] = SCALED(0.25, 0.25, 0.25, -25, 0, -25)[k];
    }
    const float *far = FLOATS(99, -1, 100, 101, -1, 100, 101, 1, 100, 99, 1, 100);
    make_rig(square(.positions = far, .joints = joints, .weights = weights), glow(1), binds[0]);
    move(rig.root, SCALED(2, 1, 1, 0.25, 0, 0));
    expect_red(12, 12, 28, 20);
}

static void targets_add_up_and_come_before_the_skin(void **state)
{
    sco_mesh mesh = limb();
    sco_node node = place(mesh, glow(1), NULL);
    weigh(node, 0.5f, -0.25f);
    expect_red(12, 16, 28, 20);
    expect_bounds(-0.25, -0.5, 0.75, 0.25);
    weigh(node, 0, 0);
    expect_red(12, 12, 20, 20);
    assert_ok(sco_node_set_mesh(scene, node, mesh, glow(1), &error), &error);
    weigh(node, 0, 0.25f);
    expect_red(12, 8, 20, 20);
    sco_node_destroy(scene, node);

    make_rig(mesh, glow(1), NULL);
    sco_mesh_destroy(scene, mesh);
    weigh(rig.node, 0.25f, 0);
    move(rig.root, SCALED(2, 1, 1, -0.25, 0, 0));
    expect_red(4, 12, 28, 20);
}

static void normals_tangents_and_uvs_follow(void **state)
{
    const sco_model_morph_target bends[] = {{.normals = EACH_VERTEX(1, 0, 0)},
                                            {.tangents = EACH_VERTEX(-1, 1, 0)}};
    sco_mesh mesh =
        square(.normals = EACH_VERTEX(0, 0, 1), .tangents = EACH_VERTEX(1, 0, 0, 1),
               .joints = joints, .weights = weights, .target_count = 2, .targets = bends);
    make_rig(mesh, glow(1), NULL);
    weigh(rig.node, 0.75f, 0);
    draw_bytes(.debug_view = SCO_DEBUG_NORMALS);
    assert_pixel(bytes_at(MIDDLE, MIDDLE), 204, 128, 230, 255, 1); /* (0.6, 0, 0.8) */
    move(rig.root, SCALED(1, 1, 9.0 / 16, 0, 0, 0));
    weigh(rig.node, 4.0f / 3, 0);
    draw_bytes(.debug_view = SCO_DEBUG_NORMALS);
    assert_pixel(bytes_at(MIDDLE, MIDDLE), 204, 128, 230, 255, 1); /* (4/3, 0, 16/9) */
    draw_bytes(.debug_view = SCO_DEBUG_UVS);
    assert_pixel(bytes_at(8, 24), 68, 195, 0, 255, 1);

    /* This map turns the normal to the tangent. The target turns that to +Y, the joints to -X. */
    sco_texture map = make_texture(1, 1, (const uint8_t[]){255, 128, 128, 255}, true);
    assert_ok(sco_node_set_mesh(scene, rig.node, mesh, material(.normal_map = {map}), &error),
              &error);
    weigh(rig.node, 0, 1);
    move(rig.root, (const double[]){0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    draw_bytes(.debug_view = SCO_DEBUG_NORMALS);
    assert_pixel(bytes_at(MIDDLE, MIDDLE), 0, 128, 128, 255, 2);
}

static void shadows_follow_the_pose(void **state)
{
    /* A sun slants by 3 in 4, so the limb, 4 above a white wall, shades what is 3 to its left. A
     * far square keeps the scene's box, and so the sun's view, the same. */
    place(square(), material(.roughness = 1), SCALED(8, 8, 1, 0, 0, 0));
    place(square(), glow(0), MOVED(7, 7, 5));
    sco_node sun = place((sco_mesh){0}, (sco_material){0},
                         (const double[]){0.8, 0, -0.6, 0, 0, 1, 0, 0, 0.6, 0, 0.8, 0, 0, 0, 0, 1});
    assert_ok(sco_node_set_light(scene, sun,
                                 SCO_LIGHT_DESC(.type = SCO_LIGHT_DIRECTIONAL, .intensity = 3),
                                 &error),
              &error);
    make_rig(limb(), glow(0), NULL);
    move(rig.root, SCALED(1.5, 1.5, 1.5, 2.5, 0, 4));
    draw_light(.samples = 1);
    assert_true(light_at(8, MIDDLE)[0] < 0.05 && light_at(24, MIDDLE)[0] > 0.5);
    weigh(rig.node, 1, 0);
    draw_light(.samples = 1);
    assert_true(light_at(8, MIDDLE)[0] < 0.05 && light_at(24, MIDDLE)[0] < 0.05);
}

static void a_stage_holds_the_grid_still(void **state)
{
    make_rig(limb(), glow(1), NULL);
    const double stage[] = {-1, -0.53125, -1, 1, 1, 1}; /* its floor is along row 24, edge on */
    for (int step = 0; step < 2; step++) {
        move(rig.root, MOVED(0, step / 2.0, 0));
        draw_light(.grid = true, .stage = stage);
        assert_true(light_at(MIDDLE - 3, 24)[3] > 0);
        draw_light(.grid = true);
        assert_true(light_at(MIDDLE - 3, 24)[3] == 0);
    }
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 8, .height = 8), &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(scene, frame, SCO_DRAW_DESC(.target = target, .stage = (const double[6]){1}));
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "the stage is inside out");
    sco_image_destroy(gpu, target);
}

/* Draws two views in one frame. */
static uint64_t dispatches_of_a_frame(sco_image target)
{
    sco_frame *frame = sco_frame_begin(gpu);
    for (int view = 0; view < 2; view++)
        sco_scene_draw(scene, frame, SCO_DRAW_DESC(.target = target, .camera.eye = {view, 0, 5}));
    assert_ok(sco_frame_submit(frame, &error), &error);
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return stats.dispatches;
}

/* The limb glows blue above the eye, over a white floor. */
static void shadows_and_rays_follow_the_pose(void **state)
{
    make_rig(limb(), material(.base_color = {0, 0, 0, 1}, .metallic = 1, .emissive = {0, 0, 5}),
             NULL);
    place(square(), material(.roughness = 1), NULL);
    sco_node sun = sco_node_create(scene, NULL, &error);
    assert_ok(sco_node_set_light(scene, sun,
                                 SCO_LIGHT_DESC(.type = SCO_LIGHT_DIRECTIONAL, .intensity = M_PI),
                                 &error),
              &error);
    const sco_camera camera = {.eye = {0, 0, 0.1}, .fov_y = 0.1};
    for (int is_aside = 0; is_aside <= 1; is_aside++) {
        move(rig.root, MOVED(0.7 * is_aside, 0, 0.2));
        draw_light(.camera = camera);
        assert_near(light_at(MIDDLE, MIDDLE)[0], is_aside, 0.05);
    }

    /* Overhead its form factor is 0.66. */
    move(rig.root, MOVED(0, 0, 0.2));
    weigh(rig.node, 0.001f, 0);
    assert_null(sco_refiner_create(scene, &error));
    assert_error(&error, SCO_ERROR_USAGE, "draw the scene before");
    draw_light(.camera = camera);
    sco_refiner *refiner = sco_refiner_create(scene, &error);
    assert_ok(refiner, &error);
    /* Neither an unchanged transform nor a failed frame makes it stale. */
    move(rig.root, MOVED(0, 0, 0.2));
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_fail(frame, &(sco_error){SCO_ERROR_USAGE, "on purpose"});
    assert_false(sco_frame_submit(frame, &error));
    draw_light(.camera = camera, .refiner = refiner);
    sco_refiner_destroy(refiner);
    double blue = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        blue += light_at(i % SIZE, i / SIZE)[2] / (SIZE * SIZE);
    assert_near(blue, 5 * 0.66, 0.4);
}

static void only_a_new_pose_is_computed(void **state)
{
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 8, .height = 8), &error);
    make_rig(limb(), glow(1), NULL);
    sco_node morphed = place(limb(), glow(1), NULL);
    sco_animation_channel channel = {rig.joints[2], .key_count = 2, .times = FLOATS(0, 1),
                                     .values = FLOATS(0, 0, 0, 1, 0, 0)};
    assert_ok(sco_animation_add(scene, rig.root,
                                SCO_ANIMATION_DESC(.channel_count = 1, .channels = &channel),
                                &error),
              &error);
    assert_int_equal(dispatches_of_a_frame(target), 1);
    weigh(morphed, 1, 0);
    assert_int_equal(dispatches_of_a_frame(target), 1);
    move(morphed, MOVED(0, 1, 0));
    move(rig.joints[1], MOVED(0, 1, 0)); /* which has no weight */
    assert_int_equal(dispatches_of_a_frame(target), 0);

    long calls = 0;
    for (int step = 1; step <= 12; step++) {
        calls = step <= 7 ? device_heap.calls : calls;
        assert_ok(sco_animation_apply(scene, rig.root, 0, step / 10.0, &error), &error);
        assert_int_equal(dispatches_of_a_frame(target), step <= 10);
    }
    assert_int_equal(device_heap.calls, calls);

    assert_ok(sco_node_set_hidden(scene, morphed, true, &error), &error);
    weigh(morphed, 0, 1);
    assert_int_equal(dispatches_of_a_frame(target), 0);
    assert_ok(sco_node_set_hidden(scene, morphed, false, &error), &error);
    assert_int_equal(dispatches_of_a_frame(target), 1);
    sco_image_destroy(gpu, target);
}

static void bad_poses_draw_nothing_and_spare_the_rest(void **state)
{
    place(square(), glow(1), SCALED(0.125, 0.125, 1, -0.875, 0.875, 0));
    make_rig(limb(), glow(1), NULL);
    const double scales[] = {0, 1e-200, 1e35, 1e300};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        move(rig.root, SCALED(scales[i], scales[i], scales[i], 0, 0, 0));
        expect_red(0, 0, 4, 4);
    }
    move(rig.root, NULL);
    weigh(rig.node, 3e38f, -3e38f);
    expect_red(0, 0, 4, 4);
    weigh(rig.node, 0, 0);
    sco_node_destroy(scene, rig.joints[1]);
    expect_bounds(-1, -0.25, 0.25, 1);
    sco_node_destroy(scene, rig.joints[2]);
    expect_red(0, 0, 4, 4);
    expect_bounds(-1, 0.75, -0.75, 1);

    sco_node late = place(square(), glow(1), NULL);
    assert_ok(sco_node_set_skin(scene, late, make_skin(1, NULL), &error), &error);
    assert_ok(sco_node_set_mesh(scene, late, limb(), glow(1), &error), &error);
    expect_red(0, 0, 4, 4);
}

#define expect_refusal(result, words) \
    (assert_false(result), assert_error(&error, SCO_ERROR_USAGE, words))
#define try_mesh(...)                                                                         \
    sco_mesh_create(scene, SCO_MESH_DESC(.vertex_count = 3, .positions = small, __VA_ARGS__), \
                    &error)                                                                   \
        .id
#define try_skin(...) \
    sco_skin_create(scene, SCO_SKIN_DESC(.joints = rig.joints, __VA_ARGS__), &error).id

static void bad_values_are_refused(void **state)
{
    make_rig(limb(), glow(1), NULL);
    expect_refusal(try_mesh(.joints = joints), "both joints and weights");
    expect_refusal(try_mesh(.joints = joints, .weights = EACH_VERTEX(2, -1, 0, 0)), "vertex 0's");
    expect_refusal(try_mesh(.joints = joints, .weights = EACH_VERTEX(NAN, 1, 0, 0)), "vertex 0's");
    expect_refusal(try_mesh(.joints = joints, .weights = EACH_VERTEX(0, 0, 0, 0)), "vertex 0's");
    expect_refusal(try_mesh(.target_count = 1), "no targets");
    const sco_model_morph_target endless = {EACH_VERTEX(0, INFINITY, 0)};
    expect_refusal(try_mesh(.target_count = 1, .targets = &endless), "target 0 is not finite");
    expect_refusal(try_skin(.joint_count = 0), "no joints");
    expect_refusal(try_skin(.joint_count = SCO_MAX_JOINTS + 1), "at most 65536");
    expect_refusal(try_skin(.joint_count = 1, .inverse_binds = MOVED(NAN, 0, 0)), "not finite");
    expect_refusal(sco_node_set_skin(scene, rig.node, make_skin(2, NULL), &error),
                   "needs 3 joints");
    expect_refusal(sco_node_set_morph_weights(scene, rig.node, FLOATS(1, NAN), 2, &error),
                   "weight 1");
    expect_refusal(sco_node_set_morph_weights(scene, rig.node, FLOATS(1, 1, 1), 3, &error),
                   "has 2 targets");
    expect_red(12, 12, 20, 20);
}

/* Two primitives, the halves of the small square. At 1 second they are wider, and moved up. */
static sco_node add_halves(void)
{
    sco_model_material red = {.base_color[3] = 1, .emissive = {1}};
    sco_model_primitive halves[2];
    const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    for (size_t i = 0; i < 2; i++)
        halves[i] = (sco_model_primitive){.material = &red,
                                          .vertex_count = 4,
                                          .positions = small,
                                          .joints = joints,
                                          .weights = weights,
                                          .targets = targets,
                                          .index_count = 3,
                                          .indices = indices + 3 * i};
    sco_model_mesh mesh = {.primitives = halves,
                           .primitive_count = 2,
                           .target_count = 2,
                           .morph_weights = FLOATS(0, 0.25f)};
    sco_model_node nodes[2] = {{.local = {[0] = 1, [5] = 1, [10] = 1}}, {.mesh = &mesh}};
    sco_model_joint joint = {nodes, {[0] = 1, [5] = 1, [10] = 1}};
    sco_model_skin skin = {.joints = (sco_model_joint[]){joint, joint, joint}, .joint_count = 3};
    nodes[1].skin = &skin;
    const float *times = FLOATS(0, 2);
    const sco_model_channel channels[] = {
        {&nodes[0], SCO_MODEL_PATH_TRANSLATION, 0, 2, 3, times, FLOATS(0, 0, 0, 0, 1, 0)},
        {&nodes[1], SCO_MODEL_PATH_WEIGHTS, 0, 2, 2, times, FLOATS(0, 0, 1, 0)},
    };
    sco_model_animation animation = {.channels = channels, .channel_count = 2};
    sco_model model = {.struct_size = sizeof(sco_model),
                       .nodes = nodes,
                       .meshes = &mesh,
                       .materials = &red,
                       .skins = &skin,
                       .animations = &animation,
                       .node_count = 2,
                       .mesh_count = 1,
                       .material_count = 1,
                       .skin_count = 1,
                       .animation_count = 1};
    return sco_scene_add_model(scene, &model, NULL, &error);
}

static void a_model_brings_its_rig(void **state)
{
    sco_node root = add_halves();
    assert_ok(root.id, &error);
    expect_red(12, 8, 20, 20);
    assert_ok(sco_animation_apply(scene, root, 0, 1, &error), &error);
    expect_red(12, 4, 28, 12);
    assert_ok(sco_animation_rest(scene, root, &error), &error);
    expect_red(12, 8, 20, 20);
}

static void a_failed_frame_is_made_up_for(void **state)
{
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 8, .height = 8), &error);
    make_rig(limb(), glow(1), NULL);
    assert_int_equal(dispatches_of_a_frame(target), 1);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_fail(frame, &(sco_error){SCO_ERROR_USAGE, "given up"});
    assert_false(sco_frame_submit(frame, &error));
    assert_int_equal(dispatches_of_a_frame(target), 1);
    assert_int_equal(dispatches_of_a_frame(target), 0);
    sco_image_destroy(gpu, target);
}

static void every_failed_allocation_is_survived(void **state)
{
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 8, .height = 8), &error);
    bool has_failed = true;
    for (long nth = 0; has_failed; nth++) {
        device_heap.fail_at = nth ? device_heap.calls + nth : 0; /* the first round warms up */
        sco_node root = add_halves();
        if (root.id) {
            assert_ok(sco_animation_apply(scene, root, 0, 1, &error), &error);
            sco_frame *frame = sco_frame_begin(gpu);
            sco_scene_draw(scene, frame, SCO_DRAW_DESC(.target = target, .camera.eye = {0, 0, 5}));
            sco_frame_submit(frame, &error);
        }
        has_failed = device_heap.calls >= device_heap.fail_at;
        device_heap.fail_at = 0;
        if (root.id)
            expect_red(12, 4, 28, 12);
        else
            assert_error(&error, SCO_ERROR_HOST_MEMORY, "memory");
        sco_node_destroy(scene, root);
    }
    sco_image_destroy(gpu, target);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(joints_move_vertices_by_their_weights),
        scene_test(a_mesh_that_is_bound_elsewhere_is_not_culled),
        scene_test(targets_add_up_and_come_before_the_skin),
        scene_test(normals_tangents_and_uvs_follow),
        scene_test(shadows_and_rays_follow_the_pose),
        scene_test(shadows_follow_the_pose),
        scene_test(a_stage_holds_the_grid_still),
        scene_test(only_a_new_pose_is_computed),
        scene_test(bad_poses_draw_nothing_and_spare_the_rest),
        scene_test(bad_values_are_refused),
        scene_test(a_model_brings_its_rig),
        scene_test(a_failed_frame_is_made_up_for),
        scene_test(every_failed_allocation_is_survived),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

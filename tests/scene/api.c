/* Lifetimes, models, and what bad input is told. */
#include "scene/stage.h"

#include <string.h>

static const float triangle[] = {-1, -1, 0, 3, -1, 0, -1, 3, 0};
static const uint8_t green[] = {0, 255, 0, 255};

#define assert_refused(handle, code, words) \
    (assert_int_equal((handle).id, 0), assert_error(&error, code, words))

static void what_is_in_use_outlives_its_handle(void **state)
{
    sco_texture texture = make_texture(1, 1, green, false);
    sco_material paint = material(.emissive = {1, 1, 1}, .emissive_map = {texture});
    sco_mesh mesh = square();
    place(mesh, paint, NULL);
    sco_texture_destroy(scene, texture);
    sco_material_destroy(scene, paint);
    sco_mesh_destroy(scene, mesh);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0, 1, 0, 1, 0.001);

    assert_refused(sco_node_create(scene, SCO_NODE_DESC(.mesh = mesh), &error),
                   SCO_ERROR_STALE_HANDLE, "the mesh was destroyed");
    assert_refused(sco_node_create(scene, SCO_NODE_DESC(.material = paint), &error),
                   SCO_ERROR_STALE_HANDLE, "the material was destroyed");
    assert_refused(sco_material_create(scene, SCO_MATERIAL_DESC(.normal_map = {texture}), &error),
                   SCO_ERROR_STALE_HANDLE, "normal_map: the texture was destroyed");
    assert_false(sco_material_set(scene, paint, NULL, &error));
    sco_mesh_destroy(scene, mesh);
    assert_true(take_logged("the mesh was destroyed"));
}

static void destroying_a_node_ends_those_below_it(void **state)
{
    sco_node top = sco_node_create(scene, NULL, &error);
    sco_node last = top;
    for (int depth = 0; depth < 100000; depth++)
        last = sco_node_create(scene, SCO_NODE_DESC(.parent = last, .transform = MOVED(1, 0, 0)),
                               &error);
    sco_node_create(scene, SCO_NODE_DESC(.parent = last, .mesh = square()), &error);
    sco_node sibling = place(square(), glow(1, 1, 1), NULL);
    double min[3];
    double max[3];
    assert_true(sco_scene_bounds(scene, min, max));
    assert_near(max[0], 100001, 0);

    sco_node_destroy(scene, top);
    assert_true(sco_scene_bounds(scene, min, max));
    assert_near(max[0], 1, 0);
    assert_true(sco_node_set_transform(scene, sibling, MOVED(1, 0, 0), &error));
    assert_false(sco_node_set_transform(scene, last, MOVED(1, 0, 0), &error));
    assert_error(&error, SCO_ERROR_STALE_HANDLE, "the node was destroyed");
    assert_refused(sco_node_create(scene, SCO_NODE_DESC(.parent = top), &error),
                   SCO_ERROR_STALE_HANDLE, "the parent was destroyed");
    sco_node_destroy(scene, top);
    assert_true(take_logged("the node was destroyed"));
}

#define assert_bad_mesh(words, ...)                                                             \
    assert_refused(sco_mesh_create(scene, SCO_MESH_DESC(__VA_ARGS__), &error), SCO_ERROR_USAGE, \
                   words)
#define assert_bad_material(words, ...)                                                \
    assert_refused(sco_material_create(scene, SCO_MATERIAL_DESC(__VA_ARGS__), &error), \
                   SCO_ERROR_USAGE, words)

static void bad_contents_are_refused_by_name(void **state)
{
    assert_bad_mesh("lid: it has no positions", .label = "lid", .vertex_count = 3);
    assert_bad_mesh("2 vertices are not a multiple of 3", .positions = triangle, .vertex_count = 2);
    assert_bad_mesh("both indices and", .positions = triangle, .vertex_count = 3, .index_count = 3);
    assert_bad_mesh("topology", .positions = triangle, .vertex_count = 3, .topology = 9);
    assert_bad_mesh("index 2 is 3", .positions = triangle, .vertex_count = 3, .index_count = 3,
                    .indices = (uint32_t[]){0, 1, 3});
    assert_bad_mesh("vertex 1's position", .positions = (float[9]){[4] = NAN}, .vertex_count = 3);

    sco_texture texture = make_texture(1, 1, green, false);
    assert_bad_material("brass: roughness is 2", .label = "brass", .roughness = 2);
    assert_bad_material("base_color is nan", .base_color = {0, NAN});
    assert_bad_material("emissive is -1", .emissive = {-1});
    assert_bad_material("alpha_mode", .alpha_mode = 9);
    assert_bad_material("uv_set is 2", .occlusion_map = {texture, .uv_set = 2});
    assert_bad_material("unknown wrap", .emissive_map = {texture, {.wrap_v = 9}});

    assert_refused(sco_texture_create(scene, NULL, &error), SCO_ERROR_USAGE, "either a picture");
    sco_picture floats = {1, 1, SCO_PIXEL_RGBA32F, (float[4]){0}};
    assert_refused(sco_texture_create(scene, SCO_TEXTURE_DESC(.picture = &floats), &error),
                   SCO_ERROR_UNSUPPORTED, "not RGBA8");
    assert_refused(sco_node_create(scene, SCO_NODE_DESC(.transform = MOVED(0, NAN, 0)), &error),
                   SCO_ERROR_USAGE, "not finite");
}

static void assert_not_drawn(const sco_draw_desc *desc, const char *words)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(scene, frame, desc);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, words);
}

static void bad_views_fail_the_frame(void **state)
{
    sco_image image = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 4, .height = 4), &error);
#define VIEW(...) SCO_DRAW_DESC(.target = image, __VA_ARGS__)
    assert_not_drawn(NULL, "no target");
    assert_not_drawn(VIEW(.camera = {.eye = {1, 2, 3}, .target = {1, 2, 3}}),
                     "its eye is at its target");
    assert_not_drawn(VIEW(.camera.eye = {INFINITY}), "not finite");
    assert_not_drawn(VIEW(.camera.transform = SCALED(1, 1, 0, 0, 0, 0)), "no Z axis");
    assert_not_drawn(VIEW(.camera.fov_y = 45), "fov_y is 45");
    assert_not_drawn(VIEW(.camera.half_height = -1), "half_height is -1");
    assert_not_drawn(VIEW(.exposure = NAN), "exposure");
    assert_not_drawn(VIEW(.anisotropy = -2), "anisotropy");
    assert_not_drawn(VIEW(.tone_mapper = 9), "tone mapper");
    assert_not_drawn(VIEW(.background_color = {255}), "from 0 to 1");
    sco_image_destroy(gpu, image);
}

static void with_no_camera_the_whole_scene_is_in_view(void **state)
{
    place(square(), glow(1, 1, 1), SCALED(50, 50, 50, 1000, -300, 20));
    for (uint32_t width = 16; width <= 64; width *= 4) {
        sco_image image =
            sco_image_create(gpu, SCO_IMAGE_DESC(.width = width, .height = 32), &error);
        sco_frame *frame = sco_frame_begin(gpu);
        sco_scene_draw(scene, frame, SCO_DRAW_DESC(.target = image));
        assert_ok(sco_frame_submit(frame, &error), &error);
        uint8_t pixels[64 * 32][4];
        assert_ok(sco_image_read(gpu, image, NULL, pixels, sizeof pixels, &error), &error);
        sco_image_destroy(gpu, image);

        /* Its ball just fits the shorter side. Seen straight on, it would cover 2 cos^2(half the
         * view's angle) of that radius squared, and from three quarters about 0.8 of that. */
        double radius = fmin(width, 32) / 2;
        double cosine_squared = 1 / (1 + pow(tan(M_PI / 8) * radius / 16, 2));
        double area = 0;
        for (uint32_t y = 0; y < 32; y++) {
            for (uint32_t x = 0; x < width; x++) {
                double alpha = pixels[y * width + x][3] / 255.0;
                assert_true(alpha == 0 || hypot(x + 0.5 - width / 2.0, y - 15.5) < radius + 1);
                area += alpha;
            }
        }
        assert_near(area / (radius * radius), 0.8 * 2 * cosine_squared, 0.15);
    }
}

static void assert_placed(const double *position, const double *target, const double expected[16])
{
    sco_node node =
        sco_node_create(scene, SCO_NODE_DESC(.transform = SCALED(2, 2, 2, 9, 9, 9)), &error);
    double world[16];
    assert_ok(sco_node_place(scene, node, position, target, &error), &error);
    assert_ok(sco_node_world(scene, node, world, &error), &error);
    for (int i = 0; i < 16; i++)
        assert_near(world[i], expected[i], 1e-12);
}

static void a_placed_node_faces_its_target(void **state)
{
    const double at[] = {1, 2, 3};
    assert_placed(at, NULL, MOVED(1, 2, 3));
    assert_placed(at, (double[]){5, 5, 3},
                  (double[]){0, 0, 1, 0, -0.6, 0.8, 0, 0, -0.8, -0.6, 0, 0, 1, 2, 3, 1});
    assert_placed(at, (double[]){1, -7, 3},
                  (double[]){1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 1, 2, 3, 1});

    sco_node node = sco_node_create(scene, NULL, &error);
    assert_false(sco_node_place(scene, node, at, at, &error));
    assert_error(&error, SCO_ERROR_USAGE, "at its target");
    assert_false(sco_node_place(scene, node, NULL, at, &error));
    assert_error(&error, SCO_ERROR_USAGE, "NULL");
    assert_false(sco_node_place(scene, node, (double[]){NAN, 0, 0}, NULL, &error));
    assert_int_equal(error.code, SCO_ERROR_USAGE);
}

static void a_model_needs_its_size(void **state)
{
    assert_refused(sco_scene_add_model(scene, NULL, NULL, &error), SCO_ERROR_USAGE, "NULL");
    assert_refused(sco_scene_add_model(scene, &(sco_model){0}, NULL, &error), SCO_ERROR_USAGE,
                   "struct_size");
}

/* One mesh of two primitives: a green one, and a red one half as opaque in front of it. */
typedef struct sample_model {
    sco_model_image image;
    sco_model_material materials[2];
    sco_model_primitive primitives[2];
    sco_model_mesh mesh;
    sco_model_node nodes[2];
    sco_model model;
} sample_model;

static void fill_in(sample_model *sample)
{
    static const uint32_t indices[] = {0, 1, 2};
    *sample = (sample_model){
        .image = {"green", {1, 1, SCO_PIXEL_RGBA8, (void *)green}},
        .materials = {{.emissive = {1, 1, 1},
                       .alpha_mode = SCO_ALPHA_MASK, /* at a cutoff of 0, nothing is cut */
                       /* lavapipe 25.0 gives black here if it filters anisotropically. */
                       .textures[SCO_TEXTURE_EMISSIVE] = {&sample->image,
                                                          {.min_filter =
                                                               SCO_MODEL_FILTER_NEAREST}}},
                      {.base_color[3] = 0.5f, .emissive = {1}, .alpha_mode = SCO_ALPHA_BLEND}},
        .mesh = {"pair", sample->primitives, 2},
        .nodes = {{"parent"}, {"child", &sample->nodes[0], &sample->mesh}},
        .model = {.struct_size = sizeof(sco_model),
                  .nodes = sample->nodes,
                  .node_count = 2,
                  .meshes = &sample->mesh,
                  .mesh_count = 1,
                  .materials = sample->materials,
                  .material_count = 2,
                  .images = &sample->image,
                  .image_count = 1},
    };
    for (int i = 0; i < 2; i++) {
        sample->primitives[i] = (sco_model_primitive){.material = &sample->materials[i],
                                                      .vertex_count = 3,
                                                      .positions = triangle,
                                                      .index_count = 3,
                                                      .indices = indices};
        memcpy(sample->nodes[i].local, MOVED(0.5, 0, 0), sizeof sample->nodes[i].local);
    }
}

static void images_of_the_wrong_kind_are_refused(void **state)
{
    sco_image image = sco_image_create(
        gpu, SCO_IMAGE_DESC(.width = 4, .height = 4, .samples = 4, .usage = SCO_IMAGE_TARGET),
        &error);
    assert_ok(image.id, &error);
    assert_not_drawn(SCO_DRAW_DESC(.target = image), "multisampled");
    assert_refused(sco_texture_create(scene, SCO_TEXTURE_DESC(.image = image), &error),
                   SCO_ERROR_USAGE, "one sample");
    sco_image_destroy(gpu, image);
    assert_int_equal(sco_texture_create(scene, SCO_TEXTURE_DESC(.image = image), &error).id, 0);
    assert_int_equal(error.code, SCO_ERROR_STALE_HANDLE);
}

static void a_frame_of_another_gpu_is_refused(void **state)
{
    sco_gpu *other = sco_gpu_create(
        SCO_GPU_DESC(.host = sco_gpu_host(gpu), .profile = SCO_PROFILE_OFFSCREEN), &error);
    assert_ok(other, &error);
    sco_frame *frame = sco_frame_begin(other);
    sco_scene_draw(scene, frame, NULL);
    assert_false(sco_frame_submit(frame, &error));
    assert_error(&error, SCO_ERROR_USAGE, "another gpu");
    sco_gpu_destroy(other);
}

static void models_that_come_and_go_take_no_more_memory(void **state)
{
    sample_model sample;
    fill_in(&sample);
    long live = 0;
    for (int i = 0; i < 300; i++) {
        sco_node root = sco_scene_add_model(scene, &sample.model, NULL, &error);
        assert_ok(root.id, &error);
        sco_node_destroy(scene, root);
        if (i % 10 == 0)
            draw_light();
        if (i == 19)
            live = device_heap.live;
    }
    assert_int_equal(device_heap.live, live);
}

static void a_model_comes_and_goes_as_one(void **state)
{
    sample_model sample;
    fill_in(&sample);
    sco_node nodes[2];
    sco_node root =
        sco_scene_add_model(scene, &sample.model, SCO_ADD_MODEL_DESC(.nodes = nodes), &error);
    assert_ok(root.id, &error);
    draw_light();
    assert_light(light_at(MIDDLE - 1, 9), 0, 0, 0, 0, 0);
    assert_light(light_at(MIDDLE, 9), 0.5, 0.5, 0, 1, 0.001);

    assert_ok(sco_node_set_transform(scene, nodes[1], MOVED(0, 0, 0), &error), &error);
    draw_light();
    assert_light(light_at(8, 9), 0.5, 0.5, 0, 1, 0.001);
    sco_node_destroy(scene, root);
    draw_light();
    assert_light(light_at(MIDDLE, 9), 0, 0, 0, 0, 0);
}

static void a_real_zero_in_a_model_is_no_default(void **state)
{
    sample_model sample;
    fill_in(&sample);
    sample.materials[1].base_color[3] = 0;
    assert_ok(sco_scene_add_model(scene, &sample.model, NULL, &error).id, &error);
    draw_light();
    assert_light(light_at(MIDDLE, 9), 0, 1, 0, 1, 0.001);
}

static void a_models_factors_are_clamped_with_a_warning(void **state)
{
    sample_model sample;
    fill_in(&sample);
    sample.materials[1].name = "veil";
    sample.materials[1].base_color[3] = 2;
    sample.materials[1].emissive[2] = -1;
    sample.materials[1].roughness = NAN;
    assert_ok(sco_scene_add_model(scene, &sample.model, NULL, &error).id, &error);
    assert_true(take_logged("veil: factors that are out of range"));
    draw_light();
    assert_light(light_at(MIDDLE, 9), 1, 0, 0, 1, 0.001);
}

static void a_bad_model_leaves_nothing_behind(void **state)
{
    sample_model sample;
    double min[3];
    double max[3];
    fill_in(&sample);
    sample.materials[1].alpha_mode = 9;
    assert_refused(sco_scene_add_model(scene, &sample.model, NULL, &error), SCO_ERROR_USAGE,
                   "alpha_mode");
    assert_false(sco_scene_bounds(scene, min, max));

    fill_in(&sample);
    sample.nodes[0].parent = &sample.nodes[1];
    assert_refused(sco_scene_add_model(scene, &sample.model, NULL, &error), SCO_ERROR_USAGE,
                   "later node");
    assert_false(sco_scene_bounds(scene, min, max));
}

static bool build_and_draw(const sco_model *model, sco_image target)
{
    sco_scene *other = sco_scene_create(gpu, &error);
    bool ok = other && sco_scene_add_model(other, model, NULL, &error).id;
    if (ok) {
        sco_frame *frame = sco_frame_begin(gpu);
        sco_scene_draw(other, frame,
                       SCO_DRAW_DESC(.target = target, .tone_mapper = SCO_TONE_LINEAR,
                                     .camera = {{1, 0, 1}, {1, 0, 0}}));
        ok = sco_frame_submit(frame, &error);
    }
    sco_scene_destroy(other);
    return ok;
}

static void every_failed_allocation_is_survived(void **state)
{
    sample_model sample;
    fill_in(&sample);
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 4, .height = 4), &error);
    assert_ok(build_and_draw(&sample.model, target), &error);
    for (long call = 1;; call++) {
        long fail_at = device_heap.calls + call;
        device_heap.fail_at = fail_at;
        bool ok = build_and_draw(&sample.model, target);
        sco_pipeline_wait_all(gpu);
        device_heap.fail_at = 0;
        if (!ok)
            assert_error(&error, SCO_ERROR_HOST_MEMORY, "out of memory");
        if (device_heap.calls < fail_at)
            break;
    }
    take_logged("out of memory");
    assert_pixel(read_image(target), 188, 188, 0, 255, 1);
    sco_image_destroy(gpu, target);
}

static void a_new_mesh_replaces_every_primitive_of_a_model_node(void **state)
{
    const sco_model_primitive triangle = {.vertex_count = 3,
                                          .positions = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0}};
    const sco_model_mesh mesh = {"", (sco_model_primitive[]){triangle, triangle}, 2};
    const sco_model_node from = {
        .name = "", .mesh = &mesh, .local = {[0] = 1, [5] = 1, [10] = 1, [15] = 1}};
    const sco_model model = {.struct_size = sizeof(sco_model),
                             .nodes = &from,
                             .node_count = 1,
                             .meshes = &mesh,
                             .mesh_count = 1};
    sco_node node;
    assert_ok(sco_scene_add_model(scene, &model, SCO_ADD_MODEL_DESC(.nodes = &node), &error).id,
              &error);
    sco_content_stats counts = {sizeof counts};
    assert_ok(sco_scene_stats(scene, &counts, &error), &error);
    assert_int_equal(counts.instances, 2);
    assert_ok(sco_node_set_mesh(scene, node, (sco_mesh){0}, (sco_material){0}, &error), &error);
    assert_ok(sco_scene_stats(scene, &counts, &error), &error);
    assert_int_equal(counts.instances, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(a_new_mesh_replaces_every_primitive_of_a_model_node),
        scene_test(what_is_in_use_outlives_its_handle),
        scene_test(destroying_a_node_ends_those_below_it),
        scene_test(bad_contents_are_refused_by_name),
        scene_test(bad_views_fail_the_frame),
        scene_test(a_placed_node_faces_its_target),
        scene_test(a_model_needs_its_size),
        scene_test(images_of_the_wrong_kind_are_refused),
        scene_test(a_frame_of_another_gpu_is_refused),
        scene_test(models_that_come_and_go_take_no_more_memory),
        scene_test(a_model_comes_and_goes_as_one),
        scene_test(a_real_zero_in_a_model_is_no_default),
        scene_test(a_models_factors_are_clamped_with_a_warning),
        scene_test(a_bad_model_leaves_nothing_behind),
        scene_test(with_no_camera_the_whole_scene_is_in_view),
        device_test(every_failed_allocation_is_survived),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

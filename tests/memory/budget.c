/* Living within a budget of device memory. */
#include "scene/stage.h"

#include <stdlib.h>

#include <scoria/light.h>
#include <scoria/stats.h>

#include "layer/control.h"

#define MB (UINT64_C(1) << 20)

static void open_with(uint64_t budget)
{
    sco_gpu_desc desc = {.profile = SCO_PROFILE_OFFSCREEN, .memory_budget = budget};
    assert_int_equal(open_device_with(desc), 0);
    open_scene(NULL);
}

static int close_all(void **state)
{
    sco_scene_destroy(scene);
    close_device(state);
    int left = layer_count.objects;
    layer_reset();
    return left;
}
#define budget_test(test) cmocka_unit_test_teardown(test, close_all)

static sco_stats measure(void)
{
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return stats;
}

static bool fits(uint64_t size)
{
    sco_buffer buffer = sco_buffer_create(gpu, SCO_BUFFER_DESC(.size = size), &error);
    sco_buffer_destroy(gpu, buffer);
    return buffer.id;
}

/* Red is on in every other column and green in every other pair, so each level looks different. */
static sco_picture make_stripes(uint32_t side)
{
    uint32_t *texels = malloc(sizeof *texels * side * side);
    for (uint32_t i = 0; i < side * side; i++)
        texels[i] = 0xff000000 | (i & 1 ? 0xff : 0) | (i & 2 ? 0xff00 : 0);
    return (sco_picture){side, side, SCO_PIXEL_RGBA8, texels};
}

static bool refill_stripes(void *side, uint64_t id, sco_error *failure)
{
    sco_picture stripes = make_stripes((uint32_t)(uintptr_t)side);
    bool is_filled = sco_texture_refill(scene, (sco_texture){id}, &stripes, failure);
    free(stripes.pixels);
    return is_filled;
}

static bool refill_mesh(void *shape, uint64_t id, sco_error *failure)
{
    return sco_mesh_refill(scene, (sco_mesh){id}, shape, failure);
}

static sco_texture add_stripes(uint32_t side)
{
    sco_picture stripes = make_stripes(side);
    sco_texture texture =
        sco_texture_create(scene,
                           SCO_TEXTURE_DESC(.picture = &stripes, .linear = true,
                                            .refill = {refill_stripes, (void *)(uintptr_t)side}),
                           &error);
    free(stripes.pixels);
    assert_ok(texture.id, &error);
    return texture;
}

/* A blue floor that glows with a texel of the stripes in each pixel, and covers a quarter of the
 * top row. A spot light throws a shadow on its middle. */
static void add_floor(uint32_t side)
{
    float reach = (float)SIZE / (float)side;
    sco_material_map map = {add_stripes(side),
                            {.mag_filter = SCO_MODEL_FILTER_NEAREST},
                            .transform.scale = {reach, reach / 2}};
    static sco_mesh_desc shape;
    shape = *SCO_MESH_DESC(.refill = {refill_mesh, &shape});
    sco_mesh mesh = make_square(&shape);
    place(mesh,
          material(.base_color = {0, 0, 1, 1}, .roughness = 1, .emissive = {1, 1, 0},
                   .emissive_map = map),
          SCALED(1, 15.25 / 16, 1, 0, 0, 0));
    place(mesh, material(.roughness = 1), SCALED(0.25, 0.25, 1, -0.5, 0, 1));
    sco_node lamp = sco_node_create(scene, SCO_NODE_DESC(.transform = MOVED(-2, 0, 4)), &error);
    assert_ok(sco_node_set_light(
                  scene, lamp,
                  SCO_LIGHT_DESC(.type = SCO_LIGHT_SPOT, .intensity = 50, .inner_cone = 0.7f),
                  &error),
              &error);
}

static void assert_picture(int lost_levels, int samples)
{
    draw_light();
    for (int x = MIDDLE; x < MIDDLE + 4; x++)
        assert_light(light_at(x, MIDDLE), lost_levels < 1 ? x % 2 : 0.5,
                     lost_levels < 2 ? x / 2 % 2 : 0.5, 0, 1, 0.01);
    /* Lambert's law at X = 0.53, to within the specular part. */
    assert_near(light_at(24, MIDDLE)[2], 50 * 4 / pow(16 + 2.53 * 2.53, 1.5) / M_PI, 0.04);
    assert_near(light_at(MIDDLE, 0)[3], samples == 4 ? 0.25 : 0, 0.01);
}

static void drops_caches_before_it_fails(void **state)
{
    open_with(16 * MB);
    assert_int_equal(measure().memory_budget, 16 * MB);
    /* Idle images of a frame, a stream, and garbage that waits for a queued transfer. */
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image own = sco_frame_image(frame, SCO_IMAGE_DESC(.width = 1024, .height = 1024));
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{own}}, .keep = true));
    sco_frame_stream(frame, 3 * MB, &(sco_range){0});
    assert_ok(sco_frame_submit(frame, &error), &error);
    const sco_image_desc *texture =
        SCO_IMAGE_DESC(.width = 1024, .height = 1024, .usage = SCO_IMAGE_SAMPLED);
    sco_image_destroy(gpu, sco_image_create(gpu, texture, &error));
    assert_in_range(measure().memory_reserved, 12 * MB, 16 * MB);
    assert_false(take_logged("memory"));

    assert_ok(fits(14 * MB), &error);
    assert_true(take_logged("caches are dropped"));
    assert_false(fits(15 * MB + MB / 2));
    assert_error(&error, SCO_ERROR_DEVICE_MEMORY, "15.50 MB more are needed");
    assert_error(&error, SCO_ERROR_DEVICE_MEMORY, "of a budget of 16.00 MB");
    assert_in_range(layer_count.peak_bytes, 14 * MB, 16 * MB);
}

static void gives_back_spare_blocks(void **state)
{
    open_with(16 * MB);
    sco_buffer small[64];
    uint64_t before = measure().memory_reserved;
    for (size_t i = 0; i < COUNT_OF(small); i++)
        small[i] = sco_buffer_create(gpu, SCO_BUFFER_DESC(.size = 60 << 10), &error);
    for (size_t i = 1; i < COUNT_OF(small); i++)
        sco_buffer_destroy(gpu, small[i]);
    assert_false(fits(16 * MB));
    assert_in_range(measure().memory_reserved, before, before + MB / 2);
}

static void trims_on_request(void **state)
{
    open_with(0);
    uint64_t before = measure().memory_reserved;
    assert_true(fits(5 * MB));
    assert_true(fits(MB));
    assert_true(measure().memory_reserved > before);
    sco_gpu_trim(gpu);
    assert_int_equal(measure().memory_reserved, before);
}

static void gives_up_quality_in_order(void **state)
{
    static const struct {
        const char *warning;
        int lost_levels;
        int samples;
        uint64_t saving;
    } steps[] = {
        {"textures are reduced to at most 256 pixels", 1, 4, MB},
        {NULL, 2, 4, 2 * (MB / 4)}, /* only now does the smaller texture lose a level */
        {"shadow maps are reduced to at most 1024 pixels", 2, 4, 12 * MB},
        {NULL, 2, 4, 3 * MB},
        {NULL, 2, 4, 3 * MB / 4},
        {"samples are reduced to at most 2", 2, 1, 0},
    };
    open_with(32 * MB);
    add_floor(512);
    add_stripes(256);
    assert_picture(0, 4);
    assert_false(take_logged("memory"));
    assert_false(fits(32 * MB));
    assert_true(take_logged("caches are dropped"));

    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        check_device(state); /* empties the log */
        uint64_t before = measure().memory_used;
        assert_true(sco_scene_reduce(scene));
        assert_picture(steps[i].lost_levels, steps[i].samples);
        assert_false(fits(32 * MB));
        assert_true(steps[i].warning ? take_logged(steps[i].warning) : !take_logged("memory"));
        assert_near((double)before - (double)measure().memory_used, (double)steps[i].saving, 5e4);
    }
    /* A device with two samples has one step more. */
    sco_scene_reduce(scene);
    assert_false(sco_scene_reduce(scene));

    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_picture(2, 1);
    sco_scene_restore(scene);
    assert_picture(2, 4);
    assert_in_range(layer_count.peak_bytes, 16 * MB, 32 * MB);
}

/* It asks for 11 MB of textures and a shadow map of 16 MB. */
static void draw_what_fits(void)
{
    add_floor(1024);
    assert_false(take_logged("textures"));
    add_stripes(1024);
    assert_true(take_logged("textures are reduced to at most 512"));
    sco_image target = sco_image_create(
        gpu, SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA32F, .width = SIZE, .height = SIZE), &error);
    for (;;) {
        sco_frame *frame = sco_frame_begin(gpu);
        sco_scene_draw(scene, frame, SCO_DRAW_DESC(.target = target, .camera.eye = {0, 0, 5}));
        if (sco_frame_submit(frame, &error))
            break;
        assert_error(&error, SCO_ERROR_DEVICE_MEMORY, "16.00 MB more are needed");
        assert_true(sco_scene_reduce(scene));
    }
    assert_true(take_logged("shadow maps"));
    assert_false(take_logged("samples"));
    assert_picture(3, 4);
}

static void keeps_to_the_budget_of_the_user(void **state)
{
    open_with(10 * MB);
    draw_what_fits();
    assert_in_range(layer_count.peak_bytes, 6 * MB, 10 * MB);
}

static void keeps_to_the_budget_of_the_driver(void **state)
{
    layer_switch.budget = 10 * MB;
    open_with(100 * MB);
    assert_int_equal(measure().memory_budget, 10 * MB);
    draw_what_fits();
    assert_in_range(layer_count.peak_local_bytes, 6 * MB, 10 * MB);
}

static void copes_with_a_driver_that_runs_out_unannounced(void **state)
{
    layer_switch.capacity = 10 * MB;
    open_with(32 * MB);
    draw_what_fits();
}

static void a_mesh_makes_room_even_where_no_half_sized_texture_fits(void **state)
{
    open_with(8 * MB);
    add_stripes(1024);
    assert_false(fits(8 * MB));
    uint64_t ballast = 8 * MB - measure().memory_reserved - MB / 2;
    assert_ok(sco_buffer_create(gpu, SCO_BUFFER_DESC(.size = ballast), &error).id, &error);
    enum {
        VERTICES = 90000
    };
    static const float positions[3 * VERTICES];
    const sco_mesh_desc *large = SCO_MESH_DESC(.vertex_count = VERTICES, .positions = positions);
    assert_ok(sco_mesh_create(scene, large, &error).id, &error);
    assert_true(take_logged("textures are reduced"));
    assert_in_range(layer_count.peak_bytes, 7 * MB, 8 * MB);
}

static void an_image_keeps_its_lower_levels(void **state)
{
    open_with(0);
    uint8_t levels[2 * (5 * 4 + 2 * 2 + 1)]; /* of two layers */
    for (size_t i = 0; i < sizeof levels; i++)
        levels[i] = (uint8_t)i;
    sco_image image = sco_image_create(
        gpu,
        SCO_IMAGE_DESC(.format = SCO_FORMAT_R8, .width = 5, .height = 4, .layers = 2,
                       .mips = SCO_ALL_MIPS, .usage = SCO_IMAGE_COPY | SCO_IMAGE_SAMPLED,
                       .data = levels, .data_size = sizeof levels),
        &error);
    assert_ok(sco_image_drop_mips(gpu, image, 1, &error), &error);
    assert_memory_equal(read_image(image), &levels[40], 8);
    assert_false(sco_image_drop_mips(gpu, image, 2, &error));
    assert_error(&error, SCO_ERROR_USAGE, "not its last");
    assert_ok(sco_image_drop_mips(gpu, image, 1, &error), &error);
    assert_memory_equal(read_image(image), &levels[48], 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        budget_test(drops_caches_before_it_fails),
        budget_test(gives_back_spare_blocks),
        budget_test(trims_on_request),
        budget_test(gives_up_quality_in_order),
        budget_test(keeps_to_the_budget_of_the_user),
        budget_test(keeps_to_the_budget_of_the_driver),
        budget_test(copes_with_a_driver_that_runs_out_unannounced),
        budget_test(a_mesh_makes_room_even_where_no_half_sized_texture_fits),
        budget_test(an_image_keeps_its_lower_levels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

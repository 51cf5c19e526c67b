/* Buffers and images: what goes in comes out, whatever is in flight meanwhile. */
#include "gpu/drawing.h"

#include <stdlib.h>
#include <string.h>

#include "buffers.frag.h"
#include "shapes.comp.h"
#include "texture.frag.h"

enum {
    READABLE = SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY
};

static uint8_t *noise(size_t size, uint64_t seed)
{
    uint8_t *bytes = malloc(size);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)((i * 2654435761u + seed) >> 13);
    return bytes;
}

/* Draws one level of a texture over a target, and gives one pixel. */
static const uint8_t *sample(sco_image texture, sco_sampler sampler, float level, int x, int y)
{
    one_draw draw = {
        make_pipeline(.fragment = SCO_SPIRV(texture_frag)), {WHOLE, {level}}, texture, sampler};
    sco_image target = make_image();
    assert_ok(run_pass(.colors = {{target}}, .reads = {texture}, .record = record_one_draw,
                       .user = &draw),
              &error);
    return pixel_of(target, x, y);
}

static void overlapping_writes_land_in_order(void **state)
{
    uint8_t expected[256] = {0};
    sco_buffer buffer =
        make_buffer(.size = sizeof expected, .usage = SCO_BUFFER_COPY, .data = expected);
    uint64_t seed = 7;
    for (int round = 0; round < 4; round++) {
        /* A frame that is still in flight sends the writes through the staging ring. */
        assert_ok(run_pass(.read_buffers = {buffer}, .copy = true, .keep = true), &error);
        for (int i = 0; i < 50; i++) {
            uint32_t start = test_random(&seed, 200);
            uint32_t size = 1 + test_random(&seed, 56);
            memset(expected + start, (int)test_random(&seed, 256), size);
            assert_ok(sco_buffer_write(gpu, buffer, start, expected + start, size, &error), &error);
        }
        uint8_t actual[sizeof expected - 3];
        assert_ok(sco_buffer_read(gpu, buffer, 3, actual, sizeof actual, &error), &error);
        assert_memory_equal(actual, expected + 3, sizeof actual);
    }
}

static void uploads_larger_than_the_ring_arrive_whole(void **state)
{
    const uint32_t width = 3001;
    const uint32_t height = 3333;
    size_t size = (size_t)width * height * 4;
    uint8_t *data = noise(size, 1);
    sco_image image = make_image(.width = width, .height = height, .usage = READABLE, .data = data,
                                 .data_size = size);
    assert_int_equal(memcmp(read_image(image), data, size), 0);
    sco_image_destroy(gpu, image);

    size /= 2;
    sco_buffer buffer = make_buffer(.size = size, .usage = SCO_BUFFER_COPY, .data = data);
    assert_ok(sco_buffer_read(gpu, buffer, 0, data + size, size, &error), &error);
    assert_int_equal(memcmp(data + size, data, size), 0);
    sco_buffer_destroy(gpu, buffer);
    free(data);
}

static void regions_and_pitches_are_honoured(void **state)
{
    uint8_t zeros[SIDE * SIDE] = {0};
    sco_image image = make_image(.format = SCO_FORMAT_R8, .usage = READABLE, .data = zeros,
                                 .data_size = sizeof zeros);
    const uint8_t patch[] = {1, 2, 3, 99, 99, 4, 5, 6};
    assert_ok(sco_image_write(gpu, image, SCO_TEXELS_DESC(.region = {2, 5, 3, 2}, .row_pitch = 5),
                              patch, sizeof patch, &error),
              &error);
    uint8_t actual[11];
    memset(actual, 77, sizeof actual);
    assert_ok(sco_image_read(gpu, image, SCO_TEXELS_DESC(.region = {3, 4, 3, 3}, .row_pitch = 4),
                             actual, sizeof actual, &error),
              &error);
    assert_memory_equal(actual, ((uint8_t[]){0, 0, 0, 77, 2, 3, 0, 77, 5, 6, 0}), sizeof actual);
}

static void generated_mips_average_in_linear_light(void **state)
{
    uint8_t checks[4][4][4];
    for (int i = 0; i < 16; i++)
        memset(checks[i / 4][i % 4], (i / 4 + i) % 2 * 255, 4);
    sco_image image =
        make_image(.width = 4, .height = 4, .mips = SCO_ALL_MIPS, .usage = READABLE,
                   .format = SCO_FORMAT_RGBA8_SRGB, .data = checks, .data_size = sizeof checks);
    uint8_t last[4];
    assert_ok(sco_image_read(gpu, image, SCO_TEXELS_DESC(.region.mip = 2), last, 4, &error),
              &error);
    assert_pixel(last, 188, 188, 188, 128, 1);
}

static void given_levels_are_kept_and_chosen(void **state)
{
    const uint8_t levels[] = {10, 10, 10, 10, 200};
    sco_image image = make_image(.width = 2, .height = 2, .mips = 2, .format = SCO_FORMAT_R8,
                                 .data = levels, .data_size = sizeof levels);
    assert_pixel(sample(image, (sco_sampler){0}, 1, 0, 0), 200, 0, 0, 255, 0);
    assert_pixel(sample(image, (sco_sampler){0}, 0.5f, 0, 0), 105, 0, 0, 255, 2);
    sco_sampler first_only = sco_sampler_get(gpu, SCO_SAMPLER_DESC(.no_mips = true), &error);
    assert_pixel(sample(image, first_only, 1, 0, 0), 10, 0, 0, 255, 0);
    sco_image grey =
        sco_image_create_view(gpu, image, SCO_VIEW_DESC(.mip = 1, .swizzle = "0rr1"), &error);
    assert_pixel(sample(grey, (sco_sampler){0}, 0, 0, 0), 0, 200, 200, 255, 0);
}

static void samplers_are_shared_and_wrap(void **state)
{
    const sco_sampler_desc *desc = SCO_SAMPLER_DESC(.wrap_u = SCO_WRAP_REPEAT, .anisotropy = 1);
    sco_sampler repeats = sco_sampler_get(gpu, desc, &error);
    assert_int_equal(sco_sampler_get(gpu, SCO_SAMPLER_DESC(.wrap_u = SCO_WRAP_REPEAT), &error).id,
                     repeats.id);
    sco_sampler border = sco_sampler_get(gpu, SCO_SAMPLER_DESC(.wrap_u = SCO_WRAP_BORDER), &error);
    sco_image image = make_image(.width = 2, .height = 1, .format = SCO_FORMAT_R8,
                                 .data = (uint8_t[]){80, 240}, .data_size = 2);
    /* The first pixel's centre is 3/8 of a texel outside the first texel's. */
    assert_int_equal(sample(image, (sco_sampler){0}, 0, 0, 0)[0], 80);
    assert_near(sample(image, repeats, 0, 0, 0)[0], 140, 1);
    assert_near(sample(image, border, 0, 0, 0)[0], 50, 1);
}

static void a_twin_view_skips_srgb_decoding(void **state)
{
    sco_image image =
        make_image(.width = 1, .height = 1, .format = SCO_FORMAT_RGBA8_SRGB, .srgb_views = true,
                   .data = (uint8_t[]){188, 0, 255, 128}, .data_size = 4);
    sco_image plain =
        sco_image_create_view(gpu, image, SCO_VIEW_DESC(.format = SCO_FORMAT_RGBA8), &error);
    assert_pixel(sample(image, (sco_sampler){0}, 0, 0, 0), 128, 0, 255, 128, 1);
    assert_pixel(sample(plain, (sco_sampler){0}, 0, 0, 0), 188, 0, 255, 128, 0);
}

static void blocks_decode(void **state)
{
    /* Two BC1 blocks: all the first colour (red), and all the second (blue). */
    const uint8_t blocks[] = {0, 0xf8, 0x1f, 0, 0,    0,    0,    0,
                              0, 0xf8, 0x1f, 0, 0x55, 0x55, 0x55, 0x55};
    sco_image image =
        sco_image_create(gpu,
                         SCO_IMAGE_DESC(.width = 7, .height = 3, .format = SCO_FORMAT_BC1,
                                        .data = blocks, .data_size = sizeof blocks),
                         &error);
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_BLOCK_COMPRESSION)) {
        assert_error(&error, SCO_ERROR_UNSUPPORTED, "cannot sample the format BC1");
        return;
    }
    assert_pixel(sample(image, (sco_sampler){0}, 0, 0, 4), 255, 0, 0, 255, 0);
    assert_pixel(sample(image, (sco_sampler){0}, 0, 7, 4), 0, 0, 255, 255, 0);
}

typedef struct shapes {
    sco_pipeline pipeline;
    sco_image images[3];
    sco_buffer results;
} shapes;

static void record_shapes(sco_commands *commands, void *user)
{
    const shapes *work = user;
    sco_set_pipeline(commands, work->pipeline);
    for (uint32_t i = 0; i < 3; i++)
        sco_bind_image(commands, i, work->images[i], (sco_sampler){0});
    sco_bind_buffer(commands, 3, (sco_range){work->results});
    sco_dispatch(commands, 1, 1, 1);
}

static void arrays_cubes_and_volumes_keep_their_order(void **state)
{
    const uint8_t values[] = {10, 20, 30, 40, 50, 60};
#define SLICES(count, ...)                                                       \
    make_image(.width = 1, .height = 1, .format = SCO_FORMAT_R8, .data = values, \
               .data_size = (count), __VA_ARGS__)
    shapes work = {
        make_pipeline(.compute = SCO_SPIRV(shapes_comp)),
        {SLICES(3, .layers = 3), SLICES(6, .type = SCO_IMAGE_CUBE), SLICES(2, .depth = 2)},
        make_buffer(.size = 12, .usage = SCO_BUFFER_WRITABLE | SCO_BUFFER_READBACK),
    };
    assert_ok(run_pass(.write_buffers = {work.results}, .record = record_shapes, .user = &work),
              &error);
    float results[3];
    assert_ok(sco_buffer_read(gpu, work.results, 0, results, sizeof results, &error), &error);
    assert_near(results[0] * 255, 30, 0.2);
    assert_near(results[1] * 255, 40, 0.2);
    assert_near(results[2] * 255, 20, 0.2);
    sco_image face =
        sco_image_create_view(gpu, work.images[1], SCO_VIEW_DESC(.layer = 4, .layers = 1), &error);
    assert_int_equal(sample(face, (sco_sampler){0}, 0, 0, 0)[0], 50);
}

static void views_let_a_pass_draw_into_a_layer_and_level(void **state)
{
    sco_image image = make_image(.layers = 2, .mips = 2);
    sco_frame *frame = sco_frame_begin(gpu);
    for (uint32_t i = 0; i < 4; i++) {
        sco_image part = sco_image_create_view(
            gpu, image, SCO_VIEW_DESC(.mip = i / 2, .mips = 1, .layer = i % 2, .layers = 1),
            &error);
        sco_frame_add_pass(frame,
                           SCO_PASS_DESC(.colors = {{part, .clear = {(float)(i + 1) / 255}}}));
    }
    submit(frame);
    for (uint32_t mip = 0; mip < 2; mip++) {
        uint8_t corners[2][4];
        assert_ok(sco_image_read(gpu, image, SCO_TEXELS_DESC(.region = {0, 0, 1, 1, .mip = mip}),
                                 corners, sizeof corners, &error),
                  &error);
        assert_int_equal(corners[0][0], mip * 2 + 1);
        assert_int_equal(corners[1][0], mip * 2 + 2);
    }
}

typedef struct buffer_draw {
    sco_pipeline pipeline;
    sco_buffer buffer;
} buffer_draw;

static void record_buffer_draw(sco_commands *commands, void *user)
{
    const buffer_draw *draw = user;
    sco_set_pipeline(commands, draw->pipeline);
    sco_bind_buffer(commands, 0, (sco_range){draw->buffer});
    sco_bind_data(commands, 5, (float[8]){0}, 8 * sizeof(float));
    draw_rectangle(commands, (rectangle){WHOLE});
}

static void frames_in_flight_keep_the_buffer_that_they_were_given(void **state)
{
    buffer_draw draw = {make_pipeline(.fragment = SCO_SPIRV(buffers_frag)),
                        make_buffer(.size = 16, .data = (float[]){0, 0, 1, 1})};
    sco_image targets[12];
    for (uint32_t i = 0; i < COUNT_OF(targets); i++) {
        if (i % 3 == 1)
            assert_ok(sco_buffer_resize(gpu, draw.buffer, 16 + 100 * (i % 4), &error), &error);
        assert_ok(sco_buffer_write(gpu, draw.buffer, 0, &(float){(float)i / 255}, 4, &error),
                  &error);
        targets[i] = make_image();
        assert_ok(run_pass(.colors = {{targets[i]}}, .record = record_buffer_draw, .user = &draw),
                  &error);
    }
    assert_int_equal(sco_buffer_size(gpu, draw.buffer), 216);
    sco_buffer_destroy(gpu, draw.buffer);
    sco_pipeline_destroy(gpu, draw.pipeline);
    for (int i = 0; i < (int)COUNT_OF(targets); i++)
        assert_pixel(pixel_of(targets[i], 1, 1), i, 0, 255, 255, 0);
}

static void a_resized_image_takes_its_views_along(void **state)
{
    sco_image image =
        make_image(.width = 2, .height = 2, .mips = SCO_ALL_MIPS, .usage = SCO_IMAGE_SAMPLED);
    sco_image view =
        sco_image_create_view(gpu, image, SCO_VIEW_DESC(.mip = 1, .swizzle = "bgra"), &error);
    one_draw draw = {make_pipeline(.fragment = SCO_SPIRV(texture_frag)), {WHOLE, {9}}, view};
    sco_image targets[4];
    for (uint32_t i = 0; i < COUNT_OF(targets); i++) {
        assert_ok(sco_image_resize(gpu, image, 2 << i, 2, &error), &error);
        assert_ok(sco_image_write(gpu, image, SCO_TEXELS_DESC(.region.mip = i + 1),
                                  (uint8_t[]){i + 1, 0, 0, 255}, 4, &error),
                  &error);
        targets[i] = make_image();
        assert_ok(run_pass(.colors = {{targets[i]}}, .record = record_one_draw, .user = &draw),
                  &error);
    }
    assert_false(sco_image_resize(gpu, image, 1, 1, &error));
    assert_error(&error, SCO_ERROR_USAGE, "a view has a level that the new size lacks");
    sco_image_desc desc = {sizeof desc};
    assert_ok(sco_image_describe(gpu, view, &desc, &error), &error);
    assert_int_equal(desc.width, 8);
    assert_int_equal(desc.mips, 4);

    sco_image_destroy(gpu, image);
    assert_false(sco_image_describe(gpu, view, &desc, &error));
    for (int i = 0; i < (int)COUNT_OF(targets); i++)
        assert_pixel(pixel_of(targets[i], 1, 1), 0, 0, i + 1, 255, 0);
}

static void what_is_destroyed_is_freed(void **state)
{
    long live = 0;
    for (int round = 0; round < 3; round++) {
        live = device_heap.live;
        for (int i = 0; i < 300; i++) {
            sco_image_destroy(gpu, make_texture(1, 2, 3));
            sco_buffer_destroy(gpu, make_buffer(.size = 4, .data = &i));
        }
        for (int i = 0; i < 4; i++)
            submit(sco_frame_begin(gpu));
    }
    assert_in_range(device_heap.live, 0, live + 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(overlapping_writes_land_in_order),
        device_test(uploads_larger_than_the_ring_arrive_whole),
        device_test(regions_and_pitches_are_honoured),
        device_test(generated_mips_average_in_linear_light),
        device_test(given_levels_are_kept_and_chosen),
        device_test(samplers_are_shared_and_wrap),
        device_test(a_twin_view_skips_srgb_decoding),
        device_test(blocks_decode),
        device_test(arrays_cubes_and_volumes_keep_their_order),
        device_test(views_let_a_pass_draw_into_a_layer_and_level),
        device_test(frames_in_flight_keep_the_buffer_that_they_were_given),
        device_test(a_resized_image_takes_its_views_along),
        device_test(what_is_destroyed_is_freed),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

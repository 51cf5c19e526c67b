/* Each way to make or handle an object wrongly gives its own message, and nothing reaches the
 * driver: validation is on. */
#include "gpu/drawing.h"

#include <stdlib.h>
#include <string.h>

#include "add.comp.h"
#include "buffers.frag.h"
#include "flat.frag.h"
#include "mesh.vert.h"
#include "other_set.comp.h"
#include "patch.tesc.h"
#include "rect.vert.h"
#include "separate_sampler.comp.h"

#define assert_refused(result, code, words) \
    (assert_false(result), assert_error(&error, SCO_ERROR_##code, words))
#define bad_image(code, words, ...)                                                               \
    assert_refused(sco_image_create(gpu, SCO_IMAGE_DESC(.label = "bad", __VA_ARGS__), &error).id, \
                   code, words)
#define bad_view(image, words, ...)                                                          \
    assert_refused(sco_image_create_view(gpu, image, SCO_VIEW_DESC(__VA_ARGS__), &error).id, \
                   USAGE, words)
#define bad_pipeline(code, words, ...)                                                             \
    assert_refused(                                                                                \
        sco_pipeline_create(gpu, SCO_PIPELINE_DESC(.label = "bad", __VA_ARGS__), &error).id, code, \
        words)

static uint8_t bytes[1024];

static void stale_handles_are_reported(void **state)
{
    sco_buffer buffer = make_buffer(.size = 4);
    sco_image image = make_image();
    sco_pipeline pipeline = make_pipeline();
    for (int round = 0; round < 2; round++) {
        sco_buffer_destroy(gpu, buffer);
        assert_int_equal(take_logged("cannot destroy a buffer: the buffer handle"), round);
        sco_image_destroy(gpu, image);
        assert_int_equal(take_logged("cannot destroy an image: the image handle"), round);
        sco_pipeline_destroy(gpu, pipeline);
        assert_int_equal(take_logged("cannot destroy a pipeline: the pipeline handle"), round);
        /* These take the slots over. */
        make_buffer(.size = 4);
        make_image();
        make_pipeline();
    }
    assert_refused(sco_buffer_write(gpu, buffer, 0, bytes, 4, &error), STALE_HANDLE, "is stale");
    assert_refused(sco_image_resize(gpu, image, 1, 1, &error), STALE_HANDLE, "is stale");
    assert_refused(sco_pipeline_warm_up(gpu, &pipeline, 1, NULL, &error), STALE_HANDLE, "is stale");
    assert_refused(sco_buffer_resize(gpu, (sco_buffer){0}, 4, &error), STALE_HANDLE, "is null");
    assert_int_equal(sco_buffer_size(gpu, (sco_buffer){0xdeadbeef12345678}), 0);
    assert_refused(sco_gpu_wait(gpu, 1 << 30, &error), USAGE, "has not been given out");
}

static void buffers_check_sizes_and_usage(void **state)
{
    assert_refused(sco_buffer_create(gpu, SCO_BUFFER_DESC(.label = "a"), &error).id, USAGE,
                   "buffer \"a\": its size is 0");
    assert_refused(sco_buffer_create(gpu, SCO_BUFFER_DESC(.size = UINT64_MAX), &error).id,
                   DEVICE_MEMORY, "largest buffer");
    assert_refused(sco_buffer_create(gpu, &(sco_buffer_desc){.size = 4}, &error).id, USAGE,
                   "struct_size");
    sco_buffer buffer = make_buffer(.label = "b", .size = 16);
    assert_refused(sco_buffer_write(gpu, buffer, 13, bytes, 4, &error), USAGE,
                   "4 bytes at offset 13 are outside buffer \"b\"");
    assert_refused(sco_buffer_write(gpu, buffer, UINT64_MAX, bytes, 4, &error), USAGE, "outside");
    assert_refused(sco_buffer_write(gpu, buffer, 0, NULL, 4, &error), USAGE, "the data is NULL");
    assert_refused(sco_buffer_read(gpu, buffer, UINT64_MAX, bytes, 4, &error), USAGE, "outside");
}

static void images_check_their_shape(void **state)
{
    bad_image(USAGE, "image \"bad\": its size is 0x4", .height = 4);
    bad_image(UNSUPPORTED, "larger than the device's limit", .width = 1 << 20, .height = 1);
    bad_image(UNSUPPORTED, "layers are over", .width = 1, .height = 1, .layers = 1 << 20);
    bad_image(USAGE, "999 is not a format", .width = 1, .height = 1, .format = 999);
    bad_image(USAGE, "99 is not an image type", .width = 1, .height = 1, .type = 99);
    bad_image(USAGE, "too small for 4 mip levels", .width = 7, .height = 1, .mips = 4);
    bad_image(USAGE, "square, not 2x1", .width = 2, .height = 1, .type = SCO_IMAGE_CUBE);
    bad_image(USAGE, "six for each cube", .width = 1, .height = 1, .type = SCO_IMAGE_CUBE,
              .layers = 5);
    bad_image(USAGE, "one layer, not 2", .width = 1, .height = 1, .depth = 2, .layers = 2);
    bad_image(USAGE, "only a 3D image", .width = 1, .height = 1, .depth = 2, .type = SCO_IMAGE_2D);
    bad_image(USAGE, "3D image cannot be a target", .width = 1, .height = 1, .depth = 2,
              .usage = SCO_IMAGE_TARGET);
    bad_image(UNSUPPORTED, "does not have 5 samples", .width = 1, .height = 1, .samples = 5);
    bad_image(USAGE, "with one mip level", .width = 2, .height = 2, .samples = 4, .mips = 2);
    bad_image(USAGE, "cannot be a storage image", .width = 2, .height = 2, .samples = 4,
              .format = SCO_FORMAT_RGBA8, .usage = SCO_IMAGE_STORAGE);
    bad_image(UNSUPPORTED, "cannot draw into the format BC1", .width = 4, .height = 4,
              .format = SCO_FORMAT_BC1, .usage = SCO_IMAGE_TARGET);
    bad_image(USAGE, "data_size is 17, but the first level takes 16 bytes and all levels 20",
              .width = 2, .height = 2, .mips = 2, .data = bytes, .data_size = 17);
    bad_image(UNSUPPORTED, "cannot generate mips", .width = 2, .height = 2, .mips = 2,
              .format = SCO_FORMAT_D16, .data = bytes, .data_size = 8);
}

static void views_and_regions_stay_inside(void **state)
{
    sco_image image = make_image(.label = "i", .mips = 2, .usage = SCO_IMAGE_SAMPLED);
    bad_view(image, "image \"i\": the view lies outside", .mip = 1, .mips = 2);
    bad_view(image, "only a cube has cube views", .type = SCO_IMAGE_3D);
    bad_view(image, "with `srgb_views`", .format = SCO_FORMAT_RGBA8_SRGB);
    bad_view(image, "the swizzle \"xyzw\"", .swizzle = "xyzw");
    assert_refused(
        sco_image_resize(gpu, sco_image_create_view(gpu, image, NULL, &error), 4, 4, &error), USAGE,
        "a view cannot be resized");

#define write_region(size, ...) \
    sco_image_write(gpu, image, SCO_TEXELS_DESC(__VA_ARGS__), bytes, size, &error)
    assert_refused(write_region(255, .row_pitch = 0), USAGE, "takes 256 bytes, and only 255");
    assert_refused(write_region(999, .row_pitch = 31), USAGE, "a row pitch of 31");
    assert_refused(write_region(999, .region = {3, 0, 2, .mip = 1}), USAGE,
                   "outside the level's 4x4");
    assert_refused(write_region(999, .region.layer = 1), USAGE, "its 2 levels and 1 layers");
    assert_refused(sco_image_read(gpu, image, NULL, bytes, sizeof bytes, &error), USAGE,
                   "image \"i\" cannot be read, as its usage lacks SCO_IMAGE_COPY");
    image = make_image(.samples = 4);
    assert_refused(write_region(999, .row_pitch = 0), USAGE, "no layout in memory");
    if (sco_format_abilities(gpu, SCO_FORMAT_BC1)) {
        image = make_image(.format = SCO_FORMAT_BC1);
        assert_refused(write_region(999, .region.x = 2), USAGE, "cuts through 4x4 blocks");
    }
    assert_refused(sco_sampler_get(gpu, SCO_SAMPLER_DESC(.wrap_v = 9), &error).id, USAGE,
                   "out of range");
}

static void bad_spirv_is_refused(void **state)
{
    static const uint32_t text[] = {0x72657623, 0x6e6f6973, 0x30353420, 10, 10, 10};
    bad_pipeline(
        FORMAT, "pipeline \"bad\": the compute shader: it is not SPIR-V: it starts with 0x72657623",
        .compute = SCO_SPIRV(text));
    bad_pipeline(FORMAT, "7 bytes are not a header", .compute = {add_comp, 7});
    bad_pipeline(USAGE, "aligned to 4", .compute = {(const char *)add_comp + 1, 40});
    bad_pipeline(USAGE, "the vertex shader: it was compiled for another stage",
                 .vertex = SCO_SPIRV(flat_frag));
    bad_pipeline(UNSUPPORTED, "it uses set 2, binding 0", .compute = SCO_SPIRV(other_set_comp));
    bad_pipeline(UNSUPPORTED, "is not a single buffer block",
                 .compute = SCO_SPIRV(separate_sampler_comp));

    uint32_t words[COUNT_OF(add_comp)];
    const struct {
        size_t index;
        uint32_t value;
        const char *message;
    } damages[] = {
        {1, 0x00010700, "it is SPIR-V 1.7"},
        {3, 0xffffffff, "claims 4294967295 ids"},
        {3, 2, "damaged or cut off"},
        {5, 17, "damaged or cut off at word 5"},
    };
    for (size_t i = 0; i < COUNT_OF(damages); i++) {
        memcpy(words, add_comp, sizeof words);
        words[damages[i].index] = damages[i].value;
        bad_pipeline(FORMAT, damages[i].message, .compute = SCO_SPIRV(words));
    }
    /* On the heap, so that a read past the end is caught. */
    for (size_t size = 4; size < sizeof add_comp; size += 4) {
        void *start = memcpy(malloc(size), add_comp, size);
        bad_pipeline(FORMAT, "SPIR-V", .compute = {start, size});
        free(start);
    }
}

static void pipelines_check_their_state(void **state)
{
#define RECT .vertex = SCO_SPIRV(rect_vert), .fragment = SCO_SPIRV(flat_frag)
#define MESH                                                             \
    .vertex = SCO_SPIRV(mesh_vert), .attributes[1] = {SCO_FORMAT_RG32F}, \
    .attributes[2] = {SCO_FORMAT_RGBA8}
    bad_pipeline(USAGE, "either a compute shader alone", .fragment = SCO_SPIRV(flat_frag));
    bad_pipeline(USAGE, "either a compute shader alone", RECT, .compute = SCO_SPIRV(add_comp));
    bad_pipeline(USAGE, "two tessellation shaders go together", RECT,
                 .tessellation_control = SCO_SPIRV(patch_tesc));
    bad_pipeline(USAGE, "it has 33 constants", RECT, .constant_count = 33);
    bad_pipeline(USAGE, "topology or the culling", RECT, .cull = 7);
    bad_pipeline(USAGE, "depth comparison", RECT, .depth.compare = 99);
    bad_pipeline(USAGE, "stencil comparison or operation", RECT, .stencil.back.fail = 99);
    bad_pipeline(USAGE, "a blend mode", RECT, .blend[0].mode = 99);
    bad_pipeline(USAGE, "reads location 0, which has no attribute", MESH);
    bad_pipeline(USAGE, "attribute 0 is RG32_UINT, but the shader reads floats", MESH,
                 .attributes[0] = {SCO_FORMAT_RG32_UINT});
    bad_pipeline(UNSUPPORTED, "cannot read vertices as BC1", MESH,
                 .attributes[0] = {SCO_FORMAT_BC1});
    bad_pipeline(USAGE, "its buffer or offset", MESH, .attributes[0] = {SCO_FORMAT_RG32F, 8});
    bad_pipeline(UNSUPPORTED, "a vertex stride of", MESH, .attributes[0] = {SCO_FORMAT_RG32F},
                 .vertex_buffers[0].stride = 1 << 30);
    bad_pipeline(USAGE, "is of the other kind", RECT,
                 .fallback = make_pipeline(.compute = SCO_SPIRV(add_comp)));

    sco_pipeline pipeline = make_pipeline(.fragment = SCO_SPIRV(buffers_frag));
    assert_refused(sco_pipeline_warm_up(gpu, &pipeline, 1, NULL, &error), USAGE,
                   "there are no targets");
    assert_refused(
        sco_pipeline_warm_up(gpu, &pipeline, 1, &(sco_target_layout){{SCO_FORMAT_D16}}, &error),
        USAGE, "a colour target cannot be D16");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(stale_handles_are_reported), device_test(buffers_check_sizes_and_usage),
        device_test(images_check_their_shape),   device_test(views_and_regions_stay_inside),
        device_test(bad_spirv_is_refused),       device_test(pipelines_check_their_state),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

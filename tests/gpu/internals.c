/* What the pictures do not show: memory is shared out soundly, and compiled code is reused. */
#include "gpu/drawing.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

#include "add.comp.h"
#include "gpu/allocator.h"
#include "gpu/compiler.h"
#include "gpu/transfers.h"

static void check_apart(const sco_allocation *all, size_t count, const sco_allocation *one)
{
    for (const sco_allocation *other = all; other < all + count; other++) {
        if (other != one && other->owner && other->memory == one->memory)
            assert_true(other->offset + other->size <= one->offset ||
                        one->offset + one->size <= other->offset);
    }
}

static void allocations_never_overlap_and_all_come_back(void **state)
{
    sco_memory_usage before = sco_allocator_measure(gpu->allocator);
    sco_allocation all[200] = {0};
    uint32_t most_blocks = 0;
    uint64_t seed = 5;
    for (int step = 0; step < 4000; step++) {
        sco_allocation *one = &all[test_random(&seed, COUNT_OF(all))];
        if (one->mapped)
            assert_int_equal(one->mapped[0] + one->mapped[one->size - 1], 2 * (one - all));
        sco_memory_free(gpu, one);
        VkMemoryRequirements needs = {1 + test_random(&seed, 1u << test_random(&seed, 21)),
                                      1u << test_random(&seed, 13),
                                      (1u << gpu->adapter.memory.memoryTypeCount) - 1};
        needs.size += step % 1000 ? 0 : 40 << 20;
        bool is_mapped = test_random(&seed, 2);
        assert_ok(sco_memory_alloc(gpu, needs, is_mapped ? SCO_MEMORY_UPLOAD : SCO_MEMORY_DEVICE,
                                   !is_mapped, one, &error),
                  &error);
        assert_int_equal(one->offset % needs.alignment, 0);
        assert_true(one->size >= needs.size);
        assert_int_equal(one->mapped != NULL, is_mapped);
        check_apart(all, COUNT_OF(all), one);
        if (one->mapped)
            one->mapped[0] = one->mapped[one->size - 1] = (uint8_t)(one - all);
        most_blocks = SCO_MAX(most_blocks, sco_allocator_measure(gpu->allocator).blocks);
    }
    assert_in_range(most_blocks, 1, before.blocks + 12);
    for (size_t i = 0; i < COUNT_OF(all); i++)
        sco_memory_free(gpu, &all[i]);
    sco_memory_usage after = sco_allocator_measure(gpu->allocator);
    assert_int_equal(after.used, before.used);
    assert_in_range(after.blocks, 0, before.blocks + 2);
}

static void shared_memory_is_written_in_place(void **state)
{
    submit(sco_frame_begin(gpu));
    uint64_t ticket = sco_gpu_ticket(gpu);
    for (int i = 0; i < 100; i++)
        make_buffer(.size = 4, .data = &i);
    assert_int_equal(sco_transfers_are_queued(gpu), !sco_gpu_has(gpu, SCO_FEATURE_SHARED_MEMORY));
    for (int i = 0; i < 100; i++)
        make_texture(1, 2, 3);
    assert_int_equal(sco_gpu_ticket(gpu), ticket); /* small uploads gather, and wait for nothing */
}

static void only_baked_state_makes_a_new_variant(void **state)
{
    sco_target_layout targets = {{SCO_FORMAT_RGBA8}, SCO_FORMAT_DEPTH_STENCIL};
    sco_pipeline pipelines[] = {
        make_pipeline(.label = "plain"),
        make_pipeline(.cull = SCO_CULL_BACK, .clockwise = true,
                      .depth = {SCO_COMPARE_LESS, true, 1, 2}, .stencil = {{SCO_COMPARE_EQUAL}},
                      .attributes = {{SCO_FORMAT_R32F}}),
        make_pipeline(.blend = {{SCO_BLEND_ADD, SCO_CHANNEL_R}}),
        make_pipeline(.constants = {1}, .constant_count = 1),
    };
    unsigned start = gpu->compiler->started;
    assert_int_equal(start, 0); /* nothing is compiled before it is needed */
    const unsigned expected[] = {1, 1, 2, 3};
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        assert_ok(sco_pipeline_warm_up(gpu, &pipelines[i], 1, &targets, &error), &error);
        bool saves_one = i >= 2 && sco_gpu_has(gpu, SCO_FEATURE_DYNAMIC_BLEND);
        assert_int_equal(gpu->compiler->started, expected[i] - saves_one);
    }
    sco_pipeline_wait_all(gpu);
    unsigned warm = gpu->compiler->finished;
    assert_int_equal(warm, gpu->compiler->started);

    one_draw draw = {pipelines[0], {WHOLE, RED}};
    assert_ok(run_pass(.colors = {{make_image()}}, .depth = {make_image(.format = targets.depth)},
                       .record = record_one_draw, .user = &draw),
              &error);
    assert_int_equal(gpu->compiler->started, warm);
    assert_ok(run_pass(.colors = {{make_image()}}, .record = record_one_draw, .user = &draw),
              &error);
    assert_int_equal(gpu->compiler->started, warm + 1);
}

static void note_cache_messages(void *user, sco_log_level level, const char *message)
{
    if (strstr(message, "cache") && !strstr(message, "Vulkan: "))
        snprintf(user, 256, "%s", message);
}

/* Opens another device, compiles one pipeline, and gives what was said about the cache. */
static const char *compile_with_cache(void)
{
    static char said[256];
    said[0] = '\0';
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = note_cache_messages, .log_user = said,
                                                   .cache_dir = test_path("cache")),
                                     NULL);
    sco_gpu *other =
        sco_gpu_create(SCO_GPU_DESC(.host = host, .profile = SCO_PROFILE_OFFSCREEN), &error);
    assert_ok(other, &error);
    sco_pipeline pipeline =
        sco_pipeline_create(other, SCO_PIPELINE_DESC(.compute = SCO_SPIRV(add_comp)), &error);
    assert_ok(sco_pipeline_warm_up(other, &pipeline, 1, NULL, &error), &error);
    sco_pipeline_wait_all(other);
    sco_gpu_destroy(other);
    sco_host_destroy(host);
    return said;
}

static void the_pipeline_cache_is_kept_and_checked(void **state)
{
    assert_string_equal(compile_with_cache(), "");
    assert_non_null(strstr(compile_with_cache(), "bytes of cached pipelines"));

    glob_t found;
    assert_int_equal(glob(test_path("cache/pipelines-*"), 0, NULL, &found), 0);
    FILE *file = fopen(found.gl_pathv[0], "r+b");
    globfree(&found);
    assert_true(file && fputc(0x7f, file) != EOF && fclose(file) == 0);
    assert_non_null(strstr(compile_with_cache(), "the cache file is damaged"));
    assert_non_null(strstr(compile_with_cache(), "bytes of cached pipelines"));
}

static void garbage_does_not_wait_for_a_frame_that_never_comes(void **state)
{
    make_texture(1, 2, 3); /* its upload is queued */
    for (int i = 0; i < 200; i++) {
        sco_image_destroy(gpu, make_image());
        assert_true(gpu->garbage.unsealed_count < 64);
    }
}

static char object_name[256];
static char pass_name[256];
static PFN_vkCmdBeginDebugUtilsLabelEXT begin_label;

static VKAPI_ATTR VkResult VKAPI_CALL note_object(VkDevice device,
                                                  const VkDebugUtilsObjectNameInfoEXT *info)
{
    snprintf(object_name, sizeof object_name, "%s", info->pObjectName);
    return VK_SUCCESS;
}

static VKAPI_ATTR void VKAPI_CALL note_pass(VkCommandBuffer commands,
                                            const VkDebugUtilsLabelEXT *label)
{
    snprintf(pass_name, sizeof pass_name, "%s", label->pLabelName);
    begin_label(commands, label);
}

/* Vulkan wants UTF-8, and tools print labels as they are. */
static void labels_reach_vulkan_as_printable_text(void **state)
{
    sco_instance real = gpu->instance;
    assert_true(real.has_labels);
    begin_label = real.vkCmdBeginDebugUtilsLabelEXT;
    gpu->instance.vkSetDebugUtilsObjectNameEXT = note_object;
    gpu->instance.vkCmdBeginDebugUtilsLabelEXT = note_pass;
    const char *label = "%n\033[2J\xff";
    sco_image image = sco_image_create(
        gpu, SCO_IMAGE_DESC(.label = label, .format = SCO_FORMAT_RGBA8, .width = 1, .height = 1),
        &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.label = label, .colors = {{image}}));
    bool is_submitted = sco_frame_submit(frame, &error);
    gpu->instance.vkSetDebugUtilsObjectNameEXT = real.vkSetDebugUtilsObjectNameEXT;
    gpu->instance.vkCmdBeginDebugUtilsLabelEXT = begin_label;
    sco_image_destroy(gpu, image);
    assert_ok(is_submitted, &error);
    assert_string_equal(object_name, "%n?[2J?");
    assert_string_equal(pass_name, "%n?[2J?");
}

static void a_software_device_gets_huge_pages_for_what_is_large(void **state)
{
    enum {
        SIZE = 5 << 20
    };
    static uint8_t bytes[SIZE];
    bytes[SIZE - 1] = 7;
    bool is_lent =
        sco_gpu_info(gpu)->type == SCO_DEVICE_SOFTWARE && sco_gpu_has(gpu, SCO_FEATURE_HOST_MEMORY);
    sco_memory_usage before = sco_memory_measure(gpu);
    uint64_t lent_before = gpu->huge_page_bytes;
    sco_buffer buffer =
        sco_buffer_create(gpu, SCO_BUFFER_DESC(.size = SIZE, .data = bytes), &error);
    sco_image image = sco_image_create(
        gpu, SCO_IMAGE_DESC(.width = 1024, .height = 1024, .format = SCO_FORMAT_RGBA8), &error);
    assert_ok(buffer.id && image.id, &error);
    assert_true(sco_memory_measure(gpu).used >= before.used + (9 << 20));
    if (is_lent)
        assert_true(gpu->huge_page_bytes >= lent_before + (10 << 20));
    else
        assert_int_equal(gpu->huge_page_bytes, 0);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{image, .clear = {0, 1, 0, 1}}}));
    assert_ok(sco_frame_submit(frame, &error), &error);
    uint8_t last[4];
    assert_ok(sco_image_read(gpu, image, SCO_TEXELS_DESC(.region = {1023, 1023}), last, 4, &error),
              &error);
    assert_pixel(last, 0, 255, 0, 255, 0);
    assert_ok(sco_buffer_read(gpu, buffer, SIZE - 1, last, 1, &error), &error);
    assert_int_equal(last[0], 7);

    uint64_t lent = gpu->huge_page_bytes;
    sco_buffer_destroy(gpu, buffer);
    sco_image_destroy(gpu, image);
    sco_gpu_trim(gpu);
    assert_true(gpu->huge_page_bytes + (is_lent ? 10 << 20 : 0) <= lent);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(garbage_does_not_wait_for_a_frame_that_never_comes),
        device_test(allocations_never_overlap_and_all_come_back),
        device_test(a_software_device_gets_huge_pages_for_what_is_large),
        device_test(shared_memory_is_written_in_place),
        device_test(only_baked_state_makes_a_new_variant),
        device_test(labels_reach_vulkan_as_printable_text),
        device_test(the_pipeline_cache_is_kept_and_checked),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

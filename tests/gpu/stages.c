/* Beyond the two usual shaders: tessellation, geometry, and raw Vulkan commands. */
#include "gpu/drawing.h"

#include <scoria/vulkan.h>

#include "flat.frag.h"
#include "mirror.geom.h"
#include "patch.tesc.h"
#include "patch.tese.h"
#include "rect.vert.h"

/* Draws a red rectangle. Without the feature it checks the refusal, and gives a null handle. */
static sco_image draw_with(sco_pipeline_desc *desc, sco_feature feature, rectangle shape)
{
    desc->vertex = (sco_spirv)SCO_SPIRV(rect_vert);
    desc->fragment = (sco_spirv)SCO_SPIRV(flat_frag);
    desc->topology = SCO_TRIANGLE_STRIP;
    one_draw draw = {sco_pipeline_create(gpu, desc, &error), shape};
    if (!(sco_gpu_info(gpu)->features & feature)) {
        assert_false(draw.pipeline.id);
        assert_error(&error, SCO_ERROR_UNSUPPORTED, sco_feature_name(feature));
        return (sco_image){0};
    }
    sco_image target = make_image();
    assert_ok(run_pass(.colors = {{target}}, .record = record_one_draw, .user = &draw), &error);
    return target;
}

static void tessellation_makes_the_triangles(void **state)
{
    sco_image target = draw_with(SCO_PIPELINE_DESC(.tessellation_control = SCO_SPIRV(patch_tesc),
                                                   .tessellation_evaluation = SCO_SPIRV(patch_tese),
                                                   .patch_size = 4),
                                 SCO_FEATURE_TESSELLATION, (rectangle){WHOLE, RED});
    for (int x = 0; target.id && x < SIDE; x++)
        assert_int_equal(pixel_of(target, x, 5)[0], x < SIDE / 2 ? 255 : 0);
}

static void a_geometry_shader_moves_them(void **state)
{
    sco_image target = draw_with(SCO_PIPELINE_DESC(.geometry = SCO_SPIRV(mirror_geom)),
                                 SCO_FEATURE_GEOMETRY_SHADERS, (rectangle){LEFT_HALF, RED});
    for (int x = 0; target.id && x < SIDE; x++)
        assert_int_equal(pixel_of(target, x, 5)[0], x < SIDE / 2 ? 0 : 255);
}

#define LOAD(name)                                                                                \
    ((PFN_##name)sco_vulkan_device(gpu)->get_instance_proc_addr(sco_vulkan_device(gpu)->instance, \
                                                                #name))

static void record_around_raw(sco_commands *commands, void *user)
{
    const one_draw *draw = user;
    record_one_draw(commands, user);
    VkCommandBuffer buffer = sco_vulkan_commands(commands);
    VkClearAttachment green = {VK_IMAGE_ASPECT_COLOR_BIT, 0, {.color = {GREEN}}};
    LOAD(vkCmdClearAttachments)(buffer, 1, &green, 1, &(VkClearRect){{{0, 0}, {SIDE, 2}}, 0, 1});
    LOAD(vkCmdSetCullMode)(buffer, VK_CULL_MODE_FRONT_AND_BACK);
    sco_set_pipeline(commands, draw->pipeline);
    draw_rectangle(commands, (rectangle){RIGHT_HALF, BLUE});
    assert_non_null(sco_vulkan_image_view(commands, draw->texture));
}

static void record_raw_update(sco_commands *commands, void *buffer)
{
    VkBuffer raw = sco_vulkan_buffer(commands, *(sco_buffer *)buffer);
    if (raw)
        LOAD(vkCmdUpdateBuffer)(sco_vulkan_commands(commands), raw, 0, 4, "word");
}

static void raw_commands_mix_with_ours(void **state)
{
    sco_image target = make_image();
    one_draw draw = {make_pipeline(), {WHOLE, RED}, make_texture(0, 0, 0)};
    assert_ok(run_pass(.colors = {{target}}, .record = record_around_raw, .user = &draw), &error);
    assert_pixel(pixel_of(target, 0, 0), 0, 255, 0, 255, 0);
    assert_pixel(pixel_of(target, 0, 2), 255, 0, 0, 255, 0);
    assert_pixel(pixel_of(target, 7, 0), 0, 0, 255, 255, 0);

    sco_buffer buffer = make_buffer(.size = 4, .usage = SCO_BUFFER_READBACK);
    assert_false(
        run_pass(.copy = true, .keep = true, .record = record_raw_update, .user = &buffer));
    assert_error(&error, SCO_ERROR_USAGE, "without declaring it");
    assert_ok(run_pass(.copy = true, .write_buffers = {buffer}, .record = record_raw_update,
                       .user = &buffer),
              &error);
    char word[5] = "";
    assert_ok(sco_buffer_read(gpu, buffer, 0, word, 4, &error), &error);
    assert_string_equal(word, "word");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(tessellation_makes_the_triangles),
        device_test(a_geometry_shader_moves_them),
        device_test(raw_commands_mix_with_ours),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

/* The depth pyramid that occlusion is tested against. Its sides are powers of two, so that each
 * level halves exactly; texels past the picture repeat its edge. */
#include "scene/view.h"

#include "cover.vert.h"
#include "pyramid.frag.h"
#include "pyramid_samples.frag.h"

typedef struct reduction {
    sco_pipeline pipeline;
    sco_image source;
} reduction;

static void record(sco_commands *commands, void *user)
{
    const reduction *step = user;
    sco_set_pipeline(commands, step->pipeline);
    sco_bind_image(commands, 0, step->source, (sco_sampler){0});
    sco_draw(commands, 3, 1, 0, 0);
}

static sco_pipeline find_pipeline(sco_scene *scene, uint32_t block, uint32_t samples,
                                  sco_error *error)
{
    sco_spirv one = SCO_SPIRV(pyramid_frag);
    sco_spirv many = SCO_SPIRV(pyramid_samples_frag);
    return sco_scene_pipeline(
        scene,
        SCO_PIPELINE_DESC(.label = "depth pyramid", .vertex = SCO_SPIRV(cover_vert),
                          .fragment = samples > 1 ? many : one, .constants = {block, samples},
                          .constant_count = 2, .wait = true),
        error);
}

static uint32_t side_for(uint32_t pixels)
{
    uint32_t side = 1;
    while (side * SCO_PYRAMID_BLOCK < pixels)
        side *= 2;
    return side;
}

sco_image sco_add_depth_pyramid(sco_view *view, sco_image depth, sco_error *error)
{
    sco_scene *scene = view->scene;
    sco_image_desc *source = SCO_IMAGE_DESC();
    sco_image_desc *shape = SCO_IMAGE_DESC(.label = "depth pyramid", .format = SCO_FORMAT_R32F,
                                           .width = side_for(view->width),
                                           .height = side_for(view->height), .mips = SCO_ALL_MIPS);
    sco_image pyramid = sco_frame_image(view->frame, shape);
    if (!sco_image_describe(scene->gpu, pyramid, shape, error) ||
        !sco_image_describe(scene->gpu, depth, source, error))
        return (sco_image){0};

    reduction step = {.source = depth};
    for (uint32_t mip = 0; mip < shape->mips; mip++) {
        step.pipeline = mip ? find_pipeline(scene, 2, 1, error)
                            : find_pipeline(scene, SCO_PYRAMID_BLOCK, source->samples, error);
        sco_image level =
            sco_image_create_view(scene->gpu, pyramid, SCO_VIEW_DESC(.mip = mip, .mips = 1), error);
        if (!step.pipeline.id || !level.id)
            return (sco_image){0};
        sco_frame_add_pass(view->frame, SCO_PASS_DESC(.label = "scene depth pyramid",
                                                      .colors = {{level, SCO_LOAD_DISCARD}},
                                                      .reads = {step.source}, .record = record,
                                                      .user = &step, .user_size = sizeof step));
        step.source = level;
    }
    return pyramid;
}

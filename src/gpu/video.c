/* A video's life, and the pass that turns its planes into an image. */
#include "gpu/video.h"

#include <scoria/commands.h>

#include "base/desc.h"
#include "base/log.h"
#include "gpu/frame.h"
#include "gpu/pipeline.h"
#include "gpu/shaders/video.h"

#include "video.vert.h"
#include "video_planes.frag.h"
#include "video_sampler.frag.h"

/* The frame's copy of what the pass needs. */
typedef struct conversion_pass {
    sco_video_push push;
    sco_pipeline pipeline;
    sco_image planes[3];
} conversion_pass;

bool sco_video_blame(const sco_video *video, sco_error *error)
{
    sco_error_prefix(error, "video \"%s\"", video->label);
    return false;
}

bool sco_video_check_desc(const sco_video_desc *desc, sco_error *error)
{
    if ((unsigned)desc->layout > SCO_VIDEO_I420)
        return sco_fail(error, SCO_ERROR_USAGE, "%d is not a layout", desc->layout);
    if ((unsigned)desc->matrix > SCO_VIDEO_BT601)
        return sco_fail(error, SCO_ERROR_USAGE, "%d is not a matrix", desc->matrix);
    if ((unsigned)desc->siting > SCO_CHROMA_TOP_LEFT)
        return sco_fail(error, SCO_ERROR_USAGE, "%d is not a chroma siting", desc->siting);
    return true;
}

static bool create_image(sco_video *video, sco_error *error)
{
    const sco_image_desc *desc =
        SCO_IMAGE_DESC(.label = video->label, .width = video->desc.width,
                       .height = video->desc.height, .mips = video->desc.mips ? SCO_ALL_MIPS : 1,
                       .srgb_views = true);
    /* Checked first, so that a wrong size is not blamed on an image that the caller never made. */
    sco_image_shape shape;
    if (!sco_image_shape_read(video->gpu, desc, &shape, error))
        return false;
    video->image = sco_image_create(video->gpu, desc, error);
    if (video->image.id)
        video->target = sco_image_create_view(
            video->gpu, video->image, SCO_VIEW_DESC(.format = SCO_FORMAT_RGBA8, .mips = 1), error);
    return video->target.id;
}

bool sco_video_pipeline_create(sco_video *video, sco_error *error)
{
    /* It waits for the compiler, as a picture is converted only once. */
    sco_pipeline_desc *desc =
        SCO_PIPELINE_DESC(.label = "video", .vertex = SCO_SPIRV(video_vert),
                          .fragment = SCO_SPIRV(video_planes_frag), .constant_count = 1,
                          .constants = {video->desc.layout == SCO_VIDEO_NV12}, .wait = true);
    if (video->sampler)
        desc->fragment = (sco_spirv)SCO_SPIRV(video_sampler_frag);
    video->pipeline = sco_pipeline_create_with(
        video->gpu, desc, video->sampler ? &video->sampler->sampler : NULL, error);
    return video->pipeline.id;
}

sco_video *sco_video_create(sco_gpu *gpu, const sco_video_desc *given, sco_error *error)
{
    sco_video_desc desc;
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_desc_read(&desc, given, error))
        return NULL;
    sco_video *video = SCO_NEW(gpu->host, sco_video);
    if (!video) {
        sco_fail_memory(error);
        return NULL;
    }
    video->gpu = gpu;
    video->desc = desc;
    video->desc.label = video->label;
    sco_label_copy(video->label, desc.label);
    if (sco_video_check_desc(&desc, error) && create_image(video, error) &&
        sco_video_sampler_get(gpu, &desc, &video->sampler, error) &&
        sco_video_planes_create(video, error) && sco_video_pipeline_create(video, error))
        return video;
    sco_video_blame(video, error);
    sco_video_destroy(video);
    return NULL;
}

void sco_video_destroy(sco_video *video)
{
    if (!video)
        return;
    sco_gpu *gpu = video->gpu;
    sco_error error;
    if (!sco_gpu_check_not_recording(gpu, __func__, &error)) {
        sco_log(gpu->host, SCO_LOG_ERROR, "cannot destroy a video: %s", error.message);
        return;
    }
    sco_pipeline_destroy(gpu, video->pipeline);
    sco_image_destroy(gpu, video->image);
    for (size_t i = 0; i < SCO_COUNT(video->planes); i++)
        sco_image_destroy(gpu, video->planes[i]);
    sco_free(gpu->host, video);
}

sco_image sco_video_image(const sco_video *video)
{
    return video->image;
}

/* Undoes Y' = Kr R' + Kg G' + Kb B', Cb = (B' - Y') / (2 - 2 Kb) and Cr = (R' - Y') / (2 - 2 Kr),
 * and their scaling to codes. */
static void find_matrix(const sco_video_desc *desc, vec4 to_rgb[3])
{
    float kr = desc->matrix == SCO_VIDEO_BT601 ? 0.299f : 0.2126f;
    float kb = desc->matrix == SCO_VIDEO_BT601 ? 0.114f : 0.0722f;
    float kg = 1 - kr - kb;
    float black = desc->full_range ? 0 : 16.0f / 255;
    float luma = desc->full_range ? 1 : 255.0f / 219;
    float chroma = desc->full_range ? 1 : 255.0f / 224;
    float red = (2 - 2 * kr) * chroma;
    float blue = (2 - 2 * kb) * chroma;
    const float weights[3][2] = {{0, red}, {-blue * kb / kg, -red * kr / kg}, {blue, 0}};
    for (size_t i = 0; i < 3; i++) {
        to_rgb[i][0] = luma;
        to_rgb[i][1] = weights[i][0];
        to_rgb[i][2] = weights[i][1];
        to_rgb[i][3] = -luma * black - (weights[i][0] + weights[i][1]) * 128 / 255;
    }
}

static conversion_pass describe_pass(const sco_video *video)
{
    const sco_video_desc *desc = &video->desc;
    conversion_pass pass = {
        .push.first_chroma = {desc->siting == SCO_CHROMA_CENTER ? 1 : 0.5f,
                              desc->siting == SCO_CHROMA_TOP_LEFT ? 0.5f : 1},
        .push.luma_texel = {1 / (float)sco_align_up(desc->width, 2),
                            1 / (float)sco_align_up(desc->height, 2)},
        .pipeline = video->pipeline,
    };
    find_matrix(desc, pass.push.to_rgb);
    /* A binding with no plane of its own is not read, but may not be empty. */
    for (size_t i = 0; i < SCO_COUNT(pass.planes); i++)
        pass.planes[i] = video->planes[video->planes[i].id ? i : 0];
    return pass;
}

static void record_pass(sco_commands *commands, void *user)
{
    const conversion_pass *pass = user;
    sco_set_pipeline(commands, pass->pipeline);
    sco_push(commands, &pass->push, sizeof pass->push);
    for (uint32_t i = 0; i < SCO_COUNT(pass->planes); i++)
        sco_bind_image(commands, i, pass->planes[i], (sco_sampler){0});
    sco_draw(commands, 3, 1, 0, 0);
}

static bool check_can_convert(const sco_video *video, const sco_frame *frame, sco_error *error)
{
    if (frame->gpu != video->gpu)
        return sco_fail(error, SCO_ERROR_USAGE, "the frame is another gpu's");
    if (!video->has_picture)
        return sco_fail(error, SCO_ERROR_USAGE, "no picture has been written to convert");
    return sco_view_get(video->gpu, video->image, error) != NULL;
}

void sco_video_convert(sco_video *video, sco_frame *frame)
{
    sco_error error;
    if (!sco_frame_check_open(frame, __func__))
        return;
    if (!check_can_convert(video, frame, &error)) {
        sco_video_blame(video, &error);
        sco_frame_fail(frame, &error);
        return;
    }
    conversion_pass pass = describe_pass(video);
    sco_frame_add_pass(
        frame, SCO_PASS_DESC(.label = "video", .colors = {{video->target, SCO_LOAD_DISCARD}},
                             .record = record_pass, .user = &pass, .user_size = sizeof pass));
    if (video->desc.mips)
        sco_frame_generate_mips(frame, video->image);
}

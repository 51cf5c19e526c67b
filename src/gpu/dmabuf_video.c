/* An NV12 buffer is a video whose planes are imported, each as a plain image. That needs no Y'CbCr
 * sampler, and so no pipeline of its own for everything that shows it. */
#include "gpu/dmabuf.h"
#include "gpu/frame.h"
#include "gpu/video.h"

static bool check(const sco_dmabuf_import_desc *desc, sco_error *error)
{
    if (desc->usage & ~(uint32_t)SCO_IMAGE_SAMPLED)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "NV12 can only be sampled");
    return desc->buffer.plane_count == 2 ||
           sco_fail(error, SCO_ERROR_USAGE, "it has %u planes, and NV12 takes 2",
                    desc->buffer.plane_count);
}

static bool import_planes(sco_video *video, const sco_dmabuf *buffer, sco_error *error)
{
    for (uint32_t i = 0; i < 2; i++) {
        sco_dmabuf_kind kind = {sco_video_plane_shape(video, i), SCO_IMAGE_SAMPLED};
        sco_dmabuf plane = {
            .plane_count = 1, .modifier = buffer->modifier, .planes = {buffer->planes[i]}};
        video->planes[i] = sco_dmabuf_import_as(video->gpu, video->label, kind, &plane, error);
        if (!video->planes[i].id) {
            sco_error_prefix(error, "plane %u", i);
            return false;
        }
    }
    return true;
}

/* A player has dozens of buffers, so they share a pipeline, which lasts as long as the gpu. */
static bool find_pipeline(sco_video *video, sco_error *error)
{
    video->pipeline = video->gpu->nv12_pipeline;
    if (!video->pipeline.id && !sco_video_pipeline_create(video, error))
        return false;
    video->gpu->nv12_pipeline = video->pipeline;
    return true;
}

static bool create_image(sco_video *video, const sco_image_desc *desc, sco_error *error)
{
    video->image = sco_image_create(video->gpu, desc, error);
    if (video->image.id)
        video->target = sco_image_create_view(video->gpu, video->image,
                                              SCO_VIEW_DESC(.format = SCO_FORMAT_RGBA8), error);
    return video->target.id;
}

static void destroy(sco_video *video)
{
    /* When the gpu ends, the planes may have gone first. */
    for (size_t i = 0; i < SCO_COUNT(video->planes); i++) {
        if (sco_view_get(video->gpu, video->planes[i], NULL))
            sco_view_remove(video->gpu, video->planes[i]);
    }
    sco_free(video->gpu->host, video);
}

sco_image sco_dmabuf_import_video(sco_gpu *gpu, const sco_dmabuf_import_desc *desc,
                                  sco_error *error)
{
    const sco_dmabuf *buffer = &desc->buffer;
    /* It has no SCO_IMAGE_COPY, as sco_image_read would find it unconverted. */
    const sco_image_desc *image =
        SCO_IMAGE_DESC(.label = desc->label,
                       .format = desc->srgb ? SCO_FORMAT_RGBA8_SRGB : SCO_FORMAT_RGBA8,
                       .width = buffer->width, .height = buffer->height,
                       .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET, .srgb_views = desc->srgb);
    sco_video_desc kind = {.width = buffer->width,
                           .height = buffer->height,
                           .matrix = desc->matrix,
                           .siting = desc->siting,
                           .full_range = desc->full_range};
    sco_image_shape shape;
    if (!check(desc, error) || !sco_video_check_desc(&kind, error) ||
        !sco_image_shape_read(gpu, image, &shape, error))
        return (sco_image){0};
    sco_video *video = SCO_NEW(gpu->host, sco_video);
    if (!video) {
        sco_fail_memory(error);
        return (sco_image){0};
    }
    *video = (sco_video){gpu, kind, .has_picture = true};
    sco_label_copy(video->label, desc->label);
    if (import_planes(video, buffer, error) && find_pipeline(video, error) &&
        create_image(video, image, error)) {
        sco_view_get(gpu, video->image, NULL)->storage->source = video;
        return video->image;
    }
    sco_image_destroy(gpu, video->image);
    destroy(video);
    return (sco_image){0};
}

void sco_dmabuf_forget_video(sco_resource *image)
{
    if (image->source)
        destroy(image->source);
    image->source = NULL;
}

static void convert_for(const sco_pass *pass)
{
    sco_frame *frame = pass->frame;
    for (const sco_declaration *item = pass->declarations; item; item = item->next) {
        const sco_view *view =
            item->is_image ? sco_view_get(frame->gpu, (sco_image){item->id}, NULL) : NULL;
        sco_video *video = view ? view->storage->source : NULL;
        if (!video || video->converted_frame == frame->number + 1)
            continue;
        video->converted_frame = frame->number + 1;
        sco_pass *before = frame->last_pass;
        sco_video_convert(video, frame);
        for (size_t i = 0; frame->last_pass != before && i < 2; i++)
            sco_pass_read(frame->last_pass, video->planes[i]);
    }
}

void sco_dmabuf_convert_videos(sco_frame *frame)
{
    sco_pass *last = frame->last_pass;
    if (!frame->gpu->nv12_pipeline.id || !last)
        return;
    for (const sco_pass *pass = frame->first_pass; pass; pass = pass->next)
        convert_for(pass);
    if (!last->next)
        return;
    frame->last_pass->next = frame->first_pass;
    frame->first_pass = last->next;
    frame->last_pass = last;
    last->next = NULL;
}

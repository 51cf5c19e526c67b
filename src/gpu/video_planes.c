/* The images that hold a video's planes, and writing pictures to them. */
#include <inttypes.h>

#include "base/desc.h"
#include "gpu/transfers.h"
#include "gpu/video.h"

static uint32_t plane_count(const sco_video *video)
{
    return video->desc.layout == SCO_VIDEO_NV12 ? 2 : 3;
}

sco_image_shape sco_video_plane_shape(const sco_video *video, uint32_t plane)
{
    const sco_video_desc *desc = &video->desc;
    return (sco_image_shape){
        .type = SCO_IMAGE_2D,
        .format = plane && desc->layout == SCO_VIDEO_NV12 ? SCO_FORMAT_RG8 : SCO_FORMAT_R8,
        .width = plane ? (desc->width + 1) / 2 : desc->width,
        .height = plane ? (desc->height + 1) / 2 : desc->height,
        .depth = 1,
        .layers = 1,
        .mips = 1,
        .samples = 1,
    };
}

/* The caller writes all planes at once, so only the first asks. */
static bool refill_plane(void *user, uint64_t id, sco_error *error)
{
    const sco_video *video = user;
    sco_refill asked = video->desc.refill;
    return !asked.run || id != video->planes[0].id || asked.run(asked.user, video->image.id, error);
}

static sco_image create_image(sco_video *video, const sco_image_shape *shape, sco_error *error)
{
    sco_resource *storage =
        sco_image_storage(video->gpu, video->label, shape, SCO_IMAGE_SAMPLED, error);
    if (!storage)
        return (sco_image){0};
    storage->conversion = video->sampler ? &video->sampler->conversion : NULL;
    storage->refill = (sco_refill){refill_plane, video};
    sco_image image = sco_view_adopt(video->gpu, storage, error);
    if (!image.id)
        sco_resource_retire(video->gpu, storage);
    return image;
}

bool sco_video_planes_create(sco_video *video, sco_error *error)
{
    for (uint32_t i = 0; i < (video->sampler ? 1 : plane_count(video)); i++) {
        sco_image_shape shape = sco_video_plane_shape(video, i);
        if (video->sampler) {
            /* Such formats have even sizes. No pixel's centre lies in the added luma. */
            shape.planar = video->sampler->info.format;
            shape.width += shape.width % 2;
            shape.height += shape.height % 2;
        }
        video->planes[i] = create_image(video, &shape, error);
        if (!video->planes[i].id)
            return false;
    }
    return true;
}

static bool read_plane(const sco_video *video, uint32_t index, const sco_plane *plane,
                       sco_texels *texels, sco_error *error)
{
    sco_image_shape shape = sco_video_plane_shape(video, index);
    uint64_t row_bytes = sco_format_size(shape.format, shape.width, 1);
    uint64_t pitch = SCO_OR(plane->row_pitch, row_bytes);
    if (!plane->data)
        return sco_fail(error, SCO_ERROR_USAGE, "plane %u of its %u has no data", index,
                        plane_count(video));
    if (pitch < row_bytes || pitch > INT32_MAX)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "a row pitch of %" PRIu64 " does not suit plane %u's rows of %" PRIu64
                        " bytes",
                        pitch, index, row_bytes);
    *texels = (sco_texels){
        .region = {.width = shape.width, .height = shape.height, .depth = 1, .layers = 1},
        .row_bytes = row_bytes,
        .row_pitch = pitch,
        .rows = shape.height,
        .slices = 1,
        .size = (shape.height - 1) * pitch + row_bytes,
        .plane = video->sampler ? (uint32_t)VK_IMAGE_ASPECT_PLANE_0_BIT << index : 0,
    };
    return plane->size >= texels->size ||
           sco_fail(error, SCO_ERROR_USAGE,
                    "plane %u takes %" PRIu64 " bytes, and only %zu were given", index,
                    texels->size, plane->size);
}

static bool write_planes(sco_video *video, const sco_plane planes[3], sco_error *error)
{
    uint32_t count = plane_count(video);
    if (count == 2 && planes[2].data)
        return sco_fail(error, SCO_ERROR_USAGE, "NV12 has two planes, and three were given");
    sco_texels texels[3];
    for (uint32_t i = 0; i < count; i++) {
        if (!read_plane(video, i, &planes[i], &texels[i], error))
            return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        sco_view *view = sco_view_get(video->gpu, video->planes[video->sampler ? 0 : i], error);
        if (!view ||
            !sco_transfer_to_image(video->gpu, view->storage, &texels[i], planes[i].data, error))
            return false;
    }
    video->has_picture = true;
    return true;
}

bool sco_video_write(sco_video *video, const sco_planes_desc *given, sco_error *error)
{
    sco_planes_desc desc;
    return (sco_gpu_check_not_recording(video->gpu, __func__, error) &&
            sco_desc_read(&desc, given, error) && write_planes(video, desc.planes, error)) ||
           sco_video_blame(video, error);
}

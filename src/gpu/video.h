/* A video's planes are either one multi-planar image, whose sampler converts them, or a plain image
 * each, which a shader converts. Each section names the file that looks after it. */
#pragma once

#include <scoria/video.h>

#include "gpu/resource.h"

/* video_sampler.c */

/* It lives as long as the gpu, as do the layouts that it is built into. */
typedef struct sco_video_sampler {
    struct sco_video_sampler *next;
    VkSamplerYcbcrConversionCreateInfo info;
    VkSamplerYcbcrConversion conversion;
    VkSampler sampler;
} sco_video_sampler;

/* `*sampler` is NULL, which is no failure, if the device has none for such video. */
bool sco_video_sampler_get(sco_gpu *gpu, const sco_video_desc *desc,
                           const sco_video_sampler **sampler, sco_error *error);
void sco_video_samplers_finish(sco_gpu *gpu);
void sco_video_samplers_drop(sco_gpu *gpu);
bool sco_video_samplers_remake(sco_gpu *gpu, sco_error *error);

/* video_planes.c */

sco_image_shape sco_video_plane_shape(const sco_video *video, uint32_t plane);
bool sco_video_planes_create(sco_video *video, sco_error *error);

/* video.c */

struct sco_video {
    sco_gpu *gpu;
    sco_video_desc desc;              /* whose label is the one below */
    const sco_video_sampler *sampler; /* if set, the first plane's image holds them all */
    sco_image planes[3];
    bool has_picture;
    uint64_t converted_frame; /* if imported: one more than the last such frame's number */

    sco_pipeline pipeline;
    sco_image image;
    sco_image target; /* a plain view of it, as R'G'B' is encoded already */
    char label[SCO_LABEL_SIZE];
};

bool sco_video_check_desc(const sco_video_desc *desc, sco_error *error);
bool sco_video_pipeline_create(sco_video *video, sco_error *error);
/* Puts `video "LABEL": ` before the error, and returns false. */
bool sco_video_blame(const sco_video *video, sco_error *error);

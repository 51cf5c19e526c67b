/* Checking regions of images, and how their texels lie in memory. */
#pragma once

#include "gpu/view.h"

/* A region with its defaults resolved, and its level and layers counted from the storage's. */
bool sco_region_resolve(const sco_view *view, const sco_region *given, sco_region *region,
                        sco_error *error);

VkImageSubresourceLayers sco_region_layers(const sco_resource *image, const sco_region *region);

typedef struct sco_texels {
    sco_region region;
    uint64_t row_bytes;
    uint64_t row_pitch;
    uint32_t rows;   /* of blocks, in one slice */
    uint32_t slices; /* layers, or planes of a 3D image */
    uint64_t size;   /* from the first byte to the last */
    bool generate_mips;
    VkImageAspectFlags plane; /* of a multi-planar image, in whose texels the region is; else 0 */
} sco_texels;

/* `given` may be NULL. */
bool sco_texels_resolve(const sco_view *view, const sco_texels_desc *given, sco_texels *texels,
                        sco_error *error);
/* Fails unless `size` bytes can hold the texels. */
bool sco_texels_check_size(const sco_texels *texels, uint64_t size, sco_error *error);

/* For tightly packed rows at `offset` in a buffer. */
VkBufferImageCopy sco_region_copy(const sco_resource *image, const sco_region *region,
                                  uint64_t offset);

/* Fails unless blits can make one level of this format from another. */
bool sco_check_can_generate_mips(const sco_gpu *gpu, sco_format format, sco_error *error);
/* Records the blit that makes level `mip` from the one above. */
void sco_record_mip(const sco_gpu *gpu, VkCommandBuffer buffer, const sco_resource *image,
                    uint32_t mip, uint32_t layer, uint32_t layers);

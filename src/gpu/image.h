/* The storage of images. Their handles are in view.h. */
#pragma once

#include "gpu/resource.h"

enum {
    SCO_IMAGE_TRACKED = SCO_IMAGE_TARGET | SCO_IMAGE_STORAGE | SCO_IMAGE_COPY
};

/* Resolves the descriptor's defaults, and checks it against the device's limits. */
bool sco_image_shape_read(const sco_gpu *gpu, const sco_image_desc *desc, sco_image_shape *shape,
                          sco_error *error);
bool sco_image_check_layers(const sco_gpu *gpu, sco_image_type type, uint32_t layers,
                            sco_error *error);
/* Checks that the device can give these sco_image_usage bits to such an image. */
bool sco_image_check_usage(const sco_gpu *gpu, const sco_image_shape *shape, uint32_t usage,
                           sco_error *error);

/* A VkImageCreateInfo with what it points to, so it must not be copied. */
typedef struct sco_image_recipe {
    VkImageCreateInfo info;
    VkImageFormatListCreateInfo format_list;
    VkExternalMemoryImageCreateInfo external; /* for huge pages */
    VkFormat formats[2];
    sco_sharing sharing;
} sco_image_recipe;
/* `is_lazy`: it is a target that is never stored. */
void sco_image_recipe_init(sco_image_recipe *recipe, const sco_gpu *gpu, const sco_resource *image,
                           bool is_lazy);
bool sco_image_recipe_check(const sco_image_recipe *recipe, const sco_gpu *gpu, sco_error *error);
bool sco_image_is_within(const VkImageCreateInfo *info, const VkImageFormatProperties *limits);
/* Just what these sco_image_usage bits stand for. */
VkImageUsageFlags sco_image_usage_flags(sco_format format, uint32_t usage);
VkImageUsageFlags sco_image_vulkan_usage(const sco_resource *image);

/* Gives storage its Vulkan image and memory. */
bool sco_image_make_objects(sco_gpu *gpu, sco_resource *storage, sco_error *error);
/* Storage with no handle. Retire it with sco_resource_retire. */
sco_resource *sco_image_storage(sco_gpu *gpu, const char *label, const sco_image_shape *shape,
                                uint32_t usage, sco_error *error);

static inline uint32_t sco_mip_size(uint32_t size, uint32_t mip)
{
    return SCO_MAX(size >> mip, 1);
}

/* The levels from this size down to 1x1. */
static inline uint32_t sco_full_mips(uint32_t width, uint32_t height, uint32_t depth)
{
    return 32 - (uint32_t)__builtin_clz(width | height | depth | 1);
}

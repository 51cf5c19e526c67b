#pragma once

#include <scoria/format.h>

#include "gpu/vk.h"

enum {
    SCO_FORMAT_COUNT = SCO_FORMAT_BC7_SRGB + 1
};

/* What a shader sees. */
typedef enum sco_number_kind {
    SCO_NUMBER_FLOAT,
    SCO_NUMBER_UINT,
    SCO_NUMBER_SINT,
} sco_number_kind;

typedef struct sco_format_info {
    const char *name;
    VkFormat vk;
    uint8_t block_bytes;
    uint8_t block_size; /* texels along a block's side */
    sco_number_kind kind;
    sco_format twin; /* the same bytes with or without sRGB encoding, if there is such a format */
    VkImageAspectFlags aspects;
} sco_format_info;

/* What differs from device to device. */
typedef struct sco_format_table {
    VkFormat vk[SCO_FORMAT_COUNT];
    uint32_t abilities[SCO_FORMAT_COUNT];
} sco_format_table;

void sco_formats_init(sco_gpu *gpu);

/* That of SCO_FORMAT_NONE for a value that is no format. */
const sco_format_info *sco_format_info_of(sco_format format);

static inline bool sco_format_is_valid(sco_format format)
{
    return format > SCO_FORMAT_NONE && (unsigned)format < SCO_FORMAT_COUNT;
}

static inline bool sco_format_has_depth(sco_format format)
{
    return sco_format_info_of(format)->aspects & VK_IMAGE_ASPECT_DEPTH_BIT;
}

/* Vulkan's READ_ONLY_OPTIMAL means the same, but older validation layers do not always know that.
 */
static inline VkImageLayout sco_format_read_layout(sco_format format)
{
    return sco_format_has_depth(format) ? VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL
                                        : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
}

static inline bool sco_format_has_stencil(sco_format format)
{
    return format == SCO_FORMAT_DEPTH_STENCIL;
}

VkClearColorValue sco_format_clear_value(sco_format format, const float color[4]);

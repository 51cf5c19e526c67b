/* Formats of texels and of vertex attributes. */
#ifndef SCORIA_FORMAT_H
#define SCORIA_FORMAT_H

#include <scoria/gpu.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A name with no suffix is unsigned and normalised to 0..1; F is floating point. */
typedef enum sco_format {
    SCO_FORMAT_NONE, /* the default, where there is one */

    SCO_FORMAT_R8,
    SCO_FORMAT_R8_SRGB,
    SCO_FORMAT_R8_UINT,
    SCO_FORMAT_RG8,
    SCO_FORMAT_RGBA8,
    SCO_FORMAT_RGBA8_SRGB,
    SCO_FORMAT_RGBA8_SNORM,
    SCO_FORMAT_RGBA8_UINT,
    SCO_FORMAT_BGRA8,
    SCO_FORMAT_BGRA8_SRGB,

    SCO_FORMAT_R16,
    SCO_FORMAT_R16_UINT,
    SCO_FORMAT_R16F,
    SCO_FORMAT_RG16,
    SCO_FORMAT_RG16_SNORM,
    SCO_FORMAT_RG16F,
    SCO_FORMAT_RGBA16,
    SCO_FORMAT_RGBA16_SNORM,
    SCO_FORMAT_RGBA16_UINT,
    SCO_FORMAT_RGBA16F,

    SCO_FORMAT_R32_UINT,
    SCO_FORMAT_R32_SINT,
    SCO_FORMAT_R32F,
    SCO_FORMAT_RG32_UINT,
    SCO_FORMAT_RG32F,
    SCO_FORMAT_RGB32F,
    SCO_FORMAT_RGBA32_UINT,
    SCO_FORMAT_RGBA32F,

    /* Packed into one word, the first channel named in the lowest bits. */
    SCO_FORMAT_BGR565,
    SCO_FORMAT_RGB10A2,
    SCO_FORMAT_BGR10A2,
    SCO_FORMAT_RG11B10F,
    SCO_FORMAT_RGB9E5,

    SCO_FORMAT_D16,
    SCO_FORMAT_D32F,
    SCO_FORMAT_DEPTH_STENCIL, /* 24 or 32 bits of depth, as the device has it, and 8 of stencil */

    SCO_FORMAT_BC1,
    SCO_FORMAT_BC1_SRGB,
    SCO_FORMAT_BC2,
    SCO_FORMAT_BC2_SRGB,
    SCO_FORMAT_BC3,
    SCO_FORMAT_BC3_SRGB,
    SCO_FORMAT_BC4,
    SCO_FORMAT_BC5,
    SCO_FORMAT_BC6H,
    SCO_FORMAT_BC7,
    SCO_FORMAT_BC7_SRGB,
} sco_format;

typedef enum sco_format_ability {
    SCO_CAN_SAMPLE = 1 << 0,
    SCO_CAN_FILTER = 1 << 1,
    SCO_CAN_TARGET = 1 << 2, /* be a pass's colour or depth target */
    SCO_CAN_BLEND = 1 << 3,
    SCO_CAN_STORE = 1 << 4, /* be a storage image */
    SCO_CAN_BLIT = 1 << 5,  /* be scaled by a copy, and have its mips generated */
    SCO_CAN_BE_VERTEX = 1 << 6,
} sco_format_ability;

/* sco_format_ability bits. */
SCO_API uint32_t sco_format_abilities(const sco_gpu *gpu, sco_format format);
/* Such as "RGBA8_SRGB". Never NULL. */
SCO_API const char *sco_format_name(sco_format format);
SCO_API bool sco_format_is_float(sco_format format);
/* Whether sampling decodes sRGB values, and drawing encodes them. */
SCO_API bool sco_format_is_srgb(sco_format format);
/* The format of the same bytes with that the other way round, or NONE. */
SCO_API sco_format sco_format_twin(sco_format format);
/* The bytes in tightly packed rows of this size. */
SCO_API uint64_t sco_format_size(sco_format format, uint32_t width, uint32_t height);

#ifdef __cplusplus
}
#endif

#endif

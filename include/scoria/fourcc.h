/* DRM's four-character codes, by which Linux's window systems name the formats of buffers.
 *
 * The codes are those of <drm_fourcc.h>. Wayland's wl_shm uses the same, except that it has 0 and
 * 1 for ARGB8888 and XRGB8888. */
#ifndef SCORIA_FOURCC_H
#define SCORIA_FOURCC_H

#include <scoria/resources.h>

#ifdef __cplusplus
extern "C" {
#endif

/* SCO_FOURCC('X', 'R', '2', '4') is DRM_FORMAT_XRGB8888. */
#define SCO_FOURCC(a, b, c, d) \
    ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

/* Owned by the library, which may append fields. */
typedef struct sco_fourcc_info {
    uint32_t fourcc;
    const char *name;    /* such as "XRGB8888" */
    sco_format format;   /* has the same bytes; never an _SRGB one */
    const char *swizzle; /* of the view that puts the channels in order, or NULL if they are */
    bool opaque;         /* it has no alpha, or padding in its place */
} sco_fourcc_info;

/* NULL for a code that is unknown, or is not RGB in one plane. Any thread may call it. */
SCO_API const sco_fourcc_info *sco_fourcc_find(uint32_t fourcc);
/* Each known code in turn, the commonest first, and then NULL. Any thread may call it. */
SCO_API const sco_fourcc_info *sco_fourcc_at(size_t index);

/* Whether the device's own images of this code can have all of the sco_image_usage bits. SAMPLED
 * includes filtering, and TARGET blending. */
SCO_API bool sco_fourcc_is_supported(const sco_gpu *gpu, uint32_t fourcc, uint32_t usage);
/* Returns how many codes are supported, and stores the first `capacity` of them. */
SCO_API size_t sco_fourcc_list(const sco_gpu *gpu, uint32_t usage, uint32_t *fourccs,
                               size_t capacity);

#ifdef __cplusplus
}
#endif

#endif

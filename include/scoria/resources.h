/* Buffers, images and samplers.
 *
 * Handles are checked: using a destroyed one is an SCO_ERROR_STALE_HANDLE. Destroying, resizing
 * or writing a resource that submitted frames still use is safe, and does not change what they
 * see. It does change what the frame that is being built will see, for all of its passes.
 *
 * A resource that passes can write or copy is *tracked*: every pass that touches it must declare
 * it (frame.h). The others, such as plain textures and meshes, need no declaration. */
#ifndef SCORIA_RESOURCES_H
#define SCORIA_RESOURCES_H

#include <scoria/format.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_buffer {
    uint64_t id;
} sco_buffer;

typedef enum sco_buffer_usage {
    SCO_BUFFER_VERTEX = 1 << 0,
    SCO_BUFFER_INDEX = 1 << 1,
    SCO_BUFFER_UNIFORM = 1 << 2,
    SCO_BUFFER_STORAGE = 1 << 3, /* shaders read it as a `readonly buffer` */
    SCO_BUFFER_INDIRECT = 1 << 4,
    /* Each of the rest makes the buffer tracked. */
    SCO_BUFFER_WRITABLE = 1 << 5, /* shaders read and write it as a `buffer` */
    SCO_BUFFER_COPY = 1 << 6,     /* copy passes read and write it */
    SCO_BUFFER_READBACK = 1 << 7, /* like COPY, and kept where the CPU reads it without a copy */
} sco_buffer_usage;

typedef struct sco_buffer_desc {
    uint32_t struct_size;
    const char *label;
    uint64_t size;
    uint32_t usage;   /* sco_buffer_usage bits. Default: all that leave it untracked */
    const void *data; /* `size` bytes. Default: the contents are undefined */
    sco_refill refill;
} sco_buffer_desc;
#define SCO_BUFFER_DESC(...) SCO_DESC(sco_buffer_desc, __VA_ARGS__)

/* Part of a buffer. A size of 0 means the rest of it. */
typedef struct sco_range {
    sco_buffer buffer;
    uint64_t offset;
    uint64_t size;
} sco_range;

SCO_API sco_buffer sco_buffer_create(sco_gpu *gpu, const sco_buffer_desc *desc, sco_error *error);
SCO_API void sco_buffer_destroy(sco_gpu *gpu, sco_buffer buffer);
/* 0 for a stale handle. */
SCO_API uint64_t sco_buffer_size(const sco_gpu *gpu, sco_buffer buffer);
/* Keeps the handle, and the contents as far as they fit. */
SCO_API bool sco_buffer_resize(sco_gpu *gpu, sco_buffer buffer, uint64_t size, sco_error *error);

/* Copies the data now; the next frame that is submitted sees it. */
SCO_API bool sco_buffer_write(sco_gpu *gpu, sco_buffer buffer, uint64_t offset, const void *data,
                              size_t size, sco_error *error);
/* Waits for the submitted frames that use the buffer. A READBACK buffer whose frame is done is
 * read without any wait. */
SCO_API bool sco_buffer_read(sco_gpu *gpu, sco_buffer buffer, uint64_t offset, void *data,
                             size_t size, sco_error *error);

/* An image, or a view of part of one. Row 0 is the top. */
typedef struct sco_image {
    uint64_t id;
} sco_image;

typedef enum sco_image_type {
    SCO_IMAGE_2D = 1,
    SCO_IMAGE_2D_ARRAY,
    SCO_IMAGE_CUBE, /* six layers: +X, -X, +Y, -Y, +Z, -Z */
    SCO_IMAGE_CUBE_ARRAY,
    SCO_IMAGE_3D,
} sco_image_type;

typedef enum sco_image_usage {
    SCO_IMAGE_SAMPLED = 1 << 0,
    /* Each of the rest makes the image tracked. */
    SCO_IMAGE_TARGET = 1 << 1,  /* a pass's colour, resolve or depth target */
    SCO_IMAGE_STORAGE = 1 << 2, /* shaders read and write it as an `image2D` or the like */
    SCO_IMAGE_COPY = 1 << 3,    /* copy passes read and write it; so may sco_image_read */
} sco_image_usage;

/* As `mips`: every level down to 1x1. */
#define SCO_ALL_MIPS UINT32_MAX

typedef struct sco_image_desc {
    uint32_t struct_size;
    const char *label;
    sco_image_type type; /* default 2D, or 2D_ARRAY with several layers, or 3D with a depth */
    sco_format format;   /* default RGBA8_SRGB */
    uint32_t width;
    uint32_t height;
    uint32_t depth;   /* default 1 */
    uint32_t layers;  /* default 1, or 6 for a cube */
    uint32_t mips;    /* default 1 */
    uint32_t samples; /* default 1 */
    /* sco_image_usage bits. Default: SAMPLED if there is `data` or the format cannot be a target,
     * else SAMPLED | TARGET | COPY. For a compute shader's result, ask for STORAGE, with COPY to
     * read it back, and for a format that is not an _SRGB one. */
    uint32_t usage;
    /* Lets views see the image as the sRGB or the plain twin of its format. */
    bool srgb_views;
    /* Tightly packed: level 0 of every layer, then level 1 of every layer, and so on. Give either
     * all levels, or only the first and the rest are generated. Default: undefined contents. */
    const void *data;
    size_t data_size;
    sco_refill refill;
} sco_image_desc;
#define SCO_IMAGE_DESC(...) SCO_DESC(sco_image_desc, __VA_ARGS__)

/* Part of one mip level, in texels. A size or count of 0 means the rest. */
typedef struct sco_region {
    uint32_t x;
    uint32_t y;
    uint32_t width;
    uint32_t height;
    uint32_t z;
    uint32_t depth;
    uint32_t mip;
    uint32_t layer;
    uint32_t layers;
} sco_region;

/* Where texels lie in an image, and how they lie in memory. */
typedef struct sco_texels_desc {
    uint32_t struct_size;
    sco_region region;
    size_t row_pitch;   /* bytes from one row (of blocks) to the next. Default: tightly packed */
    bool generate_mips; /* after a write, remake the levels below from this one */
} sco_texels_desc;
#define SCO_TEXELS_DESC(...) SCO_DESC(sco_texels_desc, __VA_ARGS__)

typedef struct sco_view_desc {
    uint32_t struct_size;
    const char *label;
    sco_image_type type; /* default: 2D for one layer of several, else the image's */
    sco_format format;   /* default the image's; see `srgb_views` */
    uint32_t mip;
    uint32_t mips; /* default: the rest */
    uint32_t layer;
    uint32_t layers; /* default: the rest */
    /* What sampling gives for r, g, b and a: four of the letters "rgba01", such as "rrr1". Copies
     * would ignore it, so such a view describes itself as only SAMPLED. */
    const char *swizzle;
} sco_view_desc;
#define SCO_VIEW_DESC(...) SCO_DESC(sco_view_desc, __VA_ARGS__)

SCO_API sco_image sco_image_create(sco_gpu *gpu, const sco_image_desc *desc, sco_error *error);
/* A handle to some levels and layers of an image, usable wherever an image is. Destroy it with
 * sco_image_destroy, or let it end with the image. */
SCO_API sco_image sco_image_create_view(sco_gpu *gpu, sco_image image, const sco_view_desc *desc,
                                        sco_error *error);
SCO_API void sco_image_destroy(sco_gpu *gpu, sco_image image);

/* Fills in `desc`, whose struct_size is set, with every default resolved and no data. The label
 * is valid as long as the image. */
SCO_API bool sco_image_describe(const sco_gpu *gpu, sco_image image, sco_image_desc *desc,
                                sco_error *error);
/* Keeps the handle, its views and its places in the texture table. The contents are undefined. */
SCO_API bool sco_image_resize(sco_gpu *gpu, sco_image image, uint32_t width, uint32_t height,
                              sco_error *error);
/* Resizes an image that has SCO_ALL_MIPS to its level `count`, and keeps the contents from there
 * down. For a moment it needs memory for both. */
SCO_API bool sco_image_drop_mips(sco_gpu *gpu, sco_image image, uint32_t count, sco_error *error);

/* Copies the data now; the next frame that is submitted sees it. A NULL `texels` means all of
 * level 0, tightly packed. `size` is the bytes at `data`, which are checked to be enough. */
SCO_API bool sco_image_write(sco_gpu *gpu, sco_image image, const sco_texels_desc *texels,
                             const void *data, size_t size, sco_error *error);
/* Waits for the submitted frames, and reads what they left in the image. */
SCO_API bool sco_image_read(sco_gpu *gpu, sco_image image, const sco_texels_desc *texels,
                            void *data, size_t size, sco_error *error);

/* A sampler whose id is 0 is the default one: trilinear, and clamped to the edge. */
typedef struct sco_sampler {
    uint64_t id;
} sco_sampler;

typedef enum sco_filter {
    SCO_FILTER_LINEAR,
    SCO_FILTER_NEAREST,
} sco_filter;

typedef enum sco_wrap {
    SCO_WRAP_CLAMP,
    SCO_WRAP_REPEAT,
    SCO_WRAP_MIRROR,
    SCO_WRAP_BORDER, /* transparent black outside */
} sco_wrap;

/* The new value is on the left: LESS passes where new < stored. */
typedef enum sco_compare {
    SCO_COMPARE_NONE, /* no test */
    SCO_COMPARE_NEVER,
    SCO_COMPARE_LESS,
    SCO_COMPARE_EQUAL,
    SCO_COMPARE_LESS_EQUAL,
    SCO_COMPARE_GREATER,
    SCO_COMPARE_NOT_EQUAL,
    SCO_COMPARE_GREATER_EQUAL,
    SCO_COMPARE_ALWAYS,
} sco_compare;

typedef struct sco_sampler_desc {
    uint32_t struct_size;
    sco_filter min_filter;
    sco_filter mag_filter;
    sco_filter mip_filter;
    bool no_mips; /* samples the first level alone */
    sco_wrap wrap_u;
    sco_wrap wrap_v;
    sco_wrap wrap_w;
    float anisotropy; /* lowered to what the device has. Default 1 */
    float lod_bias;
    sco_compare compare; /* for shadow samplers */
} sco_sampler_desc;
#define SCO_SAMPLER_DESC(...) SCO_DESC(sco_sampler_desc, __VA_ARGS__)

/* Equal descriptors give the same sampler, which lives as long as the gpu. */
SCO_API sco_sampler sco_sampler_get(sco_gpu *gpu, const sco_sampler_desc *desc, sco_error *error);

/* The texture table, for bindless drawing; it needs SCO_FEATURE_TEXTURE_TABLE. Shaders see
 *
 *     layout(set = 1, binding = 0) uniform sampler2D textures[];
 *
 * Returns the 2D image's index, or 0 on failure. Destroying the image frees its indices. A pass
 * that reaches a tracked image this way must still declare it, which cannot be checked. */
SCO_API uint32_t sco_table_add(sco_gpu *gpu, sco_image image, sco_sampler sampler,
                               sco_error *error);
SCO_API void sco_table_remove(sco_gpu *gpu, uint32_t index);

#ifdef __cplusplus
}
#endif

#endif

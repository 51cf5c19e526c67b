/* Pictures in memory, and to and from files.
 *
 * The struct is plain data. The functions are in libscoria-import; any thread may call them, and
 * their `host` may be NULL. */
#ifndef SCORIA_PICTURE_H
#define SCORIA_PICTURE_H

#include <scoria/base.h>
#include <scoria/limits.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum sco_pixel_format {
    SCO_PIXEL_RGBA8,   /* as the file has it, which for colours means sRGB */
    SCO_PIXEL_RGBA16F, /* linear */
    SCO_PIXEL_RGBA32F, /* linear */
} sco_pixel_format;

/* Rows run from the top, with no padding between them. Alpha is straight. */
typedef struct sco_picture {
    uint32_t width;
    uint32_t height;
    sco_pixel_format format;
    void *pixels;
} sco_picture;

static inline size_t sco_pixel_size(sco_pixel_format format)
{
    return format == SCO_PIXEL_RGBA32F ? 16 : format == SCO_PIXEL_RGBA16F ? 8 : 4;
}

typedef struct sco_picture_load_desc {
    uint32_t struct_size;
    sco_host *host;

    /* The most pixels along a side that are of use. A larger picture may come back reduced where
     * that is quicker, but never with its longer side below this. Default: full size. */
    uint32_t size_hint;
    bool skip_pixels;  /* read only the size and format, and leave `pixels` NULL */
    sco_limits limits; /* `file_size`, `decoded_size` and `picture_pixels` apply */
} sco_picture_load_desc;
#define SCO_PICTURE_LOAD_DESC(...) SCO_DESC(sco_picture_load_desc, __VA_ARGS__)

/* Reads PNG, JPEG, WebP, TGA, BMP, DDS and KTX2 as RGBA8, and Radiance HDR and OpenEXR as RGBA32F.
 * BC6H in DDS or KTX2 is RGBA16F. The contents decide which it is, not the name. `desc` may be
 * NULL. */
SCO_API sco_picture *sco_picture_load(const char *path, const sco_picture_load_desc *desc,
                                      sco_error *error);
SCO_API sco_picture *sco_picture_decode(const void *data, size_t size,
                                        const sco_picture_load_desc *desc, sco_error *error);
/* Only for what the two functions above returned. */
SCO_API void sco_picture_destroy(sco_picture *picture);

typedef enum sco_picture_type {
    SCO_PICTURE_AUTO, /* by the path's extension; PNG where there is no path */
    SCO_PICTURE_PNG,
    SCO_PICTURE_JPEG, /* has no alpha: the picture is laid over white */
    SCO_PICTURE_WEBP,
    SCO_PICTURE_EXR, /* half floats, with alpha multiplied in as the format demands */
} sco_picture_type;

/* The type that .png, .jpg, .jpeg, .webp or .exr names, in any case; otherwise SCO_PICTURE_AUTO. */
SCO_API sco_picture_type sco_picture_type_from_path(const char *path);

typedef struct sco_picture_save_desc {
    uint32_t struct_size;
    sco_host *host;
    sco_picture_type type;
    uint32_t quality;  /* 1 to 100, for JPEG and WebP. Default 92. WebP at 100 is lossless */
    sco_limits limits; /* `output_pixels` applies */
    /* The picture's values are multiplied by alpha, as what a canvas or a composer draws is. They
     * are divided again, since files hold straight alpha. */
    bool premultiplied;
} sco_picture_save_desc;
#define SCO_PICTURE_SAVE_DESC(...) SCO_DESC(sco_picture_save_desc, __VA_ARGS__)

/* Any pixel format can be saved as any type: floats are clamped and sRGB-encoded for the 8-bit
 * types, and bytes are sRGB-decoded for EXR. The file appears whole or not at all. `desc` may be
 * NULL. */
SCO_API bool sco_picture_save(const sco_picture *picture, const char *path,
                              const sco_picture_save_desc *desc, sco_error *error);

/* The bytes of a file, in memory. */
typedef struct sco_blob {
    const void *data;
    size_t size;
} sco_blob;

/* Like sco_picture_save, but into memory. */
SCO_API sco_blob *sco_picture_encode(const sco_picture *picture, const sco_picture_save_desc *desc,
                                     sco_error *error);
SCO_API void sco_blob_destroy(sco_blob *blob);
/* Writes any bytes to a file, which appears whole or not at all. */
SCO_API bool sco_blob_save(const sco_blob *blob, const char *path, sco_error *error);

#ifdef __cplusplus
}
#endif

#endif

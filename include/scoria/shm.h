/* Pixels in shared memory, such as Wayland's wl_shm buffers: copied into images, or used in place.
 *
 * Thread safety: as the gpu. */
#ifndef SCORIA_SHM_H
#define SCORIA_SHM_H

#include <scoria/fourcc.h>
#include <scoria/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

/* All of it may come from an untrusted client, and is checked before anything is read. `data` is
 * read only during the call and on the calling thread, where the caller can catch SIGBUS. */
typedef struct sco_shm_desc {
    uint32_t struct_size;
    const char *label;
    uint32_t fourcc;
    uint32_t width;
    uint32_t height;
    size_t stride;     /* any number of bytes that holds a row. Default: tightly packed */
    const void *data;  /* it need not be aligned */
    size_t size;       /* the bytes at `data` */
    sco_refill refill; /* for sco_shm_upload */
} sco_shm_desc;
#define SCO_SHM_DESC(...) SCO_DESC(sco_shm_desc, __VA_ARGS__)

/* Copies the pixels into a new image, whose sampling gives the channels in order. Padding comes as
 * alpha: see sco_fourcc_info. It has SCO_IMAGE_COPY unless the format has a swizzle. End it with
 * sco_image_destroy. */
SCO_API sco_image sco_shm_upload(sco_gpu *gpu, const sco_shm_desc *desc, sco_error *error);

/* Copies only the damage into an image of the same size and format, which may have come from
 * another buffer. Damage outside the image is ignored, and more than 64 rectangles are taken as
 * the one around them. NULL means all of the image. */
SCO_API bool sco_shm_update(sco_gpu *gpu, sco_image image, const sco_shm_desc *desc,
                            const sco_rect *damage, size_t damage_count, sco_error *error);

/* Part of a file that the device uses in place. That is safe only while the file cannot shrink:
 * nothing can catch the fault of a device or of a driver's thread. So it must be a memfd with
 * F_SEAL_SHRINK, or be trusted. The library maps it anew, for as long as the device needs it. */
typedef struct sco_shm_import_desc {
    uint32_t struct_size;
    const char *label;
    int fd; /* open for writing. It stays the caller's, who may close it right after the call */
    uint64_t offset;
    size_t size;
    bool trusted; /* the caller vouches that nobody will shrink it. Never for a client's file */

    /* For an image, as in sco_shm_desc. */
    uint32_t fourcc;
    uint32_t width;
    uint32_t height;
    size_t stride;
} sco_shm_import_desc;
#define SCO_SHM_IMPORT_DESC(...) SCO_DESC(sco_shm_import_desc, __VA_ARGS__)

/* Both need SCO_FEATURE_HOST_MEMORY, and even then a driver may refuse some memory, so be ready to
 * copy. What a frame writes is in the file once its ticket is done. Neither can be resized. */

/* A SCO_BUFFER_READBACK buffer, for copy passes to read and write. */
SCO_API sco_buffer sco_shm_import_buffer(sco_gpu *gpu, const sco_shm_import_desc *desc,
                                         sco_error *error);
/* An image to draw into, copy and sample, whose contents are undefined at first. It is
 * SCO_ERROR_UNSUPPORTED unless the stride is the one that the driver gives such an image. */
SCO_API sco_image sco_shm_import_image(sco_gpu *gpu, const sco_shm_import_desc *desc,
                                       sco_error *error);

#ifdef __cplusplus
}
#endif

#endif

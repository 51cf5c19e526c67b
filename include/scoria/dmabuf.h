/* Images that are shared with other processes and devices as Linux DMA-BUFs, and the sync files
 * that order the work on them.
 *
 *     sco_image window = sco_dmabuf_import(gpu, SCO_DMABUF_IMPORT_DESC(.buffer = buffer), &error);
 *
 * Such an image is an ordinary tracked one, which cannot be resized. A frame that uses it takes it
 * over from the outside world before its first use, and hands it back after its last. By default
 * the frame also joins in the kernel's implicit sync: it waits for the work that others have
 * submitted on the buffer, and their later work waits for the frame.
 *
 * No function here takes over a file descriptor that it is given. Those that it gives out are
 * close-on-exec.
 *
 * Thread safety: as the gpu. */
#ifndef SCORIA_DMABUF_H
#define SCORIA_DMABUF_H

#include <scoria/video.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SCO_MODIFIER_LINEAR UINT64_C(0)
/* DRM_FORMAT_MOD_INVALID. It is never listed and always refused: Vulkan cannot learn the layout. */
#define SCO_MODIFIER_IMPLICIT UINT64_C(0x00ffffffffffffff)

enum {
    SCO_MAX_DMABUF_PLANES = 4
};

typedef struct sco_dmabuf_plane {
    int fd;          /* only NV12's planes may lie in different buffers */
    uint32_t offset; /* in bytes */
    uint32_t stride;
} sco_dmabuf_plane;

typedef struct sco_dmabuf {
    uint32_t width;
    uint32_t height;
    uint32_t fourcc; /* a DRM format: one of fourcc.h's, or NV12 */
    uint32_t plane_count;
    uint64_t modifier;
    sco_dmabuf_plane planes[SCO_MAX_DMABUF_PLANES];
} sco_dmabuf;

typedef struct sco_dmabuf_format {
    uint32_t fourcc;
    uint32_t plane_count;
    uint64_t modifier;
} sco_dmabuf_format;

/* The pairs of format and modifier that can be imported with these sco_image_usage bits, such as
 * SCO_IMAGE_SAMPLED or SCO_IMAGE_TARGET. Writes at most `capacity`, and returns how many there
 * are: none without SCO_FEATURE_DMABUF. Those of one format are neighbours. */
SCO_API size_t sco_dmabuf_formats(const sco_gpu *gpu, uint32_t usage, sco_dmabuf_format *formats,
                                  size_t capacity);

typedef struct sco_dmabuf_import_desc {
    uint32_t struct_size;
    const char *label;
    sco_dmabuf buffer; /* its fds stay the caller's, who may close them right after the call */
    /* sco_image_usage bits. Default: SAMPLED. SAMPLED and COPY are added where the modifier allows;
     * sco_image_describe tells. With SAMPLED alone, nothing may write it. */
    uint32_t usage;
    bool srgb; /* gives the image the _SRGB twin of its format, if that has one */

    /* For NV12, which can only be read. Its image is an opaque RGBA8 one, into which each frame
     * that reads it converts the buffer first. */
    sco_video_matrix matrix;
    sco_chroma_siting siting;
    bool full_range;
} sco_dmabuf_import_desc;
#define SCO_DMABUF_IMPORT_DESC(...) SCO_DESC(sco_dmabuf_import_desc, __VA_ARGS__)

/* Needs SCO_FEATURE_DMABUF. The buffer may come from an untrusted client: all of it is checked.
 * Sampling gives the channels in order; where the fourcc is `opaque`, alpha is to be ignored, as
 * with SCO_IMAGE_OPAQUE. End the image with sco_image_destroy. */
SCO_API sco_image sco_dmabuf_import(sco_gpu *gpu, const sco_dmabuf_import_desc *desc,
                                    sco_error *error);

typedef struct sco_dmabuf_export_desc {
    uint32_t struct_size;
    const char *label;
    uint32_t width;
    uint32_t height;
    uint32_t fourcc; /* one of fourcc.h's */
    /* Those that the receiver takes; the driver picks one. Default: SCO_MODIFIER_LINEAR. */
    const uint64_t *modifiers;
    size_t modifier_count;
    uint32_t usage; /* as for an import, but the default is TARGET */
    bool srgb;
} sco_dmabuf_export_desc;
#define SCO_DMABUF_EXPORT_DESC(...) SCO_DESC(sco_dmabuf_export_desc, __VA_ARGS__)

/* Makes an image with undefined contents, and describes its memory in `buffer`. Each plane gets an
 * fd of its own, which the caller closes; they keep the memory alive after the image has ended.
 * On failure `buffer` has no planes. It waits for the submitted frames, and needs
 * SCO_FEATURE_DMABUF. */
SCO_API sco_image sco_dmabuf_export(sco_gpu *gpu, const sco_dmabuf_export_desc *desc,
                                    sco_dmabuf *buffer, sco_error *error);

/* The next three work on any device. Without SCO_FEATURE_SYNC_FILES it is sco_frame_submit that
 * waits, for a limited time, and not the device. As ever, it also reports their errors. */

/* The frame's passes start once the sync file has signalled, except `async` ones that use no
 * DMA-BUF. `fd` stays the caller's, who may close it right after the call.
 * -1 stands for one that has signalled. */
SCO_API void sco_frame_wait_sync_file(sco_frame *frame, int fd);

/* Has the submit store in `*fd` a sync file that signals at the frame's end, which the caller
 * closes even if the submit fails. It is -1 if there is nothing left to wait for. `fd` must be
 * valid until then. A frame gives only one. */
SCO_API void sco_frame_signal_sync_file(sco_frame *frame, int *fd);

/* Keeps this frame out of an image's implicit sync, for a buffer whose owner uses sync files. It
 * does nothing to an image that is no DMA-BUF. */
SCO_API void sco_frame_skip_implicit_sync(sco_frame *frame, sco_image image);

#ifdef __cplusplus
}
#endif

#endif

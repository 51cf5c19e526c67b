/* Images whose memory is a DMA-BUF. Each section names the file that looks after it. */
#pragma once

#include <scoria/dmabuf.h>
#include <scoria/fourcc.h>

#include "gpu/view.h"

#define SCO_FOURCC_NV12 SCO_FOURCC('N', 'V', '1', '2')

/* dmabuf_formats.c */

enum {
    SCO_MAX_MODIFIERS = 128 /* of one format; drivers have a few dozen at most */
};

typedef struct sco_modifiers {
    uint32_t count;
    VkDrmFormatModifierPropertiesEXT items[SCO_MAX_MODIFIERS];
} sco_modifiers;

/* All that decides whether a modifier will do. */
typedef struct sco_dmabuf_kind {
    sco_image_shape shape;
    uint32_t usage;
    uint32_t wished_usage; /* what is added to it where the modifiers allow */
    const char *swizzle;
    bool is_export;
} sco_dmabuf_kind;

/* Checks `image`, whose format says only whether it is to be sRGB, and an RGB fourcc. */
bool sco_dmabuf_kind_read(const sco_gpu *gpu, uint32_t fourcc, const sco_image_desc *image,
                          sco_dmabuf_kind *kind, sco_error *error);
/* Keeps those of `wanted` that suit the kind, and gives it the wished usage that all of them
 * allow. Fails if none is left. */
bool sco_modifiers_choose(const sco_gpu *gpu, sco_dmabuf_kind *kind, const uint64_t *wanted,
                          size_t wanted_count, sco_modifiers *chosen, sco_error *error);
/* NULL if it is not among them. */
const VkDrmFormatModifierPropertiesEXT *sco_modifiers_find(const sco_modifiers *list,
                                                           uint64_t modifier);

/* dmabuf_image.c */

/* What a shared image has in place of an allocation. */
typedef struct sco_foreign {
    VkDeviceMemory memory;
    int fd;                  /* our own, for implicit sync */
    uint64_t explicit_frame; /* one more than the number of a frame that skips it */

    /* How it lies there, which is all that it takes to import it, the first time or again. */
    uint64_t modifier;
    uint32_t plane_count;
    VkSubresourceLayout planes[SCO_MAX_DMABUF_PLANES];
} sco_foreign;

/* Storage with no Vulkan image or memory yet. */
sco_resource *sco_foreign_storage(sco_gpu *gpu, const char *label, const sco_dmabuf_kind *kind,
                                  sco_error *error);
/* `layout` gives the modifier, or a list of them. */
bool sco_foreign_make_image(sco_gpu *gpu, sco_resource *image, const void *layout,
                            sco_error *error);
void sco_foreign_keep_layout(sco_foreign *foreign, const sco_dmabuf *buffer);
/* `sharing` says how the memory is imported or exported. */
bool sco_foreign_allocate(sco_gpu *gpu, sco_resource *image, VkMemoryRequirements needs,
                          const void *sharing, sco_error *error);
bool sco_foreign_bind(sco_gpu *gpu, const sco_resource *image, sco_error *error);
VkSubresourceLayout sco_foreign_plane(sco_gpu *gpu, const sco_resource *image, uint32_t plane);
/* These two accept NULL. The second follows the first. */
void sco_foreign_drop(sco_gpu *gpu, sco_foreign *foreign);
void sco_foreign_destroy(sco_gpu *gpu, sco_foreign *foreign);

/* dmabuf_import.c */

/* The buffer's size and fourcc are not looked at: `kind` stands for them. */
sco_image sco_dmabuf_import_as(sco_gpu *gpu, const char *label, sco_dmabuf_kind kind,
                               const sco_dmabuf *buffer, sco_error *error);

/* Gives storage that has its fd and layout a Vulkan image and memory. */
bool sco_foreign_import(sco_gpu *gpu, sco_resource *image, sco_error *error);

/* dmabuf_video.c */

sco_image sco_dmabuf_import_video(sco_gpu *gpu, const sco_dmabuf_import_desc *desc,
                                  sco_error *error);
/* Puts the conversion of each imported video that the frame reads before all of its passes. */
void sco_dmabuf_convert_videos(sco_frame *frame);
/* Ends what an image was converted from, if anything. */
void sco_dmabuf_forget_video(sco_resource *image);

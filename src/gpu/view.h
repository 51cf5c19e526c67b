/* Image handles. Each is a view of some storage: an image's own handle sees all of it. */
#pragma once

#include "gpu/buffer.h"
#include "gpu/image.h"

/* It has no padding, so that it can be hashed. */
typedef struct sco_view_range {
    sco_image_type type;
    sco_format format;
    uint32_t mip;
    uint32_t mips;
    uint32_t layer;
    uint32_t layers;
    VkComponentMapping swizzle;
} sco_view_range;

typedef struct sco_view_objects {
    sco_garbage garbage;
    VkImageView shader; /* NULL where the usage has no need of it */
    VkImageView target;
} sco_view_objects;

typedef struct sco_view {
    sco_resource *storage;
    sco_view_objects *objects; /* a transient's are borrowed, and NULL until the submit */
    sco_view_range range;
    uint32_t levels;    /* the range's, as a mask */
    uint32_t abilities; /* of its format */
    bool has_all_mips;  /* so that resizing changes their number */
    sco_image root;     /* the image's own handle */
    sco_image next;     /* a list of the views of one image, which starts at the root */
    sco_image previous;
    uint32_t first_table_entry;
} sco_view;

static inline sco_view *sco_view_get(const sco_gpu *gpu, sco_image image, sco_error *error)
{
    sco_view *view = sco_pool_get(&gpu->images, image.id);
    if (!view)
        sco_fail_stale(error, "image", image.id);
    return view;
}

static inline bool sco_view_is_swizzled(const sco_view *view)
{
    const VkComponentMapping *swizzle = &view->range.swizzle;
    return swizzle->r | swizzle->g | swizzle->b | swizzle->a;
}

/* NULL after the last. */
static inline sco_view *sco_view_next(const sco_gpu *gpu, const sco_view *view)
{
    return sco_pool_get(&gpu->images, view->next.id);
}

/* Gives storage its root handle. On failure the storage stays the caller's. */
sco_image sco_view_adopt(sco_gpu *gpu, sco_resource *storage, sco_error *error);
/* The same, with letters as in sco_view_desc, or NULL. */
sco_image sco_view_adopt_swizzled(sco_gpu *gpu, sco_resource *storage, const char *swizzle,
                                  sco_error *error);
/* Sets the channels of a zeroed mapping that differ from "rgba". */
bool sco_swizzle_read(const char *letters, VkComponentMapping *swizzle, sco_error *error);
/* Ends a valid handle; a root takes its views with it, and retires the storage. */
void sco_view_remove(sco_gpu *gpu, sco_image image);
/* Points an image and its views at other storage, and retires the old. On failure nothing has
 * changed. */
bool sco_view_move(sco_gpu *gpu, sco_view *root, sco_resource *storage, sco_error *error);
void sco_images_destroy_all(sco_gpu *gpu);
/* Those of frames and windows must have gone. */
void sco_images_drop(sco_gpu *gpu);
bool sco_images_remake(sco_gpu *gpu, sco_error *error);

sco_view_objects *sco_view_objects_create(sco_gpu *gpu, const sco_resource *storage,
                                          const sco_view_range *range, sco_error *error);
/* At once; the signature is that of a garbage release. */
void sco_view_objects_destroy(sco_gpu *gpu, void *objects);

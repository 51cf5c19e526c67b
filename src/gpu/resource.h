/* The storage behind a buffer or image handle. Resizing gives the handle a new one. */
#pragma once

#include <stdatomic.h>

#include "gpu/gpu.h"
#include "gpu/mapping.h"
#include "gpu/memory.h"

typedef enum sco_origin {
    SCO_ORIGIN_USER,
    SCO_ORIGIN_FRAME, /* a transient image, or a stream's buffer */
    SCO_ORIGIN_WINDOW,
} sco_origin;

typedef struct sco_image_shape {
    sco_image_type type;
    sco_format format;
    uint32_t width;
    uint32_t height;
    uint32_t depth;
    uint32_t layers;
    uint32_t mips;
    uint32_t samples;
    uint32_t srgb_views; /* a whole word, so that the struct has no padding and can be hashed */
    VkFormat planar;     /* if set, the multi-planar format that it has in place of `format` */
} sco_image_shape;

typedef struct sco_resource {
    sco_garbage garbage;
    VkBuffer buffer;
    VkImage image;
    uint64_t size;  /* of a buffer */
    uint32_t usage; /* sco_buffer_usage or sco_image_usage bits */
    bool is_image;
    bool is_tracked;
    bool is_read_only; /* another's DMA-BUF, imported only to be sampled and copied from */
    bool is_acquired;  /* a window's image, in the frame that may draw to it */
    sco_origin origin;
    _Atomic uint64_t last_use; /* a ticket; an image that is only sampled keeps its upload's */

    sco_image_shape shape;
    const VkSamplerYcbcrConversion
        *conversion; /* for the views of a multi-planar image; borrowed */
    sco_allocation memory;
    struct sco_foreign *foreign; /* in its place, for a DMA-BUF */
    struct sco_video *source;    /* an imported video, which frames convert into this image */
    sco_mapping mapping;         /* if set, `memory` is this file, and not the allocator's */
    sco_level_state states[SCO_MAX_LEVELS];

    /* Its place in the graph that is being built; SCO_NONE between submits. */
    uint32_t graph_index;
    uint32_t written_levels; /* of a transient, by the passes so far */

    /* What the queued transfers do with it; see transfers.c. */
    struct sco_resource_transfers {
        uint64_t batch;
        uint32_t wave;
        uint64_t start;
        uint64_t end;
    } transfers;

    sco_refill refill;
    bool was_filled; /* by the CPU */
    bool is_wanting; /* a rebuild took its contents, and it has not been filled since */

    char label[SCO_LABEL_SIZE];
} sco_resource;

/* Zeroed but for the label and what marks it as unused. NULL when memory is short. */
sco_resource *sco_resource_new(sco_gpu *gpu, const char *label, sco_error *error);
/* Frees it, with its Vulkan object and memory, once the device is done with them. */
void sco_resource_retire(sco_gpu *gpu, sco_resource *resource);

/* Destroys its Vulkan object and memory at once, and forgets what state they were in. */
void sco_resource_drop(sco_gpu *gpu, sco_resource *resource);

static inline void sco_resource_mark_filled(sco_resource *resource)
{
    resource->was_filled = true;
    resource->is_wanting = false;
}

/* How queues share a resource: untracked ones belong to all at once. */
typedef struct sco_sharing {
    VkSharingMode mode;
    uint32_t count;
    uint32_t families[SCO_QUEUE_COUNT];
} sco_sharing;
sco_sharing sco_resource_sharing(const sco_gpu *gpu, const sco_resource *resource);

/* Puts `buffer "LABEL": ` or `image "LABEL": ` before the error, and returns false. */
static inline bool sco_resource_blame(const sco_resource *resource, sco_error *error)
{
    sco_error_prefix(error, "%s \"%s\"", resource->is_image ? "image" : "buffer", resource->label);
    return false;
}

/* Fails unless the resource has one of these usage bits; `flag` names the one to add. */
bool sco_resource_require(const sco_resource *resource, uint32_t usage, const char *flag,
                          const char *purpose, sco_error *error);

static inline bool sco_resource_check_writable(const sco_resource *resource, sco_error *error)
{
    return !resource->is_read_only ||
           sco_fail(error, SCO_ERROR_USAGE, "\"%s\" was imported only to be read", resource->label);
}

static inline void sco_resource_mark_used(sco_resource *resource, uint64_t ticket)
{
    /* Read first, so that threads which share a resource do not fight over its cache line. */
    if (atomic_load_explicit(&resource->last_use, memory_order_relaxed) != ticket)
        atomic_store_explicit(&resource->last_use, ticket, memory_order_relaxed);
}

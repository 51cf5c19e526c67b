#include "gpu/transient.h"

#include "base/desc.h"
#include "base/hash.h"
#include "gpu/huge_pages.h"

enum {
    MOST_SETS = 4,    /* several windows may take turns */
    SET_PATIENCE = 8, /* frames that a set stays without being used */
    MOST_MEASUREMENTS = 256,
};

typedef struct transient_set {
    sco_garbage garbage;
    uint64_t key;
    uint64_t last_frame;
    uint64_t lent_until; /* the frame's number once its last user has closed */
    SCO_ARRAY(sco_allocation) heaps;
    SCO_ARRAY(VkImage) images;
    sco_map views; /* of sco_view_objects, by image and range */
} transient_set;

typedef struct heap_kind {
    uint32_t type_bits;
    bool is_lazy;
    uint32_t flags; /* for sco_memory_alloc */
    VkDeviceSize alignment;
} heap_kind;

typedef struct measurement {
    uint64_t key;
    VkMemoryRequirements needs;
    uint32_t flags;
} measurement;

struct sco_transients {
    uint64_t frame_number;
    transient_set *sets[MOST_SETS];
    SCO_ARRAY(heap_kind) heaps;          /* of this frame */
    SCO_ARRAY(measurement) measurements; /* remembered, as asking makes a whole image */
    uint64_t taken;
    uint64_t apart;
};

sco_image sco_frame_image(sco_frame *frame, const sco_image_desc *given)
{
    sco_gpu *gpu = frame->gpu;
    sco_image image = {0};
    sco_resource *storage =
        sco_frame_check_open(frame, __func__) ? sco_frame_alloc(frame, 1, sizeof *storage) : NULL;
    if (!storage)
        return image;
    storage->is_image = storage->is_tracked = true;
    storage->origin = SCO_ORIGIN_FRAME;
    storage->graph_index = SCO_NONE;

    sco_image_desc desc;
    sco_error error;
    bool is_valid =
        sco_desc_read(&desc, given, &error) &&
        sco_image_shape_read(gpu, &desc, &storage->shape, &error) &&
        (!desc.data || sco_fail(&error, SCO_ERROR_USAGE, "a frame's image takes no data")) &&
        (sco_array_reserve(gpu->host, &frame->images, frame->images.count + 1) ||
         sco_fail_memory(&error));
    sco_label_copy(storage->label, desc.label);
    if (is_valid)
        image = sco_view_adopt(gpu, storage, &error);
    if (image.id) {
        frame->images.items[frame->images.count++] = image;
    } else {
        sco_resource_blame(storage, &error);
        sco_frame_fail(frame, &error);
    }
    return image;
}

static bool is_live_transient(const sco_graph_resource *entry)
{
    return sco_graph_is_transient(entry) && entry->first_pass != SCO_NONE;
}

/* A target that lives within one pass need never leave a tiled GPU's own memory. */
static bool is_lazy(const sco_graph_resource *entry)
{
    const sco_resource *image = entry->user;
    return image->usage == SCO_IMAGE_TARGET && entry->first_pass == entry->last_pass;
}

/* Covers all that goes into the Vulkan image. */
static uint64_t image_key(const sco_graph_resource *entry, uint64_t seed)
{
    const sco_resource *image = entry->user;
    uint32_t rest[] = {image->usage, is_lazy(entry)};
    return sco_hash(rest, sizeof rest, sco_hash(&image->shape, sizeof image->shape, seed));
}

static bool create_image(sco_gpu *gpu, const sco_graph_resource *entry, VkImage *image,
                         uint32_t *flags, sco_error *error)
{
    sco_image_recipe recipe;
    sco_image_recipe_init(&recipe, gpu, entry->user, is_lazy(entry));
    *flags = SCO_FOR_IMAGE | sco_huge_pages_allow_image(gpu, &recipe);
    return (sco_image_recipe_check(&recipe, gpu, error) &&
            sco_vk_check(gpu->vk.vkCreateImage(gpu->device, &recipe.info, NULL, image), "create it",
                         error)) ||
           sco_resource_blame(entry->user, error);
}

static bool find_needs(sco_frame *frame, const sco_graph_resource *entry, measurement *found,
                       sco_error *error)
{
    sco_gpu *gpu = frame->gpu;
    struct sco_transients *transients = frame->transients;
    uint64_t key = image_key(entry, 0);
    SCO_EACH (known, &transients->measurements) {
        *found = *known;
        if (known->key == key)
            return true;
    }
    VkImage image;
    found->key = key;
    if (!create_image(gpu, entry, &image, &found->flags, error))
        return false;
    gpu->vk.vkGetImageMemoryRequirements(gpu->device, image, &found->needs);
    gpu->vk.vkDestroyImage(gpu->device, image, NULL);
    if (transients->measurements.count == MOST_MEASUREMENTS)
        transients->measurements.count = 0;
    return sco_array_push(gpu->host, &transients->measurements, *found) || sco_fail_memory(error);
}

static bool measure(sco_frame *frame, sco_graph_resource *entry, sco_error *error)
{
    struct sco_transients *transients = frame->transients;
    measurement found;
    if (!find_needs(frame, entry, &found, error))
        return false;
    VkMemoryRequirements needs = found.needs;
    heap_kind kind = {needs.memoryTypeBits,
                      is_lazy(entry) && sco_gpu_has(frame->gpu, SCO_FEATURE_LAZY_MEMORY),
                      found.flags};
    entry->size = needs.size;
    entry->alignment = needs.alignment;
    for (entry->heap = 0; entry->heap < transients->heaps.count; entry->heap++) {
        const heap_kind *other = &transients->heaps.items[entry->heap];
        if (other->type_bits == kind.type_bits && other->is_lazy == kind.is_lazy &&
            other->flags == kind.flags)
            break;
    }
    if (entry->heap == transients->heaps.count &&
        !sco_array_push(frame->gpu->host, &transients->heaps, kind))
        return sco_fail_memory(error);
    heap_kind *heap = &transients->heaps.items[entry->heap];
    heap->alignment = SCO_MAX(heap->alignment, needs.alignment);
    transients->apart += needs.size;
    return true;
}

bool sco_transients_measure(sco_frame *frame)
{
    if (!frame->transients)
        frame->transients = SCO_NEW(frame->gpu->host, struct sco_transients);
    if (!frame->transients)
        return sco_frame_fail_memory(frame);
    frame->transients->heaps.count = 0;
    frame->transients->apart = 0;
    sco_error error;
    SCO_EACH (entry, &frame->graph.resources) {
        if (is_live_transient(entry) && !measure(frame, entry, &error)) {
            sco_frame_fail(frame, &error);
            return false;
        }
    }
    return true;
}

static void release_set(sco_gpu *gpu, void *object)
{
    transient_set *set = object;
    for (size_t i = 0; i < set->views.capacity; i++) {
        if (set->views.entries[i].value)
            sco_view_objects_destroy(gpu, set->views.entries[i].value);
    }
    SCO_EACH (image, &set->images)
        gpu->vk.vkDestroyImage(gpu->device, *image, NULL);
    SCO_EACH (heap, &set->heaps)
        sco_memory_free(gpu, heap);
    sco_map_finish(gpu->host, &set->views);
    sco_array_free(gpu->host, &set->images);
    sco_array_free(gpu->host, &set->heaps);
    sco_free(gpu->host, set);
}

static void retire_set(sco_gpu *gpu, transient_set **set)
{
    if (*set)
        sco_garbage_add(gpu, &(*set)->garbage, release_set);
    *set = NULL;
}

static bool fill_set(sco_frame *frame, transient_set *set, sco_error *error)
{
    sco_gpu *gpu = frame->gpu;
    const sco_graph *graph = &frame->graph;
    if (!sco_array_reserve(gpu->host, &set->heaps, graph->heap_sizes.count) ||
        !sco_array_reserve(gpu->host, &set->images, graph->resources.count))
        return sco_fail_memory(error);
    for (; set->heaps.count < graph->heap_sizes.count; set->heaps.count++) {
        const heap_kind *kind = &frame->transients->heaps.items[set->heaps.count];
        VkMemoryRequirements needs = {graph->heap_sizes.items[set->heaps.count], kind->alignment,
                                      kind->type_bits};
        if (!sco_memory_alloc(gpu, needs, kind->is_lazy ? SCO_MEMORY_LAZY : SCO_MEMORY_DEVICE,
                              kind->flags, &set->heaps.items[set->heaps.count], error)) {
            sco_error_prefix(error, "the frame's images");
            return false;
        }
    }
    SCO_EACH (entry, &graph->resources) {
        VkImage image;
        if (!is_live_transient(entry))
            continue;
        if (!create_image(gpu, entry, &image, &(uint32_t){0}, error))
            return false;
        set->images.items[set->images.count++] = image;
        sco_gpu_name(gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)image, entry->label);
        const sco_allocation *heap = &set->heaps.items[entry->heap];
        if (!sco_vk_check(gpu->vk.vkBindImageMemory(gpu->device, image, heap->memory,
                                                    heap->offset + entry->offset),
                          "bind an image's memory", error))
            return false;
    }
    return true;
}

static transient_set *find_set(sco_frame *frame, uint64_t key, sco_error *error)
{
    transient_set **sets = frame->transients->sets;
    transient_set **oldest = &sets[0];
    for (size_t i = 0; i < MOST_SETS; i++) {
        if (sets[i] && sets[i]->key == key)
            return sets[i];
        if (*oldest && (!sets[i] || sets[i]->last_frame < (*oldest)->last_frame))
            oldest = &sets[i];
    }
    retire_set(frame->gpu, oldest);
    transient_set *set = SCO_NEW(frame->gpu->host, transient_set);
    if (!set) {
        sco_fail_memory(error);
        return NULL;
    }
    if (!fill_set(frame, set, error)) {
        release_set(frame->gpu, set);
        return NULL;
    }
    set->key = key;
    *oldest = set;
    return set;
}

static bool give_view(sco_gpu *gpu, transient_set *set, sco_view *view, sco_error *error)
{
    uint64_t key = sco_hash(&view->range, sizeof view->range, (uint64_t)view->storage->image);
    view->objects = sco_map_get(&set->views, key);
    if (view->objects)
        return true;
    view->objects = sco_view_objects_create(gpu, view->storage, &view->range, error);
    if (!view->objects)
        return false;
    if (sco_map_put(gpu->host, &set->views, key, view->objects))
        return true;
    sco_view_objects_destroy(gpu, view->objects);
    return sco_fail_memory(error);
}

static bool hand_out(sco_frame *frame, transient_set *set, sco_error *error)
{
    set->last_frame = frame->transients->frame_number;
    set->lent_until = frame->number + 1;
    const VkImage *next = set->images.items;
    SCO_EACH (entry, &frame->graph.resources) {
        if (is_live_transient(entry))
            ((sco_resource *)entry->user)->image = *next++;
    }
    SCO_EACH (image, &frame->images) {
        sco_view *view = sco_view_get(frame->gpu, *image, NULL);
        for (; view && view->storage->image; view = sco_view_next(frame->gpu, view)) {
            if (!give_view(frame->gpu, set, view, error))
                return false;
        }
    }
    return true;
}

bool sco_transients_realize(sco_frame *frame)
{
    struct sco_transients *transients = frame->transients;
    transients->frame_number++;
    transients->taken = 0;
    SCO_EACH (size, &frame->graph.heap_sizes)
        transients->taken += *size;

    uint64_t key = 0;
    SCO_EACH (entry, &frame->graph.resources) {
        if (is_live_transient(entry))
            key = image_key(entry, sco_hash(&entry->offset, sizeof entry->offset, key));
    }
    for (size_t i = 0; i < MOST_SETS; i++) {
        const transient_set *set = transients->sets[i];
        if (set && set->key != key && set->last_frame + SET_PATIENCE < transients->frame_number)
            retire_set(frame->gpu, &transients->sets[i]);
    }
    if (!transients->taken)
        return true;

    sco_error error;
    transient_set *set = find_set(frame, key, &error);
    if (set && hand_out(frame, set, &error))
        return true;
    sco_frame_fail(frame, &error);
    return false;
}

void sco_transients_trim(sco_frame *frame)
{
    for (size_t i = 0; frame->transients && i < MOST_SETS; i++) {
        transient_set **set = &frame->transients->sets[i];
        if (*set && (*set)->lent_until <= frame->number)
            retire_set(frame->gpu, set);
    }
}

void sco_transients_destroy(sco_frame *frame)
{
    struct sco_transients *transients = frame->transients;
    if (!transients)
        return;
    for (size_t i = 0; i < MOST_SETS; i++)
        retire_set(frame->gpu, &transients->sets[i]);
    sco_array_free(frame->gpu->host, &transients->heaps);
    sco_array_free(frame->gpu->host, &transients->measurements);
    sco_free(frame->gpu->host, transients);
}

void sco_transients_usage(const sco_frame *frame, uint64_t *taken, uint64_t *apart)
{
    *taken = frame->transients ? frame->transients->taken : 0;
    *apart = frame->transients ? frame->transients->apart : 0;
}

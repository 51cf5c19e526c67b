/* Follows which queue family owns each level of each exclusive resource. A buffer has one level. */
#include "layer/layer.h"

enum {
    MOST_LEVELS = 16
};

typedef struct level_state {
    bool is_owned;
    bool is_released;
    layer_family owner;
    ownership_event release;
} level_state;

typedef struct resource_record {
    const void *handle;
    bool is_exclusive;
    bool is_transient;
    uint32_t level_count;
    level_state levels[MOST_LEVELS];
} resource_record;

static registry resources;

bool is_transient_attachment(VkImage image)
{
    const resource_record *record = registry_find(&resources, image);
    return record && record->is_transient;
}

static bool are_a_pair(const ownership_event *a, const ownership_event *b)
{
    return a->from == b->from && a->to == b->to && a->first_level == b->first_level &&
           a->level_count == b->level_count && a->old_layout == b->old_layout &&
           a->new_layout == b->new_layout;
}

static bool is_foreign(const level_state *level)
{
    return level->is_released && level->release.to == VK_QUEUE_FAMILY_FOREIGN_EXT;
}

static void follow_level(level_state *level, const ownership_event *event, layer_family family)
{
    bool moves = event->from != event->to;
    layer_count.foreign_releases += event->to == VK_QUEUE_FAMILY_FOREIGN_EXT;
    if (event->from == VK_QUEUE_FAMILY_FOREIGN_EXT) {
        if (level->is_owned && !is_foreign(level))
            violation("family %d acquires %p, which was not handed back", family, event->resource);
        layer_count.foreign_acquires++;
    } else if (moves && family == event->to) {
        if (!level->is_released || !are_a_pair(&level->release, event))
            violation("family %d acquires %p with no matching release", family, event->resource);
        layer_count.ownership_transfers++;
    } else if (level->is_released) {
        violation("family %d uses %p, which was released and not acquired", family,
                  event->resource);
    } else if (level->is_owned && level->owner != family && !event->discards) {
        violation("family %d uses %p, which family %d owns", family, event->resource, level->owner);
    }
    *level = (level_state){true, moves && family == event->from, family, *event};
}

void follow_ownership(const ownership_event *event, layer_family family)
{
    resource_record *record = registry_find(&resources, event->resource);
    if (!record || !record->is_exclusive)
        return;
    for (uint32_t i = event->first_level;
         i < record->level_count && i - event->first_level < event->level_count; i++)
        follow_level(&record->levels[i], event, family);
}

static resource_record *remember(const void *handle, VkSharingMode sharing, uint32_t levels)
{
    resource_record *record = registry_add(&resources, handle, sizeof *record);
    record->is_exclusive = sharing == VK_SHARING_MODE_EXCLUSIVE;
    record->level_count = levels < MOST_LEVELS ? levels : MOST_LEVELS;
    return record;
}

static void forget(const void *handle)
{
    resource_record *record = registry_find(&resources, handle);
    for (uint32_t i = 0; record && i < record->level_count; i++) {
        if (record->levels[i].is_released && !is_foreign(&record->levels[i]))
            violation("%p was released and never acquired", handle);
    }
    registry_remove(&resources, record);
}

HOOK(VkResult, CreateBuffer, VkDevice device, const VkBufferCreateInfo *given,
     const VkAllocationCallbacks *callbacks, VkBuffer *buffer)
{
    VkBufferCreateInfo info = *given;
    info.sharingMode = VK_SHARING_MODE_EXCLUSIVE;
    info.queueFamilyIndexCount = 0;
    VkResult result = real_CreateBuffer(device, &info, callbacks, buffer);
    if (result == VK_SUCCESS)
        remember(*buffer, given->sharingMode, 1);
    return result;
}

HOOK(VkResult, CreateImage, VkDevice device, const VkImageCreateInfo *given,
     const VkAllocationCallbacks *callbacks, VkImage *image)
{
    VkImageCreateInfo info = *given;
    info.sharingMode = VK_SHARING_MODE_EXCLUSIVE;
    info.queueFamilyIndexCount = 0;
    VkResult result = create_image_with_modifier(real_CreateImage, device, info, image);
    if (result == VK_SUCCESS)
        remember(*image, given->sharingMode, info.mipLevels)->is_transient =
            info.usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT;
    return result;
}

HOOK(void, DestroyBuffer, VkDevice device, VkBuffer buffer, const VkAllocationCallbacks *callbacks)
{
    forget(buffer);
    real_DestroyBuffer(device, buffer, callbacks);
}

HOOK(void, DestroyImage, VkDevice device, VkImage image, const VkAllocationCallbacks *callbacks)
{
    forget(image);
    forget_modifier(image);
    real_DestroyImage(device, image, callbacks);
}

const layer_hook resource_hooks[] = {
    WRAPS(CreateBuffer), WRAPS(CreateImage), WRAPS(DestroyBuffer), WRAPS(DestroyImage), {0},
};

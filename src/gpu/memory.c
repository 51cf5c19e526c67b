#include "gpu/memory.h"

#include <inttypes.h>

#include "base/system.h"
#include "gpu/allocator.h"
#include "gpu/gpu.h"
#include "gpu/huge_pages.h"

enum {
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
    LAZY = VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT,
};

enum {
    HINTED_SIZE = 2 << 20
};

static const struct {
    VkMemoryPropertyFlags required;
    VkMemoryPropertyFlags preferred;
    VkMemoryPropertyFlags avoided;
} tastes[] = {
    [SCO_MEMORY_DEVICE] = {0, LOCAL, VISIBLE},
    [SCO_MEMORY_SHARED] = {0, LOCAL | VISIBLE, 0},
    [SCO_MEMORY_UPLOAD] = {VISIBLE, 0, LOCAL | CACHED},
    [SCO_MEMORY_READBACK] = {VISIBLE, CACHED, LOCAL},
    [SCO_MEMORY_LAZY] = {0, LOCAL | LAZY, VISIBLE},
};

static VkMemoryPropertyFlags flags_of(const sco_gpu *gpu, uint32_t type)
{
    return gpu->adapter.memory.memoryTypes[type].propertyFlags;
}

uint32_t sco_memory_best_type(const sco_gpu *gpu, uint32_t candidates, sco_memory_use use)
{
    /* Other flags mark protected or uncached memory, which needs features that are off. */
    VkMemoryPropertyFlags allowed = LOCAL | VISIBLE | COHERENT | CACHED | tastes[use].preferred;
    uint32_t best = SCO_NONE;
    int best_score = INT32_MIN;
    SCO_EACH_BIT (type, candidates) {
        VkMemoryPropertyFlags flags = flags_of(gpu, type);
        if ((flags & tastes[use].required) != tastes[use].required || (flags & ~allowed))
            continue;
        int score = 4 * __builtin_popcount(flags & tastes[use].preferred) -
                    __builtin_popcount(flags & tastes[use].avoided);
        if (score > best_score) {
            best = type;
            best_score = score;
        }
    }
    return best;
}

static VkResult alloc_of_type(sco_gpu *gpu, VkMemoryRequirements needs, uint32_t type,
                              bool wants_map, bool for_image, sco_allocation *allocation)
{
    /* A software device's memory is the process's own, and gains from the same hint. */
    bool is_hinted = gpu->adapter.info.type == SCO_DEVICE_SOFTWARE && needs.size >= HINTED_SIZE;
    bool map = (wants_map || is_hinted) && (flags_of(gpu, type) & VISIBLE);
    if (map && !(flags_of(gpu, type) & COHERENT)) {
        /* Whole atoms, so that a flush never reaches into a neighbour. */
        VkDeviceSize atom = gpu->adapter.properties.limits.nonCoherentAtomSize;
        needs.alignment = SCO_MAX(needs.alignment, atom);
        needs.size = sco_align_up(needs.size, atom);
    }
    sco_allocation made = {.size = needs.size, .type = type};
    /* The driver is asked for its budget only when the blocks that are there will not do. */
    VkResult result =
        sco_allocator_alloc(gpu->allocator, needs.alignment, for_image, map, 0, &made);
    if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY)
        result = sco_allocator_alloc(gpu->allocator, needs.alignment, for_image, map,
                                     sco_budget_room(gpu, type), &made);
    if (result != VK_SUCCESS)
        return result;
    if (is_hinted)
        sco_system_expect_filling(made.mapped, made.size);
    made.mapped = wants_map ? made.mapped : NULL;
    *allocation = made;
    return VK_SUCCESS;
}

/* When the best type is full, a slower one beats failing. */
static VkResult alloc_of_any_type(sco_gpu *gpu, VkMemoryRequirements needs, sco_memory_use use,
                                  bool for_image, sco_allocation *allocation)
{
    bool wants_map = use != SCO_MEMORY_DEVICE && use != SCO_MEMORY_LAZY;
    VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    for (uint32_t left = needs.memoryTypeBits; result == VK_ERROR_OUT_OF_DEVICE_MEMORY;) {
        uint32_t type = sco_memory_best_type(gpu, left, use);
        if (type == SCO_NONE)
            break;
        result = alloc_of_type(gpu, needs, type, wants_map, for_image, allocation);
        left &= ~(1u << type);
    }
    return result;
}

bool sco_memory_alloc(sco_gpu *gpu, VkMemoryRequirements needs, sco_memory_use use, uint32_t flags,
                      sco_allocation *allocation, sco_error *error)
{
    if (needs.size > gpu->adapter.max_allocation)
        return sco_fail(error, SCO_ERROR_DEVICE_MEMORY,
                        "it needs %" PRIu64 " MB in one piece, and the device allows %" PRIu64,
                        needs.size >> 20, gpu->adapter.max_allocation >> 20);
    if (flags & SCO_FOR_HUGE_PAGES && sco_huge_pages_alloc(gpu, needs, allocation))
        return true;
    if (use == SCO_MEMORY_SHARED && !sco_gpu_has(gpu, SCO_FEATURE_SHARED_MEMORY))
        use = SCO_MEMORY_DEVICE;
    bool for_image = flags & SCO_FOR_IMAGE;
    VkResult result = alloc_of_any_type(gpu, needs, use, for_image, allocation);
    if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY) {
        if (!sco_budget_drop_caches(gpu, error))
            return false;
        result = alloc_of_any_type(gpu, needs, use, for_image, allocation);
    }
    return result == VK_ERROR_OUT_OF_DEVICE_MEMORY ? sco_budget_fail(gpu, needs.size, error)
                                                   : sco_vk_check(result, "allocate memory", error);
}

void sco_memory_free(sco_gpu *gpu, sco_allocation *allocation)
{
    if (allocation->has_huge_pages)
        sco_huge_pages_free(gpu, allocation);
    else if (allocation->owner)
        sco_allocator_free(gpu->allocator, allocation);
    *allocation = (sco_allocation){0};
}

sco_memory_usage sco_memory_measure(const sco_gpu *gpu)
{
    sco_memory_usage usage =
        gpu->allocator ? sco_allocator_measure(gpu->allocator) : (sco_memory_usage){0};
    usage.used += gpu->huge_page_bytes;
    usage.reserved += gpu->huge_page_bytes;
    return usage;
}

bool sco_memory_is_coherent(const sco_gpu *gpu, const sco_allocation *allocation)
{
    return flags_of(gpu, allocation->type) & COHERENT;
}

static bool synchronise(sco_gpu *gpu, PFN_vkFlushMappedMemoryRanges call,
                        const sco_allocation *allocation, uint64_t offset, uint64_t size,
                        sco_error *error)
{
    if (!size || sco_memory_is_coherent(gpu, allocation))
        return true;
    VkDeviceSize atom = gpu->adapter.properties.limits.nonCoherentAtomSize;
    VkDeviceSize start = offset / atom * atom;
    VkMappedMemoryRange range = {
        VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
        .memory = allocation->memory,
        .offset = allocation->offset + start,
        .size = sco_align_up(offset + size, atom) - start,
    };
    return sco_vk_check(call(gpu->device, 1, &range), "synchronise mapped memory", error);
}

bool sco_memory_flush(sco_gpu *gpu, const sco_allocation *allocation, uint64_t offset,
                      uint64_t size, sco_error *error)
{
    return synchronise(gpu, gpu->vk.vkFlushMappedMemoryRanges, allocation, offset, size, error);
}

bool sco_memory_invalidate(sco_gpu *gpu, const sco_allocation *allocation, uint64_t offset,
                           uint64_t size, sco_error *error)
{
    return synchronise(gpu, gpu->vk.vkInvalidateMappedMemoryRanges, allocation, offset, size,
                       error);
}

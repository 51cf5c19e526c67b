/* Memory that the CPU cannot map, memory that is not coherent, and lazy memory, all on the driver's
 * first type. A real card has a coherent type too; this one has none, so that nothing can dodge. */
#include <string.h>
#include <sys/mman.h>

#include "layer/layer.h"

enum {
    LOCAL_TYPE,
    HOST_TYPE,
    LAZY_TYPE,
    TYPE_COUNT,
};

static const VkPhysicalDeviceMemoryProperties properties = {
    TYPE_COUNT,
    {
        [LOCAL_TYPE] = {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0},
        [HOST_TYPE] = {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, 1},
        [LAZY_TYPE] = {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT |
                       VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT},
    },
    2,
    {{2ull << 30, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}, {4ull << 30}},
};

/* The program maps the shadow. Only a flush or an invalidation moves bytes to or from `real`. */
typedef struct memory_record {
    const void *handle;
    uint32_t type;
    VkDeviceSize size;
    char *real;
    char *shadow;
} memory_record;

static registry memories;
static _Atomic VkDeviceSize heap_usage[2];

static void GetPhysicalDeviceMemoryProperties(VkPhysicalDevice card,
                                              VkPhysicalDeviceMemoryProperties *out)
{
    *out = properties;
}

static void GetPhysicalDeviceMemoryProperties2(VkPhysicalDevice card,
                                               VkPhysicalDeviceMemoryProperties2 *out)
{
    out->memoryProperties = properties;
    VkPhysicalDeviceMemoryBudgetPropertiesEXT *budget =
        find_in_chain(out, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT);
    if (budget)
        *budget = (VkPhysicalDeviceMemoryBudgetPropertiesEXT){
            budget->sType,
            budget->pNext,
            {layer_switch.budget ? layer_switch.budget : LAYER_BUDGET,
             properties.memoryHeaps[1].size},
            {heap_usage[0], heap_usage[1]},
        };
}

static const uint32_t buffer_types = 1u << LOCAL_TYPE | 1u << HOST_TYPE;

static uint32_t image_types(bool is_transient)
{
    return 1u << LOCAL_TYPE | (uint32_t)is_transient << LAZY_TYPE;
}

HOOK(void, GetBufferMemoryRequirements, VkDevice device, VkBuffer buffer, VkMemoryRequirements *out)
{
    real_GetBufferMemoryRequirements(device, buffer, out);
    out->memoryTypeBits = buffer_types;
}

HOOK(void, GetBufferMemoryRequirements2, VkDevice device,
     const VkBufferMemoryRequirementsInfo2 *info, VkMemoryRequirements2 *out)
{
    real_GetBufferMemoryRequirements2(device, info, out);
    out->memoryRequirements.memoryTypeBits = buffer_types;
}

HOOK(void, GetDeviceBufferMemoryRequirements, VkDevice device,
     const VkDeviceBufferMemoryRequirements *info, VkMemoryRequirements2 *out)
{
    real_GetDeviceBufferMemoryRequirements(device, info, out);
    out->memoryRequirements.memoryTypeBits = buffer_types;
}

HOOK(void, GetImageMemoryRequirements, VkDevice device, VkImage image, VkMemoryRequirements *out)
{
    real_GetImageMemoryRequirements(device, image, out);
    out->memoryTypeBits = image_types(is_transient_attachment(image));
}

HOOK(void, GetImageMemoryRequirements2, VkDevice device, const VkImageMemoryRequirementsInfo2 *info,
     VkMemoryRequirements2 *out)
{
    real_GetImageMemoryRequirements2(device, info, out);
    out->memoryRequirements.memoryTypeBits = image_types(is_transient_attachment(info->image));
}

HOOK(void, GetDeviceImageMemoryRequirements, VkDevice device,
     const VkDeviceImageMemoryRequirements *info, VkMemoryRequirements2 *out)
{
    real_GetDeviceImageMemoryRequirements(device, info, out);
    out->memoryRequirements.memoryTypeBits =
        image_types(info->pCreateInfo->usage & VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);
}

static void raise_to(_Atomic uint64_t *peak, uint64_t bytes)
{
    if (bytes > *peak)
        *peak = bytes;
}

static void make_dirty(VkDevice device, VkDeviceMemory memory, VkDeviceSize size);

HOOK(VkResult, AllocateMemory, VkDevice device, const VkMemoryAllocateInfo *given,
     const VkAllocationCallbacks *callbacks, VkDeviceMemory *memory)
{
    uint32_t heap = properties.memoryTypes[given->memoryTypeIndex].heapIndex;
    if (heap == 0 && layer_switch.capacity &&
        heap_usage[0] + given->allocationSize > layer_switch.capacity)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VkMemoryAllocateInfo info = *given;
    info.memoryTypeIndex = 0;
    VkResult result = real_AllocateMemory(device, &info, callbacks, memory);
    if (result != VK_SUCCESS)
        return result;
    if (layer_switch.dirty_memory)
        make_dirty(device, *memory, given->allocationSize);
    memory_record *record = registry_add(&memories, *memory, sizeof *record);
    record->type = given->memoryTypeIndex;
    record->size = given->allocationSize;
    heap_usage[heap] += record->size;
    raise_to(&layer_count.peak_bytes, heap_usage[0] + heap_usage[1]);
    raise_to(&layer_count.peak_local_bytes, heap_usage[0]);
    layer_count.allocations++;
    layer_count.lazy_allocations += record->type == LAZY_TYPE;
    return VK_SUCCESS;
}

HOOK(void, FreeMemory, VkDevice device, VkDeviceMemory memory,
     const VkAllocationCallbacks *callbacks)
{
    memory_record *record = registry_find(&memories, memory);
    if (!record)
        return;
    if (record->shadow)
        munmap(record->shadow, record->size);
    heap_usage[properties.memoryTypes[record->type].heapIndex] -= record->size;
    registry_remove(&memories, record);
    real_FreeMemory(device, memory, callbacks);
}

HOOK(VkResult, MapMemory, VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
     VkDeviceSize size, VkMemoryMapFlags flags, void **out)
{
    memory_record *record = registry_find(&memories, memory);
    if (record->type != HOST_TYPE) {
        violation("device-local memory was mapped");
        return VK_ERROR_MEMORY_MAP_FAILED;
    }
    if (!record->shadow) {
        void *shadow =
            mmap(NULL, record->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (shadow == MAP_FAILED)
            return VK_ERROR_MEMORY_MAP_FAILED;
        record->shadow = shadow;
    }
    *out = record->shadow + offset;
    return real_MapMemory(device, memory, 0, VK_WHOLE_SIZE, flags, (void **)&record->real);
}

static VkResult synchronise(uint32_t count, const VkMappedMemoryRange *ranges, bool to_device)
{
    for (const VkMappedMemoryRange *range = ranges; range < ranges + count; range++) {
        const memory_record *record = registry_find(&memories, range->memory);
        VkDeviceSize left = record->size - range->offset;
        char *real = record->real + range->offset;
        char *shadow = record->shadow + range->offset;
        memcpy(to_device ? real : shadow, to_device ? shadow : real,
               range->size < left ? range->size : left);
    }
    return VK_SUCCESS;
}

static VkResult FlushMappedMemoryRanges(VkDevice device, uint32_t count,
                                        const VkMappedMemoryRange *ranges)
{
    return synchronise(count, ranges, true);
}

static VkResult InvalidateMappedMemoryRanges(VkDevice device, uint32_t count,
                                             const VkMappedMemoryRange *ranges)
{
    return synchronise(count, ranges, false);
}

/* Software drivers need no unmapping. */
static void make_dirty(VkDevice device, VkDeviceMemory memory, VkDeviceSize size)
{
    void *bytes;
    if (real_MapMemory(device, memory, 0, size, 0, &bytes) == VK_SUCCESS)
        memset(bytes, 0xff, size);
}

const layer_hook memory_hooks[] = {
    ADDS(GetPhysicalDeviceMemoryProperties),
    ADDS(GetPhysicalDeviceMemoryProperties2),
    WRAPS(GetBufferMemoryRequirements),
    WRAPS(GetBufferMemoryRequirements2),
    WRAPS(GetDeviceBufferMemoryRequirements),
    WRAPS(GetImageMemoryRequirements),
    WRAPS(GetImageMemoryRequirements2),
    WRAPS(GetDeviceImageMemoryRequirements),
    WRAPS(AllocateMemory),
    WRAPS(FreeMemory),
    WRAPS(MapMemory),
    ADDS(FlushMappedMemoryRanges),
    ADDS(InvalidateMappedMemoryRanges),
    {0},
};

/* The allocator for systems without Vulkan Memory Allocator: first fit, in blocks that grow. */
#include <string.h>

#include "base/array.h"
#include "gpu/allocator.h"

typedef struct memory_gap {
    VkDeviceSize start;
    VkDeviceSize end;
} memory_gap;

typedef struct memory_block {
    struct memory_block *next;
    VkDeviceMemory memory;
    VkDeviceSize size;
    unsigned char *mapped;
    bool for_images;
    bool is_private; /* to one allocation */
    size_t allocation_count;
    /* In order and never touching. It has room for one more than there are allocations, so that
     * freeing cannot fail. */
    SCO_ARRAY(memory_gap) gaps;
} memory_block;

struct sco_allocator {
    sco_host *host;
    VkDevice device;
    const struct VolkDeviceTable *vk;
    VkDeviceSize largest_block;
    memory_block *blocks[VK_MAX_MEMORY_TYPES];
    sco_memory_usage usage;
};

sco_allocator *sco_allocator_create(const sco_instance *instance, const sco_adapter *adapter,
                                    VkDevice device, const struct VolkDeviceTable *vk,
                                    VkDeviceSize block_size)
{
    (void)adapter;
    sco_allocator *allocator = SCO_NEW(instance->host, sco_allocator);
    if (allocator)
        *allocator = (sco_allocator){instance->host, device, vk, block_size};
    return allocator;
}

static void destroy_block(sco_allocator *allocator, memory_block **link)
{
    memory_block *block = *link;
    *link = block->next;
    allocator->usage.reserved -= block->size;
    allocator->usage.blocks--;
    allocator->vk->vkFreeMemory(allocator->device, block->memory, NULL);
    sco_array_free(allocator->host, &block->gaps);
    sco_free(allocator->host, block);
}

void sco_allocator_destroy(sco_allocator *allocator)
{
    if (!allocator)
        return;
    for (size_t type = 0; type < VK_MAX_MEMORY_TYPES; type++) {
        while (allocator->blocks[type])
            destroy_block(allocator, &allocator->blocks[type]);
    }
    sco_free(allocator->host, allocator);
}

void sco_allocator_abandon(sco_allocator *allocator)
{
    (void)allocator; /* it frees through the gpu's table, which by now only forgets */
}

/* On success the block is the first of its type. */
static VkResult add_block(sco_allocator *allocator, uint32_t type, VkDeviceSize size,
                          VkDeviceSize room)
{
    if (size > room)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    memory_block *block = SCO_NEW(allocator->host, memory_block);
    if (!block)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = size,
                                 .memoryTypeIndex = type};
    VkResult result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (sco_array_push(allocator->host, &block->gaps, (memory_gap){0, size}))
        result = allocator->vk->vkAllocateMemory(allocator->device, &info, NULL, &block->memory);
    if (result != VK_SUCCESS) {
        sco_array_free(allocator->host, &block->gaps);
        sco_free(allocator->host, block);
        return result;
    }
    block->size = size;
    block->next = allocator->blocks[type];
    allocator->blocks[type] = block;
    allocator->usage.reserved += size;
    allocator->usage.blocks++;
    return VK_SUCCESS;
}

/* Rounded up to any usual alignment. Otherwise each small buffer would leave a sliver that nothing
 * fits, and that every later search has to pass. */
static VkDeviceSize footprint(const sco_allocation *allocation)
{
    return sco_align_up(allocation->size, 256);
}

static void insert_gap(memory_block *block, size_t index, memory_gap gap)
{
    memory_gap *gaps = block->gaps.items;
    memmove(&gaps[index + 1], &gaps[index], (block->gaps.count++ - index) * sizeof *gaps);
    gaps[index] = gap;
}

static void remove_gap(memory_block *block, size_t index)
{
    memory_gap *gaps = block->gaps.items;
    memmove(&gaps[index], &gaps[index + 1], (--block->gaps.count - index) * sizeof *gaps);
}

/* The index of the first gap that fits, or the number of gaps. */
static size_t find_gap(const memory_block *block, VkDeviceSize size, VkDeviceSize alignment)
{
    size_t index = 0;
    while (index < block->gaps.count &&
           sco_align_up(block->gaps.items[index].start, alignment) + size >
               block->gaps.items[index].end)
        index++;
    return index;
}

static VkResult take(sco_allocator *allocator, memory_block *block, size_t index,
                     VkDeviceSize alignment, bool map, sco_allocation *allocation)
{
    if (!sco_array_reserve(allocator->host, &block->gaps, block->allocation_count + 2))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (map && !block->mapped) {
        void *mapped;
        VkResult result = allocator->vk->vkMapMemory(allocator->device, block->memory, 0,
                                                     VK_WHOLE_SIZE, 0, &mapped);
        if (result != VK_SUCCESS)
            return result;
        block->mapped = mapped;
    }

    memory_gap gap = block->gaps.items[index];
    VkDeviceSize start = sco_align_up(gap.start, alignment);
    remove_gap(block, index);
    if (start + footprint(allocation) < gap.end)
        insert_gap(block, index, (memory_gap){start + footprint(allocation), gap.end});
    if (gap.start < start)
        insert_gap(block, index, (memory_gap){gap.start, start});

    block->allocation_count++;
    allocator->usage.used += allocation->size;
    allocation->memory = block->memory;
    allocation->offset = start;
    allocation->mapped = map ? block->mapped + start : NULL;
    allocation->owner = block;
    return VK_SUCCESS;
}

VkResult sco_allocator_alloc(sco_allocator *allocator, VkDeviceSize alignment, bool for_image,
                             bool map, VkDeviceSize room, sco_allocation *allocation)
{
    memory_block **first = &allocator->blocks[allocation->type];
    VkDeviceSize size = footprint(allocation);
    VkDeviceSize block_size = allocator->largest_block / 16;
    bool is_large = size >= allocator->largest_block / 4;
    for (memory_block *block = *first; block && !is_large; block = block->next) {
        if (block->is_private || block->for_images != for_image)
            continue;
        size_t index = find_gap(block, size, alignment);
        if (index < block->gaps.count)
            return take(allocator, block, index, alignment, map, allocation);
        block_size = SCO_MIN(SCO_MAX(block_size, block->size * 2), allocator->largest_block);
    }

    /* When a whole block does not fit the device any more, the allocation alone still may. */
    bool is_private = size >= block_size || is_large ||
                      add_block(allocator, allocation->type, block_size, room) != VK_SUCCESS;
    VkResult result = is_private ? add_block(allocator, allocation->type, size, room) : VK_SUCCESS;
    if (result != VK_SUCCESS)
        return result;
    (*first)->for_images = for_image;
    (*first)->is_private = is_private;
    result = take(allocator, *first, 0, alignment, map, allocation);
    if (result != VK_SUCCESS)
        destroy_block(allocator, first);
    return result;
}

static void give_back(memory_block *block, memory_gap gap)
{
    size_t index = 0;
    for (size_t end = block->gaps.count; index < end;) {
        size_t middle = (index + end) / 2;
        if (block->gaps.items[middle].start < gap.start)
            index = middle + 1;
        else
            end = middle;
    }
    if (index < block->gaps.count && block->gaps.items[index].start == gap.end) {
        gap.end = block->gaps.items[index].end;
        remove_gap(block, index);
    }
    if (index > 0 && block->gaps.items[index - 1].end == gap.start)
        block->gaps.items[index - 1].end = gap.end;
    else
        insert_gap(block, index, gap);
}

void sco_allocator_free(sco_allocator *allocator, const sco_allocation *allocation)
{
    memory_block *block = allocation->owner;
    give_back(block, (memory_gap){allocation->offset, allocation->offset + footprint(allocation)});
    allocator->usage.used -= allocation->size;
    if (--block->allocation_count)
        return;

    /* One empty block of a kind stays, so that making and destroying in turn is cheap. */
    for (memory_block **link = &allocator->blocks[allocation->type]; *link; link = &(*link)->next) {
        bool is_older_spare = *link != block && !(*link)->allocation_count &&
                              (*link)->for_images == block->for_images;
        if (block->is_private ? *link == block : is_older_spare) {
            destroy_block(allocator, link);
            return;
        }
    }
}

void sco_allocator_trim(sco_allocator *allocator)
{
    for (size_t type = 0; type < VK_MAX_MEMORY_TYPES; type++) {
        for (memory_block **link = &allocator->blocks[type]; *link;) {
            if ((*link)->allocation_count)
                link = &(*link)->next;
            else
                destroy_block(allocator, link);
        }
    }
}

sco_memory_usage sco_allocator_measure(const sco_allocator *allocator)
{
    return allocator->usage;
}

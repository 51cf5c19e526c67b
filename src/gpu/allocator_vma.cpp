/* The allocator for systems that have Vulkan Memory Allocator.
 *
 * VMA keeps its own records in the C heap, not the host's: it does not check for NULL from an
 * allocation callback, and a host may refuse any allocation. */
#include <volk.h>

#define VMA_IMPLEMENTATION
#define VMA_STATIC_VULKAN_FUNCTIONS 0
#define VMA_DYNAMIC_VULKAN_FUNCTIONS 0
#define VMA_STATS_STRING_ENABLED 0
/* VMA never sees a buffer or an image, and plain memory needs nothing newer than Vulkan 1.0. */
#define VMA_VULKAN_VERSION 1000000
/* Else it would choose the block size of a small heap itself, and might overstep the budget. */
#define VMA_SMALL_HEAP_MAX_SIZE 0
#include <vk_mem_alloc.h>

extern "C" {
#include "base/memory.h"
#include "gpu/allocator.h"
}

struct sco_allocator {
    sco_host *host;
    VmaAllocator vma;
    VkDeviceSize largest_block; /* VMA starts at an eighth of it */
    uint32_t heap_count;
    bool is_abandoned;
    /* Buffers, then images. In one pool VMA, which cannot tell them apart, would pad them all. */
    VmaPool pools[VK_MAX_MEMORY_TYPES][2];
};

static VmaVulkanFunctions functions_of(const sco_instance *instance, const VolkDeviceTable *vk)
{
    VmaVulkanFunctions functions = {};
    functions.vkGetPhysicalDeviceProperties = instance->vkGetPhysicalDeviceProperties;
    functions.vkGetPhysicalDeviceMemoryProperties = instance->vkGetPhysicalDeviceMemoryProperties;
    functions.vkAllocateMemory = vk->vkAllocateMemory;
    functions.vkFreeMemory = vk->vkFreeMemory;
    functions.vkMapMemory = vk->vkMapMemory;
    functions.vkUnmapMemory = vk->vkUnmapMemory;
    functions.vkFlushMappedMemoryRanges = vk->vkFlushMappedMemoryRanges;
    functions.vkInvalidateMappedMemoryRanges = vk->vkInvalidateMappedMemoryRanges;
    functions.vkBindBufferMemory = vk->vkBindBufferMemory;
    functions.vkBindImageMemory = vk->vkBindImageMemory;
    functions.vkGetBufferMemoryRequirements = vk->vkGetBufferMemoryRequirements;
    functions.vkGetImageMemoryRequirements = vk->vkGetImageMemoryRequirements;
    functions.vkCreateBuffer = vk->vkCreateBuffer;
    functions.vkDestroyBuffer = vk->vkDestroyBuffer;
    functions.vkCreateImage = vk->vkCreateImage;
    functions.vkDestroyImage = vk->vkDestroyImage;
    functions.vkCmdCopyBuffer = vk->vkCmdCopyBuffer;
    return functions;
}

sco_allocator *sco_allocator_create(const sco_instance *instance, const sco_adapter *adapter,
                                    VkDevice device, const VolkDeviceTable *vk,
                                    VkDeviceSize block_size)
{
    sco_allocator *allocator = SCO_NEW(instance->host, sco_allocator);
    if (!allocator)
        return nullptr;
    allocator->host = instance->host;
    allocator->largest_block = block_size;
    allocator->heap_count = adapter->memory.memoryHeapCount;

    VmaVulkanFunctions functions = functions_of(instance, vk);
    VmaAllocatorCreateInfo info = {};
    info.flags = VMA_ALLOCATOR_CREATE_EXTERNALLY_SYNCHRONIZED_BIT;
    info.instance = instance->handle;
    info.physicalDevice = adapter->handle;
    info.device = device;
    info.preferredLargeHeapBlockSize = block_size;
    info.pVulkanFunctions = &functions;
    if (vmaCreateAllocator(&info, &allocator->vma) != VK_SUCCESS) {
        sco_free(allocator->host, allocator);
        return nullptr;
    }
    return allocator;
}

static void destroy_vma(sco_allocator *allocator)
{
    for (auto &pools_of_type : allocator->pools) {
        for (VmaPool pool : pools_of_type)
            vmaDestroyPool(allocator->vma, pool);
    }
    vmaDestroyAllocator(allocator->vma);
}

void sco_allocator_destroy(sco_allocator *allocator)
{
    if (!allocator)
        return;
    if (!allocator->is_abandoned)
        destroy_vma(allocator);
    sco_free(allocator->host, allocator);
}

/* VMA's records cannot go without the memory, so they stay too. */
void sco_allocator_abandon(sco_allocator *allocator)
{
    allocator->is_abandoned = true;
}

static VkResult find_pool(sco_allocator *allocator, uint32_t type, bool for_image, VmaPool *found)
{
    VmaPool *pool = &allocator->pools[type][for_image];
    VmaPoolCreateInfo info = {};
    info.memoryTypeIndex = type;
    info.flags = VMA_POOL_CREATE_IGNORE_BUFFER_IMAGE_GRANULARITY_BIT;
    VkResult result = *pool ? VK_SUCCESS : vmaCreatePool(allocator->vma, &info, pool);
    *found = *pool;
    return result;
}

VkResult sco_allocator_alloc(sco_allocator *allocator, VkDeviceSize alignment, bool for_image,
                             bool map, VkDeviceSize room, sco_allocation *allocation)
{
    VmaAllocationCreateInfo info = {};
    if (map)
        info.flags = VMA_ALLOCATION_CREATE_MAPPED_BIT;
    /* Where a whole block might not fit, the allocation alone still may. */
    bool is_large = allocation->size >= allocator->largest_block / 4;
    bool is_private = is_large || (room && room < allocator->largest_block);
    if (is_private && allocation->size > room)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    if (is_private)
        info.flags |= VMA_ALLOCATION_CREATE_DEDICATED_MEMORY_BIT;
    else if (!room)
        info.flags |= VMA_ALLOCATION_CREATE_NEVER_ALLOCATE_BIT;
    VkResult result =
        is_private ? VK_SUCCESS : find_pool(allocator, allocation->type, for_image, &info.pool);
    if (result != VK_SUCCESS)
        return result;

    VkMemoryRequirements needs = {allocation->size, alignment, 1u << allocation->type};
    VmaAllocation owner;
    VmaAllocationInfo made;
    result = vmaAllocateMemory(allocator->vma, &needs, &info, &owner, &made);
    if (result != VK_SUCCESS)
        return result;
    allocation->memory = made.deviceMemory;
    allocation->offset = made.offset;
    allocation->mapped = map ? static_cast<unsigned char *>(made.pMappedData) : nullptr;
    allocation->owner = owner;
    return VK_SUCCESS;
}

void sco_allocator_free(sco_allocator *allocator, const sco_allocation *allocation)
{
    if (!allocator->is_abandoned)
        vmaFreeMemory(allocator->vma, static_cast<VmaAllocation>(allocation->owner));
}

static void trim_pool(VmaAllocator vma, VmaPool *pool)
{
    VmaStatistics counts;
    vmaGetPoolStatistics(vma, *pool, &counts);
    if (!counts.allocationCount) {
        vmaDestroyPool(vma, *pool);
        *pool = nullptr;
        return;
    }
    /* VMA has no call for this, but lets go of an empty block when it frees from another. */
    VmaAllocationCreateInfo info = {};
    info.flags = VMA_ALLOCATION_CREATE_NEVER_ALLOCATE_BIT;
    info.pool = *pool;
    VkMemoryRequirements byte = {1, 1, UINT32_MAX};
    VmaAllocation owner;
    if (vmaAllocateMemory(vma, &byte, &info, &owner, nullptr) == VK_SUCCESS)
        vmaFreeMemory(vma, owner);
}

void sco_allocator_trim(sco_allocator *allocator)
{
    for (auto &pools_of_type : allocator->pools) {
        for (VmaPool &pool : pools_of_type) {
            if (pool)
                trim_pool(allocator->vma, &pool);
        }
    }
}

sco_memory_usage sco_allocator_measure(const sco_allocator *allocator)
{
    VmaBudget heaps[VK_MAX_MEMORY_HEAPS];
    vmaGetHeapBudgets(allocator->vma, heaps);
    sco_memory_usage usage = {};
    for (uint32_t heap = 0; heap < allocator->heap_count; heap++) {
        usage.used += heaps[heap].statistics.allocationBytes;
        usage.reserved += heaps[heap].statistics.blockBytes;
        usage.blocks += heaps[heap].statistics.blockCount;
    }
    return usage;
}

#include "gpu/huge_pages.h"

#include "base/system.h"
#include "gpu/gpu.h"
#include "gpu/host_import.h"

enum {
    LEAST_SIZE = 2 * SCO_HUGE_PAGE
};

static bool is_wanted(const sco_gpu *gpu)
{
    return gpu->adapter.info.type == SCO_DEVICE_SOFTWARE &&
           sco_gpu_has(gpu, SCO_FEATURE_HOST_MEMORY);
}

uint32_t sco_huge_pages_allow_buffer(const sco_gpu *gpu, VkBufferCreateInfo *info)
{
    static const VkExternalMemoryBufferCreateInfo external = {
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, .handleTypes = SCO_HOST_HANDLE};
    if (!is_wanted(gpu) || info->size < LEAST_SIZE ||
        !sco_host_import_suits_buffer(&gpu->instance, gpu->adapter.handle, info->usage))
        return 0;
    info->pNext = &external;
    return SCO_FOR_HUGE_PAGES;
}

uint32_t sco_huge_pages_allow_image(const sco_gpu *gpu, sco_image_recipe *recipe)
{
    if (!is_wanted(gpu) || !sco_host_import_suits_image(gpu, &recipe->info))
        return 0;
    recipe->external = (VkExternalMemoryImageCreateInfo){
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, recipe->info.pNext, SCO_HOST_HANDLE};
    recipe->info.pNext = &recipe->external;
    return SCO_FOR_HUGE_PAGES;
}

static uint64_t mapped_size(uint64_t size)
{
    return sco_align_up(size, SCO_HUGE_PAGE);
}

bool sco_huge_pages_alloc(sco_gpu *gpu, VkMemoryRequirements needs, sco_allocation *allocation)
{
    uint64_t size = mapped_size(needs.size);
    void *pages = needs.size >= LEAST_SIZE ? sco_system_map_huge_pages(size) : NULL;
    if (!pages)
        return false;
    sco_allocation made = {.size = needs.size, .mapped = pages, .has_huge_pages = true};
    uint32_t type = (uint32_t)__builtin_ctz(needs.memoryTypeBits);
    if (size > sco_budget_room(gpu, type) ||
        sco_host_import(gpu, pages, size, needs.memoryTypeBits, &made) != VK_SUCCESS) {
        sco_system_unmap(pages, size);
        return false;
    }
    gpu->huge_page_bytes += size;
    *allocation = made;
    return true;
}

void sco_huge_pages_free(sco_gpu *gpu, const sco_allocation *allocation)
{
    gpu->huge_page_bytes -= mapped_size(allocation->size);
    gpu->vk.vkFreeMemory(gpu->device, allocation->memory, NULL);
    if (!gpu->is_abandoned)
        sco_system_unmap(allocation->mapped, mapped_size(allocation->size));
}

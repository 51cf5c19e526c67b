#include "gpu/budget.h"

#include "base/log.h"
#include "gpu/allocator.h"
#include "gpu/transfers.h"
#include "gpu/transient.h"

enum {
    SMALLEST_BLOCK_SIZE = 256 << 10,
    LARGEST_BLOCK_SIZE = 64 << 20,
    FEWEST_BLOCKS = 16, /* in a budget, so that those which are half empty waste little of it */
};

static double megabytes(uint64_t bytes)
{
    return (double)bytes / (1 << 20);
}

static VkPhysicalDeviceMemoryBudgetPropertiesEXT ask_driver(const sco_gpu *gpu)
{
    VkPhysicalDeviceMemoryBudgetPropertiesEXT heaps = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT};
    VkPhysicalDeviceMemoryProperties2 memory = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_PROPERTIES_2, .pNext = &heaps};
    gpu->instance.vkGetPhysicalDeviceMemoryProperties2(gpu->adapter.handle, &memory);
    return heaps;
}

static uint64_t driver_total(const sco_gpu *gpu)
{
    if (!sco_gpu_has(gpu, SCO_FEATURE_MEMORY_BUDGET))
        return gpu->adapter.info.memory / 5 * 4;
    VkPhysicalDeviceMemoryBudgetPropertiesEXT heaps = ask_driver(gpu);
    uint64_t total = 0;
    for (uint32_t i = 0; i < gpu->adapter.memory.memoryHeapCount; i++) {
        if (gpu->adapter.memory.memoryHeaps[i].flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT)
            total += heaps.heapBudget[i];
    }
    return total;
}

uint64_t sco_budget_total(const sco_gpu *gpu)
{
    uint64_t advice = driver_total(gpu);
    return SCO_MIN(advice, SCO_OR(gpu->budget.asked, UINT64_MAX));
}

void sco_budget_init(sco_gpu *gpu, uint64_t asked)
{
    sco_budget *budget = &gpu->budget;
    *budget = (sco_budget){asked, LARGEST_BLOCK_SIZE};
    uint64_t share = sco_budget_total(gpu) / FEWEST_BLOCKS;
    while (budget->block_size > share && budget->block_size > SMALLEST_BLOCK_SIZE)
        budget->block_size /= 2;
}

uint64_t sco_budget_room(const sco_gpu *gpu, uint32_t type)
{
    uint64_t room = SCO_OR(gpu->budget.asked, UINT64_MAX) - sco_memory_measure(gpu).reserved;
    if (!sco_gpu_has(gpu, SCO_FEATURE_MEMORY_BUDGET))
        return room;
    VkPhysicalDeviceMemoryBudgetPropertiesEXT heaps = ask_driver(gpu);
    uint32_t heap = gpu->adapter.memory.memoryTypes[type].heapIndex;
    /* The budget falls below the usage when other programs take more. */
    int64_t left = (int64_t)(heaps.heapBudget[heap] - heaps.heapUsage[heap]);
    return left > 0 ? SCO_MIN(room, (uint64_t)left) : 0;
}

static bool empty_frames(sco_gpu *gpu, sco_error *error)
{
    /* Garbage waits for the queued transfers too. */
    if ((!sco_transfers_frame(gpu)->is_open && !sco_transfers_flush(gpu, error)) ||
        !sco_gpu_wait(gpu, sco_gpu_ticket(gpu), error))
        return false;
    sco_frame *frame = gpu->frame;
    sco_transients_trim(frame);
    for (sco_slot *slot = frame->slots; slot < frame->slots + SCO_FRAMES_IN_FLIGHT; slot++) {
        if (slot != frame->slot || !frame->is_open)
            sco_streams_finish(gpu, &slot->streams);
    }
    sco_garbage_collect(gpu);
    return true;
}

bool sco_budget_drop_caches(sco_gpu *gpu, sco_error *error)
{
    uint64_t before = sco_memory_measure(gpu).reserved;
    /* While passes are recorded, other threads may be looking at the frames. */
    if (!gpu->is_recording && !empty_frames(gpu, error))
        return false;
    sco_allocator_trim(gpu->allocator);
    if (sco_memory_measure(gpu).reserved < before && !gpu->budget.has_warned) {
        gpu->budget.has_warned = true;
        sco_log(gpu->host, SCO_LOG_WARNING,
                "device memory is short, so caches are dropped, which slows drawing");
    }
    return true;
}

void sco_gpu_trim(sco_gpu *gpu)
{
    if (gpu->is_recording || gpu->loss.is_lost)
        return;
    if (!sco_transfers_are_queued(gpu) && sco_gpu_is_done(gpu, sco_gpu_ticket(gpu)))
        empty_frames(gpu, NULL);
    sco_allocator_trim(gpu->allocator);
}

bool sco_budget_fail(const sco_gpu *gpu, uint64_t size, sco_error *error)
{
    return sco_fail(error, SCO_ERROR_DEVICE_MEMORY,
                    "the device is out of memory: %.2f MB more are needed, with %.2f MB taken of a "
                    "budget of %.2f MB",
                    megabytes(size), megabytes(sco_memory_measure(gpu).reserved),
                    megabytes(sco_budget_total(gpu)));
}

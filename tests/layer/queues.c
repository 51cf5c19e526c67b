/* Three queue families on the driver's one queue. Work runs in the order of its submission, so a
 * wait must be submitted after its signal. */
#include "layer/layer.h"

/* As on some cards, the transfer queue has no timestamps. */
static const VkQueueFamilyProperties families[LAYER_FAMILY_COUNT] = {
    {VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT, 1, 64, {1, 1, 1}},
    {VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT, 1, 64, {1, 1, 1}},
    {VK_QUEUE_TRANSFER_BIT, 1, 0, {1, 1, 1}},
};

typedef struct pretended_queue {
    VK_LOADER_DATA loader_data;
    VkQueue real;
    VkDevice device;
    layer_family family;
} pretended_queue;

typedef struct device_record {
    const void *handle;
    pretended_queue queues[LAYER_FAMILY_COUNT];
} device_record;

static registry devices;

VkQueue real_queue(VkQueue queue)
{
    return ((pretended_queue *)queue)->real;
}

VkDevice device_of(VkQueue queue)
{
    return ((pretended_queue *)queue)->device;
}

static void GetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice card, uint32_t *room,
                                                   VkQueueFamilyProperties *out)
{
    give_list(families, COUNT_OF(families), sizeof *families, room, out);
}

static void GetPhysicalDeviceQueueFamilyProperties2(VkPhysicalDevice card, uint32_t *room,
                                                    VkQueueFamilyProperties2 *out)
{
    if (!out || *room > COUNT_OF(families))
        *room = COUNT_OF(families);
    for (uint32_t i = 0; out && i < *room; i++)
        out[i].queueFamilyProperties = families[i];
}

HOOK(void, GetDeviceQueue, VkDevice device, uint32_t family, uint32_t index, VkQueue *out)
{
    device_record *record = registry_find(&devices, device);
    if (!record)
        record = registry_add(&devices, device, sizeof *record);
    pretended_queue *queue = &record->queues[family];
    if (!queue->real) {
        set_loader_magic_value(queue);
        queue->family = family;
        queue->device = device;
        real_GetDeviceQueue(device, 0, 0, &queue->real);
    }
    *out = (VkQueue)queue;
}

static void GetDeviceQueue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *out)
{
    GetDeviceQueue(device, info->queueFamilyIndex, info->queueIndex, out);
}

HOOK(void, DestroyDevice, VkDevice device, const VkAllocationCallbacks *callbacks)
{
    registry_remove(&devices, registry_find(&devices, device));
    if (layer_switch.hang)
        violation("a device that hangs was destroyed");
    forget_device(device);
    real_DestroyDevice(device, callbacks);
}

HOOK(VkResult, SetDebugUtilsObjectNameEXT, VkDevice device,
     const VkDebugUtilsObjectNameInfoEXT *info)
{
    return info->objectType == VK_OBJECT_TYPE_QUEUE ? VK_SUCCESS
                                                    : real_SetDebugUtilsObjectNameEXT(device, info);
}

HOOK(VkResult, CreateCommandPool, VkDevice device, const VkCommandPoolCreateInfo *given,
     const VkAllocationCallbacks *callbacks, VkCommandPool *pool)
{
    VkCommandPoolCreateInfo info = *given;
    info.queueFamilyIndex = 0;
    return real_CreateCommandPool(device, &info, callbacks, pool);
}

HOOK(VkResult, QueueSubmit, VkQueue queue, uint32_t count, const VkSubmitInfo *infos, VkFence fence)
{
    layer_family family = ((pretended_queue *)queue)->family;
    layer_count.submits[family]++;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t j = 0; j < infos[i].commandBufferCount; j++)
            replay_commands(infos[i].pCommandBuffers[j], family);
    }
    return real_QueueSubmit(real_queue(queue), count, infos, fence);
}

HOOK(VkResult, QueueSubmit2, VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos,
     VkFence fence)
{
    layer_family family = ((pretended_queue *)queue)->family;
    layer_count.submits[family]++;
    bool tells = false;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t j = 0; j < infos[i].commandBufferInfoCount; j++) {
            replay_commands(infos[i].pCommandBufferInfos[j].commandBuffer, family);
            tells = layer_switch.hide_loss && is_lost(device_of(queue));
        }
    }
    VkResult result = real_QueueSubmit2(real_queue(queue), count, infos, fence);
    note_submit(device_of(queue));
    return tells ? VK_ERROR_DEVICE_LOST : result;
}

HOOK(VkResult, QueueWaitIdle, VkQueue queue)
{
    layer_count.idle_waits++;
    return real_QueueWaitIdle(real_queue(queue));
}

HOOK(VkResult, DeviceWaitIdle, VkDevice device)
{
    layer_count.idle_waits++;
    if (layer_switch.hang)
        violation("a device that hangs was waited for with no time limit");
    return real_DeviceWaitIdle(device);
}

const layer_hook queue_hooks[] = {
    ADDS(GetPhysicalDeviceQueueFamilyProperties),
    ADDS(GetPhysicalDeviceQueueFamilyProperties2),
    WRAPS(GetDeviceQueue),
    ADDS(GetDeviceQueue2),
    WRAPS(DestroyDevice),
    WRAPS(SetDebugUtilsObjectNameEXT),
    WRAPS(CreateCommandPool),
    WRAPS(QueueSubmit),
    WRAPS(QueueSubmit2),
    WRAPS(QueueWaitIdle),
    WRAPS(DeviceWaitIdle),
    {0},
};

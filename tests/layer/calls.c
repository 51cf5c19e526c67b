/* Stands in front of the other hooks, to count the objects that are alive and to make calls fail.
 */
#include "layer/layer.h"

/* Sets of the results that the specification allows a call. */
enum {
    HOST = 1 << 0,
    DEVICE = 1 << 1,
    MEMORY = HOST | DEVICE,
    LOST = 1 << 2,
    SUBMIT = 1 << 3, /* no result: it marks a submit */
};

/* What a call that failed may leave in its output. */
#define JUNK ((void *)0xbad)

static _Thread_local bool is_format_asked; /* by the last call that could fail */

static VkResult inject(const char *name, unsigned allowed, VkDevice device)
{
    is_format_asked = false;
    VkResult result = layer_switch.fail_with;
    unsigned kind = result == VK_ERROR_DEVICE_LOST            ? LOST
                    : result == VK_ERROR_OUT_OF_DEVICE_MEMORY ? DEVICE
                                                              : HOST;
    if (!result || !(allowed & kind) || !(allowed & SUBMIT) == layer_switch.fail_submits ||
        ++layer_count.fallible_calls != layer_switch.fail_at)
        return VK_SUCCESS;
    layer_count.failed_call = name;
    if (kind == LOST && device)
        lose_device(device);
    return result;
}

static void count(layer_kind kind, int change)
{
    layer_count.objects += change;
    layer_count.objects_of[kind] += change;
}

const char *layer_kind_name(layer_kind kind)
{
#define NAME(type) #type,
    static const char *const names[] = {LAYER_KINDS(NAME)};
    return names[kind];
}

/* `arguments` passes the parameters on, and ends with `out`. */
#define MAKER(name, type, allowed, left, arguments, ...)         \
    HOOK(VkResult, name, __VA_ARGS__, Vk##type *out)             \
    {                                                            \
        VkResult result = inject("vk" #name, allowed, NULL);     \
        if (result)                                              \
            *out = left;                                         \
        else if ((result = real_##name arguments) == VK_SUCCESS) \
            count(LAYER_KIND_##type, 1);                         \
        return result;                                           \
    }
#define ENDER(name, type)                                                                 \
    HOOK(void, name, VkDevice device, Vk##type object, const VkAllocationCallbacks *host) \
    {                                                                                     \
        count(LAYER_KIND_##type, -(object != VK_NULL_HANDLE));                            \
        real_##name(device, object, host);                                                \
    }
#define PLAIN(type)                                                                     \
    MAKER(Create##type, type, MEMORY, JUNK, (device, info, host, out), VkDevice device, \
          const Vk##type##CreateInfo *info, const VkAllocationCallbacks *host)          \
    ENDER(Destroy##type, type)
/* The library compiles one at a time. */
#define COMPILER(type)                                                                          \
    MAKER(Create##type##s, Pipeline, MEMORY, NULL, (device, cache, n, info, host, out),         \
          VkDevice device, VkPipelineCache cache, uint32_t n, const Vk##type##CreateInfo *info, \
          const VkAllocationCallbacks *host)
#define FALLIBLE(name, allowed, device, arguments, ...)        \
    HOOK(VkResult, name, __VA_ARGS__)                          \
    {                                                          \
        VkResult result = inject("vk" #name, allowed, device); \
        return result ? result : real_##name arguments;        \
    }

/* clang-format off */
#define EACH_PLAIN(X) \
    X(Buffer) X(CommandPool) X(DescriptorPool) X(DescriptorSetLayout) X(Event) X(Fence) X(Image) \
    X(ImageView) X(PipelineCache) X(PipelineLayout) X(QueryPool) X(Sampler) \
    X(SamplerYcbcrConversion) X(Semaphore) X(ShaderModule)

#define EACH_FALLIBLE(X) \
    X(EnumeratePhysicalDevices, MEMORY, NULL, (instance, n, out), \
      VkInstance instance, uint32_t *n, VkPhysicalDevice *out) \
    X(EnumerateDeviceExtensionProperties, MEMORY, NULL, (card, layer, n, out), \
      VkPhysicalDevice card, const char *layer, uint32_t *n, VkExtensionProperties *out) \
    X(BindBufferMemory, MEMORY, device, (device, buffer, memory, offset), \
      VkDevice device, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset) \
    X(BindImageMemory, MEMORY, device, (device, image, memory, offset), \
      VkDevice device, VkImage image, VkDeviceMemory memory, VkDeviceSize offset) \
    X(MapMemory, MEMORY, device, (device, memory, offset, size, flags, out), \
      VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size, \
      VkMemoryMapFlags flags, void **out) \
    X(FlushMappedMemoryRanges, MEMORY, device, (device, n, ranges), \
      VkDevice device, uint32_t n, const VkMappedMemoryRange *ranges) \
    X(InvalidateMappedMemoryRanges, MEMORY, device, (device, n, ranges), \
      VkDevice device, uint32_t n, const VkMappedMemoryRange *ranges) \
    X(AllocateDescriptorSets, MEMORY, device, (device, info, out), \
      VkDevice device, const VkDescriptorSetAllocateInfo *info, VkDescriptorSet *out) \
    X(AllocateCommandBuffers, MEMORY, device, (device, info, out), \
      VkDevice device, const VkCommandBufferAllocateInfo *info, VkCommandBuffer *out) \
    X(ResetCommandPool, DEVICE, device, (device, pool, flags), \
      VkDevice device, VkCommandPool pool, VkCommandPoolResetFlags flags) \
    X(BeginCommandBuffer, MEMORY, NULL, (buffer, info), \
      VkCommandBuffer buffer, const VkCommandBufferBeginInfo *info) \
    X(EndCommandBuffer, MEMORY, NULL, (buffer), VkCommandBuffer buffer) \
    X(GetPipelineCacheData, MEMORY, device, (device, cache, size, out), \
      VkDevice device, VkPipelineCache cache, size_t *size, void *out) \
    X(GetQueryPoolResults, MEMORY | LOST, device, \
      (device, pool, first, n, size, out, stride, flags), \
      VkDevice device, VkQueryPool pool, uint32_t first, uint32_t n, size_t size, void *out, \
      VkDeviceSize stride, VkQueryResultFlags flags) \
    X(QueueSubmit2, MEMORY | LOST | SUBMIT, device_of(queue), (queue, n, infos, fence), \
      VkQueue queue, uint32_t n, const VkSubmitInfo2 *infos, VkFence fence) \
    X(WaitSemaphores, MEMORY | LOST, device, (device, info, timeout), \
      VkDevice device, const VkSemaphoreWaitInfo *info, uint64_t timeout) \
    X(DeviceWaitIdle, MEMORY | LOST, device, (device), VkDevice device)

EACH_PLAIN(PLAIN)
EACH_FALLIBLE(FALLIBLE)
COMPILER(GraphicsPipeline)
COMPILER(ComputePipeline)
ENDER(DestroyPipeline, Pipeline)
MAKER(AllocateMemory, DeviceMemory, MEMORY, JUNK, (device, info, host, out),
      VkDevice device, const VkMemoryAllocateInfo *info, const VkAllocationCallbacks *host)
ENDER(FreeMemory, DeviceMemory)
MAKER(CreateSwapchainKHR, SwapchainKHR, MEMORY, JUNK, (device, info, host, out),
      VkDevice device, const VkSwapchainCreateInfoKHR *info, const VkAllocationCallbacks *host)
ENDER(DestroySwapchainKHR, SwapchainKHR)
/* Only the loader sees what these two leave. */
MAKER(CreateDevice, Device, MEMORY | LOST, NULL, (card, info, host, out),
      VkPhysicalDevice card, const VkDeviceCreateInfo *info, const VkAllocationCallbacks *host)
MAKER(CreateInstance, Instance, MEMORY, NULL, (info, host, out),
      const VkInstanceCreateInfo *info, const VkAllocationCallbacks *host)

/* Validation asks again as the image is made, and would take a failure for a refusal. */
HOOK(VkResult, GetPhysicalDeviceImageFormatProperties, VkPhysicalDevice card, VkFormat format,
     VkImageType type, VkImageTiling tiling, VkImageUsageFlags usage, VkImageCreateFlags flags,
     VkImageFormatProperties *out)
{
    VkResult result =
        is_format_asked ? 0 : inject("vkGetPhysicalDeviceImageFormatProperties", MEMORY, NULL);
    is_format_asked = !result;
    return result ? result
                  : real_GetPhysicalDeviceImageFormatProperties(card, format, type, tiling, usage,
                                                                flags, out);
}

HOOK(void, DestroyDevice, VkDevice device, const VkAllocationCallbacks *host)
{
    count(LAYER_KIND_Device, -(device != VK_NULL_HANDLE));
    real_DestroyDevice(device, host);
}

HOOK(void, DestroyInstance, VkInstance instance, const VkAllocationCallbacks *host)
{
    count(LAYER_KIND_Instance, -(instance != VK_NULL_HANDLE));
    real_DestroyInstance(instance, host);
}

#define WRAPS_PLAIN(type) WRAPS(Create##type), WRAPS(Destroy##type),
#define WRAPS_FALLIBLE(name, ...) WRAPS(name),
const layer_hook call_hooks[] = {
    EACH_PLAIN(WRAPS_PLAIN)
    EACH_FALLIBLE(WRAPS_FALLIBLE)
    WRAPS(CreateGraphicsPipelines), WRAPS(CreateComputePipelines), WRAPS(DestroyPipeline),
    WRAPS(GetPhysicalDeviceImageFormatProperties),
    WRAPS(AllocateMemory), WRAPS(FreeMemory),
    WRAPS(CreateSwapchainKHR), WRAPS(DestroySwapchainKHR),
    WRAPS(CreateDevice), WRAPS(DestroyDevice),
    WRAPS(CreateInstance), WRAPS(DestroyInstance),
    {0},
};
/* clang-format on */

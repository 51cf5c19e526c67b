/* The least that a Vulkan program does for a picture: an instance, a device, one pipeline, and one
 * triangle over a 256x256 image, which is read back. It reads and writes no file. */
#include <stdio.h>
#include <string.h>

#include "raw.h"

#include "draw.frag.h"
#include "effect.vert.h"

enum {
    SIDE = 256,
    PICTURE_SIZE = 4 * SIDE * SIDE,
    MOST = 16, /* devices, and queue families */
};

static VkPhysicalDevice find_device(VkInstance instance, const char *name)
{
    VkPhysicalDevice devices[MOST];
    uint32_t count = MOST;
    raw_check(vkEnumeratePhysicalDevices(instance, &count, devices), "vkEnumeratePhysicalDevices");
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(devices[i], &properties);
        if (strstr(properties.deviceName, name))
            return devices[i];
    }
    raw_check(VK_ERROR_INITIALIZATION_FAILED, "finding the device");
    return VK_NULL_HANDLE;
}

static uint32_t graphics_family(VkPhysicalDevice physical)
{
    VkQueueFamilyProperties families[MOST];
    uint32_t count = MOST;
    vkGetPhysicalDeviceQueueFamilyProperties(physical, &count, families);
    uint32_t family = 0;
    while (family + 1 < count && !(families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT))
        family++;
    return family;
}

static uint32_t coherent_memory_types(VkPhysicalDevice physical)
{
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(physical, &memory);
    uint32_t types = 0;
    for (uint32_t i = 0; i < memory.memoryTypeCount; i++) {
        if (memory.memoryTypes[i].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)
            types |= 1u << i;
    }
    return types;
}

static raw_device open_device(VkPhysicalDevice physical, uint32_t family)
{
    VkPhysicalDeviceVulkan13Features features = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, .synchronization2 = VK_TRUE,
        .dynamicRendering = VK_TRUE};
    VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueFamilyIndex = family, .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo info = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &features,
                               .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue};
    raw_device raw = {0};
    raw_check(vkCreateDevice(physical, &info, NULL, &raw.device), "vkCreateDevice");
    vkGetDeviceQueue(raw.device, family, 0, &raw.queue);
    raw_load(&raw, vkGetDeviceProcAddr);
    return raw;
}

static void draw(const raw_device *raw, uint32_t family)
{
    const VkImageLayout source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    VkCommandPool pool;
    VkCommandBuffer commands = raw_create_commands(raw, family, &pool);
    raw_begin(raw, commands);
    raw_begin_pass(raw, commands);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRendering(commands);
    raw_barrier(raw, commands, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL, source);
    VkBufferImageCopy copy = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                              .imageExtent = {SIDE, SIDE, 1}};
    vkCmdCopyImageToBuffer(commands, raw->image, source, raw->buffer, 1, &copy);
    raw_barrier(raw, commands, source, source);
    raw_submit(raw, commands);
    RAW_CALL(raw, vkQueueWaitIdle, raw->queue);
    vkDestroyCommandPool(raw->device, pool, NULL);
}

static bool is_all_white(const raw_device *raw)
{
    static uint8_t picture[PICTURE_SIZE];
    void *mapped;
    raw_check(vkMapMemory(raw->device, raw->buffer_memory, 0, VK_WHOLE_SIZE, 0, &mapped),
              "vkMapMemory");
    memcpy(picture, mapped, sizeof picture);
    uint8_t common = 0xff;
    for (size_t i = 0; i < sizeof picture; i++)
        common &= picture[i];
    return common == 0xff;
}

/* The argument is part of a device's name. */
int main(int argc, char **argv)
{
    VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pApplicationInfo = &application};
    VkInstance instance;
    raw_check(vkCreateInstance(&info, NULL, &instance), "vkCreateInstance");
    VkPhysicalDevice physical = find_device(instance, argc > 1 ? argv[1] : "");
    uint32_t family = graphics_family(physical);

    raw_device raw = open_device(physical, family);
    raw_create_target(&raw, SIDE);
    raw_create_buffer(&raw, PICTURE_SIZE, VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                      coherent_memory_types(physical));
    raw_create_pipeline(
        &raw, &(raw_pipeline_desc){effect_vert, sizeof effect_vert, draw_frag, sizeof draw_frag});
    draw(&raw, family);
    bool is_drawn = is_all_white(&raw);
    if (!is_drawn)
        fputs("the triangle was not drawn\n", stderr);

    raw_finish(&raw);
    vkDestroyDevice(raw.device, NULL);
    vkDestroyInstance(instance, NULL);
    return !is_drawn;
}

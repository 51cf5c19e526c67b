/* The Vulkan instance, with validation. */
#pragma once

#include "gpu/vk.h"

/* volk keeps these in globals, which two instances with different extensions cannot share. */
#define SCO_INSTANCE_FUNCTIONS(X)                     \
    X(vkDestroyInstance)                              \
    X(vkEnumeratePhysicalDevices)                     \
    X(vkEnumerateDeviceExtensionProperties)           \
    X(vkGetPhysicalDeviceProperties)                  \
    X(vkGetPhysicalDeviceProperties2)                 \
    X(vkGetPhysicalDeviceFeatures2)                   \
    X(vkGetPhysicalDeviceMemoryProperties)            \
    X(vkGetPhysicalDeviceMemoryProperties2)           \
    X(vkGetPhysicalDeviceQueueFamilyProperties)       \
    X(vkGetPhysicalDeviceFormatProperties)            \
    X(vkGetPhysicalDeviceImageFormatProperties)       \
    X(vkGetPhysicalDeviceFormatProperties2)           \
    X(vkGetPhysicalDeviceImageFormatProperties2)      \
    X(vkGetPhysicalDeviceExternalSemaphoreProperties) \
    X(vkGetPhysicalDeviceExternalBufferProperties)    \
    X(vkGetPhysicalDeviceCalibrateableTimeDomainsEXT) \
    X(vkGetPhysicalDeviceSurfaceSupportKHR)           \
    X(vkGetPhysicalDeviceSurfaceCapabilitiesKHR)      \
    X(vkGetPhysicalDeviceSurfaceFormatsKHR)           \
    X(vkGetPhysicalDeviceSurfacePresentModesKHR)      \
    X(vkDestroySurfaceKHR)                            \
    X(vkCreateDevice)                                 \
    X(vkCreateDebugUtilsMessengerEXT)                 \
    X(vkDestroyDebugUtilsMessengerEXT)                \
    X(vkSetDebugUtilsObjectNameEXT)                   \
    X(vkCmdBeginDebugUtilsLabelEXT)                   \
    X(vkCmdEndDebugUtilsLabelEXT)

typedef struct sco_instance {
    sco_host *host;
    VkInstance handle;
    PFN_vkGetInstanceProcAddr get_proc;
    VkDebugUtilsMessengerEXT messenger;
    bool has_labels;
    bool has_surfaces;
    bool is_abandoned; /* a device of it is still busy, so it is never destroyed */
#define SCO_DECLARE(name) PFN_##name name;
    SCO_INSTANCE_FUNCTIONS(SCO_DECLARE)
#undef SCO_DECLARE
} sco_instance;

bool sco_instance_init(sco_instance *instance, sco_host *host, bool wants_surfaces, bool validate,
                       sco_error *error);
void sco_instance_finish(sco_instance *instance);

void sco_instance_load_device(const sco_instance *instance, VkDevice device,
                              struct VolkDeviceTable *table);

bool sco_has_extension(const VkExtensionProperties *extensions, uint32_t count, const char *name);

/* The error for a machine with nothing to draw on; `why` completes "no usable Vulkan device: ". */
static inline bool sco_fail_no_device(sco_error *error, const char *why)
{
    return sco_fail(error, SCO_ERROR_NO_DEVICE,
                    "no usable Vulkan device: %s; install a Vulkan 1.3 driver (on Debian, the "
                    "packages libvulkan1 and mesa-vulkan-drivers, which need no GPU)",
                    why);
}

/* The pretended card's properties and extensions. */
#include <string.h>

#include "layer/layer.h"

enum {
    MOST_EXTENSIONS = 512,
    ATOM_SIZE = 256, /* the most that Vulkan allows */
};

static const VkExtensionProperties added[] = {
    {VK_EXT_MEMORY_BUDGET_EXTENSION_NAME, 1},
    {VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME, 1},
    {VK_AMD_BUFFER_MARKER_EXTENSION_NAME, 1},
    {VK_EXT_DEVICE_FAULT_EXTENSION_NAME, 1},
    {VK_GOOGLE_DISPLAY_TIMING_EXTENSION_NAME, 1},
    {VK_EXT_PHYSICAL_DEVICE_DRM_EXTENSION_NAME, 1},
};

static const VkStructureType executable_features =
    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR;

static const VkStructureType fault_features = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FAULT_FEATURES_EXT;

static bool is_added(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(added); i++) {
        if (strcmp(name, added[i].extensionName) == 0)
            return true;
    }
    return false;
}

/* A structure that is kept from the driver for one call. */
typedef struct cut {
    VkBaseOutStructure *before;
    VkBaseOutStructure *hidden;
} cut;

static cut cut_from_chain(void *chain, VkStructureType type)
{
    VkBaseOutStructure *before = chain;
    while (before->pNext && before->pNext->sType != type)
        before = before->pNext;
    VkBaseOutStructure *hidden = before->pNext;
    before->pNext = hidden ? hidden->pNext : NULL;
    return (cut){before, hidden};
}

static void pretend(VkPhysicalDeviceProperties *properties)
{
    properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    properties->limits.nonCoherentAtomSize = ATOM_SIZE;
}

HOOK(void, GetPhysicalDeviceProperties, VkPhysicalDevice card, VkPhysicalDeviceProperties *out)
{
    real_GetPhysicalDeviceProperties(card, out);
    pretend(out);
}

HOOK(void, GetPhysicalDeviceProperties2, VkPhysicalDevice card, VkPhysicalDeviceProperties2 *out)
{
    cut ours = cut_from_chain(out, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRM_PROPERTIES_EXT);
    real_GetPhysicalDeviceProperties2(card, out);
    ours.before->pNext = ours.hidden;
    pretend(&out->properties);
    VkPhysicalDeviceDrmPropertiesEXT *drm = (void *)ours.hidden;
    /* Linux's fixed numbers for LAYER_PRIMARY_NODE and LAYER_RENDER_NODE. */
    if (drm)
        *drm = (VkPhysicalDeviceDrmPropertiesEXT){drm->sType, drm->pNext, true, true, 1, 5, 1, 3};
    if (drm && layer_switch.has_first_drm_nodes) {
        drm->primaryMajor = drm->renderMajor = 226;
        drm->primaryMinor = 0;
        drm->renderMinor = 128;
    }
}

HOOK(void, GetPhysicalDeviceFeatures2, VkPhysicalDevice card, VkPhysicalDeviceFeatures2 *out)
{
    cut ours = cut_from_chain(out, fault_features);
    real_GetPhysicalDeviceFeatures2(card, out);
    ours.before->pNext = ours.hidden;
    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR *executables =
        find_in_chain(out, executable_features);
    if (executables)
        executables->pipelineExecutableInfo = VK_TRUE;
    VkPhysicalDeviceFaultFeaturesEXT *faults = find_in_chain(out, fault_features);
    if (faults)
        faults->deviceFault = VK_TRUE;
}

HOOK(VkResult, EnumerateDeviceExtensionProperties, VkPhysicalDevice card, const char *layer,
     uint32_t *room, VkExtensionProperties *out)
{
    VkExtensionProperties all[MOST_EXTENSIONS + COUNT_OF(added)];
    uint32_t count = MOST_EXTENSIONS;
    VkResult result = real_EnumerateDeviceExtensionProperties(card, layer, &count, all);
    if (result < 0)
        return result;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!is_added(all[i].extensionName))
            all[kept++] = all[i];
    }
    memcpy(all + kept, added, sizeof added);
    return give_list(all, kept + COUNT_OF(added), sizeof *all, room, out);
}

HOOK(VkResult, CreateDevice, VkPhysicalDevice card, const VkDeviceCreateInfo *given,
     const VkAllocationCallbacks *callbacks, VkDevice *device)
{
    const char *names[MOST_EXTENSIONS];
    VkDeviceQueueCreateInfo queue = given->pQueueCreateInfos[0];
    queue.queueFamilyIndex = 0;
    VkDeviceCreateInfo info = *given;
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue;
    info.ppEnabledExtensionNames = names;
    info.enabledExtensionCount = 0;
    for (uint32_t i = 0; i < given->enabledExtensionCount; i++) {
        if (!is_added(given->ppEnabledExtensionNames[i]))
            names[info.enabledExtensionCount++] = given->ppEnabledExtensionNames[i];
    }

    /* The driver would refuse our features, so they leave the caller's chain for the call. */
    cut executables = cut_from_chain(&info, executable_features);
    cut faults = cut_from_chain(&info, fault_features);
    VkResult result = real_CreateDevice(card, &info, callbacks, device);
    faults.before->pNext = faults.hidden;
    executables.before->pNext = executables.hidden;
    return result;
}

const layer_hook device_hooks[] = {
    WRAPS(GetPhysicalDeviceProperties),
    WRAPS(GetPhysicalDeviceProperties2),
    WRAPS(GetPhysicalDeviceFeatures2),
    WRAPS(EnumerateDeviceExtensionProperties),
    WRAPS(CreateDevice),
    {0},
};

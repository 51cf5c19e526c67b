#include "gpu/instance.h"

#include <pthread.h>
#include <string.h>

#include "base/log.h"
#include "base/memory.h"

/* Guards volk's globals, which point into the process's one Vulkan loader. */
static pthread_mutex_t volk_lock = PTHREAD_MUTEX_INITIALIZER;

static const char *const validation_layer = "VK_LAYER_KHRONOS_validation";

/* All that are present get enabled, so that any toolkit can make a surface. */
static const char *const surface_extensions[] = {
    "VK_KHR_surface",         "VK_KHR_wayland_surface",  "VK_KHR_xcb_surface",
    "VK_KHR_xlib_surface",    "VK_KHR_win32_surface",    "VK_EXT_metal_surface",
    "VK_KHR_android_surface", "VK_EXT_headless_surface",
};

typedef struct extension_list {
    const char *names[SCO_COUNT(surface_extensions) + 2];
    uint32_t count;
} extension_list;

bool sco_has_extension(const VkExtensionProperties *extensions, uint32_t count, const char *name)
{
    for (uint32_t i = 0; i < count; i++) {
        if (strcmp(extensions[i].extensionName, name) == 0)
            return true;
    }
    return false;
}

static bool open_loader(sco_error *error)
{
    pthread_mutex_lock(&volk_lock);
    bool found = vkGetInstanceProcAddr || volkInitialize() == VK_SUCCESS;
    pthread_mutex_unlock(&volk_lock);
    return found || sco_fail_no_device(error, "the Vulkan loader is missing");
}

void sco_instance_load_device(const sco_instance *instance, VkDevice device,
                              struct VolkDeviceTable *table)
{
    pthread_mutex_lock(&volk_lock);
    vkGetDeviceProcAddr =
        (PFN_vkGetDeviceProcAddr)vkGetInstanceProcAddr(instance->handle, "vkGetDeviceProcAddr");
    volkLoadDeviceTable(table, device);
    pthread_mutex_unlock(&volk_lock);
}

static bool says(const VkDebugUtilsMessengerCallbackDataEXT *data, const char *id,
                 const char *words)
{
    return data->pMessageIdName && strcmp(data->pMessageIdName, id) == 0 &&
           strstr(data->pMessage, words);
}

/* docs/contributing.md has the proofs. */
static bool is_false_alarm(const VkDebugUtilsMessengerCallbackDataEXT *data)
{
    return says(data, "SYNC-HAZARD-WRITE-AFTER-READ",
                "vkCmdWaitEvents2 performs image layout transition") ||
           says(data, "SYNC-HAZARD-WRITE-AFTER-WRITE", "[pass marks]");
}

static VKAPI_ATTR VkBool32 VKAPI_CALL on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                 VkDebugUtilsMessageTypeFlagsEXT types,
                                                 const VkDebugUtilsMessengerCallbackDataEXT *data,
                                                 void *host)
{
    (void)severity;
    /* General messages are the loader's, about the drivers that it tried. */
    bool is_general = types == VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT;
    sco_log(host, is_general || is_false_alarm(data) ? SCO_LOG_DEBUG : SCO_LOG_ERROR, "%s: %s",
            is_general ? "Vulkan" : "validation", data->pMessage);
    return VK_FALSE;
}

static bool choose_extensions(sco_instance *instance, bool wants_surfaces, bool validate,
                              extension_list *chosen, sco_error *error)
{
    /* Asked once, with room to spare, because each asking loads every driver. */
    uint32_t count = 128;
    VkExtensionProperties *present = sco_calloc(instance->host, count, sizeof *present);
    if (!present)
        return sco_fail_memory(error);
    if (vkEnumerateInstanceExtensionProperties(NULL, &count, present) < 0)
        count = 0;

    instance->has_surfaces =
        wants_surfaces && sco_has_extension(present, count, surface_extensions[0]);
    for (size_t i = 0; instance->has_surfaces && i < SCO_COUNT(surface_extensions); i++) {
        if (sco_has_extension(present, count, surface_extensions[i]))
            chosen->names[chosen->count++] = surface_extensions[i];
    }
    instance->has_labels =
        validate || sco_has_extension(present, count, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    if (instance->has_labels)
        chosen->names[chosen->count++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    if (validate)
        chosen->names[chosen->count++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    sco_free(instance->host, present);
    return true;
}

static bool check_creation(VkResult result, sco_error *error)
{
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
        return sco_fail_no_device(error, "no driver was found");
    if (result == VK_ERROR_LAYER_NOT_PRESENT)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "cannot validate: the Khronos validation layer is missing; install it (on "
                        "Debian, the package vulkan-validationlayers)");
    return sco_vk_check(result, "start Vulkan", error);
}

bool sco_instance_init(sco_instance *instance, sco_host *host, bool wants_surfaces, bool validate,
                       sco_error *error)
{
    *instance = (sco_instance){.host = host};
    extension_list extensions = {0};
    if (!open_loader(error) ||
        !choose_extensions(instance, wants_surfaces, validate, &extensions, error))
        return false;

    VkDebugUtilsMessengerCreateInfoEXT messenger = {
        VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_message,
        .pUserData = host,
    };
    VkValidationFeatureEnableEXT synchronisation =
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    VkValidationFeaturesEXT checks = {
        VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .pNext = &messenger, /* hears what is said while the instance starts and ends */
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures = &synchronisation,
    };
    VkInstanceCreateInfo info = {
        VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validate ? &checks : NULL,
        .pApplicationInfo =
            &(VkApplicationInfo){VK_STRUCTURE_TYPE_APPLICATION_INFO, .pEngineName = "Scoria",
                                 .apiVersion = VK_API_VERSION_1_3},
        .enabledLayerCount = validate,
        .ppEnabledLayerNames = &validation_layer,
        .enabledExtensionCount = extensions.count,
        .ppEnabledExtensionNames = extensions.names,
    };
    VkInstance handle;
    if (!check_creation(vkCreateInstance(&info, NULL, &handle), error))
        return false;
    instance->handle = handle;
    instance->get_proc = vkGetInstanceProcAddr;
#define LOAD(name) instance->name = (PFN_##name)vkGetInstanceProcAddr(handle, #name);
    SCO_INSTANCE_FUNCTIONS(LOAD)
#undef LOAD

    VkDebugUtilsMessengerEXT listener = VK_NULL_HANDLE;
    if (validate &&
        !sco_vk_check(instance->vkCreateDebugUtilsMessengerEXT(handle, &messenger, NULL, &listener),
                      "listen to the validation layer", error))
        return false;
    instance->messenger = listener;
    return true;
}

void sco_instance_finish(sco_instance *instance)
{
    if (instance->messenger)
        instance->vkDestroyDebugUtilsMessengerEXT(instance->handle, instance->messenger, NULL);
    if (instance->handle && !instance->is_abandoned)
        instance->vkDestroyInstance(instance->handle, NULL);
    *instance = (sco_instance){0};
}

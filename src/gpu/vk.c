#include "gpu/vk.h"

bool sco_vk_check(VkResult result, const char *action, sco_error *error)
{
    switch (result) {
    case VK_SUCCESS:
        return true;
    case VK_ERROR_OUT_OF_HOST_MEMORY:
        return sco_fail(error, SCO_ERROR_HOST_MEMORY, "cannot %s: out of memory", action);
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
    case VK_ERROR_TOO_MANY_OBJECTS:
        return sco_fail(error, SCO_ERROR_DEVICE_MEMORY, "cannot %s: the device is out of memory",
                        action);
    case VK_ERROR_DEVICE_LOST:
        return sco_fail(error, SCO_ERROR_DEVICE_LOST, "cannot %s: the device was lost", action);
    case VK_TIMEOUT:
        return sco_fail(error, SCO_ERROR_TIMEOUT, "cannot %s: the device did not answer in time",
                        action);
    case VK_ERROR_FORMAT_NOT_SUPPORTED:
    case VK_ERROR_FEATURE_NOT_PRESENT:
    case VK_ERROR_EXTENSION_NOT_PRESENT:
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "cannot %s: the driver does not support it",
                        action);
    default:
        return sco_fail(error, SCO_ERROR_DEVICE, "cannot %s: the driver failed with VkResult %d",
                        action, result);
    }
}

#include "gpu/vk.h"

void sco_vk_explain(VkResult result, const char *action, sco_error *error)
{
    static const struct {
        VkResult result;
        sco_error_code code;
        const char *cause;
    } known[] = {
        {VK_ERROR_OUT_OF_HOST_MEMORY, SCO_ERROR_HOST_MEMORY, "out of memory"},
        {VK_ERROR_OUT_OF_DEVICE_MEMORY, SCO_ERROR_DEVICE_MEMORY, "the device is out of memory"},
        {VK_ERROR_TOO_MANY_OBJECTS, SCO_ERROR_DEVICE_MEMORY, "the device has too many objects"},
        {VK_ERROR_DEVICE_LOST, SCO_ERROR_DEVICE_LOST, "the device was lost"},
        {VK_TIMEOUT, SCO_ERROR_TIMEOUT, "the device did not answer in time"},
        {VK_ERROR_FORMAT_NOT_SUPPORTED, SCO_ERROR_UNSUPPORTED, "the driver lacks the format"},
        {VK_ERROR_FEATURE_NOT_PRESENT, SCO_ERROR_UNSUPPORTED, "the driver lacks a feature"},
        {VK_ERROR_EXTENSION_NOT_PRESENT, SCO_ERROR_UNSUPPORTED, "the driver lacks an extension"},
    };
    for (size_t i = 0; i < SCO_COUNT(known); i++) {
        if (known[i].result == result) {
            sco_error_set(error, known[i].code, "cannot %s: %s", action, known[i].cause);
            return;
        }
    }
    sco_error_set(error, SCO_ERROR_DEVICE, "cannot %s: the driver failed with VkResult %d", action,
                  result);
}

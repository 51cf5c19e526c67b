/* Loses the device, or hangs it, on request. The real one finishes its work all the same. */
#include <stdio.h>
#include <stdlib.h>

#include "layer/layer.h"

static _Atomic(VkDevice) lost_device;

/* SCORIA_LAYER_LOSE=N loses the device at the process's Nth submit, and N+ at each from there on.
 */
static bool environment_loses(void)
{
    static atomic_long submits;
    const char *text = getenv("SCORIA_LAYER_LOSE");
    char *end;
    long first = text ? strtol(text, &end, 10) : 0;
    long number = ++submits;
    return first && (number == first || (number > first && *end == '+'));
}

bool is_lost(VkDevice device)
{
    return device == lost_device;
}

void lose_device(VkDevice device)
{
    lost_device = device;
    layer_count.losses++;
}

void note_submit(VkDevice device)
{
    bool is_asked = layer_switch.lose_at_submit > 0 && --layer_switch.lose_at_submit == 0;
    const char *flag = getenv("SCORIA_LAYER_LOSE_FILE");
    if (environment_loses() || is_asked || layer_switch.keep_losing || (flag && remove(flag) == 0))
        lose_device(device);
}

void forget_device(VkDevice device)
{
    atomic_compare_exchange_strong(&lost_device, &device, NULL);
}

bool is_mark_dropped(void)
{
    return layer_switch.last_mark && ++layer_count.marks > layer_switch.last_mark;
}

HOOK(VkResult, WaitSemaphores, VkDevice device, const VkSemaphoreWaitInfo *info, uint64_t timeout)
{
    VkResult result = real_WaitSemaphores(device, info, is_lost(device) ? UINT64_MAX : timeout);
    if (layer_switch.hang)
        return VK_TIMEOUT;
    return is_lost(device) && !layer_switch.hide_loss ? VK_ERROR_DEVICE_LOST : result;
}

static VkResult GetDeviceFaultInfoEXT(VkDevice device, VkDeviceFaultCountsEXT *counts,
                                      VkDeviceFaultInfoEXT *info)
{
    if (!is_lost(device))
        violation("the fault of a device that works was asked for");
    counts->addressInfoCount = counts->vendorInfoCount = 1;
    snprintf(info->description, sizeof info->description, "page\nfault");
    info->pAddressInfos[0] = (VkDeviceFaultAddressInfoEXT){
        VK_DEVICE_FAULT_ADDRESS_TYPE_WRITE_INVALID_EXT, 0xbad000, 4096};
    info->pVendorInfos[0] = (VkDeviceFaultVendorInfoEXT){"ring 0", 0x2a};
    return VK_SUCCESS;
}

const layer_hook loss_hooks[] = {WRAPS(WaitSemaphores), ADDS(GetDeviceFaultInfoEXT), {0}};

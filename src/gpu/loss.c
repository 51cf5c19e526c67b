#include "gpu/loss.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"
#include "base/text.h"
#include "gpu/allocator.h"
#include "gpu/frame.h"
#include "gpu/transfers.h"

static void find_last_passes(sco_gpu *gpu, sco_loss *report)
{
    const sco_frame *frames[] = {gpu->frame, sco_transfers_frame(gpu)};
    const sco_marks *next = NULL;
    /* From the oldest frame to the newest. */
    for (uint64_t read = 0; next || !read; read = next ? next->ticket : UINT64_MAX) {
        next = NULL;
        for (size_t i = 0; i < SCO_COUNT(frames) * SCO_FRAMES_IN_FLIGHT; i++) {
            const sco_frame *frame = frames[i / SCO_FRAMES_IN_FLIGHT];
            const sco_marks *marks = frame ? &frame->slots[i % SCO_FRAMES_IN_FLIGHT].marks : NULL;
            if (marks && marks->passes.count && marks->ticket > read &&
                (!next || marks->ticket < next->ticket))
                next = marks;
        }
        if (next)
            sco_marks_read(gpu, next, report->last_begun, report->last_finished);
    }
}

static const char *address_kind(VkDeviceFaultAddressTypeEXT type)
{
    static const char *const kinds[] = {"address", "bad read", "bad write", "bad execution"};
    return (unsigned)type < SCO_COUNT(kinds) ? kinds[type] : "instruction";
}

static void ask_for_fault(const sco_gpu *gpu, sco_loss *report)
{
    VkDeviceFaultAddressInfoEXT addresses[4];
    VkDeviceFaultVendorInfoEXT vendors[2];
    VkDeviceFaultCountsEXT counts = {VK_STRUCTURE_TYPE_DEVICE_FAULT_COUNTS_EXT, NULL,
                                     SCO_COUNT(addresses), SCO_COUNT(vendors)};
    VkDeviceFaultInfoEXT fault = {VK_STRUCTURE_TYPE_DEVICE_FAULT_INFO_EXT,
                                  .pAddressInfos = addresses, .pVendorInfos = vendors};
    if (gpu->vk.vkGetDeviceFaultInfoEXT(gpu->device, &counts, &fault) < 0)
        return;
    char *text = report->fault;
    const size_t size = sizeof report->fault;
    snprintf(text, size, "%.200s", fault.description);
    for (uint32_t i = 0; i < counts.addressInfoCount; i++)
        snprintf(text + strlen(text), size - strlen(text), "; %s at %#" PRIx64,
                 address_kind(addresses[i].addressType), addresses[i].reportedAddress);
    for (uint32_t i = 0; i < counts.vendorInfoCount; i++)
        snprintf(text + strlen(text), size - strlen(text), "; %.100s (code %#" PRIx64 ")",
                 vendors[i].description, vendors[i].vendorFaultCode);
    sco_make_printable(text);
}

static void declare(sco_gpu *gpu, const char *cause, bool driver_knows)
{
    if (gpu->loss.is_lost)
        return;
    gpu->loss.is_lost = true;
    sco_loss *report = &gpu->loss.report;
    *report = (sco_loss){.cause = cause};
    find_last_passes(gpu, report);
    if (driver_knows && sco_gpu_has(gpu, SCO_FEATURE_FAULT_REPORTS))
        ask_for_fault(gpu, report);
    /* A warning, as the call that met it returns the error. */
    sco_log(gpu->host, SCO_LOG_WARNING,
            "the device %s: the last pass begun was \"%s\", and the last finished \"%s\"%s%s",
            cause, report->last_begun[0] ? report->last_begun : "none",
            report->last_finished[0] ? report->last_finished : "none",
            report->fault[0] ? "; the driver says: " : "", report->fault);
}

void sco_loss_declare(sco_gpu *gpu, const char *cause)
{
    declare(gpu, cause, false);
}

VkResult sco_loss_note(sco_gpu *gpu, VkResult result)
{
    if (result == VK_ERROR_DEVICE_LOST)
        declare(gpu, "was lost", true);
    return result;
}

bool sco_loss_check(const sco_gpu *gpu, sco_error *error)
{
    return !gpu->loss.is_lost ||
           sco_fail(error, SCO_ERROR_DEVICE_LOST, "the device %s", gpu->loss.report.cause);
}

const sco_loss *sco_gpu_loss(const sco_gpu *gpu)
{
    return gpu->loss.is_lost ? &gpu->loss.report : NULL;
}

/* clang-format off */
#define EACH_DESTROYER(X) \
    X(Buffer) X(CommandPool) X(DescriptorPool) X(DescriptorSetLayout) X(Event) X(Image) \
    X(ImageView) X(Pipeline) X(PipelineCache) X(PipelineLayout) X(QueryPool) X(Sampler) \
    X(SamplerYcbcrConversion) X(Semaphore) X(ShaderModule) X(SwapchainKHR)
/* clang-format on */

#define DEFINE_FORGETTING(type)                                                        \
    static VKAPI_ATTR void VKAPI_CALL forget_##type(VkDevice device, Vk##type object,  \
                                                    const VkAllocationCallbacks *host) \
    {                                                                                  \
        (void)device, (void)object, (void)host;                                        \
    }
EACH_DESTROYER(DEFINE_FORGETTING)
DEFINE_FORGETTING(DeviceMemory)

void sco_loss_abandon_device(sco_gpu *gpu)
{
    if (!gpu->is_abandoned)
        sco_log(gpu->host, SCO_LOG_WARNING,
                "the device is still busy, so its memory is left to it");
#define FORGET(type) gpu->vk.vkDestroy##type = forget_##type;
    EACH_DESTROYER(FORGET)
#undef FORGET
    gpu->vk.vkFreeMemory = forget_DeviceMemory;
    if (gpu->allocator)
        sco_allocator_abandon(gpu->allocator);
    gpu->is_abandoned = true;
}

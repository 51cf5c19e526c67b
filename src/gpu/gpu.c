/* Opening and closing a device. */
#include "gpu/gpu.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/desc.h"
#include "base/host.h"
#include "base/log.h"
#include "gpu/choice.h"
#include "gpu/compiler.h"
#include "gpu/feature.h"
#include "gpu/frame.h"
#include "gpu/meter.h"
#include "gpu/pipeline.h"
#include "gpu/rebuild.h"
#include "gpu/sampler.h"
#include "gpu/table.h"
#include "gpu/transfers.h"
#include "gpu/video.h"
#include "gpu/view.h"
#include "gpu/window.h"

enum {
    MAX_DEVICES = 32
};

typedef struct device_list {
    uint32_t count;
    sco_adapter *adapters;
    sco_device_info *infos; /* rated */
} device_list;

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && value[0] && strcmp(value, "0") != 0;
}

static bool needs_windows(const sco_gpu_desc *desc)
{
    return desc->profile != SCO_PROFILE_OFFSCREEN && !desc->no_windows;
}

/* Makes a gpu that has a host and an instance, and no device yet. */
static sco_gpu *start(const sco_gpu_desc *desc, sco_error *error)
{
    if ((unsigned)desc->profile > SCO_PROFILE_OFFSCREEN) {
        sco_error_set(error, SCO_ERROR_USAGE, "%d is not a profile", desc->profile);
        return NULL;
    }
    if (!(desc->timeout >= 0)) {
        sco_error_set(error, SCO_ERROR_USAGE, "the timeout is %g seconds", desc->timeout);
        return NULL;
    }
    sco_host *host = desc->host ? desc->host : sco_host_create(NULL, error);
    if (!host)
        return NULL;
    sco_gpu *gpu = SCO_NEW(host, sco_gpu);
    if (!gpu) {
        sco_host_destroy(desc->host ? NULL : host);
        sco_fail_memory(error);
        return NULL;
    }
    gpu->host = host;
    gpu->owns_host = !desc->host;
    gpu->profile = desc->profile;
    gpu->measures = desc->measure || host->trace;
    sco_pool_init(&gpu->buffers, host, sizeof(sco_resource *));
    sco_pool_init(&gpu->images, host, sizeof(sco_view));
    sco_pool_init(&gpu->pipelines, host, sizeof(sco_pipeline_state));

    if (!sco_instance_init(&gpu->instance, host, needs_windows(desc),
                           desc->validate || is_set("SCORIA_VALIDATE"), error)) {
        sco_gpu_destroy(gpu);
        return NULL;
    }
    return gpu;
}

static void free_devices(sco_gpu *gpu, device_list *list)
{
    sco_free(gpu->host, list->adapters);
    sco_free(gpu->host, list->infos);
}

static bool find_devices(sco_gpu *gpu, const sco_gpu_desc *desc, device_list *list,
                         sco_error *error)
{
    VkPhysicalDevice handles[MAX_DEVICES];
    uint32_t count = MAX_DEVICES;
    VkResult result =
        gpu->instance.vkEnumeratePhysicalDevices(gpu->instance.handle, &count, handles);
    /* The loader has both ways to say it. */
    if (result == VK_ERROR_INITIALIZATION_FAILED || (result == VK_SUCCESS && !count))
        return sco_fail_no_device(error, "the installed drivers found no hardware");
    if (result < 0)
        return sco_vk_check(result, "list the devices", error);

    list->adapters = sco_calloc(gpu->host, count, sizeof *list->adapters);
    list->infos = sco_calloc(gpu->host, count, sizeof *list->infos);
    if (!list->adapters || !list->infos)
        return sco_fail_memory(error);
    uint64_t disabled = sco_features_parse(gpu->host, getenv("SCORIA_DISABLE"));
    for (; list->count < count; list->count++) {
        sco_adapter *adapter = &list->adapters[list->count];
        if (!sco_adapter_probe(adapter, &gpu->instance, handles[list->count], error))
            return false;
        adapter->info.index = list->count;
        sco_adapter_disable(adapter, disabled);
        sco_device_rate(&adapter->info, gpu->profile, needs_windows(desc));
        list->infos[list->count] = adapter->info;
    }
    return true;
}

bool sco_device_list(const sco_gpu_desc *given,
                     void (*visit)(void *user, const sco_device_info *device), void *user,
                     sco_error *error)
{
    sco_gpu_desc desc;
    sco_gpu *gpu = sco_desc_read(&desc, given, error) ? start(&desc, error) : NULL;
    if (!gpu)
        return false;
    device_list list = {0};
    bool found = find_devices(gpu, &desc, &list, error);
    for (uint32_t i = 0; found && i < list.count; i++)
        visit(user, &list.infos[i]);
    free_devices(gpu, &list);
    sco_gpu_destroy(gpu);
    return found;
}

static bool open_device(sco_gpu *gpu, const sco_gpu_desc *desc, sco_error *error)
{
    device_list list = {0};
    uint32_t index = 0;
    const char *wish = SCO_OR(desc->device, getenv("SCORIA_DEVICE"));
    bool chosen = find_devices(gpu, desc, &list, error) &&
                  (desc->drm_node ? sco_device_choose_node(list.infos, list.count, desc->drm_node,
                                                           &index, error)
                                  : sco_device_choose(list.infos, list.count, wish, &index, error));
    if (chosen)
        gpu->adapter = list.adapters[index];
    free_devices(gpu, &list);
    if (!chosen || !sco_adapter_open(&gpu->adapter, &gpu->instance, &gpu->device, error))
        return false;

    sco_instance_load_device(&gpu->instance, gpu->device, &gpu->vk);
    sco_formats_init(gpu);
    sco_budget_init(gpu, desc->memory_budget);
    sco_timeline_set_patience(gpu, desc->timeout);
    sco_log(gpu->host, SCO_LOG_INFO, "Scoria draws on %s (%s)", gpu->adapter.info.name,
            gpu->adapter.info.driver);
    return true;
}

static bool create_parts(sco_gpu *gpu, sco_error *error)
{
    gpu->frame = sco_frame_create(gpu);
    if (!gpu->frame)
        return sco_fail_memory(error);
    return sco_gpu_adopt_device(gpu, error) && sco_meter_init(gpu, error) &&
           sco_samplers_init(gpu, error) && sco_compiler_init(gpu, error) &&
           sco_transfers_init(gpu, error);
}

static void destroy_parts(sco_gpu *gpu)
{
    sco_gpu_stop(gpu);
    sco_windows_destroy_all(gpu);
    sco_transfers_finish(gpu);
    sco_frame_destroy(gpu->frame);
    sco_pipelines_destroy_all(gpu);
    sco_images_destroy_all(gpu);
    sco_buffers_destroy_all(gpu);
    sco_garbage_release_all(gpu);
    sco_compiler_finish(gpu);
    sco_meter_finish(gpu);
    sco_table_finish(gpu);
    sco_samplers_finish(gpu);
    sco_video_samplers_finish(gpu);
    sco_gpu_close_device(gpu);
}

sco_gpu *sco_gpu_create(const sco_gpu_desc *given, sco_error *error)
{
    uint64_t began = sco_now();
    sco_gpu_desc desc;
    sco_gpu *gpu = sco_desc_read(&desc, given, error) ? start(&desc, error) : NULL;
    if (!gpu)
        return NULL;
    if (!open_device(gpu, &desc, error) || !create_parts(gpu, error)) {
        sco_gpu_destroy(gpu);
        return NULL;
    }
    sco_trace_span(gpu->host, "open the device", began);
    return gpu;
}

void sco_gpu_destroy(sco_gpu *gpu)
{
    if (!gpu)
        return;
    if (gpu->device)
        destroy_parts(gpu);
    sco_instance_finish(&gpu->instance);
    sco_pool_finish(&gpu->buffers);
    sco_pool_finish(&gpu->images);
    sco_pool_finish(&gpu->pipelines);
    sco_host *own_host = gpu->owns_host ? gpu->host : NULL;
    sco_free(gpu->host, gpu);
    sco_host_destroy(own_host);
}

const sco_device_info *sco_gpu_info(const sco_gpu *gpu)
{
    return &gpu->adapter.info;
}

sco_host *sco_gpu_host(const sco_gpu *gpu)
{
    return gpu->host;
}

bool sco_gpu_require(const sco_gpu *gpu, sco_feature feature, const char *what, sco_error *error)
{
    return sco_gpu_has(gpu, feature) ||
           sco_fail(error, SCO_ERROR_UNSUPPORTED, "%s needs the feature \"%s\", which %s lacks",
                    what, sco_feature_name(feature), gpu->adapter.info.name);
}

bool sco_gpu_check_not_recording(const sco_gpu *gpu, const char *function, sco_error *error)
{
    return !gpu->is_recording ||
           sco_fail(error, SCO_ERROR_USAGE, "%s cannot be called from a record callback", function);
}

bool sco_fail_stale(sco_error *error, const char *kind, uint64_t id)
{
    if (!id)
        return sco_fail(error, SCO_ERROR_STALE_HANDLE,
                        "the %s handle is null: it was never set, or its creation failed", kind);
    return sco_fail(error, SCO_ERROR_STALE_HANDLE,
                    "the %s handle %#" PRIx64 " is stale: it was destroyed, or its frame has ended",
                    kind, id);
}

void sco_gpu_name(const sco_gpu *gpu, VkObjectType type, uint64_t handle, const char *label)
{
    if (!gpu->instance.has_labels)
        return;
    char name[SCO_LABEL_SIZE];
    sco_label_copy(name, label);
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                          .objectType = type, .objectHandle = handle,
                                          .pObjectName = name};
    gpu->instance.vkSetDebugUtilsObjectNameEXT(gpu->device, &info);
}

VkShaderStageFlags sco_gpu_draw_stages(const sco_gpu *gpu)
{
    VkShaderStageFlags stages = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT;
    if (sco_gpu_has(gpu, SCO_FEATURE_TESSELLATION))
        stages |=
            VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT | VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT;
    if (sco_gpu_has(gpu, SCO_FEATURE_GEOMETRY_SHADERS))
        stages |= VK_SHADER_STAGE_GEOMETRY_BIT;
    return stages;
}

void sco_label_copy(char to[SCO_LABEL_SIZE], const char *label)
{
    snprintf(to, SCO_LABEL_SIZE, "%s", SCO_OR(label, "unnamed"));
    sco_make_printable(to);
}

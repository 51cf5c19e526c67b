#include "gpu/pipeline_cache.h"

#include <string.h>

#include "base/cache.h"
#include "base/hash.h"
#include "base/log.h"
#include "gpu/compiler.h"

/* A cache only ever grows, so one this large is started afresh. */
enum {
    LARGEST_CACHE = 64 << 20
};

static uint64_t cache_key(const sco_gpu *gpu)
{
    const VkPhysicalDeviceProperties *device = &gpu->adapter.properties;
    const uint32_t ids[] = {device->vendorID, device->deviceID, device->driverVersion,
                            sizeof(void *)};
    const char *driver = gpu->adapter.info.driver;
    uint64_t key = sco_hash(device->pipelineCacheUUID, VK_UUID_SIZE, 0);
    return sco_hash(driver, strlen(driver), sco_hash(ids, sizeof ids, key));
}

bool sco_pipeline_cache_fits(const VkPhysicalDeviceProperties *device, const void *data,
                             size_t size)
{
    VkPipelineCacheHeaderVersionOne header;
    if (size < sizeof header)
        return false;
    memcpy(&header, data, sizeof header);
    return header.headerSize >= sizeof header && header.headerSize <= size &&
           header.headerVersion == VK_PIPELINE_CACHE_HEADER_VERSION_ONE &&
           header.vendorID == device->vendorID && header.deviceID == device->deviceID &&
           memcmp(header.pipelineCacheUUID, device->pipelineCacheUUID, VK_UUID_SIZE) == 0;
}

bool sco_pipeline_cache_open(sco_gpu *gpu, sco_error *error)
{
    VkPipelineCacheCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO};
    size_t size = 0;
    void *data = sco_cache_read(gpu->host, "pipelines", cache_key(gpu), &size);
    if (data && size <= LARGEST_CACHE &&
        sco_pipeline_cache_fits(&gpu->adapter.properties, data, size)) {
        info.pInitialData = data;
        info.initialDataSize = size;
        gpu->compiler->loaded_cache_hash = sco_hash(data, size, 0);
        sco_log(gpu->host, SCO_LOG_DEBUG, "loaded %zu bytes of cached pipelines", size);
    }
    VkPipelineCache cache;
    VkResult result = gpu->vk.vkCreatePipelineCache(gpu->device, &info, NULL, &cache);
    sco_free(gpu->host, data);
    if (result == VK_SUCCESS)
        gpu->compiler->cache = cache;
    return sco_vk_check(result, "create the pipeline cache", error);
}

static void save(sco_gpu *gpu)
{
    VkPipelineCache cache = gpu->compiler->cache;
    size_t size = 0;
    if (gpu->vk.vkGetPipelineCacheData(gpu->device, cache, &size, NULL) != VK_SUCCESS)
        return;
    void *data = sco_calloc(gpu->host, size, 1);
    if (data && gpu->vk.vkGetPipelineCacheData(gpu->device, cache, &size, data) == VK_SUCCESS &&
        sco_hash(data, size, 0) != gpu->compiler->loaded_cache_hash)
        sco_cache_write(gpu->host, "pipelines", cache_key(gpu), data, size);
    sco_free(gpu->host, data);
}

void sco_pipeline_cache_close(sco_gpu *gpu)
{
    if (gpu->compiler->cache && gpu->compiler->finished && !gpu->loss.is_lost)
        save(gpu);
    gpu->vk.vkDestroyPipelineCache(gpu->device, gpu->compiler->cache, NULL);
    gpu->compiler->cache = VK_NULL_HANDLE;
}

#include "gpu/resource.h"

#include <string.h>

#include "gpu/dmabuf.h"

sco_resource *sco_resource_new(sco_gpu *gpu, const char *label, sco_error *error)
{
    if (!sco_loss_check(gpu, error))
        return NULL;
    sco_resource *resource = SCO_NEW(gpu->host, sco_resource);
    if (!resource) {
        sco_fail_memory(error);
        return NULL;
    }
    resource->graph_index = SCO_NONE;
    sco_label_copy(resource->label, label);
    return resource;
}

void sco_resource_drop(sco_gpu *gpu, sco_resource *resource)
{
    gpu->vk.vkDestroyBuffer(gpu->device, resource->buffer, NULL);
    if (resource->origin != SCO_ORIGIN_WINDOW)
        gpu->vk.vkDestroyImage(gpu->device, resource->image, NULL);
    if (resource->mapping.pages)
        gpu->vk.vkFreeMemory(gpu->device, resource->memory.memory, NULL);
    sco_memory_free(gpu, &resource->memory);
    sco_foreign_drop(gpu, resource->foreign);
    resource->buffer = VK_NULL_HANDLE;
    resource->image = VK_NULL_HANDLE;
    resource->last_use = 0;
    resource->transfers = (struct sco_resource_transfers){0};
    memset(resource->states, 0, sizeof resource->states);
    resource->is_wanting = !resource->foreign && !resource->mapping.pages &&
                           (resource->was_filled || resource->refill.run);
}

static void release(sco_gpu *gpu, void *object)
{
    sco_resource *resource = object;
    sco_resource_drop(gpu, resource);
    if (resource->mapping.pages && !gpu->is_abandoned)
        sco_mapping_close(&resource->mapping);
    sco_foreign_destroy(gpu, resource->foreign);
    sco_free(gpu->host, resource);
}

void sco_resource_retire(sco_gpu *gpu, sco_resource *resource)
{
    if (!resource)
        return;
    /* One that no work has touched goes at once. This also lets a record callback give up on a
     * stream buffer that it could not finish making. */
    if (!resource->is_image && !resource->last_use && !resource->transfers.batch)
        release(gpu, resource);
    else
        sco_garbage_add(gpu, &resource->garbage, release);
}

sco_sharing sco_resource_sharing(const sco_gpu *gpu, const sco_resource *resource)
{
    sco_sharing sharing = {0};
    for (sco_queue queue = 0; !resource->is_tracked && queue < SCO_QUEUE_COUNT; queue++) {
        if (gpu->adapter.families[queue] != SCO_NONE)
            sharing.families[sharing.count++] = gpu->adapter.families[queue];
    }
    sharing.mode = sharing.count > 1 ? VK_SHARING_MODE_CONCURRENT : VK_SHARING_MODE_EXCLUSIVE;
    return sharing;
}

bool sco_resource_require(const sco_resource *resource, uint32_t usage, const char *flag,
                          const char *purpose, sco_error *error)
{
    return (resource->usage & usage) ||
           sco_fail(error, SCO_ERROR_USAGE, "%s \"%s\" cannot be %s, as its usage lacks %s",
                    resource->is_image ? "image" : "buffer", resource->label, purpose, flag);
}

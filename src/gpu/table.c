#include "gpu/table.h"

#include "base/log.h"
#include "gpu/layout.h"
#include "gpu/sampler.h"

typedef struct table_entry {
    sco_image image; /* null while the entry is free */
    sco_sampler sampler;
    uint32_t next;        /* of the same view's entries, or of the free ones; 0 at the end */
    uint32_t stale_slots; /* a bit for each slot whose set has yet to get it */
} table_entry;

struct sco_table {
    VkDescriptorSetLayout layout;
    VkDescriptorPool pool;
    VkDescriptorSet sets[SCO_FRAMES_IN_FLIGHT];
    SCO_ARRAY(table_entry) entries; /* the first is never used, so that 0 can mean failure */
    uint32_t first_free;
    uint32_t stale_slots;
};

static VkResult create_objects(sco_gpu *gpu, struct sco_table *table)
{
    /* Nothing is updated after binding, but the flag brings far higher limits. */
    VkDescriptorBindingFlags flags =
        VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT | VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT;
    VkDescriptorSetLayoutCreateInfo layout_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .pNext =
            &(VkDescriptorSetLayoutBindingFlagsCreateInfo){
                VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO, NULL, 1, &flags},
        .flags = VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT,
        .bindingCount = 1,
        .pBindings = &(VkDescriptorSetLayoutBinding){0, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                                     gpu->adapter.table_size, sco_all_stages(gpu)},
    };
    VkDescriptorSetLayout layout;
    VkResult result = gpu->vk.vkCreateDescriptorSetLayout(gpu->device, &layout_info, NULL, &layout);
    if (result != VK_SUCCESS)
        return result;
    table->layout = layout;
    VkDescriptorPoolCreateInfo pool_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .flags = VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT,
        .maxSets = SCO_FRAMES_IN_FLIGHT,
        .poolSizeCount = 1,
        .pPoolSizes = &(VkDescriptorPoolSize){VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                              gpu->adapter.table_size * SCO_FRAMES_IN_FLIGHT},
    };
    VkDescriptorPool pool;
    result = gpu->vk.vkCreateDescriptorPool(gpu->device, &pool_info, NULL, &pool);
    if (result != VK_SUCCESS)
        return result;
    table->pool = pool;
    VkDescriptorSetAllocateInfo set_info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                            .descriptorPool = table->pool, .descriptorSetCount = 1,
                                            .pSetLayouts = &table->layout};
    for (size_t i = 0; i < SCO_FRAMES_IN_FLIGHT && result == VK_SUCCESS; i++)
        result = gpu->vk.vkAllocateDescriptorSets(gpu->device, &set_info, &table->sets[i]);
    return result;
}

VkDescriptorSetLayout sco_table_layout(sco_gpu *gpu, sco_error *error)
{
    if (!sco_loss_check(gpu, error))
        return VK_NULL_HANDLE;
    if (gpu->table)
        return gpu->table->layout;
    if (!sco_gpu_require(gpu, SCO_FEATURE_TEXTURE_TABLE, "the texture table", error))
        return VK_NULL_HANDLE;
    gpu->table = SCO_NEW(gpu->host, struct sco_table);
    VkResult result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (gpu->table && sco_array_push(gpu->host, &gpu->table->entries, (table_entry){0}))
        result = create_objects(gpu, gpu->table);
    if (result == VK_SUCCESS)
        return gpu->table->layout;
    sco_table_finish(gpu);
    sco_vk_explain(result, "create the texture table", error);
    return VK_NULL_HANDLE;
}

void sco_table_drop(sco_gpu *gpu)
{
    if (!gpu->table)
        return;
    gpu->vk.vkDestroyDescriptorPool(gpu->device, gpu->table->pool, NULL);
    gpu->vk.vkDestroyDescriptorSetLayout(gpu->device, gpu->table->layout, NULL);
    gpu->table->pool = VK_NULL_HANDLE;
    gpu->table->layout = VK_NULL_HANDLE;
}

bool sco_table_remake(sco_gpu *gpu, sco_error *error)
{
    return !gpu->table ||
           sco_vk_check(create_objects(gpu, gpu->table), "create the texture table", error);
}

void sco_table_finish(sco_gpu *gpu)
{
    if (!gpu->table)
        return;
    sco_table_drop(gpu);
    sco_array_free(gpu->host, &gpu->table->entries);
    sco_free(gpu->host, gpu->table);
    gpu->table = NULL;
}

static void mark_stale(struct sco_table *table, uint32_t index)
{
    table->stale_slots = (1u << SCO_FRAMES_IN_FLIGHT) - 1;
    table->entries.items[index].stale_slots = table->stale_slots;
}

static bool check_image(const sco_view *view, sco_error *error)
{
    const sco_resource *image = view->storage;
    if (image->origin != SCO_ORIGIN_USER || view->range.type != SCO_IMAGE_2D ||
        image->shape.samples > 1)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "image \"%s\": the texture table takes lasting 2D images of one sample",
                        image->label);
    return sco_resource_require(image, SCO_IMAGE_SAMPLED, "SCO_IMAGE_SAMPLED", "sampled", error);
}

static bool add_free_entry(sco_gpu *gpu, struct sco_table *table, sco_error *error)
{
    if (table->entries.count == gpu->adapter.table_size)
        return sco_fail(error, SCO_ERROR_LIMIT, "the texture table is full, with %u textures",
                        gpu->adapter.table_size - 1);
    if (!sco_array_push(gpu->host, &table->entries, (table_entry){0}))
        return sco_fail_memory(error);
    table->first_free = (uint32_t)table->entries.count - 1;
    return true;
}

uint32_t sco_table_add(sco_gpu *gpu, sco_image image, sco_sampler sampler, sco_error *error)
{
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_table_layout(gpu, error))
        return 0;
    struct sco_table *table = gpu->table;
    sco_view *view = sco_view_get(gpu, image, error);
    VkSampler object =
        view && check_image(view, error) ? sco_sampler_for(gpu, sampler, view, error) : NULL;
    if (!object || (!table->first_free && !add_free_entry(gpu, table, error)))
        return 0;

    uint32_t index = table->first_free;
    table->first_free = table->entries.items[index].next;
    table->entries.items[index] = (table_entry){image, sampler, view->first_table_entry};
    view->first_table_entry = index;
    mark_stale(table, index);
    return index;
}

static void free_entry(struct sco_table *table, uint32_t *link)
{
    uint32_t index = *link;
    *link = table->entries.items[index].next;
    table->entries.items[index] = (table_entry){.next = table->first_free};
    table->first_free = index;
}

void sco_table_remove(sco_gpu *gpu, uint32_t index)
{
    struct sco_table *table = gpu->table;
    if (!index)
        return;
    sco_view *view = table && index < table->entries.count
                         ? sco_view_get(gpu, table->entries.items[index].image, NULL)
                         : NULL;
    if (!view) {
        sco_log(gpu->host, SCO_LOG_ERROR, "the texture table has nothing at index %u", index);
        return;
    }
    uint32_t *link = &view->first_table_entry;
    while (*link != index)
        link = &table->entries.items[*link].next;
    free_entry(table, link);
}

void sco_table_refresh_view(sco_gpu *gpu, const sco_view *view)
{
    for (uint32_t i = view->first_table_entry; i; i = gpu->table->entries.items[i].next)
        mark_stale(gpu->table, i);
}

void sco_table_forget_view(sco_gpu *gpu, sco_view *view)
{
    while (view->first_table_entry)
        free_entry(gpu->table, &view->first_table_entry);
}

VkDescriptorSet sco_table_set(const sco_frame *frame)
{
    return frame->gpu->table->sets[frame->slot - frame->slots];
}

void sco_table_update(sco_frame *frame)
{
    sco_gpu *gpu = frame->gpu;
    struct sco_table *table = gpu->table;
    uint32_t slot_bit = 1u << (frame->slot - frame->slots);
    if (!table || !(table->stale_slots & slot_bit))
        return;
    table->stale_slots &= ~slot_bit;
    SCO_EACH (entry, &table->entries) {
        if (!(entry->stale_slots & slot_bit))
            continue;
        entry->stale_slots &= ~slot_bit;
        const sco_view *view = sco_view_get(gpu, entry->image, NULL);
        VkDescriptorImageInfo image = {sco_sampler_for(gpu, entry->sampler, view, NULL),
                                       view->objects->shader,
                                       sco_format_read_layout(view->range.format)};
        VkWriteDescriptorSet write = {
            VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = sco_table_set(frame),
            .dstArrayElement = (uint32_t)(entry - table->entries.items),
            .descriptorCount = 1,
            .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
            .pImageInfo = &image,
        };
        gpu->vk.vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
    }
}

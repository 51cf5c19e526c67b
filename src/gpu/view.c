#include "gpu/view.h"

#include <string.h>

#include "base/desc.h"
#include "base/log.h"
#include "gpu/dmabuf.h"
#include "gpu/shm.h"
#include "gpu/table.h"
#include "gpu/transfers.h"

static const VkImageViewType view_types[] = {
    [SCO_IMAGE_2D] = VK_IMAGE_VIEW_TYPE_2D,
    [SCO_IMAGE_2D_ARRAY] = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
    [SCO_IMAGE_CUBE] = VK_IMAGE_VIEW_TYPE_CUBE,
    [SCO_IMAGE_CUBE_ARRAY] = VK_IMAGE_VIEW_TYPE_CUBE_ARRAY,
    [SCO_IMAGE_3D] = VK_IMAGE_VIEW_TYPE_3D,
};

static bool make_view(sco_gpu *gpu, const sco_resource *storage, const sco_view_range *range,
                      VkImageAspectFlags aspects, VkImageUsageFlags usage, VkImageView *view,
                      sco_error *error)
{
    if (!usage)
        return true;
    VkSamplerYcbcrConversionInfo converted = {
        VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO,
        .conversion = storage->conversion ? *storage->conversion : VK_NULL_HANDLE};
    VkImageViewUsageCreateInfo narrowed = {VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO,
                                           .pNext = storage->conversion ? &converted : NULL,
                                           .usage = usage};
    VkImageViewCreateInfo info = {
        VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .pNext = &narrowed,
        .image = storage->image,
        .viewType = view_types[range->type],
        .format = SCO_OR(storage->shape.planar, gpu->formats.vk[range->format]),
        .components = range->swizzle,
        .subresourceRange = {aspects, range->mip, range->mips, range->layer, range->layers},
    };
    VkImageView made;
    if (!sco_vk_check(gpu->vk.vkCreateImageView(gpu->device, &info, NULL, &made), "create a view",
                      error))
        return false;
    *view = made;
    sco_gpu_name(gpu, VK_OBJECT_TYPE_IMAGE_VIEW, (uint64_t)made, storage->label);
    return true;
}

sco_view_objects *sco_view_objects_create(sco_gpu *gpu, const sco_resource *storage,
                                          const sco_view_range *range, sco_error *error)
{
    if (!sco_loss_check(gpu, error))
        return NULL;
    sco_view_objects *objects = SCO_NEW(gpu->host, sco_view_objects);
    if (!objects) {
        sco_fail_memory(error);
        return NULL;
    }
    /* An sRGB twin may be able to do less than the image's own format. */
    uint32_t can = sco_format_abilities(gpu, range->format);
    VkImageUsageFlags usage = sco_image_vulkan_usage(storage);
    VkImageUsageFlags for_shaders = (can & SCO_CAN_SAMPLE ? VK_IMAGE_USAGE_SAMPLED_BIT : 0) |
                                    (can & SCO_CAN_STORE ? VK_IMAGE_USAGE_STORAGE_BIT : 0);
    VkImageUsageFlags for_targets =
        can & SCO_CAN_TARGET
            ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
            : 0;
    VkImageAspectFlags aspects = sco_format_info_of(range->format)->aspects;
    sco_view_range first = {SCO_IMAGE_2D, range->format, range->mip, 1, range->layer, 1};

    if (make_view(gpu, storage, range, aspects & ~VK_IMAGE_ASPECT_STENCIL_BIT, usage & for_shaders,
                  &objects->shader, error) &&
        make_view(gpu, storage, &first, aspects, usage & for_targets, &objects->target, error))
        return objects;
    sco_view_objects_destroy(gpu, objects);
    return NULL;
}

void sco_view_objects_destroy(sco_gpu *gpu, void *object)
{
    sco_view_objects *objects = object;
    gpu->vk.vkDestroyImageView(gpu->device, objects->shader, NULL);
    gpu->vk.vkDestroyImageView(gpu->device, objects->target, NULL);
    sco_free(gpu->host, objects);
}

static sco_view *add_view(sco_gpu *gpu, sco_resource *storage, sco_view_range range,
                          sco_image *handle, sco_error *error)
{
    sco_view_objects *objects = NULL;
    if (storage->origin != SCO_ORIGIN_FRAME) {
        objects = sco_view_objects_create(gpu, storage, &range, error);
        if (!objects)
            return NULL;
    }
    sco_view *view = sco_pool_add(&gpu->images, &handle->id);
    if (!view) {
        if (objects)
            sco_view_objects_destroy(gpu, objects);
        sco_fail_memory(error);
        return NULL;
    }
    *view = (sco_view){
        .storage = storage,
        .objects = objects,
        .range = range,
        .levels = sco_level_mask(range.mip, range.mips),
        .abilities = sco_format_abilities(gpu, range.format),
        .root = *handle,
    };
    return view;
}

bool sco_swizzle_read(const char *letters, VkComponentMapping *swizzle, sco_error *error)
{
    static const char order[] = "01rgba"; /* that of VkComponentSwizzle, from ZERO on */
    if (strlen(letters) != 4 || strspn(letters, order) != 4)
        return sco_fail(error, SCO_ERROR_USAGE, "the swizzle \"%s\" is not four of \"rgba01\"",
                        letters);
    VkComponentSwizzle *channels[] = {&swizzle->r, &swizzle->g, &swizzle->b, &swizzle->a};
    for (size_t i = 0; i < 4; i++) {
        if (letters[i] != "rgba"[i])
            *channels[i] = VK_COMPONENT_SWIZZLE_ZERO + (int)(strchr(order, letters[i]) - order);
    }
    return true;
}

sco_image sco_view_adopt_swizzled(sco_gpu *gpu, sco_resource *storage, const char *swizzle,
                                  sco_error *error)
{
    const sco_image_shape *shape = &storage->shape;
    sco_view_range range = {shape->type, shape->format, 0, shape->mips, 0, shape->layers};
    sco_image image = {0};
    if (!swizzle || sco_swizzle_read(swizzle, &range.swizzle, error))
        add_view(gpu, storage, range, &image, error);
    return image;
}

sco_image sco_view_adopt(sco_gpu *gpu, sco_resource *storage, sco_error *error)
{
    return sco_view_adopt_swizzled(gpu, storage, NULL, error);
}

/* The range that a descriptor picks out of its parent's. */
static bool read_range(const sco_gpu *gpu, const sco_view *parent, const sco_view_desc *desc,
                       sco_view_range *range, sco_error *error)
{
    const sco_view_range *whole = &parent->range;
    const sco_image_shape *shape = &parent->storage->shape;
    if (desc->mip >= whole->mips || desc->mips > whole->mips - desc->mip ||
        desc->layer >= whole->layers || desc->layers > whole->layers - desc->layer)
        return sco_fail(error, SCO_ERROR_USAGE, "the view lies outside its %u levels and %u layers",
                        whole->mips, whole->layers);
    *range = (sco_view_range){
        .format = SCO_OR(desc->format, whole->format),
        .mip = whole->mip + desc->mip,
        .mips = SCO_OR(desc->mips, whole->mips - desc->mip),
        .layer = whole->layer + desc->layer,
        .layers = SCO_OR(desc->layers, whole->layers - desc->layer),
        .swizzle = desc->swizzle ? (VkComponentMapping){0} : whole->swizzle,
    };
    bool is_one_of_several = range->layers == 1 && whole->layers > 1;
    range->type = SCO_OR(desc->type, is_one_of_several ? SCO_IMAGE_2D : whole->type);

    if (!sco_image_check_layers(gpu, range->type, range->layers, error))
        return false;
    if ((range->type == SCO_IMAGE_3D) != (shape->type == SCO_IMAGE_3D) ||
        (range->type >= SCO_IMAGE_CUBE && shape->type < SCO_IMAGE_CUBE))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "only a cube has cube views, and a 3D image has only 3D views");
    if (range->format != shape->format &&
        (!shape->srgb_views || range->format != sco_format_info_of(shape->format)->twin))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "it is %s, and cannot be viewed as %s; only its sRGB twin can be, with "
                        "`srgb_views`",
                        sco_format_name(shape->format), sco_format_name(range->format));
    return !desc->swizzle || sco_swizzle_read(desc->swizzle, &range->swizzle, error);
}

sco_image sco_image_create_view(sco_gpu *gpu, sco_image image, const sco_view_desc *given,
                                sco_error *error)
{
    sco_image handle = {0};
    sco_view_desc desc;
    if (!sco_gpu_check_not_recording(gpu, __func__, error) || !sco_desc_read(&desc, given, error))
        return handle;
    sco_view *parent = sco_view_get(gpu, image, error);
    if (!parent)
        return handle;
    sco_view_range range;
    sco_view *view = read_range(gpu, parent, &desc, &range, error)
                         ? add_view(gpu, parent->storage, range, &handle, error)
                         : NULL;
    if (!view) {
        sco_resource_blame(parent->storage, error);
        return handle;
    }
    if (desc.label && view->objects && view->objects->shader)
        sco_gpu_name(gpu, VK_OBJECT_TYPE_IMAGE_VIEW, (uint64_t)view->objects->shader, desc.label);

    view->has_all_mips = parent->has_all_mips && !desc.mips;
    view->root = parent->root;
    view->previous = image;
    view->next = parent->next;
    parent->next = handle;
    if (view->next.id)
        sco_view_next(gpu, view)->previous = handle;
    return handle;
}

static void remove_one(sco_gpu *gpu, sco_image image)
{
    sco_view *view = sco_view_get(gpu, image, NULL);
    sco_table_forget_view(gpu, view);
    if (view->previous.id)
        sco_view_get(gpu, view->previous, NULL)->next = view->next;
    if (view->next.id)
        sco_view_next(gpu, view)->previous = view->previous;
    if (view->storage->origin != SCO_ORIGIN_FRAME && view->objects)
        sco_garbage_add(gpu, &view->objects->garbage, sco_view_objects_destroy);
    sco_pool_remove(&gpu->images, image.id);
}

void sco_view_remove(sco_gpu *gpu, sco_image image)
{
    sco_view *view = sco_view_get(gpu, image, NULL);
    sco_resource *storage = view->storage;
    bool is_root = view->root.id == image.id;
    if (is_root)
        sco_dmabuf_forget_video(storage);
    while (is_root && view->next.id)
        remove_one(gpu, view->next);
    remove_one(gpu, image);
    if (is_root && storage->origin != SCO_ORIGIN_FRAME)
        sco_resource_retire(gpu, storage);
}

static bool range_in(const sco_view *view, const sco_resource *storage, sco_view_range *range)
{
    *range = view->range;
    if (range->mip >= storage->shape.mips)
        return false;
    if (view->has_all_mips)
        range->mips = storage->shape.mips - range->mip;
    return range->mip + range->mips <= storage->shape.mips;
}

bool sco_view_move(sco_gpu *gpu, sco_view *root, sco_resource *storage, sco_error *error)
{
    sco_resource *old = root->storage;
    /* All the new objects come first, chained through their garbage links. */
    sco_garbage *made = NULL;
    sco_garbage **end = &made;
    sco_view_range range;
    sco_view *view = root;
    for (; view; view = sco_view_next(gpu, view)) {
        if (!range_in(view, storage, &range)) {
            sco_error_set(error, SCO_ERROR_USAGE, "a view has a level that the new size lacks");
            break;
        }
        *end = (sco_garbage *)sco_view_objects_create(gpu, storage, &range, error);
        if (!*end)
            break;
        end = &(*end)->next;
    }

    bool is_complete = !view;
    for (view = root; made; view = sco_view_next(gpu, view)) {
        sco_view_objects *objects = (sco_view_objects *)made;
        made = made->next;
        if (!is_complete) {
            sco_view_objects_destroy(gpu, objects);
            continue;
        }
        sco_garbage_add(gpu, &view->objects->garbage, sco_view_objects_destroy);
        range_in(view, storage, &range);
        view->range = range;
        view->levels = sco_level_mask(range.mip, range.mips);
        view->objects = objects;
        view->storage = storage;
        sco_table_refresh_view(gpu, view);
    }
    if (is_complete)
        sco_resource_retire(gpu, old);
    return is_complete;
}

void sco_images_destroy_all(sco_gpu *gpu)
{
    for (sco_image image = {0}; sco_pool_next(&gpu->images, &image.id);)
        sco_view_remove(gpu, sco_view_get(gpu, image, NULL)->root);
}

void sco_images_drop(sco_gpu *gpu)
{
    sco_view *view;
    for (uint64_t id = 0; (view = sco_pool_next(&gpu->images, &id)); view->objects = NULL) {
        if (view->objects)
            sco_view_objects_destroy(gpu, view->objects);
    }
    for (uint64_t id = 0; (view = sco_pool_next(&gpu->images, &id));) {
        if (view->root.id == id)
            sco_resource_drop(gpu, view->storage);
    }
}

/* One client's buffer must not cost all the others their device, so it becomes a blank image. */
static bool import_again(sco_gpu *gpu, sco_resource *storage, sco_error *error)
{
    sco_error refusal;
    if (sco_foreign_import(gpu, storage, &refusal))
        return true;
    sco_log(gpu->host, SCO_LOG_WARNING, "DMA-BUF \"%s\" is no longer shared: %s", storage->label,
            refusal.message);
    sco_resource_drop(gpu, storage);
    sco_foreign_destroy(gpu, storage->foreign);
    storage->foreign = NULL;
    return sco_image_make_objects(gpu, storage, error);
}

static bool remake_storage(sco_gpu *gpu, sco_resource *storage, sco_error *error)
{
    if (storage->foreign)
        return storage->is_read_only ? import_again(gpu, storage, error)
                                     : sco_foreign_import(gpu, storage, error);
    if (storage->mapping.pages)
        return sco_shm_import_again(gpu, storage, error);
    return sco_image_make_objects(gpu, storage, error) && sco_transfer_prepare(gpu, storage, error);
}

static bool remake_image(sco_gpu *gpu, sco_view *root, sco_error *error)
{
    sco_resource *storage = root->storage;
    bool is_made = remake_storage(gpu, storage, error);
    for (sco_view *view = root; is_made && view; view = sco_view_next(gpu, view)) {
        view->objects = sco_view_objects_create(gpu, storage, &view->range, error);
        is_made = view->objects;
        sco_table_refresh_view(gpu, view);
    }
    return is_made || sco_resource_blame(storage, error);
}

bool sco_images_remake(sco_gpu *gpu, sco_error *error)
{
    sco_view *view;
    for (uint64_t id = 0; (view = sco_pool_next(&gpu->images, &id));) {
        if (view->root.id == id && !remake_image(gpu, view, error))
            return false;
    }
    return true;
}

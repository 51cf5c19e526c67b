#include "gpu/image.h"

#include "gpu/huge_pages.h"

static bool is_cube(sco_image_type type)
{
    return type == SCO_IMAGE_CUBE || type == SCO_IMAGE_CUBE_ARRAY;
}

static sco_image_type default_type(const sco_image_desc *desc)
{
    if (desc->depth > 1)
        return SCO_IMAGE_3D;
    return desc->layers > 1 ? SCO_IMAGE_2D_ARRAY : SCO_IMAGE_2D;
}

bool sco_image_check_layers(const sco_gpu *gpu, sco_image_type type, uint32_t layers,
                            sco_error *error)
{
    if ((unsigned)type > SCO_IMAGE_3D)
        return sco_fail(error, SCO_ERROR_USAGE, "%d is not an image type", type);
    if ((type == SCO_IMAGE_2D || type == SCO_IMAGE_3D) && layers != 1)
        return sco_fail(error, SCO_ERROR_USAGE, "a 2D or 3D image has one layer, not %u", layers);
    if ((type == SCO_IMAGE_CUBE && layers != 6) || (is_cube(type) && layers % 6))
        return sco_fail(error, SCO_ERROR_USAGE, "%u layers do not make six for each cube", layers);
    return type != SCO_IMAGE_CUBE_ARRAY ||
           sco_gpu_require(gpu, SCO_FEATURE_CUBE_ARRAYS, "a cube array", error);
}

static bool check_size(const sco_gpu *gpu, const sco_image_shape *shape, sco_error *error)
{
    uint32_t limit = gpu->adapter.info.max_image_size;
    if (shape->type == SCO_IMAGE_3D)
        limit = SCO_MIN(limit, gpu->adapter.properties.limits.maxImageDimension3D);
    else if (is_cube(shape->type))
        limit = SCO_MIN(limit, gpu->adapter.properties.limits.maxImageDimensionCube);

    if (!shape->width || !shape->height)
        return sco_fail(error, SCO_ERROR_USAGE, "its size is %ux%u", shape->width, shape->height);
    if (shape->width > limit || shape->height > limit || shape->depth > limit)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "%ux%u is larger than the device's limit of %u a side", shape->width,
                        shape->height, limit);
    if (shape->layers > gpu->adapter.info.max_image_layers)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "%u layers are over the device's limit of %u",
                        shape->layers, gpu->adapter.info.max_image_layers);
    if (shape->depth > 1 && shape->type != SCO_IMAGE_3D)
        return sco_fail(error, SCO_ERROR_USAGE, "only a 3D image has a depth");
    if (is_cube(shape->type) && shape->width != shape->height)
        return sco_fail(error, SCO_ERROR_USAGE, "a cube's faces are square, not %ux%u",
                        shape->width, shape->height);
    if (shape->mips > sco_full_mips(shape->width, shape->height, shape->depth))
        return sco_fail(error, SCO_ERROR_USAGE, "%ux%u is too small for %u mip levels",
                        shape->width, shape->height, shape->mips);
    return true;
}

static bool check_samples(const sco_gpu *gpu, const sco_image_shape *shape, sco_error *error)
{
    if (shape->samples == 1)
        return true;
    if ((shape->samples & (shape->samples - 1)) ||
        !(shape->samples & gpu->adapter.info.sample_counts))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the device does not have %u samples",
                        shape->samples);
    if (shape->mips > 1 || (shape->type != SCO_IMAGE_2D && shape->type != SCO_IMAGE_2D_ARRAY))
        return sco_fail(error, SCO_ERROR_USAGE, "a multisampled image is 2D, with one mip level");
    return true;
}

bool sco_image_shape_read(const sco_gpu *gpu, const sco_image_desc *desc, sco_image_shape *shape,
                          sco_error *error)
{
    *shape = (sco_image_shape){
        .type = SCO_OR(desc->type, default_type(desc)),
        .format = SCO_OR(desc->format, SCO_FORMAT_RGBA8_SRGB),
        .width = desc->width,
        .height = desc->height,
        .depth = SCO_OR(desc->depth, 1),
        .layers = SCO_OR(desc->layers, is_cube(desc->type) ? 6 : 1),
        .mips = SCO_OR(desc->mips, 1),
        .samples = SCO_OR(desc->samples, 1),
    };
    if (desc->mips == SCO_ALL_MIPS)
        shape->mips = sco_full_mips(shape->width, shape->height, shape->depth);
    shape->srgb_views = desc->srgb_views && sco_format_info_of(shape->format)->twin;
    if (!sco_format_is_valid(shape->format))
        return sco_fail(error, SCO_ERROR_USAGE, "%d is not a format", shape->format);
    return sco_image_check_layers(gpu, shape->type, shape->layers, error) &&
           check_size(gpu, shape, error) && check_samples(gpu, shape, error);
}

bool sco_image_check_usage(const sco_gpu *gpu, const sco_image_shape *shape, uint32_t usage,
                           sco_error *error)
{
    static const struct {
        sco_image_usage usage;
        uint32_t abilities;
        const char *verb;
    } needs[] = {
        {SCO_IMAGE_SAMPLED, SCO_CAN_SAMPLE, "sample"},
        {SCO_IMAGE_TARGET, SCO_CAN_TARGET, "draw into"},
        {SCO_IMAGE_STORAGE, SCO_CAN_STORE, "have shaders store to"},
        {SCO_IMAGE_COPY, SCO_CAN_SAMPLE | SCO_CAN_TARGET, "copy"},
    };
    for (size_t i = 0; i < SCO_COUNT(needs); i++) {
        if ((usage & needs[i].usage) &&
            !(sco_format_abilities(gpu, shape->format) & needs[i].abilities))
            return sco_fail(error, SCO_ERROR_UNSUPPORTED, "the device cannot %s the format %s",
                            needs[i].verb, sco_format_name(shape->format));
    }
    if ((usage & SCO_IMAGE_TARGET) && shape->type == SCO_IMAGE_3D)
        return sco_fail(error, SCO_ERROR_USAGE, "a 3D image cannot be a target");
    if ((usage & SCO_IMAGE_STORAGE) && shape->samples > 1)
        return sco_fail(error, SCO_ERROR_USAGE, "a multisampled image cannot be a storage image");
    return true;
}

VkImageUsageFlags sco_image_usage_flags(sco_format format, uint32_t usage)
{
    VkImageUsageFlags target = sco_format_has_depth(format)
                                   ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                   : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    VkImageUsageFlags copies = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    return (usage & SCO_IMAGE_SAMPLED ? VK_IMAGE_USAGE_SAMPLED_BIT : 0) |
           (usage & SCO_IMAGE_TARGET ? target : 0) |
           (usage & SCO_IMAGE_STORAGE ? VK_IMAGE_USAGE_STORAGE_BIT : 0) |
           (usage & SCO_IMAGE_COPY ? copies : 0);
}

VkImageUsageFlags sco_image_vulkan_usage(const sco_resource *image)
{
    bool is_written_by_cpu =
        image->origin == SCO_ORIGIN_USER && image->shape.samples == 1 && !image->foreign;
    VkImageUsageFlags flags = sco_image_usage_flags(
        image->shape.format, image->usage | (is_written_by_cpu ? SCO_IMAGE_COPY : 0));
    /* RADV rewrites the compression data of an image that may have been written, at each hand-over.
     */
    return image->is_read_only ? flags & ~VK_IMAGE_USAGE_TRANSFER_DST_BIT : flags;
}

void sco_image_recipe_init(sco_image_recipe *recipe, const sco_gpu *gpu, const sco_resource *image,
                           bool is_lazy)
{
    const sco_image_shape *shape = &image->shape;
    recipe->sharing = sco_resource_sharing(gpu, image);
    recipe->formats[0] = SCO_OR(shape->planar, gpu->formats.vk[shape->format]);
    recipe->formats[1] = gpu->formats.vk[sco_format_info_of(shape->format)->twin];
    /* Naming the two formats lets the driver keep the image compressed. */
    recipe->format_list =
        (VkImageFormatListCreateInfo){VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
                                      .viewFormatCount = 2, .pViewFormats = recipe->formats};
    recipe->info = (VkImageCreateInfo){
        VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = shape->srgb_views ? &recipe->format_list : NULL,
        .flags = (is_cube(shape->type) ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0) |
                 (shape->srgb_views ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT : 0),
        .imageType = shape->type == SCO_IMAGE_3D ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = recipe->formats[0],
        .extent = {shape->width, shape->height, shape->depth},
        .mipLevels = shape->mips,
        .arrayLayers = shape->layers,
        .samples = shape->samples,
        .usage =
            sco_image_vulkan_usage(image) | (is_lazy ? VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT : 0),
        .sharingMode = recipe->sharing.mode,
        .queueFamilyIndexCount = recipe->sharing.count,
        .pQueueFamilyIndices = recipe->sharing.families,
    };
}

bool sco_image_is_within(const VkImageCreateInfo *info, const VkImageFormatProperties *limits)
{
    return (limits->sampleCounts & info->samples) && info->mipLevels <= limits->maxMipLevels &&
           info->arrayLayers <= limits->maxArrayLayers &&
           info->extent.width <= limits->maxExtent.width &&
           info->extent.height <= limits->maxExtent.height;
}

bool sco_image_recipe_check(const sco_image_recipe *recipe, const sco_gpu *gpu, sco_error *error)
{
    const VkImageCreateInfo *info = &recipe->info;
    VkImageFormatProperties limits;
    VkResult result = gpu->instance.vkGetPhysicalDeviceImageFormatProperties(
        gpu->adapter.handle, info->format, info->imageType, info->tiling, info->usage, info->flags,
        &limits);
    if (result != VK_SUCCESS && result != VK_ERROR_FORMAT_NOT_SUPPORTED)
        return sco_vk_check(result, "check its format", error);
    if (result == VK_SUCCESS && sco_image_is_within(info, &limits))
        return true;
    return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                    "the device does not have its format with this type, size, sample count and "
                    "usage");
}

bool sco_image_make_objects(sco_gpu *gpu, sco_resource *storage, sco_error *error)
{
    sco_image_recipe recipe;
    sco_image_recipe_init(&recipe, gpu, storage, false);
    uint32_t flags = SCO_FOR_IMAGE | sco_huge_pages_allow_image(gpu, &recipe);
    VkImage image;
    if (!sco_image_recipe_check(&recipe, gpu, error) ||
        !sco_vk_check(gpu->vk.vkCreateImage(gpu->device, &recipe.info, NULL, &image), "create it",
                      error))
        return false;
    storage->image = image;
    sco_gpu_name(gpu, VK_OBJECT_TYPE_IMAGE, (uint64_t)image, storage->label);

    VkMemoryRequirements needs;
    gpu->vk.vkGetImageMemoryRequirements(gpu->device, image, &needs);
    return sco_memory_alloc(gpu, needs, SCO_MEMORY_DEVICE, flags, &storage->memory, error) &&
           sco_vk_check(gpu->vk.vkBindImageMemory(gpu->device, image, storage->memory.memory,
                                                  storage->memory.offset),
                        "bind its memory", error);
}

sco_resource *sco_image_storage(sco_gpu *gpu, const char *label, const sco_image_shape *shape,
                                uint32_t usage, sco_error *error)
{
    sco_resource *storage = sco_resource_new(gpu, label, error);
    if (!storage)
        return NULL;
    storage->is_image = true;
    storage->shape = *shape;
    storage->usage = usage;
    storage->is_tracked = usage & SCO_IMAGE_TRACKED;
    if (sco_image_check_usage(gpu, shape, usage, error) &&
        sco_image_make_objects(gpu, storage, error))
        return storage;
    sco_resource_retire(gpu, storage);
    return NULL;
}

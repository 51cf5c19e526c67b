/* Takes a picture to the device: only the channels that are read, and with all its mip levels. */
#include "base/error.h"
#include "base/log.h"
#include "scene/mips.h"
#include "scene/scene.h"

enum {
    THUMBNAIL_TEXELS = 64 * 64
};

/* Walks down a picture's mip chain, holding one level at a time. */
typedef struct mip_walk {
    sco_scene *scene;
    sco_scene_texture *texture;
    const char *label;
    const sco_srgb_tables *srgb;
    sco_level level;
    void *owned; /* the level's bytes, once they are no longer the caller's */
    sco_error *error;
} mip_walk;

static bool step_to(mip_walk *walk, sco_level next)
{
    sco_free(walk->scene->host, walk->owned);
    walk->level = next;
    walk->owned = next.bytes;
    return next.bytes || sco_fail_memory(walk->error);
}

static bool step_down(mip_walk *walk)
{
    return step_to(walk, sco_level_halve(walk->scene->host, &walk->level, walk->srgb));
}

static bool step_down_to(mip_walk *walk, uint32_t side)
{
    while (SCO_MAX(walk->level.width, walk->level.height) > side) {
        if (!step_down(walk))
            return false;
    }
    return true;
}

static bool narrow(mip_walk *walk)
{
    uint32_t kept = walk->texture->channels;
    return kept == SCO_CHANNEL_ALL ||
           step_to(walk, sco_level_narrow(walk->scene->host, &walk->level, kept));
}

static bool fit_device(mip_walk *walk)
{
    sco_level given = walk->level;
    if (!step_down_to(walk, sco_gpu_info(walk->scene->gpu)->max_image_size))
        return false;
    if (walk->level.width != given.width || walk->level.height != given.height)
        sco_log(walk->scene->host, SCO_LOG_WARNING,
                "%s: %ux%u is too large for the device, and was reduced to %ux%u", walk->label,
                given.width, given.height, walk->level.width, walk->level.height);
    return true;
}

static sco_format choose_format(const mip_walk *walk)
{
    if (walk->level.channels < 4)
        return walk->level.channels == 1 ? SCO_FORMAT_R8 : SCO_FORMAT_RG8;
    return walk->srgb ? SCO_FORMAT_RGBA8_SRGB : SCO_FORMAT_RGBA8;
}

/* Shows shaders each channel that was kept in the place that it had. */
static sco_image make_view(const mip_walk *walk)
{
    char swizzle[] = "1111";
    const char *next = "rg";
    SCO_EACH_BIT (channel, walk->texture->channels)
        swizzle[channel] = *next++;
    return sco_image_create_view(walk->scene->gpu, walk->texture->storage,
                                 SCO_VIEW_DESC(.label = walk->label, .swizzle = swizzle),
                                 walk->error);
}

static bool make_image(const mip_walk *walk)
{
    sco_scene_texture *texture = walk->texture;
    uint32_t side = SCO_MAX(walk->level.width, walk->level.height);
    uint32_t limit = sco_ration_take(&walk->scene->thrift.texture_size, side);
    uint32_t mip = 0;
    while (side >> mip > limit)
        mip++;
    texture->storage = sco_image_create(
        walk->scene->gpu,
        SCO_IMAGE_DESC(.label = walk->label, .format = choose_format(walk),
                       .width = SCO_MAX(walk->level.width >> mip, 1),
                       .height = SCO_MAX(walk->level.height >> mip, 1), .mips = SCO_ALL_MIPS,
                       .usage = SCO_IMAGE_SAMPLED, .refill = sco_asset_refill(&texture->asset)),
        walk->error);
    bool needs_view = texture->storage.id && walk->level.channels < 4;
    texture->image = needs_view ? make_view(walk) : texture->storage;
    return texture->image.id;
}

static bool keep_thumbnail(const mip_walk *walk)
{
    sco_picture *thumbnail = &walk->texture->thumbnail;
    size_t count = (size_t)walk->level.width * walk->level.height;
    if (thumbnail->pixels || count > THUMBNAIL_TEXELS)
        return true;
    *thumbnail = (sco_picture){walk->level.width, walk->level.height, SCO_PIXEL_RGBA8,
                               sco_alloc(walk->scene->host, count * 4)};
    if (!thumbnail->pixels)
        return sco_fail_memory(walk->error);
    sco_level_widen(&walk->level, walk->texture->channels, thumbnail->pixels);
    return true;
}

static bool write_levels(mip_walk *walk)
{
    const sco_level *level = &walk->level;
    for (uint32_t mip = 0;; mip++) {
        if (!keep_thumbnail(walk) ||
            !sco_image_write(walk->scene->gpu, walk->texture->storage,
                             SCO_TEXELS_DESC(.region.mip = mip), level->bytes,
                             sco_level_size(level), walk->error))
            return false;
        if (level->width == 1 && level->height == 1)
            return true;
        if (!step_down(walk))
            return false;
    }
}

bool sco_texture_upload(sco_scene *scene, sco_scene_texture *texture, const sco_picture *picture,
                        const char *label, sco_error *error)
{
    uint64_t start = sco_now();
    sco_srgb_tables tables;
    if (!texture->is_linear)
        sco_srgb_tables_init(&tables);
    mip_walk walk = {
        .scene = scene,
        .texture = texture,
        .label = label,
        .srgb = texture->is_linear ? NULL : &tables,
        .level = {picture->width, picture->height, 4, picture->pixels},
        .error = error,
    };
    bool ok = narrow(&walk) && fit_device(&walk) && (texture->storage.id || make_image(&walk)) &&
              step_down_to(&walk, sco_texture_side(scene, texture)) && write_levels(&walk);
    sco_free(scene->host, walk.owned);
    sco_trace_span(scene->host, "upload texture", start);
    return ok;
}

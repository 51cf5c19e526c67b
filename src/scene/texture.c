#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/log.h"
#include "scene/mips.h"
#include "scene/scene.h"

enum {
    THUMBNAIL_TEXELS = 64 * 64
};

/* Walks down a picture's mip chain, holding one level at a time. */
typedef struct mip_walk {
    sco_host *host;
    const sco_srgb_tables *srgb;
    sco_picture level;
    void *owned; /* the level's pixels, once they are no longer the caller's */
} mip_walk;

static bool step_down(mip_walk *walk, sco_error *error)
{
    walk->level = sco_halve_picture(walk->host, &walk->level, walk->srgb);
    sco_free(walk->host, walk->owned);
    walk->owned = walk->level.pixels;
    return walk->owned || sco_fail_memory(error);
}

static bool fit_device(sco_scene *scene, mip_walk *walk, const char *label, sco_error *error)
{
    uint32_t limit = sco_gpu_info(scene->gpu)->max_image_size;
    sco_picture given = walk->level;
    while (walk->level.width > limit || walk->level.height > limit) {
        if (!step_down(walk, error))
            return false;
    }
    if (walk->owned)
        sco_log(scene->host, SCO_LOG_WARNING,
                "%s: %ux%u is too large for the device, and was reduced to %ux%u", label,
                given.width, given.height, walk->level.width, walk->level.height);
    return true;
}

static bool keep_thumbnail(sco_scene_texture *texture, const mip_walk *walk, sco_error *error)
{
    size_t count = (size_t)walk->level.width * walk->level.height;
    if (texture->thumbnail.pixels || count > THUMBNAIL_TEXELS)
        return true;
    texture->thumbnail = walk->level;
    texture->thumbnail.pixels = sco_alloc(walk->host, count * 4);
    if (!texture->thumbnail.pixels)
        return sco_fail_memory(error);
    memcpy(texture->thumbnail.pixels, walk->level.pixels, count * 4);
    return true;
}

static bool write_levels(sco_gpu *gpu, sco_scene_texture *texture, mip_walk *walk, sco_error *error)
{
    for (uint32_t mip = 0;; mip++) {
        size_t count = (size_t)walk->level.width * walk->level.height;
        if (!keep_thumbnail(texture, walk, error) ||
            !sco_image_write(gpu, texture->image, SCO_TEXELS_DESC(.region.mip = mip),
                             walk->level.pixels, count * 4, error))
            return false;
        if (count == 1)
            return true;
        if (!step_down(walk, error))
            return false;
    }
}

static bool fill(sco_scene *scene, sco_scene_texture *texture, mip_walk *walk, const char *label,
                 sco_error *error)
{
    sco_image_desc *image =
        SCO_IMAGE_DESC(.label = label,
                       .format = walk->srgb ? SCO_FORMAT_RGBA8_SRGB : SCO_FORMAT_RGBA8,
                       .width = walk->level.width, .height = walk->level.height,
                       .mips = SCO_ALL_MIPS, .usage = SCO_IMAGE_SAMPLED,
                       .refill = sco_asset_refill(&texture->asset));
    if (!texture->image.id)
        texture->image = sco_image_create(scene->gpu, image, error);
    if (!texture->image.id || !sco_image_describe(scene->gpu, texture->image, image, error))
        return false;
    if (image->width != walk->level.width || image->height != walk->level.height)
        return sco_fail(error, SCO_ERROR_USAGE, "%s: it is not the texture that it was",
                        image->label);
    return write_levels(scene->gpu, texture, walk, error);
}

static bool upload(sco_scene *scene, sco_scene_texture *texture, const sco_texture_desc *desc,
                   sco_error *error)
{
    uint64_t start = sco_now();
    sco_srgb_tables tables;
    sco_srgb_tables_init(&tables);
    mip_walk walk = {scene->host, desc->linear ? NULL : &tables, *desc->picture};
    bool ok = fit_device(scene, &walk, desc->label, error) &&
              fill(scene, texture, &walk, desc->label, error);
    sco_free(scene->host, walk.owned);
    sco_trace_span(scene->host, "upload texture", start);
    return ok;
}

static bool check_desc(const sco_gpu *gpu, const sco_texture_desc *desc, sco_error *error)
{
    const sco_picture *picture = desc->picture;
    if (!picture == !desc->image.id)
        return sco_fail(error, SCO_ERROR_USAGE, "it needs either a picture or an image");
    if (picture && (!picture->pixels || !picture->width || !picture->height))
        return sco_fail(error, SCO_ERROR_USAGE, "its picture has no pixels");
    if (picture)
        return picture->format == SCO_PIXEL_RGBA8 ||
               sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "its picture is not RGBA8; give other formats as an image");

    sco_image_desc *image = SCO_IMAGE_DESC();
    if (!sco_image_describe(gpu, desc->image, image, error))
        return false;
    if (image->type != SCO_IMAGE_2D || image->samples > 1 || !(image->usage & SCO_IMAGE_SAMPLED))
        return sco_fail(error, SCO_ERROR_USAGE,
                        "its image is not a sampled 2D one with one sample");
    return true;
}

sco_texture sco_texture_create(sco_scene *scene, const sco_texture_desc *desc, sco_error *error)
{
    sco_texture_desc full;
    if (!sco_desc_read(&full, desc, error))
        return (sco_texture){0};
    full.label = sco_label_or(full.label, "texture");
    if (!check_desc(scene->gpu, &full, error)) {
        sco_error_prefix(error, "%s", full.label);
        return (sco_texture){0};
    }

    sco_scene_texture *texture = sco_asset_add(&scene->textures, error);
    if (!texture)
        return (sco_texture){0};
    texture->image = full.image;
    texture->borrowed = !full.picture;
    texture->is_linear = full.linear;
    texture->asset.refill = full.refill;
    if (texture->borrowed || upload(scene, texture, &full, error))
        return (sco_texture){texture->asset.id};
    sco_asset_release(scene, texture);
    return (sco_texture){0};
}

bool sco_texture_refill(sco_scene *scene, sco_texture handle, const sco_picture *picture,
                        sco_error *error)
{
    sco_scene_texture *texture = sco_asset_find(&scene->textures, handle.id, error);
    if (!texture)
        return false;
    if (texture->borrowed)
        return sco_fail(error, SCO_ERROR_USAGE, "the texture was not made from a picture");
    sco_texture_desc desc = {.label = "texture", .picture = picture, .linear = texture->is_linear};
    return check_desc(scene->gpu, &desc, error) && upload(scene, texture, &desc, error);
}

void sco_texture_destroy(sco_scene *scene, sco_texture texture)
{
    sco_asset_end_handle(scene, &scene->textures, texture.id);
}

uint32_t sco_texture_table_index(sco_scene *scene, sco_scene_texture *texture, sco_sampler sampler)
{
    SCO_EACH (place, &texture->places) {
        if (place->sampler.id == sampler.id)
            return place->index;
    }
    /* An index ends with its image, which for a borrowed one we would not hear of. */
    if (texture->borrowed ||
        !sco_array_reserve(scene->host, &texture->places, texture->places.count + 1))
        return 0;
    uint32_t index = sco_table_add(scene->gpu, texture->image, sampler, NULL);
    texture->places.items[texture->places.count++] = (struct sco_table_place){sampler, index};
    return index;
}

void sco_texture_finish(sco_scene *scene, void *item)
{
    sco_scene_texture *texture = item;
    sco_array_free(scene->host, &texture->places);
    sco_free(scene->host, texture->thumbnail.pixels);
    if (!texture->borrowed)
        sco_image_destroy(scene->gpu, texture->image);
}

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

static uint32_t image_side(const sco_scene *scene, const sco_scene_texture *texture)
{
    sco_image_desc *image = SCO_IMAGE_DESC();
    bool is_own = !texture->borrowed && sco_image_describe(scene->gpu, texture->image, image, NULL);
    return is_own ? SCO_MAX(image->width, image->height) : 0;
}

static bool make_image(sco_scene *scene, sco_scene_texture *texture, const mip_walk *walk,
                       const char *label, sco_error *error)
{
    uint32_t side = SCO_MAX(walk->level.width, walk->level.height);
    uint32_t limit = sco_ration_take(&scene->thrift.texture_size, side);
    uint32_t mip = 0;
    while (side >> mip > limit)
        mip++;
    texture->image = sco_image_create(
        scene->gpu,
        SCO_IMAGE_DESC(.label = label,
                       .format = walk->srgb ? SCO_FORMAT_RGBA8_SRGB : SCO_FORMAT_RGBA8,
                       .width = SCO_MAX(walk->level.width >> mip, 1),
                       .height = SCO_MAX(walk->level.height >> mip, 1), .mips = SCO_ALL_MIPS,
                       .usage = SCO_IMAGE_SAMPLED, .refill = sco_asset_refill(&texture->asset)),
        error);
    return texture->image.id;
}

static bool fill(sco_scene *scene, sco_scene_texture *texture, mip_walk *walk, const char *label,
                 sco_error *error)
{
    if (!texture->image.id && !make_image(scene, texture, walk, label, error))
        return false;
    while (SCO_MAX(walk->level.width, walk->level.height) > image_side(scene, texture)) {
        if (!step_down(walk, error))
            return false;
    }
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

static bool upload_what_fits(sco_scene *scene, sco_scene_texture *texture,
                             const sco_texture_desc *desc, sco_error *error)
{
    texture->given_width = desc->picture->width;
    texture->given_height = desc->picture->height;
    sco_error failure;
    do {
        if (upload(scene, texture, desc, &failure))
            return true;
        sco_image_destroy(scene->gpu, texture->image);
        texture->image = (sco_image){0};
    } while (sco_thrift_make_room(scene, &failure));
    if (error)
        *error = failure;
    return false;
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
    if (texture->borrowed || upload_what_fits(scene, texture, &full, error))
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
    if (!check_desc(scene->gpu, &desc, error))
        return false;
    if (picture->width != texture->given_width || picture->height != texture->given_height)
        return sco_fail(error, SCO_ERROR_USAGE, "it is not the texture that it was");
    return upload(scene, texture, &desc, error);
}

uint32_t sco_textures_largest(const sco_scene *scene)
{
    uint32_t largest = 0;
    const sco_scene_texture *texture;
    for (uint64_t id = 0; (texture = sco_pool_next(&scene->textures.items, &id));)
        largest = SCO_MAX(largest, image_side(scene, texture));
    return largest;
}

/* Each that is over the limit loses the levels that are, or the first alone `extra` more. */
static bool shrink_each(sco_scene *scene, uint32_t limit, uint32_t extra)
{
    bool has_shrunk = false;
    const sco_scene_texture *texture;
    for (uint64_t id = 0; (texture = sco_pool_next(&scene->textures.items, &id));) {
        uint32_t side = image_side(scene, texture);
        uint32_t count = 0;
        while (side >> count > limit)
            count++;
        has_shrunk |= count && sco_image_drop_mips(scene->gpu, texture->image, count + extra, NULL);
        if (has_shrunk && extra)
            break;
    }
    scene->version += has_shrunk; /* masks cast shadows */
    return has_shrunk;
}

bool sco_textures_shrink(sco_scene *scene, uint32_t limit)
{
    /* The smaller image needs room beside the old one. Where there is none, one texture after
     * another makes it for the next, and the first may have to lose more than its share. */
    bool has_shrunk = false;
    for (uint32_t extra = 0; limit >> extra > 1 && sco_textures_largest(scene) > limit;) {
        bool is_smaller = shrink_each(scene, limit, extra);
        has_shrunk |= is_smaller;
        extra = is_smaller ? 0 : extra + 1;
    }
    return has_shrunk;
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

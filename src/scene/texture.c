/* Textures: their handles, and their shrinking when memory is short. */
#include "base/desc.h"
#include "base/error.h"
#include "scene/scene.h"

static bool upload_what_fits(sco_scene *scene, sco_scene_texture *texture,
                             const sco_texture_desc *desc, sco_error *error)
{
    texture->given_width = desc->picture->width;
    texture->given_height = desc->picture->height;
    sco_error failure;
    do {
        if (sco_texture_upload(scene, texture, desc->picture, desc->label, &failure))
            return true;
        sco_image_destroy(scene->gpu, texture->storage);
        texture->image = texture->storage = (sco_image){0};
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
    return sco_texture_create_for(scene, desc, SCO_CHANNEL_ALL, error);
}

sco_texture sco_texture_create_for(sco_scene *scene, const sco_texture_desc *desc,
                                   uint32_t channels, sco_error *error)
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
    /* No format has three. */
    texture->channels = __builtin_popcount(channels) <= 2 ? channels : SCO_CHANNEL_ALL;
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
    if (!check_desc(scene->gpu, &(sco_texture_desc){.picture = picture}, error))
        return false;
    if (picture->width != texture->given_width || picture->height != texture->given_height)
        return sco_fail(error, SCO_ERROR_USAGE, "it is not the texture that it was");
    return sco_texture_upload(scene, texture, picture, "texture", error);
}

uint32_t sco_texture_side(const sco_scene *scene, const sco_scene_texture *texture)
{
    sco_image_desc *image = SCO_IMAGE_DESC();
    bool is_own = sco_image_describe(scene->gpu, texture->storage, image, NULL);
    return is_own ? SCO_MAX(image->width, image->height) : 0;
}

uint32_t sco_textures_largest(const sco_scene *scene)
{
    uint32_t largest = 0;
    const sco_scene_texture *texture;
    for (uint64_t id = 0; (texture = sco_pool_next(&scene->textures.items, &id));)
        largest = SCO_MAX(largest, sco_texture_side(scene, texture));
    return largest;
}

/* Each that is over the limit loses the levels that are, or the first alone `extra` more. */
static bool shrink_each(sco_scene *scene, uint32_t limit, uint32_t extra)
{
    bool has_shrunk = false;
    const sco_scene_texture *texture;
    for (uint64_t id = 0; (texture = sco_pool_next(&scene->textures.items, &id));) {
        uint32_t side = sco_texture_side(scene, texture);
        uint32_t count = 0;
        while (side >> count > limit)
            count++;
        has_shrunk |=
            count && sco_image_drop_mips(scene->gpu, texture->storage, count + extra, NULL);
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
    sco_image_destroy(scene->gpu, texture->storage);
}

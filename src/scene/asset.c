/* Items that outlive their handle for as long as others use them. */
#include "base/error.h"
#include "base/log.h"
#include "scene/scene.h"

void *sco_asset_add(sco_asset_pool *pool, sco_error *error)
{
    uint64_t id;
    sco_asset *asset = sco_pool_add(&pool->items, &id);
    if (asset)
        *asset = (sco_asset){.pool = pool, .id = id, .serial = pool->next_serial++, .users = 1};
    else
        sco_fail_memory(error);
    return asset;
}

void *sco_asset_get(const sco_asset_pool *pool, uint64_t id, sco_error *error)
{
    sco_asset *asset = sco_pool_get(&pool->items, id);
    if (asset && !asset->handle_ended)
        return asset;
    sco_error_set(error, SCO_ERROR_STALE_HANDLE, "the %s was destroyed, or never existed",
                  pool->kind);
    return NULL;
}

void *sco_asset_find(const sco_asset_pool *pool, uint64_t id, sco_error *error)
{
    return SCO_OR(sco_pool_get(&pool->items, id), sco_asset_get(pool, id, error));
}

static bool ask_caller(void *user, uint64_t resource, sco_error *error)
{
    (void)resource;
    const sco_asset *asset = user;
    return asset->refill.run(asset->refill.user, SCO_OR(asset->origin.root.id, asset->id), error);
}

sco_refill sco_asset_refill(sco_asset *asset)
{
    return (sco_refill){asset->refill.run ? ask_caller : NULL, asset};
}

bool sco_asset_upload(sco_scene *scene, sco_asset *asset, sco_buffer *buffer, sco_buffer_desc *desc,
                      sco_error *error)
{
    sco_gpu *gpu = scene->gpu;
    if (buffer->id)
        return sco_buffer_size(gpu, *buffer) == desc->size
                   ? !desc->data || sco_buffer_write(gpu, *buffer, 0, desc->data, desc->size, error)
                   : sco_fail(error, SCO_ERROR_USAGE, "it is not the %s that it was",
                              asset->pool->kind);
    desc->refill = sco_asset_refill(asset);
    sco_error failure;
    do
        *buffer = sco_buffer_create(gpu, desc, &failure);
    while (!buffer->id && sco_thrift_make_room(scene, &failure));
    if (!buffer->id && error)
        *error = failure;
    return buffer->id;
}

bool sco_asset_write(sco_scene *scene, sco_range range, const void *data, sco_error *error)
{
    sco_error failure;
    bool is_written;
    do
        is_written =
            sco_buffer_write(scene->gpu, range.buffer, range.offset, data, range.size, &failure);
    while (!is_written && sco_thrift_make_room(scene, &failure));
    if (!is_written && error)
        *error = failure;
    return is_written;
}

void sco_asset_end_handle(sco_scene *scene, sco_asset_pool *pool, uint64_t id)
{
    sco_error error;
    sco_asset *asset = id ? sco_asset_get(pool, id, &error) : NULL;
    if (asset) {
        asset->handle_ended = true;
        sco_asset_release(scene, asset);
    } else if (id) {
        sco_log(scene->host, SCO_LOG_ERROR, "cannot destroy: %s", error.message);
    }
}

void sco_asset_hold(void *item)
{
    sco_asset *asset = item;
    if (asset)
        asset->users++;
}

void sco_asset_release(sco_scene *scene, void *item)
{
    sco_asset *asset = item;
    if (asset && --asset->users == 0) {
        asset->pool->finish(scene, item);
        sco_pool_remove(&asset->pool->items, asset->id);
    }
}

void sco_asset_pool_finish(sco_scene *scene, sco_asset_pool *pool)
{
    uint64_t id = 0;
    for (void *item; (item = sco_pool_next(&pool->items, &id));)
        pool->finish(scene, item);
    sco_pool_finish(&pool->items);
}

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

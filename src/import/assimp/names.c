/* Bones, lights and keys know their nodes only by name. */
#include <string.h>

#include "base/hash.h"
#include "import/assimp/assimp.h"

static uint64_t hash_name(const char *name)
{
    return sco_hash(name, strlen(name), 0);
}

void sco_assimp_name_node(sco_assimp *assimp, const char *name, sco_model_node *node)
{
    uint64_t key = hash_name(name);
    sco_map *map =
        sco_map_get(&assimp->nodes_by_name, key) ? &assimp->shared_names : &assimp->nodes_by_name;
    if (!sco_map_put(assimp->loader->host, map, key, node))
        sco_loader_fail_memory(assimp->loader);
}

const sco_model_node *sco_assimp_find_node(sco_assimp *assimp, const char *name, const char *user)
{
    uint64_t key = hash_name(name);
    const sco_model_node *node = sco_map_get(&assimp->nodes_by_name, key);
    if (!node)
        sco_loader_warn(assimp->loader, "%s is left out: no node is named \"%s\"", user, name);
    if (sco_map_get(&assimp->shared_names, key)) {
        sco_loader_warn(assimp->loader,
                        "several nodes are named \"%s\", so %s may be on the wrong one", name,
                        user);
        sco_map_remove(&assimp->shared_names, key);
    }
    return node;
}

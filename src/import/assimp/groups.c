/* Counting a file's nodes as they would be after instancing, in time linear in the file. */
#include <assimp/scene.h>

#include "base/hash.h"
#include "import/assimp/claims.h"

typedef struct sco_group_link {
    sco_group *to;
    struct sco_group_link *next;
} sco_group_link;

sco_group *sco_groups_find(sco_groups *groups, int kind, const void *name, size_t size)
{
    sco_loader *loader = groups->loader;
    uint64_t key = sco_hash(name, size, (uint64_t)kind);
    sco_group *group = sco_map_get(&groups->by_key, key);
    if (group || loader->failed)
        return group;
    group = sco_loader_scratch_geometry(loader, 1, sizeof *group);
    if (group && sco_map_put(loader->host, &groups->by_key, key, group))
        return group;
    sco_loader_fail_memory(loader);
    return NULL;
}

sco_group *sco_group_define(sco_group *group, bool is_node)
{
    if (group) {
        group->is_defined = true;
        group->nodes = group->is_node = is_node;
    }
    return group;
}

void sco_groups_link(sco_groups *groups, sco_group *from, sco_group *to)
{
    sco_group_link *link =
        from && to ? sco_loader_scratch_geometry(groups->loader, 1, sizeof *link) : NULL;
    if (link) {
        *link = (sco_group_link){to, from->links};
        from->links = link;
    }
}

/* Depth first, with the way back kept in the groups. A link stays until its group is counted. */
static bool count_nodes(sco_loader *loader, sco_group *root)
{
    for (sco_group *at = root; at;) {
        at->is_open = at->links != NULL;
        if (!at->links) {
            at->is_counted = true;
            at = at->caller;
            continue;
        }
        sco_group *to = at->links->to;
        to = to->is_defined ? to : to->fallback;
        if (!to || !to->is_defined) {
            at->links = at->links->next;
        } else if (to->is_counted) {
            at->nodes = sco_saturating_add(at->nodes, to->nodes);
            at->depth = SCO_MAX(at->depth, to->depth + to->is_node);
            at->links = at->links->next;
        } else if (to->is_open) {
            return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                                   "a node contains itself, so the nodes form a cycle");
        } else {
            to->caller = at;
            at = to;
        }
    }
    return true;
}

bool sco_groups_finish(sco_groups *groups, sco_group *root)
{
    sco_loader *loader = groups->loader;
    sco_map_finish(loader->host, &groups->by_key);
    return root && !loader->failed && count_nodes(loader, root) &&
           sco_loader_check(loader, SCO_LIMIT_NODES, root->nodes) &&
           sco_loader_check(loader, SCO_LIMIT_NESTING, root->depth) &&
           sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, root->nodes * sizeof(struct aiNode));
}

/* Packs transients into heaps: the largest first, each at the lowest offset that is free for as
 * long as it lives. */
#include "base/util.h"
#include "graph/stages.h"

static bool may_share(const sco_graph *graph, const sco_graph_resource *a,
                      const sco_graph_resource *b)
{
    /* The order of passes says nothing about when another queue gets to its own. */
    if (!graph->may_alias || a->is_async || b->is_async)
        return false;
    return a->last_pass < b->first_pass || b->last_pass < a->first_pass;
}

/* `placed` is in order of offset, so one walk finds the first gap. */
static uint64_t lowest_free_offset(const sco_graph *graph, size_t placed_count,
                                   const sco_graph_resource *resource)
{
    uint64_t offset = 0;
    for (size_t i = 0; i < placed_count; i++) {
        const sco_graph_resource *other = &graph->resources.items[graph->placed.items[i]];
        if (other->heap != resource->heap || may_share(graph, resource, other))
            continue;
        if (offset + resource->size <= other->offset)
            break;
        offset = SCO_MAX(offset, sco_align_up(other->offset + other->size, resource->alignment));
    }
    return offset;
}

static bool is_larger(const sco_graph_resource *a, const sco_graph_resource *b)
{
    return a->size > b->size;
}

static bool is_lower(const sco_graph_resource *a, const sco_graph_resource *b)
{
    return a->offset < b->offset;
}

/* One round of an insertion sort, which is stable and, unlike qsort, never allocates. */
static void sift(sco_graph *graph, size_t index,
                 bool (*goes_first)(const sco_graph_resource *, const sco_graph_resource *))
{
    uint32_t *order = graph->placed.items;
    const sco_graph_resource *resources = graph->resources.items;
    uint32_t moving = order[index];
    for (; index > 0 && goes_first(&resources[moving], &resources[order[index - 1]]); index--)
        order[index] = order[index - 1];
    order[index] = moving;
}

bool sco_graph_place(sco_graph *graph)
{
    for (uint32_t i = 0; i < graph->resources.count; i++) {
        const sco_graph_resource *resource = &graph->resources.items[i];
        if (!sco_graph_is_transient(resource) || resource->first_pass == SCO_NONE)
            continue;
        if (!sco_array_push(graph->host, &graph->placed, i))
            return false;
        sift(graph, graph->placed.count - 1, is_larger);
        while (graph->heap_sizes.count <= resource->heap) {
            if (!sco_array_push(graph->host, &graph->heap_sizes, 0))
                return false;
        }
    }
    for (size_t i = 0; i < graph->placed.count; i++) {
        sco_graph_resource *resource = &graph->resources.items[graph->placed.items[i]];
        resource->offset = lowest_free_offset(graph, i, resource);
        uint64_t *heap_size = &graph->heap_sizes.items[resource->heap];
        *heap_size = SCO_MAX(*heap_size, resource->offset + resource->size);
        sift(graph, i, is_lower);
    }
    return true;
}

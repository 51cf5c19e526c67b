/* Finds the passes that matter by walking back from the end of the frame, where every level of
 * every lasting resource is needed. */
#include "graph/graph.h"

static bool writes_what_is_needed(const sco_graph *graph, const sco_graph_pass *pass)
{
    for (uint32_t i = 0; i < pass->use_count; i++) {
        const sco_graph_use *use = &graph->uses.items[pass->first_use + i];
        if ((use->access & SCO_ACCESS_WRITES) &&
            (use->levels & graph->resources.items[use->resource].needed_levels))
            return true;
    }
    return false;
}

static void note_use(sco_graph *graph, uint32_t pass_index, sco_graph_use *use)
{
    sco_graph_resource *resource = &graph->resources.items[use->resource];
    use->is_stored = (use->levels & resource->needed_levels) != 0;
    if (use->discards)
        resource->needed_levels &= ~use->levels;
    else
        resource->needed_levels |= use->levels;

    if (resource->first_pass == SCO_NONE)
        resource->last_pass = pass_index;
    resource->first_pass = pass_index;
    resource->accesses |= use->access;
    resource->is_stored |= use->is_stored;
    resource->is_async |= graph->passes.items[pass_index].queue != SCO_QUEUE_GRAPHICS;
    if (sco_graph_is_transient(resource))
        graph->transient_accesses |= use->access;
}

bool sco_graph_cull(sco_graph *graph)
{
    if (graph->out_of_memory)
        return false;
    SCO_EACH (resource, &graph->resources) {
        resource->needed_levels = sco_graph_is_transient(resource) ? 0 : UINT32_MAX;
        resource->first_pass = SCO_NONE;
    }
    for (uint32_t index = (uint32_t)graph->passes.count; index-- > 0;) {
        sco_graph_pass *pass = &graph->passes.items[index];
        pass->is_live = pass->keep || writes_what_is_needed(graph, pass);
        for (uint32_t i = 0; pass->is_live && i < pass->use_count; i++)
            note_use(graph, index, &graph->uses.items[pass->first_use + i]);
    }
    return true;
}

#include "graph/graph.h"

#include "graph/stages.h"

void sco_graph_reset(sco_graph *graph)
{
    graph->out_of_memory = false;
    graph->resources.count = 0;
    graph->passes.count = 0;
    graph->uses.count = 0;
    graph->steps.count = 0;
    graph->barriers.count = 0;
    graph->splits.count = 0;
    graph->batches.count = 0;
    graph->heap_sizes.count = 0;
    graph->cells.count = 0;
    graph->placed.count = 0;
}

void sco_graph_finish(sco_graph *graph)
{
    sco_array_free(graph->host, &graph->resources);
    sco_array_free(graph->host, &graph->passes);
    sco_array_free(graph->host, &graph->uses);
    sco_array_free(graph->host, &graph->steps);
    sco_array_free(graph->host, &graph->barriers);
    sco_array_free(graph->host, &graph->splits);
    sco_array_free(graph->host, &graph->batches);
    sco_array_free(graph->host, &graph->heap_sizes);
    sco_array_free(graph->host, &graph->cells);
    sco_array_free(graph->host, &graph->placed);
}

uint32_t sco_graph_add_resource(sco_graph *graph, sco_graph_resource resource)
{
    if (graph->out_of_memory || !sco_array_push(graph->host, &graph->resources, resource))
        graph->out_of_memory = true;
    return (uint32_t)graph->resources.count - 1;
}

void sco_graph_add_pass(sco_graph *graph, sco_graph_pass pass)
{
    pass.first_use = (uint32_t)graph->uses.count;
    pass.use_count = 0;
    if (graph->out_of_memory || !sco_array_push(graph->host, &graph->passes, pass))
        graph->out_of_memory = true;
}

uint32_t sco_graph_add_use(sco_graph *graph, sco_graph_use use)
{
    if (graph->out_of_memory || !sco_array_push(graph->host, &graph->uses, use))
        graph->out_of_memory = true;
    else
        graph->passes.items[graph->passes.count - 1].use_count++;
    return (uint32_t)graph->uses.count - 1;
}

bool sco_graph_plan(sco_graph *graph)
{
    return sco_graph_place(graph) && sco_graph_find_barriers(graph) && sco_graph_batch(graph);
}

void sco_graph_commit(const sco_graph *graph)
{
    SCO_EACH (resource, &graph->resources) {
        for (uint32_t level = 0; resource->states && level < resource->level_count; level++)
            resource->states[level] = graph->cells.items[resource->first_cell + level].state;
    }
}

/* The plan as a picture: passes are boxes, resources are ellipses, and uses are arrows. */
#include <inttypes.h>

#include "graph/graph.h"

static const char *const queue_names[] = {"graphics", "compute", "transfer"};
static const char *const queue_colors[] = {"lightblue", "palegreen", "wheat"};
static const char *const layout_names[] = {
    "", "general", "read", "target", "copy source", "copy target", "present"};

static unsigned list_length(const sco_graph *graph, uint32_t first)
{
    unsigned length = 0;
    for (uint32_t i = first; i != SCO_NONE; i = graph->barriers.items[i].next)
        length++;
    return length;
}

static void print_step(const sco_graph *graph, const sco_step *step, sco_text *text)
{
    unsigned split = 0;
    for (uint32_t i = step->ending_splits; i != SCO_NONE; i = graph->splits.items[i].next_end)
        split += list_length(graph, graph->splits.items[i].barriers);
    sco_text_print(text, "  p%u [shape=box, style=filled, fillcolor=%s, label=", step->pass,
                   queue_colors[step->queue]);
    sco_text_quote_dot(text, graph->passes.items[step->pass].label);
    sco_text_print(text, " + \"\\n%s, batch %u\\nbarriers: %u, split: %u\"];\n",
                   queue_names[step->queue], step->batch, list_length(graph, step->barriers),
                   split);
}

static void print_resource(const sco_graph *graph, uint32_t index, sco_text *text)
{
    const sco_graph_resource *resource = &graph->resources.items[index];
    sco_text_print(text, "  r%u [label=", index);
    sco_text_quote_dot(text, resource->label);
    if (sco_graph_is_transient(resource) && resource->first_pass != SCO_NONE)
        sco_text_print(text, " + \"\\n%" PRIu64 " bytes at %" PRIu64 " of heap %u\"",
                       resource->size, resource->offset, resource->heap);
    sco_text_print(text, "%s];\n", sco_graph_is_transient(resource) ? "" : ", penwidth=3");
}

static void print_uses(const sco_graph *graph, uint32_t index, sco_text *text)
{
    const sco_graph_pass *pass = &graph->passes.items[index];
    for (uint32_t i = 0; i < pass->use_count; i++) {
        const sco_graph_use *use = &graph->uses.items[pass->first_use + i];
        if (use->access & SCO_ACCESS_WRITES)
            sco_text_print(text, "  p%u -> r%u", index, use->resource);
        else
            sco_text_print(text, "  r%u -> p%u", use->resource, index);
        sco_text_print(text, " [label=\"%s\"%s];\n", layout_names[use->layout],
                       pass->is_live ? "" : ", style=dashed");
    }
}

void sco_graph_print_dot(const sco_graph *graph, sco_text *text)
{
    sco_text_print(text, "digraph frame {\n  rankdir=LR;\n");
    SCO_EACH (step, &graph->steps) {
        if (step->pass != SCO_NONE)
            print_step(graph, step, text);
    }
    for (uint32_t i = 0; i < graph->resources.count; i++)
        print_resource(graph, i, text);
    for (uint32_t i = 0; i < graph->passes.count; i++) {
        if (!graph->passes.items[i].is_live) {
            sco_text_print(text, "  p%u [shape=box, style=dashed, label=", i);
            sco_text_quote_dot(text, graph->passes.items[i].label);
            sco_text_print(text, " + \"\\ndropped\"];\n");
        }
        print_uses(graph, i, text);
    }
    sco_text_print(text, "}\n");
}

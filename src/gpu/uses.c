/* Says what passes do with resources in the planner's terms: accesses and layouts. */
#include "gpu/window.h"

/* Any pass may read an untracked resource without saying so. */
enum {
    UNDECLARED_IMAGE_READS = SCO_ACCESS_DRAW_READ | SCO_ACCESS_COMPUTE_READ,
    UNDECLARED_BUFFER_READS = UNDECLARED_IMAGE_READS | SCO_ACCESS_INDIRECT | SCO_ACCESS_VERTEX,
};

static uint32_t level_count(const sco_resource *resource)
{
    return resource->is_image ? resource->shape.mips : 1;
}

static bool add_to_graph(sco_frame *frame, sco_resource *resource)
{
    bool is_transient = resource->is_image && resource->origin == SCO_ORIGIN_FRAME;
    /* One that was written in place has had no transfer to note that frames read it. */
    if (!resource->is_image && !resource->is_tracked && resource->last_use)
        resource->states[0].reads |= UNDECLARED_BUFFER_READS;
    uint32_t index =
        sco_graph_add_resource(&frame->graph, (sco_graph_resource){
                                                  .label = resource->label,
                                                  .user = resource,
                                                  .states = is_transient ? NULL : resource->states,
                                                  .level_count = level_count(resource),
                                                  .is_shared = !resource->is_tracked,
                                                  .is_foreign = resource->foreign,
                                              });
    if (frame->graph.out_of_memory)
        return false;
    resource->graph_index = index;
    return true;
}

static sco_use *add_use(sco_pass *pass, sco_resource *resource)
{
    sco_frame *frame = pass->frame;
    if (resource->graph_index == SCO_NONE && !add_to_graph(frame, resource))
        return NULL;
    sco_use *use = sco_arena_alloc(&frame->arena, 1, sizeof *use);
    if (!use || !sco_map_put(frame->gpu->host, &frame->uses, sco_use_key(pass, resource), use))
        return NULL;
    *use = (sco_use){.next = pass->uses, .resource = resource};
    pass->uses = use;
    return use;
}

sco_use *sco_pass_use(sco_pass *pass, sco_resource *resource, uint32_t reads, uint32_t writes)
{
    sco_use *use = sco_map_get(&pass->frame->uses, sco_use_key(pass, resource));
    if (!use)
        use = add_use(pass, resource);
    if (!use) {
        sco_frame_fail_memory(pass->frame);
        return NULL;
    }
    use->reads |= reads;
    use->writes |= writes;
    return use;
}

static uint32_t read_access(const sco_pass *pass, const sco_resource *resource)
{
    if (pass->type == SCO_PASS_COPY)
        return SCO_ACCESS_COPY_READ;
    bool draws = pass->type == SCO_PASS_DRAW;
    uint32_t by_shaders = draws ? SCO_ACCESS_DRAW_READ : SCO_ACCESS_COMPUTE_READ;
    if (resource->is_image)
        return by_shaders;
    bool feeds_vertices = draws && (resource->usage & (SCO_BUFFER_VERTEX | SCO_BUFFER_INDEX));
    return by_shaders | (feeds_vertices ? SCO_ACCESS_VERTEX : 0) |
           (resource->usage & SCO_BUFFER_INDIRECT ? SCO_ACCESS_INDIRECT : 0);
}

static void add_levels(sco_graph *graph, const sco_resource *resource, uint32_t levels,
                       uint32_t access, sco_layout layout, bool discards)
{
    if (levels)
        sco_graph_add_use(graph, (sco_graph_use){resource->graph_index, levels, access,
                                                 resource->is_image ? layout : SCO_LAYOUT_UNDEFINED,
                                                 discards});
}

static void add_uses(sco_graph *graph, const sco_pass *pass, const sco_use *use)
{
    const sco_resource *resource = use->resource;
    uint32_t read = read_access(pass, resource) | use->extra_read_access;
    uint32_t only_read = use->reads & ~use->writes;
    if (pass->type == SCO_PASS_COPY) {
        add_levels(graph, resource, only_read, read, SCO_LAYOUT_COPY_SOURCE, false);
        add_levels(graph, resource, use->writes & ~use->reads, SCO_ACCESS_COPY_WRITE,
                   SCO_LAYOUT_COPY_TARGET, false);
        add_levels(graph, resource, use->writes & use->reads, read | SCO_ACCESS_COPY_WRITE,
                   SCO_LAYOUT_GENERAL, false);
        return;
    }
    uint32_t write = pass->type == SCO_PASS_DRAW ? SCO_ACCESS_DRAW_WRITE : SCO_ACCESS_COMPUTE_WRITE;
    add_levels(graph, resource, only_read, read, SCO_LAYOUT_READ, false);
    add_levels(graph, resource, use->writes, read | write, SCO_LAYOUT_GENERAL, false);
    add_levels(graph, resource, use->loads, use->target_access, SCO_LAYOUT_TARGET, false);
    add_levels(graph, resource, use->targets & ~use->loads, use->target_access, SCO_LAYOUT_TARGET,
               true);
}

static sco_queue queue_for(const sco_gpu *gpu, const sco_pass *pass)
{
    /* Only the graphics queue waits for sync files. */
    for (const sco_use *use = pass->uses; pass->async && use; use = use->next) {
        if (use->resource->foreign)
            return SCO_QUEUE_GRAPHICS;
    }
    sco_queue own = pass->type == SCO_PASS_COPY ? SCO_QUEUE_TRANSFER : SCO_QUEUE_COMPUTE;
    return pass->async && gpu->timeline.queues[own] ? own : SCO_QUEUE_GRAPHICS;
}

/* Leaves each resource fit for those who take it over without a declaration: the display, the
 * host, and every later pass. */
static void add_last_pass(sco_frame *frame)
{
    sco_graph *graph = &frame->graph;
    for (sco_window *window = frame->gpu->windows; window && !frame->is_transfers;
         window = window->next) {
        if (window->lent && window->lent->graph_index == SCO_NONE)
            add_to_graph(frame, window->lent);
    }
    sco_graph_add_pass(graph, (sco_graph_pass){.label = "end of frame", .keep = true});
    SCO_EACH (entry, &graph->resources) {
        const sco_resource *resource = entry->user;
        uint32_t levels = sco_level_mask(0, level_count(resource));
        if (resource->is_acquired)
            add_levels(graph, resource, levels, SCO_ACCESS_PRESENT, SCO_LAYOUT_PRESENT, false);
        else if (!resource->is_tracked)
            add_levels(graph, resource, levels,
                       resource->is_image ? UNDECLARED_IMAGE_READS : UNDECLARED_BUFFER_READS,
                       SCO_LAYOUT_READ, false);
        else if (resource->mapping.pages)
            add_levels(graph, resource, levels, SCO_ACCESS_HOST_READ, SCO_LAYOUT_GENERAL, false);
        else if (!resource->is_image && (resource->usage & SCO_BUFFER_READBACK))
            add_levels(graph, resource, levels, SCO_ACCESS_HOST_READ, SCO_LAYOUT_UNDEFINED, false);
    }
}

void sco_frame_build_graph(sco_frame *frame)
{
    sco_graph *graph = &frame->graph;
    for (sco_pass *pass = frame->first_pass; pass; pass = pass->next) {
        if (pass->is_refused)
            continue;
        pass->queue = queue_for(frame->gpu, pass);
        pass->graph_index = (uint32_t)graph->passes.count;
        sco_graph_add_pass(graph, (sco_graph_pass){pass->label, pass, pass->queue, pass->keep});
        for (const sco_use *use = pass->uses; use; use = use->next)
            add_uses(graph, pass, use);
    }
    add_last_pass(frame);
}

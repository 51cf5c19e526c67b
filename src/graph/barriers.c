/* Walks the live passes, following the state of each level, and puts a barrier wherever a use
 * conflicts with the ones before it. */
#include "base/util.h"
#include "graph/stages.h"

/* A barrier is split when at least this many passes can run while it is under way. */
enum {
    SPLIT_DISTANCE = 2
};

static bool add_step(sco_graph *graph, uint32_t pass, sco_queue queue, uint32_t *ordinals)
{
    sco_step step = {
        .pass = pass,
        .queue = queue,
        .ordinal = ordinals[queue]++,
        .waits = {SCO_NONE, SCO_NONE, SCO_NONE},
        .ending_splits = SCO_NONE,
        .barriers = SCO_NONE,
        .starting_splits = SCO_NONE,
        .releases = SCO_NONE,
        .batch = SCO_NONE,
        .next = SCO_NONE,
    };
    return sco_array_push(graph->host, &graph->steps, step);
}

static bool differ_only_in_levels(const sco_barrier *a, const sco_barrier *b)
{
    return a->resource == b->resource && a->before == b->before && a->after == b->after &&
           a->old_layout == b->old_layout && a->new_layout == b->new_layout && a->from == b->from &&
           a->to == b->to;
}

/* Returns the barrier's index. Room for it has been reserved. */
static uint32_t add_barrier(sco_graph *graph, uint32_t *list, sco_barrier barrier)
{
    /* Vulkan wants a release and its acquire to name the same levels, so those stay apart. */
    if (*list != SCO_NONE && barrier.from == barrier.to &&
        differ_only_in_levels(&graph->barriers.items[*list], &barrier)) {
        graph->barriers.items[*list].levels |= barrier.levels;
        return *list;
    }
    barrier.next = *list;
    *list = (uint32_t)graph->barriers.count++;
    graph->barriers.items[*list] = barrier;
    return *list;
}

/* The list for a barrier between two steps of one queue. Room for a split has been reserved. */
static uint32_t *list_between(sco_graph *graph, uint32_t start, sco_step *end, uint32_t after)
{
    /* Events work neither on a transfer queue, nor towards the host or the display. */
    if (!graph->may_split || start == SCO_NONE || end->queue == SCO_QUEUE_TRANSFER ||
        (after & (SCO_ACCESS_HOST_READ | SCO_ACCESS_PRESENT)) ||
        end->ordinal - graph->steps.items[start].ordinal <= SPLIT_DISTANCE)
        return &end->barriers;

    sco_split *splits = graph->splits.items;
    for (uint32_t i = end->ending_splits; i != SCO_NONE; i = splits[i].next_end) {
        if (splits[i].start_step == start)
            return &splits[i].barriers;
    }
    uint32_t index = (uint32_t)graph->splits.count++;
    splits[index] = (sco_split){
        .barriers = SCO_NONE,
        .start_step = start,
        .next_start = graph->steps.items[start].starting_splits,
        .next_end = end->ending_splits,
    };
    graph->steps.items[start].starting_splits = index;
    end->ending_splits = index;
    return &splits[index].barriers;
}

static void wait_for(sco_graph *graph, sco_step *step, uint32_t other)
{
    uint32_t *wait = &step->waits[graph->steps.items[other].queue];
    if (*wait == SCO_NONE || *wait < other)
        *wait = other;
}

/* Brings a level over from another queue. Returns the barrier on this side, if it takes one. */
static uint32_t change_queue(sco_graph *graph, sco_step *step, const sco_cell *cell,
                             sco_barrier barrier, bool moves_ownership)
{
    /* A queue's first step has its index, and stands for all its work in earlier frames. */
    uint32_t giver = cell->last_step == SCO_NONE ? cell->state.queue : cell->last_step;
    wait_for(graph, step, giver);
    if (moves_ownership) {
        barrier.from = cell->state.queue;
        sco_barrier release = barrier;
        release.after = 0;
        add_barrier(graph, &graph->steps.items[giver].releases, release);
    } else if (barrier.old_layout == barrier.new_layout) {
        return SCO_NONE;
    }
    barrier.before = SCO_ACCESS_SEMAPHORE;
    return add_barrier(graph, &step->barriers, barrier);
}

/* No barrier comes between two reads: what a later one needs is added in front of the first.
 * The host's read is the exception, as that barrier may be a split one. */
static void add_read(sco_graph *graph, uint32_t step_index, sco_cell *cell, sco_barrier barrier)
{
    sco_step *step = &graph->steps.items[step_index];
    bool is_hidden = cell->state.writes && (barrier.after & ~(uint32_t)cell->state.reads);
    cell->state.reads |= (uint16_t)barrier.after;
    bool is_first = cell->first_read == SCO_NONE || barrier.after == SCO_ACCESS_HOST_READ;
    if (is_first)
        cell->first_read = step_index;
    if (!is_hidden)
        return;
    if (is_first)
        cell->read_barrier =
            add_barrier(graph, list_between(graph, cell->last_step, step, barrier.after), barrier);
    else if (cell->read_barrier == SCO_NONE)
        cell->read_barrier =
            add_barrier(graph, &graph->steps.items[cell->first_read].barriers, barrier);
    else
        graph->barriers.items[cell->read_barrier].after |= barrier.after;
}

static void use_level(sco_graph *graph, uint32_t step_index, const sco_graph_use *use,
                      uint32_t level)
{
    sco_step *step = &graph->steps.items[step_index];
    const sco_graph_resource *resource = &graph->resources.items[use->resource];
    sco_cell *cell = &graph->cells.items[resource->first_cell + level];
    sco_level_state *state = &cell->state;
    sco_barrier barrier = {
        .resource = use->resource,
        .levels = 1u << level,
        .before = state->writes | state->reads,
        .after = use->access,
        .old_layout = use->discards ? SCO_LAYOUT_UNDEFINED : state->layout,
        .new_layout = use->layout,
        .from = step->queue,
        .to = step->queue,
    };
    bool writes = use->access & SCO_ACCESS_WRITES;
    bool changes_layout = barrier.old_layout != barrier.new_layout;
    bool is_outside = state->queue == SCO_QUEUE_FOREIGN;
    bool changes_queue = is_outside || (barrier.before && state->queue != step->queue);

    if (!writes && !changes_layout && !changes_queue) {
        add_read(graph, step_index, cell, barrier);
    } else {
        uint32_t added = SCO_NONE;
        if (is_outside) {
            barrier.from = SCO_QUEUE_FOREIGN;
            barrier.before = SCO_ACCESS_SEMAPHORE;
            added = add_barrier(graph, &step->barriers, barrier);
        } else if (changes_queue) {
            added =
                change_queue(graph, step, cell, barrier, !resource->is_shared && !use->discards);
        } else if (barrier.before || changes_layout) {
            if (sco_graph_is_transient(resource) && cell->last_step == SCO_NONE)
                barrier.before = step->queue == SCO_QUEUE_GRAPHICS ? graph->transient_accesses
                                                                   : SCO_ACCESS_SEMAPHORE;
            added = add_barrier(graph, list_between(graph, cell->last_step, step, barrier.after),
                                barrier);
        }
        uint32_t transition = added == SCO_NONE ? 0 : SCO_ACCESS_TRANSITION;
        state->writes = (uint16_t)(writes ? use->access : transition);
        state->reads = (uint16_t)(writes ? 0 : use->access);
        cell->first_read = writes ? SCO_NONE : step_index;
        cell->read_barrier = writes ? SCO_NONE : added;
    }
    state->layout = (uint8_t)use->layout;
    state->queue = (uint8_t)step->queue;
    cell->last_step = step_index;
}

static bool load_cells(sco_graph *graph)
{
    SCO_EACH (resource, &graph->resources) {
        resource->first_cell = (uint32_t)graph->cells.count;
        for (uint32_t level = 0; level < resource->level_count; level++) {
            sco_cell cell = {
                .last_step = SCO_NONE, .first_read = SCO_NONE, .read_barrier = SCO_NONE};
            if (resource->states)
                cell.state = resource->states[level];
            if (!sco_array_push(graph->host, &graph->cells, cell))
                return false;
        }
    }
    return true;
}

static bool use_resources(sco_graph *graph, const sco_graph_pass *pass, uint32_t step_index)
{
    for (uint32_t i = 0; i < pass->use_count; i++) {
        const sco_graph_use *use = &graph->uses.items[pass->first_use + i];
        SCO_EACH_BIT (level, use->levels) {
            if (!sco_array_reserve(graph->host, &graph->barriers, graph->barriers.count + 2) ||
                !sco_array_reserve(graph->host, &graph->splits, graph->splits.count + 1))
                return false;
            use_level(graph, step_index, use, level);
        }
    }
    return true;
}

/* Hands back the levels that our queues hold. The graphics queue does so at the frame's end, where
 * no pass has to wait for it. */
static bool release_foreign(sco_graph *graph, uint32_t index)
{
    const sco_graph_resource *resource = &graph->resources.items[index];
    for (uint32_t level = 0; level < resource->level_count; level++) {
        sco_cell *cell = &graph->cells.items[resource->first_cell + level];
        if (cell->state.queue == SCO_QUEUE_FOREIGN)
            continue;
        if (!sco_array_reserve(graph->host, &graph->barriers, graph->barriers.count + 1))
            return false;
        size_t step =
            cell->state.queue == SCO_QUEUE_GRAPHICS ? graph->steps.count - 1 : cell->last_step;
        add_barrier(graph, &graph->steps.items[step].releases,
                    (sco_barrier){
                        .resource = index,
                        .levels = 1u << level,
                        .before = cell->state.writes | cell->state.reads,
                        .after = SCO_ACCESS_SEMAPHORE,
                        .old_layout = cell->state.layout,
                        .new_layout = SCO_LAYOUT_GENERAL,
                        .from = cell->state.queue,
                        .to = SCO_QUEUE_FOREIGN,
                    });
        cell->state = SCO_FOREIGN_STATE;
    }
    return true;
}

bool sco_graph_find_barriers(sco_graph *graph)
{
    if (!load_cells(graph))
        return false;
    uint32_t ordinals[SCO_QUEUE_COUNT] = {0};
    for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++) {
        if (!add_step(graph, SCO_NONE, queue, ordinals))
            return false;
    }

    uint32_t last_steps[SCO_QUEUE_COUNT] = {SCO_NONE, SCO_NONE, SCO_NONE};
    for (uint32_t i = 0; i < graph->passes.count; i++) {
        const sco_graph_pass *pass = &graph->passes.items[i];
        if (!pass->is_live)
            continue;
        last_steps[pass->queue] = (uint32_t)graph->steps.count;
        if (!add_step(graph, i, pass->queue, ordinals) ||
            !use_resources(graph, pass, last_steps[pass->queue]))
            return false;
    }

    /* The frame ends on the graphics queue, so that one counter says when all of it is done. */
    if (!add_step(graph, SCO_NONE, SCO_QUEUE_GRAPHICS, ordinals))
        return false;
    for (sco_queue queue = SCO_QUEUE_COMPUTE; queue < SCO_QUEUE_COUNT; queue++)
        graph->steps.items[graph->steps.count - 1].waits[queue] = last_steps[queue];
    for (uint32_t i = 0; i < graph->resources.count; i++) {
        if (graph->resources.items[i].is_foreign && !release_foreign(graph, i))
            return false;
    }
    return true;
}

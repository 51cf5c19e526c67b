/* Cuts each queue's steps into batches: before a step that waits, and after one that is waited
 * for. */
#include "graph/stages.h"

/* Drops each wait that an earlier one on the same queue already implies. */
static void prune_waits(sco_graph *graph)
{
    uint32_t covered[SCO_QUEUE_COUNT][SCO_QUEUE_COUNT] = {0}; /* steps below this are done */
    SCO_EACH (step, &graph->steps) {
        for (sco_queue other = 0; other < SCO_QUEUE_COUNT; other++) {
            uint32_t *wait = &step->waits[other];
            if (*wait != SCO_NONE && *wait < covered[step->queue][other])
                *wait = SCO_NONE;
            if (*wait == SCO_NONE)
                continue;
            covered[step->queue][other] = *wait + 1;
            graph->steps.items[*wait].is_awaited = true;
        }
    }
}

static bool has_waits(const sco_step *step)
{
    for (sco_queue other = 0; other < SCO_QUEUE_COUNT; other++) {
        if (step->waits[other] != SCO_NONE)
            return true;
    }
    return false;
}

static bool start_batch(sco_graph *graph, uint32_t step_index)
{
    sco_step *step = &graph->steps.items[step_index];
    sco_batch batch = {.queue = step->queue, .first_step = step_index};
    for (sco_queue other = 0; other < SCO_QUEUE_COUNT; other++) {
        uint32_t wait = step->waits[other];
        batch.waits[other] = wait == SCO_NONE ? SCO_NONE : graph->steps.items[wait].batch;
    }
    step->batch = (uint32_t)graph->batches.count;
    return sco_array_push(graph->host, &graph->batches, batch);
}

bool sco_graph_batch(sco_graph *graph)
{
    prune_waits(graph);
    sco_step *open[SCO_QUEUE_COUNT] = {0}; /* the last step of each queue's unfinished batch */
    for (uint32_t i = 0; i < graph->steps.count; i++) {
        sco_step *step = &graph->steps.items[i];
        if (i < SCO_QUEUE_COUNT && !step->is_awaited && step->releases == SCO_NONE)
            continue;
        sco_step *previous = open[step->queue];
        if (previous && !has_waits(step)) {
            previous->next = i;
            step->batch = previous->batch;
        } else if (!start_batch(graph, i)) {
            return false;
        }
        open[step->queue] = step->is_awaited ? NULL : step;
    }
    return true;
}

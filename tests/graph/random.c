/* Plans random frames, and runs each plan on a strict imaginary device. The device checks every
 * access against the barriers and waits before it; and what it computes must equal what comes of
 * running every pass in order. */
#include "support/test.h"

#include <string.h>

#include "base/hash.h"
#include "graph/graph.h"

enum {
    LASTING = 5,
    RESOURCES = 12,
    LEVELS = 3,
    MOST_PASSES = 24,
};

typedef struct level_model {
    uint64_t value;    /* on the device; 0 for garbage */
    uint64_t expected; /* from running every pass in order */
    sco_layout layout;
    sco_queue queue;     /* that touched it last */
    uint32_t time;       /* and when, on that queue's clock; 0 for never */
    uint32_t unfinished; /* accesses that no barrier has waited for */
    uint32_t cleared;    /* accesses that may see the last write */
    uint32_t may_write;  /* accesses that stand behind a barrier since the last access */
    bool is_released;
    bool was_read; /* in this frame, by the last access */
} level_model;

typedef struct world {
    uint64_t seed;
    sco_graph graph;
    sco_level_state states[LASTING][LEVELS];
    level_model levels[RESOURCES][LEVELS];
    uint32_t clocks[SCO_QUEUE_COUNT][SCO_QUEUE_COUNT]; /* what each queue knows to be done */
    uint64_t seen[MOST_PASSES];                        /* the inputs that each pass should get */
    size_t splits, handovers, overlaps, dropped;
} world;

static bool is_buffer(uint32_t resource)
{
    return resource < 2;
}

static sco_graph_use random_use(world *w, uint32_t resource, sco_queue queue)
{
    /* Each queue can do the kinds from its own on. */
    static const sco_graph_use kinds[] = {
        {.access = SCO_ACCESS_DRAW_READ, .layout = SCO_LAYOUT_READ},
        {.access = SCO_ACCESS_DEPTH_READ, .layout = SCO_LAYOUT_READ},
        {.access = SCO_ACCESS_COLOR_WRITE, .layout = SCO_LAYOUT_TARGET},
        {.access = SCO_ACCESS_COLOR_WRITE, .layout = SCO_LAYOUT_TARGET, .discards = true},
        {.access = SCO_ACCESS_COMPUTE_READ, .layout = SCO_LAYOUT_READ},
        {.access = SCO_ACCESS_COMPUTE_READ | SCO_ACCESS_COMPUTE_WRITE,
         .layout = SCO_LAYOUT_GENERAL},
        {.access = SCO_ACCESS_COPY_READ, .layout = SCO_LAYOUT_COPY_SOURCE},
        {.access = SCO_ACCESS_COPY_WRITE, .layout = SCO_LAYOUT_COPY_TARGET},
    };
    const uint32_t first[] = {0, 4, 6};
    sco_graph_use use = kinds[first[queue] + test_random(&w->seed, 8 - first[queue])];
    use.resource = resource;
    use.levels = is_buffer(resource) ? 1 : 1 + test_random(&w->seed, (1 << LEVELS) - 1);
    if (is_buffer(resource)) {
        use.layout = SCO_LAYOUT_UNDEFINED;
        use.discards = false;
    }
    return use;
}

static void build_frame(world *w, uint32_t queue_count)
{
    sco_graph *graph = &w->graph;
    sco_graph_reset(graph);
    for (uint32_t i = 0; i < RESOURCES; i++) {
        sco_graph_add_resource(graph, (sco_graph_resource){
                                          .states = i < LASTING ? w->states[i] : NULL,
                                          .level_count = is_buffer(i) ? 1 : LEVELS,
                                          .is_shared = i == 0 || i == 2,
                                          .size = 1 + test_random(&w->seed, 1000),
                                          .alignment = 1u << test_random(&w->seed, 7),
                                          .heap = test_random(&w->seed, 2),
                                      });
    }
    for (uint32_t passes = test_random(&w->seed, MOST_PASSES); passes--;) {
        sco_queue queue = test_random(&w->seed, 3) ? 0 : test_random(&w->seed, queue_count);
        sco_graph_add_pass(graph,
                           (sco_graph_pass){.queue = queue, .keep = !test_random(&w->seed, 8)});
        for (uint32_t i = 0; i < RESOURCES; i++) {
            if (!test_random(&w->seed, 5))
                sco_graph_add_use(graph, random_use(w, i, queue));
        }
    }
    assert_true(sco_graph_cull(graph) && sco_graph_plan(graph));
}

/* Gives the pass's inputs as one number, and writes its outputs as a function of that. */
static uint64_t compute(world *w, uint32_t index, bool on_device)
{
    const sco_graph_pass *pass = &w->graph.passes.items[index];
    uint64_t inputs = index + 1;
    for (int writing = 0; writing < 2; writing++) {
        for (uint32_t i = 0; i < pass->use_count; i++) {
            const sco_graph_use *use = &w->graph.uses.items[pass->first_use + i];
            SCO_EACH_BIT (level, use->levels) {
                level_model *model = &w->levels[use->resource][level];
                uint64_t *value = on_device ? &model->value : &model->expected;
                if (!writing && !use->discards)
                    inputs = sco_hash(value, sizeof *value, inputs);
                if (writing && (use->access & SCO_ACCESS_WRITES))
                    *value = on_device && !use->is_stored ? 0 : inputs;
            }
        }
    }
    return inputs;
}

/* A level that another queue touched last must be known to be done there. */
static void arrive(world *w, level_model *model, sco_queue queue)
{
    if (model->time && model->queue != queue) {
        assert_true(w->clocks[queue][model->queue] >= model->time);
        model->unfinished = 0;
        model->cleared = model->may_write = UINT32_MAX;
        model->was_read = false;
    }
    model->queue = queue;
    model->time = w->clocks[queue][queue];
}

static void run_barrier(world *w, const sco_barrier *barrier, uint32_t level, sco_queue queue)
{
    level_model *model = &w->levels[barrier->resource][level];
    bool moves = barrier->from != barrier->to;
    bool is_release = moves && barrier->from == queue;
    bool keeps = is_buffer(barrier->resource) || barrier->old_layout != SCO_LAYOUT_UNDEFINED;
    bool is_foreign = model->time && model->queue != queue;
    assert_int_equal(model->is_released, moves && !is_release);
    if (is_foreign && keeps && !w->graph.resources.items[barrier->resource].is_shared)
        assert_true(moves);
    if (is_foreign)
        assert_true(barrier->before & SCO_ACCESS_SEMAPHORE);
    arrive(w, model, queue);

    if (keeps)
        assert_int_equal(barrier->old_layout, model->layout);
    else
        model->value = 0;
    bool transitions = moves || barrier->old_layout != barrier->new_layout;
    if (model->was_read && !transitions)
        assert_true(barrier->after & SCO_ACCESS_WRITES); /* never between two reads */
    model->unfinished &= ~barrier->before;
    if (transitions)
        assert_int_equal(model->unfinished, 0);
    if (!(model->unfinished & SCO_ACCESS_WRITES))
        model->cleared = barrier->after | (transitions ? 0 : model->cleared);
    model->may_write = barrier->after;
    model->is_released = is_release;
    model->layout = is_release ? model->layout : barrier->new_layout;
    w->handovers += is_release;
}

static void run_barriers(world *w, uint32_t list, sco_queue queue)
{
    for (uint32_t i = list; i != SCO_NONE; i = w->graph.barriers.items[i].next) {
        SCO_EACH_BIT (level, w->graph.barriers.items[i].levels)
            run_barrier(w, &w->graph.barriers.items[i], level, queue);
    }
}

static void run_access(world *w, const sco_graph_use *use, uint32_t level, sco_queue queue)
{
    level_model *model = &w->levels[use->resource][level];
    bool is_new = !model->time;
    if (!is_new && model->queue != queue)
        assert_true(w->graph.resources.items[use->resource].is_shared);
    arrive(w, model, queue);
    assert_false(model->is_released);
    assert_int_equal(model->layout, use->layout);
    bool writes = use->access & SCO_ACCESS_WRITES;
    assert_int_equal(model->unfinished & (writes ? UINT32_MAX : SCO_ACCESS_WRITES), 0);
    if (is_new)
        model->cleared = UINT32_MAX;
    else
        assert_int_equal(use->access & ~(writes ? model->may_write : model->cleared), 0);
    model->unfinished |= use->access;
    model->cleared = writes ? 0 : model->cleared;
    model->may_write = 0;
    model->was_read = !writes;
}

/* A transient's first pass ruins all others in its memory, and must wait for their accesses. */
static void take_memory(world *w, uint32_t index, sco_queue queue)
{
    const sco_graph_resource *mine = &w->graph.resources.items[index];
    assert_int_equal(mine->offset % mine->alignment, 0);
    assert_true(mine->offset + mine->size <= w->graph.heap_sizes.items[mine->heap]);
    for (uint32_t i = LASTING; i < RESOURCES; i++) {
        const sco_graph_resource *other = &w->graph.resources.items[i];
        if (i == index || other->first_pass == SCO_NONE || other->heap != mine->heap ||
            other->offset >= mine->offset + mine->size ||
            mine->offset >= other->offset + other->size)
            continue;
        assert_true(queue == SCO_QUEUE_GRAPHICS && !other->is_async);
        w->overlaps++;
        for (uint32_t level = 0; level < LEVELS; level++) {
            w->levels[i][level].value = 0;
            for (uint32_t own = 0; own < LEVELS; own++)
                w->levels[index][own].unfinished |= w->levels[i][level].unfinished;
        }
    }
}

static void run_step(world *w, const sco_step *step)
{
    const sco_graph *graph = &w->graph;
    w->clocks[step->queue][step->queue]++;
    for (uint32_t i = LASTING; step->pass != SCO_NONE && i < RESOURCES; i++) {
        if (graph->resources.items[i].first_pass == step->pass)
            take_memory(w, i, step->queue);
    }
    run_barriers(w, step->barriers, step->queue);
    if (step->pass != SCO_NONE) {
        const sco_graph_pass *pass = &graph->passes.items[step->pass];
        for (uint32_t i = 0; i < pass->use_count; i++) {
            const sco_graph_use *use = &graph->uses.items[pass->first_use + i];
            SCO_EACH_BIT (level, use->levels)
                run_access(w, use, level, step->queue);
        }
        assert_int_equal(compute(w, step->pass, true), w->seen[step->pass]);
    }
    /* A split barrier may act as early as its start, so that is where it is run. */
    for (uint32_t i = step->starting_splits; i != SCO_NONE; i = graph->splits.items[i].next_start) {
        run_barriers(w, graph->splits.items[i].barriers, step->queue);
        w->splits++;
    }
    run_barriers(w, step->releases, step->queue);
}

static void run_plan(world *w)
{
    const sco_graph *graph = &w->graph;
    uint32_t ends[MOST_PASSES + 4][SCO_QUEUE_COUNT];
    for (uint32_t i = 0; i < graph->batches.count; i++) {
        const sco_batch *batch = &graph->batches.items[i];
        uint32_t *clock = w->clocks[batch->queue];
        for (sco_queue other = 0; other < SCO_QUEUE_COUNT; other++) {
            if (batch->waits[other] == SCO_NONE)
                continue;
            assert_true(batch->waits[other] < i);
            for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++)
                clock[queue] = SCO_MAX(clock[queue], ends[batch->waits[other]][queue]);
        }
        for (uint32_t s = batch->first_step; s != SCO_NONE; s = graph->steps.items[s].next)
            run_step(w, &graph->steps.items[s]);
        memcpy(ends[i], clock, sizeof ends[i]);
    }
    assert_int_equal(graph->batches.items[graph->batches.count - 1].queue, SCO_QUEUE_GRAPHICS);
    for (sco_queue queue = 0; queue < SCO_QUEUE_COUNT; queue++)
        assert_int_equal(w->clocks[SCO_QUEUE_GRAPHICS][queue], w->clocks[queue][queue]);
}

static void check_frame(world *w, uint32_t queue_count)
{
    build_frame(w, queue_count);
    memset(w->levels[LASTING], 0, sizeof w->levels[0] * (RESOURCES - LASTING));
    for (uint32_t i = 0; i < w->graph.passes.count; i++) {
        w->seen[i] = compute(w, i, false);
        w->dropped += !w->graph.passes.items[i].is_live;
        assert_true(w->graph.passes.items[i].is_live || !w->graph.passes.items[i].keep);
    }
    run_plan(w);
    sco_graph_commit(&w->graph);
    for (uint32_t i = 0; i < LASTING; i++) {
        for (uint32_t level = 0; level < LEVELS; level++) {
            assert_int_equal(w->levels[i][level].value, w->levels[i][level].expected);
            w->levels[i][level].was_read = false;
        }
    }
}

static void random_frames_run_correctly(void **state)
{
    sco_host *host = sco_host_create(NULL, NULL);
    world total = {0};
    for (uint64_t seed = 0; seed < 1200; seed++) {
        world w = {seed, {host, .may_alias = seed & 1, .may_split = seed & 2}};
        for (int frame = 0; frame < 4; frame++)
            check_frame(&w, 1 + seed % SCO_QUEUE_COUNT);
        sco_graph_finish(&w.graph);
        total.splits += w.splits;
        total.handovers += w.handovers;
        total.overlaps += w.overlaps;
        total.dropped += w.dropped;
    }
    /* The frames must have reached the hard cases. */
    assert_true(total.splits > 1000 && total.handovers > 1000);
    assert_true(total.overlaps > 1000 && total.dropped > 1000);
    sco_host_destroy(host);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_frames_run_correctly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

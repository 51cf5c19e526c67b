/* Plans a frame: which passes run, on which queue, behind which barriers, and where transient
 * images live. Pure data; src/gpu/submit.c turns the plan into Vulkan calls.
 *
 * The caller resets the graph, adds resources and passes, calls sco_graph_cull, gives sizes to
 * the transient resources that are still used, and calls sco_graph_plan. Once the plan has been
 * submitted, sco_graph_commit stores the state that it leaves each resource in.
 *
 * Passes keep their order. State is tracked for each mip level, over all of its layers. */
#pragma once

#include "base/array.h"
#include "base/text.h"

/* An index that points nowhere, and the end of a list. */
#define SCO_NONE UINT32_MAX

typedef enum sco_queue {
    SCO_QUEUE_GRAPHICS,
    SCO_QUEUE_COMPUTE,
    SCO_QUEUE_TRANSFER,
    SCO_QUEUE_COUNT,
    SCO_QUEUE_FOREIGN, /* no queue of ours, but an owner: other processes and devices */
} sco_queue;

/* Each stands for a pipeline stage and a kind of memory access. */
typedef enum sco_access {
    SCO_ACCESS_INDIRECT = 1 << 0,
    SCO_ACCESS_VERTEX = 1 << 1,
    SCO_ACCESS_DRAW_READ = 1 << 2,
    SCO_ACCESS_COMPUTE_READ = 1 << 3,
    SCO_ACCESS_DEPTH_READ = 1 << 4,
    SCO_ACCESS_COPY_READ = 1 << 5,
    SCO_ACCESS_HOST_READ = 1 << 6,
    SCO_ACCESS_PRESENT = 1 << 7,
    SCO_ACCESS_DRAW_WRITE = 1 << 8,
    SCO_ACCESS_COMPUTE_WRITE = 1 << 9,
    SCO_ACCESS_COLOR_WRITE = 1 << 10,
    SCO_ACCESS_DEPTH_WRITE = 1 << 11,
    SCO_ACCESS_COPY_WRITE = 1 << 12,
    /* No pass has these: a change of layout or owner, and a semaphore between two queues. */
    SCO_ACCESS_TRANSITION = 1 << 13,
    SCO_ACCESS_SEMAPHORE = 1 << 14,

    SCO_ACCESS_WRITES = SCO_ACCESS_DRAW_WRITE | SCO_ACCESS_COMPUTE_WRITE | SCO_ACCESS_COLOR_WRITE |
                        SCO_ACCESS_DEPTH_WRITE | SCO_ACCESS_COPY_WRITE,
} sco_access;

typedef enum sco_layout {
    SCO_LAYOUT_UNDEFINED, /* and that of every buffer */
    SCO_LAYOUT_GENERAL,
    SCO_LAYOUT_READ,
    SCO_LAYOUT_TARGET,
    SCO_LAYOUT_COPY_SOURCE,
    SCO_LAYOUT_COPY_TARGET,
    SCO_LAYOUT_PRESENT,
} sco_layout;

/* What one level remembers between frames. Zeroed is a level that was never used. */
typedef struct sco_level_state {
    uint16_t writes; /* sco_access bits of the last write */
    uint16_t reads;  /* of the reads since, to each of which that write has been made visible */
    uint8_t layout;
    uint8_t queue; /* the last to use it */
} sco_level_state;

/* That of a foreign resource between frames. */
#define SCO_FOREIGN_STATE \
    ((sco_level_state){.layout = SCO_LAYOUT_GENERAL, .queue = SCO_QUEUE_FOREIGN})

typedef struct sco_graph_resource {
    const char *label;
    void *user;
    sco_level_state *states; /* one a level; NULL for a transient */
    uint32_t level_count;
    bool is_shared;  /* no queue owns it */
    bool is_foreign; /* a frame takes it from SCO_QUEUE_FOREIGN, and hands it back */

    /* Set by culling. `first_pass` is SCO_NONE if no live pass uses it. */
    uint32_t first_pass;
    uint32_t last_pass;
    uint32_t accesses;
    bool is_async;  /* a queue other than graphics uses it */
    bool is_stored; /* its contents have to pass from one pass to another */

    /* For a transient, given between culling and planning. Only those of one heap may overlap. */
    uint64_t size;
    uint64_t alignment;
    uint32_t heap;
    uint64_t offset; /* in the heap; set by planning */

    uint32_t needed_levels; /* the planner's own */
    uint32_t first_cell;
} sco_graph_resource;

/* A pass uses each level of a resource at most once. */
typedef struct sco_graph_use {
    uint32_t resource;
    uint32_t levels; /* a bit for each */
    uint32_t access;
    sco_layout layout;
    bool discards;  /* it replaces all that was there */
    bool is_stored; /* set by culling: something later needs what it leaves */
} sco_graph_use;

typedef struct sco_graph_pass {
    const char *label;
    void *user;
    sco_queue queue;
    bool keep;
    uint32_t first_use;
    uint32_t use_count;
    bool is_live; /* set by culling */
} sco_graph_pass;

typedef struct sco_barrier {
    uint32_t resource;
    uint32_t levels;
    uint32_t before; /* sco_access bits */
    uint32_t after;
    sco_layout old_layout;
    sco_layout new_layout;
    sco_queue from; /* these two differ when ownership moves */
    sco_queue to;
    uint32_t next;
} sco_barrier;

/* Barriers that start after one step and end before a much later one. */
typedef struct sco_split {
    uint32_t barriers;
    uint32_t start_step;
    uint32_t next_start; /* among those that start at the same step */
    uint32_t next_end;
} sco_split;

/* Lists are given by the index of their first item. */
typedef struct sco_step {
    uint32_t pass; /* SCO_NONE where it only hands resources over, or ends the frame */
    sco_queue queue;
    uint32_t ordinal;                /* among its queue's steps */
    uint32_t waits[SCO_QUEUE_COUNT]; /* the step of each other queue that must be done first */
    uint32_t ending_splits;          /* these two come before the pass */
    uint32_t barriers;
    uint32_t starting_splits; /* and these two after it */
    uint32_t releases;
    bool is_awaited;
    uint32_t batch; /* SCO_NONE for a step with nothing to do */
    uint32_t next;  /* in the batch */
} sco_step;

/* Steps that go to one queue with no wait between them. A batch waits only for earlier ones.
 * The last is on the graphics queue, and is not done until all are. */
typedef struct sco_batch {
    sco_queue queue;
    uint32_t first_step;
    uint32_t waits[SCO_QUEUE_COUNT]; /* batches */
} sco_batch;

/* A level's state while the plan is made. */
typedef struct sco_cell {
    sco_level_state state;
    uint32_t last_step;
    uint32_t first_read;   /* the step that began the reads since the last write */
    uint32_t read_barrier; /* and the barrier that they stand behind */
} sco_cell;

/* Zeroed with `host` set is empty. It keeps its memory from frame to frame. */
typedef struct sco_graph {
    sco_host *host;
    bool may_alias;
    bool may_split;
    /* Every access that a transient has had, in any frame. A new one waits for these, as it
     * takes over memory from others. */
    uint32_t transient_accesses;
    bool out_of_memory;

    SCO_ARRAY(sco_graph_resource) resources;
    SCO_ARRAY(sco_graph_pass) passes;
    SCO_ARRAY(sco_graph_use) uses;

    SCO_ARRAY(sco_step) steps;
    SCO_ARRAY(sco_barrier) barriers;
    SCO_ARRAY(sco_split) splits;
    SCO_ARRAY(sco_batch) batches;
    SCO_ARRAY(uint64_t) heap_sizes;

    SCO_ARRAY(sco_cell) cells;
    SCO_ARRAY(uint32_t) placed;
} sco_graph;

void sco_graph_reset(sco_graph *graph);
void sco_graph_finish(sco_graph *graph);

/* When memory runs short these add nothing more, and culling fails. */
uint32_t sco_graph_add_resource(sco_graph *graph, sco_graph_resource resource);
void sco_graph_add_pass(sco_graph *graph, sco_graph_pass pass);
/* Adds to the last pass. Returns the use's index. */
uint32_t sco_graph_add_use(sco_graph *graph, sco_graph_use use);

/* These two fail only for lack of memory. */
bool sco_graph_cull(sco_graph *graph);
bool sco_graph_plan(sco_graph *graph);
void sco_graph_commit(const sco_graph *graph);

/* Describes a planned graph in Graphviz's language. */
void sco_graph_print_dot(const sco_graph *graph, sco_text *text);

static inline bool sco_graph_is_transient(const sco_graph_resource *resource)
{
    return !resource->states;
}

static inline uint32_t sco_level_mask(uint32_t first, uint32_t count)
{
    return (uint32_t)((((uint64_t)1 << count) - 1) << first);
}

/* A frame, from its declarations to its submission:
 *
 *   frame.c      gathers passes, by handle
 *   pass.c       resolves the handles into uses, and checks them
 *   uses.c       hands the uses to the planner
 *   transient.c  gives the frame's images memory
 *   submit.c     follows the plan: barrier.c, record.c and commands.h write the command buffers */
#pragma once

#include <scoria/frame.h>

#include <pthread.h>

#include "base/arena.h"
#include "gpu/slot.h"
#include "gpu/traffic.h"
#include "gpu/view.h"

enum {
    SCO_FRAMES_IN_FLIGHT = 2
};

typedef enum sco_pass_type {
    SCO_PASS_DRAW,
    SCO_PASS_COMPUTE,
    SCO_PASS_COPY,
} sco_pass_type;

typedef struct sco_declaration {
    struct sco_declaration *next;
    uint64_t id;
    bool is_image;
    bool writes;
    uint32_t only_levels; /* a mask that narrows the image's; 0 for all */
} sco_declaration;

typedef struct sco_callback {
    struct sco_callback *next;
    void (*record)(sco_commands *commands, void *user);
    void *user;
} sco_callback;

/* All that one pass does with one resource. The masks have a bit a level; a buffer has one. */
typedef struct sco_use {
    struct sco_use *next;
    sco_resource *resource;
    uint32_t reads;
    uint32_t writes;
    uint32_t targets;
    uint32_t loads; /* the targets whose old contents matter */
    uint32_t target_access;
    uint32_t extra_read_access;
} sco_use;

typedef struct sco_targets {
    sco_color_target colors[SCO_MAX_COLOR_TARGETS];
    sco_depth_target depth;
    sco_rect area;
    /* The rest is set when the handles are resolved. */
    uint32_t color_count;
    uint64_t pixels; /* of each */
    sco_target_layout layout;
    uint64_t layout_key;
} sco_targets;

struct sco_pass {
    sco_frame *frame;
    sco_pass *next;
    uint32_t index;
    const char *label;
    sco_pass_type type;
    sco_callback *callbacks; /* the first runs in every slice, and the rest after the last */
    uint32_t slices;
    bool async;
    bool keep;
    sco_targets *targets; /* NULL unless it draws */
    sco_declaration *declarations;

    bool is_refused;
    sco_queue queue;
    sco_use *uses;
    uint32_t graph_index;
    VkCommandBuffer *slice_buffers;
    sco_pass_reading *reading; /* NULL unless it is measured */
    sco_traffic copied;        /* by its copies and clears. These two are under the frame's lock */
    bool has_run_shaders;
};

struct sco_frame {
    sco_gpu *gpu;
    bool is_transfers;
    bool is_open;
    bool is_interactive;   /* it shows a window, so it does not wait for the compiler */
    atomic_uint stand_ins; /* times that it did without a pipeline which was still compiling */
    bool has_slot;         /* false when the wait for it failed, and nothing can be submitted */

    pthread_mutex_t lock; /* for the error and the streams, which slices share */
    sco_error error;      /* the first */

    uint64_t number;
    uint64_t failures;
    uint64_t began;
    uint64_t waits_before; /* all that the gpu had waited by then */
    uint64_t draws;        /* these two are under the lock too */
    uint64_t dispatches;

    sco_arena arena;
    sco_pass *first_pass;
    sco_pass *last_pass;
    sco_map uses;                /* by pass and resource */
    SCO_ARRAY(sco_image) images; /* the transient ones */
    const char *dump_path;
    sco_frame_sync sync;
    sco_graph graph;
    uint64_t ticket; /* the one that it will get; known once it is planned */

    sco_slot *slot;
    sco_slot slots[SCO_FRAMES_IN_FLIGHT];
    struct sco_transients *transients;
    SCO_ARRAY(VkImageMemoryBarrier2) image_barriers; /* scratch */
    SCO_ARRAY(VkBufferMemoryBarrier2) buffer_barriers;
};

/* NULL when memory is short. */
sco_frame *sco_frame_create(sco_gpu *gpu);
/* For these two the device must be idle. What the first drops is remade as frames need it. */
void sco_frame_drop(sco_frame *frame);
void sco_frame_destroy(sco_frame *frame);

/* Waits for a free slot. If that fails, so does the frame. */
bool sco_frame_open(sco_frame *frame);
/* Plans, records and submits the passes, whose uses are resolved. False if nothing was sent. */
bool sco_frame_execute(sco_frame *frame);
/* Forgets the passes, and returns false with the first error if there was one. */
bool sco_frame_close(sco_frame *frame, sco_error *error);

/* Fails the frame unless `function` may add to it now. */
bool sco_frame_check_open(sco_frame *frame, const char *function);
/* Zeroed memory until the frame closes. Running short is the frame's error. */
void *sco_frame_alloc(sco_frame *frame, size_t count, size_t size);
/* Makes running out of memory the frame's error, and returns false. */
bool sco_frame_fail_memory(sco_frame *frame);
/* Like sco_vk_check, with the frame's error. */
bool sco_frame_check(sco_frame *frame, VkResult result, const char *action);
/* Makes `error`, with the pass's label in front, the frame's. */
void sco_pass_fail(const sco_pass *pass, sco_error *error);

void sco_pass_declare(sco_pass *pass, sco_declaration declaration);
/* Turns a pass's handles into uses, or refuses it. */
void sco_pass_resolve(sco_pass *pass);
/* Adds a use, unchecked. NULL when memory is short. */
sco_use *sco_pass_use(sco_pass *pass, sco_resource *resource, uint32_t reads, uint32_t writes);
/* Gives the planner the passes that were not refused, and the one that ends the frame. */
void sco_frame_build_graph(sco_frame *frame);

static inline uint64_t sco_use_key(const sco_pass *pass, const sco_resource *resource)
{
    return (uint64_t)pass->index << 32 | resource->graph_index;
}

/* NULL if the pass has not declared the resource. */
static inline const sco_use *sco_pass_find_use(const sco_pass *pass, const sco_resource *resource)
{
    return sco_map_get(&pass->frame->uses, sco_use_key(pass, resource));
}

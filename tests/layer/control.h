/* What a test can tell the layer, and ask it. Link `test-layer` and run on one of its rigs. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#define LAYER_EXPORT __attribute__((visibility("default")))

typedef enum layer_family {
    LAYER_GRAPHICS,
    LAYER_COMPUTE,
    LAYER_TRANSFER,
    LAYER_FAMILY_COUNT,
} layer_family;

enum {
    LAYER_BUDGET = 1536 << 20, /* of device-local memory */
    LAYER_REGISTERS = 24,      /* the one statistic of every pipeline */
    LAYER_EXTRA_STRIDE = 16,   /* of the second plane that LAYER_MODIFIER exports */
};

/* Beside each linear DMA-BUF format. It has two planes, and cannot be copied from. */
#define LAYER_MODIFIER UINT64_C(0xfe00000000000001)

/* The card's DRM nodes are two that every machine has. Nothing opens them. */
#define LAYER_PRIMARY_NODE "/dev/zero"
#define LAYER_RENDER_NODE "/dev/null"

/* clang-format off */
#define LAYER_KINDS(X) \
    X(Buffer) X(CommandPool) X(DescriptorPool) X(DescriptorSetLayout) X(Device) X(DeviceMemory) \
    X(Event) X(Fence) X(Image) X(ImageView) X(Instance) X(Pipeline) X(PipelineCache) \
    X(PipelineLayout) X(QueryPool) X(Sampler) X(SamplerYcbcrConversion) X(Semaphore) \
    X(ShaderModule) X(SwapchainKHR)
#define LAYER_KIND(type) LAYER_KIND_##type,
typedef enum layer_kind { LAYER_KINDS(LAYER_KIND) LAYER_KIND_COUNT } layer_kind;
/* clang-format on */

/* Each switch is off at 0. */
typedef struct layer_switches {
    atomic_bool hold_compiles; /* they block until this is cleared */
    atomic_int compile_result; /* a VkResult */
    atomic_int acquire_result; /* a VkResult for the next call only */
    atomic_int present_result; /* the same */
    atomic_bool zero_extent;   /* as a minimised window has on Windows */
    /* The display refreshes at refresh_phase + n * refresh_period nanoseconds. Default: 60 Hz. */
    _Atomic uint64_t refresh_period;
    _Atomic uint64_t refresh_phase;
    atomic_bool refuse_sync_files;   /* their import and their export fail */
    atomic_int next_sync_file;       /* an fd that the next export gives away in place of its own */
    atomic_bool has_first_drm_nodes; /* card0 and renderD128, in place of its own */
    atomic_bool survive_violations;  /* by default one aborts the program */
    /* The device is lost after this many more submits. For another process, loss.c reads
     * SCORIA_LAYER_LOSE, and SCORIA_LAYER_LOSE_FILE: a file that, whenever it is there, is removed
     * and loses the device. */
    atomic_int lose_at_submit;
    atomic_bool keep_losing; /* at every submit */
    atomic_int last_mark;    /* the marks of passes that are recorded after this many are dropped */
    atomic_bool hide_loss;   /* waits succeed, and only a submit of commands tells of it */
    atomic_bool dirty_memory; /* new memory is full of ones */
    atomic_bool hang;         /* every wait runs out of time */
    /* While `fail_with` is a VkResult, `fallible_calls` counts the calls that may return it, and
     * the one with the number `fail_at` does. */
    atomic_int fail_with;
    atomic_long fail_at;
    /* It counts either submits or all else. Validation takes a submit that failed for done. */
    atomic_bool fail_submits;
    _Atomic uint64_t budget;   /* in place of LAYER_BUDGET */
    _Atomic uint64_t capacity; /* device-local memory runs out here, whatever the budget says */
} layer_switches;

typedef struct layer_counters {
    atomic_int submits[LAYER_FAMILY_COUNT];
    atomic_int idle_waits; /* for the device or a queue */
    atomic_int allocations;
    atomic_int lazy_allocations;
    atomic_int ownership_transfers;
    atomic_int foreign_acquires;
    atomic_int foreign_releases;
    atomic_int swapchains;
    atomic_int presents;
    atomic_int losses;
    atomic_int marks;
    atomic_int violations;
    atomic_long fallible_calls;
    _Atomic(const char *) failed_call;
    _Atomic uint64_t peak_bytes;       /* of memory in all heaps, as seen at each allocation */
    _Atomic uint64_t peak_local_bytes; /* and in the device-local one */
    /* Vulkan objects that were made, less those that were destroyed. Command buffers and
     * descriptor sets go with their pools. */
    atomic_int objects;
    atomic_int objects_of[LAYER_KIND_COUNT];
} layer_counters;

extern LAYER_EXPORT layer_switches layer_switch;
extern LAYER_EXPORT layer_counters layer_count;

/* Such as "ImageView". */
LAYER_EXPORT const char *layer_kind_name(layer_kind kind);
/* Zeroes both. */
LAYER_EXPORT void layer_reset(void);

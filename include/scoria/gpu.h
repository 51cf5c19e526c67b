/* Choosing and opening a device.
 *
 * Thread safety: a gpu, and everything made from it, is used by one thread at a time; any thread
 * will do. The exception is the record callbacks of sliced passes (see frame.h). Separate gpus
 * are independent. */
#ifndef SCORIA_GPU_H
#define SCORIA_GPU_H

#include <scoria/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_gpu sco_gpu;

typedef enum sco_profile {
    SCO_PROFILE_PERFORMANCE, /* shows windows; prefers a discrete card */
    SCO_PROFILE_LOW_POWER,   /* shows windows; prefers an integrated GPU */
    SCO_PROFILE_OFFSCREEN,   /* needs no display and shows no window; prefers a discrete card */
} sco_profile;

typedef enum sco_device_type {
    SCO_DEVICE_OTHER,
    SCO_DEVICE_INTEGRATED,
    SCO_DEVICE_DISCRETE,
    SCO_DEVICE_VIRTUAL,
    SCO_DEVICE_SOFTWARE,
} sco_device_type;

/* What a device may or may not have. The library uses each where present, and gives the same
 * picture without, unless the comment says that a function needs it. The environment variable
 * SCORIA_DISABLE switches features off: names from sco_feature_name with commas between, or
 * "all". They are macros, as an enum of C has room for only 31. */
typedef uint64_t sco_feature;

/* Bindings need no descriptor sets. */
#define SCO_FEATURE_PUSH_DESCRIPTORS (UINT64_C(1) << 0)
/* Extended dynamic state 3: fewer pipelines to compile. */
#define SCO_FEATURE_DYNAMIC_BLEND (UINT64_C(1) << 1)
/* The CPU writes buffers in place. */
#define SCO_FEATURE_SHARED_MEMORY (UINT64_C(1) << 2)
/* Targets that are never stored take no memory. */
#define SCO_FEATURE_LAZY_MEMORY (UINT64_C(1) << 3)
/* A compute queue beside the graphics queue. */
#define SCO_FEATURE_ASYNC_COMPUTE (UINT64_C(1) << 4)
/* A copy queue beside the graphics queue. */
#define SCO_FEATURE_TRANSFER_QUEUE (UINT64_C(1) << 5)
/* Other work runs between the two halves of a barrier. */
#define SCO_FEATURE_SPLIT_BARRIERS (UINT64_C(1) << 6)
/* A frame's images share memory. */
#define SCO_FEATURE_ALIASING (UINT64_C(1) << 7)
/* Samplers filter anisotropically. */
#define SCO_FEATURE_ANISOTROPY (UINT64_C(1) << 8)
/* The driver says how much memory may be used. */
#define SCO_FEATURE_MEMORY_BUDGET (UINT64_C(1) << 9)
/* The driver says when frames are shown. */
#define SCO_FEATURE_PRESENT_TIMING (UINT64_C(1) << 10)
/* Needed for GPU times. */
#define SCO_FEATURE_TIMESTAMPS (UINT64_C(1) << 11)
/* GPU times line up exactly with sco_now. */
#define SCO_FEATURE_CALIBRATED_CLOCK (UINT64_C(1) << 12)
/* Needed for a pass's counters. */
#define SCO_FEATURE_PIPELINE_STATISTICS (UINT64_C(1) << 13)
/* Needed for sco_gpu_shader_stats. */
#define SCO_FEATURE_SHADER_STATISTICS (UINT64_C(1) << 14)
/* Needed for sco_table_add. */
#define SCO_FEATURE_TEXTURE_TABLE (UINT64_C(1) << 15)
/* Needed for a draw count from a buffer. */
#define SCO_FEATURE_INDIRECT_COUNT (UINT64_C(1) << 16)
/* Needed for tessellation shaders. */
#define SCO_FEATURE_TESSELLATION (UINT64_C(1) << 17)
/* Needed for geometry shaders. */
#define SCO_FEATURE_GEOMETRY_SHADERS (UINT64_C(1) << 18)
/* Needed for a pipeline's `wireframe`. */
#define SCO_FEATURE_WIREFRAME (UINT64_C(1) << 19)
/* Needed for the BC formats. */
#define SCO_FEATURE_BLOCK_COMPRESSION (UINT64_C(1) << 20)
/* Needed for SCO_IMAGE_CUBE_ARRAY. */
#define SCO_FEATURE_CUBE_ARRAYS (UINT64_C(1) << 21)
/* Needed for a pipeline's `depth_clamp`. */
#define SCO_FEATURE_DEPTH_CLAMP (UINT64_C(1) << 22)
/* Needed for sco_window_create. */
#define SCO_FEATURE_WINDOWS (UINT64_C(1) << 23)
/* Samplers turn video into RGB. */
#define SCO_FEATURE_YCBCR_SAMPLERS (UINT64_C(1) << 24)
/* Needed to import and export DMA-BUFs. */
#define SCO_FEATURE_DMABUF (UINT64_C(1) << 25)
/* The device waits for and signals sync files. */
#define SCO_FEATURE_SYNC_FILES (UINT64_C(1) << 26)
/* Needed to use shared memory in place. */
#define SCO_FEATURE_HOST_MEMORY (UINT64_C(1) << 27)
/* Passes are marked for sco_loss with no barrier. */
#define SCO_FEATURE_BUFFER_MARKERS (UINT64_C(1) << 28)
/* Needed for sco_loss's `fault`. */
#define SCO_FEATURE_FAULT_REPORTS (UINT64_C(1) << 29)

/* Such as "push-descriptors". NULL for a bit that is no feature, so that callers can list all. */
SCO_API const char *sco_feature_name(sco_feature feature);

/* Owned by the library, which may append fields. */
typedef struct sco_device_info {
    uint32_t index; /* in the order of the Vulkan loader */
    char name[256];
    char driver[256]; /* its name and version */
    uint32_t api_major;
    uint32_t api_minor;
    sco_device_type type;
    uint64_t memory;   /* bytes that are local to the device */
    uint64_t features; /* sco_feature bits */
    uint32_t max_image_size;
    uint32_t max_image_layers;
    uint32_t sample_counts; /* each count that targets may have is a bit: 1 | 4 for 1 and 4 */
    float max_anisotropy;
    uint32_t buffer_alignment;  /* of offsets that are bound as uniform or storage buffers */
    uint64_t max_storage_range; /* bytes in one storage buffer binding */
    int32_t score;              /* for the profile; the highest is chosen. 0 when rejected */
    char rejection[128];        /* why it cannot be used; empty if it can */
    uint64_t primary_node;      /* its DRM nodes, as dev_t values; 0 for one that it lacks */
    uint64_t render_node;
} sco_device_info;

typedef struct sco_gpu_desc {
    uint32_t struct_size;
    sco_host *host;
    sco_profile profile;
    /* An index, part of a name in any letter case, or the absolute path of a DRM node. Default:
     * the environment variable SCORIA_DEVICE, else the best score. */
    const char *device;
    /* Turns on the Khronos validation layer with its synchronisation checks, as SCORIA_VALIDATE=1
     * does. Its messages go to the log as SCO_LOG_ERROR. */
    bool validate;
    /* Measures each pass on the GPU, for stats.h. On by itself when the host traces. */
    bool measure;
    /* Does without windows, whatever the profile. A display server needs this: otherwise a driver
     * may ask it for its device, and wait for ever, while it is busy in sco_gpu_rebuild. */
    bool no_windows;
    /* The `st_rdev` of a primary or render node. If set, it is chosen in place of `device`. */
    uint64_t drm_node;
    /* Seconds that any one wait for the device may take, after which it counts as lost. Default:
     * 60, or 600 for a software device. */
    float timeout;
    /* The most bytes of device memory, of all types, that the gpu takes. Windows and memory that
     * is shared with other programs do not count. The driver's budget, where it has one, holds too.
     * What does not fit once caches are dropped is an SCO_ERROR_DEVICE_MEMORY. Default: no limit.
     */
    uint64_t memory_budget;
} sco_gpu_desc;
#define SCO_GPU_DESC(...) SCO_DESC(sco_gpu_desc, __VA_ARGS__)

/* Calls `visit` for each device, usable or not, with its score for the descriptor's profile.
 * `desc` may be NULL. Fails if there is no Vulkan driver at all. */
SCO_API bool sco_device_list(const sco_gpu_desc *desc,
                             void (*visit)(void *user, const sco_device_info *device), void *user,
                             sco_error *error);

/* `desc` may be NULL. */
SCO_API sco_gpu *sco_gpu_create(const sco_gpu_desc *desc, sco_error *error);
/* Waits for the device, saves the pipeline cache, and destroys every buffer, image, pipeline and
 * window that is left. */
SCO_API void sco_gpu_destroy(sco_gpu *gpu);

/* Its `features` are the ones that are switched on. Valid as long as the gpu. */
SCO_API const sco_device_info *sco_gpu_info(const sco_gpu *gpu);
SCO_API sco_host *sco_gpu_host(const sco_gpu *gpu);

/* For a program at rest: gives the driver back the memory that is kept for reuse, which is empty
 * blocks and, if the device is idle, the images and streams of past frames. It does not wait. */
SCO_API void sco_gpu_trim(sco_gpu *gpu);

/* Tickets count up, and each stands for all the work that was submitted until it was taken. */
SCO_API uint64_t sco_gpu_ticket(const sco_gpu *gpu);
SCO_API bool sco_gpu_is_done(sco_gpu *gpu, uint64_t ticket);
SCO_API bool sco_gpu_wait(sco_gpu *gpu, uint64_t ticket, sco_error *error);
/* A file descriptor for an event loop, which polls as readable once the ticket's work is done or
 * has failed. The caller closes it, at any time. Returns -1 on failure. */
SCO_API int sco_gpu_completion_fd(sco_gpu *gpu, uint64_t ticket, sco_error *error);

/* What is known of a device that was lost or has hung. Owned by the library, which may append
 * fields. */
typedef struct sco_loss {
    const char *cause;      /* it completes "the device ", as "was lost" does */
    char last_begun[64];    /* the label of a pass, or empty */
    char last_finished[64]; /* if it is the same, the fault was not within a pass */
    char fault[512];        /* what the driver says, or empty */
} sco_loss;

/* NULL while the device works. A loss is logged once, as a warning. From then on all that needs the
 * device fails with SCO_ERROR_DEVICE_LOST, though anything may still be destroyed. */
SCO_API const sco_loss *sco_gpu_loss(const sco_gpu *gpu);

/* Opens the device anew, between frames. Every handle and object stays valid, but for those of
 * sco_vulkan_device. The contents of buffers and images are gone, but for DMA-BUFs and imported
 * buffers: each one's `refill` is asked for them, and sco_gpu_failed_frames grows.
 *
 * It may be called again after a failure, and on a working device to try the refills out. It gives
 * up, with SCO_ERROR_DEVICE, on a device that was lost five times in close succession. */
SCO_API bool sco_gpu_rebuild(sco_gpu *gpu, sco_error *error);

/* Asks for something's contents during sco_gpu_rebuild, unless an earlier refill has written it.
 * `id` is that of its handle. It may use the gpu freely. The first failure becomes the rebuild's,
 * but stops no other refill. With none, a buffer holds zeroes and an image is undefined. */
typedef struct sco_refill {
    bool (*run)(void *user, uint64_t id, sco_error *error);
    void *user;
} sco_refill;

#ifdef __cplusplus
}
#endif

#endif

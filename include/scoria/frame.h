/* A frame is a list of passes that name what they read and write.
 *
 * Passes take effect in the order they were added. From their declarations sco_frame_submit
 * drops the passes that nothing depends on, and works out barriers, layouts, queues, and the
 * memory of the frame's own images.
 *
 * Errors are sticky: the functions here and in commands.h return none. They skip what is wrong,
 * and sco_frame_submit reports the first. */
#ifndef SCORIA_FRAME_H
#define SCORIA_FRAME_H

#include <scoria/pipeline.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_frame sco_frame;
typedef struct sco_pass sco_pass;
typedef struct sco_commands sco_commands;

enum {
    SCO_PASS_LIST_SIZE = 8
};

typedef enum sco_load {
    SCO_LOAD_CLEAR,
    SCO_LOAD_KEEP,
    SCO_LOAD_DISCARD, /* the pass will cover every pixel */
} sco_load;

/* A target is the first level and layer of its image; make a view for another. */
typedef struct sco_color_target {
    sco_image image;
    sco_load load;
    float clear[4];    /* in linear light for an sRGB format */
    sco_image resolve; /* gets the mean of a multisampled image's samples */
} sco_color_target;

typedef struct sco_depth_target {
    sco_image image;
    sco_load load;
    float clear; /* the default, 0, is the far plane of reversed depth */
    uint8_t clear_stencil;
    bool read_only;    /* tests against what is there, so the pass may sample it too */
    sco_image resolve; /* gets sample 0 of a multisampled image */
} sco_depth_target;

/* In pixels from the top left. */
typedef struct sco_rect {
    int32_t x;
    int32_t y;
    int32_t width;
    int32_t height;
} sco_rect;

/* A pass with targets draws, a `copy` pass copies, and any other dispatches compute shaders. */
typedef struct sco_pass_desc {
    uint32_t struct_size;
    const char *label;

    /* Called during sco_frame_submit, unless the pass is dropped. It may call only the functions
     * of commands.h, and those that take a const gpu. May be NULL. */
    void (*record)(sco_commands *commands, void *user);
    void *user;
    size_t user_size; /* if set, `record` gets a copy of this many bytes, so `user` may be local */

    sco_color_target colors[SCO_MAX_COLOR_TARGETS];
    sco_depth_target depth;
    sco_rect area; /* the part of the targets that is cleared and drawn. Default: all */

    /* The tracked resources that it touches, besides its targets; sco_pass_read and its like add
     * more. What is written may be read too, but commands within a pass are not ordered: one that
     * needs the result of another belongs in the next pass. */
    sco_image reads[SCO_PASS_LIST_SIZE];
    sco_image writes[SCO_PASS_LIST_SIZE];
    sco_buffer read_buffers[SCO_PASS_LIST_SIZE];
    sco_buffer write_buffers[SCO_PASS_LIST_SIZE];

    bool copy;
    /* Runs a compute or copy pass on a queue of its own where the device has one, beside the
     * passes that it does not depend on. */
    bool async;
    /* A pass is dropped unless it writes something that outlives the frame, or that a pass which
     * stays uses. This keeps it regardless. */
    bool keep;
    /* If set, `record` is called this many times, on the host's threads and at the same time as
     * those of other sliced passes. Slices take effect in order; see sco_slice_index. */
    uint32_t slices;
} sco_pass_desc;
#define SCO_PASS_DESC(...) SCO_DESC(sco_pass_desc, __VA_ARGS__)

/* Waits until fewer than two frames are in flight. Never NULL. A gpu has one frame open at a time,
 * which must be submitted; beginning again before that is an error. */
SCO_API sco_frame *sco_frame_begin(sco_gpu *gpu);

/* The result is valid until the submit, and NULL if the pass was refused. */
SCO_API sco_pass *sco_frame_add_pass(sco_frame *frame, const sco_pass_desc *desc);
/* These accept a NULL pass, and ignore a handle whose id is 0. */
SCO_API void sco_pass_read(sco_pass *pass, sco_image image);
SCO_API void sco_pass_write(sco_pass *pass, sco_image image);
SCO_API void sco_pass_read_buffer(sco_pass *pass, sco_buffer buffer);
SCO_API void sco_pass_write_buffer(sco_pass *pass, sco_buffer buffer);

/* For code that draws over another's pass. The callback runs after those before it, and after the
 * last slice, starting afresh; `user_size` is as in sco_pass_desc. */
SCO_API void sco_pass_append(sco_pass *pass, void (*record)(sco_commands *commands, void *user),
                             void *user, size_t user_size);
/* One of its colour targets. The id is 0 if it has none such, or `pass` is NULL. */
SCO_API sco_image sco_pass_target(const sco_pass *pass, uint32_t index);

/* Adds the passes that make each level of an image from the one above. It needs SCO_IMAGE_COPY. */
SCO_API void sco_frame_generate_mips(sco_frame *frame, sco_image image);

/* An image that, with its views, lasts until the submit. It shares memory with others whose
 * passes do not overlap, and takes none if no pass uses it. Its `usage` follows from the passes,
 * and it has no `data`. */
SCO_API sco_image sco_frame_image(sco_frame *frame, const sco_image_desc *desc);

/* Memory for data that changes every frame, to fill before the submit. `range` is where the GPU
 * finds it, for any of the untracked usages or as the source of a copy. NULL on failure. */
SCO_API void *sco_frame_stream(sco_frame *frame, size_t size, sco_range *range);

/* Has the submit write the frame's plan to a Graphviz file. */
SCO_API void sco_frame_dump(sco_frame *frame, const char *path);

/* Makes the submit report this error, unless there was an earlier one. For code that adds passes
 * on another's behalf. */
SCO_API void sco_frame_fail(sco_frame *frame, const sco_error *error);
SCO_API sco_gpu *sco_frame_gpu(const sco_frame *frame);
/* How many frames have been submitted, which is the number of the open or the next one. */
SCO_API uint64_t sco_gpu_frame_number(const sco_gpu *gpu);
/* How many of those failed, and so may have skipped work; a rebuild counts too. Code that keeps a
 * pass's results for later frames makes them again when this has grown. */
SCO_API uint64_t sco_gpu_failed_frames(const sco_gpu *gpu);

/* Plans, records and submits the frame, shows its windows, and ends it. After a misuse it returns
 * false, but the rest of the frame has run. */
SCO_API bool sco_frame_submit(sco_frame *frame, sco_error *error);

#ifdef __cplusplus
}
#endif

#endif

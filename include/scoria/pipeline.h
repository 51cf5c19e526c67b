/* Shaders and the state that they draw with.
 *
 * Creating a pipeline is cheap: it only checks and keeps the description. The driver compiles it
 * when a pass first uses it, for that pass's targets, and pipelines that differ only in dynamic
 * state share the result. Compiled code is cached on disk.
 *
 * Shaders put their resources in set 0, at bindings below SCO_MAX_BINDINGS, as uniform buffers,
 * storage buffers, combined image samplers or storage images; and may have SCO_MAX_PUSH_SIZE
 * bytes of push constants. Clip space is Vulkan's: y points down, and depth runs from 0 to 1. */
#ifndef SCORIA_PIPELINE_H
#define SCORIA_PIPELINE_H

#include <scoria/resources.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    SCO_MAX_COLOR_TARGETS = 8,
    SCO_MAX_VERTEX_BUFFERS = 8,
    SCO_MAX_ATTRIBUTES = 16,
    SCO_MAX_BINDINGS = 32,
    SCO_MAX_CONSTANTS = 32,
    SCO_MAX_PUSH_SIZE = 128,
};

typedef struct sco_pipeline {
    uint64_t id;
} sco_pipeline;

/* A SPIR-V module with one entry point. `size` is in bytes. */
typedef struct sco_spirv {
    const void *code;
    size_t size;
} sco_spirv;
/* clang-format off */
#define SCO_SPIRV(array) {(array), sizeof(array)}
/* clang-format on */

typedef enum sco_topology {
    SCO_TRIANGLES,
    SCO_TRIANGLE_STRIP,
    SCO_LINES,
    SCO_LINE_STRIP,
    SCO_POINTS, /* the vertex shader must write gl_PointSize */
} sco_topology;

typedef enum sco_cull {
    SCO_CULL_NONE,
    SCO_CULL_BACK,
    SCO_CULL_FRONT,
} sco_cull;

typedef struct sco_attribute {
    sco_format format; /* NONE: this location is unused */
    uint32_t buffer;
    uint32_t offset;
} sco_attribute;

typedef struct sco_vertex_buffer {
    uint32_t stride; /* default: to the end of its last attribute */
    bool per_instance;
} sco_vertex_buffer;

typedef enum sco_blend_mode {
    SCO_BLEND_OFF,
    SCO_BLEND_PREMULTIPLIED, /* source over target; the shader has multiplied by alpha */
    SCO_BLEND_ALPHA,         /* source over target; the shader gives straight alpha */
    SCO_BLEND_ADD,
    SCO_BLEND_MULTIPLY,
    SCO_BLEND_CUSTOM, /* by the two equations */
} sco_blend_mode;

typedef enum sco_blend_factor {
    SCO_FACTOR_ZERO,
    SCO_FACTOR_ONE,
    SCO_FACTOR_SOURCE,
    SCO_FACTOR_ONE_MINUS_SOURCE,
    SCO_FACTOR_TARGET,
    SCO_FACTOR_ONE_MINUS_TARGET,
    SCO_FACTOR_SOURCE_ALPHA,
    SCO_FACTOR_ONE_MINUS_SOURCE_ALPHA,
    SCO_FACTOR_TARGET_ALPHA,
    SCO_FACTOR_ONE_MINUS_TARGET_ALPHA,
    SCO_FACTOR_CONSTANT, /* see sco_set_blend_constant */
    SCO_FACTOR_ONE_MINUS_CONSTANT,
} sco_blend_factor;

typedef enum sco_blend_op {
    SCO_OP_ADD,
    SCO_OP_SUBTRACT,
    SCO_OP_REVERSE_SUBTRACT,
    SCO_OP_MIN,
    SCO_OP_MAX,
} sco_blend_op;

typedef struct sco_blend_equation {
    sco_blend_factor source;
    sco_blend_factor target;
    sco_blend_op op;
} sco_blend_equation;

typedef enum sco_channel {
    SCO_CHANNEL_R = 1 << 0,
    SCO_CHANNEL_G = 1 << 1,
    SCO_CHANNEL_B = 1 << 2,
    SCO_CHANNEL_A = 1 << 3,
    SCO_CHANNEL_ALL = 15,
} sco_channel;

typedef struct sco_blend {
    sco_blend_mode mode;
    uint32_t masked; /* sco_channel bits that are not written */
    sco_blend_equation color;
    sco_blend_equation alpha;
} sco_blend;

typedef enum sco_stencil_op {
    SCO_STENCIL_KEEP,
    SCO_STENCIL_ZERO,
    SCO_STENCIL_REPLACE,
    SCO_STENCIL_INCREMENT,
    SCO_STENCIL_DECREMENT,
    SCO_STENCIL_INVERT,
    SCO_STENCIL_INCREMENT_WRAP,
    SCO_STENCIL_DECREMENT_WRAP,
} sco_stencil_op;

typedef struct sco_stencil_face {
    sco_compare compare;
    sco_stencil_op pass;
    sco_stencil_op fail;
    sco_stencil_op depth_fail;
} sco_stencil_face;

typedef struct sco_stencil {
    sco_stencil_face front; /* a `compare` of NONE turns the stencil off */
    sco_stencil_face back;  /* default: as the front */
    uint8_t reference;
    uint8_t read_mask;  /* default 0xff */
    uint8_t write_mask; /* default 0xff */
} sco_stencil;

typedef struct sco_depth {
    sco_compare compare;
    bool write;
    float bias; /* in the smallest steps of the depth format */
    float bias_slope;
} sco_depth;

/* The formats and sample count of a pass's targets. */
typedef struct sco_target_layout {
    sco_format colors[SCO_MAX_COLOR_TARGETS];
    sco_format depth;
    uint32_t samples; /* default 1 */
} sco_target_layout;

typedef struct sco_pipeline_desc {
    uint32_t struct_size;
    const char *label;

    /* Either `compute`, or `vertex` with any of the rest. */
    sco_spirv compute;
    sco_spirv vertex;
    sco_spirv fragment;
    sco_spirv tessellation_control;
    sco_spirv tessellation_evaluation;
    sco_spirv geometry;
    uint32_t patch_size; /* vertices in a tessellated patch. Default 3 */

    /* The specialisation constants whose ids are below `constant_count`, four bytes each: an
     * integer, 0 or 1 for a bool, or a float's bits. */
    uint32_t constants[SCO_MAX_CONSTANTS];
    uint32_t constant_count;

    sco_attribute attributes[SCO_MAX_ATTRIBUTES]; /* by location */
    sco_vertex_buffer vertex_buffers[SCO_MAX_VERTEX_BUFFERS];

    /* Dynamic state; commands.h can change it between draws. */
    sco_topology topology;
    sco_cull cull;
    bool clockwise; /* front faces run clockwise on the screen */
    sco_depth depth;
    sco_stencil stencil;

    /* By target. A target that the fragment shader has no output for is left as it is. */
    sco_blend blend[SCO_MAX_COLOR_TARGETS];
    bool wireframe;
    bool alpha_to_coverage;
    bool depth_clamp;

    /* A frame that shows a window never waits for the compiler: until this pipeline is ready it
     * draws with the fallback, or skips the draw if there is none. The fallback also stands in
     * for a pipeline that fails to compile. It must need no more bindings or attributes. */
    sco_pipeline fallback;
    /* Wait even then, for draws that are not repeated every frame. Dispatches always wait. */
    bool wait;
} sco_pipeline_desc;
#define SCO_PIPELINE_DESC(...) SCO_DESC(sco_pipeline_desc, __VA_ARGS__)

SCO_API sco_pipeline sco_pipeline_create(sco_gpu *gpu, const sco_pipeline_desc *desc,
                                         sco_error *error);
SCO_API void sco_pipeline_destroy(sco_gpu *gpu, sco_pipeline pipeline);

/* Starts compiling the pipelines on the worker threads, and returns. `targets` may be NULL if
 * all are compute pipelines. */
SCO_API bool sco_pipeline_warm_up(sco_gpu *gpu, const sco_pipeline *pipelines, size_t count,
                                  const sco_target_layout *targets, sco_error *error);
/* Waits until no pipeline is being compiled, as a loading screen might. */
SCO_API void sco_pipeline_wait_all(sco_gpu *gpu);

#ifdef __cplusplus
}
#endif

#endif

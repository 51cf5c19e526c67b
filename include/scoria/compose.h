/* Composes a desktop from layers, and redraws only what has changed.
 *
 *     sco_composer_begin(composer, SCO_OUTPUT_DESC(.width = 1920, .height = 1080));
 *     sco_composer_add(composer, SCO_LAYER_DESC(.image = wallpaper, .alpha = SCO_IMAGE_OPAQUE));
 *     sco_composer_add(composer, SCO_LAYER_DESC(.id = 7, .image = window, .box = {80, 60},
 *                                               .radius = 10, .blur = 12));
 *     sco_damage damage;
 *     if (sco_composer_end(composer, &damage, &error) && damage.count) {
 *         sco_frame *frame = sco_frame_begin(gpu);
 *         sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = buffer, .age = age));
 *         sco_frame_submit(frame, &error);
 *     }
 *
 * The whole list is given each time, from the bottom up. The composer compares it with the last,
 * so the caller reports only the damage within images. Use one composer for each output.
 *
 * Lengths are in the desktop's units, which the output's scale turns into pixels. Each edge goes
 * to the nearest pixel, so neighbours leave no gap.
 *
 * Thread safety: as the composer's gpu. */
#ifndef SCORIA_COMPOSE_H
#define SCORIA_COMPOSE_H

#include <scoria/canvas.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_composer sco_composer;

/* The gpu must outlive it. */
SCO_API sco_composer *sco_composer_create(sco_gpu *gpu, sco_error *error);
/* Not between sco_composer_draw and that frame's submit. */
SCO_API void sco_composer_destroy(sco_composer *composer);

typedef struct sco_output_desc {
    uint32_t struct_size;
    uint32_t width; /* of the targets, in pixels */
    uint32_t height;
    float scale;                 /* pixels to a unit. Default 1 */
    sco_point origin;            /* the place on the desktop that is at its top left */
    sco_orientation orientation; /* how the desktop is turned on its way into the target */
    sco_color background;
} sco_output_desc;
#define SCO_OUTPUT_DESC(...) SCO_DESC(sco_output_desc, __VA_ARGS__)

/* Starts a new list. Errors are sticky: sco_composer_end reports the first. */
SCO_API void sco_composer_begin(sco_composer *composer, const sco_output_desc *desc);

/* A compute shader that a layer's image passes through. It runs only where the image is damaged,
 * or everywhere if the pipeline or the data have changed. It declares:
 *
 *     layout(local_size_x = 8, local_size_y = 8) in;
 *     layout(binding = 0) uniform sampler2D source;
 *     layout(binding = 1, rgba16f) uniform writeonly image2D result;  // as large as the source
 *     layout(binding = 2) uniform Data { ... };                       // if there is `data`
 *     layout(push_constant) uniform Area { ivec2 first; };
 *
 * and writes the texel `first + ivec2(gl_GlobalInvocationID)`, if the result has it. */
typedef struct sco_layer_filter {
    sco_pipeline pipeline;
    const void *data; /* copied */
    size_t data_size;
    uint32_t reach; /* how many texels away from the one that it writes it may read */
} sco_layer_filter;

typedef struct sco_layer_desc {
    uint32_t struct_size;
    /* Tells the layer from the others, from one list to the next; an address will do. Default: it
     * goes by its place in the list. */
    uint64_t id;

    sco_image image; /* 2D. One with SCO_IMAGE_COPY and the target's format may just be copied */
    sco_color color; /* fills the box if there is no image */
    sco_area crop;   /* in texels; nothing outside it bleeds in. Default: all */
    /* Where it goes. Default size: the crop's, once it is turned. A crop that is as large as this,
     * to within a pixel, is shown texel for pixel, wherever the edges fall. */
    sco_area box;
    sco_orientation orientation; /* for a Wayland buffer, the inverse of its transform */
    sco_filter scaling;
    sco_image_alpha alpha;
    bool srgb_floats;   /* a float image holds sRGB values, as Wayland's do, and not light */
    float transparency; /* one minus the opacity of the image and the border */

    /* Where the image is opaque, in units from the box's top left, as in a Wayland surface's opaque
     * region. Not needed with SCO_IMAGE_OPAQUE. */
    const sco_rect *opaque;
    size_t opaque_count;
    /* The texels that differ from those that the layer had in the last list, whether or not in the
     * same image. Default: none if the image is the same, and else all. */
    const sco_rect *damage;
    size_t damage_count;

    /* The window's shape, which the image is cut to and the effects follow. Default: the box. */
    sco_area outline;
    float radius; /* of its corners */
    float border; /* the width, outside the outline */
    sco_color border_color;
    /* The shadow falls around the border, and not behind the layer. Its softness, like `blur`, is
     * the standard deviation of a Gaussian. */
    sco_color shadow_color;
    float shadow_softness;
    sco_point shadow_offset;
    float blur; /* of what lies behind the outline, which becomes opaque. At most 128 pixels */

    const sco_layer_filter *filter;
} sco_layer_desc;
#define SCO_LAYER_DESC(...) SCO_DESC(sco_layer_desc, __VA_ARGS__)

/* Lays it over those before it. Its image must last until the list has been drawn. */
SCO_API void sco_composer_add(sco_composer *composer, const sco_layer_desc *desc);

/* Rectangles of the target that do not overlap. They last until the next call to the composer. */
typedef struct sco_damage {
    const sco_rect *rects;
    size_t count;
} sco_damage;

/* Gives what has changed since the last draw; `damage` may be NULL. It does no work on the GPU.
 * After an error the list can still be drawn, without the layers that were wrong. */
SCO_API bool sco_composer_end(sco_composer *composer, sco_damage *damage, sco_error *error);

typedef struct sco_compose_desc {
    uint32_t struct_size;
    /* Blending is in linear light if its format is a float or an _SRGB one, and else in sRGB
     * values, as desktops expect. Copies need SCO_IMAGE_COPY. Its alpha is premultiplied. */
    sco_image target;
    /* The target holds what this composer drew that many draws ago: 1 for the last. Default:
     * nothing is known, and all of it is drawn. */
    uint32_t age;
    /* Its alpha is padding, as in XRGB8888, so SCO_IMAGE_OPAQUE images may be copied into it. */
    bool ignores_alpha;
} sco_compose_desc;
#define SCO_COMPOSE_DESC(...) SCO_DESC(sco_compose_desc, __VA_ARGS__)

/* Adds the passes that bring the target up to date with the list, and returns the part that they
 * write. If that is empty, there are none. sco_frame_submit reports errors, and after any frame
 * has failed, everything counts as damaged. */
SCO_API sco_damage sco_composer_draw(sco_composer *composer, sco_frame *frame,
                                     const sco_compose_desc *desc);

#ifdef __cplusplus
}
#endif

#endif

/* What a pass's record callback may do.
 *
 * Each call of the callback starts afresh: no pipeline, nothing bound, and the viewport and
 * scissor cover the pass's area. Bindings and push constants then last across pipelines. A wrong
 * command is skipped, with the draws that depend on it, and sco_frame_submit reports it. */
#ifndef SCORIA_COMMANDS_H
#define SCORIA_COMMANDS_H

#include <scoria/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Which of the pass's `slices` this call records, counted from 0. */
SCO_API uint32_t sco_slice_index(const sco_commands *commands);
/* The pass's area. */
SCO_API sco_rect sco_render_area(const sco_commands *commands);
/* As sco_frame_stream. */
SCO_API void *sco_stream(sco_commands *commands, size_t size, sco_range *range);

/* Also sets the dynamic state to what the pipeline's descriptor says. */
SCO_API void sco_set_pipeline(sco_commands *commands, sco_pipeline pipeline);

/* A uniform or storage buffer, as the shader declares. The offset is a multiple of the device's
 * `buffer_alignment`; changing only it is the cheapest way to vary a uniform buffer. */
SCO_API void sco_bind_buffer(sco_commands *commands, uint32_t binding, sco_range range);
/* Streams a copy of the data, and binds that. */
SCO_API void sco_bind_data(sco_commands *commands, uint32_t binding, const void *data, size_t size);
/* A sampled image, or a storage image of one level, as the shader declares. */
SCO_API void sco_bind_image(sco_commands *commands, uint32_t binding, sco_image image,
                            sco_sampler sampler);
/* Sets the first `size` bytes of the push constants; a multiple of 4. */
SCO_API void sco_push(sco_commands *commands, const void *data, size_t size);

/* Drawing. */

SCO_API void sco_bind_vertices(sco_commands *commands, uint32_t buffer_index, sco_range range);
/* `index_size` is 2 or 4 bytes. */
SCO_API void sco_bind_indices(sco_commands *commands, sco_range range, uint32_t index_size);

SCO_API void sco_set_viewport(sco_commands *commands, float x, float y, float width, float height);
/* It is clipped to the pass's area. */
SCO_API void sco_set_scissor(sco_commands *commands, sco_rect rect);
SCO_API void sco_set_blend_constant(sco_commands *commands, const float color[4]);

/* Fills part of one of the pass's colour targets, as its `clear` does. No pipeline or scissor
 * applies. */
SCO_API void sco_clear_rect(sco_commands *commands, uint32_t target, sco_rect rect,
                            const float color[4]);

/* These four last until the next sco_set_pipeline. The topology must stay of the pipeline's kind:
 * triangles, lines or points. */
SCO_API void sco_set_cull(sco_commands *commands, sco_cull cull, bool clockwise);
SCO_API void sco_set_depth(sco_commands *commands, sco_depth depth);
SCO_API void sco_set_stencil(sco_commands *commands, sco_stencil stencil);
SCO_API void sco_set_topology(sco_commands *commands, sco_topology topology);

SCO_API void sco_draw(sco_commands *commands, uint32_t vertex_count, uint32_t instance_count,
                      uint32_t first_vertex, uint32_t first_instance);
SCO_API void sco_draw_indexed(sco_commands *commands, uint32_t index_count, uint32_t instance_count,
                              uint32_t first_index, int32_t vertex_offset, uint32_t first_instance);

/* What indirect draws read, tightly packed. */
typedef struct sco_draw_arguments {
    uint32_t vertex_count;
    uint32_t instance_count;
    uint32_t first_vertex;
    uint32_t first_instance;
} sco_draw_arguments;

typedef struct sco_indexed_arguments {
    uint32_t index_count;
    uint32_t instance_count;
    uint32_t first_index;
    int32_t vertex_offset;
    uint32_t first_instance;
} sco_indexed_arguments;

/* Makes `count` draws. `counter` may be NULL; else it holds a uint32_t that lowers the count, which
 * needs SCO_FEATURE_INDIRECT_COUNT. */
SCO_API void sco_draw_indirect(sco_commands *commands, sco_range arguments, uint32_t count,
                               const sco_range *counter);
SCO_API void sco_draw_indexed_indirect(sco_commands *commands, sco_range arguments, uint32_t count,
                                       const sco_range *counter);

/* Counts the samples that pass the depth and stencil tests between the two calls, for
 * sco_occlusion_result. A frame uses each `query` once at most, and they do not nest. */
enum {
    SCO_MAX_OCCLUSION_QUERIES = 1024
};
SCO_API void sco_occlusion_begin(sco_commands *commands, uint32_t query);
SCO_API void sco_occlusion_end(sco_commands *commands);

/* Compute. The counts are of work groups, and the indirect ones are three uint32_t. */

SCO_API void sco_dispatch(sco_commands *commands, uint32_t x, uint32_t y, uint32_t z);
SCO_API void sco_dispatch_indirect(sco_commands *commands, sco_range arguments);

/* Copy passes. The destination comes first, as in memcpy. A NULL region or `texels` means all of
 * the first level. */

/* Copies the whole of `from`. */
SCO_API void sco_copy_buffer(sco_commands *commands, sco_range to, sco_range from);
/* The offset and size are multiples of 4. */
SCO_API void sco_fill_buffer(sco_commands *commands, sco_range to, uint32_t word);
SCO_API void sco_copy_to_image(sco_commands *commands, sco_image to, const sco_texels_desc *texels,
                               sco_range from);
SCO_API void sco_copy_to_buffer(sco_commands *commands, sco_range to, sco_image from,
                                const sco_texels_desc *texels);
/* Copies the bytes of the texels unchanged; only the place of `to_region` counts, not its size. */
SCO_API void sco_copy_image(sco_commands *commands, sco_image to, const sco_region *to_region,
                            sco_image from, const sco_region *from_region);
/* Scales, and converts between formats. Not for async passes. */
SCO_API void sco_blit_image(sco_commands *commands, sco_image to, const sco_region *to_region,
                            sco_image from, const sco_region *from_region, sco_filter filter);

#ifdef __cplusplus
}
#endif

#endif

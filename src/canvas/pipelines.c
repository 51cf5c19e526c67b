#include "canvas/canvas.h"

#include "item.frag.h"
#include "item.vert.h"
#include "triangles.frag.h"
#include "triangles.vert.h"

static void describe_items(sco_pipeline_desc *desc)
{
    desc->vertex = (sco_spirv)SCO_SPIRV(item_vert);
    desc->fragment = (sco_spirv)SCO_SPIRV(item_frag);
    desc->topology = SCO_TRIANGLE_STRIP;
    desc->vertex_buffers[0].per_instance = true;
    for (uint32_t i = 0; i < sizeof(sco_canvas_item) / sizeof(vec4); i++) {
        uint32_t offset = i * (uint32_t)sizeof(vec4);
        bool is_float = offset < offsetof(sco_canvas_item, colors);
        desc->attributes[i] =
            (sco_attribute){is_float ? SCO_FORMAT_RGBA32F : SCO_FORMAT_RGBA32_UINT, 0, offset};
    }
}

static void describe_triangles(sco_pipeline_desc *desc)
{
    desc->vertex = (sco_spirv)SCO_SPIRV(triangles_vert);
    desc->fragment = (sco_spirv)SCO_SPIRV(triangles_frag);
    desc->attributes[0] = (sco_attribute){SCO_FORMAT_RG32F, 1, offsetof(sco_canvas_vertex, x)};
    desc->attributes[1] = (sco_attribute){SCO_FORMAT_RG32F, 1, offsetof(sco_canvas_vertex, u)};
    desc->attributes[2] = (sco_attribute){SCO_FORMAT_RGBA8, 1, offsetof(sco_canvas_vertex, color)};
}

sco_pipeline sco_canvas_pipeline(sco_canvas *canvas, const sco_canvas_batch *batch,
                                 bool linear_light, sco_error *error)
{
    uint32_t key = batch->features << 8 | batch->source.encoding << 4 | batch->source.alpha << 2 |
                   (uint32_t)linear_light << 1 | batch->is_triangles;
    sco_pipeline *kept = sco_pipeline_map_slot(canvas->gpu, &canvas->pipelines, key, error);
    if (!kept)
        return (sco_pipeline){0};
    if (kept->id)
        return *kept;

    /* They are small, and an interface with parts missing is worse than one that comes late. */
    sco_pipeline_desc *desc =
        SCO_PIPELINE_DESC(.label = "canvas", .blend = {{SCO_BLEND_PREMULTIPLIED}}, .wait = true,
                          .constant_count = 4);
    desc->constants[SCO_CONSTANT_FEATURES] = batch->features;
    desc->constants[SCO_CONSTANT_LINEAR_LIGHT] = linear_light;
    desc->constants[SCO_CONSTANT_ENCODING] = batch->source.encoding;
    desc->constants[SCO_CONSTANT_ALPHA] = batch->source.alpha;
    (batch->is_triangles ? describe_triangles : describe_items)(desc);
    *kept = sco_pipeline_create(canvas->gpu, desc, error);
    return *kept;
}

sco_pipeline *sco_pipeline_map_slot(sco_gpu *gpu, sco_map *pipelines, uint32_t key,
                                    sco_error *error)
{
    sco_host *host = sco_gpu_host(gpu);
    sco_pipeline *slot = sco_map_get(pipelines, key);
    if (slot)
        return slot;
    slot = SCO_NEW(host, sco_pipeline);
    if (slot && sco_map_put(host, pipelines, key, slot))
        return slot;
    sco_free(host, slot);
    sco_fail_memory(error);
    return NULL;
}

void sco_pipeline_map_finish(sco_gpu *gpu, sco_map *pipelines)
{
    for (size_t i = 0; i < pipelines->capacity; i++) {
        sco_pipeline *pipeline = pipelines->entries[i].value;
        if (pipeline)
            sco_pipeline_destroy(gpu, *pipeline);
        sco_free(sco_gpu_host(gpu), pipeline);
    }
    sco_map_finish(sco_gpu_host(gpu), pipelines);
}

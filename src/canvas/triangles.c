/* Triangle lists, as immediate-mode interface libraries make them. */
#include "base/desc.h"
#include "canvas/canvas.h"

static uint32_t index_at(const sco_triangles_desc *desc, uint32_t position)
{
    if (!desc->indices)
        return position;
    return desc->index_size == 4 ? ((const uint32_t *)desc->indices)[position]
                                 : ((const uint16_t *)desc->indices)[position];
}

/* Finds the vertices that the indices reach, since one array often serves many calls. */
static bool find_span(const sco_triangles_desc *desc, uint32_t count, uint32_t *first,
                      uint32_t *last, sco_error *error)
{
    *first = UINT32_MAX;
    *last = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t index = index_at(desc, i);
        *first = SCO_MIN(*first, index);
        *last = SCO_MAX(*last, index);
    }
    return (desc->vertices && *last < desc->vertex_count) ||
           sco_fail(error, SCO_ERROR_USAGE, "index %u is past their %u vertices", *last,
                    desc->vertices ? desc->vertex_count : 0);
}

static bool add_to_batch(sco_canvas *canvas, const sco_canvas_batch *own)
{
    if (!canvas->batches.count)
        return sco_array_push(canvas->host, &canvas->batches, *own);
    sco_canvas_batch *last = &canvas->batches.items[canvas->batches.count - 1];
    const sco_bounds *a = &own->clip.bounds;
    const sco_bounds *b = &last->clip.bounds;
    if (!last->is_triangles || !sco_source_equals(&last->source, &own->source) ||
        last->clip.shaped != own->clip.shaped || a->left != b->left || a->top != b->top ||
        a->right != b->right || a->bottom != b->bottom)
        return sco_array_push(canvas->host, &canvas->batches, *own);
    last->count += own->count;
    return true;
}

static bool copy_triangles(sco_canvas *canvas, const sco_triangles_desc *desc,
                           sco_canvas_batch *batch, sco_error *error)
{
    uint32_t first;
    uint32_t last;
    if (!find_span(desc, batch->count, &first, &last, error))
        return false;
    size_t base = canvas->vertices.count;
    batch->first = (uint32_t)canvas->indices.count;
    if (!sco_array_reserve(canvas->host, &canvas->vertices, base + last - first + 1) ||
        !sco_array_reserve(canvas->host, &canvas->indices, canvas->indices.count + batch->count) ||
        !add_to_batch(canvas, batch))
        return sco_fail_memory(error);

    for (uint32_t i = first; i <= last; i++) {
        sco_canvas_vertex vertex = desc->vertices[i];
        sco_point at = sco_affine_point(&canvas->transform, (sco_point){vertex.x, vertex.y});
        vertex.x = at.x;
        vertex.y = at.y;
        canvas->vertices.items[canvas->vertices.count++] = vertex;
    }
    for (uint32_t i = 0; i < batch->count; i++)
        canvas->indices.items[canvas->indices.count++] = (uint32_t)base + index_at(desc, i) - first;
    return true;
}

static bool add_triangles(sco_canvas *canvas, const sco_triangles_desc *desc, sco_error *error)
{
    sco_canvas_batch batch = {
        .is_triangles = true,
        .count = desc->indices ? desc->index_count : desc->vertex_count,
        .source = {desc->image.id ? desc->image : canvas->white, desc->filter,
                   .alpha = desc->alpha},
    };
    sco_point size;
    if (desc->index_size != 0 && desc->index_size != 2 && desc->index_size != 4)
        return sco_fail(error, SCO_ERROR_USAGE, "indices have 2 or 4 bytes, not %u",
                        desc->index_size);
    if (batch.count % 3)
        return sco_fail(error, SCO_ERROR_USAGE, "%u corners do not make whole triangles",
                        batch.count);
    if (!sco_source_resolve(canvas->gpu, &batch.source, &size, error))
        return false;

    size_t depth = canvas->clips.count;
    if (desc->scissor)
        sco_canvas_push_clip(canvas, *desc->scissor, 0);
    batch.clip = sco_canvas_clip(canvas);
    canvas->clips.count = depth;
    batch.features = batch.clip.shaped ? SCO_ITEM_CLIPPED : 0;
    return !batch.count || sco_bounds_is_empty(batch.clip.bounds) ||
           copy_triangles(canvas, desc, &batch, error);
}

void sco_canvas_triangles(sco_canvas *canvas, const sco_triangles_desc *given)
{
    sco_triangles_desc desc;
    sco_error error;
    if (!sco_desc_read(&desc, given, &error) || !add_triangles(canvas, &desc, &error))
        sco_canvas_fail(canvas, "triangles", &error);
}

/* Makes items, and gathers them into as few batches as their images allow. */
#include "canvas/canvas.h"

/* In pixels. Shading more than this with code that it does not need costs more than a draw. */
static const float large_area = 256 * 256;

static uint32_t pack_channel(float value)
{
    return (uint32_t)(SCO_CLAMP(value, 0.0f, 1.0f) * 65535 + 0.5f);
}

void sco_color_pack(sco_color color, uint32_t words[2])
{
    words[0] = pack_channel(color.r) | pack_channel(color.g) << 16;
    words[1] = pack_channel(color.b) | pack_channel(color.a) << 16;
}

sco_canvas_item sco_item_make(const sco_affine *frame, sco_bounds box, sco_color color)
{
    sco_canvas_item item = {
        .axes = {frame->x.x, frame->x.y, frame->y.x, frame->y.y},
        .origin = {frame->origin.x, frame->origin.y},
        .box = {box.left, box.top, box.right, box.bottom},
    };
    sco_color_pack(color, item.colors);
    return item;
}

void sco_item_map_texels(sco_canvas_item *item, sco_bounds crop)
{
    const float least[] = {crop.left, crop.top};
    const float most[] = {crop.right, crop.bottom};
    for (size_t i = 0; i < 2; i++) {
        float scale = (most[i] - least[i]) / (item->box[2 + i] - item->box[i]);
        item->paint[i] = scale;
        item->paint[2 + i] = least[i] - item->box[i] * scale;
        /* The centres of the outermost texels that the crop touches. */
        item->crop[i] = floorf(least[i]) + 0.5f;
        item->crop[2 + i] = ceilf(most[i]) - 0.5f;
    }
}

static bool can_join(const sco_canvas_batch *batch, const sco_canvas_batch *next)
{
    if (batch->is_triangles || (batch->source.image.id && next->source.image.id &&
                                !sco_source_equals(&batch->source, &next->source)))
        return false;
    bool gains = next->features & ~batch->features;
    bool burdens = batch->features & ~next->features;
    return !(batch->is_large && gains) && !(next->is_large && burdens);
}

void sco_item_add(sco_canvas *canvas, sco_canvas_item *item, uint32_t kind,
                  const sco_canvas_source *source)
{
    sco_affine frame = {{item->axes[0], item->axes[1]},
                        {item->axes[2], item->axes[3]},
                        {item->origin[0], item->origin[1]}};
    sco_bounds box = {item->box[0], item->box[1], item->box[2], item->box[3]};
    sco_clip clip = sco_canvas_clip(canvas);
    sco_bounds seen = sco_bounds_meet(clip.bounds, sco_affine_bounds(&frame, box));
    float scale = fabsf(sco_affine_determinant(&frame));
    if (sco_bounds_is_empty(box) || sco_bounds_is_empty(seen) || !isnormal(scale))
        return;

    item->clip[0] = clip.bounds.left;
    item->clip[1] = clip.bounds.top;
    item->clip[2] = clip.bounds.right;
    item->clip[3] = clip.bounds.bottom;
    item->rest[2] = kind | (clip.shaped ? SCO_ITEM_CLIPPED : 0);
    item->rest[3] = clip.shaped;
    float area = fminf((seen.right - seen.left) * (seen.bottom - seen.top),
                       (box.right - box.left) * (box.bottom - box.top) * scale);
    sco_canvas_batch own = {
        .first = (uint32_t)canvas->items.count,
        .features = item->rest[2] & SCO_ITEM_FEATURES,
        .is_large = area > large_area,
    };
    if (source)
        own.source = *source;

    size_t count = canvas->batches.count;
    bool joins = count && can_join(&canvas->batches.items[count - 1], &own);
    if (!sco_array_reserve(canvas->host, &canvas->items, canvas->items.count + 1) ||
        (!joins && !sco_array_push(canvas->host, &canvas->batches, own))) {
        sco_canvas_fail_memory(canvas);
        return;
    }
    canvas->items.items[canvas->items.count++] = *item;
    sco_canvas_batch *batch = &canvas->batches.items[canvas->batches.count - 1];
    batch->count++;
    batch->features |= own.features;
    batch->is_large |= own.is_large;
    if (source)
        batch->source = *source;
}

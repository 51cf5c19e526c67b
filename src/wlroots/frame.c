/* Frames that a compositor draws itself. */
#include "wlroots/deliver.h"
#include "wlroots/target.h"

const sco_wlr_frame *sco_wlr_frame_begin(struct wlr_renderer *base, struct wlr_buffer *source,
                                         const void *owner, sco_error *error)
{
    sco_wlr_renderer *renderer = sco_wlr_renderer_of(base);
    const char *problem = NULL;
    if (!renderer)
        problem = "the renderer is not Scoria's";
    else if (!source)
        problem = "the buffer is NULL";
    else if (renderer->frame_buffer)
        problem = "the last frame was not finished";
    if (problem) {
        sco_error_set(error, SCO_ERROR_USAGE, "%s", problem);
        return NULL;
    }
    sco_wlr_buffer *buffer = sco_wlr_target_get(renderer, source, error);
    if (!buffer)
        return NULL;
    wlr_buffer_lock(source);
    renderer->frame_buffer = buffer;
    renderer->frame_owner = owner;
    renderer->frame = (sco_wlr_frame){
        .frame = sco_frame_begin(renderer->gpu),
        .target = buffer->target.image,
        .age = owner && buffer->owner == owner ? buffer->age : 0,
        .ignores_alpha = buffer->target.is_opaque,
    };
    return &renderer->frame;
}

/* All of the target will do when memory is short. */
static void init_region(pixman_region32_t *region, const sco_damage *damage,
                        const sco_wlr_picture *target)
{
    pixman_region32_init(region);
    bool is_known = damage != NULL;
    for (size_t i = 0; is_known && i < damage->count; i++) {
        sco_rect rect = damage->rects[i];
        if (rect.width > 0 && rect.height > 0)
            is_known = pixman_region32_union_rect(region, region, rect.x, rect.y,
                                                  (unsigned)rect.width, (unsigned)rect.height);
    }
    if (is_known &&
        pixman_region32_intersect_rect(region, region, 0, 0, target->width, target->height))
        return;
    pixman_region32_fini(region);
    pixman_region32_init_rect(region, 0, 0, target->width, target->height);
}

bool sco_wlr_frame_submit(struct wlr_renderer *base, const sco_damage *drawn, sco_error *error)
{
    sco_wlr_renderer *renderer = sco_wlr_renderer_of(base);
    if (!renderer || !renderer->frame_buffer)
        return sco_fail(error, SCO_ERROR_USAGE, "no frame was begun");
    sco_wlr_buffer *buffer = renderer->frame_buffer;
    renderer->frame_buffer = NULL;

    pixman_region32_t region;
    init_region(&region, drawn, &buffer->target);
    bool submitted = sco_wlr_deliver(buffer, renderer->frame.frame, &region, error);
    pixman_region32_fini(&region);

    sco_wlr_buffer *other;
    wl_list_for_each (other, &renderer->buffers, link) {
        if (other->owner == renderer->frame_owner && other->age < UINT32_MAX)
            other->age++;
    }
    if (submitted) {
        buffer->owner = renderer->frame_owner;
        buffer->age = 1;
    }
    wlr_buffer_unlock(buffer->source);
    return submitted;
}

/* Runs a layer's compute filter into an image that is kept. */
#include <string.h>

#include "canvas/compose/composer.h"

enum {
    GROUP_SIDE = 8
};

typedef struct filter_run {
    sco_pipeline pipeline;
    sco_image source;
    sco_image result;
    sco_range data;
    sco_rect area;
} filter_run;

sco_image sco_filter_want(sco_composer *composer, sco_layer *layer)
{
    sco_filtered *filtered = &layer->filtered;
    sco_image_desc *image =
        SCO_IMAGE_DESC(.label = "filtered layer", .format = SCO_FORMAT_RGBA16F,
                       .width = (uint32_t)layer->size.x2, .height = (uint32_t)layer->size.y2,
                       .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_STORAGE);
    if (!sco_kept_image_fit(composer, &filtered->image, image))
        filtered->stale = layer->size;
    filtered->is_wanted = true;
    return filtered->image;
}

static void record_filter(sco_commands *commands, void *user)
{
    const filter_run *run = user;
    sco_set_pipeline(commands, run->pipeline);
    sco_bind_image(commands, 0, run->source, (sco_sampler){0});
    sco_bind_image(commands, 1, run->result, (sco_sampler){0});
    if (run->data.size)
        sco_bind_buffer(commands, 2, run->data);
    sco_push(commands, (const int32_t[]){run->area.x, run->area.y}, 2 * sizeof(int32_t));
    sco_dispatch(commands, (uint32_t)sco_divide_up((uint64_t)run->area.width, GROUP_SIDE),
                 (uint32_t)sco_divide_up((uint64_t)run->area.height, GROUP_SIDE), 1);
}

void sco_filter_update(sco_frame *frame, sco_layer *layer)
{
    sco_filtered *filtered = &layer->filtered;
    sco_pixel_box stale = sco_box_meet(filtered->stale, layer->size);
    bool is_due = filtered->is_wanted && layer->look.filter_key && filtered->image.id &&
                  !sco_box_is_empty(stale);
    filtered->is_wanted = false;
    if (!is_due)
        return;
    filter_run run = {filtered->pipeline, layer->image, filtered->image,
                      .area = sco_box_rect(stale)};
    if (filtered->data.count) {
        void *data = sco_frame_stream(frame, filtered->data.count, &run.data);
        if (!data)
            return; /* the frame has the error */
        memcpy(data, filtered->data.items, filtered->data.count);
    }
    sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "layer filter", .reads = {run.source},
                                            .writes = {run.result}, .record = record_filter,
                                            .user = &run, .user_size = sizeof run));
    filtered->stale = (sco_pixel_box){0};
}

#include "gpu/drawing.h"

#include "flat.frag.h"
#include "rect.vert.h"

sco_image make_image_from(sco_image_desc *desc)
{
    desc->width = desc->width ? desc->width : SIDE;
    desc->height = desc->height ? desc->height : SIDE;
    desc->format = desc->format ? desc->format : SCO_FORMAT_RGBA8;
    sco_image image = sco_image_create(gpu, desc, &error);
    assert_ok(image.id, &error);
    return image;
}

sco_buffer make_buffer_from(const sco_buffer_desc *desc)
{
    sco_buffer buffer = sco_buffer_create(gpu, desc, &error);
    assert_ok(buffer.id, &error);
    return buffer;
}

sco_pipeline make_pipeline_from(sco_pipeline_desc *desc)
{
    if (!desc->compute.code && !desc->vertex.code) {
        desc->vertex = (sco_spirv)SCO_SPIRV(rect_vert);
        desc->topology = SCO_TRIANGLE_STRIP;
    }
    if (!desc->compute.code && !desc->fragment.code)
        desc->fragment = (sco_spirv)SCO_SPIRV(flat_frag);
    sco_pipeline pipeline = sco_pipeline_create(gpu, desc, &error);
    assert_ok(pipeline.id, &error);
    return pipeline;
}

sco_image make_texture(uint8_t r, uint8_t g, uint8_t b)
{
    return make_image(.width = 1, .height = 1, .data = (uint8_t[]){r, g, b, 255}, .data_size = 4);
}

void draw_rectangle(sco_commands *commands, rectangle shape)
{
    sco_push(commands, &shape, sizeof shape);
    sco_draw(commands, 4, 1, 0, 0);
}

void record_one_draw(sco_commands *commands, void *user)
{
    const one_draw *draw = user;
    sco_set_pipeline(commands, draw->pipeline);
    if (draw->texture.id)
        sco_bind_image(commands, 3, draw->texture, draw->sampler);
    draw_rectangle(commands, draw->shape);
}

void record_filter(sco_commands *commands, void *user)
{
    const filter *work = user;
    sco_set_pipeline(commands, work->pipeline);
    sco_bind_image(commands, 0, work->from, (sco_sampler){0});
    sco_bind_image(commands, 1, work->to, (sco_sampler){0});
    sco_dispatch(commands, SIDE / 4, SIDE / 4, 1);
}

void submit(sco_frame *frame)
{
    assert_ok(sco_frame_submit(frame, &error), &error);
}

bool run_pass_from(const sco_pass_desc *desc)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, desc);
    return sco_frame_submit(frame, &error);
}

const uint8_t *pixel_of(sco_image image, int x, int y)
{
    return (const uint8_t *)read_image(image) + (ptrdiff_t)4 * (y * SIDE + x);
}

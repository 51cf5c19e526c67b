#include "canvas/compose/desk.h"

#include "spread.comp.h"

sco_composer *composer;
sco_pipeline spread_filter;
sco_stats composed = {sizeof composed};
static const uint8_t *shown;

int open_desk(void **state)
{
    composer = sco_composer_create(gpu, &error);
    return composer ? 0 : -1;
}

int close_desk(void **state)
{
    sco_composer_destroy(composer);
    return check_device(state);
}

sco_rect compose_with(sco_compose_desc *desc)
{
    sco_damage damage;
    assert_ok(sco_composer_end(composer, &damage, &error), &error);
    int left = SIDE, top = SIDE, right = 0, bottom = 0;
    for (const sco_rect *rect = damage.rects; rect && rect < damage.rects + damage.count; rect++) {
        left = rect->x < left ? rect->x : left;
        top = rect->y < top ? rect->y : top;
        right = rect->x + rect->width > right ? rect->x + rect->width : right;
        bottom = rect->y + rect->height > bottom ? rect->y + rect->height : bottom;
    }
    desc->target = desc->target.id ? desc->target : target;
    sco_frame *frame = sco_frame_begin(gpu);
    sco_composer_draw(composer, frame, desc);
    assert_ok(sco_frame_submit(frame, &error), &error);
    assert_ok(sco_gpu_stats(gpu, &composed, &error), &error);
    shown = read_image(desc->target);
    return right ? (sco_rect){left, top, right - left, bottom - top} : (sco_rect){0};
}

const uint8_t *pixel(int x, int y)
{
    return shown + (ptrdiff_t)4 * (y * SIDE + x);
}

sco_image make_pattern(uint32_t width, uint32_t height)
{
    static uint32_t texels[SIDE * SIDE];
    for (uint32_t i = 0; i < width * height; i++)
        texels[i] = pattern_at((int)(i % width), (int)(i / width));
    sco_image image = sco_image_create(
        gpu,
        SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = width, .height = height,
                       .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY, .data = texels,
                       .data_size = (size_t)4 * width * height),
        &error);
    assert_ok(image.id, &error);
    return image;
}

/* The groups share one device, as compiling the shaders is most of their time. */
int main(void)
{
    if (open_easel(NULL))
        return 1;
    spread_filter =
        sco_pipeline_create(gpu, SCO_PIPELINE_DESC(.compute = SCO_SPIRV(spread_comp)), &error);
    int failures = test_layers() + test_effects() + test_damage() + test_random_changes();
    return close_easel(NULL) || failures;
}

/* A frame that touches most of what optional features do differently. */
#include "support/features.h"
#include "gpu/drawing.h"

#include "brighten.comp.h"
#include "texture.frag.h"

static sco_image frame_image(sco_frame *frame, sco_format format, uint32_t samples)
{
    return sco_frame_image(
        frame, SCO_IMAGE_DESC(.width = SIDE, .height = SIDE, .format = format, .samples = samples));
}

/* Each filter adds 10 to red. */
static sco_image add_filters(sco_frame *frame, sco_pipeline brighten, sco_image image)
{
    for (int i = 0; i < 5; i++) {
        filter work = {brighten, image, frame_image(frame, SCO_FORMAT_RGBA8, 1)};
        sco_frame_add_pass(frame, SCO_PASS_DESC(.reads = {work.from}, .writes = {work.to},
                                                .async = i == 0, .record = record_filter,
                                                .user = &work, .user_size = sizeof work));
        image = work.to;
    }
    return image;
}

static const void *render(void)
{
    sco_pipeline brighten = make_pipeline(.compute = SCO_SPIRV(brighten_comp));
    sco_pipeline textured = make_pipeline(.fragment = SCO_SPIRV(texture_frag), .depth.write = true);
    one_draw left = {textured, {LEFT_HALF, .depth = 0.5f}, make_texture(100, 60, 30)};
    one_draw adding = {make_pipeline(.fragment = SCO_SPIRV(texture_frag),
                                     .blend = {{SCO_BLEND_ADD, .masked = SCO_CHANNEL_B}}),
                       {WHOLE}};
    sco_image target = make_image();

    sco_frame *frame = sco_frame_begin(gpu);
    sco_image resolved = frame_image(frame, SCO_FORMAT_RGBA8, 1);
    /* Its next use is far enough away for a split barrier. */
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{target, .clear = {0, 0.2f, 1, 1}}}));
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{frame_image(frame, SCO_FORMAT_RGBA8, 4),
                                                        .resolve = resolved}},
                                            .depth = {frame_image(frame, SCO_FORMAT_D32F, 4)},
                                            .slices = 2, .record = record_one_draw, .user = &left));
    adding.texture = add_filters(frame, brighten, resolved);
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.colors = {{target, SCO_LOAD_KEEP}}, .reads = {adding.texture},
                                     .record = record_one_draw, .user = &adding));
    submit(frame);
    assert_pixel(pixel_of(target, 1, 1), 100 + 50, 60 + 51, 255, 255, 0);
    return read_image(target);
}

static void no_feature_changes_a_frame(void **state)
{
    assert_no_feature_matters(render, (size_t)SIDE * SIDE * 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_feature_changes_a_frame)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

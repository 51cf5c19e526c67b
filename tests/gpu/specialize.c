/* Shaders that are cut down to their constants: what is left of them, and what they draw. */
#include "gpu/specialize.h"

#include <string.h>

#include "base/memory.h"
#include "gpu/drawing.h"
#include "gpu/spirv.h"

#include "branches.frag.h"
#include "own_depth.frag.h"

enum {
    RETURNS = 1,
    LOOPS = 2,
    DISCARDS = 4,
};

static int count_lines(const uint32_t *code, size_t size, uint32_t opcode)
{
    int count = 0;
    for (size_t at = SCO_SPIRV_HEADER_WORDS; at < size / 4; at += code[at] >> 16)
        count += (code[at] & 0xffff) == opcode;
    return count;
}

static int count_left(uint32_t bits, bool may_test_early, uint32_t opcode)
{
    size_t size;
    uint32_t *code = sco_specialize(sco_gpu_host(gpu), (sco_spirv)SCO_SPIRV(branches_frag),
                                    &(sco_specialization){&bits, 1, may_test_early}, &size);
    assert_non_null(code);
    int count = count_lines(code, size, opcode);
    sco_free(sco_gpu_host(gpu), code);
    return count;
}

static void what_cannot_run_is_left_out(void **state)
{
    assert_int_equal(count_left(DISCARDS, false, SCO_SPIRV_KILL), 1);
    assert_int_equal(count_left(LOOPS, false, SCO_SPIRV_KILL), 0);
    /* What `HAS(1) || uv.y < 0.0` gives is known only once its own branch is gone. */
    assert_true(count_left(LOOPS, false, SCO_SPIRV_SELECTION_MERGE) <
                count_left(0, false, SCO_SPIRV_SELECTION_MERGE));
}

static void tests_are_early_only_where_that_cannot_show(void **state)
{
    /* The first mode is that of the origin. */
    assert_int_equal(count_left(0, true, SCO_SPIRV_EXECUTION_MODE), 2);
    assert_int_equal(count_left(0, false, SCO_SPIRV_EXECUTION_MODE), 1);
    assert_int_equal(count_left(DISCARDS, true, SCO_SPIRV_EXECUTION_MODE), 1);
}

static uint32_t *find_line(uint32_t *code, uint32_t opcode)
{
    uint32_t *line = code + SCO_SPIRV_HEADER_WORDS;
    while ((*line & 0xffff) != opcode)
        line += *line >> 16;
    return line;
}

static void unusual_modules_are_left_whole(void **state)
{
    static const uint32_t decorations[] = {SCO_SPIRV_GROUP_DECORATE, SCO_SPIRV_DECORATE_ID,
                                           SCO_SPIRV_DECORATE_STRING};
    for (size_t i = 0; i <= COUNT_OF(decorations); i++) {
        uint32_t code[COUNT_OF(branches_frag)];
        memcpy(code, branches_frag, sizeof code);
        if (i < COUNT_OF(decorations))
            *find_line(code, SCO_SPIRV_DECORATE) += decorations[i] - SCO_SPIRV_DECORATE;
        else
            find_line(code, SCO_SPIRV_BRANCH)[1] = find_line(code, SCO_SPIRV_LABEL)[1];
        size_t size;
        assert_null(sco_specialize(sco_gpu_host(gpu), (sco_spirv)SCO_SPIRV(code),
                                   &(sco_specialization){&(uint32_t){LOOPS}, 1}, &size));
    }
}

static const float *draw_with_depth(sco_image target, sco_pipeline_desc *desc)
{
    sco_image depth = make_image(.format = SCO_FORMAT_D32F);
    desc->depth = (sco_depth){SCO_COMPARE_GREATER, .write = true};
    one_draw draw = {make_pipeline_from(desc), {WHOLE, {0.7f, 0.2f, 0, 0.4f}, 0.5f}};
    assert_ok(
        run_pass(.colors = {{target}}, .depth = {depth}, .record = record_one_draw, .user = &draw),
        &error);
    return read_image(depth);
}

static void every_variant_draws_what_the_source_says(void **state)
{
    sco_image target = make_image();
    for (uint32_t bits = 0; bits < 8; bits++) {
        /* Half of them leave the second constant at its default. */
        const float *depths = draw_with_depth(
            target, SCO_PIPELINE_DESC(.fragment = SCO_SPIRV(branches_frag),
                                      .constants = {bits, false}, .constant_count = 1 + bits % 2));
        assert_near(depths[0], 0.5, 0);
        assert_near(depths[SIDE - 1], bits & DISCARDS ? 0 : 0.5, 0);
        int red = !(bits & LOOPS) ? 0 : bits & RETURNS ? 51 : 153;
        int alpha = bits % 2 ? 102 : 255;
        int low_blue = bits & LOOPS ? 102 : 153;
        assert_pixel(pixel_of(target, 1, 1), red, 51, bits & RETURNS ? 51 : 204, alpha, 1);
        assert_pixel(pixel_of(target, 1, 6), red, 51, bits & RETURNS ? 51 : low_blue, alpha, 1);
    }
}

static void a_shaders_own_depth_still_counts(void **state)
{
    const float *depths =
        draw_with_depth(make_image(), SCO_PIPELINE_DESC(.fragment = SCO_SPIRV(own_depth_frag)));
    assert_near(depths[0], 0.2, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        device_test(what_cannot_run_is_left_out),
        device_test(tests_are_early_only_where_that_cannot_show),
        device_test(unusual_modules_are_left_whole),
        device_test(every_variant_draws_what_the_source_says),
        device_test(a_shaders_own_depth_still_counts),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

/* Bloom halves the radiance again and again, and then sums the levels on the way back up. They
 * count equally, so the glow falls with the square of the distance. Every filter's weights sum to
 * one, so no light is made or lost. */
#include "base/util.h"
#include "scene/effects/effects.h"

#include "bloom_first.frag.h"
#include "bloom_first_samples.frag.h"
#include "bloom_step.frag.h"

enum {
    MOST_LEVELS = 12,
    LEAST_SIDE = 8, /* of the last level, so that the glow's reach follows the picture's size */
};

static bool add_first(const sco_view *view, sco_image target, sco_error *error)
{
    sco_spirv one = SCO_SPIRV(bloom_first_frag);
    sco_spirv many = SCO_SPIRV(bloom_first_samples_frag);
    sco_screen_pass pass = {
        .label = "scene bloom down",
        .fragment = view->desc.samples > 1 ? many : one,
        .constants = {view->desc.samples},
        .sources = {view->radiance},
        .target = target,
    };
    return sco_add_screen_pass(view, &pass, error);
}

/* `share` is the source's part of the result. */
static bool add_step(const sco_view *view, sco_image source, sco_image target, bool is_upward,
                     float share, sco_error *error)
{
    sco_screen_pass pass = {
        .label = is_upward ? "scene bloom up" : "scene bloom down",
        .fragment = SCO_SPIRV(bloom_step_frag),
        .constants = {is_upward},
        .sources = {source},
        .target = target,
        .blend = is_upward ? SCO_BLEND_ALPHA : SCO_BLEND_OFF,
        .push = &share,
        .push_size = sizeof share,
    };
    return sco_add_screen_pass(view, &pass, error);
}

bool sco_add_bloom_passes(const sco_view *view, sco_image *glow, sco_error *error)
{
    if (view->desc.bloom == 0)
        return true;
    /* Sizes round up, unlike those of mips, so that each texel lies over exactly four. */
    sco_image_desc *shape = SCO_IMAGE_DESC(.label = "bloom", .format = SCO_RADIANCE_FORMAT,
                                           .width = view->width, .height = view->height);
    sco_image levels[MOST_LEVELS];
    size_t count = 0;
    do {
        shape->width = (shape->width + 1) / 2;
        shape->height = (shape->height + 1) / 2;
        levels[count++] = sco_frame_image(view->frame, shape);
    } while (count < MOST_LEVELS && SCO_MIN(shape->width, shape->height) >= 2 * LEAST_SIDE);

    bool ok = add_first(view, levels[0], error);
    for (size_t i = 1; ok && i < count; i++)
        ok = add_step(view, levels[i - 1], levels[i], false, 1, error);
    for (size_t i = count - 1; ok && i > 0; i--) {
        float summed = (float)(count - i);
        ok = add_step(view, levels[i], levels[i - 1], true, summed / (summed + 1), error);
    }
    *glow = levels[0];
    return ok;
}

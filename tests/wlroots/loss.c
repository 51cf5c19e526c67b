/* A lost device costs neither the clients' pixels nor the output's. Only the test layer loses it.
 */
#include <stdlib.h>
#include <string.h>

#include "layer/control.h"
#include "wlroots/groups.h"

static const struct wlr_box all = {0, 0, 16, 12};

static test_buffer *make_plain(void)
{
    return make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, all.width, all.height, 70);
}

void a_lost_device_changes_nothing(void **state)
{
    if (!getenv("SCORIA_LAYER_DRIVER"))
        skip();
    test_buffer *first = make_plain(), *second = make_plain(), *target = make_plain();
    test_buffer *expected = make_plain();
    step shown = {make_texture(renderer, first), .box = all};
    assert_true(draw(renderer, &target->base, &shown, 1));

    /* The client draws into its buffer again as soon as it has it back. */
    const struct wlr_box damage = {3, 2, 5, 4};
    assert_true(update_texture(shown.texture, second, damage));
    memcpy(expected->data, second->data, second->stride * all.height);
    memset(second->data, 0, second->stride * all.height);
    layer_switch.lose_at_submit = 1;
    shown.clips[0] = (struct wlr_box){0, 0, 10, 10};
    assert_true(draw(renderer, &target->base, &shown, 1));
    assert_true(take_logged("the device was lost"));
    assert_shows(target, expected, damage, first);

    /* What was not drawn again is back on the device too. */
    layer_switch.lose_at_submit = 1;
    assert_true(read_pixels(&target->base, all, second));
    assert_shows(second, expected, damage, first);
    wlr_texture_destroy(shown.texture);
    test_buffer *buffers[] = {first, second, target, expected};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        wlr_buffer_drop(&buffers[i]->base);
}

#if SCORIA_WLROOTS_MINOR == 15
void one_that_keeps_failing_can_be_replaced(void **state)
{
    skip(); /* it has no signal for that */
}
#else
static void destroy_renderer(struct wl_listener *listener, void *data)
{
    wl_list_remove(&listener->link);
    wlr_renderer_destroy(renderer);
    renderer = NULL;
}

/* From within the signal, as sway does. It comes last. */
void one_that_keeps_failing_can_be_replaced(void **state)
{
    if (!getenv("SCORIA_LAYER_DRIVER"))
        skip();
    struct wl_listener listener = {.notify = destroy_renderer};
    wl_signal_add(&renderer->events.lost, &listener);
    test_buffer *target = make_plain();
    layer_switch.keep_losing = true;
    assert_false(draw(renderer, &target->base, &(step){.color = {1, 1, 1, 1}, .box = all}, 1));
    assert_true(take_logged("cannot draw"));
    assert_null(renderer);
    wlr_buffer_drop(&target->base);
}
#endif

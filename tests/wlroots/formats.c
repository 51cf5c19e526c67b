/* Every format, against pixels that are decoded as <drm_fourcc.h> describes them. */
#include <math.h>
#include <scoria/fourcc.h>
#include <string.h>

#include "wlroots/groups.h"

typedef struct layout {
    const char *name; /* its letters name the fields of a little-endian word from the top down */
    uint32_t fourcc;
    uint8_t bits[4];
} layout;

#define LAYOUT(name, ...)         \
    {                             \
#name, DRM_FORMAT_##name, \
        {                         \
            __VA_ARGS__           \
        }                         \
    }
#define PAIR(with, without, ...) LAYOUT(with, __VA_ARGS__), LAYOUT(without, __VA_ARGS__)
static const layout layouts[] = {
    PAIR(ARGB8888, XRGB8888, 8, 8, 8, 8),
    PAIR(ABGR8888, XBGR8888, 8, 8, 8, 8),
    PAIR(RGBA8888, RGBX8888, 8, 8, 8, 8),
    PAIR(BGRA8888, BGRX8888, 8, 8, 8, 8),
    PAIR(RGB565, BGR565, 5, 6, 5),
    PAIR(ARGB2101010, XRGB2101010, 2, 10, 10, 10),
    PAIR(ABGR2101010, XBGR2101010, 2, 10, 10, 10),
    PAIR(ABGR16161616, XBGR16161616, 16, 16, 16, 16),
    PAIR(ABGR16161616F, XBGR16161616F, 16, 16, 16, 16),
    PAIR(ARGB16161616F, XRGB16161616F, 16, 16, 16, 16),
};

enum {
    WIDTH = 16,
    HEIGHT = 5,
};

static size_t texel_size(const layout *layout)
{
    return (size_t)(layout->bits[0] + layout->bits[1] + layout->bits[2] + layout->bits[3]) / 8;
}

static const layout *layout_of(uint32_t fourcc)
{
    const layout *found = layouts;
    while (found->fourcc != fourcc)
        found++;
    return found;
}

/* Gives red, green, blue and alpha, and the size of a step of each. */
static void decode(const test_buffer *buffer, int x, int y, double color[4], double steps[4])
{
    const layout *layout = layout_of(buffer->fourcc);
    uint64_t word = 0;
    memcpy(&word, buffer->data + y * buffer->stride + x * texel_size(layout), texel_size(layout));
    color[3] = 1;
    steps[3] = 0;
    for (size_t i = 4; i-- > 0; word >>= layout->bits[i]) {
        const char *order = "RGBA";
        const char *channel = layout->bits[i] ? strchr(order, layout->name[i]) : NULL;
        if (!channel)
            continue;
        uint32_t most = (1u << layout->bits[i]) - 1;
        uint32_t field = word & most;
        bool is_half = strchr(layout->name, 'F');
        int exponent = (int)(field >> 10);
        double half = exponent ? ldexp(1024 + (field & 1023), exponent - 25) : ldexp(field, -24);
        color[channel - order] = is_half ? half : (double)field / most;
        steps[channel - order] = is_half ? 1.0 / 1024 : 1.0 / most;
    }
}

/* Half floats are kept from a quarter to 1, but their padding is not a number. */
static test_buffer *make_noise(memory_kind kind, const layout *layout, size_t padding)
{
    size_t stride = WIDTH * texel_size(layout) + padding;
    test_buffer *buffer = make_buffer(kind, layout->fourcc, WIDTH, HEIGHT, stride);
    for (size_t i = 0; strchr(layout->name, 'F') && i < (size_t)WIDTH * HEIGHT * 4; i++) {
        uint8_t *high = buffer->data + i / 4 / WIDTH * stride + i / 4 % WIDTH * 8 + i % 4 * 2 + 1;
        *high = layout->name[0] == 'X' && i % 4 == 3 ? 0x7e : 0x34 + *high % 8;
    }
    return buffer;
}

/* Drivers may round a narrow channel on its way in as well, as if through eight bits. */
static void assert_alike(const test_buffer *actual, const test_buffer *expected)
{
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        double colors[2][4];
        double steps[2][4];
        decode(actual, i % WIDTH, i / WIDTH, colors[0], steps[0]);
        decode(expected, i % WIDTH, i / WIDTH, colors[1], steps[1]);
        for (size_t c = 0; c < 4; c++) {
            double tolerance = steps[0][c] * 1.01 + fmin(steps[1][c] / 2, 1.0 / 255);
            if (steps[0][c] > 0 && !(fabs(colors[0][c] - colors[1][c]) <= tolerance))
                fail_msg("%s as %s: channel %zu of pixel %d is %f, expected %f",
                         layout_of(expected->fourcc)->name, layout_of(actual->fourcc)->name, c, i,
                         colors[0][c], colors[1][c]);
        }
    }
}

static void show(test_buffer *from, test_buffer *target)
{
    const struct wlr_box all = {0, 0, WIDTH, HEIGHT};
    step steps[] = {{.box = all, .replaces = true},
                    {make_texture(renderer, from), .box = all, .destroys = true}};
    assert_true(draw(renderer, &target->base, steps, COUNT_OF(steps)));
}

void every_format_is_sampled(void **state)
{
    assert_null(sco_fourcc_at(COUNT_OF(layouts)));
    test_buffer *target = make_noise(MEMORY_PLAIN, layout_of(DRM_FORMAT_ABGR16161616), 0);
    for (const layout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++) {
        assert_true(lists_shm_format(layout->fourcc));
        assert_string_equal(sco_fourcc_find(layout->fourcc)->name, layout->name);
        test_buffer *from = make_noise(MEMORY_PLAIN, layout, 3);
        show(from, target);
        assert_alike(target, from);
        wlr_buffer_drop(&from->base);
    }
    wlr_buffer_drop(&target->base);
}

void every_format_in_order_is_drawn_and_read(void **state)
{
    test_buffer *from = make_noise(MEMORY_PLAIN, layout_of(DRM_FORMAT_ABGR16161616), 0);
    size_t drawn = 0;
    for (const layout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++) {
        /* Some are read back, and the others shared if the device can. */
        test_buffer *target = make_noise(drawn % 4 ? MEMORY_SEALED : MEMORY_PLAIN, layout, 0);
        if (sco_fourcc_find(layout->fourcc)->swizzle) {
            assert_false(draw(renderer, &target->base, NULL, 0));
            assert_true(take_logged("cannot be drawn into"));
        } else {
            show(from, target);
            assert_alike(target, from);
            uint32_t preferred = preferred_read_format(&target->base);
            assert_int_equal(texel_size(layout_of(preferred)), 4);
            assert_true(preferred == layout->fourcc || texel_size(layout) != 4);
            test_buffer *shot = make_noise(MEMORY_PLAIN, layout_of(DRM_FORMAT_ARGB8888), 5);
            assert_true(read_pixels(&target->base, (struct wlr_box){0, 0, WIDTH, HEIGHT}, shot));
            assert_alike(shot, target);
            wlr_buffer_drop(&shot->base);
            drawn++;
        }
        wlr_buffer_drop(&target->base);
    }
    assert_int_equal(drawn, 13);
    wlr_buffer_drop(&from->base);
}

/* wlroots' drawing calls, against its pixman renderer and against arithmetic. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/render/pixman.h>

#include "wlroots/groups.h"

enum {
    WIDTH = 192,
    HEIGHT = 150,
    STEPS = 6,
    SOURCES = 3,
};

static int between(uint64_t *seed, int least, int most)
{
    return least + (int)test_random(seed, (uint32_t)(most - least + 1));
}

/* Only what pixman has no quirks for: whole magnifications, and with 0.15 no crop. */
static step random_step(uint64_t *seed, struct wlr_texture *texture, bool is_plain)
{
    step made = {texture, .box = {between(seed, -20, WIDTH - 30), between(seed, -20, HEIGHT - 30),
                                  between(seed, 1, 90), between(seed, 1, 90)}};
    made.color[3] = (float)between(seed, 1, 4) / 4;
    for (size_t i = 0; i < 3; i++)
        made.color[i] = made.color[3] * (float)between(seed, 0, 255) / 255;
    made.replaces = between(seed, 0, 2) == 0 && (!texture || SCORIA_WLROOTS_MINOR > 15);
    if (between(seed, 0, 1)) {
        made.clips[0] = (struct wlr_box){between(seed, -9, 9), 7, between(seed, 60, 80), 135};
        made.clips[1] = (struct wlr_box){95, between(seed, 0, 20), 200, between(seed, 110, 160)};
    }
    if (!texture)
        return made;

    int sides[] = {(int)texture->width, (int)texture->height};
    if (SCORIA_WLROOTS_MINOR > 15 && between(seed, 0, 1)) {
        sides[0] -= 7;
        sides[1] -= 3;
        made.crop = (struct wlr_fbox){3, 2, sides[0], sides[1]};
    }
    int scale = is_plain ? 1 : between(seed, 1, 3);
    made.transform = is_plain ? 0 : between(seed, 0, 7);
    made.transparency = is_plain ? 0 : (float)between(seed, 0, 2) / 4;
    made.box.width = sides[made.transform % 2] * scale;
    made.box.height = sides[1 - made.transform % 2] * scale;
    if (is_plain) {
        made.box.x = between(seed, -9, 9);
        made.box.y = between(seed, -9, 9);
        made.clips[0] = (struct wlr_box){between(seed, 0, 20), 11, 150, 135};
        made.clips[1] = (struct wlr_box){171, between(seed, 0, 20), 50, 70};
    }
    return made;
}

static void draw_scene(struct wlr_renderer *with, test_buffer *target, test_buffer **sources,
                       uint64_t seed)
{
    struct wlr_texture *textures[SOURCES + 1] = {0};
    for (size_t i = 0; i < SOURCES; i++)
        textures[i] = make_texture(with, sources[i]);
    step steps[STEPS];
    /* The second is large and upright, so that it is copied where the formats allow. */
    for (size_t i = 0; i < STEPS; i++)
        steps[i] = random_step(&seed, textures[i == 1 ? 0 : between(&seed, 1, SOURCES)], i == 1);
    /* Turning a rectangle within its box changes nothing, except with pixman. */
    for (size_t i = 0; with == renderer && i < STEPS; i++)
        steps[i].transform = steps[i].texture ? steps[i].transform : (seed + i) % 8;
    assert_true(draw(with, &target->base, steps, STEPS));
    for (size_t i = 0; i < SOURCES; i++)
        wlr_texture_destroy(textures[i]);
}

void random_scenes_match_pixman(void **state)
{
    struct wlr_renderer *pixman = wlr_pixman_renderer_create();
    for (uint64_t seed = 0; seed < 32; seed++) {
        const uint32_t fourccs[] = {DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888};
        uint32_t fourcc = fourccs[seed % 2];
        test_buffer *sources[SOURCES] = {
            make_buffer(MEMORY_PLAIN, fourccs[seed / 2 % 2], 180, 140, 724),
            make_buffer(MEMORY_PLAIN, DRM_FORMAT_ARGB8888, 23, 31, 92),
            make_buffer(MEMORY_PLAIN, DRM_FORMAT_XBGR8888, 30, 17, 128),
        };
        premultiply(sources[0]);
        premultiply(sources[1]);
        size_t stride = WIDTH * 4 + (seed / 4 % 2 ? 4 : 0);
        test_buffer *actual =
            make_buffer(seed / 8 % 2 ? MEMORY_SEALED : MEMORY_PLAIN, fourcc, WIDTH, HEIGHT, stride);
        test_buffer *expected = make_buffer(MEMORY_PLAIN, fourcc, WIDTH, HEIGHT, stride);
        memcpy(expected->data, actual->data, stride * HEIGHT);
        draw_scene(renderer, actual, sources, seed);
        draw_scene(pixman, expected, sources, seed);

        for (size_t i = 0; i < stride * HEIGHT; i++) {
            bool is_padding = fourcc == DRM_FORMAT_XRGB8888 && i % 4 == 3;
            if (!is_padding && abs(actual->data[i] - expected->data[i]) > 2)
                fail_msg("scene %d: byte %zu of pixel %zu,%zu is %d, and pixman's %d", (int)seed,
                         i % 4, i % stride / 4, i / stride, actual->data[i], expected->data[i]);
        }
        for (size_t i = 0; i < SOURCES; i++)
            wlr_buffer_drop(&sources[i]->base);
        wlr_buffer_drop(&actual->base);
        wlr_buffer_drop(&expected->base);
    }
    wlr_renderer_destroy(pixman);
}

void a_crop_is_filtered_without_its_surroundings(void **state)
{
    test_buffer *from = make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, 8, 3, 32);
    test_buffer *target = make_buffer(MEMORY_PLAIN, DRM_FORMAT_ARGB8888, 10, 2, 40);
    step stretched = {make_texture(renderer, from), .box = {0, 0, 10, 2}, .crop = {2, 1, 4, 1},
                      .smooth = true, .destroys = true};
    assert_true(draw(renderer, &target->base, &stretched, 1));
    for (int i = 0; i < 20; i++) {
        double place = fmin(fmax((i % 10 + 0.5) * 0.4 - 0.5, 0), 3);
        const uint8_t *left = pixel_at(from, 2 + (int)place, 1);
        const uint8_t *actual = pixel_at(target, i % 10, i / 10);
        for (size_t c = 0; c < 3; c++)
            assert_near(actual[c], left[c] + (left[4 + c] - left[c]) * fmod(place, 1), 2);
        assert_int_equal(actual[3], 255);
    }
    wlr_buffer_drop(&from->base);
    wlr_buffer_drop(&target->base);
}

void a_second_buffer_updates_only_the_damage(void **state)
{
    const struct wlr_box damage = {3, 2, 9, 4};
    test_buffer *first = make_buffer(MEMORY_FILE, DRM_FORMAT_XRGB8888, 20, 10, 80);
    test_buffer *second = make_buffer(MEMORY_FILE, DRM_FORMAT_XRGB8888, 20, 10, 87);
    test_buffer *target = make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, 20, 10, 80);
    struct wlr_texture *texture = make_texture(renderer, first);
    /* So the client gets it back at once. */
    assert_int_equal(first->base.n_locks, 0);
    sco_wlr_image before = sco_wlr_texture_image(texture);
    assert_int_equal(before.alpha, SCO_IMAGE_OPAQUE);
    assert_true(update_texture(texture, second, damage));
    assert_int_equal(sco_wlr_texture_image(texture).image.id, before.image.id);
    assert_true(draw(renderer, &target->base,
                     &(step){texture, .box = {0, 0, 20, 10}, .destroys = true}, 1));
    assert_shows(target, second, damage, first);
    assert_false(
        sco_image_describe(sco_wlr_renderer_gpu(renderer), before.image, SCO_IMAGE_DESC(), NULL));
    wlr_buffer_drop(&first->base);
    wlr_buffer_drop(&second->base);
    wlr_buffer_drop(&target->base);
}

void part_of_a_buffer_is_read(void **state)
{
    const struct wlr_box part = {3, 2, 9, 4};
    test_buffer *from = make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, 20, 10, 80);
    test_buffer *old = make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, 20, 10, 83);
    test_buffer *to = make_buffer(MEMORY_PLAIN, DRM_FORMAT_XRGB8888, 20, 10, 83);
    const uint32_t fourccs[] = {DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888};
    for (size_t i = 0; i < COUNT_OF(fourccs); i++) {
        memcpy(to->data, old->data, 830);
        to->fourcc = fourccs[i];
        assert_true(read_pixels(&from->base, part, to));
        assert_shows(to, from, part, old);
    }
    assert_int_equal(pixel_at(to, 3, 2)[3], 255);

    assert_false(read_pixels(&from->base, (struct wlr_box){12, 2, 9, 4}, to));
    assert_true(take_logged("9x4 pixels at 12,2 are not inside 20x10"));
    to->stride = 47;
    assert_false(read_pixels(&from->base, part, to));
    assert_true(take_logged("a stride of 47 bytes is too short"));
    to->fourcc = DRM_FORMAT_YUYV;
    assert_false(read_pixels(&from->base, part, to));
    assert_true(take_logged("cannot be read as the fourcc"));
    wlr_buffer_drop(&from->base);
    wlr_buffer_drop(&old->base);
    wlr_buffer_drop(&to->base);
}

/* libwayland lets a stride of one byte a pixel through. */
void bad_buffers_make_no_texture(void **state)
{
    test_buffer *good = make_buffer(MEMORY_FILE, DRM_FORMAT_ARGB8888, 1024, 4, 4096);
    test_buffer *narrow = make_buffer(MEMORY_FILE, DRM_FORMAT_ARGB8888, 1024, 4, 1024);
    test_buffer *huge = make_buffer(MEMORY_FILE, DRM_FORMAT_ARGB8888, 1, 70000, 4);
    assert_null(wlr_texture_from_buffer(renderer, &narrow->base));
    assert_true(take_logged("a stride of 1024 bytes does not suit rows of 1024 pixels"));
    assert_null(wlr_texture_from_buffer(renderer, &huge->base));
    assert_true(take_logged("larger than the device's limit"));

    struct wlr_texture *texture = make_texture(renderer, good);
    assert_false(update_texture(texture, narrow, (struct wlr_box){0, 0, 1024, 4}));
    assert_false(update_texture(texture, narrow, (struct wlr_box){1000, 3, 24, 1}));
    take_logged("a stride of 1024 bytes");
    assert_false(draw(renderer, &narrow->base, NULL, 0));
    assert_true(take_logged("a stride of 1024 bytes"));
    /* The renderer has to end the texture. */
    wlr_buffer_drop(&good->base);
    wlr_buffer_drop(&narrow->base);
    wlr_buffer_drop(&huge->base);
}

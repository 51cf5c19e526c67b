/* After any sequence of changes, a partial redraw equals a full one by a composer that has seen
 * none of them, and the damage that was reported covers every pixel that changed.
 *
 * SCORIA_TEST_SEEDS=N tries more sequences. */
#include <stdlib.h>
#include <string.h>

#include "canvas/compose/desk.h"

enum {
    WIDTH = 150,
    HEIGHT = 110,
    TEXELS = 48, /* across each window's image */
    WINDOWS = 7,
    BUFFERS = 3,
    STEPS = 60,
};

typedef struct window {
    sco_layer_desc desc;
    bool is_shown;
    sco_image images[2]; /* alike, as a client's two buffers are */
    sco_rect damage[4];
    float gain[4];
    sco_layer_filter filter;
} window;

/* The texels of this part of every image are opaque. */
static const sco_rect opaque_texels = {8, 0, 32, 40};

static uint64_t seed;
static window windows[WINDOWS];
static window *order[WINDOWS];
static sco_output_desc output;

static int pick(int limit)
{
    return (int)test_random(&seed, (uint32_t)limit);
}

#define ONE_OF(...) \
    ((const float[]){__VA_ARGS__})[pick((int)COUNT_OF(((const float[]){__VA_ARGS__})))]

static sco_color pick_color(void)
{
    uint32_t channels = (uint32_t)pick(1 << 24) << 8;
    return sco_rgba(channels | (pick(2) ? 255 : 100));
}

static void paint(window *changed, sco_rect rect)
{
    static uint8_t texels[TEXELS * TEXELS][4];
    int base = pick(1 << 24);
    for (int i = 0; i < rect.width * rect.height; i++) {
        int x = rect.x + i % rect.width - opaque_texels.x, y = rect.y + i / rect.width;
        bool is_opaque = x >= 0 && x < opaque_texels.width && y < opaque_texels.height;
        int alpha = is_opaque ? 255 : pick(200);
        for (int c = 0; c < 3; c++)
            texels[i][c] = (uint8_t)(((base >> 8 * c) + pick(40)) % 256 * alpha / 255);
        texels[i][3] = (uint8_t)alpha;
    }
    sco_region region = {(uint32_t)rect.x, (uint32_t)rect.y, (uint32_t)rect.width,
                         (uint32_t)rect.height};
    for (int i = 0; i < 2; i++)
        assert_ok(sco_image_write(gpu, changed->images[i], SCO_TEXELS_DESC(.region = region),
                                  texels, sizeof texels, &error),
                  &error);
}

static void change_texels(window *changed)
{
    sco_rect rect = {pick(TEXELS), pick(TEXELS)};
    rect.width = 1 + pick(pick(2) ? 1 : TEXELS - rect.x);
    rect.height = 1 + pick(TEXELS - rect.y);
    paint(changed, rect);
    changed->damage[changed->desc.damage_count++] = rect;
    if (changed->desc.image.id)
        changed->desc.image = changed->images[pick(2)];
}

static void change_shape(window *changed)
{
    sco_layer_desc *desc = &changed->desc;
    desc->image = pick(8) ? changed->images[0] : (sco_image){0};
    desc->color = pick_color();
    desc->crop = pick(4) ? (sco_area){0} : (sco_area){ONE_OF(0, 3, 4.5f), 2, 30, 41};
    desc->orientation = pick(3) ? 0 : pick(8);
    desc->scaling = !pick(5);
    desc->alpha = pick(4) ? SCO_IMAGE_PREMULTIPLIED : SCO_IMAGE_OPAQUE;
    desc->box.width = ONE_OF(TEXELS, TEXELS, TEXELS / output.scale, 21, 100.5f);
    desc->box.height = pick(5) ? desc->box.width : 30;
    changed->filter = (sco_layer_filter){spread_filter, changed->gain, sizeof changed->gain, 2};
    desc->filter = desc->image.id && !pick(6) ? &changed->filter : NULL;
    desc->opaque_count = !desc->filter && !desc->orientation && desc->crop.width == 0 &&
                         desc->box.width == TEXELS && desc->box.height == TEXELS;
}

static void change_effects(sco_layer_desc *desc)
{
    desc->transparency = ONE_OF(0, 0, 0.4f);
    desc->radius = ONE_OF(0, 4, 9.5f);
    desc->border = ONE_OF(0, 1, 2.5f);
    desc->border_color = pick_color();
    desc->shadow_color = pick(2) ? pick_color() : (sco_color){0};
    desc->shadow_softness = ONE_OF(0, 1.5f, 4);
    desc->shadow_offset = (sco_point){ONE_OF(0, -3), ONE_OF(0, 5)};
    desc->blur = ONE_OF(0, 0, 0.7f, 2, 3.5f, 7);
}

static void change_place(sco_layer_desc *desc)
{
    desc->box.x = pick(2) ? desc->box.x + ONE_OF(-1, 0.25f, 3) : (float)(pick(130) - 30);
    desc->box.y = pick(2) ? desc->box.y : (float)(pick(100) - 30);
    desc->outline = pick(4) ? (sco_area){0} : (sco_area){desc->box.x + 5, desc->box.y - 4, 36, 40};
}

static void change_output(void)
{
    output.scale = ONE_OF(1, 1, 1.25f, 1.5f, 0.8f);
    output.orientation = pick(2) ? 0 : pick(8);
    output.origin.x = ONE_OF(0, 7.5f);
    output.background = pick(4) ? output.background : pick_color();
}

static void move_to(int from, int to)
{
    window *moved = order[from];
    for (; from != to; from += from < to ? 1 : -1)
        order[from] = order[from < to ? from + 1 : from - 1];
    order[to] = moved;
}

static void change_something(void)
{
    int place = pick(WINDOWS);
    window *changed = order[place];
    int kind = pick(32);
    if (kind < 14)
        change_texels(changed);
    else if (kind < 19)
        change_place(&changed->desc);
    else if (kind < 21)
        change_shape(changed);
    else if (kind < 23)
        change_effects(&changed->desc);
    else if (kind < 26)
        move_to(place, pick(WINDOWS));
    else if (kind < 28)
        changed->is_shown = !changed->is_shown || !pick(3);
    else if (kind < 30)
        changed->desc.transparency = ONE_OF(0, 0.3f);
    else if (kind < 31)
        changed->gain[0] = ONE_OF(1, 0.5f, 0);
    else
        change_output();
}

static void list(sco_composer *to, sco_damage *damage)
{
    sco_composer_begin(to, &output);
    for (int i = 0; i < WINDOWS; i++) {
        if (order[i]->is_shown)
            sco_composer_add(to, &order[i]->desc);
        order[i]->desc.damage_count = 0;
    }
    assert_ok(sco_composer_end(to, damage, &error), &error);
}

static sco_image make_image(uint32_t width, uint32_t height)
{
    sco_image image = sco_image_create(
        gpu, SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = width, .height = height), &error);
    assert_ok(image.id, &error);
    return image;
}

static void set_up_windows(void)
{
    output = *SCO_OUTPUT_DESC(.width = WIDTH, .height = HEIGHT, .background = BLACK);
    change_output();
    for (int i = 0; i < WINDOWS; i++) {
        window *made = order[i] = &windows[i];
        *made = (window){*SCO_LAYER_DESC(.id = (uintptr_t)made, .opaque = &opaque_texels,
                                         .damage = made->damage),
                         true,
                         {make_image(TEXELS, TEXELS), make_image(TEXELS, TEXELS)},
                         .gain = {1, 1, 1, 1}};
        paint(made, (sco_rect){0, 0, TEXELS, TEXELS});
        change_shape(made);
        change_effects(&made->desc);
        change_place(&made->desc);
    }
}

static void draw(sco_composer *with, sco_image into, uint32_t age, uint32_t *pixels)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_composer_draw(with, frame, SCO_COMPOSE_DESC(.target = into, .age = age));
    assert_ok(sco_frame_submit(frame, &error), &error);
    memcpy(pixels, read_image(into), sizeof(uint32_t[WIDTH * HEIGHT]));
}

static void draw_afresh(sco_image into, uint32_t *pixels)
{
    sco_composer *fresh = sco_composer_create(gpu, &error);
    assert_ok(fresh, &error);
    list(fresh, NULL);
    draw(fresh, into, 0, pixels);
    sco_composer_destroy(fresh);
}

/* Marks the pixels, and returns their number. */
static int mark(sco_damage damage, bool *is_damaged)
{
    int count = 0;
    memset(is_damaged, 0, sizeof(bool[WIDTH * HEIGHT]));
    for (size_t i = 0; i < damage.count; i++) {
        sco_rect rect = damage.rects[i];
        for (int at = 0; at < rect.width * rect.height; at++, count++)
            is_damaged[(rect.y + at / rect.width) * WIDTH + rect.x + at % rect.width] = true;
    }
    return count;
}

/* Returns how many of its redraws were of some pixels but not of half. */
static int try_sequence(uint64_t first_seed, const sco_image *buffers)
{
    static uint32_t partial[WIDTH * HEIGHT], full[WIDTH * HEIGHT], before[WIDTH * HEIGHT];
    static bool is_damaged[WIDTH * HEIGHT];
    uint32_t drawn_at[BUFFERS] = {0};
    int small_redraws = 0;
    seed = first_seed;
    set_up_windows();
    for (uint32_t step = 1; step <= STEPS; step++) {
        sco_damage damage;
        /* Some lists are never drawn. */
        do {
            for (int changes = 1 + pick(2); changes > 0; changes--)
                change_something();
            list(composer, &damage);
        } while (!pick(6));
        int damaged = mark(damage, is_damaged);
        small_redraws += damaged > 0 && damaged < WIDTH * HEIGHT / 2;

        int buffer = pick(BUFFERS);
        draw(composer, buffers[buffer], drawn_at[buffer] ? step - drawn_at[buffer] : 0, partial);
        drawn_at[buffer] = step;
        draw_afresh(buffers[BUFFERS], full);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            if (partial[i] != full[i] || (step > 1 && full[i] != before[i] && !is_damaged[i]))
                fail_msg("seed %d, step %u, at %d,%d: %08x in part, %08x in full, %08x before",
                         (int)first_seed, step, i % WIDTH, i / WIDTH, partial[i], full[i],
                         before[i]);
        }
        memcpy(before, full, sizeof full);
    }
    for (int i = 0; i < 2 * WINDOWS; i++)
        sco_image_destroy(gpu, windows[i / 2].images[i % 2]);
    return small_redraws;
}

static void a_partial_redraw_equals_a_full_one(void **state)
{
    sco_image buffers[BUFFERS + 1];
    for (int i = 0; i <= BUFFERS; i++)
        buffers[i] = make_image(WIDTH, HEIGHT);
    const char *asked = getenv("SCORIA_TEST_SEEDS");
    long seeds = asked ? strtol(asked, NULL, 10) : 2;
    long small_redraws = 0;
    for (long i = 1; i <= seeds; i++)
        small_redraws += try_sequence((uint64_t)i, buffers);
    /* Damaging everything would pass the rest. */
    assert_true(small_redraws > seeds * STEPS / 2);
}

int test_random_changes(void)
{
    const struct CMUnitTest tests[] = {desk_test(a_partial_redraw_equals_a_full_one)};
    return cmocka_run_group_tests_name("random changes", tests, NULL, NULL);
}

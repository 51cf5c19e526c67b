/* A desktop of ten windows, beside pixman doing the same work. See docs/performance.md. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <pixman.h>

#include <scoria/compose.h>

#include "bench.h"
#include "desktop.h"

enum {
    HEATS = 9, /* in which the two take turns */
    ROUNDS = 101,
    SLOW_ROUNDS = 11,
};

static const uint32_t plain_background = 0xff203040;
static const sco_rect cursor = {300, 200, 9, 18};

typedef struct desktop {
    sco_gpu *gpu;
    sco_composer *composer;
    sco_image target;
    sco_image images[LAYERS];
    pixman_image_t *peer_target;
    pixman_image_t *peer_images[LAYERS];
    bool has_wallpaper;
    bool has_effects;
    uint64_t first_id;
} desktop;

/* Its alpha, of 0.8 in windows, counts only with the effects on. */
static void make_layer(desktop *desk, int layer)
{
    sco_rect place = place_of(layer);
    pixman_image_t *image = desk->peer_images[layer] =
        pixman_image_create_bits(PIXMAN_x8r8g8b8, place.width, place.height, NULL, 0);
    MUST(image);
    uint32_t *pixels = pixman_image_get_data(image);
    size_t count = (size_t)place.width * (size_t)place.height;
    for (size_t i = 0; i < count; i++)
        pixels[i] = 0xcc000000 | ((uint32_t)(i * 2654435761u >> layer) & 0x7f7f7f);
    desk->images[layer] = sco_image_create(
        desk->gpu,
        SCO_IMAGE_DESC(.format = SCO_FORMAT_BGRA8, .width = (uint32_t)place.width,
                       .height = (uint32_t)place.height, .data = pixels, .data_size = 4 * count,
                       .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY),
        &error);
    MUST(desk->images[layer].id);
}

static void add_layer(const desktop *desk, int index, const sco_rect *damage)
{
    sco_rect place = place_of(index);
    sco_layer_desc *layer =
        SCO_LAYER_DESC(.id = desk->first_id + (uint64_t)index, .image = desk->images[index],
                       .box = {(float)place.x, (float)place.y}, .alpha = SCO_IMAGE_OPAQUE,
                       .damage = damage, .damage_count = damage != NULL);
    if (desk->has_effects && index > 0) {
        layer->alpha = SCO_IMAGE_PREMULTIPLIED;
        layer->radius = 10;
        layer->border = 2;
        layer->border_color = sco_rgba(0x80a0ffff);
        layer->shadow_color = sco_rgba(0x00000080);
        layer->shadow_softness = 10;
        layer->shadow_offset.y = 6;
        layer->blur = 16;
    }
    sco_composer_add(desk->composer, layer);
}

/* `damage` is the top window's. */
static void submit(const desktop *desk, uint32_t age, const sco_rect *damage)
{
    sco_composer_begin(desk->composer,
                       SCO_OUTPUT_DESC(.width = WIDTH, .height = HEIGHT,
                                       .background = sco_rgba(plain_background << 8 | 0xff)));
    for (int i = !desk->has_wallpaper; i < LAYERS; i++)
        add_layer(desk, i, i == LAYERS - 1 ? damage : NULL);
    MUST(sco_composer_end(desk->composer, NULL, &error));
    sco_frame *frame = sco_frame_begin(desk->gpu);
    sco_damage drawn = sco_composer_draw(
        desk->composer, frame,
        SCO_COMPOSE_DESC(.target = desk->target, .age = age, .ignores_alpha = true));
    MUST(sco_frame_submit(frame, &error) && drawn.count);
}

static void finish(const desktop *desk)
{
    MUST(sco_gpu_wait(desk->gpu, sco_gpu_ticket(desk->gpu), &error));
}

static void compose(const desktop *desk, uint32_t age, const sco_rect *damage)
{
    submit(desk, age, damage);
    finish(desk);
}

static void redraw(desktop *desk)
{
    compose(desk, 0, NULL);
}

/* New ids, so that no blurred backdrop is kept. */
static void redraw_afresh(desktop *desk)
{
    desk->first_id += LAYERS;
    compose(desk, 0, NULL);
}

static void blink(desktop *desk)
{
    static uint32_t pixels[9 * 18];
    memset(pixels, pixels[0] ? 0 : 0xff, sizeof pixels);
    sco_region region = {(uint32_t)cursor.x, (uint32_t)cursor.y, (uint32_t)cursor.width,
                         (uint32_t)cursor.height};
    MUST(sco_image_write(desk->gpu, desk->images[LAYERS - 1], SCO_TEXELS_DESC(.region = region),
                         pixels, sizeof pixels, &error));
    compose(desk, 2, &cursor);
}

/* From the top down, each pixel once, and with no blending: pixman's quickest way. */
static void redraw_with_pixman(desktop *desk)
{
    pixman_region32_t left;
    pixman_region32_init_rect(&left, 0, 0, WIDTH, HEIGHT);
    for (int i = LAYERS - 1; i >= !desk->has_wallpaper; i--) {
        sco_rect at = place_of(i);
        pixman_image_set_clip_region32(desk->peer_target, &left);
        pixman_image_composite32(PIXMAN_OP_SRC, desk->peer_images[i], NULL, desk->peer_target, 0, 0,
                                 0, 0, at.x, at.y, at.width, at.height);
        pixman_region32_t covered;
        pixman_region32_init_rect(&covered, at.x, at.y, (unsigned)at.width, (unsigned)at.height);
        pixman_region32_subtract(&left, &left, &covered);
    }
    int count;
    const pixman_box32_t *boxes = pixman_region32_rectangles(&left, &count);
    for (int i = 0; i < count; i++)
        pixman_fill(pixman_image_get_data(desk->peer_target), WIDTH, 32, boxes[i].x1, boxes[i].y1,
                    boxes[i].x2 - boxes[i].x1, boxes[i].y2 - boxes[i].y1, plain_background);
    pixman_region32_fini(&left);
}

static double time_once(desktop *desk, void (*work)(desktop *))
{
    uint64_t start = sco_now();
    work(desk);
    return milliseconds_since(start);
}

static double time_median(desktop *desk, void (*work)(desktop *), size_t rounds)
{
    double times[ROUNDS];
    work(desk);
    work(desk);
    for (size_t i = 0; i < rounds; i++)
        times[i] = time_once(desk, work);
    return median(times, rounds);
}

/* The mean time from frame to frame, when each is built while the last is drawn. */
static double time_in_flight(const desktop *desk)
{
    uint64_t start = sco_now();
    for (size_t i = 0; i < ROUNDS; i++)
        submit(desk, 0, NULL);
    finish(desk);
    return milliseconds_since(start) / ROUNDS;
}

static void check_same_picture(const desktop *desk)
{
    static uint32_t ours[WIDTH * HEIGHT];
    const uint32_t *theirs = pixman_image_get_data(desk->peer_target);
    MUST(sco_image_read(desk->gpu, desk->target, NULL, ours, sizeof ours, &error));
    error = (sco_error){SCO_ERROR_DEVICE, "the picture differs from pixman's"};
    for (size_t i = 0; i < (size_t)WIDTH * HEIGHT; i++)
        MUST(((ours[i] ^ theirs[i]) & 0xffffff) == 0);
}

static void race(desktop *desk, bool has_wallpaper)
{
    desk->has_wallpaper = has_wallpaper;
    double ours[HEATS];
    double in_flight[HEATS];
    double theirs[HEATS];
    for (size_t i = 0; i < HEATS; i++) {
        ours[i] = time_median(desk, redraw, ROUNDS);
        theirs[i] = time_median(desk, redraw_with_pixman, ROUNDS);
        in_flight[i] = time_in_flight(desk);
    }
    check_same_picture(desk);
    double peer = median(theirs, HEATS);
    printf("Opaque windows on a %s: %.3f ms, pixman %.3f ms: %.2f times its time\n",
           has_wallpaper ? "wallpaper" : "plain colour", median(ours, HEATS), peer,
           median(ours, HEATS) / peer);
    printf("  with two frames in flight, one every %.3f ms: %.2f times\n", median(in_flight, HEATS),
           median(in_flight, HEATS) / peer);
}

int main(void)
{
    desktop desk = {sco_gpu_create(SCO_GPU_DESC(.profile = SCO_PROFILE_OFFSCREEN), &error),
                    .first_id = 1};
    MUST(desk.gpu && (desk.composer = sco_composer_create(desk.gpu, &error)));
    desk.target = sco_image_create(
        desk.gpu, SCO_IMAGE_DESC(.format = SCO_FORMAT_BGRA8, .width = WIDTH, .height = HEIGHT),
        &error);
    desk.peer_target = pixman_image_create_bits(PIXMAN_x8r8g8b8, WIDTH, HEIGHT, NULL, 0);
    MUST(desk.target.id && desk.peer_target);
    for (int i = 0; i < LAYERS; i++)
        make_layer(&desk, i);

    printf("%s\n%d windows at %dx%d\n", sco_gpu_info(desk.gpu)->name, WINDOWS, WIDTH, HEIGHT);
    race(&desk, false);
    race(&desk, true);
    desk.has_effects = true;
    double afresh = time_median(&desk, redraw_afresh, SLOW_ROUNDS);
    double kept = time_median(&desk, redraw, SLOW_ROUNDS);
    double blinking = time_median(&desk, blink, ROUNDS);
    printf("With effects: %.1f ms, or %.1f ms with the backdrops kept\n", afresh, kept);
    printf("A blinking cursor: %.3f ms, which is %.2f%% and %.2f%% of those\n", blinking,
           100 * blinking / afresh, 100 * blinking / kept);

    for (int i = 0; i < LAYERS; i++)
        pixman_image_unref(desk.peer_images[i]);
    pixman_image_unref(desk.peer_target);
    sco_composer_destroy(desk.composer);
    sco_gpu_destroy(desk.gpu);
    return 0;
}

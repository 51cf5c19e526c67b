/* Lengths are in heights of the picture, with y going down. Colours are sRGB, from 0 to 255. */
#include "wallpaper.h"

#include <math.h>
#include <stdlib.h>

enum {
    RIDGES = 5
};

struct rgb {
    float r, g, b;
};

struct picture {
    uint8_t *pixels;
    float (*crests)[RIDGES]; /* for each column, from the farthest ridge to the nearest */
    int width;
    int height;
};

static struct rgb mix(struct rgb from, struct rgb to, float share)
{
    share = share < 0 ? 0 : share > 1 ? 1 : share;
    return (struct rgb){from.r + (to.r - from.r) * share, from.g + (to.g - from.g) * share,
                        from.b + (to.b - from.b) * share};
}

/* From 0 to 1. */
static float scatter(uint32_t n)
{
    n = (n ^ n >> 15) * 0x2c1b3c6du;
    n = (n ^ n >> 12) * 0x297a2d39u;
    return (float)(n >> 8) / (1 << 24);
}

/* Octaves of straight slopes, which look like rock. From about -1 to 1. */
static float crags(float x, uint32_t seed)
{
    float sum = 0;
    float weight = 1;
    for (uint32_t octave = 0; octave < 6; octave++) {
        uint32_t cell = (uint32_t)x + seed * 7919 + octave * 104729;
        float along = x - floorf(x);
        sum += weight * (scatter(cell) * (1 - along) + scatter(cell + 1) * along - 0.5f);
        x *= 2.1f;
        weight *= 0.46f;
    }
    return sum;
}

static float crest(int ridge, float x, float aspect)
{
    float y = 0.66f + 0.065f * (float)ridge + 0.06f * crags(x * 3, (uint32_t)ridge + 3);
    if (ridge == 0) {
        float from_crater = fmaxf(fabsf(x - 0.3f * aspect), 0.035f);
        y -= 0.3f * expf(-from_crater * 4.5f);
    }
    return y;
}

static struct rgb sky(float y)
{
    static const struct rgb stops[] = {
        {24, 26, 72}, {62, 46, 116}, {146, 70, 134}, {232, 116, 118}, {255, 184, 124}};
    float along = fminf(y / 0.68f * 4, 3.999f);
    return mix(stops[(int)along], stops[(int)along + 1], along - floorf(along));
}

static void paint_row(void *user, size_t row)
{
    const struct picture *picture = user;
    float height = (float)picture->height;
    float y = ((float)row + 0.5f) / height;
    struct rgb air = sky(y);
    struct rgb rocks[RIDGES];
    for (int i = 0; i < RIDGES; i++) {
        struct rgb rock = mix((struct rgb){104, 56, 116}, (struct rgb){18, 16, 42}, (float)i / 4);
        float haze = (y - 0.55f - 0.085f * (float)i) * (1.9f - 0.4f * (float)i);
        rocks[i] = mix(rock, (struct rgb){236, 128, 128}, haze);
    }

    uint8_t *pixel = picture->pixels + row * picture->width * 4;
    for (int column = 0; column < picture->width; column++, pixel += 4) {
        float dx = ((float)column - 0.72f * (float)picture->width) / height;
        float to_sun = sqrtf(dx * dx + (y - 0.6f) * (y - 0.6f));
        struct rgb color =
            mix(air, (struct rgb){255, 206, 140}, 0.8f / (1 + 40 * to_sun * to_sun) - 0.03f);
        color = mix(color, (struct rgb){255, 240, 204}, (0.07f - to_sun) * height);
        for (int i = 0; i < RIDGES; i++) {
            float coverage = (y - picture->crests[column][i]) * height + 0.5f;
            if (coverage > 0)
                color = mix(color, rocks[i], coverage);
        }
        /* Rounding at random hides the bands in the sky. */
        float dither = 0.99f * scatter((uint32_t)(row * picture->width + column));
        pixel[0] = (uint8_t)(color.b + dither);
        pixel[1] = (uint8_t)(color.g + dither);
        pixel[2] = (uint8_t)(color.r + dither);
        pixel[3] = 255;
    }
}

uint8_t *wallpaper_paint(sco_host *host, int width, int height)
{
    struct picture picture = {.width = width, .height = height};
    picture.crests = calloc(width, sizeof *picture.crests);
    picture.pixels = picture.crests ? malloc((size_t)width * height * 4) : NULL;
    if (picture.pixels) {
        float aspect = (float)width / (float)height;
        for (int column = 0; column < width; column++) {
            for (int i = 0; i < RIDGES; i++)
                picture.crests[column][i] = crest(i, (float)column / (float)height, aspect);
        }
        sco_parallel_for(host, height, paint_row, &picture);
    }
    free(picture.crests);
    return picture.pixels;
}

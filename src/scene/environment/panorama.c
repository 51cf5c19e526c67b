/* Reading equirectangular pictures. */
#include "scene/environment/environment.h"

#include "base/util.h"
#include "scene/pack.h"

/* Far above the sun, and low enough that weighted sums stay finite. */
static const float brightest = 1e12f;

static float read_channel(const sco_picture *picture, size_t index)
{
    switch (picture->format) {
    case SCO_PIXEL_RGBA32F:
        return ((const float *)picture->pixels)[index];
    case SCO_PIXEL_RGBA16F:
        return sco_from_half(((const uint16_t *)picture->pixels)[index]);
    default:
        return sco_decode_srgb((float)((const uint8_t *)picture->pixels)[index] / 255);
    }
}

static inline void add_pixel(const sco_picture *picture, uint32_t x, uint32_t y, float weight,
                             float sum[3])
{
    size_t first = ((size_t)y * picture->width + x) * 4;
    for (size_t i = 0; i < 3; i++)
        sum[i] += weight * sco_limit(read_channel(picture, first + i), 0, brightest);
}

void sco_panorama_direction(float u, float v, float direction[3])
{
    float azimuth = (u - 0.5f) * 2 * (float)M_PI;
    float radius = sinf(v * (float)M_PI);
    direction[0] = radius * cosf(azimuth);
    direction[1] = cosf(v * (float)M_PI);
    direction[2] = radius * sinf(azimuth);
}

/* How much of a cell a pixel covers along one axis. In units of 1 / (pixels * cells) of the
 * whole, a pixel is `cells` long and a cell is `pixels` long. */
static float overlap(uint32_t pixel, uint32_t pixels, uint32_t cell, uint32_t cells)
{
    uint32_t start = SCO_MAX(pixel * cells, cell * pixels);
    uint32_t end = SCO_MIN((pixel + 1) * cells, (cell + 1) * pixels);
    return (float)(end - start) / (float)pixels;
}

void sco_panorama_mean(const sco_picture *panorama, uint32_t column, uint32_t row, uint32_t rows,
                       float radiance[3])
{
    uint32_t width = panorama->width;
    uint32_t height = panorama->height;
    uint32_t columns = 2 * rows;
    radiance[0] = radiance[1] = radiance[2] = 0;
    for (uint32_t y = row * height / rows; y * rows < (row + 1) * height; y++) {
        float weight = overlap(y, height, row, rows);
        for (uint32_t x = column * width / columns; x * columns < (column + 1) * width; x++)
            add_pixel(panorama, x, y, weight * overlap(x, width, column, columns), radiance);
    }
}

static void add_bilinear(const sco_picture *picture, const float direction[3], float weight,
                         float sum[3])
{
    float u = atan2f(direction[2], direction[0]) / (2 * (float)M_PI) + 0.5f;
    float v = acosf(sco_limit(direction[1], -1, 1)) / (float)M_PI;
    /* A whole turn more keeps x from going negative at the seam. */
    float x = (u + 1) * (float)picture->width - 0.5f;
    float y = sco_limit(v * (float)picture->height - 0.5f, 0, (float)(picture->height - 1));
    uint32_t left = (uint32_t)x;
    uint32_t top = (uint32_t)y;
    float across = x - (float)left;
    float down = y - (float)top;

    uint32_t bottom = SCO_MIN(top + 1, picture->height - 1);
    left %= picture->width;
    uint32_t right = left + 1 < picture->width ? left + 1 : 0;
    add_pixel(picture, left, top, weight * (1 - across) * (1 - down), sum);
    add_pixel(picture, right, top, weight * across * (1 - down), sum);
    add_pixel(picture, left, bottom, weight * (1 - across) * down, sum);
    add_pixel(picture, right, bottom, weight * across * down, sum);
}

typedef struct resampling {
    const sco_picture *panorama;
    sco_environment *environment;
} resampling;

static void resample_row(void *user, size_t row)
{
    const resampling *job = user;
    uint32_t size = job->environment->sharp_size;
    uint32_t *texels =
        job->environment->texels + (SCO_ENV_FIRST_SIZE + row) * job->environment->width;

    /* A finer picture takes several taps each way, from the texels of a finer map. */
    uint32_t taps = (uint32_t)sco_divide_up(job->panorama->height, size);
    for (uint32_t column = 0; column < size; column++) {
        float sum[3] = {0};
        for (uint32_t tap = 0; tap < taps * taps; tap++) {
            float direction[3];
            sco_texel_direction(column * taps + tap % taps, (uint32_t)row * taps + tap / taps,
                                size * taps, direction);
            add_bilinear(job->panorama, direction, 1 / (float)(taps * taps), sum);
        }
        texels[column] = sco_pack_rgb9e5(sum);
    }
}

void sco_panorama_resample(const sco_picture *panorama, sco_environment *environment)
{
    resampling job = {panorama, environment};
    sco_parallel_for(environment->host, environment->sharp_size, resample_row, &job);
}

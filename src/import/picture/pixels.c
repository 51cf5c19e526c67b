#include "import/picture/pixels.h"

#include <math.h>

#include "base/memory.h"

static float half_to_float(uint16_t half)
{
    int exponent = half >> 10 & 31;
    int fraction = half & 1023;
    float magnitude;
    if (exponent == 31)
        magnitude = fraction ? NAN : INFINITY;
    else if (exponent == 0)
        magnitude = ldexpf((float)fraction, -24);
    else
        magnitude = ldexpf((float)(1024 + fraction), exponent - 25);
    return half & 0x8000 ? -magnitude : magnitude;
}

/* `index` counts channels from the start of the picture. */
static float read_stored(const sco_picture *picture, size_t index)
{
    if (picture->format == SCO_PIXEL_RGBA32F)
        return ((const float *)picture->pixels)[index];
    if (picture->format == SCO_PIXEL_RGBA16F)
        return half_to_float(((const uint16_t *)picture->pixels)[index]);
    return (float)((const uint8_t *)picture->pixels)[index] / 255;
}

static uint8_t to_byte(float value, bool encodes)
{
    float clamped = fminf(fmaxf(value, 0), 1); /* NaN becomes 0 */
    return (uint8_t)lrintf(255 * (encodes ? sco_encode_srgb(clamped) : clamped));
}

typedef struct conversion {
    const sco_picture *from;
    bool premultiplied;
    sco_pixel_format format;
    void *pixels;
} conversion;

static void convert_row(void *user, size_t y)
{
    const conversion *job = user;
    size_t channels = 4 * (size_t)job->from->width;
    bool is_srgb = job->from->format == SCO_PIXEL_RGBA8;
    for (size_t i = y * channels; i < (y + 1) * channels; i++) {
        bool is_color = i % 4 != 3;
        float value = read_stored(job->from, i);
        if (is_color && job->premultiplied) {
            float alpha = read_stored(job->from, i | 3);
            value = alpha > 0 ? value / alpha : 0;
        }
        if (job->format == SCO_PIXEL_RGBA8)
            ((uint8_t *)job->pixels)[i] = to_byte(value, is_color && !is_srgb);
        else
            ((float *)job->pixels)[i] = is_color && is_srgb ? sco_decode_srgb(value) : value;
    }
}

void *sco_convert_pixels(sco_host *host, const sco_picture *picture, bool premultiplied,
                         sco_pixel_format format)
{
    void *pixels = sco_alloc(host, sco_pixel_count(picture) * sco_pixel_size(format));
    if (pixels)
        sco_parallel_for(host, picture->height, convert_row,
                         &(conversion){picture, premultiplied, format, pixels});
    return pixels;
}

bool sco_picture_is_opaque(const sco_picture *picture)
{
    const uint8_t *pixels = picture->pixels;
    size_t count = sco_pixel_count(picture);
    for (size_t i = 0; i < count; i++) {
        if (pixels[4 * i + 3] != 255)
            return false;
    }
    return true;
}

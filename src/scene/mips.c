#include "scene/mips.h"

#include "base/memory.h"
#include "base/util.h"
#include "scene/pack.h"

enum {
    ROWS_PER_JOB = 64,
    LINEAR_WHITE = (1 << 14) - 1,
};

typedef struct halving {
    const sco_picture *from;
    const sco_picture *to;
    const sco_srgb_tables *srgb;
} halving;

/* The pixels along one axis that a pixel of the next level covers. */
typedef struct footprint {
    uint32_t count;
    float weights[3];
} footprint;

void sco_srgb_tables_init(sco_srgb_tables *tables)
{
    uint32_t light = 0;
    for (int code = 0; code < 256; code++) {
        tables->decode[code] = (uint16_t)lrintf(sco_decode_srgb((float)code / 255) * LINEAR_WHITE);
        float next = sco_decode_srgb(((float)code + 0.5f) / 255) * LINEAR_WHITE;
        for (; (float)light < next && light <= LINEAR_WHITE; light++)
            tables->encode[light] = (uint8_t)code;
    }
}

/* Averages two channels at a time, each in 16 bits of a word. */
static uint32_t mean_of_bytes(const uint8_t *top, const uint8_t *bottom)
{
    uint32_t pixels[4];
    memcpy(pixels, top, 8);
    memcpy(pixels + 2, bottom, 8);
    uint32_t even = 0x00020002;
    uint32_t odd = 0x00020002;
    for (int i = 0; i < 4; i++) {
        even += pixels[i] & 0x00ff00ff;
        odd += pixels[i] >> 8 & 0x00ff00ff;
    }
    return (even >> 2 & 0x00ff00ff) | (odd << 6 & 0xff00ff00);
}

static void halve_even_row(const halving *job, size_t y)
{
    size_t width = job->to->width;
    const uint8_t *top = (const uint8_t *)job->from->pixels + y * width * 16;
    const uint8_t *bottom = top + width * 8;
    uint8_t *out = (uint8_t *)job->to->pixels + y * width * 4;
    const sco_srgb_tables *srgb = job->srgb;
    for (size_t x = 0; x < width; x++, top += 8, bottom += 8, out += 4) {
        uint32_t mean = mean_of_bytes(top, bottom);
        memcpy(out, &mean, sizeof mean);
        for (int i = 0; srgb && i < 3; i++) {
            int sum = srgb->decode[top[i]] + srgb->decode[top[4 + i]] + srgb->decode[bottom[i]] +
                      srgb->decode[bottom[4 + i]];
            out[i] = srgb->encode[(sum + 2) / 4];
        }
    }
}

static footprint footprint_of(size_t index, uint32_t size)
{
    if (size == 1)
        return (footprint){1, {1}};
    if (size % 2 == 0)
        return (footprint){2, {0.5f, 0.5f}};
    uint32_t half = size / 2;
    float step = 1 / (float)size;
    return (footprint){
        3, {(float)(half - index) * step, (float)half * step, (float)(index + 1) * step}};
}

static void halve_any_row(const halving *job, size_t y)
{
    const sco_srgb_tables *srgb = job->srgb;
    footprint rows = footprint_of(y, job->from->height);
    uint8_t *out = (uint8_t *)job->to->pixels + y * job->to->width * 4;
    for (size_t x = 0; x < job->to->width; x++, out += 4) {
        footprint columns = footprint_of(x, job->from->width);
        float sums[4] = {0};
        for (size_t row = 0; row < rows.count; row++) {
            const uint8_t *pixel =
                (const uint8_t *)job->from->pixels + ((2 * y + row) * job->from->width + 2 * x) * 4;
            for (size_t column = 0; column < columns.count; column++, pixel += 4) {
                float weight = rows.weights[row] * columns.weights[column];
                for (int i = 0; i < 4; i++)
                    sums[i] += weight * (float)(srgb && i < 3 ? srgb->decode[pixel[i]] : pixel[i]);
            }
        }
        for (int i = 0; i < 4; i++) {
            long mean = lrintf(sums[i]);
            out[i] = srgb && i < 3 ? srgb->encode[mean] : (uint8_t)mean;
        }
    }
}

static void halve_rows(void *user, size_t index)
{
    const halving *job = user;
    bool even = job->from->width % 2 == 0 && job->from->height % 2 == 0;
    size_t end = SCO_MIN((index + 1) * ROWS_PER_JOB, job->to->height);
    for (size_t y = index * ROWS_PER_JOB; y < end; y++)
        (even ? halve_even_row : halve_any_row)(job, y);
}

sco_picture sco_halve_picture(sco_host *host, const sco_picture *picture,
                              const sco_srgb_tables *srgb)
{
    sco_picture half = {SCO_MAX(picture->width / 2, 1), SCO_MAX(picture->height / 2, 1)};
    half.pixels = sco_alloc(host, (size_t)half.width * half.height * 4);
    halving job = {picture, &half, srgb};
    if (half.pixels)
        sco_parallel_for(host, sco_divide_up(half.height, ROWS_PER_JOB), halve_rows, &job);
    return half;
}

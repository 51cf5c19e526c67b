#include "scene/mips.h"

#include "base/memory.h"
#include "base/util.h"
#include "scene/pack.h"

enum {
    ROWS_PER_JOB = 64,
    LINEAR_WHITE = (1 << 14) - 1,
};

typedef struct halving {
    const sco_level *from;
    const sco_level *to;
    const sco_srgb_tables *srgb;
} halving;

/* The texels along one axis that a texel of the next level covers. */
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

/* Inlined with a constant `channels`, which lets the compiler make vector code of it. */
static inline void average_quads(uint8_t *restrict out, const uint8_t *top, const uint8_t *bottom,
                                 size_t width, size_t channels)
{
    for (size_t x = 0; x < width; x++) {
        for (size_t i = 0; i < channels; i++) {
            size_t left = 2 * x * channels + i;
            size_t right = left + channels;
            out[x * channels + i] =
                (uint8_t)((top[left] + top[right] + bottom[left] + bottom[right] + 2) / 4);
        }
    }
}

static void average_srgb_quads(uint8_t *restrict out, const uint8_t *top, const uint8_t *bottom,
                               size_t width, const sco_srgb_tables *srgb)
{
    const uint16_t *light = srgb->decode;
    for (size_t x = 0; x < width; x++, top += 8, bottom += 8, out += 4) {
        /* Much of most textures is flat. */
        if (memcmp(top, bottom, 8) == 0 && memcmp(top, top + 4, 4) == 0) {
            memcpy(out, top, 4);
            continue;
        }
        for (size_t i = 0; i < 3; i++) {
            unsigned sum =
                light[top[i]] + light[top[4 + i]] + light[bottom[i]] + light[bottom[4 + i]];
            out[i] = srgb->encode[(sum + 2) / 4];
        }
        out[3] = (uint8_t)((top[3] + top[7] + bottom[3] + bottom[7] + 2) / 4);
    }
}

static uint8_t *row_of(const sco_level *level, size_t y)
{
    return level->bytes + y * level->width * level->channels;
}

static void halve_even_row(const halving *job, size_t y)
{
    const uint8_t *top = row_of(job->from, 2 * y);
    const uint8_t *bottom = row_of(job->from, 2 * y + 1);
    uint8_t *out = row_of(job->to, y);
    if (job->srgb)
        average_srgb_quads(out, top, bottom, job->to->width, job->srgb);
    else if (job->to->channels == 4)
        average_quads(out, top, bottom, job->to->width, 4);
    else if (job->to->channels == 2)
        average_quads(out, top, bottom, job->to->width, 2);
    else
        average_quads(out, top, bottom, job->to->width, 1);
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
    size_t channels = job->to->channels;
    footprint rows = footprint_of(y, job->from->height);
    uint8_t *out = row_of(job->to, y);
    for (size_t x = 0; x < job->to->width; x++, out += channels) {
        footprint columns = footprint_of(x, job->from->width);
        float sums[4] = {0};
        for (size_t row = 0; row < rows.count; row++) {
            const uint8_t *texel = row_of(job->from, 2 * y + row) + 2 * x * channels;
            for (size_t column = 0; column < columns.count; column++, texel += channels) {
                float weight = rows.weights[row] * columns.weights[column];
                for (size_t i = 0; i < channels; i++)
                    sums[i] += weight * (float)(srgb && i < 3 ? srgb->decode[texel[i]] : texel[i]);
            }
        }
        for (size_t i = 0; i < channels; i++) {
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

sco_level sco_level_halve(sco_host *host, const sco_level *level, const sco_srgb_tables *srgb)
{
    sco_level half = {SCO_MAX(level->width / 2, 1), SCO_MAX(level->height / 2, 1), level->channels};
    half.bytes = sco_alloc(host, sco_level_size(&half));
    halving job = {level, &half, srgb};
    if (half.bytes)
        sco_parallel_for(host, sco_divide_up(half.height, ROWS_PER_JOB), halve_rows, &job);
    return half;
}

typedef struct narrowing {
    const sco_level *from;
    const sco_level *to;
    uint32_t sources[2]; /* the channels that are kept */
} narrowing;

/* Shifts whole little-endian texels, which makes better vector code than picking bytes does. */
static inline void pick_channels(uint8_t *restrict out, const uint8_t *rgba, size_t count,
                                 const uint32_t sources[2], size_t channels)
{
    const uint32_t shifts[2] = {8 * sources[0], 8 * sources[1]};
    for (size_t x = 0; x < count; x++) {
        uint32_t texel;
        memcpy(&texel, rgba + 4 * x, sizeof texel);
        for (size_t i = 0; i < channels; i++)
            out[x * channels + i] = (uint8_t)(texel >> shifts[i]);
    }
}

static void narrow_rows(void *user, size_t index)
{
    const narrowing *job = user;
    size_t y = index * ROWS_PER_JOB;
    size_t count = SCO_MIN(job->to->height - y, ROWS_PER_JOB) * job->to->width;
    if (job->to->channels == 2)
        pick_channels(row_of(job->to, y), row_of(job->from, y), count, job->sources, 2);
    else
        pick_channels(row_of(job->to, y), row_of(job->from, y), count, job->sources, 1);
}

sco_level sco_level_narrow(sco_host *host, const sco_level *level, uint32_t kept)
{
    sco_level narrow = {level->width, level->height};
    narrowing job = {level, &narrow};
    SCO_EACH_BIT (channel, kept)
        job.sources[narrow.channels++] = channel;
    narrow.bytes = sco_alloc(host, sco_level_size(&narrow));
    if (narrow.bytes)
        sco_parallel_for(host, sco_divide_up(narrow.height, ROWS_PER_JOB), narrow_rows, &job);
    return narrow;
}

void sco_level_widen(const sco_level *level, uint32_t kept, uint8_t *rgba)
{
    const uint8_t *next = level->bytes;
    for (size_t i = 0; i < (size_t)level->width * level->height * 4; i++)
        rgba[i] = kept >> i % 4 & 1 ? *next++ : 255;
}

/* The built-in environment: a grey photographic studio with soft boxes. It is lit for a camera
 * near +Z, and so that a white matte surface facing that way comes out almost white. */
#include "scene/environment/environment.h"

#include <cglm/vec3.h>

#include "base/hash.h"
#include "base/memory.h"
#include "base/util.h"
#include "scene/pack.h"

enum {
    HEIGHT = 512,
    WIDTH = 2 * HEIGHT,
};

/* An upright rectangle that faces the origin from a distance of 1. */
typedef struct soft_box {
    float azimuth; /* degrees, from +Z towards +X */
    float elevation;
    float half_width;
    float half_height;
    vec3 radiance;
} soft_box;

static const struct {
    soft_box boxes[5];
    vec3 floor;
    vec3 horizon;
    vec3 ceiling;
} studio = {
    .boxes =
        {
            {-22, 38, 0.36f, 0.27f, {9.4f, 9.0f, 8.4f}},   /* key: large, and a little warm */
            {82, 14, 0.20f, 0.42f, {3.0f, 3.15f, 3.4f}},   /* fill: dim, and a little cool */
            {-118, 20, 0.07f, 0.55f, {9.5f, 10.0f, 11.f}}, /* two strips that draw the outline */
            {158, 26, 0.09f, 0.50f, {9.0f, 8.8f, 8.5f}},
            {180, 80, 0.50f, 0.16f, {2.6f, 2.6f, 2.6f}}, /* overhead */
        },
    .floor = {0.30f, 0.295f, 0.29f},
    .horizon = {0.13f, 0.133f, 0.14f},
    .ceiling = {0.30f, 0.305f, 0.32f},
};

/* A box's axes; `across` and `up` are scaled so that its edges lie at 1. */
typedef struct box_frame {
    vec3 facing;
    vec3 across;
    vec3 up;
} box_frame;

typedef struct painting {
    box_frame frames[SCO_COUNT(studio.boxes)];
    float *pixels;
} painting;

static box_frame frame_of(const soft_box *box)
{
    float azimuth = glm_rad(box->azimuth);
    float elevation = glm_rad(box->elevation);
    box_frame frame = {
        .facing = {cosf(elevation) * sinf(azimuth), sinf(elevation),
                   cosf(elevation) * cosf(azimuth)},
        .across = {cosf(azimuth), 0, -sinf(azimuth)},
    };
    glm_vec3_cross(frame.facing, frame.across, frame.up);
    glm_vec3_divs(frame.across, box->half_width, frame.across);
    glm_vec3_divs(frame.up, box->half_height, frame.up);
    return frame;
}

/* From 0 to 1: the edges are soft, and the middle is brightest, as with a lamp behind cloth. */
static float box_brightness(box_frame *frame, vec3 direction)
{
    float depth = glm_vec3_dot(direction, frame->facing);
    if (depth < 0.5f)
        return 0;
    float x = fabsf(glm_vec3_dot(direction, frame->across)) / depth;
    float y = fabsf(glm_vec3_dot(direction, frame->up)) / depth;
    if (x > 1.1f || y > 1.1f)
        return 0;
    float edges = glm_smoothstep(1.1f, 0.9f, x) * glm_smoothstep(1.1f, 0.9f, y);
    return edges * (1 - 0.2f * (x * x + y * y));
}

static void paint_row(void *user, size_t row)
{
    painting *job = user;
    for (size_t column = 0; column < WIDTH; column++) {
        vec3 direction;
        sco_panorama_direction(((float)column + 0.5f) / WIDTH, ((float)row + 0.5f) / HEIGHT,
                               direction);
        float *pixel = job->pixels + (row * WIDTH + column) * 4;
        bool above = direction[1] > 0;
        float height = glm_smoothstep(0, above ? 0.9f : 0.35f, fabsf(direction[1]));
        for (size_t i = 0; i < 3; i++)
            pixel[i] =
                glm_lerp(studio.horizon[i], (above ? studio.ceiling : studio.floor)[i], height);
        pixel[3] = 1;

        for (size_t box = 0; box < SCO_COUNT(studio.boxes); box++) {
            float brightness = box_brightness(&job->frames[box], direction);
            for (size_t i = 0; i < 3; i++)
                pixel[i] += brightness * studio.boxes[box].radiance[i];
        }
    }
}

sco_picture sco_studio_paint(sco_host *host)
{
    painting job = {.pixels = sco_alloc(host, sizeof(float[HEIGHT][WIDTH][4]))};
    for (size_t i = 0; i < SCO_COUNT(studio.boxes); i++)
        job.frames[i] = frame_of(&studio.boxes[i]);
    if (job.pixels)
        sco_parallel_for(host, HEIGHT, paint_row, &job);
    return (sco_picture){WIDTH, HEIGHT, SCO_PIXEL_RGBA32F, job.pixels};
}

uint64_t sco_studio_hash(uint64_t seed)
{
    return sco_hash(&studio, sizeof studio, seed);
}

#include "patterns.h"

typedef void painter(const sco_model_image *image, size_t index, float u, float v);

typedef struct painting {
    const sco_model_image *image;
    painter *paint_texel;
} painting;

static void paint_row(void *user, size_t row)
{
    const painting *job = user;
    size_t side = job->image->picture.width;
    for (size_t column = 0; column < side; column++)
        job->paint_texel(job->image, row * side + column, (float)column / (float)side,
                         (float)row / (float)side);
}

static const sco_model_image *paint(demo_stage *stage, const char *name, uint32_t side,
                                    painter *paint_texel)
{
    painting job = {stage_add_image(stage, name, side, side), paint_texel};
    if (job.image)
        sco_parallel_for(stage->host, side, paint_row, &job);
    return job.image;
}

static void terrazzo_texel(const sco_model_image *image, size_t index, float u, float v)
{
    static const vec3s stones[] = {
        {{0.52f, 0.50f, 0.47f}}, {{0.25f, 0.24f, 0.23f}}, {{0.47f, 0.44f, 0.39f}},
        {{0.31f, 0.30f, 0.29f}}, {{0.16f, 0.16f, 0.17f}},
    };
    cell_sample chip = sample_cells(u, v, 30);
    float gap = 0.08f + 0.4f * random_at(chip.id, 3);
    float cement = 0.37f + 0.04f * random_at((uint32_t)index, 4);
    vec3s color = glms_vec3_lerp(xyz(cement, cement * 0.97f, cement * 0.93f),
                                 stones[(int)(random_at(chip.id, 5) * 5)],
                                 glm_smoothstep(gap, gap + 0.05f, chip.edge));
    put_color(image, index, color);
}

const sco_model_image *paint_terrazzo(demo_stage *stage)
{
    return paint(stage, "terrazzo", 384, terrazzo_texel);
}

static void crackle_texel(const sco_model_image *image, size_t index, float u, float v)
{
    cell_sample flake = sample_cells(u, v, 9);
    float shade = (0.94f + 0.06f * random_at(flake.id, 3)) *
                  (0.55f + 0.45f * glm_smoothstep(0, 0.035f, flake.edge));
    put_color(image, index, glms_vec3_broadcast(shade));
}

const sco_model_image *paint_crackle(demo_stage *stage)
{
    return paint(stage, "crackle", 256, crackle_texel);
}

static void dent_texel(const sco_model_image *image, size_t index, float u, float v)
{
    cell_sample dent = sample_cells(u, v, 6);
    float depth = 0.25f * glm_smoothstep(0, 0.08f, dent.edge);
    put_normal(image, index, depth * dent.offset[0], depth * dent.offset[1]);
}

const sco_model_image *paint_dents(demo_stage *stage)
{
    return paint(stage, "dents", 128, dent_texel);
}

static void frond_texel(const sco_model_image *image, size_t index, float u, float v)
{
    /* Leaflets slant towards the tip, and are longest a little above the bare stalk. */
    float out = 2 * fabsf(u - 0.5f);
    float along = v + 0.07f * out;
    float longest = sqrtf(glm_clamp_zo(along / 0.6f)) * (1 - glm_smoothstep(0.62f, 0.8f, along));
    float part = glm_clamp_zo(out / fmaxf(0.96f * longest, 1e-3f));
    float row = 20 * along + (u < 0.5f ? 0.5f : 0);
    float off_rib = fabsf(row - floorf(row) - 0.5f);
    float width = 0.42f * (1 - part * part * part) * (0.88f + 0.12f * sinf(45 * out));
    float leaflet = glm_smoothstep(-0.05f, 0.05f, width - off_rib - 0.05f * part);
    float stalk = 1 - glm_smoothstep(0.02f, 0.04f + 0.04f * v, out);

    vec3s green = glms_vec3_lerp(xyz(0.03f, 0.11f, 0.02f), xyz(0.13f, 0.25f, 0.035f),
                                 0.5f * part + 0.5f * (1 - v));
    put_color(image, index, green);
    ((uint8_t *)image->picture.pixels)[4 * index + 3] = (uint8_t)(255 * fmaxf(leaflet, stalk));
}

const sco_model_image *paint_frond(demo_stage *stage)
{
    return paint(stage, "frond", 256, frond_texel);
}

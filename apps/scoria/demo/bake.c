#include "bake.h"

/* The floor takes only this much of the studio's light, so that the spot's shadows show on it. */
static const float floor_share = 0.32f;

enum {
    FLOOR_MAP_SIDE = 256
};

typedef struct baking {
    const demo_stage *stage;
    const sheet *grid;
    /* For the floor. */
    float radius;
    const sco_model_image *shade;
} baking;

static float openness(const baking *job, vec3s position, vec3s normal)
{
    float sky = 1;
    for (uint32_t i = 0; i < job->stage->blocker_count; i++) {
        const blocker *sphere = &job->stage->blockers[i];
        vec3s to_centre = glms_vec3_sub(sphere->centre, position);
        float distance = glms_vec3_norm(to_centre);
        if (sphere->owner == job->grid || distance > 16 * sphere->radius)
            continue;
        /* The share of a diffuse surface's sky that the sphere fills. */
        float size = glm_min(1, sphere->radius / distance);
        float filled = size * size * glm_clamp_zo(glms_vec3_dot(normal, to_centre) / distance);
        sky *= 1 - filled;
    }
    return sky;
}

static void bake_prop_row(void *user, size_t row)
{
    const baking *job = user;
    const sheet *grid = job->grid;
    for (size_t i = row * grid->columns; i < (row + 1) * grid->columns; i++) {
        float open = openness(job, grid->positions[i], grid->normals[i]);
        /* What faces down sees its own shadow on the floor, and the more so the lower it is. */
        float down = glm_smoothstep(0.1f, 1, -grid->normals[i].y);
        float low = 1 - glm_smoothstep(0, 0.5f, grid->positions[i].y);
        open *= 1 - 0.8f * down * low;
        grid->colors[i] = glms_vec4_mul(grid->colors[i], (vec4s){{open, open, open, 1}});
    }
}

void bake_props(demo_stage *stage)
{
    for (uint32_t prop = 0; prop < stage->model.mesh_count; prop++) {
        baking job = {stage, &stage->sheets[prop]};
        sco_parallel_for(stage->host, job.grid->rows, bake_prop_row, &job);
    }
}

static void bake_floor_row(void *user, size_t row)
{
    const baking *job = user;
    float z = ((2 * (float)row + 1) / FLOOR_MAP_SIDE - 1) * job->radius;
    for (size_t column = 0; column < FLOOR_MAP_SIDE; column++) {
        float x = ((2 * (float)column + 1) / FLOOR_MAP_SIDE - 1) * job->radius;
        float open = floor_share * openness(job, xyz(x, 0, z), xyz(0, 1, 0));
        put_texel(job->shade, row * FLOOR_MAP_SIDE + column, glms_vec3_broadcast(open));
    }
}

void bake_floor(demo_stage *stage, const sheet *floor, float radius)
{
    size_t count = (size_t)floor->columns * floor->rows;
    vec2s *uvs = stage_alloc(stage, count, sizeof *uvs);
    baking job = {stage, floor, radius};
    job.shade = stage_add_image(stage, "shade", FLOOR_MAP_SIDE, FLOOR_MAP_SIDE);
    if (stage->failed)
        return;
    sco_parallel_for(stage->host, FLOOR_MAP_SIDE, bake_floor_row, &job);

    for (size_t i = 0; i < count; i++) {
        uvs[i].x = 0.5f + floor->positions[i].x / (2 * radius);
        uvs[i].y = 0.5f + floor->positions[i].z / (2 * radius);
    }
    ptrdiff_t prop = floor - stage->sheets;
    stage->primitives[prop].uvs[1] = (const float *)uvs;

    const sco_model_sampler clamped = {SCO_MODEL_WRAP_CLAMP, SCO_MODEL_WRAP_CLAMP};
    sco_model_material *material = &stage->materials[prop];
    material->textures[SCO_TEXTURE_OCCLUSION] = (sco_model_texture){job.shade, clamped, 1};
}

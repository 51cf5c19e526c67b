#include "bake.h"

/* Towards the studio's main light, and the tangent of half of the angle that it spans. */
static const vec3s key_direction = {{-0.295f, 0.616f, 0.731f}};
static const float key_spread = 0.4f;
static const float key_share = 0.5f;

typedef struct baking {
    const demo_stage *stage;
    sheet *grid;
} baking;

/* How much of the main light a sphere hides, from the overlap of two discs in the sky. */
static float shadow_of(vec3s to_centre, float radius)
{
    float along = glms_vec3_dot(to_centre, key_direction);
    if (along <= 0)
        return 0;
    float miss = glms_vec3_norm(step_along(to_centre, key_direction, -along));
    float light = along * key_spread;
    float most = glm_min(1, radius * radius / (light * light));
    return most * (1 - glm_smoothstep(fabsf(radius - light), radius + light, miss));
}

static vec3s light_at(const baking *job, vec3s position, vec3s normal)
{
    float sky = 1;
    float key = 1;
    vec3s glow = glms_vec3_zero();
    for (uint32_t i = 0; i < job->stage->blocker_count; i++) {
        const blocker *sphere = &job->stage->blockers[i];
        vec3s to_centre = glms_vec3_sub(sphere->centre, position);
        float distance = glms_vec3_norm(to_centre);
        if (sphere->owner == job->grid || distance > 12 * sphere->radius)
            continue;
        /* The share of a diffuse surface's sky that the sphere fills. */
        float size = glm_min(1, sphere->radius / distance);
        float facing = glms_vec3_dot(normal, to_centre) / distance;
        float filled = size * size * glm_clamp_zo(facing);
        sky *= 1 - filled;
        key *= 1 - shadow_of(to_centre, sphere->radius);
        glow = step_along(glow, sphere->glow, filled * (1 - filled));
    }
    /* What faces down sees the plinth, and the more so the lower it is. */
    float below = glm_smoothstep(0.1f, 1, -normal.y) * (1 - glm_smoothstep(0, 0.5f, position.y));
    float light = sky * glm_lerp(1, key, key_share) * (1 - 0.8f * below);
    return glms_vec3_clamp(glms_vec3_adds(glow, light), 0, 1);
}

static void bake_row(void *user, size_t row)
{
    const baking *job = user;
    sheet *grid = job->grid;
    for (size_t i = row * grid->columns; i < (row + 1) * grid->columns; i++) {
        vec3s light = light_at(job, grid->positions[i], grid->normals[i]);
        grid->colors[i] = glms_vec4_mul(grid->colors[i], glms_vec4(light, 1));
    }
}

void bake_light(demo_stage *stage)
{
    for (uint32_t prop = 0; prop < stage->model.node_count; prop++) {
        baking job = {stage, &stage->sheets[prop]};
        sco_parallel_for(stage->host, job.grid->rows, bake_row, &job);
    }
}

#include "bake.h"

/* Towards the studio's main light, and the tangent of half of the angle that it spans. */
static const vec3s key_direction = {{-0.295f, 0.616f, 0.731f}};
static const float key_spread = 0.3f;
static const float key_share = 0.62f;

enum {
    FLOOR_MAP_SIDE = 256
};

typedef struct lighting {
    float open; /* the share of the studio's light that arrives */
    vec3s glow;
} lighting;

typedef struct baking {
    const demo_stage *stage;
    const sheet *grid;
    /* For the floor. */
    float radius;
    const sco_model_image *shade;
    const sco_model_image *glow;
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

static lighting light_at(const baking *job, vec3s position, vec3s normal)
{
    float sky = 1;
    float key = 1;
    vec3s glow = glms_vec3_zero();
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
        key *= 1 - shadow_of(to_centre, sphere->radius);
        glow = step_along(glow, sphere->glow, filled * filled * (1 - filled));
    }
    return (lighting){sky * glm_lerp(1, key, key_share), glow};
}

static void bake_prop_row(void *user, size_t row)
{
    const baking *job = user;
    const sheet *grid = job->grid;
    for (size_t i = row * grid->columns; i < (row + 1) * grid->columns; i++) {
        lighting light = light_at(job, grid->positions[i], grid->normals[i]);
        /* What faces down sees its own shadow on the floor, and the more so the lower it is. */
        float down = glm_smoothstep(0.1f, 1, -grid->normals[i].y);
        float low = 1 - glm_smoothstep(0, 0.5f, grid->positions[i].y);
        vec3s sum = glms_vec3_adds(light.glow, light.open * (1 - 0.8f * down * low));
        grid->colors[i] = glms_vec4_mul(grid->colors[i], glms_vec4(glms_vec3_clamp(sum, 0, 1), 1));
    }
}

void bake_props(demo_stage *stage)
{
    for (uint32_t prop = 0; prop < stage->model.node_count; prop++) {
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
        lighting light = light_at(job, xyz(x, 0, z), xyz(0, 1, 0));
        put_texel(job->shade, row * FLOOR_MAP_SIDE + column, glms_vec3_broadcast(light.open));
        put_color(job->glow, row * FLOOR_MAP_SIDE + column, light.glow);
    }
}

void bake_floor(demo_stage *stage, const sheet *floor, float radius)
{
    size_t count = (size_t)floor->columns * floor->rows;
    vec2s *uvs = stage_alloc(stage, count, sizeof *uvs);
    baking job = {stage, floor, radius};
    job.shade = stage_add_image(stage, "shade", FLOOR_MAP_SIDE, FLOOR_MAP_SIDE);
    job.glow = stage_add_image(stage, "glow", FLOOR_MAP_SIDE, FLOOR_MAP_SIDE);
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
    material->textures[SCO_TEXTURE_EMISSIVE] = (sco_model_texture){job.glow, clamped, 1};
    glm_vec3_scale(material->base_color, 1.5f, material->emissive);
}

/* The rock is a sphere, mapped by longitude and latitude. Its crust is broken into plates, the
 * cells around points that are scattered over the sphere, and pitted with the pores that gas left.
 * Lengths are in radii. */
#include "rock.h"

#include "shapes.h"

enum {
    MAP_WIDTH = 1280,
    MAP_HEIGHT = 640,
    TEXELS_PER_QUAD = 5,
    COLUMNS = MAP_WIDTH / TEXELS_PER_QUAD + 1,
    ROWS = MAP_HEIGHT / TEXELS_PER_QUAD + 1,
    PLATES = 26,
    FACETS = 22,
    PORES = 14000,
};

/* How far below its middle the rock is flattened, to stand. */
static const float sunk = 0.8f;

/* What changes slowly is worked out for the vertices, and interpolated for the texels. */
typedef struct broad_sample {
    float crack; /* the distance to the nearest crack */
    float heat;  /* 0 where the cracks have cooled and closed */
    float rust;
} broad_sample;

typedef struct pore {
    float u;
    float v;
    float radius;
} pore;

typedef struct rock {
    sheet *grid;
    const sco_model_image *color;
    const sco_model_image *surface; /* occlusion and roughness */
    const sco_model_image *normal;
    const sco_model_image *glow;
    vec3s plates[PLATES];
    vec3s facets[FACETS];
    pore pores[PORES];
    broad_sample broad[ROWS][COLUMNS];
    float heights[MAP_HEIGHT][MAP_WIDTH];
} rock;

/* Evenly spread along a golden spiral, then shaken. */
static vec3s scattered(uint32_t index, uint32_t count, uint32_t seed)
{
    float height = 1 - (2 * (float)index + 1) / (float)count;
    vec3s even = sphere_point((float)index * 0.618034f, acosf(height) / GLM_PIf);
    vec3s shake =
        xyz(random_at(index, seed), random_at(index, seed + 1), random_at(index, seed + 2));
    return glms_vec3_normalize(step_along(even, glms_vec3_subs(shake, 0.5f), 0.5f));
}

static void scatter(rock *lump)
{
    for (uint32_t i = 0; i < PLATES; i++)
        lump->plates[i] = scattered(i, PLATES, 10);
    for (uint32_t i = 0; i < FACETS; i++)
        lump->facets[i] = glms_vec3_scale(scattered(i, FACETS, 20), 1 + 0.2f * random_at(i, 23));
    for (uint32_t i = 0; i < PORES; i++) {
        /* Many small ones, and few large. */
        float radius = 0.0075f / powf(0.008f + random_at(i, 30), 0.45f);
        lump->pores[i] =
            (pore){random_at(i, 31), acosf(2 * random_at(i, 32) - 1) / GLM_PIf, radius};
    }
}

static float noise_at(vec3s direction, float frequency, float seed, int octaves)
{
    return fractal_noise(step_along(glms_vec3_broadcast(seed), direction, frequency), octaves);
}

/* Returns the plate, and the distance to its border. */
static uint32_t find_plate(const rock *lump, vec3s direction, float *distance)
{
    vec3s warp = xyz(noise_at(direction, 3.5f, 1, 3), noise_at(direction, 3.5f, 2, 3),
                     noise_at(direction, 3.5f, 3, 3));
    vec3s point = step_along(direction, warp, 0.17f);
    uint32_t best[2] = {0, 0};
    float closeness[2] = {-FLT_MAX, -FLT_MAX};
    for (uint32_t i = 0; i < PLATES; i++) {
        float dot = glms_vec3_dot(point, lump->plates[i]);
        if (dot > closeness[0]) {
            best[1] = best[0];
            closeness[1] = closeness[0];
            best[0] = i;
            closeness[0] = dot;
        } else if (dot > closeness[1]) {
            best[1] = i;
            closeness[1] = dot;
        }
    }
    float apart = glms_vec3_distance(lump->plates[best[0]], lump->plates[best[1]]);
    *distance = (closeness[0] - closeness[1]) / apart;
    return best[0];
}

static void shape_row(void *user, size_t row)
{
    rock *lump = user;
    for (size_t column = 0; column < COLUMNS; column++) {
        size_t i = row * COLUMNS + column;
        vec3s direction = sphere_point(lump->grid->uvs[i].x, lump->grid->uvs[i].y);
        broad_sample *sample = &lump->broad[row][column];
        uint32_t plate = find_plate(lump, direction, &sample->crack);
        sample->heat = glm_smoothstep(-0.75f, 0.3f, noise_at(direction, 1.9f, 7, 2));
        sample->rust = glm_smoothstep(-0.1f, 0.5f, noise_at(direction, 2.6f, 11, 3));

        /* Flat faces are cut from the sphere, then roughened and pulled apart. */
        float cut = 0.9f;
        for (int facet = 0; facet < FACETS; facet++)
            cut = glm_max(cut, glms_vec3_dot(direction, lump->facets[facet]));
        float radius = 1.03f / cut + 0.1f * noise_at(direction, 2.4f, 5, 4);
        float groove = 1 - glm_smoothstep(0, 0.04f + 0.05f * sample->heat, sample->crack);
        radius += 0.06f * (1 - groove) * random_at(plate, 13) - 0.05f * groove * sample->heat;
        lump->grid->positions[i] = glms_vec3_scale(direction, radius);
    }
}

static float row_latitude(size_t row)
{
    return ((float)row + 0.5f) / MAP_HEIGHT;
}

static void carve_row(void *user, size_t row)
{
    rock *lump = user;
    float *heights = lump->heights[row];
    float v = row_latitude(row);
    float texel = 2 * GLM_PIf * sinf(v * GLM_PIf) / MAP_WIDTH;
    for (const pore *hole = lump->pores; hole < lump->pores + PORES; hole++) {
        float down = (v - hole->v) * GLM_PIf;
        float chord_squared = hole->radius * hole->radius - down * down;
        if (chord_squared <= 0)
            continue;
        int reach = (int)glm_min(sqrtf(chord_squared) / texel, MAP_WIDTH / 2.0f);
        int middle = (int)(hole->u * MAP_WIDTH) + MAP_WIDTH;
        for (int step = -reach; step <= reach; step++) {
            float right = (float)step * texel;
            float *height = &heights[(middle + step) % MAP_WIDTH];
            *height = glm_min(*height, (right * right - chord_squared) / hole->radius);
        }
    }
}

static broad_sample mix_samples(broad_sample a, broad_sample b, float t)
{
    return (broad_sample){glm_lerp(a.crack, b.crack, t), glm_lerp(a.heat, b.heat, t),
                          glm_lerp(a.rust, b.rust, t)};
}

static broad_sample interpolate(const rock *lump, size_t row, size_t column)
{
    const broad_sample *above = &lump->broad[row / TEXELS_PER_QUAD][column / TEXELS_PER_QUAD];
    const broad_sample *below = &lump->broad[row / TEXELS_PER_QUAD + 1][column / TEXELS_PER_QUAD];
    float right = ((float)(column % TEXELS_PER_QUAD) + 0.5f) / TEXELS_PER_QUAD;
    float down = ((float)(row % TEXELS_PER_QUAD) + 0.5f) / TEXELS_PER_QUAD;
    return mix_samples(mix_samples(above[0], above[1], right),
                       mix_samples(below[0], below[1], right), down);
}

/* From black through red and orange to yellow, as `heat` goes from 0 to 1. */
static vec3s incandescence(float heat)
{
    float squared = heat * heat;
    float cubed = squared * heat;
    return xyz(squared, squared * (0.04f + 0.42f * cubed), cubed * cubed * 0.02f);
}

static void paint_row(void *user, size_t row)
{
    const rock *lump = user;
    const float *level = lump->heights[row];
    const float *above = lump->heights[row ? row - 1 : row];
    const float *below = lump->heights[row + 1 < MAP_HEIGHT ? row + 1 : row];
    float tall = GLM_PIf / MAP_HEIGHT;
    float wide = tall * sinf(row_latitude(row) * GLM_PIf);

    for (size_t column = 0; column < MAP_WIDTH; column++) {
        size_t i = row * MAP_WIDTH + column;
        broad_sample broad = interpolate(lump, row, column);
        float depth = -level[column];
        float grain = random_at((uint32_t)i, 40);

        float rise = level[(column + 1) % MAP_WIDTH] - level[(column + MAP_WIDTH - 1) % MAP_WIDTH];
        put_normal(lump->normal, i, rise / (2 * wide) + 0.5f * (grain - 0.5f),
                   (below[column] - above[column]) / (2 * tall) +
                       0.5f * (random_at((uint32_t)i, 41) - 0.5f));

        float open = (1 - 0.85f * glm_smoothstep(0, 0.016f, depth)) *
                     glm_smoothstep(-0.01f, 0.05f, broad.crack);
        vec3s crust =
            glms_vec3_lerp(xyz(0.06f, 0.056f, 0.056f), xyz(0.11f, 0.055f, 0.04f), broad.rust);
        put_color(lump->color, i, glms_vec3_scale(crust, open * (0.75f + 0.5f * grain)));
        put_texel(lump->surface, i, xyz(open, 0.55f + 0.3f * broad.rust, 0));

        /* The heat shows in the cracks, and at the bottom of the pores beside them. */
        float core = 1 - glm_smoothstep(0, 0.012f + 0.04f * broad.heat, broad.crack - 0.2f * depth);
        float near = 1 - glm_smoothstep(0, 0.17f, broad.crack);
        float embers = near * (0.13f + 0.55f * glm_smoothstep(0.004f, 0.03f, depth));
        put_color(lump->glow, i, incandescence(broad.heat * glm_max(core, embers)));
    }
}

/* The pores dent the mesh too, for its outline. Their shading is the normal map's. */
static void place(rock *lump, vec3s centre, float radius)
{
    sheet *grid = lump->grid;
    const vec3s proportions = {{1.0f, 1.1f, 0.98f}};
    for (size_t i = 0; i < (size_t)ROWS * COLUMNS; i++)
        grid->positions[i] = glms_vec3_mul(grid->positions[i], proportions);
    derive_normals(grid);

    for (size_t row = 0; row < ROWS; row++) {
        bool is_pole = row == 0 || row == ROWS - 1;
        for (size_t column = 0; column < COLUMNS; column++) {
            size_t texel = column * TEXELS_PER_QUAD % MAP_WIDTH;
            float height = is_pole ? 0 : lump->heights[row * TEXELS_PER_QUAD][texel];
            vec3s *position = &grid->positions[row * COLUMNS + column];
            *position = step_along(centre, *position, radius * (1 + 0.7f * height));
            position->y = glm_max(position->y, centre.y - sunk * radius);
        }
    }
}

void add_rock(demo_stage *stage, vec3s foot, float radius)
{
    rock *lump = stage_alloc(stage, 1, sizeof *lump);
    if (!lump)
        return;
    lump->color = stage_add_image(stage, "crust", MAP_WIDTH, MAP_HEIGHT);
    lump->surface = stage_add_image(stage, "hollows", MAP_WIDTH, MAP_HEIGHT);
    lump->normal = stage_add_image(stage, "pores", MAP_WIDTH, MAP_HEIGHT);
    lump->glow = stage_add_image(stage, "lava", MAP_WIDTH, MAP_HEIGHT);

    sco_model_material material = plain_material("scoria", glms_vec3_one(), 0, 1);
    glm_vec3_fill(material.emissive, 2.0f);
    material.textures[SCO_TEXTURE_BASE_COLOR].image = lump->color;
    material.textures[SCO_TEXTURE_OCCLUSION].image = lump->surface;
    material.textures[SCO_TEXTURE_METALLIC_ROUGHNESS].image = lump->surface;
    material.textures[SCO_TEXTURE_NORMAL].image = lump->normal;
    material.textures[SCO_TEXTURE_EMISSIVE].image = lump->glow;
    lump->grid = stage_add_prop(stage, &material, COLUMNS, ROWS);
    if (!lump->grid)
        return;

    scatter(lump);
    sco_parallel_for(stage->host, ROWS, shape_row, lump);
    sco_parallel_for(stage->host, MAP_HEIGHT, carve_row, lump);
    sco_parallel_for(stage->host, MAP_HEIGHT, paint_row, lump);
    vec3s centre = xyz(foot.x, foot.y + sunk * radius, foot.z);
    place(lump, centre, radius);
    stage_add_blocker(stage, (blocker){centre, radius, lump->grid});
}

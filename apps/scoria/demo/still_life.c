/* What stands where. */
#include "demo.h"

#include "bake.h"
#include "layout.h"
#include "motion.h"
#include "patterns.h"
#include "rock.h"
#include "shapes.h"

#define OUTLINE(points) .outline = (points), .outline_count = sizeof(points) / sizeof((points)[0])

static void repeat_texture(sheet *grid, float across, float down)
{
    for (uint32_t i = 0; grid && i < grid->columns * grid->rows; i++)
        grid->uvs[i] = glms_vec2_mul(grid->uvs[i], (vec2s){{across, down}});
}

static void add_plinth(demo_stage *stage)
{
    const float radius = PLINTH_RADIUS;
    static const vec2s slab[] = {
        {{0, 0}},      {{0.96f, 0}},   {{0.98f, 0}},       {{1, 0}},       {{1, -0.02f}},
        {{1, -0.06f}}, {{1, -0.075f}}, {{0.98f, -0.075f}}, {{0, -0.075f}},
    };
    sco_model_material stone = plain_material("terrazzo", xyz(0.36f, 0.38f, 0.42f), 0, 0.45f);
    stone.textures[SCO_TEXTURE_BASE_COLOR].image = paint_terrazzo(stage);
    sheet *grid = add_lathed(
        stage, &stone, &(lathe_desc){.scale = radius, OUTLINE(slab), .steps = 4, .columns = 161});
    if (!grid)
        return;
    bake_floor(stage, grid, radius);

    /* The pattern is laid on from above like a tablecloth, and hangs over the edge. */
    for (uint32_t i = 0; i < grid->columns * grid->rows; i++) {
        vec3s outward = sphere_point(grid->uvs[i].x, 0.5f);
        grid->uvs[i] = glms_vec2_scale((vec2s){{outward.x, outward.z}}, 1.5f * grid->uvs[i].y);
    }

    static const vec2s band[] = {
        {{0.9f, -0.07f}},  {{0.99f, -0.07f}}, {{0.99f, -0.08f}}, {{0.99f, -0.1f}},
        {{0.99f, -0.11f}}, {{0.95f, -0.11f}}, {{0, -0.11f}},
    };
    sco_model_material brass = plain_material("brass", xyz(0.8f, 0.56f, 0.24f), 1, 0.35f);
    add_lathed(stage, &brass,
               &(lathe_desc){.scale = radius, OUTLINE(band), .steps = 3, .columns = 161});
}

static void add_vase(demo_stage *stage, vec3s foot, float height)
{
    static const vec2s outline[] = {
        {{0, 0.7f}},       {{0.04f, 0.72f}}, {{0.04f, 0.92f}}, {{0.075f, 1.005f}}, {{0.1f, 1}},
        {{0.055f, 0.93f}}, {{0.05f, 0.74f}}, {{0.1f, 0.58f}},  {{0.25f, 0.42f}},   {{0.25f, 0.2f}},
        {{0.125f, 0.04f}}, {{0.12f, 0.02f}}, {{0.13f, 0}},     {{0, 0}},
    };
    sco_model_material glaze = plain_material("celadon", xyz(0.3f, 0.56f, 0.48f), 0, 0.08f);
    glaze.textures[SCO_TEXTURE_BASE_COLOR].image = paint_crackle(stage);
    sheet *grid = add_lathed(
        stage, &glaze, &(lathe_desc){foot, height, OUTLINE(outline), .steps = 8, .columns = 65});
    repeat_texture(grid, 3, 2.4f);

    /* The glaze runs down, and lies thicker and darker towards the foot. */
    for (uint32_t i = 0; grid && i < grid->columns * grid->rows; i++) {
        vec3s at = grid->positions[i];
        float runs = 0.07f * noise(xyz(22 * at.x, 2 * at.y, 22 * at.z));
        float thin = glm_smoothstep(0.05f, 0.75f, at.y / height + runs);
        grid->colors[i] =
            glms_vec4(glms_vec3_lerp(xyz(0.06f, 0.22f, 0.3f), glms_vec3_one(), thin), 1);
    }

    static const vec2s fill[] = {
        {{0.12f, 0.08f}}, {{0.23f, 0.3f}}, {{0.1f, 0.58f}}, {{0.06f, 0.75f}}, {{0.07f, 0.92f}},
    };
    for (size_t i = 0; i < sizeof fill / sizeof fill[0]; i++) {
        vec3s centre = xyz(foot.x, fill[i].y * height, foot.z);
        stage_add_blocker(stage, (blocker){centre, fill[i].x * height, grid});
    }
}

static void add_jar(demo_stage *stage, vec3s foot, float height)
{
    static const vec2s outline[] = {
        {{0, 0.5f}},      {{0.2f, 0.55f}},  {{0.16f, 0.9f}},  {{0.2f, 1.01f}},
        {{0.25f, 1}},     {{0.19f, 0.9f}},  {{0.24f, 0.82f}}, {{0.47f, 0.72f}},
        {{0.48f, 0.35f}}, {{0.27f, 0.04f}}, {{0.25f, 0}},     {{0, 0}},
    };
    sco_model_material copper = plain_material("copper", xyz(0.95f, 0.52f, 0.35f), 1, 0.22f);
    copper.textures[SCO_TEXTURE_NORMAL].image = paint_dents(stage);
    sheet *grid = add_lathed(
        stage, &copper, &(lathe_desc){foot, height, OUTLINE(outline), .steps = 8, .columns = 65});
    repeat_texture(grid, 6, 2.4f);
    stage_add_blocker(stage, (blocker){xyz(foot.x, 0.44f * height, foot.z), 0.46f * height, grid});
}

static void add_bowl(demo_stage *stage, vec3s foot, float radius)
{
    static const vec2s outline[] = {
        {{0, 0.12f}},     {{0.4f, 0.12f}},  {{0.8f, 0.32f}},  {{0.95f, 0.62f}},
        {{0.98f, 0.66f}}, {{1.01f, 0.62f}}, {{0.87f, 0.27f}}, {{0.42f, 0.07f}},
        {{0.4f, 0.05f}},  {{0.41f, 0}},     {{0, 0}},
    };
    sco_model_material glaze = plain_material("cobalt", xyz(0.8f, 0.8f, 0.76f), 0, 0.06f);
    sheet *grid = add_lathed(
        stage, &glaze, &(lathe_desc){foot, radius, OUTLINE(outline), .steps = 8, .columns = 65});

    /* White inside, where it shades itself towards the bottom, and blue outside. */
    for (uint32_t i = 0; grid && i < grid->columns * grid->rows; i++) {
        float open = 0.45f + 0.55f * glm_smoothstep(0, 0.7f, grid->positions[i].y / radius);
        float outside = glm_smoothstep(1.19f, 1.24f, grid->uvs[i].y);
        vec3s color = glms_vec3_lerp(glms_vec3_broadcast(open), xyz(0.015f, 0.05f, 0.3f), outside);
        grid->colors[i] = glms_vec4(color, 1);
    }
    stage_add_blocker(stage, (blocker){xyz(foot.x, 0.65f * radius, foot.z), 0.78f * radius, grid});
}

/* Gold, from a mirror to matt, along the front edge. */
static void add_beads(demo_stage *stage)
{
    for (int i = 0; i < 5; i++) {
        float angle = glm_rad(-42 + 8 * (float)i);
        sco_model_material gold =
            plain_material("gold", xyz(1, 0.74f, 0.32f), 1, 0.05f + 0.15f * (float)i);
        add_ball(stage, &gold, spot(1.15f * sinf(angle), 1.15f * cosf(angle)), 0.066f);
    }
}

/* A drop of lava that lies in the bowl. */
static void add_drop(demo_stage *stage, vec3s foot)
{
    sco_model_material lava = plain_material("lava", xyz(0.1f, 0.008f, 0), 0, 0.08f);
    glm_vec3_copy((vec3){0.42f, 0.045f, 0}, lava.emissive);
    make_swell(stage, add_ball(stage, &lava, foot, 0.085f), foot);
}

/* From the front left, so that shadows fall where the default view sees them. */
static void add_spotlight(demo_stage *stage)
{
    sco_model_node *node = stage_add_node(stage, "spotlight", NULL);
    if (!node)
        return;
    vec3s at = above_spot(-3.1f, 4.2f, 1.3f);
    vec3s aim = glms_vec3_normalize(glms_vec3_sub(xyz(0, 0.3f, 0), at));
    place_node(node, at, glms_quat_from_vecs(xyz(0, 0, -1), aim));
    stage->light = (sco_model_light){
        .name = node->name,
        .node = node,
        .type = SCO_LIGHT_SPOT,
        .color = {1, 0.95f, 0.88f},
        .intensity = 95,
        .range = 20,
        .inner_cone = 0.22f,
        .outer_cone = 0.34f,
    };
    stage->model.light_count = 1;
}

static void arrange(demo_stage *stage)
{
    add_rock(stage, rock_foot(), ROCK_RADIUS);
    add_vase(stage, spot(-0.8f, -0.36f), 0.92f);
    add_jar(stage, spot(0.88f, -0.3f), 0.64f);
    add_bowl(stage, spot(-0.83f, 0.48f), 0.25f);
    add_drop(stage, above_spot(-0.83f, 0.03f, 0.48f));
    add_beads(stage);

    sco_model_material chrome = plain_material("chrome", xyz(0.9f, 0.91f, 0.93f), 1, 0.04f);
    add_ball(stage, &chrome, spot(0.98f, 0.38f), 0.17f);
    sco_model_material lacquer = plain_material("lacquer", xyz(0.32f, 0.012f, 0.01f), 0, 0.12f);
    vec3s knot_foot = spot(0.66f, 0.8f);
    sheet *knot = add_knot(stage, &lacquer, knot_foot, 0.21f);

    bake_props(stage);
    make_turn(stage, knot, knot_foot);
    add_fern(stage, above_spot(-0.8f, 0.8f, -0.36f), 0.7f);
    add_plinth(stage);
    add_spotlight(stage);
}

sco_model *demo_create(sco_host *host, sco_error *error)
{
    demo_stage *stage = stage_create(host);
    if (stage)
        arrange(stage);
    if (!stage || stage->failed) {
        stage_destroy(stage);
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "there is no memory for the built-in scene"};
        return NULL;
    }
    stage_measure(stage);
    return &stage->model;
}

void demo_destroy(sco_model *model)
{
    stage_destroy((demo_stage *)model);
}

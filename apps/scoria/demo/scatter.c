/* The first pebbles lie around the rock, and the rest make a bed of gravel around the plinth that
 * grows with their number. The lamps hang evenly over all of it. */
#include "scatter.h"

#include <scoria/light.h>

#include "layout.h"
#include "shapes.h"

enum {
    SCREE = 140, /* pebbles around the rock */
    COLUMNS = 7,
    ROWS = 5,
};

static const float gravel_spacing = 0.06f;
/* How many lamps reach a point of the ground, however many there are. */
static const float lamp_overlap = 5;

/* Indices in turn, at radii that grow by equal areas, cover a disc evenly. */
static vec3s on_spiral(uint32_t index, float radius)
{
    return glms_vec3_scale(sphere_point((float)fmod(index * 0.6180339887, 1), 0.5f), radius);
}

/* Of the plinth, and the gravel that so many pebbles make. */
static float reach_of(uint32_t pebbles)
{
    float gravel = pebbles > SCREE ? (float)(pebbles - SCREE) : 0;
    return hypotf(PLINTH_RADIUS, gravel_spacing * sqrtf(gravel / GLM_PIf));
}

/* It has no normals, and so shows its facets. */
static bool shape_pebble(demo_mesh *pebble, sco_error *error)
{
    vec3s positions[ROWS * COLUMNS];
    for (uint32_t row = 0; row < ROWS; row++) {
        for (uint32_t column = 0; column < COLUMNS; column++) {
            vec3s out = sphere_point((float)column / (COLUMNS - 1), (float)row / (ROWS - 1));
            float bump =
                noise(step_along(glms_vec3_broadcast(7.3f * (float)pebble->kind), out, 1.7f));
            positions[row * COLUMNS + column] = glms_vec3_scale(out, 1 + 0.45f * bump);
        }
    }
    uint32_t indices[6 * (ROWS - 1) * (COLUMNS - 1)];
    weave_indices(COLUMNS, ROWS, indices);
    return demo_mesh_put(pebble,
                         SCO_MESH_DESC(.label = "pebble", .vertex_count = ROWS * COLUMNS,
                                       .positions = positions[0].raw, .indices = indices,
                                       .index_count = sizeof indices / sizeof indices[0]),
                         error);
}

static mat4s place_pebble(uint32_t index)
{
    float size = 0.02f + 0.018f * random_at(index, 50);
    vec3s at;
    if (index < SCREE) {
        float out = powf(random_at(index, 51), 2);
        size *= 1 - 0.7f * out;
        at = glms_vec3_add(rock_foot(), on_spiral(index, ROCK_RADIUS * (0.78f + 0.62f * out)));
    } else {
        at = step_along(on_spiral(index, reach_of(index)), sphere_point(random_at(index, 51), 0.5f),
                        0.5f * gravel_spacing * random_at(index, 55));
        at.y = -PLINTH_HEIGHT;
    }
    at.y += 0.55f * size;
    vec3s axis = sphere_point(random_at(index, 52), random_at(index, 53));
    mat4s lying = glms_scale(glms_translate_make(at), xyz(size, 0.75f * size, size));
    return glms_rotate(lying, 2 * GLM_PIf * random_at(index, 54), axis);
}

/* Every PEBBLE_KINDS-th pebble, from number `kind` on. */
static bool scatter_kind(const demo_extras_desc *desc, demo_mesh *shape, uint32_t kind,
                         sco_error *error)
{
    static const float colors[PEBBLE_KINDS][3] = {
        {0.03f, 0.028f, 0.028f},
        {0.09f, 0.035f, 0.022f},
        {0.055f, 0.05f, 0.048f},
        {0.13f, 0.115f, 0.1f},
    };
    const float *color = colors[kind];
    sco_scene *scene = desc->scene;
    *shape = (demo_mesh){scene, shape_pebble, kind};
    if (!shape_pebble(shape, error))
        return false;
    sco_mesh mesh = shape->handle;
    sco_material material =
        sco_material_create(scene,
                            SCO_MATERIAL_DESC(.label = "pebble", .roughness = 0.7f,
                                              .base_color = {color[0], color[1], color[2], 1}),
                            error);
    bool ok = material.id;
    uint32_t count = desc->pebbles ? desc->pebbles : SCREE;
    for (uint32_t i = kind; ok && i < count; i += PEBBLE_KINDS) {
        double transform[16];
        widen_matrix(place_pebble(i), transform);
        sco_node_desc *pebble = SCO_NODE_DESC(.parent = desc->root, .transform = transform,
                                              .mesh = mesh, .material = material);
        ok = sco_node_create(scene, pebble, error).id;
    }
    sco_material_destroy(scene, material);
    sco_mesh_destroy(scene, mesh);
    return ok;
}

bool scatter_pebbles(const demo_extras_desc *desc, demo_mesh shapes[PEBBLE_KINDS], sco_error *error)
{
    for (uint32_t kind = 0; kind < PEBBLE_KINDS; kind++) {
        if (!scatter_kind(desc, &shapes[kind], kind, error))
            return false;
    }
    return true;
}

bool scatter_lamps(const demo_extras_desc *desc, sco_error *error)
{
    float reach = reach_of(desc->pebbles);
    for (uint32_t i = 0; i < desc->lamps; i++) {
        float range = reach * sqrtf(lamp_overlap / fmaxf((float)desc->lamps, 20));
        float radius = reach * sqrtf(((float)i + 0.5f) / (float)desc->lamps);
        vec3s at = on_spiral(i, radius);
        at.y = 0.3f * range + (radius > PLINTH_RADIUS ? gravel_spacing - PLINTH_HEIGHT : 0);
        double transform[16];
        widen_matrix(glms_translate_make(at), transform);

        sco_light_desc *light =
            SCO_LIGHT_DESC(.intensity = 1.2f * range * range, .range = range, .no_shadow = true);
        for (int channel = 0; channel < 3; channel++) {
            float hue = random_at(i, 60) + (float)channel / 3;
            light->color[channel] = powf(0.5f + 0.5f * cosf(2 * GLM_PIf * hue), 2);
        }
        sco_node node = sco_node_create(
            desc->scene, SCO_NODE_DESC(.parent = desc->root, .transform = transform), error);
        if (!node.id || !sco_node_set_light(desc->scene, node, light, error))
            return false;
    }
    return true;
}

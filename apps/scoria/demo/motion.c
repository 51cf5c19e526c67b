#include "motion.h"

#include "layout.h"
#include "patterns.h"
#include "shapes.h"

enum {
    KEYS = 97,
    JOINTS = 4,
    FRONDS = 7,
};

/* Returns the channel's values for the caller to fill in, or NULL once the stage has failed. */
static float *add_channel(demo_stage *stage, const sco_model_node *node, sco_model_path path)
{
    uint32_t width = path == SCO_MODEL_PATH_ROTATION ? 4 : 1;
    stage->failed |= stage->animation.channel_count == MAX_CHANNELS;
    float *times = stage_alloc(stage, KEYS, sizeof *times);
    float *values = stage_alloc(stage, KEYS, width * sizeof *values);
    if (!times || !values)
        return NULL;
    for (int key = 0; key < KEYS; key++)
        times[key] = LOOP_SECONDS * (float)key / (KEYS - 1);
    stage->channels[stage->animation.channel_count++] = (sco_model_channel){
        .node = node,
        .path = path,
        .key_count = KEYS,
        .width = width,
        .times = times,
        .values = values,
    };
    return values;
}

/* From 0 to a whole turn over the loop. */
static float phase_of(int key)
{
    return 2 * GLM_PIf * (float)key / (KEYS - 1);
}

static void put_rotation(float *values, int key, versors rotation)
{
    for (int i = 0; i < 4; i++)
        values[4 * key + i] = rotation.raw[i];
}

void make_turn(demo_stage *stage, sheet *prop, vec3s pivot)
{
    if (!prop)
        return;
    sco_model_node *node = stage_node_of(stage, prop);
    for (uint32_t i = 0; i < prop->columns * prop->rows; i++)
        prop->positions[i] = glms_vec3_sub(prop->positions[i], pivot);
    place_node(node, pivot, glms_quat_identity());
    float *values = add_channel(stage, node, SCO_MODEL_PATH_ROTATION);
    for (int key = 0; values && key < KEYS; key++)
        put_rotation(values, key, glms_quatv(phase_of(key), xyz(0, 1, 0)));
}

void make_swell(demo_stage *stage, const sheet *prop, vec3s foot)
{
    if (!prop)
        return;
    uint32_t count = prop->columns * prop->rows;
    vec3s *changes = stage_alloc(stage, count, sizeof *changes);
    sco_model_morph_target *target = stage_alloc(stage, 1, sizeof *target);
    float *weights = add_channel(stage, stage_node_of(stage, prop), SCO_MODEL_PATH_WEIGHTS);
    if (!changes || !target || !weights)
        return;
    for (uint32_t i = 0; i < count; i++)
        changes[i] = glms_vec3_mul(glms_vec3_sub(prop->positions[i], foot), xyz(0.3f, 0.45f, 0.3f));
    target->positions = changes->raw;
    stage->primitives[prop - stage->sheets].targets = target;
    stage->meshes[prop - stage->sheets].target_count = 1;
    for (int key = 0; key < KEYS; key++)
        weights[key] = 0.5f - 0.5f * cosf(2 * phase_of(key));
}

/* A chain that stands on `root`. A wave runs up it. */
static void add_stem(demo_stage *stage, vec3s root, float size)
{
    sco_model_joint *joints = stage_alloc(stage, JOINTS, sizeof *joints);
    const sco_model_node *parent = NULL;
    for (int i = 0; joints && i < JOINTS; i++) {
        sco_model_node *node = stage_add_node(stage, "stem", parent);
        if (!node)
            return;
        place_node(node, parent ? xyz(0, size / JOINTS, 0) : root, glms_quat_identity());
        joints[i].node = parent = node;
        vec3s at = xyz(root.x, root.y + size * (float)i / JOINTS, root.z);
        widen_matrix(glms_translate_make(glms_vec3_negate(at)), joints[i].inverse_bind);

        float *values = i ? add_channel(stage, node, SCO_MODEL_PATH_ROTATION) : NULL;
        for (int key = 0; values && key < KEYS; key++) {
            float lag = 0.6f * (float)i;
            float sway = sinf(2 * phase_of(key) - lag) + sinf(lag);
            vec3s axis = sphere_point(0.1f + 0.1f * sinf(phase_of(key)), 0.5f);
            put_rotation(values, key, glms_quatv(0.06f * sway, axis));
        }
    }
    stage->skin = (sco_model_skin){"fern", joints, JOINTS};
    stage->model.skin_count = 1;
}

/* Each row follows the two joints that lie as far along the stem as it does along the frond. */
static void bind_frond(demo_stage *stage, const sheet *frond)
{
    size_t count = (size_t)frond->columns * frond->rows;
    uint16_t *joints = stage_alloc(stage, count, SCO_MODEL_INFLUENCES * sizeof *joints);
    float *weights = stage_alloc(stage, count, SCO_MODEL_INFLUENCES * sizeof *weights);
    if (!joints || !weights)
        return;
    for (size_t i = 0; i < count; i++) {
        float along = (1 - frond->uvs[i].y) * (JOINTS - 1);
        float lower = fminf(floorf(along), JOINTS - 2);
        for (int k = 0; k < 2; k++) {
            joints[i * SCO_MODEL_INFLUENCES + k] = (uint16_t)(lower + (float)k);
            weights[i * SCO_MODEL_INFLUENCES + k] = k ? along - lower : 1 - (along - lower);
        }
    }
    stage->primitives[frond - stage->sheets].joints = joints;
    stage->primitives[frond - stage->sheets].weights = weights;
    stage_node_of(stage, frond)->skin = &stage->skin;
}

/* A ribbon that starts upright, arches over by `bend` radians and twists. Its tip is row 0. */
static void shape_frond(sheet *frond, vec3s root, vec3s outward, float length, float bend)
{
    const vec3s up = {{0, 1, 0}};
    vec3s at = root;
    for (uint32_t row = frond->rows; row-- > 0;) {
        float along = 1 - frond->uvs[row * frond->columns].y;
        float lean = 0.06f + bend * along * along;
        vec3s ahead = step_along(glms_vec3_scale(up, cosf(lean)), outward, sinf(lean));
        vec3s side = glms_vec3_rotate(glms_vec3_cross(outward, up), 0.7f * along, ahead);
        vec3s normal = glms_vec3_cross(side, ahead);
        for (uint32_t i = row * frond->columns; i < (row + 1) * frond->columns; i++) {
            float across = frond->uvs[i].x - 0.5f;
            frond->positions[i] = step_along(step_along(at, side, 0.3f * length * across), normal,
                                             -0.08f * length * fabsf(across));
            frond->normals[i] = glms_vec3_normalize(step_along(normal, side, 0.6f * across));
        }
        at = step_along(at, ahead, length / (float)(frond->rows - 1));
    }
}

void add_fern(demo_stage *stage, vec3s root, float size)
{
    sco_model_material leaf = plain_material("fern", glms_vec3_one(), 0, 0.55f);
    leaf.textures[SCO_TEXTURE_BASE_COLOR] =
        (sco_model_texture){paint_frond(stage), {SCO_MODEL_WRAP_CLAMP, SCO_MODEL_WRAP_CLAMP}};
    leaf.alpha_mode = SCO_ALPHA_MASK;
    leaf.double_sided = true;
    add_stem(stage, root, size);
    for (uint32_t i = 0; i < FRONDS; i++) {
        sheet *frond = stage_add_prop(stage, &leaf, 3, 17);
        if (!frond)
            return;
        float age = (float)i / (FRONDS - 1);
        shape_frond(frond, root, sphere_point(0.1f + 0.382f * (float)i, 0.5f),
                    size * (0.8f + 0.25f * age), 0.9f + 1.7f * age);
        bind_frond(stage, frond);
    }
}

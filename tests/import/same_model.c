#include <string.h>

#include "import/support.h"

/* Each function compares `a` with `b`, which are parts of the models `first` and `second`. */
typedef struct model_pair {
    const sco_model *first;
    const sco_model *second;
} model_pair;

#define SAME(field) assert_memory_equal(&a->field, &b->field, sizeof a->field)
/* From one field up to another, with no pointer between. Models are made of zeroed memory. */
#define SAME_RANGE(from, to)                \
    assert_memory_equal(&a->from, &b->from, \
                        (const char *)&a->to + sizeof a->to - (const char *)&a->from)
#define SAME_NAME() assert_string_equal(a->name, b->name)
#define SAME_LINK(field, items)                                    \
    assert_int_equal(a->field ? a->field - pair.first->items : -1, \
                     b->field ? b->field - pair.second->items : -1)
#define SAME_DATA(field, count) same_data(a->field, b->field, (size_t)(count) * sizeof *a->field)
#define SAME_EACH(same, items, count)       \
    SAME(count);                            \
    for (uint32_t i = 0; i < a->count; i++) \
    same(pair, &a->items[i], &b->items[i])

static void same_data(const void *a, const void *b, size_t size)
{
    assert_int_equal(a != NULL, b != NULL);
    if (a)
        assert_memory_equal(a, b, size);
}

static void same_text(model_pair pair, const char *const *a, const char *const *b)
{
    assert_string_equal(*a, *b);
}

static void same_image(model_pair pair, const sco_model_image *a, const sco_model_image *b)
{
    SAME_NAME();
    SAME_RANGE(picture.width, picture.format);
    same_data(a->picture.pixels, b->picture.pixels,
              4 * (size_t)a->picture.width * a->picture.height);
}

static void same_material(model_pair pair, const sco_model_material *a, const sco_model_material *b)
{
    SAME_NAME();
    SAME_RANGE(base_color, unlit);
    SAME(layers);
    for (size_t i = 0; i < SCO_TEXTURE_SLOT_COUNT; i++) {
        SAME_LINK(textures[i].image, images);
        if (a->textures[i].image)
            SAME_RANGE(textures[i].sampler, textures[i].transform);
    }
}

static void same_primitive(model_pair pair, const sco_model_primitive *a,
                           const sco_model_primitive *b)
{
    SAME(topology);
    SAME(vertex_count);
    SAME(index_count);
    SAME_LINK(material, materials);
    SAME_DATA(positions, 3 * a->vertex_count);
    SAME_DATA(normals, 3 * a->vertex_count);
    SAME_DATA(tangents, 4 * a->vertex_count);
    SAME_DATA(uvs[0], 2 * a->vertex_count);
    SAME_DATA(uvs[1], 2 * a->vertex_count);
    SAME_DATA(colors, 4 * a->vertex_count);
    SAME_DATA(joints, 4 * a->vertex_count);
    SAME_DATA(weights, 4 * a->vertex_count);
    SAME_DATA(indices, a->index_count);
}

static void same_mesh(model_pair pair, const sco_model_mesh *a, const sco_model_mesh *b)
{
    SAME_NAME();
    SAME(target_count);
    SAME_DATA(morph_weights, a->target_count);
    SAME_EACH(same_primitive, primitives, primitive_count);
    for (uint32_t p = 0; p < a->primitive_count; p++) {
        assert_int_equal(a->primitives[p].positions == a->primitives->positions,
                         b->primitives[p].positions == b->primitives->positions);
        for (uint32_t t = 0; t < a->target_count; t++) {
            uint32_t floats = 3 * a->primitives[p].vertex_count;
            SAME_DATA(primitives[p].targets[t].positions, floats);
            SAME_DATA(primitives[p].targets[t].normals, floats);
            SAME_DATA(primitives[p].targets[t].tangents, floats);
        }
    }
}

static void same_node(model_pair pair, const sco_model_node *a, const sco_model_node *b)
{
    SAME_NAME();
    SAME_LINK(parent, nodes);
    SAME_LINK(mesh, meshes);
    SAME_LINK(skin, skins);
    SAME_RANGE(local, scale);
    SAME_DATA(morph_weights, a->mesh ? a->mesh->target_count : 0);
}

static void same_joint(model_pair pair, const sco_model_joint *a, const sco_model_joint *b)
{
    SAME_LINK(node, nodes);
    SAME(inverse_bind);
}

static void same_skin(model_pair pair, const sco_model_skin *a, const sco_model_skin *b)
{
    SAME_NAME();
    SAME_EACH(same_joint, joints, joint_count);
}

static void same_light(model_pair pair, const sco_model_light *a, const sco_model_light *b)
{
    SAME_NAME();
    SAME_LINK(node, nodes);
    SAME_RANGE(type, outer_cone);
}

static void same_channel(model_pair pair, const sco_model_channel *a, const sco_model_channel *b)
{
    SAME_LINK(node, nodes);
    SAME_RANGE(path, width);
    SAME_DATA(times, a->key_count);
    SAME_DATA(values, a->key_count * a->width);
}

static void same_animation(model_pair pair, const sco_model_animation *a,
                           const sco_model_animation *b)
{
    SAME_NAME();
    SAME(duration);
    SAME_EACH(same_channel, channels, channel_count);
}

void assert_same_model(const sco_model *a, const sco_model *b)
{
    model_pair pair = {a, b};
    assert_string_equal(a->format, b->format);
    SAME_RANGE(node_count, triangle_count);
    SAME_EACH(same_image, images, image_count);
    SAME_EACH(same_material, materials, material_count);
    SAME_EACH(same_mesh, meshes, mesh_count);
    SAME_EACH(same_node, nodes, node_count);
    SAME_EACH(same_skin, skins, skin_count);
    SAME_EACH(same_light, lights, light_count);
    SAME_EACH(same_animation, animations, animation_count);
    SAME_EACH(same_text, scene_names, scene_count);
    SAME_EACH(same_text, warnings, warning_count);
}

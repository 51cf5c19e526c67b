#include "posing.h"

static vector transform_point(const double matrix[16], vector point)
{
    vector result = vector_step(vector_load(&matrix[12]), vector_load(&matrix[0]), point.x);
    result = vector_step(result, vector_load(&matrix[4]), point.y);
    return vector_step(result, vector_load(&matrix[8]), point.z);
}

static vector item_of(const float *stream, size_t vertex)
{
    return (vector){stream[3 * vertex], stream[3 * vertex + 1], stream[3 * vertex + 2]};
}

bool is_deformed(const sco_model_node *node)
{
    return node->skin || node->morph_weights;
}

vector posed_vertex(const sco_model *model, const sco_model_node *nodes, const sco_model_node *node,
                    const sco_model_primitive *primitive, size_t vertex)
{
    vector point = item_of(primitive->positions, vertex);
    for (size_t i = 0; node->morph_weights && i < node->mesh->target_count; i++) {
        const float *changes = primitive->targets[i].positions;
        if (changes && node->morph_weights[i] != 0)
            point = vector_step(point, item_of(changes, vertex), node->morph_weights[i]);
    }
    if (!node->skin || !primitive->joints)
        return transform_point(node->world, point);

    /* Far from the origin, even the rounding of the weights' sum would show. */
    vector sum = {0};
    double total = 0;
    for (size_t i = 0; i < SCO_MODEL_INFLUENCES; i++) {
        size_t at = vertex * SCO_MODEL_INFLUENCES + i;
        if (primitive->weights[at] == 0)
            continue;
        const sco_model_joint *joint = &node->skin->joints[primitive->joints[at]];
        vector moved = transform_point(nodes[joint->node - model->nodes].world,
                                       transform_point(joint->inverse_bind, point));
        sum = vector_step(sum, moved, primitive->weights[at]);
        total += primitive->weights[at];
    }
    return vector_step((vector){0}, sum, 1 / total);
}

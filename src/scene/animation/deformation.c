/* Checks a mesh's joints, weights and morph targets, measures them, and packs them for the device.
 */
#include <float.h>

#include "base/error.h"
#include "scene/animation/deform.h"
#include "scene/pack.h"
#include "scene/scene.h"

enum {
    MORPH_STREAMS = 3,
};

typedef struct packing {
    sco_host *host;
    const sco_mesh_desc *desc;
    sco_scene_mesh *mesh;
    sco_deformation *result;
    uint32_t first;
    bool *is_drawn;   /* for each vertex from `first`. The others may hold anything */
    uint32_t *places; /* for each joint of the skin, its place among the used ones plus 1, or 0 */
    uint64_t words;   /* of the buffer, so far */
    sco_error *error;
} packing;

static void include(sco_box *box, const float point[3], const double origin[3])
{
    for (size_t axis = 0; axis < 3; axis++) {
        box->min[axis] = fmin(box->min[axis], point[axis] - origin[axis]);
        box->max[axis] = fmax(box->max[axis], point[axis] - origin[axis]);
    }
}

static double weight_total(const float weights[SCO_MODEL_INFLUENCES])
{
    double total = 0;
    for (size_t i = 0; i < SCO_MODEL_INFLUENCES; i++)
        total += weights[i] >= 0 ? weights[i] : NAN;
    return total;
}

static bool check_weights(packing *job)
{
    const sco_mesh_desc *desc = job->desc;
    for (size_t i = 0; i < job->result->vertex_count; i++) {
        size_t at = (job->first + i) * SCO_MODEL_INFLUENCES;
        if (job->is_drawn[i] && !isnormal(weight_total(desc->weights + at)))
            return sco_fail(job->error, SCO_ERROR_USAGE,
                            "vertex %zu's weights are negative, not finite or all 0",
                            job->first + i);
        for (size_t k = at; job->is_drawn[i] && k < at + SCO_MODEL_INFLUENCES; k++) {
            if (desc->weights[k] > 0)
                job->result->joints_needed =
                    SCO_MAX(job->result->joints_needed, desc->joints[k] + 1u);
        }
    }
    return true;
}

static bool measure_joints(packing *job)
{
    const sco_mesh_desc *desc = job->desc;
    sco_deformation *result = job->result;
    job->places = sco_calloc(job->host, result->joints_needed, sizeof *job->places);
    size_t most =
        SCO_MIN(result->joints_needed, (size_t)result->vertex_count * SCO_MODEL_INFLUENCES);
    result->joints = sco_calloc(job->host, most, sizeof *result->joints);
    if (!job->places || !result->joints)
        return sco_fail_memory(job->error);
    const sco_box empty = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (size_t i = 0; i < result->vertex_count; i++) {
        size_t vertex = job->first + i;
        for (size_t k = 0; job->is_drawn[i] && k < SCO_MODEL_INFLUENCES; k++) {
            size_t at = vertex * SCO_MODEL_INFLUENCES + k;
            if (desc->weights[at] == 0)
                continue;
            uint32_t *place = &job->places[desc->joints[at]];
            if (!*place) {
                result->joints[result->joint_count] = (sco_used_joint){desc->joints[at], empty};
                *place = ++result->joint_count;
            }
            include(&result->joints[*place - 1].box, desc->positions + vertex * 3,
                    job->mesh->center);
        }
    }
    job->words = (uint64_t)result->vertex_count * SCO_INFLUENCE_WORDS;
    return true;
}

static void pack_influences(const packing *job, uint32_t *words)
{
    for (size_t i = 0; i < job->result->vertex_count; i++) {
        const uint16_t *joints = job->desc->joints + (job->first + i) * SCO_MODEL_INFLUENCES;
        const float *weights = job->desc->weights + (job->first + i) * SCO_MODEL_INFLUENCES;
        uint16_t packed[2][SCO_MODEL_INFLUENCES] = {{0}, {!job->is_drawn[i]}};
        double total = weight_total(weights);
        for (size_t k = 0; job->is_drawn[i] && k < SCO_MODEL_INFLUENCES; k++) {
            packed[0][k] = (uint16_t)(weights[k] > 0 ? job->places[joints[k]] - 1 : 0);
            packed[1][k] = (uint16_t)sco_quantize((float)(weights[k] / total), UINT16_MAX);
        }
        memcpy(words + i * SCO_INFLUENCE_WORDS, packed, sizeof packed);
    }
}

/* What a target adds to a stream of the `i`th vertex that is kept, or NULL for nothing. */
static const float *change_at(const packing *job, uint32_t target, size_t stream, size_t i)
{
    const sco_model_morph_target *given = &job->desc->targets[target];
    const float *streams[MORPH_STREAMS] = {given->positions,
                                           job->desc->normals ? given->normals : NULL,
                                           job->desc->tangents ? given->tangents : NULL};
    if (!streams[stream] || !job->is_drawn[i])
        return NULL;
    const float *change = streams[stream] + (job->first + i) * 3;
    return change[0] == 0 && change[1] == 0 && change[2] == 0 ? NULL : change;
}

static bool measure_target(packing *job, uint32_t index)
{
    sco_morph_target *target = &job->result->targets[index];
    sco_target_data *data = &target->data;
    for (uint32_t i = 0; i < job->result->vertex_count; i++) {
        for (size_t stream = 0; stream < MORPH_STREAMS; stream++) {
            const float *change = change_at(job, index, stream, i);
            if (!change)
                continue;
            if (!isfinite((double)change[0] + change[1] + change[2]))
                return sco_fail(job->error, SCO_ERROR_USAGE,
                                "morph target %u is not finite at vertex %u", index,
                                job->first + i);
            if (stream == 0)
                include(&target->reach, change, (const double[3]){0});
            data->first_vertex = data->streams ? data->first_vertex : i;
            data->vertex_count = i - data->first_vertex + 1;
            data->streams |= 1u << stream;
        }
    }
    data->offset = (uint32_t)job->words;
    job->words += (uint64_t)data->vertex_count * 3 * (uint32_t)__builtin_popcount(data->streams);
    return true;
}

static void pack_target(const packing *job, uint32_t index, uint32_t *words)
{
    const sco_target_data *data = &job->result->targets[index].data;
    words += data->offset;
    for (size_t i = 0; i < data->vertex_count; i++) {
        SCO_EACH_BIT (stream, data->streams) {
            const float *change = change_at(job, index, stream, data->first_vertex + i);
            if (change)
                memcpy(words, change, 3 * sizeof *change);
            words += 3;
        }
    }
}

static bool measure(packing *job)
{
    const sco_mesh_desc *desc = job->desc;
    sco_deformation *result = job->result;
    job->is_drawn = sco_calloc(job->host, result->vertex_count, sizeof *job->is_drawn);
    result->targets = sco_calloc(job->host, desc->target_count, sizeof *result->targets);
    if (!job->is_drawn || !result->targets)
        return sco_fail_memory(job->error);
    for (uint32_t i = 0; i < job->mesh->levels[0].index_count; i++)
        job->is_drawn[(desc->indices ? desc->indices[i] : i) - job->first] = true;

    bool ok = !desc->joints || (check_weights(job) && measure_joints(job));
    for (; ok && result->target_count < desc->target_count; result->target_count++)
        ok = measure_target(job, result->target_count);
    return ok;
}

static bool upload(sco_scene *scene, const packing *job)
{
    sco_deformation *result = job->result;
    uint64_t size = SCO_MAX(job->words, 1) * sizeof(uint32_t);
    uint64_t vertices =
        job->mesh->attribute_offset +
        (uint64_t)result->vertex_count * sco_vertex_layout_of(job->mesh->streams).stride;
    uint64_t most = SCO_MIN(sco_gpu_info(scene->gpu)->max_storage_range, UINT32_MAX);
    if (SCO_MAX(size, vertices) > most)
        return sco_fail(job->error, SCO_ERROR_UNSUPPORTED,
                        "its vertices or its morph targets take %.0f MiB, but this device can "
                        "deform at most %.0f",
                        (double)SCO_MAX(size, vertices) / 0x1p20, (double)most / 0x1p20);
    uint32_t *words = sco_calloc(job->host, size, 1);
    if (!words)
        return sco_fail_memory(job->error);
    if (job->desc->joints)
        pack_influences(job, words);
    for (uint32_t i = 0; i < result->target_count; i++)
        pack_target(job, i, words);
    bool uploaded = sco_asset_upload(scene, &job->mesh->asset, &result->changes,
                                     SCO_BUFFER_DESC(.label = job->desc->label, .size = size,
                                                     .usage = SCO_BUFFER_STORAGE, .data = words),
                                     job->error);
    sco_free(job->host, words);
    return uploaded;
}

bool sco_deformation_create(sco_scene *scene, sco_scene_mesh *mesh, const sco_mesh_desc *desc,
                            uint32_t first, uint32_t count, sco_buffer changes, sco_error *error)
{
    if (!desc->joints != !desc->weights)
        return sco_fail(error, SCO_ERROR_USAGE, "it needs both joints and weights, or neither");
    if (desc->target_count && !desc->targets)
        return sco_fail(error, SCO_ERROR_USAGE, "it has a target_count but no targets");
    if (!desc->joints && !desc->target_count)
        return true;
    mesh->deformation = SCO_NEW(scene->host, sco_deformation);
    if (!mesh->deformation)
        return sco_fail_memory(error);
    mesh->deformation->vertex_count = count;
    mesh->deformation->changes = changes;

    packing job = {scene->host, desc, mesh, mesh->deformation, first, .error = error};
    bool ok = measure(&job) && upload(scene, &job);
    sco_free(scene->host, job.is_drawn);
    sco_free(scene->host, job.places);
    return ok;
}

void sco_deformation_destroy(sco_scene *scene, sco_deformation *deformation)
{
    if (!deformation)
        return;
    sco_buffer_destroy(scene->gpu, deformation->changes);
    sco_free(scene->host, deformation->joints);
    sco_free(scene->host, deformation->targets);
    sco_free(scene->host, deformation);
}

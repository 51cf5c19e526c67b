/* One compute pass that writes the vertices of each copy whose pose has changed. */
#include <string.h>

#include "base/error.h"
#include "scene/animation/deform.h"
#include "scene/view.h"

#include "deform.comp.h"

enum {
    MOST_GROUPS = 65535, /* that every device dispatches */
};

typedef struct deform_job {
    sco_deform_data data;
    sco_range rest;
    sco_range changes;
    sco_range joints;
    sco_range targets;
    sco_range posed;
} deform_job;

typedef struct job_list {
    sco_pipeline pipeline;
    size_t count;
    deform_job jobs[];
} job_list;

static void record(sco_commands *commands, void *user)
{
    const job_list *list = user;
    sco_set_pipeline(commands, list->pipeline);
    for (const deform_job *job = list->jobs; job < list->jobs + list->count; job++) {
        sco_push(commands, &job->data, sizeof job->data);
        sco_bind_buffer(commands, SCO_DEFORM_BINDING_REST, job->rest);
        sco_bind_buffer(commands, SCO_DEFORM_BINDING_CHANGES, job->changes);
        sco_bind_buffer(commands, SCO_DEFORM_BINDING_JOINTS, job->joints);
        sco_bind_buffer(commands, SCO_DEFORM_BINDING_TARGETS, job->targets);
        sco_bind_buffer(commands, SCO_DEFORM_BINDING_POSED, job->posed);
        uint64_t groups = sco_divide_up(job->data.vertex_count, SCO_DEFORM_GROUP);
        sco_dispatch(commands, (uint32_t)SCO_MIN(groups, MOST_GROUPS), 1, 1);
    }
}

/* Even an empty list must be bound, so it gets room for one item. */
static bool stream(sco_frame *frame, const void *items, size_t count, size_t size, sco_range *range)
{
    void *memory = sco_frame_stream(frame, SCO_MAX(count, 1) * size, range);
    if (memory)
        memcpy(memory, items, count * size);
    return memory != NULL;
}

static bool describe_job(const sco_view *view, const sco_deformer *deformer, deform_job *job,
                         sco_error *error)
{
    const sco_deform_data *data = &deformer->data;
    sco_scene_mesh *copy = deformer->node->mesh;
    uint64_t size = (uint64_t)data->vertex_count * (3 + data->stride) * sizeof(uint32_t);
    if (!copy->buffer.id)
        copy->buffer =
            sco_buffer_create(view->scene->gpu,
                              SCO_BUFFER_DESC(.label = "posed vertices", .size = size,
                                              .usage = SCO_BUFFER_VERTEX | SCO_BUFFER_WRITABLE),
                              error);
    if (!copy->buffer.id)
        return false;
    *job = (deform_job){
        .data = *data,
        .rest = {deformer->source->buffer, .size = size},
        .changes = {copy->deformation->changes},
        .posed = {copy->buffer},
    };
    size_t joint_count = data->is_skinned ? copy->deformation->joint_count : 0;
    return (stream(view->frame, deformer->joints, joint_count, sizeof(sco_joint_data),
                   &job->joints) &&
            stream(view->frame, deformer->targets, data->target_count, sizeof(sco_target_data),
                   &job->targets)) ||
           sco_fail_memory(error);
}

/* A frame that failed may have skipped its pass, so no copy is trusted after one. */
static void forget_failed_work(sco_scene *scene)
{
    sco_deformers *deformers = &scene->deformers;
    uint64_t failed_frames = sco_gpu_failed_frames(scene->gpu);
    if (deformers->failed_frames == failed_frames)
        return;
    deformers->failed_frames = failed_frames;
    sco_deformer *deformer;
    for (uint64_t id = 0; (deformer = sco_pool_next(&deformers->all, &id));)
        deformer->is_outdated = deformers->need_pass = true;
}

static bool add_pass(sco_view *view, job_list *list, sco_error *error)
{
    list->pipeline = sco_scene_pipeline(
        view->scene, SCO_PIPELINE_DESC(.label = "deform", .compute = SCO_SPIRV(deform_comp)),
        error);
    if (!list->pipeline.id)
        return false;
    sco_pass *pass = sco_frame_add_pass(
        view->frame, SCO_PASS_DESC(.label = "scene deform", .record = record, .user = list,
                                   .user_size = sizeof *list + list->count * sizeof(deform_job)));
    for (size_t i = 0; i < list->count; i++)
        sco_pass_write_buffer(pass, list->jobs[i].posed.buffer);
    return true;
}

static bool is_due(const sco_deformer *deformer)
{
    return deformer->is_outdated && deformer->node->instance != SCO_NO_INSTANCE;
}

bool sco_poses_are_drawn(const sco_scene *scene)
{
    const sco_deformer *deformer;
    for (uint64_t id = 0; (deformer = sco_pool_next(&scene->deformers.all, &id));) {
        if (is_due(deformer))
            return false;
    }
    return true;
}

bool sco_add_deform_pass(sco_view *view, sco_error *error)
{
    sco_deformers *deformers = &view->scene->deformers;
    forget_failed_work(view->scene);
    if (!deformers->need_pass)
        return true;
    job_list *list = sco_arena_alloc(&view->scene->scratch, 1,
                                     sizeof *list + deformers->all.count * sizeof(deform_job));
    if (!list)
        return sco_fail_memory(error);
    sco_deformer *deformer;
    for (uint64_t id = 0; (deformer = sco_pool_next(&deformers->all, &id));) {
        if (is_due(deformer) && !describe_job(view, deformer, &list->jobs[list->count++], error))
            return false;
    }
    if (list->count && !add_pass(view, list, error))
        return false;
    for (uint64_t id = 0; (deformer = sco_pool_next(&deformers->all, &id));)
        deformer->is_outdated &= !is_due(deformer);
    deformers->need_pass = false;
    return true;
}

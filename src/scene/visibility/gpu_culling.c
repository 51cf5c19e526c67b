/* Chooses instances in compute, into indirect draws, so the CPU's work goes with the batches and
 * not with the instances. cull.comp tests each and counts it in its draw; gather.comp copies it to
 * its place.
 *
 * Occlusion takes two phases. The early one chooses what showed last time or is large on screen.
 * The late one tests all against the depth that those left, in the same frame, so nothing is ever
 * missing from a picture. */
#include <math.h>

#include "base/error.h"
#include "scene/view.h"

#include "cull.comp.h"
#include "gather.comp.h"

enum {
    FEWEST_INSTANCES = 512, /* below this the CPU is quicker than the passes' fixed cost */
    /* In the mean batch. Occlusion has each batch drawn twice, which costs more than it can save
     * of fewer. */
    FEWEST_TRIANGLES = 64,
    MOST_GROUPS = 65535, /* that every device dispatches */
};

typedef struct cull_job {
    sco_gpu_culling buffers;
    size_t set;
    bool clears_history;
    sco_range empty_arguments;
    sco_range batches;
    sco_image pyramid;
    sco_pipeline cull;
    sco_pipeline gather;
    sco_cull_data data;
} cull_job;

static bool has_tiny_batches(const sco_instances *instances)
{
    uint64_t work = SCO_MAX(instances->triangles, instances->solid_instances);
    return work < (uint64_t)FEWEST_TRIANGLES * instances->solid_batches;
}

bool sco_culls_on_gpu(const sco_view *view)
{
    const sco_instances *instances = &view->scene->instances;
    uint64_t most =
        SCO_MIN(sco_gpu_info(view->scene->gpu)->max_storage_range / sizeof(sco_instance_data) / 2,
                (uint64_t)MOST_GROUPS * SCO_CULL_GROUP);
    if (!instances->solid_instances || instances->all.count > most ||
        (view->desc.without & SCO_WITHOUT_INSTANCING))
        return false;
    return view->desc.culling == SCO_CULLING_GPU ||
           (view->desc.culling == SCO_CULLING_AUTO &&
            instances->solid_instances >= FEWEST_INSTANCES && !has_tiny_batches(instances));
}

void sco_gpu_culling_finish(sco_gpu *gpu, sco_gpu_culling *culling)
{
    const sco_buffer all[] = {culling->instances,    culling->bounds,      culling->history,
                              culling->choices,      culling->chosen[0],   culling->chosen[1],
                              culling->arguments[0], culling->arguments[1]};
    for (size_t i = 0; i < SCO_COUNT(all); i++)
        sco_buffer_destroy(gpu, all[i]);
}

/* The next drawing that culls sends them all. */
static bool refill_instances(void *user, uint64_t id, sco_error *error)
{
    (void)id, (void)error;
    sco_scene *scene = user;
    SCO_EACH (is_changed, &scene->instances.changed_chunks)
        *is_changed = true;
    scene->instances.has_changed_chunks = true;
    scene->culling.has_history = false;
    return true;
}

static bool reserve(sco_scene *scene, sco_buffer *buffer, const char *label, uint32_t usage,
                    uint64_t size, sco_error *error)
{
    sco_gpu *gpu = scene->gpu;
    if (buffer->id)
        return sco_buffer_size(gpu, *buffer) >= size ||
               sco_buffer_resize(gpu, *buffer, size, error);
    *buffer = sco_buffer_create(gpu,
                                SCO_BUFFER_DESC(.label = label, .usage = usage, .size = size,
                                                .refill = {refill_instances, scene}),
                                error);
    return buffer->id;
}

static bool reserve_all(sco_scene *scene, size_t set, size_t argument_size, sco_error *error)
{
    sco_gpu_culling *culling = &scene->culling;
    size_t count = scene->instances.all.count;
    if (count > culling->capacity) {
        culling->capacity = count + (culling->capacity ? count / 2 : 0);
        culling->has_history = false;
    }
    uint64_t capacity = culling->capacity;
    const uint32_t written = SCO_BUFFER_WRITABLE | SCO_BUFFER_COPY;
    return reserve(scene, &culling->instances, "instances", SCO_BUFFER_STORAGE,
                   capacity * sizeof(sco_instance_data), error) &&
           reserve(scene, &culling->bounds, "instance bounds", SCO_BUFFER_STORAGE,
                   capacity * sizeof(sco_instance_bounds), error) &&
           reserve(scene, &culling->history, "visibility history", written,
                   capacity * sizeof(uint32_t), error) &&
           reserve(scene, &culling->choices, "culling choices", written,
                   capacity * 2 * sizeof(uint32_t), error) &&
           reserve(scene, &culling->chosen[set], "chosen instances", written | SCO_BUFFER_VERTEX,
                   capacity * sizeof(sco_instance_data), error) &&
           reserve(scene, &culling->arguments[set], "draw arguments", written | SCO_BUFFER_INDIRECT,
                   argument_size, error);
}

static bool upload_range(sco_scene *scene, size_t first, size_t count, sco_error *error)
{
    const sco_instances *instances = &scene->instances;
    sco_instance_bounds *bounds = sco_arena_alloc(&scene->scratch, count, sizeof *bounds);
    if (!bounds)
        return sco_fail_memory(error);
    for (size_t i = 0; i < count; i++) {
        const sco_instance *instance = &instances->all.items[first + i];
        for (size_t axis = 0; axis < 3; axis++) {
            /* The box grows by what rounding its centre may lose. */
            bounds[i].center[axis] = (float)instance->center[axis];
            bounds[i].half_size[axis] =
                (float)(instance->half_size[axis] + fabs(instance->center[axis]) * 0x1p-23);
        }
        bounds[i].batch = sco_batch_number(instance->batch);
        bounds[i].scale = (float)instance->scale;
    }
    const size_t size = sizeof(sco_instance_data);
    return sco_buffer_write(scene->gpu, scene->culling.bounds, first * sizeof *bounds, bounds,
                            count * sizeof *bounds, error) &&
           sco_buffer_write(scene->gpu, scene->culling.instances, first * size,
                            instances->data.items + first, count * size, error);
}

static bool upload_changes(sco_scene *scene, sco_error *error)
{
    sco_instances *instances = &scene->instances;
    bool *changed = instances->changed_chunks.items;
    size_t chunks =
        instances->has_changed_chunks ? sco_divide_up(instances->all.count, SCO_INSTANCE_CHUNK) : 0;
    for (size_t start = 0, end = 0; start < chunks; start = ++end) {
        while (end < chunks && changed[end])
            end++;
        size_t first = start * SCO_INSTANCE_CHUNK;
        if (end > start &&
            !upload_range(scene, first,
                          SCO_MIN(end * SCO_INSTANCE_CHUNK, instances->all.count) - first, error))
            return false;
        for (size_t i = start; i < end; i++)
            changed[i] = false;
    }
    instances->has_changed_chunks = false;
    return true;
}

/* Streams each batch's record and its draws with no instances yet, and lists the batches. */
static bool describe_batches(sco_view *view, cull_job *job, sco_selection *selection,
                             sco_error *error)
{
    const sco_instances *instances = &view->scene->instances;
    size_t count = instances->batches.used;
    sco_batch_data *records = sco_frame_stream(view->frame, count * sizeof *records, &job->batches);
    sco_indexed_arguments(*arguments)[SCO_MAX_DETAIL_LEVELS] =
        sco_frame_stream(view->frame, count * sizeof *arguments, &job->empty_arguments);
    selection->draws =
        sco_arena_alloc(&view->scene->scratch, instances->solid_batches, sizeof *selection->draws);
    if (!records || !arguments || !selection->draws)
        return sco_fail_memory(error);

    for (size_t i = 0; i < instances->order.count; i++) {
        const sco_batch *batch = instances->order.items[i];
        bool is_solid = i < instances->solid_batches;
        sco_batch_data record = {.first = batch->first,
                                 .level_count = is_solid ? batch->mesh->level_count : 0};
        for (uint32_t level = 0; level < record.level_count; level++) {
            const sco_detail_level *detail = &batch->mesh->levels[level];
            record.errors[level] = detail->error;
            arguments[sco_batch_number(batch)][level] =
                (sco_indexed_arguments){detail->index_count, .first_index = detail->first_index};
        }
        records[sco_batch_number(batch)] = record;
        if (is_solid)
            selection->draws[selection->count++] = (sco_selected_draw){batch};
    }
    return true;
}

static void record_reset(sco_commands *commands, void *user)
{
    const cull_job *job = user;
    sco_copy_buffer(commands, (sco_range){job->buffers.arguments[job->set]}, job->empty_arguments);
    if (job->clears_history)
        sco_fill_buffer(commands, (sco_range){job->buffers.history}, 0);
}

static void dispatch(sco_commands *commands, const cull_job *job, sco_pipeline pipeline)
{
    sco_set_pipeline(commands, pipeline);
    sco_bind_data(commands, SCO_CULL_BINDING_DATA, &job->data, sizeof job->data);
    sco_bind_buffer(commands, SCO_CULL_BINDING_BATCHES, job->batches);
    sco_bind_buffer(commands, SCO_CULL_BINDING_ARGUMENTS,
                    (sco_range){job->buffers.arguments[job->set]});
    sco_bind_buffer(commands, SCO_CULL_BINDING_CHOICES, (sco_range){job->buffers.choices});
    sco_dispatch(commands, (uint32_t)sco_divide_up(job->data.count, SCO_CULL_GROUP), 1, 1);
}

static void record_cull(sco_commands *commands, void *user)
{
    const cull_job *job = user;
    sco_bind_buffer(commands, SCO_CULL_BINDING_INPUT, (sco_range){job->buffers.bounds});
    sco_bind_buffer(commands, SCO_CULL_BINDING_OUTPUT, (sco_range){job->buffers.history});
    sco_bind_image(commands, SCO_CULL_BINDING_PYRAMID, job->pyramid, (sco_sampler){0});
    dispatch(commands, job, job->cull);
}

static void record_gather(sco_commands *commands, void *user)
{
    const cull_job *job = user;
    sco_bind_buffer(commands, SCO_CULL_BINDING_INPUT, (sco_range){job->buffers.instances});
    sco_bind_buffer(commands, SCO_CULL_BINDING_OUTPUT, (sco_range){job->buffers.chosen[job->set]});
    dispatch(commands, job, job->gather);
}

static void add_passes(sco_frame *frame, cull_job *job)
{
    const sco_gpu_culling *buffers = &job->buffers;
    sco_buffer arguments = buffers->arguments[job->set];
#define PASS(...) \
    sco_frame_add_pass(frame, SCO_PASS_DESC(.user = job, .user_size = sizeof *job, __VA_ARGS__))
    PASS(.label = "scene reset draws", .record = record_reset, .copy = true,
         .write_buffers = {arguments, job->clears_history ? buffers->history : arguments});
    PASS(.label = "scene cull", .record = record_cull, .reads = {job->pyramid},
         .write_buffers = {arguments, buffers->choices, buffers->history});
    PASS(.label = "scene gather", .record = record_gather, .read_buffers = {buffers->choices},
         .write_buffers = {arguments, buffers->chosen[job->set]});
#undef PASS
}

static sco_cull_data describe_lookout(const sco_view *view, const sco_lookout *lookout)
{
    return (sco_cull_data){
        .view = *lookout->data,
        .blocks = {(float)view->width / SCO_PYRAMID_BLOCK, (float)view->height / SCO_PYRAMID_BLOCK},
        .detail = sco_lookout_detail(lookout),
        .count = (uint32_t)view->scene->instances.all.count,
    };
}

bool sco_select_on_gpu(sco_view *view, const sco_lookout *lookout, uint32_t phase,
                       sco_image pyramid, sco_selection *selection, sco_error *error)
{
    sco_scene *scene = view->scene;
    cull_job job = {.set = phase == SCO_CULL_LATE,
                    .pyramid = pyramid.id ? pyramid : scene->black,
                    .data = describe_lookout(view, lookout)};
    job.cull =
        sco_scene_pipeline(scene,
                           SCO_PIPELINE_DESC(.label = "cull", .compute = SCO_SPIRV(cull_comp),
                                             .constants = {phase}, .constant_count = 1),
                           error);
    job.gather = sco_scene_pipeline(
        scene, SCO_PIPELINE_DESC(.label = "gather", .compute = SCO_SPIRV(gather_comp)), error);
    *selection = (sco_selection){0};
    if (!job.cull.id || !job.gather.id || !describe_batches(view, &job, selection, error) ||
        !reserve_all(scene, job.set, job.empty_arguments.size, error) ||
        !upload_changes(scene, error))
        return false;

    job.buffers = scene->culling;
    job.clears_history = !scene->culling.has_history;
    scene->culling.has_history = true;
    add_passes(view->frame, &job);
    selection->instances = (sco_range){job.buffers.chosen[job.set]};
    selection->arguments = job.buffers.arguments[job.set];
    return true;
}

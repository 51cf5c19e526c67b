/* Bins lights into the cells of the view's frustum. Each light sets its own bits, so the work goes
 * with the clusters that lights touch. */
#include <math.h>

#include "base/util.h"
#include "scene/view.h"

#include "bin.comp.h"

enum {
    FEWEST_LIGHTS = 8, /* below this, a loop over all is quicker */
    CLUSTER_COUNT = SCO_CLUSTER_COLUMNS * SCO_CLUSTER_ROWS * SCO_CLUSTER_SLICES,
};

typedef struct bin_job {
    sco_view_data camera;
    sco_lighting_data data;
    sco_pipeline pipeline;
    sco_range lights;
    sco_range clusters;
    uint32_t count;
} bin_job;

static uint32_t summary_words(size_t lights)
{
    return (uint32_t)sco_divide_up(sco_divide_up(lights, 32), 32);
}

static uint32_t cluster_words(size_t lights)
{
    return summary_words(lights) + (uint32_t)sco_divide_up(lights, 32);
}

/* For all of the scene's lights, so that no second view in a frame has to resize it. */
static bool reserve(sco_scene *scene, sco_error *error)
{
    sco_buffer *buffer = &scene->lights.clusters;
    uint64_t size = sizeof(uint32_t) * CLUSTER_COUNT * cluster_words(scene->lights.all.count);
    if (buffer->id)
        return sco_buffer_size(scene->gpu, *buffer) >= size ||
               sco_buffer_resize(scene->gpu, *buffer, size, error);
    *buffer = sco_buffer_create(scene->gpu,
                                SCO_BUFFER_DESC(.label = "light clusters", .size = size,
                                                .usage = SCO_BUFFER_WRITABLE | SCO_BUFFER_COPY),
                                error);
    return buffer->id;
}

/* Spreads the slices over the depths that lights reach. The first and last take what is beyond. */
static void fit_slices(const sco_view *view, const sco_light_data *lights, uint32_t count,
                       sco_lighting_data *data)
{
    const float *forward = view->data.forward;
    float near = 1;
    float far = 0;
    for (uint32_t i = 0; i < count; i++) {
        const float *at = lights[i].position;
        float depth = at[0] * forward[0] + at[1] * forward[1] + at[2] * forward[2];
        near = fminf(near, depth - 1 / at[3]);
        far = fmaxf(far, depth + 1 / at[3]);
    }
    far = SCO_CLAMP(far, 1e-7f, 1);
    near = SCO_CLAMP(near, far / 256, far * 0.99f);
    if (!view->data.orthographic) {
        near = log2f(near);
        far = log2f(far);
    }
    data->first_depth = near;
    data->slice_scale = SCO_CLUSTER_SLICES / (far - near);
}

static void record_clear(sco_commands *commands, void *user)
{
    const bin_job *job = user;
    sco_fill_buffer(commands, job->clusters, 0);
}

static void record_bin(sco_commands *commands, void *user)
{
    const bin_job *job = user;
    sco_set_pipeline(commands, job->pipeline);
    sco_bind_data(commands, SCO_BINDING_VIEW, &job->camera, sizeof job->camera);
    sco_bind_data(commands, SCO_BINDING_LIGHTING, &job->data, sizeof job->data);
    sco_bind_buffer(commands, SCO_BINDING_LIGHTS, job->lights);
    sco_bind_buffer(commands, SCO_BINDING_CLUSTERS, job->clusters);
    sco_dispatch(commands, job->count, 1, 1);
}

bool sco_add_cluster_passes(sco_view *view, const sco_light_data *lights, uint32_t count,
                            sco_lighting_data *data, sco_error *error)
{
    if (count < FEWEST_LIGHTS || (view->desc.without & SCO_WITHOUT_LIGHT_CLUSTERS))
        return true;
    sco_pipeline pipeline = sco_scene_pipeline(
        view->scene, SCO_PIPELINE_DESC(.label = "bin lights", .compute = SCO_SPIRV(bin_comp)),
        error);
    if (!pipeline.id || !reserve(view->scene, error))
        return false;
    data->summary_words = summary_words(count);
    data->cluster_words = cluster_words(count);
    fit_slices(view, lights, count, data);

    sco_buffer buffer = view->scene->lights.clusters;
    sco_range clusters = {buffer, .size = sizeof(uint32_t) * CLUSTER_COUNT * data->cluster_words};
    bin_job job = {view->data, *data, pipeline, view->lighting.lights, clusters, count};
    sco_frame_add_pass(view->frame,
                       SCO_PASS_DESC(.label = "scene clear clusters", .copy = true,
                                     .record = record_clear, .user = &job, .user_size = sizeof job,
                                     .write_buffers = {buffer}));
    sco_frame_add_pass(view->frame, SCO_PASS_DESC(.label = "scene bin lights", .record = record_bin,
                                                  .user = &job, .user_size = sizeof job,
                                                  .write_buffers = {buffer}));
    view->lighting.clusters = clusters;
    view->lighting.features |= SCO_LIGHTING_CLUSTERS;
    return true;
}

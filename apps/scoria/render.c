/* scoria render. Reading overlaps the device's start, and writing overlaps its end. */
#include <stdlib.h>

#include "loading.h"
#include "options.h"
#include "output.h"

typedef struct render_job {
    const cli_settings *settings;
    sco_host *host;
    model_load model;
    environment_load light;
    sco_gpu *gpu;
    sco_scene *scene;
    output_target output;
    sco_picture picture;
    exit_status write_status;
} render_job;

static exit_status start(render_job *job)
{
    const cli_settings *settings = job->settings;
    sco_task *model_task = sco_task_start(job->host, load_model, &job->model);
    sco_task *light_task = sco_task_start(job->host, load_environment, &job->light);

    sco_error error;
    job->gpu =
        sco_gpu_create(SCO_GPU_DESC(.host = job->host, .profile = settings->profile,
                                    .device = settings->device, .validate = settings->validate),
                       &error);
    if (job->gpu)
        job->scene = sco_scene_create(job->gpu, &error);

    sco_task_finish(light_task);
    sco_task_finish(model_task);
    if (job->model.error.code != SCO_OK)
        return report_file_error(&job->model.error);
    if (job->light.error.code != SCO_OK)
        return report_file_error(&job->light.error);
    if (!job->scene)
        return report_device_error(&error);

    const sco_device_info *device = sco_gpu_info(job->gpu);
    uint32_t most = device->max_image_size;
    if (settings->size.width > most || settings->size.height > most)
        return report(STATUS_USAGE, "--size takes at most %ux%u on %s", most, most, device->name);
    return STATUS_DONE;
}

/* Frees each input once the device has it, to keep the peak of memory low. */
static bool fill_scene(render_job *job, sco_error *error)
{
    uint64_t start = sco_now();
    if (!sco_scene_set_environment(job->scene, job->light.environment, error))
        return false;
    release_environment(&job->light);
    if (!sco_scene_add_model(job->scene, job->model.model, NULL, error).id)
        return false;
    release_model(&job->model);
    sco_trace_span(job->host, "fill the scene", start);
    return true;
}

static bool draw(render_job *job, sco_image target, sco_error *error)
{
    const cli_settings *settings = job->settings;
    const float *color = settings->background.color;
    int usual_tone = job->output.type == SCO_PICTURE_EXR ? SCO_TONE_NONE : SCO_TONE_NEUTRAL;

    sco_frame *frame = sco_frame_begin(job->gpu);
    sco_scene_draw(
        job->scene, frame,
        &(sco_draw_desc){
            .struct_size = sizeof(sco_draw_desc),
            .target = target,
            .camera = job->model.camera,
            .background = settings->background.kind,
            .background_color = {color[0], color[1], color[2]},
            .tone_mapper = settings->tone_mapper < 0 ? usual_tone : settings->tone_mapper,
            .exposure = (float)settings->exposure,
            .samples = settings->samples,
            .anisotropy = (float)settings->anisotropy,
            .no_depth_test = settings->no_depth_test,
        });
    return sco_frame_submit(frame, error);
}

static bool take_picture(render_job *job, sco_error *error)
{
    uint64_t start = sco_now();
    bool floats = job->output.type == SCO_PICTURE_EXR;
    sco_picture *picture = &job->picture;
    picture->width = job->settings->size.width;
    picture->height = job->settings->size.height;
    picture->format = floats ? SCO_PIXEL_RGBA16F : SCO_PIXEL_RGBA8;

    sco_image target = sco_image_create(
        job->gpu,
        SCO_IMAGE_DESC(.label = "picture", .width = picture->width, .height = picture->height,
                       .format = floats ? SCO_FORMAT_RGBA16F : SCO_FORMAT_RGBA8),
        error);
    if (!target.id || !draw(job, target, error))
        return false;

    size_t size = sco_pixel_size(picture->format) * picture->width * picture->height;
    picture->pixels = malloc(size);
    if (!picture->pixels) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "there is no memory for a picture this large"};
        return false;
    }
    bool done = sco_image_read(job->gpu, target, NULL, picture->pixels, size, error);
    sco_trace_span(job->host, "draw the picture", start);
    return done;
}

static void write_picture(void *user)
{
    render_job *job = user;
    uint64_t start = sco_now();
    job->write_status = output_write(&job->output, &job->picture, job->host);
    sco_trace_span(job->host, "write the picture", start);
}

exit_status run_render(const cli_settings *settings, sco_host *host)
{
    render_job job = {
        .settings = settings,
        .host = host,
        .model = {.settings = settings, .host = host},
        .light = {.path = settings->environment, .host = host},
    };
    exit_status status = output_plan(&job.output, settings->output, settings->model);
    if (status == STATUS_DONE)
        status = start(&job);

    sco_error error;
    if (status == STATUS_DONE && !(fill_scene(&job, &error) && take_picture(&job, &error)))
        status = report_device_error(&error);

    sco_task *writing = status == STATUS_DONE ? sco_task_start(host, write_picture, &job) : NULL;
    release_model(&job.model);
    release_environment(&job.light);
    sco_scene_destroy(job.scene);
    sco_gpu_destroy(job.gpu);
    sco_task_finish(writing);
    free(job.picture.pixels);
    return status == STATUS_DONE ? job.write_status : status;
}

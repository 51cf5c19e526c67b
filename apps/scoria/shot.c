#include "shot.h"

#include <stdlib.h>

#include "heap.h"
#include "recovery.h"
#include "refining.h"

typedef struct device_start {
    cli_shot *shot;
    sco_error error;
} device_start;

static void start_device(void *user)
{
    device_start *job = user;
    cli_shot *shot = job->shot;
    const cli_settings *settings = shot->settings;
    shot->gpu = sco_gpu_create(
        SCO_GPU_DESC(.host = shot->host, .profile = settings->profile, .device = settings->device,
                     .validate = settings->validate, .measure = settings->stats,
                     .memory_budget = settings->memory_budget),
        &job->error);
    if (shot->gpu)
        shot->scene = sco_scene_create(shot->gpu, &job->error);
}

static exit_status start(cli_shot *shot, bool has_model)
{
    const cli_settings *settings = shot->settings;
    /* The device's start cannot be shared out. On a worker it has a core to itself, where on this
     * thread it would compete with the decoders for one, and end long after them. */
    device_start opening = {shot};
    sco_task *device_task = sco_task_start(shot->host, start_device, &opening);
    sco_task *light_task = sco_task_start(shot->host, load_environment, &shot->light);
    sco_task *model_task = has_model ? sco_task_start(shot->host, load_model, &shot->model) : NULL;
    sco_task_finish(device_task);
    sco_task_finish(light_task);
    sco_task_finish(model_task);
    if (shot->model.error.code != SCO_OK)
        return report_file_error(&shot->model.error);
    if (shot->light.error.code != SCO_OK)
        return report_file_error(&shot->light.error);
    if (!shot->scene)
        return report_device_error(&opening.error);

    const sco_device_info *device = sco_gpu_info(shot->gpu);
    uint32_t most = device->max_image_size;
    if (settings->size.width > most || settings->size.height > most)
        return report(STATUS_USAGE, "--size takes at most %ux%u on %s", most, most, device->name);
    return has_model ? film_plan(&shot->film, settings, shot->model.model) : STATUS_DONE;
}

bool add_extras(const cli_settings *settings, sco_gpu *gpu, sco_scene *scene, sco_node root,
                demo_extras **extras, sco_error *error)
{
    if (settings->model)
        return true;
    demo_extras_desc desc = {gpu, scene, root, settings->instances, settings->lights};
    *extras = demo_extras_create(&desc, error);
    return *extras;
}

/* Each input is freed once the device has it, to keep the peak of memory low. */
static bool set_light(cli_shot *shot, sco_error *error)
{
    uint64_t start = sco_now();
    bool is_set;
    unsigned tries = 0;
    do
        is_set = sco_scene_set_environment(shot->scene, shot->light.environment, error);
    while (!is_set && recover(shot->gpu, &tries, error));
    release_environment(&shot->light);
    sco_trace_span(shot->host, "light the scene", start);
    return is_set;
}

/* The model was freed once the device had it, so it is read again. */
static bool refill_model(void *user, uint64_t root, sco_error *error)
{
    const cli_shot *shot = user;
    model_load again = {.settings = shot->settings, .host = shot->host};
    read_model(&again, (sco_model_load_desc){0});
    if (!again.model)
        *error = again.error;
    bool is_filled =
        again.model && sco_scene_refill_model(shot->scene, (sco_node){root}, again.model, error);
    release_model(&again);
    return is_filled;
}

static void drop_pixels(void *user, uint32_t index)
{
    model_load *load = user;
    const sco_picture *picture = &load->model->images[index].picture;
    bool is_large = (uint64_t)picture->width * picture->height >= 1024 * 1024;
    sco_model_drop_pixels(load->model, index);
    load->lacks_pixels = true;
    if (is_large)
        give_back_free_pages();
}

/* A try that failed may have used some of the images up. */
static bool make_whole(model_load *load, sco_error *error)
{
    if (!load->lacks_pixels)
        return true;
    release_model(load);
    load_model(load);
    if (!load->model)
        *error = load->error;
    return load->model;
}

static bool try_to_stage(cli_shot *shot, sco_error *error)
{
    if (!make_whole(&shot->model, error))
        return false;
    sco_add_model_desc *how =
        SCO_ADD_MODEL_DESC(.refill = {refill_model, shot},
                           .on_image_done = shot->settings->model ? drop_pixels : NULL,
                           .user = &shot->model);
    if (film_stage(&shot->film, shot->settings, shot->scene, shot->model.model, &shot->model.camera,
                   *how, error) &&
        add_extras(shot->settings, shot->gpu, shot->scene, shot->film.root, &shot->extras, error))
        return true;
    sco_node_destroy(shot->scene, shot->film.root);
    shot->film.root = (sco_node){0};
    return false;
}

bool shot_stage(cli_shot *shot, sco_error *error)
{
    uint64_t start = sco_now();
    bool is_staged;
    unsigned tries = 0;
    do
        is_staged = try_to_stage(shot, error);
    while (!is_staged && (make_room(shot->scene, error) || recover(shot->gpu, &tries, error)));
    release_model(&shot->model);
    sco_trace_span(shot->host, "fill the scene", start);
    return is_staged;
}

void shot_clear(cli_shot *shot)
{
    release_model(&shot->model);
    if (shot->film.root.id)
        sco_node_destroy(shot->scene, shot->film.root);
    sco_scene_restore(shot->scene);
    shot->film = (cli_film){0};
    shot->next_frame = 0;
}

static exit_status prepare(cli_shot *shot, const cli_settings *settings, sco_host *host,
                           bool is_float, bool has_model)
{
    *shot = (cli_shot){
        .settings = settings,
        .host = host,
        .model = {.settings = settings, .host = host},
        .light = {.path = settings->environment, .limits = settings->limits, .host = host},
        .is_float = is_float,
    };
    exit_status status = start(shot, has_model);
    if (status != STATUS_DONE)
        return status;
    sco_error error;
    shot->target =
        sco_image_create(shot->gpu,
                         SCO_IMAGE_DESC(.label = "picture", .width = settings->size.width,
                                        .height = settings->size.height,
                                        .format = is_float ? SCO_FORMAT_RGBA16F : SCO_FORMAT_RGBA8),
                         &error);
    bool is_ready =
        shot->target.id && set_light(shot, &error) && (!has_model || shot_stage(shot, &error));
    return is_ready ? STATUS_DONE : report_device_error(&error);
}

exit_status shot_open(cli_shot *shot, const cli_settings *settings, sco_host *host, bool is_float)
{
    return prepare(shot, settings, host, is_float, true);
}

exit_status shot_open_empty(cli_shot *shot, const cli_settings *settings, sco_host *host,
                            bool is_float)
{
    return prepare(shot, settings, host, is_float, false);
}

sco_draw_desc describe_drawing(const cli_settings *settings, sco_image target, sco_camera camera)
{
    const float *color = settings->background.color;
    return (sco_draw_desc){
        .struct_size = sizeof(sco_draw_desc),
        .target = target,
        .camera = camera,
        .background = settings->background.kind,
        .background_color = {color[0], color[1], color[2]},
        .tone_mapper = settings->tone_mapper < 0 ? SCO_TONE_NEUTRAL : settings->tone_mapper,
        .exposure = (float)settings->exposure,
        .samples = settings->quality == QUALITY_FAST ? 1 : settings->samples,
        .anisotropy = (float)settings->anisotropy,
        .no_depth_test = settings->no_depth_test,
        .shading = settings->shading,
        .culling = settings->culling,
        .debug_view = settings->debug_view,
        .wireframe = settings->wireframe,
        .grid = settings->grid,
        .no_shadows = settings->no_shadows,
        .ground = settings->ground,
        .ambient_occlusion = settings->ambient_occlusion,
        .bloom = settings->bloom ? 0.05f : 0,
        .fxaa = settings->fxaa || settings->quality == QUALITY_FAST,
    };
}

bool shot_draw(cli_shot *shot, sco_error *error)
{
    sco_camera camera;
    uint32_t number = shot->next_frame++;
    if (!film_seek(&shot->film, number, &camera, error) ||
        !demo_extras_seek(shot->extras, film_time(&shot->film, number), error))
        return false;
    sco_draw_desc drawing = describe_drawing(shot->settings, shot->target, camera);
    drawing.stage = shot->film.has_box ? shot->film.box : NULL;
    if (shot->is_float && shot->settings->tone_mapper < 0)
        drawing.tone_mapper = SCO_TONE_NONE;

    sco_frame *frame = sco_frame_begin(shot->gpu);
    demo_extras_update(shot->extras, frame);
    sco_scene_draw(shot->scene, frame, &drawing);
    /* The plain drawing has posed the meshes, for the refiner to read. */
    return sco_frame_submit(frame, error) &&
           (shot->settings->quality != QUALITY_BEST ||
            draw_refined(shot->gpu, shot->scene, drawing, (uint32_t)shot->settings->steps, error));
}

bool shot_take(cli_shot *shot, sco_picture *picture, sco_error *error)
{
    uint64_t start = sco_now();
    picture->width = shot->settings->size.width;
    picture->height = shot->settings->size.height;
    picture->format = shot->is_float ? SCO_PIXEL_RGBA16F : SCO_PIXEL_RGBA8;

    size_t size = sco_pixel_size(picture->format) * picture->width * picture->height;
    picture->pixels = malloc(size);
    if (!picture->pixels) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "there is no memory for a picture this large"};
        return false;
    }
    uint32_t number = shot->next_frame;
    bool done;
    unsigned tries = 0;
    do {
        shot->next_frame = number;
        done = shot_draw(shot, error) &&
               sco_image_read(shot->gpu, shot->target, NULL, picture->pixels, size, error);
    } while (!done && (make_room(shot->scene, error) || recover(shot->gpu, &tries, error)));
    sco_trace_span(shot->host, "draw the picture", start);
    return done;
}

void shot_close(cli_shot *shot)
{
    release_model(&shot->model);
    release_environment(&shot->light);
    demo_extras_destroy(shot->extras);
    sco_scene_destroy(shot->scene);
    sco_gpu_destroy(shot->gpu);
}

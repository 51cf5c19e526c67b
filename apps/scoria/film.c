#include "film.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "camera.h"
#include "sequence.h"
#include "values.h"

static const double default_fps = 30;
static const double turn_seconds = 4;
/* Framing looks at about this many vertices in all, but never at fewer poses than that. */
static const double framing_budget = 4e6;
static const double fewest_poses = 12;

bool find_animation(const sco_model *model, const char *name, uint32_t *index)
{
    for (*index = 0; *index < model->animation_count; ++*index) {
        if (strcmp(model->animations[*index].name, name) == 0)
            return true;
    }
    unsigned long number = 0;
    const char *end = read_whole_number(name, &number);
    *index = (uint32_t)number;
    return end && !*end && number < model->animation_count;
}

static exit_status report_missing(const cli_settings *settings, const sco_model *model)
{
    const char *file = settings->model ? settings->model : "the built-in scene";
    if (!model->animation_count)
        return report(STATUS_USAGE, "%s: has no animations%s", file,
                      settings->animation || settings->time >= 0
                          ? ""
                          : ", so its frames would all be the same without --turntable");
    char list[600];
    size_t length = 0;
    for (uint32_t i = 0; i < model->animation_count && length < sizeof list; i++)
        length += (size_t)snprintf(list + length, sizeof list - length, "%s%u '%s'", i ? ", " : "",
                                   i, model->animations[i].name);
    return report(STATUS_USAGE, "%s: has no animation '%s', only %s%s", file, settings->animation,
                  list, length < sizeof list ? "" : "...; 'scoria info' lists them all");
}

exit_status film_plan(cli_film *film, const cli_settings *settings, const sco_model *model)
{
    bool is_sequence = wants_sequence(settings);
    *film = (cli_film){
        .frame_count = (uint32_t)settings->frames,
        .fps = settings->fps > 0 ? settings->fps : default_fps,
        .is_animated =
            settings->animation || settings->time >= 0 || (is_sequence && !settings->turntable),
        .start = fmax(settings->time, 0),
        .turns = settings->turntable,
    };
    double seconds = turn_seconds;
    if (film->is_animated) {
        bool is_found = settings->animation
                            ? find_animation(model, settings->animation, &film->animation)
                            : model->animation_count > 0;
        if (!is_found)
            return report_missing(settings, model);
        double duration = model->animations[film->animation].duration;
        film->loop = is_sequence || settings->frames ? duration : 0;
        if (duration > film->start || !film->turns)
            seconds = duration - film->start;
    }
    if (film->frame_count)
        return STATUS_DONE;

    /* The slack keeps a duration that was rounded up to a float from adding a frame. */
    double count = is_sequence ? fmax(ceil(seconds * film->fps - 1e-3), 1) : 1;
    if (count > MOST_FRAMES)
        return report(STATUS_USAGE, "the animation lasts for more than %d frames; give --frames",
                      MOST_FRAMES);
    film->frame_count = (uint32_t)count;
    return STATUS_DONE;
}

double film_time(const cli_film *film, uint32_t frame)
{
    double seconds = film->start + frame / film->fps;
    if (film->loop > 0 && (float)seconds > film->loop)
        seconds = fmod(seconds, film->loop);
    return film->is_animated ? seconds : 0;
}

static bool pose_frame(const cli_film *film, uint32_t frame, sco_error *error)
{
    double seconds = film_time(film, frame);
    return !film->is_animated ||
           sco_animation_apply(film->scene, film->root, film->animation, seconds, error);
}

/* A copy of the model's nodes that follows the scene's. */
typedef struct mirror {
    const cli_film *film;
    const sco_node *handles;
    sco_model_node *nodes;
    uint32_t node_count;
    float *weights;
    double frames_apart;
    sco_error *error;
    bool has_failed;
} mirror;

static uint32_t weight_count(const sco_model_node *node)
{
    return node->mesh ? node->mesh->target_count : 0;
}

static void take_pose(void *user, size_t pose)
{
    mirror *copy = user;
    sco_scene *scene = copy->film->scene;
    bool ok =
        pose_frame(copy->film, (uint32_t)lround((double)pose * copy->frames_apart), copy->error);
    float *weights = copy->weights;
    for (uint32_t i = 0; ok && i < copy->node_count; i++) {
        sco_model_node *node = &copy->nodes[i];
        uint32_t count = weight_count(node);
        ok = sco_node_world(scene, copy->handles[i], node->world, copy->error) &&
             sco_node_morph_weights(scene, copy->handles[i], weights, count, copy->error);
        node->morph_weights = count ? weights : NULL;
        weights += count;
    }
    copy->has_failed |= !ok;
}

static bool fail_memory(sco_error *error)
{
    *error = (sco_error){SCO_ERROR_HOST_MEMORY, "out of memory"};
    return false;
}

static bool frame_poses(cli_film *film, const cli_settings *settings, const sco_model *model,
                        const sco_node *handles, sco_error *error)
{
    size_t weights = 0;
    for (uint32_t i = 0; i < model->node_count; i++)
        weights += weight_count(&model->nodes[i]);
    double corners = 3 * (double)model->triangle_count + model->node_count + 1;
    double poses = fmin(fmax(floor(framing_budget / corners), fewest_poses), film->frame_count);
    mirror copy = {
        .film = film,
        .handles = handles,
        .nodes = calloc(model->node_count + (size_t)1, sizeof *copy.nodes),
        .node_count = model->node_count,
        .weights = calloc(weights + 1, sizeof *copy.weights),
        .frames_apart = (film->frame_count - 1) / fmax(poses - 1, 1),
        .error = error,
    };
    bool has_memory = copy.nodes && copy.weights;
    if (has_memory) {
        for (uint32_t i = 0; i < model->node_count; i++)
            copy.nodes[i] = model->nodes[i];
        framing_subject subject = {model, copy.nodes, (size_t)poses, take_pose, &copy, film->turns};
        film->camera = frame_moving(settings, &subject, film->box);
    }
    free(copy.nodes);
    free(copy.weights);
    return has_memory ? !copy.has_failed : fail_memory(error);
}

static bool aim(cli_film *film, const cli_settings *settings, const sco_model *model,
                const sco_node *handles, sco_error *error)
{
    memcpy(film->box, model->bounds_min, sizeof model->bounds_min);
    memcpy(film->box + 3, model->bounds_max, sizeof model->bounds_max);
    sco_camera at_rest = film->camera;
    if (film->is_animated) {
        if (!frame_poses(film, settings, model, handles, error))
            return false;
    } else if (film->turns) {
        framing_subject subject = subject_at_rest(model);
        subject.turns = true;
        film->camera = frame_moving(settings, &subject, film->box);
    }
    if (film->is_animated && settings->camera) {
        film->camera = at_rest;
        film->camera.node = handles[find_camera(model, settings->camera)->node - model->nodes];
    }
    vector corner = vector_load(film->box);
    vector diagonal = vector_between(corner, vector_load(film->box + 3));
    film->pivot = settings->target.count ? vector_load(settings->target.values)
                                         : vector_step(corner, diagonal, 0.5);
    /* The scene leaves out what is absurdly far away, so such a box would not suit it. */
    film->has_box = vector_length(corner) + vector_length(diagonal) < 1e29;
    return true;
}

bool film_stage(cli_film *film, const cli_settings *settings, sco_scene *scene,
                const sco_model *model, const sco_camera *at_rest, sco_add_model_desc how,
                sco_error *error)
{
    sco_node *handles = calloc(model->node_count + (size_t)1, sizeof *handles);
    if (!handles)
        return fail_memory(error);
    film->scene = scene;
    film->camera = *at_rest;
    how.nodes = handles;
    how.detail_levels = settings->detail_levels;
    film->root = sco_scene_add_model(scene, model, &how, error);
    bool ok = film->root.id && aim(film, settings, model, handles, error);
    free(handles);
    return ok;
}

/* About the vertical through `pivot`, from +Z towards +X. */
static void turn(double point[3], vector pivot, double angle)
{
    vector arm = vector_between(pivot, vector_load(point));
    point[0] = pivot.x + arm.x * cos(angle) + arm.z * sin(angle);
    point[2] = pivot.z + arm.z * cos(angle) - arm.x * sin(angle);
}

bool film_seek(const cli_film *film, uint32_t frame, sco_camera *camera, sco_error *error)
{
    *camera = film->camera;
    if (film->turns) {
        double angle = 2 * M_PI * frame / film->frame_count;
        turn(camera->eye, film->pivot, angle);
        turn(camera->target, film->pivot, angle);
        turn(camera->up, (vector){0}, angle);
    }
    return pose_frame(film, frame, error);
}

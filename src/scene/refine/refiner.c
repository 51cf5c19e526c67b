/* Keeps the tree that rays walk, and the running mean of the steps. */
#include "scene/refine/refiner.h"

#include <math.h>

#include "base/error.h"
#include "base/hash.h"

#include "accumulate.comp.h"

enum {
    TREE_WIDTH = 1 << SCO_TREE_WIDTH_BITS,
    GROUP_SIDE = 8, /* of accumulate.comp */
};

struct sco_refiner {
    sco_scene *scene;
    uint64_t version; /* the scene's, when the tree was made */
    sco_tree_space space;
    sco_image tree;
    uint32_t texel_count;

    sco_image mean;
    uint32_t width;
    uint32_t height;
    uint64_t view_key; /* of what the mean shows */
    uint32_t steps;
};

typedef struct accumulation {
    sco_pipeline pipeline;
    sco_image images[3]; /* this step, the mean, and its copy for the passes that follow */
    uint32_t groups[2];
    float share;
} accumulation;

static sco_tree_space space_around(const sco_box *bounds)
{
    double side = 1e-30;
    for (size_t i = 0; i < 3; i++)
        side = fmax(side, bounds->max[i] - bounds->min[i]);
    /* The margin gives flat boxes at the edge some depth. */
    double margin = side / 1024;
    return (sco_tree_space){
        {bounds->min[0] - margin, bounds->min[1] - margin, bounds->min[2] - margin},
        SCO_TREE_SIDE / (side + 2 * margin)};
}

/* Its owner makes a new one, as after any change. */
static bool outdate(void *user, uint64_t id, sco_error *error)
{
    (void)id, (void)error;
    sco_scene *scene = user;
    scene->version++;
    return true;
}

static bool make_tree(sco_refiner *refiner, sco_error *error)
{
    sco_scene *scene = refiner->scene;
    uint64_t count = scene->instances.triangles;
    uint64_t most = (uint64_t)sco_gpu_info(scene->gpu)->max_image_size * TREE_WIDTH / 5;
    if (count > most)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "the scene has %llu triangles, and this device can refine at most %llu",
                        (unsigned long long)count, (unsigned long long)most);
    refiner->texel_count = (uint32_t)sco_tree_texels(count);
    uint32_t rows = refiner->texel_count / TREE_WIDTH + 1;
    size_t size = (size_t)rows * TREE_WIDTH * sizeof(uint32_t[4]);
    sco_triangle *triangles = sco_alloc(scene->host, (count + 1) * sizeof *triangles);
    void *texels = sco_alloc(scene->host, size);
    if (!triangles || !texels) {
        sco_fail_memory(error);
    } else if (sco_gather_triangles(scene, &refiner->space, triangles, error)) {
        sco_build_tree(scene->host, triangles, (uint32_t)count, texels);
        refiner->tree = sco_image_create(
            scene->gpu,
            SCO_IMAGE_DESC(.label = "tree of boxes", .format = SCO_FORMAT_RGBA32_UINT,
                           .width = TREE_WIDTH, .height = rows, .data = texels, .data_size = size,
                           .refill = {outdate, scene}),
            error);
    }
    sco_arena_reset(&scene->scratch);
    sco_free(scene->host, triangles);
    sco_free(scene->host, texels);
    return refiner->tree.id;
}

sco_refiner *sco_refiner_create(sco_scene *scene, sco_error *error)
{
    uint64_t start = sco_now();
    if (!sco_scene_update(scene, error))
        return NULL;
    if (!sco_poses_are_drawn(scene)) {
        sco_fail(error, SCO_ERROR_USAGE, "a pose has changed; draw the scene before refining it");
        return NULL;
    }
    sco_refiner *refiner = SCO_NEW(scene->host, sco_refiner);
    if (!refiner) {
        sco_fail_memory(error);
        return NULL;
    }
    *refiner = (sco_refiner){scene, scene->version, space_around(&scene->instances.bounds)};
    if (!make_tree(refiner, error)) {
        sco_refiner_destroy(refiner);
        return NULL;
    }
    sco_trace_span(scene->host, "make the tree of boxes", start);
    return refiner;
}

void sco_refiner_destroy(sco_refiner *refiner)
{
    if (!refiner)
        return;
    sco_image_destroy(refiner->scene->gpu, refiner->tree);
    sco_image_destroy(refiner->scene->gpu, refiner->mean);
    sco_free(refiner->scene->host, refiner);
}

bool sco_refiner_is_current(const sco_refiner *refiner)
{
    return sco_scene_update(refiner->scene, NULL) && refiner->version == refiner->scene->version;
}

uint32_t sco_refiner_steps(const sco_refiner *refiner)
{
    return refiner->steps;
}

void sco_refiner_restart(sco_refiner *refiner)
{
    refiner->steps = 0;
}

static bool follow_view(sco_refiner *refiner, const sco_view *view, sco_error *error)
{
    const sco_draw_desc *desc = &view->desc;
    /* A frame that failed may have spoilt its step. */
    const uint64_t options[] = {sco_gpu_failed_frames(view->scene->gpu),
                                view->width,
                                view->height,
                                desc->background,
                                desc->debug_view,
                                desc->wireframe,
                                desc->grid};
    uint64_t key = sco_hash(options, sizeof options, sco_hash(&view->data, sizeof view->data, 0));
    if (key != refiner->view_key)
        refiner->steps = 0;
    refiner->view_key = key;
    if (refiner->mean.id && refiner->width == view->width && refiner->height == view->height)
        return true;

    sco_image_destroy(view->scene->gpu, refiner->mean);
    refiner->width = view->width;
    refiner->height = view->height;
    refiner->mean = sco_image_create(
        view->scene->gpu,
        SCO_IMAGE_DESC(.label = "refined mean", .format = SCO_FORMAT_RGBA32F, .width = view->width,
                       .height = view->height, .usage = SCO_IMAGE_STORAGE),
        error);
    return refiner->mean.id;
}

/* Steps of two irrational sizes spread evenly along each axis, from the centre. */
void sco_shift_camera(sco_view_data *camera, uint32_t step, uint32_t width, uint32_t height)
{
    const double shift[2] = {(fmod(0.5 + step * 0.6180339887, 1) - 0.5) * 2 / width,
                             (fmod(0.5 + step * 0.4142135624, 1) - 0.5) * 2 / height};
    for (size_t column = 0; column < 4; column++) {
        float *weights = camera->eye_to_clip[column];
        for (size_t axis = 0; axis < 2; axis++)
            weights[axis] += (float)shift[axis] * weights[3];
    }
}

static void record(sco_commands *commands, void *user)
{
    const accumulation *job = user;
    sco_set_pipeline(commands, job->pipeline);
    for (uint32_t i = 0; i < SCO_COUNT(job->images); i++)
        sco_bind_image(commands, i, job->images[i], (sco_sampler){0});
    sco_push(commands, &job->share, sizeof job->share);
    sco_dispatch(commands, job->groups[0], job->groups[1], 1);
}

static bool add_accumulation(sco_view *view, sco_error *error)
{
    sco_refiner *refiner = view->desc.refiner;
    accumulation job = {
        sco_scene_pipeline(view->scene,
                           SCO_PIPELINE_DESC(.label = "accumulate",
                                             .compute = SCO_SPIRV(accumulate_comp), .wait = true),
                           error),
        {view->radiance, refiner->mean,
         sco_view_image(view, "refined radiance", SCO_RADIANCE_FORMAT)},
        {(uint32_t)sco_divide_up(view->width, GROUP_SIDE),
         (uint32_t)sco_divide_up(view->height, GROUP_SIDE)},
    };
    if (!job.pipeline.id)
        return false;
    job.share = 1 / (float)++refiner->steps;
    sco_frame_add_pass(view->frame,
                       SCO_PASS_DESC(.label = "scene refine", .record = record, .user = &job,
                                     .user_size = sizeof job, .reads = {job.images[0]},
                                     .writes = {job.images[1], job.images[2]}));
    view->radiance = job.images[2];
    return true;
}

bool sco_add_refining_passes(sco_view *view, sco_error *error)
{
    sco_refiner *refiner = view->desc.refiner;
    if (refiner->scene != view->scene)
        return sco_fail(error, SCO_ERROR_USAGE, "the refiner belongs to another scene");
    if (refiner->version != view->scene->version)
        return sco_fail(error, SCO_ERROR_USAGE, "it has changed since the refiner was made");
    if (!follow_view(refiner, view, error))
        return false;

    const sco_tree_space *space = &refiner->space;
    sco_tracing_data data = {.scale = (float)(space->scale / view->data.eye_scale),
                             .texel_count = refiner->texel_count,
                             .step = refiner->steps};
    for (size_t i = 0; i < 3; i++)
        data.eye[i] = (float)((view->eye[i] - space->origin[i]) * space->scale);
    if (!sco_add_tracing_passes(view, refiner->tree, &data, error))
        return false;
    sco_shift_camera(&view->data, refiner->steps, view->width, view->height);
    return sco_add_forward_passes(view, error) && add_accumulation(view, error);
}

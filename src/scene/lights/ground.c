/* A ground that shows only as the shadow on it: black, with the share of its light that the scene
 * blocks as alpha. The environment's part is traced once, through maps of the scene's lowest and
 * highest surfaces, and kept. */
#include <math.h>

#include "base/error.h"
#include "base/hash.h"
#include "scene/view.h"

#include "cover.vert.h"
#include "ground.frag.h"
#include "ground.vert.h"
#include "ground_blur.frag.h"
#include "ground_trace.frag.h"

/* Of the unit: keeps the ground out of a floor that the scene has itself. */
static const double clearance = 5e-4;

typedef struct ground_step {
    sco_view_data camera;
    sco_lighting lighting;
    sco_ground_data data;
    sco_pipeline pipeline;
    sco_depth depth;
    sco_image sources[2];
    sco_sampler sampler;
    uint32_t vertex_count;
} ground_step;

sco_ground sco_ground_under(const sco_scene *scene, const sco_box *box, sco_box *bounds)
{
    double size[3];
    for (size_t i = 0; i < 3; i++)
        size[i] = box->max[i] - box->min[i];
    sco_ground ground = {.unit = fmax(size[0], fmax(size[1], size[2]))};
    if (!scene->instances.solid_instances || !(ground.unit > 1e-30))
        return (sco_ground){0};

    sco_ground_data *data = &ground.data;
    data->height = (float)(size[1] / ground.unit + 0.01);
    data->margin = 0.5f * data->height + 0.1f;
    data->reach = scene->lights.all.count ? 10 * data->margin : data->margin;
    ground.middle[1] = box->min[1] - clearance * ground.unit;
    bounds->min[1] = fmin(bounds->min[1], ground.middle[1]);
    for (size_t i = 0; i < 3; i += 2) {
        float half = (float)(size[i] / ground.unit / 2 + 0.01);
        data->footprint[i / 2] = half;
        data->warp[i / 2] = asinhf(1 + data->margin / half);
        ground.middle[i] = box->min[i] + size[i] / 2;
        double reach = (half + data->reach) * ground.unit;
        bounds->min[i] = fmin(bounds->min[i], ground.middle[i] - reach);
        bounds->max[i] = fmax(bounds->max[i], ground.middle[i] + reach);
    }
    return ground;
}

static void record(sco_commands *commands, void *user)
{
    const ground_step *step = user;
    sco_set_pipeline(commands, step->pipeline);
    sco_set_depth(commands, step->depth);
    sco_bind_data(commands, SCO_BINDING_VIEW, &step->camera, sizeof step->camera);
    sco_lighting_bind(commands, &step->lighting);
    for (uint32_t i = 0; i < 2 && step->sources[i].id; i++)
        sco_bind_image(commands, SCO_BINDING_MAPS + i, step->sources[i], step->sampler);
    sco_push(commands, &step->data, sizeof step->data);
    sco_draw(commands, step->vertex_count, 1, 0, 0);
}

static sco_depth_map height_map(const sco_ground *ground, bool from_above)
{
    const sco_ground_data *data = &ground->data;
    sco_lens lens = {
        .eye = {ground->middle[0], ground->middle[1], ground->middle[2]},
        .axes = {{1, 0, 0}, {0, 0, 1}, {0, from_above ? -1 : 1, 0}},
        .depth = data->height * ground->unit,
        .half_size = {data->footprint[0] * ground->unit, data->footprint[1] * ground->unit},
    };
    lens.eye[1] += from_above ? lens.depth : 0;
    return (sco_depth_map){"scene ground heights", sco_lens_camera(&lens),
                           .area = {0, 0, SCO_GROUND_SIZE, SCO_GROUND_SIZE}};
}

static sco_image_desc shape_of(const char *label, sco_format format)
{
    return *SCO_IMAGE_DESC(.label = label, .format = format, .width = SCO_GROUND_SIZE,
                           .height = SCO_GROUND_SIZE);
}

static sco_image add_image(const sco_view *view, const char *label, sco_format format)
{
    sco_image_desc shape = shape_of(label, format);
    return sco_frame_image(view->frame, &shape);
}

static sco_pass *add_step(const sco_view *view, const char *label, sco_spirv fragment,
                          ground_step *step, sco_image target, sco_error *error)
{
    step->pipeline =
        sco_scene_pipeline(view->scene,
                           SCO_PIPELINE_DESC(.label = label, .vertex = SCO_SPIRV(cover_vert),
                                             .fragment = fragment, .wait = true),
                           error);
    if (!step->pipeline.id)
        return NULL;
    sco_pass *pass = sco_frame_add_pass(
        view->frame,
        SCO_PASS_DESC(.label = label, .record = record, .user = step, .user_size = sizeof *step,
                      .colors = {{target, SCO_LOAD_DISCARD}},
                      .reads = {step->sources[0], step->sources[1]}));
    if (!pass)
        sco_fail_memory(error);
    sco_pass_read(pass, view->lighting.environment);
    return pass;
}

static sco_pass *add_trace(sco_view *view, sco_error *error)
{
    ground_step step = {view->data, view->lighting, view->ground.data, .vertex_count = 3,
                        .sampler = view->lighting.atlas_sampler};
    for (size_t i = 0; i < 2; i++) {
        sco_depth_map map = height_map(&view->ground, i);
        step.sources[i] = map.image = add_image(view, "ground heights", SCO_DEPTH_FORMAT);
        if (!sco_add_depth_map(view, &map, error))
            return NULL;
    }
    sco_image traced = add_image(view, "ground rays", SCO_FORMAT_RG16F);
    if (!add_step(view, "scene ground trace", (sco_spirv)SCO_SPIRV(ground_trace_frag), &step,
                  traced, error))
        return NULL;
    step.sources[0] = traced;
    step.sources[1] = (sco_image){0};
    return add_step(view, "scene ground blur", (sco_spirv)SCO_SPIRV(ground_blur_frag), &step,
                    view->scene->lights.ground, error);
}

bool sco_ground_prepare(sco_view *view, sco_error *error)
{
    sco_scene *scene = view->scene;
    sco_lights *lights = &scene->lights;
    if (view->ground.unit == 0 || !scene->environment.image.id)
        return true;
    if (!lights->ground.id) {
        sco_image_desc shape = shape_of("ground shadow", SCO_FORMAT_R16F);
        lights->ground = sco_image_create(scene->gpu, &shape, error);
        if (!lights->ground.id)
            return false;
    }
    sco_depth_map map = height_map(&view->ground, false);
    uint64_t key = sco_hash(&scene->environment.image, sizeof scene->environment.image,
                            sco_depth_map_key(view, &map));
    if (lights->ground_key != key)
        lights->ground_key = add_trace(view, error) ? key : 0;
    return lights->ground_key == key;
}

bool sco_ground_append(sco_view *view, sco_pass *pass, sco_error *error)
{
    sco_scene *scene = view->scene;
    const sco_ground *ground = &view->ground;
    if (ground->unit == 0)
        return true;
    ground_step step = {
        view->data,
        view->lighting,
        ground->data,
        .vertex_count = 4,
        .sampler = scene->table_sampler,
        .sources = {scene->environment.image.id ? scene->lights.ground : scene->black}};
    for (size_t i = 0; i < 3; i++)
        step.data.middle[i] = (float)((ground->middle[i] - view->eye[i]) * view->data.eye_scale);
    step.data.middle[3] = (float)(ground->unit * view->data.eye_scale);
    step.pipeline = sco_scene_pipeline(
        scene,
        SCO_PIPELINE_DESC(.label = "ground", .vertex = SCO_SPIRV(ground_vert),
                          .fragment = SCO_SPIRV(ground_frag), .topology = SCO_TRIANGLE_STRIP,
                          .constants[SCO_CONSTANT_LIGHTING] = view->lighting.features,
                          .constant_count = SCO_CONSTANT_COUNT, .cull = SCO_CULL_BACK,
                          .blend = {{SCO_BLEND_PREMULTIPLIED}}),
        error);
    if (!step.pipeline.id)
        return false;
    step.depth.compare = view->depth.id ? SCO_COMPARE_GREATER_EQUAL : SCO_COMPARE_NONE;
    sco_lighting_declare(pass, &view->lighting);
    sco_pass_read(pass, step.sources[0]);
    sco_pass_append(pass, record, &step, sizeof step);
    return true;
}

/* From the scene's lights to the runs that one view's shaders read. */
#include <string.h>

#include "base/error.h"
#include "scene/matrix.h"
#include "scene/view.h"

/* Exposed lux. On white, this is the first step of 8-bit sRGB. */
static const double faintest = 1.0 / 1024;
/* More would overflow the shaders' floats. */
static const double brightest = 1e12;

double sco_farthest_in(const sco_box *box, const double point[3])
{
    double offset[3];
    for (size_t i = 0; i < 3; i++)
        offset[i] = fmax(fabs(box->min[i] - point[i]), fabs(box->max[i] - point[i]));
    return sqrt(sco_dot(offset, offset));
}

static bool has_size(const double world[16])
{
    return sco_dot(world, world) + sco_dot(world + 4, world + 4) + sco_dot(world + 8, world + 8) >
           0;
}

/* False if it lights nothing. */
static bool place(const sco_view *view, const sco_scene_light *light, sco_placed_light *placed)
{
    const sco_light_desc *desc = &light->desc;
    const double *world = light->node->world;
    double brightness = sco_light_brightness(desc);
    *placed = (sco_placed_light){
        light, {world[12], world[13], world[14]}, {-world[8], -world[9], -world[10]}};
    if (!light->node->shows || brightness == 0 || !sco_all_finite(world, 16))
        return false;
    if (desc->type == SCO_LIGHT_POINT)
        memset(placed->direction, 0, sizeof placed->direction);
    if (desc->type == SCO_LIGHT_POINT ? !has_size(world) : !sco_normalize(placed->direction))
        return false;
    if (desc->type == SCO_LIGHT_DIRECTIONAL)
        return true;

    /* A range of a hundred times any distance fades nothing, and more only costs precision. */
    double range = SCO_OR(desc->range, sqrt(brightness * view->data.exposure / faintest));
    double farthest = sco_farthest_in(&view->bounds, placed->position);
    placed->range = fmin(range, 100 * farthest);
    return placed->range * view->data.eye_scale > 1e-15 && farthest * view->data.eye_scale < 1e15;
}

static uint32_t run_of(const sco_placed_light *placed)
{
    if (placed->light->desc.type == SCO_LIGHT_DIRECTIONAL)
        return placed->map_count ? SCO_RUN_SHADOWED_DIRECTIONAL : SCO_RUN_DIRECTIONAL;
    return placed->map_count ? SCO_RUN_SHADOWED_LOCAL : SCO_RUN_LOCAL;
}

static sco_light_data describe(const sco_view *view, const sco_placed_light *placed)
{
    const sco_light_desc *desc = &placed->light->desc;
    sco_light_data data = {.direction[3] = 1,
                           .first_map = placed->first_map,
                           .map_count = placed->map_count,
                           .cone_cosine = -1};
    double lux = desc->intensity;
    if (desc->type != SCO_LIGHT_DIRECTIONAL) {
        lux /= placed->range * placed->range;
        for (size_t i = 0; i < 3; i++)
            data.position[i] = (float)((placed->position[i] - view->eye[i]) * view->data.eye_scale);
        data.position[3] = (float)(1 / (placed->range * view->data.eye_scale));
    }
    for (size_t i = 0; i < 3; i++) {
        data.color[i] = (float)fmin(desc->color[i] * lux, brightest);
        data.direction[i] = (float)placed->direction[i];
    }
    if (desc->type == SCO_LIGHT_SPOT) {
        data.cone_cosine = cosf(desc->outer_cone);
        data.color[3] = 1 / fmaxf(cosf(desc->inner_cone) - data.cone_cosine, 0.001f);
        data.direction[3] = -data.cone_cosine * data.color[3];
    }
    return data;
}

bool sco_place_lights(sco_view *view, sco_lighting_data *data, sco_error *error)
{
    sco_scene *scene = view->scene;
    size_t most = scene->lights.all.count;
    sco_placed_light *placed = sco_arena_alloc(&scene->scratch, most, sizeof *placed);
    sco_light_data *lights = sco_arena_alloc(&scene->scratch, most, sizeof *lights);
    if (!placed || !lights)
        return sco_fail_memory(error);
    size_t count = 0;
    SCO_EACH (light, &scene->lights.all)
        count += place(view, light, &placed[count]);
    if (!count)
        return true;
    if (!view->desc.no_shadows && !sco_add_shadow_passes(view, placed, count, error))
        return false;

    uint32_t end = 0;
    for (uint32_t run = 0; run < SCO_RUN_COUNT; run++) {
        for (size_t i = 0; i < count; i++) {
            if (run_of(&placed[i]) == run) {
                lights[end++] = describe(view, &placed[i]);
                view->lighting.features |= 1u << run;
            }
        }
        data->run_ends[run] = end;
    }
    void *streamed = sco_frame_stream(view->frame, count * sizeof *lights, &view->lighting.lights);
    if (!streamed)
        return sco_fail_memory(error);
    memcpy(streamed, lights, count * sizeof *lights);
    uint32_t first = data->run_ends[SCO_RUN_LOCAL - 1];
    return sco_add_cluster_passes(view, lights + first, end - first, data, error);
}

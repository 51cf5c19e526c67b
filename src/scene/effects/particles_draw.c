/* Drawing particles: one draw for each emitter, from the back. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "scene/matrix.h"
#include "scene/view.h"

#include "particles.frag.h"
#include "particles.vert.h"

typedef struct particle_draw {
    sco_particle_look look;
    sco_pipeline pipeline;
    sco_buffer particles;
    uint32_t count;
    double ahead;
} particle_draw;

typedef struct draw_list {
    sco_view_data camera;
    sco_depth depth;
    size_t count;
    particle_draw draws[];
} draw_list;

static bool shows(const sco_scene *scene, const sco_scene_emitter *emitter)
{
    const sco_scene_node *node = sco_pool_get(&scene->tree.nodes, emitter->desc.node.id);
    return emitter->count && (!node || node->shows);
}

void sco_particles_grow_bounds(const sco_scene *scene, sco_box *bounds)
{
    uint64_t id = 0;
    for (const sco_scene_emitter *emitter; (emitter = sco_pool_next(&scene->emitters, &id));) {
        if (!shows(scene, emitter))
            continue;
        const sco_emitter_desc *desc = &emitter->desc;
        const double velocity[] = {desc->velocity[0], desc->velocity[1], desc->velocity[2]};
        double age = fmin(desc->life, emitter->clock);
        double reach = sqrt(sco_dot(velocity, velocity)) * (1 + desc->speed_spread) * age +
                       desc->radius + fmaxf(desc->sizes[0], desc->sizes[1]);
        sco_box box = emitter->trail[0];
        sco_box_join(&box, &emitter->trail[1]);
        for (size_t i = 0; i < 3; i++) {
            double fall = desc->gravity[i] * age * age / 2;
            box.min[i] += fmin(fall, 0) - reach;
            box.max[i] += fmax(fall, 0) + reach;
        }
        sco_box_join(bounds, &box);
    }
}

static void record(sco_commands *commands, void *user)
{
    const draw_list *list = user;
    sco_bind_data(commands, SCO_BINDING_VIEW, &list->camera, sizeof list->camera);
    for (size_t i = 0; i < list->count; i++) {
        const particle_draw *draw = &list->draws[i];
        sco_set_pipeline(commands, draw->pipeline);
        sco_set_depth(commands, list->depth);
        sco_bind_buffer(commands, 1, (sco_range){draw->particles});
        sco_push(commands, &draw->look, sizeof draw->look);
        sco_draw(commands, 6 * draw->count, 1, 0, 0);
    }
}

static sco_pipeline find_pipeline(sco_scene *scene, bool additive, sco_error *error)
{
    const sco_blend blend = {
        SCO_BLEND_CUSTOM,
        .color = {SCO_FACTOR_ONE, additive ? SCO_FACTOR_ONE : SCO_FACTOR_ONE_MINUS_SOURCE_ALPHA},
        .alpha = {SCO_FACTOR_ONE, SCO_FACTOR_ONE_MINUS_SOURCE_ALPHA},
    };
    return sco_scene_pipeline(
        scene,
        SCO_PIPELINE_DESC(.label = "particles", .vertex = SCO_SPIRV(particles_vert),
                          .fragment = SCO_SPIRV(particles_frag), .constants = {additive},
                          .constant_count = 1, .blend = {blend}),
        error);
}

static particle_draw describe(const sco_view *view, const sco_scene_emitter *emitter)
{
    uint32_t slots = emitter->slots;
    particle_draw draw = {
        .look = {.slots = slots,
                 .oldest_slot = (emitter->newest_slot + 1 + slots - emitter->count) % slots},
        .particles = emitter->particles,
        .count = emitter->count,
        .ahead = sco_dot(emitter->origin, view->forward),
    };
    memcpy(draw.look.colors, emitter->desc.colors, sizeof draw.look.colors);
    memcpy(draw.look.sizes, emitter->desc.sizes, sizeof draw.look.sizes);
    for (size_t i = 0; i < 3; i++)
        draw.look.origin[i] = (float)((emitter->origin[i] - view->eye[i]) * view->data.eye_scale);
    return draw;
}

static int farthest_first(const void *left, const void *right)
{
    const particle_draw *a = left;
    const particle_draw *b = right;
    if (a->ahead != b->ahead)
        return a->ahead > b->ahead ? -1 : 1;
    return a->particles.id < b->particles.id ? -1 : 1;
}

bool sco_particles_append(sco_view *view, sco_pass *pass, sco_error *error)
{
    sco_scene *scene = view->scene;
    if (!scene->emitters.count || view->desc.debug_view)
        return true;
    draw_list *list = sco_arena_alloc(&scene->scratch, 1,
                                      sizeof *list + scene->emitters.count * sizeof(particle_draw));
    if (!list)
        return sco_fail_memory(error);
    *list =
        (draw_list){view->data, {view->depth.id ? SCO_COMPARE_GREATER_EQUAL : SCO_COMPARE_NONE}};

    uint64_t id = 0;
    for (const sco_scene_emitter *emitter; (emitter = sco_pool_next(&scene->emitters, &id));) {
        if (!shows(scene, emitter))
            continue;
        particle_draw *draw = &list->draws[list->count++];
        *draw = describe(view, emitter);
        draw->pipeline = find_pipeline(scene, emitter->desc.additive, error);
        if (!draw->pipeline.id)
            return false;
        sco_pass_read_buffer(pass, emitter->particles);
    }
    qsort(list->draws, list->count, sizeof *list->draws, farthest_first);
    sco_pass_append(pass, record, list, sizeof *list + list->count * sizeof(particle_draw));
    return true;
}

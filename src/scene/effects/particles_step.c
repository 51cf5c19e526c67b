/* Advancing time. The CPU only counts each emitter's births; the device makes and moves them. */
#include <string.h>

#include "base/error.h"
#include "scene/matrix.h"
#include "scene/scene.h"

#include "particles.comp.h"

#define LONGEST_STEP 1e9
#define FARTHEST 1e30 /* as for instances */

typedef struct step_dispatch {
    sco_particle_step step;
    sco_pipeline pipeline;
    sco_buffer particles;
} step_dispatch;

static void record(sco_commands *commands, void *user)
{
    const step_dispatch *dispatch = user;
    sco_set_pipeline(commands, dispatch->pipeline);
    sco_bind_data(commands, 0, &dispatch->step, sizeof dispatch->step);
    sco_bind_buffer(commands, 1, (sco_range){dispatch->particles});
    sco_dispatch(commands, (uint32_t)sco_divide_up(dispatch->step.count, SCO_PARTICLE_GROUP), 1, 1);
}

/* NULL if the node is gone, or is in no place to emit from. */
static const double *world_of(const sco_scene *scene, const sco_scene_emitter *emitter)
{
    uint64_t id = emitter->desc.node.id;
    const sco_scene_node *node = id ? sco_pool_get(&scene->tree.nodes, id) : &scene->tree.root;
    if (!node || !sco_all_finite(node->world, 16) ||
        sco_dot(node->world + 12, node->world + 12) > FARTHEST * FARTHEST)
        return NULL;
    return node->world;
}

/* Takes the node's place, and finds axes whose third is the velocity's direction in the world. */
static void follow(sco_scene_emitter *emitter, const double world[16])
{
    double turn[16];
    memcpy(turn, world, sizeof turn);
    for (size_t i = 0; i < 3; i++)
        sco_normalize(turn + 4 * i);
    const float *velocity = emitter->desc.velocity;
    double axes[3][3];
    sco_transform(turn, (double[]){velocity[0], velocity[1], velocity[2]}, 0, axes[2]);
    if (!sco_normalize(axes[2]))
        memcpy(axes[2], (double[]){0, 1, 0}, sizeof axes[2]);
    bool is_upright = fabs(axes[2][1]) > 0.5;
    sco_cross(axes[2], (double[]){is_upright, !is_upright, 0}, axes[0]);
    sco_normalize(axes[0]);
    sco_cross(axes[2], axes[0], axes[1]);

    for (size_t i = 0; i < 3; i++) {
        emitter->origin[i] = world[12 + i];
        for (size_t k = 0; k < 3; k++)
            emitter->axes[i][k] = (float)axes[i][k];
    }
}

static void mark_trail(sco_scene_emitter *emitter)
{
    const double *at = emitter->origin;
    sco_box here = {{at[0], at[1], at[2]}, {at[0], at[1], at[2]}};
    sco_box_join(&emitter->trail[0], &here);
    if (emitter->clock - emitter->trail_start >= emitter->desc.life) {
        emitter->trail[1] = emitter->trail[0];
        emitter->trail[0] = here;
        emitter->trail_start = emitter->clock;
    }
}

/* Particle n is born at n / rate, and so is there once the clock has passed that. */
static void count_births(sco_scene_emitter *emitter, double seconds, sco_particle_step *step)
{
    double rate = emitter->desc.rate;
    double before = ceil(emitter->clock * rate);
    emitter->clock += seconds;
    double born = fmax(ceil(emitter->clock * rate), 1);
    step->births = (uint32_t)fmin(born - (emitter->count ? fmax(before, 1) : 0), emitter->slots);
    step->count = emitter->count = (uint32_t)fmin(born, emitter->slots);
    step->newest_slot = emitter->newest_slot = (uint32_t)fmod(born - 1, emitter->slots);
    step->newest_number = (uint32_t)fmod(born - 1, 0x1p32);
    step->newest_age = (float)fmax(emitter->clock - (born - 1) / rate, 0);
}

static sco_particle_step take_step(sco_scene_emitter *emitter, const double *world, double seconds)
{
    const sco_emitter_desc *desc = &emitter->desc;
    sco_particle_step step = {
        .gravity = {desc->gravity[0], desc->gravity[1], desc->gravity[2]},
        .seconds = (float)seconds,
        .life = desc->life,
        .interval = 1 / desc->rate,
        .speed = hypotf(hypotf(desc->velocity[0], desc->velocity[1]), desc->velocity[2]),
        .speed_spread = desc->speed_spread,
        .cap_height = (float)(1 - cos((double)desc->spread)),
        .radius = desc->radius,
        .slots = emitter->slots,
        .seed = desc->seed,
        .is_paused = emitter->is_paused || !world,
    };
    if (world && !emitter->count)
        follow(emitter, world);
    mark_trail(emitter);

    const sco_scene_emitter old = *emitter;
    if (world)
        follow(emitter, world);
    memcpy(step.axes, emitter->axes, sizeof step.axes);
    memcpy(step.old_axes, old.axes, sizeof step.old_axes);
    for (size_t i = 0; i < 3; i++)
        step.old_origin[i] = (float)(old.origin[i] - emitter->origin[i]);
    count_births(emitter, seconds, &step);
    mark_trail(emitter);
    return step;
}

static bool append_step(sco_scene *scene, sco_pass *pass, sco_scene_emitter *emitter,
                        double seconds, sco_error *error)
{
    sco_pipeline pipeline = sco_scene_pipeline(
        scene, SCO_PIPELINE_DESC(.label = "particle step", .compute = SCO_SPIRV(particles_comp)),
        error);
    if (!pipeline.id || !sco_tree_update(scene, error))
        return false;
    step_dispatch dispatch = {take_step(emitter, world_of(scene, emitter), seconds), pipeline,
                              emitter->particles};
    sco_pass_write_buffer(pass, emitter->particles);
    sco_pass_append(pass, record, &dispatch, sizeof dispatch);
    return true;
}

static bool add_pass(sco_scene *scene, sco_frame *frame, double seconds, sco_error *error)
{
    if (sco_frame_gpu(frame) != scene->gpu)
        return sco_fail(error, SCO_ERROR_USAGE, "the frame belongs to another gpu");
    if (!(seconds >= 0 && seconds <= LONGEST_STEP))
        return sco_fail(error, SCO_ERROR_USAGE, "the step is %g seconds, but must be from 0 to %g",
                        seconds, LONGEST_STEP);
    if (!scene->emitters.count || seconds == 0)
        return true;
    sco_pass *pass = sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "scene particles"));
    if (!pass)
        return sco_fail_memory(error);
    uint64_t id = 0;
    for (sco_scene_emitter *emitter; (emitter = sco_pool_next(&scene->emitters, &id));) {
        if (!append_step(scene, pass, emitter, seconds, error))
            return false;
    }
    return true;
}

void sco_particles_advance(sco_scene *scene, sco_frame *frame, double seconds)
{
    sco_error error;
    if (!add_pass(scene, frame, seconds, &error)) {
        sco_error_prefix(&error, "particles");
        sco_frame_fail(frame, &error);
    }
}

bool sco_particles_refill(void *user, uint64_t buffer, sco_error *error)
{
    sco_scene *scene = user;
    uint64_t id = 0;
    sco_scene_emitter *emitter;
    do
        emitter = sco_pool_next(&scene->emitters, &id);
    while (emitter->particles.id != buffer);
    if (!emitter->count)
        return true;
    double seconds = emitter->clock;
    emitter->clock = 0;
    emitter->count = 0;
    sco_frame *frame = sco_frame_begin(scene->gpu);
    sco_pass *pass = sco_frame_add_pass(frame, SCO_PASS_DESC(.label = "scene particles"));
    if (!append_step(scene, pass, emitter, seconds, error))
        sco_frame_fail(frame, error);
    return sco_frame_submit(frame, error);
}

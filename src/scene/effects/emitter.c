/* Making and ending emitters. */
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/log.h"
#include "scene/scene.h"

/* No sum or product of values within this overflows a float. */
#define LARGEST 1e9

static bool check_range(const char *name, const float *values, size_t count, double least,
                        double most, sco_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!(values[i] >= (float)least && values[i] <= (float)most))
            return sco_fail(error, SCO_ERROR_USAGE, "its %s is %g, but must be from %g to %g", name,
                            values[i], least, most);
    }
    return true;
}

static bool check_desc(sco_scene *scene, const sco_emitter_desc *desc, sco_error *error)
{
    bool ok = check_range("rate", &desc->rate, 1, 1 / LARGEST, LARGEST, error) &&
              check_range("life", &desc->life, 1, 1 / LARGEST, LARGEST, error) &&
              check_range("radius", &desc->radius, 1, 0, LARGEST, error) &&
              check_range("velocity", desc->velocity, 3, -LARGEST, LARGEST, error) &&
              check_range("spread", &desc->spread, 1, 0, M_PI, error) &&
              check_range("speed spread", &desc->speed_spread, 1, 0, 1, error) &&
              check_range("gravity", desc->gravity, 3, -LARGEST, LARGEST, error) &&
              check_range("size", desc->sizes, 2, 0, LARGEST, error);
    for (size_t i = 0; ok && i < 2; i++)
        ok = check_range("colour", desc->colors[i], 3, 0, LARGEST, error) &&
             check_range("alpha", &desc->colors[i][3], 1, 0, 1, error);
    double count = (double)desc->rate * desc->life;
    if (ok && count > SCO_MAX_PARTICLES)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "its rate and life make %g particles, but %d are the most", count,
                        SCO_MAX_PARTICLES);
    return ok && (!desc->node.id || sco_node_get(scene, desc->node, "node", error));
}

static void fill_defaults(sco_emitter_desc *desc)
{
    static const float fading_white[2][4] = {{1, 1, 1, 1}, {1, 1, 1, 0}};
    desc->rate = SCO_OR(desc->rate, 100);
    desc->life = SCO_OR(desc->life, 1);
    if (desc->sizes[0] == 0 && desc->sizes[1] == 0)
        desc->sizes[0] = desc->sizes[1] = 0.1f;
    bool has_colors = false;
    for (size_t i = 0; i < 4; i++)
        has_colors |= desc->colors[0][i] != 0 || desc->colors[1][i] != 0;
    if (!has_colors)
        memcpy(desc->colors, fading_white, sizeof fading_white);
}

sco_emitter sco_emitter_create(sco_scene *scene, const sco_emitter_desc *given, sco_error *error)
{
    sco_emitter_desc desc;
    if (!sco_desc_read(&desc, given, error))
        return (sco_emitter){0};
    const char *label = sco_label_or(desc.label, "emitter");
    desc.label = NULL;
    fill_defaults(&desc);
    if (!check_desc(scene, &desc, error)) {
        sco_error_prefix(error, "%s", label);
        return (sco_emitter){0};
    }

    uint32_t slots = (uint32_t)ceil((double)desc.rate * desc.life);
    sco_buffer particles =
        sco_buffer_create(scene->gpu,
                          SCO_BUFFER_DESC(.label = label, .size = slots * sizeof(sco_particle_data),
                                          .usage = SCO_BUFFER_STORAGE | SCO_BUFFER_WRITABLE,
                                          .refill = {sco_particles_refill, scene}),
                          error);
    if (!particles.id)
        return (sco_emitter){0};
    sco_emitter handle;
    sco_scene_emitter *emitter = sco_pool_add(&scene->emitters, &handle.id);
    if (!emitter) {
        sco_buffer_destroy(scene->gpu, particles);
        sco_fail_memory(error);
        return (sco_emitter){0};
    }
    *emitter = (sco_scene_emitter){desc, particles, slots, .trail = {SCO_NO_BOX, SCO_NO_BOX}};
    return handle;
}

static sco_scene_emitter *get_emitter(sco_scene *scene, sco_emitter handle, sco_error *error)
{
    sco_scene_emitter *emitter = sco_pool_get(&scene->emitters, handle.id);
    if (!emitter)
        sco_error_set(error, SCO_ERROR_STALE_HANDLE, "the emitter was destroyed, or never existed");
    return emitter;
}

bool sco_emitter_set_paused(sco_scene *scene, sco_emitter handle, bool paused, sco_error *error)
{
    sco_scene_emitter *emitter = get_emitter(scene, handle, error);
    if (emitter)
        emitter->is_paused = paused;
    return emitter != NULL;
}

void sco_emitter_destroy(sco_scene *scene, sco_emitter handle)
{
    if (!handle.id)
        return;
    sco_error error;
    const sco_scene_emitter *emitter = get_emitter(scene, handle, &error);
    if (!emitter) {
        sco_log(scene->host, SCO_LOG_ERROR, "cannot destroy: %s", error.message);
        return;
    }
    sco_buffer_destroy(scene->gpu, emitter->particles);
    sco_pool_remove(&scene->emitters, handle.id);
}

void sco_emitters_finish(sco_scene *scene)
{
    uint64_t id = 0;
    for (const sco_scene_emitter *emitter; (emitter = sco_pool_next(&scene->emitters, &id));)
        sco_buffer_destroy(scene->gpu, emitter->particles);
    sco_pool_finish(&scene->emitters);
}

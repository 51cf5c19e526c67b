#include <stdlib.h>

#include <scoria/light.h>
#include <scoria/particles.h>

#include "layout.h"
#include "scatter.h"
#include "screen.h"

/* The sparks have flown for a whole life at time 0, so that a still picture has them too. */
static const float spark_life = 2;

struct demo_extras {
    sco_gpu *gpu;
    sco_scene *scene;
    sco_node heart; /* of the rock */
    sco_emitter sparks;
    demo_mesh pebbles[PEBBLE_KINDS];
    demo_screen screen;
    uint64_t failed_frames; /* when the screen was drawn */
    double wanted;          /* in seconds */
    double shown;
};

/* The light lies inside the rock, so it must cast no shadow. */
static bool add_glow(demo_extras *extras, sco_node root, sco_error *error)
{
    double transform[16];
    widen_matrix(glms_translate_make(step_along(rock_foot(), xyz(0, 1, 0), 0.9f * ROCK_RADIUS)),
                 transform);
    extras->heart = sco_node_create(extras->scene,
                                    SCO_NODE_DESC(.parent = root, .transform = transform), error);
    sco_light_desc *glow = SCO_LIGHT_DESC(.color = {1, 0.22f, 0.01f}, .intensity = 1.5f,
                                          .range = 1.35f, .no_shadow = true);
    return extras->heart.id && sco_node_set_light(extras->scene, extras->heart, glow, error);
}

/* Particles only go forwards, so an earlier time needs new ones. */
static bool restart_sparks(demo_extras *extras, sco_error *error)
{
    sco_emitter_destroy(extras->scene, extras->sparks);
    extras->shown = -spark_life;
    extras->sparks = sco_emitter_create(
        extras->scene,
        SCO_EMITTER_DESC(.label = "sparks", .node = extras->heart, .rate = 70, .life = spark_life,
                         .radius = 0.7f * ROCK_RADIUS, .velocity = {0, 0.46f, 0}, .spread = 0.55f,
                         .speed_spread = 0.35f, .gravity = {0.04f, -0.05f, 0},
                         .sizes = {0.024f, 0.008f},
                         .colors = {{2.6f, 1.1f, 0.04f, 1}, {1.2f, 0.1f, 0, 0.6f}}),
        error);
    return extras->sparks.id;
}

demo_extras *demo_extras_create(const demo_extras_desc *desc, sco_error *error)
{
    demo_extras *extras = calloc(1, sizeof *extras);
    if (!extras) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "there is no memory for the built-in scene"};
        return NULL;
    }
    extras->gpu = desc->gpu;
    extras->scene = desc->scene;
    if (scatter_pebbles(desc, extras->pebbles, error) && scatter_lamps(desc, error) &&
        add_glow(extras, desc->root, error) && restart_sparks(extras, error) &&
        screen_open(&extras->screen, desc, error))
        return extras;
    demo_extras_destroy(extras);
    return NULL;
}

void demo_extras_destroy(demo_extras *extras)
{
    if (!extras)
        return;
    sco_emitter_destroy(extras->scene, extras->sparks);
    screen_close(&extras->screen, extras->gpu);
    free(extras);
}

bool demo_extras_seek(demo_extras *extras, double seconds, sco_error *error)
{
    if (!extras)
        return true;
    extras->wanted = fmin(seconds, LOOP_SECONDS);
    return extras->wanted >= extras->shown || restart_sparks(extras, error);
}

bool demo_extras_restart(demo_extras *extras, sco_error *error)
{
    return !extras || restart_sparks(extras, error);
}

void demo_extras_update(demo_extras *extras, sco_frame *frame)
{
    if (!extras)
        return;
    uint64_t failed_frames = sco_gpu_failed_frames(extras->gpu);
    if (extras->wanted == extras->shown && extras->failed_frames == failed_frames)
        return;
    extras->failed_frames = failed_frames;
    sco_particles_advance(extras->scene, frame, extras->wanted - extras->shown);
    screen_draw(&extras->screen, frame, extras->wanted);
    extras->shown = extras->wanted;
}

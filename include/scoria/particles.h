/* Particles: soft discs that face the camera, simulated on the device.
 *
 *     sco_emitter_create(scene, SCO_EMITTER_DESC(.rate = 500, .life = 2, .velocity = {0, 6, 0},
 *                                                .spread = 0.2f, .gravity = {0, -9.8f, 0}),
 *                        &error);
 *
 *     sco_frame *frame = sco_frame_begin(gpu);
 *     sco_particles_advance(scene, frame, seconds);
 *     sco_scene_draw(scene, frame, view);
 *
 * Solid surfaces hide particles. They are not lit, cast no shadows, and are no part of
 * sco_scene_bounds. Thread safety and handles are as in scene.h. */
#ifndef SCORIA_PARTICLES_H
#define SCORIA_PARTICLES_H

#include <scoria/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_emitter {
    uint64_t id;
} sco_emitter;

enum {
    SCO_MAX_PARTICLES = 4000000 /* of one emitter: its rate times its life. Each takes 32 bytes */
};

typedef struct sco_emitter_desc {
    uint32_t struct_size;
    const char *label;
    /* It moves and turns the emitter, but not the particles that have left; scale is ignored.
     * Hiding it hides them, and destroying it ends the births. Default: the world's origin. */
    sco_node node;

    float rate;   /* births a second, evenly spaced from the start. Default 100 */
    float life;   /* in seconds. Default 1 */
    float radius; /* of the ball that they are born in. Default: a point */

    float velocity[3];  /* at birth, along the node's axes, in metres a second */
    float spread;       /* the most that its direction strays, in radians from 0 to pi */
    float speed_spread; /* the most that its length strays either way, as a part from 0 to 1 */
    float gravity[3];   /* an acceleration along the world's axes */
    uint32_t seed;      /* equal seeds give equal particles */

    /* At birth and at death; between them they change evenly. */
    float sizes[2]; /* diameters in metres. Default (both 0): 0.1 */
    /* Radiance, and straight alpha from 0 to 1. Default (all 0): white that fades out. */
    float colors[2][4];
    bool additive; /* they add their light and hide nothing, as sparks do */
} sco_emitter_desc;
#define SCO_EMITTER_DESC(...) SCO_DESC(sco_emitter_desc, __VA_ARGS__)

/* It has no particles until time advances. */
SCO_API sco_emitter sco_emitter_create(sco_scene *scene, const sco_emitter_desc *desc,
                                       sco_error *error);
/* While it is paused there are no births, and the particles that live carry on. */
SCO_API bool sco_emitter_set_paused(sco_scene *scene, sco_emitter emitter, bool paused,
                                    sco_error *error);
/* Its particles vanish with it. */
SCO_API void sco_emitter_destroy(sco_scene *scene, sco_emitter emitter);

/* Adds a pass that moves the scene's particles on by this time, for every later drawing. Steps are
 * exact, so one long step gives what many short ones do; within one, each emitter moves evenly from
 * where it was at the last. As with any pass, sco_frame_submit reports errors. */
SCO_API void sco_particles_advance(sco_scene *scene, sco_frame *frame, double seconds);

#ifdef __cplusplus
}
#endif

#endif

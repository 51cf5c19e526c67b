/* Emitters. emitter.c makes them, particles_step.c advances them, and particles_draw.c draws them.
 */
#pragma once

#include <math.h>
#include <scoria/particles.h>

#include "scene/effects/shared.h"
#include "scene/visibility/instances.h"

typedef struct sco_view sco_view;

typedef struct sco_scene_emitter {
    sco_emitter_desc desc; /* checked, and with every default resolved */
    sco_buffer particles;
    uint32_t slots;
    bool is_paused;

    /* As of the last step. */
    double clock;
    uint32_t count; /* slots in use */
    uint32_t newest_slot;
    double origin[3];
    vec4 axes[3];
    /* Where the origin has been since `trail_start`, and for at least a life before that. */
    sco_box trail[2];
    double trail_start;
} sco_scene_emitter;

/* clang-format off */
#define SCO_NO_BOX ((sco_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})
/* clang-format on */

static inline void sco_box_join(sco_box *box, const sco_box *other)
{
    for (size_t i = 0; i < 3; i++) {
        box->min[i] = fmin(box->min[i], other->min[i]);
        box->max[i] = fmax(box->max[i], other->max[i]);
    }
}

void sco_emitters_finish(sco_scene *scene);

/* A refill for an emitter's buffer. Its particles are born again, each at the age that it had. */
bool sco_particles_refill(void *scene, uint64_t buffer, sco_error *error);

/* Grows the box around all that the particles which show can have reached. */
void sco_particles_grow_bounds(const sco_scene *scene, sco_box *bounds);
/* For a pass into the view's `radiance` and `depth`. */
bool sco_particles_append(sco_view *view, sco_pass *pass, sco_error *error);

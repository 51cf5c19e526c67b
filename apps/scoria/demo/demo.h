/* The built-in scene: a still life that is made by code. Most of it is a model like any other. */
#pragma once

#include <scoria/scene.h>

sco_model *demo_create(sco_host *host, sco_error *error);
void demo_destroy(sco_model *model);

/* The rest is made with the scene's own functions: pebbles, lights that cast no shadow, sparks and
 * a screen. */
typedef struct demo_extras demo_extras;

typedef struct demo_extras_desc {
    sco_gpu *gpu;
    sco_scene *scene;
    sco_node root;    /* the model's. The nodes go below it, and end with it */
    uint32_t pebbles; /* 0: only those around the rock */
    uint32_t lamps;   /* small lights, beyond the scene's own two */
} demo_extras_desc;

demo_extras *demo_extras_create(const demo_extras_desc *desc, sco_error *error);

/* These take NULL, and then do nothing. Destroy it after its last drawing, before the scene. */
void demo_extras_destroy(demo_extras *extras);
/* Sets the animation's time, which alone decides what the extras show. */
bool demo_extras_seek(demo_extras *extras, double seconds, sco_error *error);
/* The next update gets there in one step, as a still does. Many steps round differently. */
bool demo_extras_restart(demo_extras *extras, sco_error *error);
/* Adds the passes that take them there, ahead of the scene's own. */
void demo_extras_update(demo_extras *extras, sco_frame *frame);

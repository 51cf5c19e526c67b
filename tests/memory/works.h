/* Small pieces of work for sweeps.c to interrupt. */
#pragma once

#include "support/device.h"

#include <scoria/animation.h>
#include <scoria/compose.h>

enum {
    SIDE = 32
};

/* Zeroed but for `gpu` at first. What is there already is used again. */
typedef struct workbench {
    sco_gpu *gpu;
    sco_error error;
    sco_image target;
    uint8_t pixels[SIDE][SIDE][4];

    sco_scene *scene;
    sco_texture texture;
    sco_material paint;
    sco_mesh mesh;
    sco_node floor;
    sco_node joint;
    sco_node card;
    sco_node lamp;
    sco_skin skin;

    sco_canvas *canvas;
    sco_composer *composer;
} workbench;

typedef struct work {
    const char *name;
    /* Makes what is missing, and adds its passes to a frame that it begins. NULL on failure. */
    sco_frame *(*prepare)(workbench *bench);
    void (*check)(const workbench *bench);
} work;

extern const work scene_work, canvas_work, composer_work;

/* Draws it, and reads `pixels`. */
bool work_run(const work *what, workbench *bench);
/* Destroys all but the gpu. */
void workbench_clear(workbench *bench);

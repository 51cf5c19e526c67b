/* A model and its light on a device, ready to be drawn as the options ask. */
#pragma once

#include "demo/demo.h"
#include "film.h"
#include "loading.h"

typedef struct cli_shot {
    const cli_settings *settings;
    sco_host *host;
    model_load model;
    environment_load light;
    sco_gpu *gpu;
    sco_scene *scene;
    demo_extras *extras; /* of the built-in scene, or NULL */
    cli_film film;
    uint32_t next_frame;
    sco_image target;
    bool is_float; /* the target holds linear light, for an EXR file */
} cli_shot;

/* What the options ask of a picture that is to be looked at. */
sco_draw_desc describe_drawing(const cli_settings *settings, sco_image target, sco_camera camera);
/* If the model below `root` is the built-in one, gives it its extras. */
bool add_extras(const cli_settings *settings, sco_gpu *gpu, sco_scene *scene, sco_node root,
                demo_extras **extras, sco_error *error);

/* Reads the files while the device starts. Reports its own failure; close it either way. */
exit_status shot_open(cli_shot *shot, const cli_settings *settings, sco_host *host, bool is_float);
/* The same with no model, for one after another: set `model`, plan `film`, stage, take, and clear.
 */
exit_status shot_open_empty(cli_shot *shot, const cli_settings *settings, sco_host *host,
                            bool is_float);
/* Moves `model` into the scene. */
bool shot_stage(cli_shot *shot, sco_error *error);
/* Takes it out again. */
void shot_clear(cli_shot *shot);
/* Submits the film's next frame, and does not wait for it. */
bool shot_draw(cli_shot *shot, sco_error *error);
/* The same, but waits and reads it, and outlasts a lost device. The caller frees the pixels, even
 * after a failure. */
bool shot_take(cli_shot *shot, sco_picture *picture, sco_error *error);
void shot_close(cli_shot *shot);

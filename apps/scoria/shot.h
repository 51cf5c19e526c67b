/* A model and its light on a device, ready to be drawn as the options ask. */
#pragma once

#include "loading.h"

typedef struct cli_shot {
    const cli_settings *settings;
    sco_host *host;
    model_load model;
    environment_load light;
    sco_gpu *gpu;
    sco_scene *scene;
    sco_image target;
    bool is_float; /* the target holds linear light, for an EXR file */
} cli_shot;

/* What the options ask of a picture that is to be looked at. */
sco_draw_desc describe_drawing(const cli_settings *settings, sco_image target, sco_camera camera);

/* Reads the files while the device starts. Reports its own failure; close it either way. */
exit_status shot_open(cli_shot *shot, const cli_settings *settings, sco_host *host, bool is_float);
/* Submits one frame, and does not wait for it. */
bool shot_draw(cli_shot *shot, sco_error *error);
void shot_close(cli_shot *shot);

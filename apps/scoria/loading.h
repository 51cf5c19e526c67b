/* Reads the model and the environment on worker threads, so that the device can start meanwhile. */
#pragma once

#include <scoria/import.h>
#include <scoria/scene.h>

#include "options.h"

/* Once its task is finished, each has either a result, or an error whose code is not SCO_OK. */

typedef struct model_load {
    const cli_settings *settings;
    sco_host *host;
    bool lacks_pixels; /* some images have been freed */
    sco_model *model;
    sco_camera camera;
    sco_error error;
} model_load;

typedef struct environment_load {
    const char *path; /* NULL for the studio */
    sco_limits limits;
    sco_host *host;
    sco_environment *environment; /* stays NULL for NO_ENVIRONMENT */
    sco_error error;
} environment_load;

/* Leaves the camera alone. The settings fill in what they know of `desc`. */
void read_model(model_load *load, sco_model_load_desc desc);

/* For sco_task_start. */
void load_model(void *user);       /* a model_load */
void load_environment(void *user); /* an environment_load */

/* These free the result, and may be called again. */
void release_model(model_load *load);
void release_environment(environment_load *load);

/* From the camera options to a camera. */
#pragma once

#include <scoria/scene.h>

#include "options.h"

/* The result does not point into the model. Fails, with SCO_ERROR_USAGE, if --camera names one
 * that the model lacks. */
bool choose_camera(const cli_settings *settings, const sco_model *model, sco_camera *camera,
                   sco_error *error);

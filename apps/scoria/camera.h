/* From the camera options to a camera. */
#pragma once

#include <scoria/scene.h>

#include "framing.h"
#include "options.h"

/* In degrees. */
#define DEFAULT_FOV 30.0

/* By name, or else by index. NULL if there is none such. */
const sco_model_camera *find_camera(const sco_model *model, const char *name);
/* A `fov` above 0, in degrees, replaces the camera's own projection. Otherwise a picture that is
 * narrower than the camera's shows more above and below, so that nothing is cropped. */
sco_camera model_camera(const sco_model_camera *source, double fov, const cli_settings *picture);

/* One orbiting camera for all of the subject's poses, and the least and the greatest corner of a
 * box around them.
 */
sco_camera frame_moving(const cli_settings *settings, const framing_subject *subject,
                        double box[6]);

/* The result does not point into the model. Fails, with SCO_ERROR_USAGE, if --camera names one
 * that the model lacks. */
bool choose_camera(const cli_settings *settings, const sco_model *model, sco_camera *camera,
                   sco_error *error);

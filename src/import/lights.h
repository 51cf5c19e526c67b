/* Checking a light, whatever format it comes from. */
#pragma once

#include "import/loader.h"

/* Makes the light keep the promises of <scoria/model.h>. False, after a warning, if it must be
 * left out. */
bool sco_light_check(sco_loader *loader, sco_model_light *light);

/* The built-in scene: a still life that is made by code, as a model like any other. */
#pragma once

#include <scoria/model.h>

sco_model *demo_create(sco_host *host, sco_error *error);
void demo_destroy(sco_model *model);

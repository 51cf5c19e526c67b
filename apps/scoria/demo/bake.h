#pragma once

#include "stage.h"

/* Multiplies every vertex's colour by the light that the blockers let through or give off. */
void bake_light(demo_stage *stage);

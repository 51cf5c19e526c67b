#pragma once

#include "stage.h"

/* A lump of scoria, still hot inside, that rests on `foot`. */
void add_rock(demo_stage *stage, vec3s foot, float radius);

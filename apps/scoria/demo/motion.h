/* What moves, in the model's one animation. All of it is at rest when the loop starts and ends. */
#pragma once

#include "stage.h"

/* Turns a prop once about the vertical through `pivot`. */
void make_turn(demo_stage *stage, sheet *prop, vec3s pivot);
/* Lets a prop swell away from `foot` and shrink again, by a morph target. */
void make_swell(demo_stage *stage, const sheet *prop, vec3s foot);
/* A fern that grows from `root` and sways, by a skin. Its leaflets are cut out by an alpha mask. */
void add_fern(demo_stage *stage, vec3s root, float size);

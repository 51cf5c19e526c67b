/* How much of the studio each point sees, worked out from the stage's blockers. Shadow maps are for
 * the lights alone, and ambient occlusion on the screen would cost every frame. */
#pragma once

#include "stage.h"

/* Multiplies it into the vertex colours of every prop so far. */
void bake_props(demo_stage *stage);

/* Gives a floor at height 0, which reaches `radius` from the middle, an occlusion map on
 * its second texture coordinates. Unlike vertex colours, that dims its highlights too. */
void bake_floor(demo_stage *stage, const sheet *floor, float radius);

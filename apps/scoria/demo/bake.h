/* Soft shadows and the rock's glow, worked out from the stage's blockers. */
#pragma once

#include "stage.h"

/* Multiplies the light into the vertex colours of every prop so far. */
void bake_props(demo_stage *stage);

/* Gives a floor at height 0, which reaches `radius` from the middle, occlusion and emissive maps on
 * its second texture coordinates. Unlike vertex colours, those dim its highlights too. */
void bake_floor(demo_stage *stage, const sheet *floor, float radius);

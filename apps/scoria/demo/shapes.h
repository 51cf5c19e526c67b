/* Props of simple shapes. Each returns NULL once the stage has failed. */
#pragma once

#include "stage.h"

typedef struct lathe_desc {
    vec3s foot;
    float scale;
    /* Radius and height, from the axis on top, over the outside, to the axis below. The curve
     * rounds each corner, and the more tightly the closer its neighbours are. */
    const vec2s *outline;
    uint32_t outline_count;
    uint32_t steps; /* rows for each point of the outline */
    uint32_t columns;
} lathe_desc;

sheet *add_lathed(demo_stage *stage, const sco_model_material *material, const lathe_desc *desc);
/* These rest on `foot`, and add their own blockers. */
sheet *add_ball(demo_stage *stage, const sco_model_material *material, vec3s foot, float radius);
sheet *add_knot(demo_stage *stage, const sco_model_material *material, vec3s foot, float size);

/* The point of a unit sphere with these texture coordinates. */
vec3s sphere_point(float u, float v);
/* Sets each normal from the positions around it. */
void derive_normals(sheet *grid);

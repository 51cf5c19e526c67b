// What both stages of a mesh's shaders share. VARYING is `out` or `in`.
#ifndef SCO_VARIANT_GLSL
#define SCO_VARIANT_GLSL

#include "shared.h"

layout(constant_id = SCO_CONSTANT_FEATURES) const uint FEATURES = 0;

#define HAS(bits) ((FEATURES & (bits)) != 0)

layout(location = 0) VARYING vec3 v_position; // in eye space
layout(location = 1) VARYING vec4 v_normal;   // w: the mesh's scale, with SCO_HAS_VOLUME
layout(location = 2) VARYING vec4 v_tangent;
layout(location = 3) VARYING vec4 v_uvs;
layout(location = 4) VARYING vec4 v_color;
// v_position has true derivatives, but at a multisampled edge it may lie far off the triangle, and
// so outside its shadow. This never does.
layout(location = 5) centroid VARYING vec3 v_inner_position;

#endif

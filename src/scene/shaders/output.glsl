// From the light of a solid or blended surface to what the view's samples hold.
#ifndef SCO_OUTPUT_GLSL
#define SCO_OUTPUT_GLSL

#include "tone.glsl"
#include "view.glsl"

layout(constant_id = SCO_CONSTANT_CURVE) const uint SAMPLE_CURVE = SCO_CURVE_NONE;

// Exposed radiance, or the square root of display light. In ten bits, that is within a fifth of a
// step of 8-bit sRGB, and costs less to make and to undo.
vec3 to_sample(vec3 radiance)
{
    vec3 exposed = expose(radiance);
    return SAMPLE_CURVE == SCO_CURVE_NONE ? exposed : sqrt(tone_map(exposed, SAMPLE_CURVE));
}

#endif

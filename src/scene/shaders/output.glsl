// From the light of a solid or blended surface to what the view's samples hold.
#ifndef SCO_OUTPUT_GLSL
#define SCO_OUTPUT_GLSL

#include "tone.glsl"
#include "view.glsl"

layout(constant_id = SCO_CONSTANT_CURVE) const uint SAMPLE_CURVE = SCO_CURVE_NONE;

// Exposed radiance, or the sRGB values that the picture will have. An sRGB target would encode them
// too, but on a software device once for each sample.
vec3 to_sample(vec3 radiance)
{
    vec3 exposed = expose(radiance);
    return SAMPLE_CURVE == SCO_CURVE_NONE ? exposed : encode_srgb(tone_map(exposed, SAMPLE_CURVE));
}

#endif

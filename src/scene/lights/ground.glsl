// What the ground's shaders share.
#ifndef SCO_GROUND_GLSL
#define SCO_GROUND_GLSL

#include "scene/lights/shared.h"

layout(push_constant) uniform ground_block
{
    sco_ground_data ground;
};

// Rays differ between the texels of a square this wide, and the blur takes their mean.
const int PATTERN = 4;

float luminance(vec3 color)
{
    return dot(color, vec3(0.2126, 0.7152, 0.0722));
}

#endif

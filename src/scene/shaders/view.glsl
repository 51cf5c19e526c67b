#ifndef SCO_VIEW_GLSL
#define SCO_VIEW_GLSL

#include "shared.h"

layout(binding = SCO_BINDING_VIEW) uniform view_block
{
    sco_view_data view;
};

// Exposing before the store keeps the values that matter within a half float's range.
vec3 expose(vec3 radiance)
{
    return clamp(radiance * view.exposure, 0.0, 65000.0);
}

#endif

#ifndef SCO_VIEW_GLSL
#define SCO_VIEW_GLSL

#include "shared.h"

layout(binding = SCO_BINDING_VIEW) uniform view_block
{
    sco_view_data view;
};

vec3 towards_eye(vec3 position)
{
    return view.orthographic != 0 ? -view.forward.xyz : -normalize(position);
}

// The point in eye space that shows at a place in the picture, from -1 to 1, with this depth.
vec3 point_at(vec2 clip, float depth)
{
    mat4 rows = transpose(view.eye_to_clip);
    float along = view.orthographic != 0 ? (depth - rows[2].w) / dot(rows[2].xyz, view.forward.xyz)
                                         : rows[2].w / depth;
    vec3 aside = rows[0].xyz * (clip.x / dot(rows[0].xyz, rows[0].xyz)) +
                 rows[1].xyz * (clip.y / dot(rows[1].xyz, rows[1].xyz));
    return view.forward.xyz * along + aside * (view.orthographic != 0 ? 1.0 : along);
}

// Exposing before the store keeps the values that matter within a half float's range.
vec3 expose(vec3 radiance)
{
    return clamp(radiance * view.exposure, 0.0, SCO_MOST_RADIANCE);
}

#endif

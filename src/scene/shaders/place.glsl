// Puts a mesh's vertex in its place. Every pass does it by this code, so that their depths agree.
#ifndef SCO_PLACE_GLSL
#define SCO_PLACE_GLSL

#include "view.glsl"

layout(location = SCO_LOCATION_POSITION) in vec3 position;
layout(location = SCO_LOCATION_INSTANCE) in mat4 instance_words;

invariant gl_Position;

sco_instance_data read_instance()
{
    return sco_instance_data(vec4[](instance_words[0], instance_words[1], instance_words[2]),
                             instance_words[3]);
}

mat4x3 to_world_of(sco_instance_data instance)
{
    return transpose(mat3x4(instance.rows[0], instance.rows[1], instance.rows[2]));
}

// Sets gl_Position, and returns the point in eye space.
vec3 place_vertex(sco_instance_data instance)
{
    mat4x3 to_world = to_world_of(instance);
    // The large parts cancel exactly, but only if the compiler keeps this order.
    precise vec3 origin =
        (to_world[3] - view.eye_high.xyz) + (instance.rest.xyz - view.eye_low.xyz);
    vec3 point = (mat3(to_world) * position + origin) * view.eye_scale;
    gl_Position = view.eye_to_clip * vec4(point, 1.0);
    gl_PointSize = 1.0;
    return point;
}

#endif

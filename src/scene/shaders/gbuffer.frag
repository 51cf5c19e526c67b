#version 450

#define VARYING in
#include "gbuffer.glsl"
#include "material.glsl"
#include "view.glsl"

layout(location = 0) out vec4 emitted; // exposed
layout(location = 1) out vec4 color;
layout(location = 2) out vec4 normal;
layout(location = 3) out vec4 finish;

void main()
{
    surface point = read_surface(towards_eye(v_position));
    if (HAS(SCO_IS_MASKED) && point.alpha < material.alpha_cutoff)
        discard;

    vec3 own = point.emissive + (HAS(SCO_IS_UNLIT) ? point.base_color : vec3(0.0));
    emitted = vec4(expose(own), 1.0);
    packed_surface texels = pack_surface(point, gl_FragCoord.z);
    color = texels.color;
    normal = texels.normal;
    finish = HAS(SCO_IS_UNLIT | SCO_HAS_LAYERS) ? vec4(0.0) : texels.finish;
}

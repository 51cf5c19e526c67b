#version 450

#define VARYING in
#include "lighting.glsl"
#include "material.glsl"
#include "output.glsl"

layout(location = 0) out vec4 result; // premultiplied

void main()
{
    vec3 to_eye = towards_eye(v_position);
    surface point = read_surface(to_eye);
    if (HAS(SCO_IS_MASKED) && point.alpha < material.alpha_cutoff)
        discard;

    vec3 radiance = point.base_color;
    if (!HAS(SCO_IS_UNLIT)) {
        bool occluded = HAS(SCO_HAS_MAP(SCO_MAP_OCCLUSION) | SCO_HAS_PACKED_OCCLUSION);
        if (!HAS(SCO_IS_BLENDED) && add_ambient_occlusion(point, v_position))
            occluded = true;
        radiance = surface_light(point, v_inner_position, to_eye, occluded);
    }
    float alpha = HAS(SCO_IS_BLENDED) ? point.alpha : 1.0;
    result = vec4(to_sample(radiance + point.emissive), 1.0) * alpha;
}

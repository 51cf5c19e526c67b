#version 450

// Shows one input of the lighting in place of the light.

#define VARYING in
#include "base/srgb.glsl"
#include "material.glsl"
#include "view.glsl"

layout(constant_id = SCO_CONSTANT_OPTION) const uint SHOWS = 0;

layout(location = 0) out vec4 result;

vec3 mip_color()
{
    if (!HAS_MAP(SCO_MAP_BASE_COLOR))
        return vec3(0.5);
    float level = textureQueryLod(base_color_map, uv_of(SCO_MAP_BASE_COLOR)).y;
    return clamp(vec3(level - 1.0, min(level, 3.0 - level), 1.0 - level), 0.0, 1.0);
}

void main()
{
    vec3 to_eye = view.orthographic != 0 ? -view.forward.xyz : -normalize(v_position);
    surface point = read_surface(to_eye);
    vec3 shown = point.normal * 0.5 + 0.5;
    if (SHOWS == SCO_SHOW_UVS)
        shown = vec3(HAS(SCO_HAS_UV0) ? fract(v_uvs.xy) : vec2(0.0), 0.0);
    if (SHOWS == SCO_SHOW_ROUGHNESS)
        shown = vec3(point.roughness);
    if (SHOWS == SCO_SHOW_MIP_LEVEL)
        shown = mip_color();
    if (HAS(SCO_IS_MASKED) && point.alpha < material.alpha_cutoff)
        discard;

    // Decoded, so that the bytes of the picture are the values themselves.
    vec3 light = SHOWS == SCO_SHOW_BASE_COLOR ? point.base_color : decode_srgb(shown);
    result = vec4(light, 1.0) * (HAS(SCO_IS_BLENDED) ? point.alpha : 1.0);
}

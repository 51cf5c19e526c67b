#version 450

#include "ground.glsl"
#include "scene/shaders/environment.glsl"

struct receiver {
    vec3 position;
    vec3 normal;
};

// The lux that would arrive, and those that are blocked.
vec3 receive(receiver point, vec3 to_light, vec3 lux, float unshadowed)
{
    return vec3(1.0, 1.0 - unshadowed, 0.0) * luminance(lux) * to_light.y;
}

#include "punctual.glsl"

layout(binding = SCO_BINDING_MAPS) uniform sampler2D occlusion;

layout(location = 0) in vec2 v_place;
layout(location = 0) out vec4 result;

// Exposed lux. In less light than this shadows fade, so that they end softly with a spot's cone.
const float DIM = 0.05;

void main()
{
    const vec3 up = vec3(0.0, 1.0, 0.0);
    float outside = length(max(abs(v_place) - ground.footprint, 0.0));
    vec2 uv = asinh(v_place / ground.footprint) / ground.warp * 0.5 + 0.5;
    float blocked = textureLod(occlusion, uv, 0.0).r;
    blocked *= 1.0 - smoothstep(0.0, 1.0, outside / ground.margin);
    vec2 lux = vec2(1.0, blocked) * luminance(environment_diffuse(up)) * radians(180.0);

    vec3 position = ground.middle.xyz + vec3(v_place.x, 0.0, v_place.y) * ground.middle.w;
    vec2 direct = punctual_lights(receiver(position, up)).xy;
    direct.y *= 1.0 - smoothstep(0.6, 1.0, outside / ground.reach);
    lux += direct;
    result = vec4(0.0, 0.0, 0.0, clamp(lux.y / max(lux.x, DIM / view.exposure), 0.0, 1.0));
}

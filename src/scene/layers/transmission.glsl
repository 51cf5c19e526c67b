// KHR_materials_transmission, _volume and _dispersion: the scene as it shows through a surface.

#include "nearness.glsl"

layout(binding = SCO_BINDING_BEHIND) uniform sampler2D behind;

// In metres.
float read_thickness()
{
    if (!HAS(SCO_HAS_VOLUME))
        return 0.0;
    return material.layers.thickness * LAYER_MAP(SCO_LAYER_THICKNESS).g * v_normal.w;
}

// Beer's law.
vec3 unabsorbed(float thickness)
{
    return HAS(SCO_HAS_VOLUME) ? exp2(-material.layers.absorption * thickness) : vec3(1.0);
}

// Of the reflection that is as blurred. A facet tilted by t turns a reflection by 2t, and a ray
// that crosses it by about (ior - 1) t; a volume has two such faces. A thin wall passes the mirror
// image of its reflection, which sharpens as its index nears that of air.
float transmitted_roughness(float roughness)
{
    float excess = material.layers.ior - 1.0;
    float narrowing = HAS(SCO_HAS_VOLUME) ? excess * sqrt(0.5) : 2.0 * excess;
    return roughness * sqrt(min(narrowing, 1.0));
}

// In pixels: how far a cone of rays from a point has spread when it meets what is this near.
float blur_radius(vec3 point, float slope, float nearness, float height)
{
    float gap = max(1.0 - distance_ahead(point) * nearness, 0.0);
    if (view.orthographic != 0)
        gap /= max(nearness, 0.01);
    return slope * gap * 0.5 * height * length(transpose(view.eye_to_clip)[1].xyz);
}

// The radiance that reaches a point in eye space from behind.
vec3 seen_from(vec3 point, float roughness, vec3 surroundings)
{
    vec4 clip = view.eye_to_clip * vec4(point, 1.0);
    vec2 place = clip.xy / max(clip.w, 1e-9) * 0.5 + 0.5;
    vec2 size = textureSize(behind, 0);
    // Along one axis, half of a GGX lobe lies within 2 alpha / sqrt(3), and half of the filter
    // below within 0.46 of its radius.
    float slope = 2.0 / sqrt(3.0) / 0.46 * roughness * roughness;
    float radius = blur_radius(point, slope, textureLod(behind, place, 0.0).a, size.y);
    // The distance is then that under the lobe's core. Under all of the filter, a little far sky
    // would widen it, to take in more sky.
    float core = log2(1.0 + 0.46 * radius);
    radius = blur_radius(point, slope, textureLod(behind, place, core).a, size.y);

    // Four taps hide the squares of the mip levels.
    vec2 first = vec2(0.6, 0.25) * radius / size;
    vec2 second = vec2(-0.25, 0.6) * radius / size;
    float level = log2(max(radius, 1.0));
    vec3 sum = textureLod(behind, place + first, level).rgb +
               textureLod(behind, place - first, level).rgb +
               textureLod(behind, place + second, level).rgb +
               textureLod(behind, place - second, level).rgb;

    // What lies outside the picture is taken to be the environment.
    vec2 beyond = abs(place - 0.5) - 0.5;
    float unseen =
        max(smoothstep(0.0, 0.1, max(beyond.x, beyond.y)), smoothstep(0.25, 1.0, radius / size.y));
    return mix(sum * (0.25 / view.exposure), surroundings, unseen);
}

// A ray crosses the thickness, and leaves in the direction that it came in, as from a slab.
vec3 exit_point(vec3 normal, vec3 to_eye, float thickness, float ior)
{
    return v_position + refract(-to_eye, normal, 1.0 / ior) * (thickness * view.eye_scale);
}

vec3 transmitted_light(vec3 normal, vec3 to_eye, float roughness, float thickness)
{
    vec3 surroundings = environment_radiance(-to_eye, roughness);
    float ior = material.layers.ior;
    vec3 light = seen_from(exit_point(normal, to_eye, thickness, ior), roughness, surroundings);
    if (HAS(SCO_HAS_DISPERSION)) {
        float spread = (ior - 1.0) * min(material.layers.dispersion / 40.0, 1.0);
        light.r =
            seen_from(exit_point(normal, to_eye, thickness, ior - spread), roughness, surroundings)
                .r;
        light.b =
            seen_from(exit_point(normal, to_eye, thickness, ior + spread), roughness, surroundings)
                .b;
    }
    return light;
}

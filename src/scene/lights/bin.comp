#version 450

// A group takes one light, and each of its threads the part of that in one slice.

#include "clusters.glsl"

layout(local_size_x = SCO_CLUSTER_SLICES) in;

layout(binding = SCO_BINDING_CLUSTERS) buffer cluster_block
{
    uint clusters[];
};

vec4 sphere_around(sco_light_data light)
{
    float range = 1.0 / light.position.w;
    float cosine = max(light.cone_cosine, 0.0);
    bool is_narrow = cosine > sqrt(0.5);
    float along = is_narrow ? 0.5 / cosine : cosine;
    float radius = is_narrow ? along : sqrt(1.0 - cosine * cosine);
    return vec4(light.position.xyz + light.direction.xyz * along * range, radius * range);
}

void main()
{
    uint light = gl_WorkGroupID.x;
    uint slice = gl_LocalInvocationID.x;
    vec4 sphere = sphere_around(lights[lighting.run_ends[SCO_RUN_LOCAL - 1] + light]);
    float depth = dot(sphere.xyz, view.forward.xyz);

    // Slices overlap a little, as a fragment may round the other way.
    float near = max(depth - sphere.w, slice == 0 ? 1e-20 : slice_start(slice - 0.01));
    float far = depth + sphere.w;
    if (slice < SCO_CLUSTER_SLICES - 1)
        far = min(far, slice_start(slice + 1.01));
    if (near > far)
        return;

    float gap = (depth - clamp(depth, near, far)) / sphere.w;
    float radius = sphere.w * sqrt(max(1.001 - gap * gap, 0.0));
    mat4 rows = transpose(view.eye_to_clip);
    vec2 center = vec2(dot(rows[0].xyz, sphere.xyz), dot(rows[1].xyz, sphere.xyz));
    vec2 spread = radius * vec2(length(rows[0].xyz), length(rows[1].xyz));
    vec2 least = center - spread;
    vec2 most = center + spread;
    if (view.orthographic == 0) {
        least = min(least / near, least / far);
        most = max(most / near, most / far);
    }
    // A multisampled fragment at the edge may be shaded just outside the picture.
    if (any(greaterThan(least, vec2(1.1))) || any(lessThan(most, vec2(-1.1))))
        return;

    uvec2 first = tile_at(least);
    uvec2 last = tile_at(most);
    uint word = light / 32;
    for (uint y = first.y; y <= last.y; y++) {
        for (uint x = first.x; x <= last.x; x++) {
            uint cluster = cluster_at(uvec2(x, y), slice);
            atomicOr(clusters[cluster + word / 32], 1u << (word % 32));
            atomicOr(clusters[cluster + lighting.summary_words + word], 1u << (light % 32));
        }
    }
}

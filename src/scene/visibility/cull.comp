#version 450

// Tests one instance's box, and counts it in the draw for its batch and level of detail.

#include "culling.glsl"

layout(constant_id = 0) const uint PHASE = 0;

layout(binding = SCO_CULL_BINDING_CHOICES) buffer choice_block
{
    uvec2 choices[];
};
layout(binding = SCO_CULL_BINDING_INPUT) readonly buffer bounds_block
{
    sco_instance_bounds all_bounds[];
};
layout(binding = SCO_CULL_BINDING_OUTPUT) buffer history_block
{
    uint history[];
};
layout(binding = SCO_CULL_BINDING_PYRAMID) uniform sampler2D pyramid;

// With no history yet, these are the occluders: a share of the picture's height or width.
const float LARGE_SHARE = 0.125;

// In clip space.
struct clip_box {
    vec4 center;
    vec4 x;
    vec4 y;
    vec4 z;
};

clip_box to_clip(sco_instance_bounds bounds)
{
    mat4 matrix = cull.view.eye_to_clip;
    precise vec3 offset = (bounds.center - cull.view.eye_high.xyz) - cull.view.eye_low.xyz;
    vec3 half_size = bounds.half_size * cull.view.eye_scale;
    return clip_box(matrix * vec4(offset * cull.view.eye_scale, 1.0), matrix[0] * half_size.x,
                    matrix[1] * half_size.y, matrix[2] * half_size.z);
}

// The most that the box reaches along a plane's normal.
float reach(clip_box box, vec4 plane)
{
    return dot(plane, box.center) + abs(dot(plane, box.x)) + abs(dot(plane, box.y)) +
           abs(dot(plane, box.z));
}

bool is_in_frustum(clip_box box)
{
    // A pixel more on each side, as lines and points are that wide.
    vec2 wide = 1.0 + 2.0 / (cull.blocks * SCO_PYRAMID_BLOCK);
    float across = min(reach(box, vec4(1, 0, 0, wide.x)), reach(box, vec4(-1, 0, 0, wide.x)));
    float down = min(reach(box, vec4(0, 1, 0, wide.y)), reach(box, vec4(0, -1, 0, wide.y)));
    float along = min(reach(box, vec4(0, 0, 1, 0)), reach(box, vec4(0, 0, -1, 1)));
    return min(min(across, down), along) >= -SCO_CULL_SLACK;
}

// The box must lie in front of the eye.
bool is_hidden(clip_box box)
{
    vec3 least = vec3(1e30);
    vec3 most = vec3(-1e30);
    for (int i = 0; i < 8; i++) {
        vec3 signs = vec3(i & 1, (i >> 1) & 1, i >> 2) * 2.0 - 1.0;
        vec4 corner = box.center + box.x * signs.x + box.y * signs.y + box.z * signs.z;
        vec3 point = corner.xyz / corner.w;
        least = min(least, point);
        most = max(most, point);
    }
    const float margin = 1.0 / SCO_PYRAMID_BLOCK;
    vec2 last_block = ceil(cull.blocks) - 1.0;
    ivec2 first =
        ivec2(clamp((least.xy * 0.5 + 0.5) * cull.blocks - margin, vec2(0.0), last_block));
    ivec2 last = ivec2(clamp((most.xy * 0.5 + 0.5) * cull.blocks + margin, vec2(0.0), last_block));

    // The finest level at which the box lies on two texels each way.
    int span = max(last.x - first.x, last.y - first.y);
    int level = span <= 1 ? 0 : findMSB(span - 1) + 1;
    first >>= level;
    last >>= level;
    float farthest = min(min(texelFetch(pyramid, first, level).r,
                             texelFetch(pyramid, ivec2(last.x, first.y), level).r),
                         min(texelFetch(pyramid, ivec2(first.x, last.y), level).r,
                             texelFetch(pyramid, last, level).r));
    // Depth is reversed.
    return most.z + SCO_CULL_SLACK * (cull.view.orthographic != 0 ? 1.0 : 10.0 * most.z) < farthest;
}

uint choose_level(sco_batch_data batch, float scale, float nearest_w)
{
    float allowed = nearest_w / (cull.detail * cull.view.eye_scale * scale);
    uint level = 0;
    for (uint i = 1; i < SCO_MAX_DETAIL_LEVELS; i++)
        level =
            cull.detail > 0.0 && i < batch.level_count && batch.errors[i] <= allowed ? i : level;
    return level;
}

void main()
{
    uint index = gl_GlobalInvocationID.x;
    if (index >= cull.count)
        return;
    sco_instance_bounds bounds = all_bounds[index];
    clip_box box = to_clip(bounds);
    float nearest_w = -reach(box, vec4(0, 0, 0, -1));
    bool is_chosen = is_in_frustum(box);

    if (PHASE == SCO_CULL_EARLY) {
        vec2 half_extent = abs(box.x.xy) + abs(box.y.xy) + abs(box.z.xy);
        is_chosen = is_chosen && (history[index] != 0 ||
                                  max(half_extent.x, half_extent.y) > LARGE_SHARE * nearest_w);
    }
    if (PHASE == SCO_CULL_LATE) {
        is_chosen = is_chosen && (nearest_w <= 1e-9 || !is_hidden(box));
        history[index] = uint(is_chosen);
        is_chosen = is_chosen && choices[index].x == UNCHOSEN;
    }

    uvec2 choice = uvec2(UNCHOSEN, 0);
    if (is_chosen && batches[bounds.batch].level_count != 0) {
        choice.x = bounds.batch * SCO_MAX_DETAIL_LEVELS +
                   choose_level(batches[bounds.batch], bounds.scale, nearest_w);
        choice.y = atomicAdd(draws[choice.x].instance_count, 1);
    }
    choices[index] = choice;
}

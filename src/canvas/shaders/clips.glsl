// How much of this pixel the clips let through.

#include "common.glsl"
#include "coverage.glsl"

layout(binding = SCO_BINDING_CLIPS) readonly buffer clip_block
{
    sco_shaped_clip shaped_clips[];
};

float clip_coverage(vec4 upright, uint shaped)
{
    float coverage = box_coverage(footprint(gl_FragCoord.xy, vec2(1.0)), upright);
    while (MAY_BE(SCO_ITEM_CLIPPED) && shaped != 0) {
        sco_shaped_clip clip = shaped_clips[shaped - 1];
        footprint pixel = footprint_in(clip.inverse, clip.origin);
        coverage = min(coverage, rounded_coverage(pixel, clip.box, vec4(clip.radius)));
        shaped = clip.parent;
    }
    return coverage;
}

// How much of this pixel a box covers. It goes by gl_FragCoord and not by interpolation, which a
// rasteriser's snapping of the corners would shift.
#ifndef SCO_CANVAS_COVERAGE_GLSL
#define SCO_CANVAS_COVERAGE_GLSL

// The pixel, in some frame.
struct footprint {
    vec2 center;
    vec2 size;
};

footprint footprint_in(vec4 inverse, vec2 origin)
{
    return footprint(mat2(inverse) * (gl_FragCoord.xy - origin),
                     sqrt(inverse.xy * inverse.xy + inverse.zw * inverse.zw));
}

// Exact for an upright box, however thin.
float box_coverage(footprint pixel, vec4 box)
{
    vec4 sides = clamp((box - pixel.center.xyxy) / pixel.size.xyxy, -0.5, 0.5);
    vec2 overlap = max(sides.zw - sides.xy, 0.0);
    return overlap.x * overlap.y;
}

float rounded_coverage(footprint pixel, vec4 box, vec4 radii)
{
    vec2 offset = pixel.center - 0.5 * (box.xy + box.zw);
    vec2 side = offset.x < 0.0 ? radii.xw : radii.yz;
    float radius = offset.y < 0.0 ? side.x : side.y;
    vec2 corner = max(box.xy - pixel.center, pixel.center - box.zw) + radius;
    float coverage = box_coverage(pixel, box);
    if (radius <= 0.0 || corner.x <= 0.0 || corner.y <= 0.0)
        return coverage;
    float distance = length(corner);
    float width = length(corner * pixel.size) / distance; // of the pixel, across the arc
    return min(coverage, clamp(0.5 + (radius - distance) / width, 0.0, 1.0));
}

#endif

// Directions as points of a square, with +Y in the middle and -Y at the corners.
#ifndef SCO_OCTAHEDRON_GLSL
#define SCO_OCTAHEDRON_GLSL

// The point runs from 0 to 1, as texture coordinates do.
vec2 to_octahedron(vec3 direction)
{
    vec2 point = direction.xz / (abs(direction.x) + abs(direction.y) + abs(direction.z));
    vec2 signs = mix(vec2(1.0), vec2(-1.0), lessThan(point, vec2(0.0)));
    return (direction.y < 0.0 ? (1.0 - abs(point.yx)) * signs : point) * 0.5 + 0.5;
}

// The point runs from -1 to 1, as a vertex's normal does. The result is not of unit length.
vec3 from_octahedron(vec2 point)
{
    vec3 direction = vec3(point.x, 1.0 - abs(point.x) - abs(point.y), point.y);
    float fold = max(-direction.y, 0.0);
    direction.xz += mix(vec2(-fold), vec2(fold), lessThan(point, vec2(0.0)));
    return direction;
}

#endif

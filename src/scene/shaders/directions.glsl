// Turning normals and tangents.
#ifndef SCO_DIRECTIONS_GLSL
#define SCO_DIRECTIONS_GLSL

vec3 unit_or_zero(vec3 vector)
{
    return vector * inversesqrt(max(dot(vector, vector), 1e-30));
}

// They turn normals as the inverse transpose does, and exist for a flat scale.
mat3 cofactors_of(mat3 axes)
{
    return mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1]));
}

#endif

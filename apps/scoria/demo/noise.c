#include "noise.h"

static float ease(float t)
{
    return t * t * (3 - 2 * t);
}

static float noise_in_plane(uint32_t x, uint32_t y, uint32_t z, float u, float v)
{
    uint32_t row = y + 1013 * z;
    float near = glm_lerp(random_at(x, row), random_at(x + 1, row), u);
    float far = glm_lerp(random_at(x, row + 1), random_at(x + 1, row + 1), u);
    return glm_lerp(near, far, v);
}

float noise(vec3s point)
{
    /* Moved to where all is positive, so that converting rounds down. */
    vec3s p = glms_vec3_adds(point, 512);
    uint32_t x = (uint32_t)p.x;
    uint32_t y = (uint32_t)p.y;
    uint32_t z = (uint32_t)p.z;
    float u = ease(p.x - (float)x);
    float v = ease(p.y - (float)y);
    float w = ease(p.z - (float)z);
    return 2 * glm_lerp(noise_in_plane(x, y, z, u, v), noise_in_plane(x, y, z + 1, u, v), w) - 1;
}

float fractal_noise(vec3s point, int octaves)
{
    float sum = 0;
    float strength = 0.6f;
    for (int i = 0; i < octaves; i++) {
        sum += strength * noise(point);
        strength /= 2;
        /* Turned as well as doubled, so that the lattices do not line up. */
        point = xyz(1.6f * point.y + 1.2f * point.z, 1.6f * point.z - 1.2f * point.y, 2 * point.x);
    }
    return sum;
}

cell_sample sample_cells(float u, float v, int count)
{
    float x = (u + 2) * (float)count;
    float y = (v + 2) * (float)count;
    cell_sample result = {0};
    float nearest = FLT_MAX;
    float second = FLT_MAX;
    for (int row = (int)y - 1; row <= (int)y + 1; row++) {
        for (int column = (int)x - 1; column <= (int)x + 1; column++) {
            uint32_t id = row % count * count + column % count;
            float dx = x - (float)column - 0.1f - 0.8f * random_at(id, 1);
            float dy = y - (float)row - 0.1f - 0.8f * random_at(id, 2);
            float squared = dx * dx + dy * dy;
            second = glm_min(second, glm_max(nearest, squared));
            if (squared < nearest) {
                nearest = squared;
                result = (cell_sample){id, {dx, dy}};
            }
        }
    }
    result.edge = (sqrtf(second) - sqrtf(nearest)) / 2;
    return result;
}

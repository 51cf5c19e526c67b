#include "scene/animation/parts.h"

#include <string.h>

#include "scene/matrix.h"

void sco_parts_compose(const sco_parts *parts, double matrix[16])
{
    const double *q = parts->rotation;
    double square = sco_dot(q, q) + q[3] * q[3];
    double twice = isnormal(square) ? 2 / square : 0;
    for (size_t i = 0; i < 3; i++) {
        size_t j = (i + 1) % 3;
        size_t k = (i + 2) % 3;
        double *axis = matrix + 4 * i;
        axis[i] = parts->scale[i] * (1 - twice * (q[j] * q[j] + q[k] * q[k]));
        axis[j] = parts->scale[i] * twice * (q[i] * q[j] + q[k] * q[3]);
        axis[k] = parts->scale[i] * twice * (q[i] * q[k] - q[j] * q[3]);
        axis[3] = 0;
        matrix[12 + i] = parts->translation[i];
    }
    matrix[15] = 1;
}

/* Each row of this table is the quaternion times four of one of its components. The row with the
 * largest component is the most exact. */
static void rotation_of(double axes[3][3], double rotation[4])
{
    double trace = axes[0][0] + axes[1][1] + axes[2][2];
    double rows[4][4];
    rows[3][3] = 1 + trace;
    for (size_t i = 0; i < 3; i++) {
        size_t j = (i + 1) % 3;
        size_t k = (i + 2) % 3;
        rows[i][i] = 1 + 2 * axes[i][i] - trace;
        rows[i][j] = rows[j][i] = axes[i][j] + axes[j][i];
        rows[i][3] = rows[3][i] = axes[j][k] - axes[k][j];
    }
    size_t best = 3;
    for (size_t i = 0; i < 3; i++)
        best = rows[i][i] > rows[best][best] ? i : best;
    memcpy(rotation, rows[best], sizeof rows[best]);
}

sco_parts sco_parts_of(const double matrix[16])
{
    sco_parts parts = {.rotation[3] = 1};
    double axes[3][3];
    for (size_t i = 0; i < 3; i++) {
        const double *axis = matrix + 4 * i;
        double sign = i == 0 && sco_determinant(matrix) < 0 ? -1 : 1;
        parts.translation[i] = matrix[12 + i];
        parts.scale[i] = sign * sqrt(sco_dot(axis, axis));
        for (size_t k = 0; k < 3; k++)
            axes[i][k] = sign * axis[k];
    }
    /* One axis that was scaled to nothing follows from the other two. */
    for (size_t i = 0; i < 3; i++) {
        if (sco_normalize(axes[i]))
            continue;
        sco_cross(axes[(i + 1) % 3], axes[(i + 2) % 3], axes[i]);
        if (!sco_normalize(axes[i]))
            return parts;
    }
    rotation_of(axes, parts.rotation);
    return parts;
}

/* The last key at or before the time, or else the first. */
static size_t find_key(const sco_animation_channel *channel, double seconds)
{
    size_t low = 0;
    for (size_t high = channel->key_count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (channel->times[middle] <= seconds)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static double quaternion_dot(const float *a, const float *b)
{
    return (double)a[0] * b[0] + (double)a[1] * b[1] + (double)a[2] * b[2] + (double)a[3] * b[3];
}

/* At a steady speed along the shorter arc. The result's length does not matter. */
static sco_key_blend blend_rotations(const float *from, const float *to, double t)
{
    double from_length = sqrt(quaternion_dot(from, from));
    double to_length = sqrt(quaternion_dot(to, to));
    if (from_length == 0 || to_length == 0)
        return (sco_key_blend){{from}, {1}, 1};
    double cosine = quaternion_dot(from, to) / from_length / to_length;
    double angle = fmax(acos(fmin(fabs(cosine), 1)), 1e-9);
    return (sco_key_blend){
        {from, to},
        {sin((1 - t) * angle) / from_length, copysign(sin(t * angle), cosine) / to_length},
        2};
}

sco_key_blend sco_blend_keys(const sco_animation_channel *channel, double seconds)
{
    bool is_cubic = channel->interpolation == SCO_MODEL_INTERPOLATION_CUBIC;
    size_t width = channel->width;
    size_t stride = is_cubic ? 3 * width : width;
    /* Keys' times are floats, so 0.1 seconds must reach a key that was given that time. */
    double rounded = fabs(seconds) < 1e38 ? (float)seconds : seconds;
    size_t key = find_key(channel, rounded);
    const float *from = channel->values + key * stride + (is_cubic ? width : 0);
    if (key + 1 == channel->key_count || rounded <= channel->times[key] ||
        channel->interpolation == SCO_MODEL_INTERPOLATION_STEP)
        return (sco_key_blend){{from}, {1}, 1};

    const float *to = from + stride;
    double span = (double)channel->times[key + 1] - channel->times[key];
    double t = (seconds - channel->times[key]) / span;
    if (is_cubic) {
        double eased = t * t * (3 - 2 * t);
        return (sco_key_blend){
            {from, to, from + width, to - width},
            {1 - eased, eased, span * t * (1 - t) * (1 - t), span * t * t * (t - 1)},
            4};
    }
    if (channel->path == SCO_MODEL_PATH_ROTATION)
        return blend_rotations(from, to, t);
    return (sco_key_blend){{from, to}, {1 - t, t}, 2};
}

double sco_blended_value(const sco_key_blend *blend, size_t component)
{
    double sum = 0;
    for (size_t i = 0; i < blend->count; i++)
        sum += blend->shares[i] * blend->values[i][component];
    return sum;
}

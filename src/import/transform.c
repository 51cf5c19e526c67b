#include "import/transform.h"

#include <math.h>
#include <string.h>

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void cross(const double a[3], const double b[3], double out[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

static double determinant(const double matrix[16])
{
    double normal[3];
    cross(matrix, matrix + 4, normal);
    return dot(normal, matrix + 8);
}

void sco_matrix_multiply(const double a[16], const double b[16], double product[16])
{
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 4; row++) {
            double sum = 0;
            for (int i = 0; i < 4; i++)
                sum += a[4 * i + row] * b[4 * column + i];
            product[4 * column + row] = sum;
        }
    }
}

static void store_parts(sco_model_node *node, const sco_transform *parts)
{
    const double *rotation = parts->rotation;
    double length = sqrt(dot(rotation, rotation) + rotation[3] * rotation[3]);
    for (int i = 0; i < 4; i++)
        node->rotation[i] = (float)(length > 0 ? rotation[i] / length : i == 3);
    for (int i = 0; i < 3; i++) {
        node->translation[i] = parts->translation[i];
        node->scale[i] = (float)parts->scale[i];
    }
}

void sco_model_node_set_transform(sco_model_node *node, const sco_transform *transform)
{
    /* Dividing by the squared length forgives a quaternion that was written with few digits. */
    double x = transform->rotation[0];
    double y = transform->rotation[1];
    double z = transform->rotation[2];
    double w = transform->rotation[3];
    double squared_length = x * x + y * y + z * z + w * w;
    double s = squared_length > 0 ? 2 / squared_length : 0;
    double columns[3][3] = {
        {1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)},
        {s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)},
        {s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)},
    };
    for (int column = 0; column < 3; column++) {
        for (int row = 0; row < 3; row++)
            node->local[4 * column + row] = columns[column][row] * transform->scale[column];
        node->local[4 * column + 3] = 0;
        node->local[12 + column] = transform->translation[column];
    }
    node->local[15] = 1;
    store_parts(node, transform);
}

/* Four times the outer product of the quaternion with itself is linear in the axes. Any of its rows
 * is a multiple of the quaternion, and the one with the largest diagonal is the most exact. */
static void find_rotation(const double x[3], const double y[3], const double z[3], double out[4])
{
    const double rows[4][4] = {
        {1 + x[0] - y[1] - z[2], x[1] + y[0], x[2] + z[0], y[2] - z[1]},
        {x[1] + y[0], 1 - x[0] + y[1] - z[2], y[2] + z[1], z[0] - x[2]},
        {x[2] + z[0], y[2] + z[1], 1 - x[0] - y[1] + z[2], x[1] - y[0]},
        {y[2] - z[1], z[0] - x[2], x[1] - y[0], 1 + x[0] + y[1] + z[2]},
    };
    int best = 3;
    for (int i = 0; i < 3; i++)
        best = rows[i][i] > rows[best][best] ? i : best;
    memcpy(out, rows[best], sizeof rows[best]);
}

void sco_node_set_matrix(sco_model_node *node, const double matrix[16])
{
    memcpy(node->local, matrix, sizeof node->local);
    sco_transform parts = {.translation = {matrix[12], matrix[13], matrix[14]}};
    double axes[3][3];
    for (size_t axis = 0; axis < 3; axis++) {
        const double *column = matrix + 4 * axis;
        double sign = axis == 0 && determinant(matrix) < 0 ? -1 : 1;
        parts.scale[axis] = sign * sqrt(dot(column, column));
        for (int row = 0; row < 3; row++)
            axes[axis][row] = parts.scale[axis] != 0 ? column[row] / parts.scale[axis] : 0;
    }
    /* A flattened axis still has a direction, which the other two give. */
    for (int axis = 0; axis < 3; axis++) {
        if (parts.scale[axis] == 0)
            cross(axes[(axis + 1) % 3], axes[(axis + 2) % 3], axes[axis]);
    }
    find_rotation(axes[0], axes[1], axes[2], parts.rotation);
    store_parts(node, &parts);
}

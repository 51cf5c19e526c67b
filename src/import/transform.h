/* Column-major matrices of doubles, which cglm lacks, and a node's transform in both its forms. */
#pragma once

#include <scoria/model.h>

#define SCO_IDENTITY_MATRIX                  \
    {                                        \
        [0] = 1, [5] = 1, [10] = 1, [15] = 1 \
    }

typedef struct sco_transform {
    double translation[3];
    double rotation[4]; /* xyzw, of any length; zero counts as no rotation */
    double scale[3];
} sco_transform;

#define SCO_IDENTITY_TRANSFORM ((sco_transform){.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}})

/* `product` must not be `a` or `b`. */
void sco_matrix_multiply(const double a[16], const double b[16], double product[16]);

/* Each sets both `local` and its parts. */
void sco_model_node_set_transform(sco_model_node *node, const sco_transform *transform);
void sco_node_set_matrix(sco_model_node *node, const double matrix[16]);

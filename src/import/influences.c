#include "import/influences.h"

/* Exporters leave many tiny weights behind, whose loss is not worth a warning. */
#define NOTABLE_WEIGHT 0.02f

void sco_influences_add(sco_influences *influences, size_t vertex, uint16_t joint, float weight)
{
    if (!(weight > 0))
        return;
    uint16_t *joints = influences->joints + SCO_MODEL_INFLUENCES * vertex;
    float *weights = influences->weights + SCO_MODEL_INFLUENCES * vertex;
    int at = SCO_MODEL_INFLUENCES - 1;
    influences->largest_dropped =
        SCO_MAX(influences->largest_dropped, SCO_MIN(weight, weights[at]));
    if (weight <= weights[at])
        return;
    for (; at > 0 && weights[at - 1] < weight; at--) {
        joints[at] = joints[at - 1];
        weights[at] = weights[at - 1];
    }
    joints[at] = joint;
    weights[at] = weight;
}

size_t sco_influences_finish(sco_influences *influences, sco_loader *loader, const char *place,
                             uint16_t fallback)
{
    size_t unweighted = 0;
    for (size_t vertex = 0; vertex < influences->vertex_count; vertex++) {
        float *weights = influences->weights + SCO_MODEL_INFLUENCES * vertex;
        if (weights[0] == 0) {
            sco_influences_add(influences, vertex, fallback, 1);
            unweighted++;
        }
        double sum = 0;
        for (int i = 0; i < SCO_MODEL_INFLUENCES; i++)
            sum += weights[i];
        for (int i = 0; i < SCO_MODEL_INFLUENCES; i++)
            weights[i] = (float)(weights[i] / sum);
    }
    if (influences->largest_dropped >= NOTABLE_WEIGHT)
        sco_loader_warn(loader,
                        "%s: only the %d heaviest joints of a vertex are kept, which drops weights "
                        "of up to %.2g",
                        place, SCO_MODEL_INFLUENCES, influences->largest_dropped);
    return unweighted;
}

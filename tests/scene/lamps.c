#include "scene/lamps.h"

#include <scoria/stats.h>

sco_node make_lamp(sco_node parent, const double *transform, const sco_light_desc *desc)
{
    sco_node node =
        sco_node_create(scene, SCO_NODE_DESC(.parent = parent, .transform = transform), &error);
    assert_ok(node.id && sco_node_set_light(scene, node, desc, &error), &error);
    return node;
}

double place_of(int pixel)
{
    return (pixel + 0.5) / MIDDLE - 1;
}

/* At a roughness of 1, GGX is 1 / pi and Smith's term 1 / (2 + 2 cos). That lobe's albedo is
 * 1 - ln 2, and further bounces spread the rest evenly. */
double white_metal(double cosine)
{
    return cosine * (0.5 / (1 + cosine) + M_LN2) / M_PI;
}

uint32_t passes_run(void)
{
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return stats.passes;
}

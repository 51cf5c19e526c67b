#include "import/lights.h"

#include <math.h>

static bool is_amount(float value)
{
    return isfinite(value) && value >= 0;
}

static void fit_cones(sco_loader *loader, sco_model_light *light)
{
    const float narrowest = 1e-3f;
    const float widest = 1.5707963f; /* the last float below pi / 2 */
    float outer = fminf(fmaxf(light->outer_cone, narrowest), widest);
    /* Equal angles are the usual way to ask for a hard edge, so that repair is a silent one. */
    float inner = fminf(fmaxf(light->inner_cone, 0), outer * 0.999f);
    if (!(fabsf(outer - light->outer_cone) + fabsf(inner - light->inner_cone) < 0.01f))
        sco_loader_warn(loader, "light \"%s\": cones of %g and %g radians become %g and %g",
                        light->name, light->inner_cone, light->outer_cone, inner, outer);
    light->inner_cone = inner;
    light->outer_cone = outer;
}

bool sco_light_check(sco_loader *loader, sco_model_light *light)
{
    const char *fault = NULL;
    if (!is_amount(light->color[0]) || !is_amount(light->color[1]) || !is_amount(light->color[2]))
        fault = "colour";
    else if (!is_amount(light->intensity))
        fault = "intensity";
    else if (!is_amount(light->range))
        fault = "range";
    if (fault)
        sco_loader_warn(loader, "light \"%s\" is left out: its %s is negative or not finite",
                        light->name, fault);
    else if (light->type == SCO_LIGHT_SPOT)
        fit_cones(loader, light);
    return !fault;
}

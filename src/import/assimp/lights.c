#include "import/lights.h"

#include <string.h>

#include "import/assimp/assimp.h"
#include "import/nodes.h"
#include "import/transform.h"

/* These formats have no unit for light. Blender writes watts for lamps, whose usual 1000 would
 * burn out a picture as candela. */
static bool is_in_watts(const struct aiMetadata *metadata)
{
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++) {
        if (metadata->mValues[i].mType == AI_AISTRING &&
            strcmp(metadata->mKeys[i].data, "SourceAsset_Generator") == 0)
            return strstr(((const struct aiString *)metadata->mValues[i].mData)->data, "Blender");
    }
    return false;
}

/* A child that has the light at its origin, shining along its -Z. */
static const sco_model_node *place_light(sco_loader *loader, const struct aiLight *source,
                                         const sco_model_node *parent)
{
    sco_transform transform = SCO_IDENTITY_TRANSFORM;
    transform.translation[0] = source->mPosition.x;
    transform.translation[1] = source->mPosition.y;
    transform.translation[2] = source->mPosition.z;

    /* The shortest turn from -Z; straight back, any half turn will do. */
    double x = source->mDirection.x;
    double y = source->mDirection.y;
    double z = source->mDirection.z;
    bool is_back = x == 0 && y == 0 && z > 0;
    transform.rotation[0] = is_back ? 1 : y;
    transform.rotation[1] = -x;
    transform.rotation[3] = sqrt(x * x + y * y + z * z) - z;

    sco_model_node *node = sco_nodes_add(loader, "", parent);
    sco_model_node_set_transform(node, &transform);
    return node;
}

static bool read_type(sco_loader *loader, const struct aiLight *source, sco_model_light *light)
{
    switch (source->mType) {
    case aiLightSource_DIRECTIONAL:
        light->type = SCO_LIGHT_DIRECTIONAL;
        return true;
    case aiLightSource_POINT:
        light->type = SCO_LIGHT_POINT;
        return true;
    case aiLightSource_SPOT:
        light->type = SCO_LIGHT_SPOT;
        light->inner_cone = source->mAngleInnerCone / 2;
        light->outer_cone = source->mAngleOuterCone / 2;
        return true;
    case aiLightSource_AMBIENT: /* the environment stands in for it */
        return false;
    default:
        sco_loader_warn(loader, "light \"%s\" is left out: it is not directional, point or spot",
                        source->mName.data);
        return false;
    }
}

static bool read_light(sco_assimp *assimp, const struct aiLight *source, sco_model_light *light)
{
    sco_loader *loader = assimp->loader;
    struct aiColor3D color = source->mColorDiffuse;
    float peak = fmaxf(color.r, fmaxf(color.g, color.b));
    float divisor = peak > 0 ? peak : 1;
    *light = (sco_model_light){
        .name = sco_loader_name(loader, source->mName.data),
        .color = {color.r / divisor, color.g / divisor, color.b / divisor},
        .intensity = peak,
    };
    if (!read_type(loader, source, light) || !sco_light_check(loader, light))
        return false;
    if (light->type != SCO_LIGHT_DIRECTIONAL && is_in_watts(assimp->scene->mMetaData))
        light->intensity /= 4 * (float)M_PI;
    const sco_model_node *parent = sco_assimp_find_node(assimp, source->mName.data, "a light");
    if (parent)
        light->node = place_light(loader, source, parent);
    return parent != NULL;
}

bool sco_assimp_read_lights(sco_assimp *assimp)
{
    sco_loader *loader = assimp->loader;
    sco_model *model = loader->model;
    sco_model_light *lights = sco_loader_keep(loader, assimp->scene->mNumLights, sizeof *lights);
    model->lights = lights;
    for (unsigned i = 0; i < assimp->scene->mNumLights && !loader->failed; i++)
        model->light_count +=
            read_light(assimp, assimp->scene->mLights[i], &lights[model->light_count]);
    return !loader->failed;
}

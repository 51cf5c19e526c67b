/* EXT_mesh_gpu_instancing. Each instance becomes a child node, so no user of a model needs to know
 * of it. */
#include "import/gltf/gltf.h"
#include "import/nodes.h"
#include "import/transform.h"

static const float *read_attribute(sco_gltf *gltf, const sco_json *attributes, const char *name,
                                   uint32_t width, uint32_t *count)
{
    sco_gltf_stream stream = sco_gltf_read_scratch(gltf, attributes, name, width);
    if (!stream.floats)
        return NULL;
    if (*count && stream.count != *count)
        sco_json_set_error(attributes, name, "has %u elements, but another attribute has %u",
                           stream.count, *count);
    *count = stream.count;
    return stream.floats;
}

sco_gltf_instances sco_gltf_read_instances(sco_gltf *gltf, const sco_json *node)
{
    sco_gltf_instances instances = {0};
    if (!sco_json_has(node, "extensions") || !sco_json_has(node, "mesh"))
        return instances;
    sco_json extensions = sco_json_object(node, "extensions");
    sco_json extension = sco_json_object(&extensions, "EXT_mesh_gpu_instancing");
    if (extension.value && sco_json_has(node, "skin")) {
        sco_loader_warn(gltf->loader, "%s: a skinned mesh is drawn once, without its instances",
                        node->place);
        return instances;
    }
    sco_json attributes = sco_json_object(&extension, "attributes");
    instances.translations = read_attribute(gltf, &attributes, "TRANSLATION", 3, &instances.count);
    instances.rotations = read_attribute(gltf, &attributes, "ROTATION", 4, &instances.count);
    instances.scales = read_attribute(gltf, &attributes, "SCALE", 3, &instances.count);
    return instances;
}

static void widen(const float *items, size_t index, size_t width, double *out)
{
    for (size_t i = 0; items && i < width; i++)
        out[i] = items[index * width + i];
}

void sco_gltf_add_instances(sco_gltf *gltf, sco_model_node *parent, sco_gltf_instances *instances)
{
    for (uint32_t i = 0; i < instances->count; i++) {
        sco_transform transform = SCO_IDENTITY_TRANSFORM;
        widen(instances->translations, i, 3, transform.translation);
        widen(instances->rotations, i, 4, transform.rotation);
        widen(instances->scales, i, 3, transform.scale);
        sco_model_node *node = sco_nodes_add(gltf->loader, "", parent);
        sco_model_node_set_transform(node, &transform);
        node->mesh = parent->mesh;
        node->morph_weights = parent->morph_weights;
        if (i == 0)
            instances->nodes = node;
    }
    parent->mesh = NULL;
    parent->morph_weights = NULL;
}

/* KHR_materials_variants: named sets of materials, of which a load takes one. */
#include "import/gltf/gltf.h"

static sco_json list_in(const sco_json *object, const char *key)
{
    sco_json extension = sco_gltf_extension(object, "KHR_materials_variants");
    return sco_json_array(&extension, key);
}

void sco_gltf_read_variants(sco_gltf *gltf)
{
    sco_loader *loader = gltf->loader;
    sco_json variants = list_in(&gltf->root, "variants");
    uint32_t count = sco_json_count(&variants);
    const char **names = sco_loader_keep(loader, count, sizeof *names);
    if (!names)
        return;
    for (uint32_t i = 0; i < count; i++) {
        sco_json variant = sco_json_object_at(&variants, i);
        names[i] = sco_json_name(&variant);
    }
    loader->model->variant_names = names;
    loader->model->variant_count = count;
    gltf->variant = SCO_NO_INDEX;
    sco_loader_choose(loader, "variant", loader->options.variant, names, count, &gltf->variant);
}

uint32_t sco_gltf_choose_material(const sco_gltf *gltf, const sco_json *primitive)
{
    if (gltf->variant != SCO_NO_INDEX) {
        sco_json all = list_in(&gltf->root, "variants");
        sco_json mappings = list_in(primitive, "mappings");
        for (uint32_t i = 0; i < sco_json_count(&mappings); i++) {
            sco_json mapping = sco_json_object_at(&mappings, i);
            sco_json variants = sco_json_array(&mapping, "variants");
            for (uint32_t k = 0; k < sco_json_count(&variants); k++) {
                if (sco_json_index_at(&variants, k, &all) == gltf->variant)
                    return sco_json_index(&mapping, "material", &gltf->materials);
            }
        }
    }
    return sco_json_index(primitive, "material", &gltf->materials);
}

/* KHR_draco_mesh_compression. */
#include "import/gltf/draco_decoder.h"
#include "import/gltf/gltf.h"

static bool read_attribute(sco_gltf *gltf, const sco_draco *draco, const sco_json *ids,
                           const sco_json *attributes, const char *name)
{
    uint32_t id = sco_json_unsigned(ids, name, 0);
    uint32_t accessor = sco_json_index(attributes, name, &gltf->accessors);
    if (accessor == SCO_NO_INDEX)
        return !gltf->loader->failed;
    sco_draco_layout layout;
    if (!sco_draco_find_attribute(draco, id, &layout))
        return sco_json_fail(ids, name, "the Draco data has no usable attribute %u", id);
    uint8_t *data =
        sco_loader_scratch_geometry(gltf->loader, draco->vertex_count, layout.element_size);
    if (!data)
        return false;
    sco_draco_copy_attribute(draco, id, data);
    gltf->decoded_accessors[accessor] =
        (sco_gltf_decoded){data, draco->vertex_count, layout.width, layout.component_type};
    /* Another primitive may have used the same accessor for other data. */
    gltf->read_accessors[accessor] = (sco_gltf_stream){0};
    return true;
}

static bool read_attributes(sco_gltf *gltf, const sco_draco *draco, const sco_json *extension,
                            const sco_json *primitive)
{
    sco_json ids = sco_json_object(extension, "attributes");
    sco_json attributes = sco_json_object(primitive, "attributes");
    for (void *at = json_object_iter(ids.value); at; at = json_object_iter_next(ids.value, at)) {
        if (!read_attribute(gltf, draco, &ids, &attributes, json_object_iter_key(at)))
            return false;
    }
    return true;
}

static bool read_triangles(sco_gltf *gltf, const sco_draco *draco, sco_gltf_stream *triangles)
{
    if (!draco->triangle_count)
        return true;
    uint32_t *indices =
        sco_loader_geometry(gltf->loader, draco->triangle_count, sizeof(uint32_t[3]));
    if (!indices)
        return false;
    sco_draco_copy_triangles(draco, indices);
    *triangles = (sco_gltf_stream){.count = 3 * draco->triangle_count, .indices = indices};
    for (uint32_t i = 0; i < triangles->count; i++)
        triangles->largest_index = SCO_MAX(triangles->largest_index, indices[i]);
    return true;
}

static bool check_counts(sco_gltf *gltf, const sco_gltf_view *view)
{
    enum {
        LEAST_SIZE = 12,    /* of a vertex or a triangle */
        WORKING_FACTOR = 8, /* roughly, for the library's tables */
    };
    sco_loader *loader = gltf->loader;
    sco_draco counts = sco_draco_read_counts(view->data, view->size);
    uint64_t size = LEAST_SIZE * ((uint64_t)counts.vertex_count + counts.triangle_count);
    gltf->draco_size += size;
    gltf->draco_packed_size += view->size;
    return sco_loader_check(loader, SCO_LIMIT_VERTICES, counts.vertex_count) &&
           sco_loader_check(loader, SCO_LIMIT_DECODED_SIZE, WORKING_FACTOR * size) &&
           sco_loader_check(loader, SCO_LIMIT_EXPANSION,
                            sco_expansion(gltf->draco_packed_size, gltf->draco_size));
}

bool sco_gltf_read_draco(sco_gltf *gltf, const sco_json *primitive, sco_gltf_stream *triangles)
{
    sco_json extensions = sco_json_object(primitive, "extensions");
    sco_json extension = sco_json_object(&extensions, "KHR_draco_mesh_compression");
    if (!extension.value)
        return true;
    sco_gltf_view view;
    if (!sco_gltf_read_view(gltf, &extension, &view) || !check_counts(gltf, &view))
        return false;
    sco_draco draco;
    sco_error error;
    if (!sco_draco_init(&draco, view.data, view.size, &error))
        return sco_loader_fail(gltf->loader, error.code, "%s: the Draco data cannot be decoded: %s",
                               primitive->place, error.message);
    bool ok = read_attributes(gltf, &draco, &extension, primitive) &&
              read_triangles(gltf, &draco, triangles);
    sco_draco_finish(&draco);
    return ok;
}

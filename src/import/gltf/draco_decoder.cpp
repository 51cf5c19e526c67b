#include "import/gltf/draco_decoder.h"

#include <cstdio>
#include <cstring>
#include <draco/compression/decode.h>

namespace
{

bool fail(sco_error *error, sco_error_code code, const char *message)
{
    error->code = code;
    std::snprintf(error->message, sizeof error->message, "%s", message);
    return false;
}

const draco::PointAttribute *attribute_of(const sco_draco *source, uint32_t id)
{
    return static_cast<const draco::PointCloud *>(source->geometry)->GetAttributeByUniqueId(id);
}

uint32_t component_type_of(draco::DataType type)
{
    switch (type) {
    case draco::DT_INT8:
        return 5120;
    case draco::DT_UINT8:
        return 5121;
    case draco::DT_INT16:
        return 5122;
    case draco::DT_UINT16:
        return 5123;
    case draco::DT_UINT32:
        return 5125;
    case draco::DT_FLOAT32:
        return 5126;
    default:
        return 0;
    }
}

size_t element_size(const draco::PointAttribute *attribute)
{
    return size_t{attribute->num_components()} * draco::DataTypeLength(attribute->data_type());
}

} // namespace

bool sco_draco_init(sco_draco *result, const void *data, size_t size, sco_error *error)
{
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(static_cast<const char *>(data), size);
        /* This gives a mesh too, where the data has one. */
        auto decoded = draco::Decoder().DecodePointCloudFromBuffer(&buffer);
        if (!decoded.ok())
            return fail(error, SCO_ERROR_FORMAT, decoded.status().error_msg());
        draco::PointCloud *cloud = std::move(decoded).value().release();
        const auto *mesh = dynamic_cast<const draco::Mesh *>(cloud);
        *result = {cloud, cloud->num_points(), mesh ? mesh->num_faces() : 0};
        return true;
    } catch (const std::bad_alloc &) {
        return fail(error, SCO_ERROR_HOST_MEMORY, "out of memory");
    } catch (const std::exception &exception) {
        return fail(error, SCO_ERROR_FORMAT, exception.what());
    }
}

void sco_draco_finish(sco_draco *source)
{
    delete static_cast<draco::PointCloud *>(source->geometry);
}

bool sco_draco_find_attribute(const sco_draco *source, uint32_t id, sco_draco_layout *layout)
{
    const draco::PointAttribute *attribute = attribute_of(source, id);
    if (!attribute)
        return false;
    *layout = {component_type_of(attribute->data_type()), attribute->num_components(),
               static_cast<uint32_t>(element_size(attribute))};
    return layout->component_type && layout->width;
}

void sco_draco_copy_attribute(const sco_draco *source, uint32_t id, uint8_t *out)
{
    const draco::PointAttribute *attribute = attribute_of(source, id);
    size_t size = element_size(attribute);
    for (uint32_t i = 0; i < source->vertex_count; i++) {
        draco::AttributeValueIndex value = attribute->mapped_index(draco::PointIndex(i));
        if (value.value() < attribute->size())
            std::memcpy(out + i * size, attribute->GetAddress(value), size);
    }
}

void sco_draco_copy_triangles(const sco_draco *source, uint32_t *out)
{
    const auto *mesh =
        dynamic_cast<const draco::Mesh *>(static_cast<const draco::PointCloud *>(source->geometry));
    for (uint32_t i = 0; i < source->triangle_count; i++) {
        for (draco::PointIndex corner : mesh->face(draco::FaceIndex(i)))
            *out++ = corner.value();
    }
}

#include "import/gltf/draco_decoder.h"

#include <cstdio>
#include <cstring>
#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>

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

void read_counts(draco::DecoderBuffer *buffer, sco_draco *counts)
{
    draco::DracoHeader header{};
    if (!draco::PointCloudDecoder::DecodeHeader(buffer, &header).ok())
        return;
    int version = DRACO_BITSTREAM_VERSION(header.version_major, header.version_minor);
    buffer->set_bitstream_version(static_cast<uint16_t>(version));
    draco::GeometryMetadata metadata;
    if (version >= DRACO_BITSTREAM_VERSION(1, 3) && (header.flags & METADATA_FLAG_MASK) &&
        !draco::MetadataDecoder().DecodeGeometryMetadata(buffer, &metadata))
        return;

    auto read = [buffer](bool is_varint) {
        uint32_t value = 0;
        return (is_varint ? draco::DecodeVarint(&value, buffer) : buffer->Decode(&value)) ? value
                                                                                          : 0;
    };
    bool is_current = version >= DRACO_BITSTREAM_VERSION(2, 2);
    uint8_t traversal = 0;
    if (header.encoder_type == draco::POINT_CLOUD) {
        counts->vertex_count = read(false);
    } else if (header.encoder_method == draco::MESH_SEQUENTIAL_ENCODING) {
        counts->triangle_count = read(is_current);
        counts->vertex_count = read(is_current);
    } else if (buffer->Decode(&traversal)) {
        bool is_varint = version >= DRACO_BITSTREAM_VERSION(2, 0);
        if (!is_current)
            read(is_varint);
        counts->vertex_count = read(is_varint);
        counts->triangle_count = read(is_varint);
    }
}

} // namespace

sco_draco sco_draco_read_counts(const void *data, size_t size)
{
    sco_draco counts{};
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(static_cast<const char *>(data), size);
        read_counts(&buffer, &counts);
    } catch (const std::exception &) {
        return {};
    }
    return counts;
}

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

/* Makes Draco data for the tests. */
#include <cstring>
#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>

/* Attribute 0 is the positions, and 1 a colour of four bytes. Returns the size. */
extern "C" size_t draco_encode_triangle(const float *positions, const uint8_t *color, uint8_t *out)
{
    draco::TriangleSoupMeshBuilder builder;
    builder.Start(1);
    builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
    builder.AddAttribute(draco::GeometryAttribute::COLOR, 4, draco::DT_UINT8);
    builder.SetAttributeValuesForFace(0, draco::FaceIndex(0), positions, positions + 3,
                                      positions + 6);
    builder.SetPerFaceAttributeValueForFace(1, draco::FaceIndex(0), color);
    draco::EncoderBuffer buffer;
    if (!draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok())
        return 0;
    std::memcpy(out, buffer.data(), buffer.size());
    return buffer.size();
}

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

/* A bent sheet of eight triangles with positions, normals and UVs. `speed`, from 0 to 10, picks the
 * methods. Returns the size. */
extern "C" size_t draco_encode_grid(int speed, uint8_t *out, size_t capacity)
{
    using draco::GeometryAttribute;
    draco::TriangleSoupMeshBuilder builder;
    builder.Start(8);
    draco::Encoder encoder;
    encoder.SetSpeedOptions(speed, speed);
    for (auto type :
         {GeometryAttribute::POSITION, GeometryAttribute::NORMAL, GeometryAttribute::TEX_COORD}) {
        builder.AddAttribute(type, type == GeometryAttribute::TEX_COORD ? 2 : 3, draco::DT_FLOAT32);
        encoder.SetAttributeQuantization(type, 8);
    }
    for (uint32_t face = 0; face < 8; face++) {
        float x = face & 2 ? 1 : 0;
        float y = face & 4 ? 1 : 0;
        float up = face & 1 ? 1 : 0;
        float corners[3][3] = {{x, y}, {x + 1, y + up}, {x + 1 - up, y + 1}};
        for (float *corner : corners)
            corner[2] = 1 + corner[0] * corner[1];
        for (int attribute = 0; attribute < 3; attribute++)
            builder.SetAttributeValuesForFace(attribute, draco::FaceIndex(face), corners[0],
                                              corners[1], corners[2]);
    }
    draco::EncoderBuffer buffer;
    if (!encoder.EncodeMeshToBuffer(*builder.Finalize(), &buffer).ok() || buffer.size() > capacity)
        return 0;
    std::memcpy(out, buffer.data(), buffer.size());
    return buffer.size();
}

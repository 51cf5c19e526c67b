/* Writes files for those who bring none, with the sizes of the ones that Scoria is measured with:
 *
 *   model.glb        15,488 triangles and five 2048x2048 JPEG maps, as DamagedHelmet.glb has
 *   small-model.glb  4,232 triangles and one 512x512 PNG, as Duck.glb has
 *   environment.hdr  2048x1024 pixels: a room with four lamps */
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include <stb_image_write.h>

#include <scoria/picture.h>

#include "bench.h"
#include "glb.h"

typedef enum map {
    BASE_COLOR,
    METAL_ROUGHNESS,
    NORMAL,
    OCCLUSION,
    EMISSION,
    MAP_COUNT,
} map;

typedef struct ball {
    uint32_t cells; /* around it, and from pole to pole */
    bool has_all_maps;
    uint32_t map_side;
    sco_picture_type map_type;
} ball;

static void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (!memory)
        abort();
    return memory;
}

/* From 0 to 1. It gives the files about as much to decode as painted maps have. */
static float grain(uint32_t x, uint32_t y)
{
    uint32_t hash = (x * 73856093u ^ y * 19349663u) * 2654435761u;
    return (float)((hash ^ hash >> 15) * 2246822519u >> 24) / 255;
}

/* Plates of different paint, with glowing seams between them. */
static void paint_texel(map kind, uint32_t x, uint32_t y, uint32_t side, uint8_t *texel)
{
    uint32_t width = side / 16;
    float plate = grain(x / width, y / width);
    float wear = 0.12f * grain(x / 4, y / 4);
    bool is_seam = x % width < width / 16;
    const float colors[MAP_COUNT][3] = {
        [BASE_COLOR] = {0.2f + 0.6f * plate + wear, 0.5f + wear, 0.8f - 0.6f * plate + wear},
        [METAL_ROUGHNESS] = {0, 0.2f + 0.5f * plate + wear, plate < 0.4f},
        [NORMAL] = {is_seam ? 0.7f : 0.47f + wear / 2, 0.5f, 1},
        [OCCLUSION] = {is_seam ? 0.5f : 1, is_seam ? 0.5f : 1, is_seam ? 0.5f : 1},
        [EMISSION] = {0, is_seam && plate > 0.8f, is_seam && plate > 0.8f},
    };
    for (int channel = 0; channel < 3; channel++)
        texel[channel] = (uint8_t)(255 * colors[kind][channel]);
    texel[3] = 255;
}

static int add_map(glb *out, const ball *model, map kind)
{
    uint32_t side = model->map_side;
    uint8_t(*texels)[4] = allocate((size_t)side * side, sizeof *texels);
    for (uint32_t i = 0; i < side * side; i++)
        paint_texel(kind, i % side, i / side, side, texels[i]);
    sco_blob *file = sco_picture_encode(&(sco_picture){side, side, SCO_PIXEL_RGBA8, texels},
                                        SCO_PICTURE_SAVE_DESC(.type = model->map_type), &error);
    MUST(file);
    int view = glb_add_view(out, file->data, file->size);
    sco_blob_destroy(file);
    free(texels);
    return view;
}

static void write_material(glb *out, const ball *model)
{
    map count = model->has_all_maps ? MAP_COUNT : 1;
    for (map kind = 0; kind < count; kind++)
        fprintf(out->json, "%s{\"bufferView\":%d,\"mimeType\":\"image/%s\"}",
                kind ? "," : "\"images\":[", add_map(out, model, kind),
                model->map_type == SCO_PICTURE_PNG ? "png" : "jpeg");
    for (map kind = 0; kind < count; kind++)
        fprintf(out->json, "%s{\"source\":%d}", kind ? "," : "],\"textures\":[", kind);
    fputs("],\"materials\":[{\"pbrMetallicRoughness\":{\"baseColorTexture\":{\"index\":0},",
          out->json);
    fputs(model->has_all_maps
              ? "\"metallicRoughnessTexture\":{\"index\":1}},\"normalTexture\":{\"index\":2},"
                "\"occlusionTexture\":{\"index\":3},\"emissiveTexture\":{\"index\":4},"
                "\"emissiveFactor\":[1,1,1]}],"
              : "\"metallicFactor\":0}}],",
          out->json);
}

static void write_sphere(glb *out, uint32_t cells)
{
    uint32_t side = cells + 1;
    size_t count = (size_t)side * side;
    float(*positions)[3] = allocate(count, sizeof *positions);
    float(*uvs)[2] = allocate(count, sizeof *uvs);
    uint32_t *indices = allocate(6 * count, sizeof *indices);
    size_t index_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t column = i % side;
        uint32_t row = i / side;
        double around = 2 * M_PI * (uvs[i][0] = (float)column / (float)cells);
        double down = M_PI * (uvs[i][1] = (float)row / (float)cells);
        positions[i][0] = (float)(sin(down) * sin(around));
        positions[i][1] = (float)cos(down);
        positions[i][2] = (float)(sin(down) * cos(around));
        const uint32_t quad[] = {0, side, side + 1, 0, side + 1, 1};
        for (int corner = 0; corner < 6 && column < cells && row < cells; corner++)
            indices[index_count++] = i + quad[corner];
    }
    glb_add_vectors(out, positions, count, 3);
    glb_add_vectors(out, positions, count, 3); /* as normals */
    glb_add_vectors(out, uvs, count, 2);
    glb_add_indices(out, indices, index_count);
    fputs("\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0,\"NORMAL\":1,"
          "\"TEXCOORD_0\":2},\"indices\":3,\"material\":0}]}],",
          out->json);
    free(positions);
    free(uvs);
    free(indices);
}

static bool write_ball(const void *user, FILE *file)
{
    const ball *model = user;
    glb out;
    glb_begin(&out);
    write_sphere(&out, model->cells);
    write_material(&out, model);
    fputs("\"nodes\":[{\"mesh\":0}],\"scenes\":[{\"nodes\":[0]}],\"scene\":0,", out.json);
    return glb_end(&out, file);
}

static void append(void *file, void *data, int size)
{
    fwrite(data, 1, (size_t)size, file);
}

static bool write_room(const void *user, FILE *file)
{
    (void)user;
    const uint32_t width = 2048;
    const uint32_t height = 1024;
    float(*pixels)[3] = allocate((size_t)width * height, sizeof *pixels);
    for (uint32_t i = 0; i < width * height; i++) {
        uint32_t x = i % width;
        uint32_t y = i / width;
        bool is_lamp = x % (width / 4) < 120 && y > 220 && y < 340;
        float light = is_lamp ? 20 : 0.6f - 0.5f * (float)y / (float)height;
        for (uint32_t channel = 0; channel < 3; channel++)
            pixels[i][channel] = light * (1 + 0.05f * grain(x / 8 + channel, y));
    }
    bool is_written = stbi_write_hdr_to_func(append, file, (int)width, (int)height, 3, *pixels);
    free(pixels);
    return is_written;
}

int main(int argc, char **argv)
{
    if (argc != 2 || chdir(argv[1]) != 0) {
        fputs("Usage: bench-stand-ins FOLDER, which exists\n", stderr);
        return 2;
    }
    return !(save_file("model.glb", write_ball, &(ball){88, true, 2048, SCO_PICTURE_JPEG}) &&
             save_file("small-model.glb", write_ball, &(ball){46, false, 512, SCO_PICTURE_PNG}) &&
             save_file("environment.hdr", write_room, NULL));
}

#include "import/faces/parts.h"

#include <string.h>

#include "base/srgb.h"
#include "import/nodes.h"
#include "import/transform.h"

enum {
    COLORS_PER_JOB = 1 << 16
};

bool sco_add_parts(sco_loader *loader, const sco_part *parts, size_t count, const double origin[3])
{
    static const char *const scene_names[] = {""};
    if (!sco_loader_choose_scene(loader, scene_names, 1, 0) ||
        !sco_nodes_begin(loader, count + 1, sco_file_space_from_up(SCO_UP_Y, 1)))
        return false;
    sco_model_mesh *meshes = sco_loader_keep(loader, count, sizeof *meshes);
    if (!meshes)
        return false;
    loader->model->meshes = meshes;
    loader->model->mesh_count = (uint32_t)count;

    sco_model_node *root = sco_nodes_add(loader, sco_path_name(loader->files.model_path), NULL);
    sco_transform transform = SCO_IDENTITY_TRANSFORM;
    memcpy(transform.translation, origin, sizeof transform.translation);
    sco_model_node_set_transform(root, &transform);
    for (size_t i = 0; i < count; i++) {
        sco_model_node *node = sco_nodes_add(loader, parts[i].name, root);
        meshes[i] = (sco_model_mesh){node->name, parts[i].primitives, parts[i].primitive_count};
        node->mesh = &meshes[i];
    }
    return !loader->failed;
}

void sco_style_plain_material(sco_model_material *material, bool has_colors)
{
    for (int channel = 0; channel < 3; channel++)
        material->base_color[channel] = has_colors ? 1 : 0.6f;
    material->name = "DefaultMaterial";
    material->metallic = 0;
    material->roughness = 0.5f;
    /* These formats promise no winding, and the programs that write them show both sides. */
    material->double_sided = true;
}

bool sco_list_every_vertex(sco_loader *loader, sco_model_primitive *primitive)
{
    uint32_t *indices = sco_loader_geometry(loader, primitive->vertex_count, sizeof *indices);
    if (!indices)
        return false;
    for (uint32_t i = 0; i < primitive->vertex_count; i++)
        indices[i] = i;
    primitive->topology = SCO_MODEL_POINTS;
    primitive->indices = indices;
    primitive->index_count = primitive->vertex_count;
    return true;
}

bool sco_are_normals_usable(const float *normals, size_t count)
{
    for (const float *at = normals; count; count--, at += 3) {
        if (!isnormal(at[0] * at[0] + at[1] * at[1] + at[2] * at[2]))
            return false;
    }
    return true;
}

typedef struct color_decoder {
    float *colors;
    size_t count;
    float white;
    float from_bytes[256]; /* the usual values, which would each cost a powf */
} color_decoder;

static float decode_channel(const color_decoder *decoder, float value)
{
    float code = value < decoder->white ? SCO_MAX(value, 0) : decoder->white;
    if (decoder->white == 255 && code == (float)(int)code)
        return decoder->from_bytes[(int)code];
    return sco_decode_srgb(code / decoder->white);
}

static void decode_some(void *user, size_t job)
{
    const color_decoder *decoder = user;
    size_t end = SCO_MIN((job + 1) * COLORS_PER_JOB, decoder->count);
    for (size_t i = job * COLORS_PER_JOB; i < end; i++) {
        float *color = decoder->colors + 4 * i;
        for (int channel = 0; channel < 3; channel++)
            color[channel] = decode_channel(decoder, color[channel]);
        color[3] = color[3] < decoder->white ? SCO_MAX(color[3], 0) / decoder->white : 1;
    }
}

void sco_decode_colors(sco_host *host, float *colors, size_t count, float least_white)
{
    float most = least_white;
    for (size_t i = 0; i < 4 * count; i++)
        most = SCO_MAX(colors[i], most);
    /* A little over white is taken for rounding, or for a highlight. */
    color_decoder decoder = {colors, count, most > 2 * 255 ? 65535 : most > 2 ? 255 : 1};
    for (int i = 0; i < 256 && decoder.white == 255; i++)
        decoder.from_bytes[i] = sco_decode_srgb((float)i / 255);
    sco_parallel_for(host, sco_divide_up(count, COLORS_PER_JOB), decode_some, &decoder);
}

/* Reads the scene's triangles back from the device, and gives each the mean look of its material.
 */
#include "base/error.h"
#include "scene/layers/layers.h"
#include "scene/pack.h"
#include "scene/refine/refiner.h"

/* A batch's mesh, in memory. */
typedef struct source {
    const sco_batch *batch;
    const unsigned char *vertices;
    const unsigned char *indices;
    sco_vertex_layout layout;
    const float *srgb; /* the light of each byte */
} source;

/* Places on a triangle, as the weights of its corners. */
static const float spots[][3] = {{1.0f / 3, 1.0f / 3, 1.0f / 3},
                                 {0.7f, 0.15f, 0.15f},
                                 {0.15f, 0.7f, 0.15f},
                                 {0.15f, 0.15f, 0.7f}};

static const void *attribute_of(const source *from, uint32_t location, uint32_t vertex)
{
    const sco_attribute *attribute = &from->layout.attributes[location];
    if (!attribute->format)
        return NULL;
    return from->vertices + from->batch->mesh->attribute_offset +
           (size_t)vertex * from->layout.stride + attribute->offset;
}

static uint32_t wrap(float place, sco_model_wrap mode, uint32_t size)
{
    if (mode == SCO_MODEL_WRAP_REPEAT)
        place -= floorf(place);
    else if (mode == SCO_MODEL_WRAP_MIRROR)
        place = fabsf(place - 2 * roundf(place / 2));
    return (uint32_t)sco_limit(place * (float)size, 0, (float)size - 1);
}

/* Of a sco_texture_slot's map, or SCO_MAP_COUNT if there is none. */
static uint32_t place_of(const sco_scene_material *material, uint32_t slot)
{
    if (slot >= SCO_BASE_MAPS)
        return sco_layer_place(material, slot - SCO_BASE_MAPS);
    return material->features & SCO_HAS_MAP(slot) ? slot : SCO_MAP_COUNT;
}

/* Multiplies `value` by a map's texel at a spot. */
static void apply_map(const source *from, uint32_t map, const uint32_t corners[3],
                      const float spot[3], float value[4])
{
    const sco_scene_material *material = from->batch->material;
    uint32_t place = place_of(material, map);
    const sco_scene_texture *texture = place < SCO_MAP_COUNT ? material->textures[place] : NULL;
    if (!texture || !texture->thumbnail.pixels)
        return;
    uint32_t location = SCO_LOCATION_UV0 + !!(material->data.uv1_maps & SCO_HAS_MAP(place));
    float uv[2] = {0};
    for (size_t i = 0; i < 3; i++) {
        const float *own = attribute_of(from, location, corners[i]);
        for (size_t axis = 0; own && axis < 2; axis++)
            uv[axis] += own[axis] * spot[i];
    }
    float moved[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const float *weights = material->data.uv_rows[2 * (size_t)place + axis];
        moved[axis] = weights[0] * uv[0] + weights[1] * uv[1] + weights[2];
    }
    const sco_picture *picture = &texture->thumbnail;
    size_t row = wrap(moved[1], material->modes[place].wrap_v, picture->height);
    size_t column = wrap(moved[0], material->modes[place].wrap_u, picture->width);
    const uint8_t *texel = (const uint8_t *)picture->pixels + 4 * (row * picture->width + column);
    for (size_t i = 0; i < 4; i++)
        value[i] *= i < 3 && !texture->is_linear ? from->srgb[texel[i]] : (float)texel[i] / 255;
}

/* The mean over the triangle of a factor times its map. */
static void find_mean(const source *from, uint32_t map, const uint32_t corners[3],
                      const float factor[4], float mean[4])
{
    const size_t count = SCO_COUNT(spots);
    memset(mean, 0, 4 * sizeof *mean);
    for (size_t spot = 0; spot < count; spot++) {
        float value[4] = {factor[0], factor[1], factor[2], factor[3]};
        apply_map(from, map, corners, spots[spot], value);
        if (map == SCO_MAP_BASE_COLOR && (from->batch->features & SCO_IS_MASKED))
            value[3] = value[3] >= from->batch->material->data.alpha_cutoff;
        for (size_t i = 0; i < 4; i++)
            mean[i] += value[i] / (float)count;
    }
}

static uint32_t pack_bytes(float first, float second, float third, float fourth)
{
    return (uint32_t)sco_quantize(first, 255) | (uint32_t)sco_quantize(second, 255) << 8 |
           (uint32_t)sco_quantize(third, 255) << 16 | (uint32_t)sco_quantize(fourth, 255) << 24;
}

/* Rays cross glass straight, as often as its colour lets light through. Returns the share that it
 * stops, and leaves in `color` what those rays see. */
static float cross_glass(const source *from, const uint32_t corners[3], float metallic,
                         float color[3])
{
    float transmission[4];
    find_mean(from, SCO_TEXTURE_TRANSMISSION, corners,
              (float[4]){from->batch->material->data.layers.transmission}, transmission);
    float clear = transmission[0] * (1 - metallic);
    float stopped = 1 - clear * (color[0] + color[1] + color[2]) / 3;
    for (size_t i = 0; i < 3; i++)
        color[i] *= (1 - clear) / fmaxf(stopped, 1e-6f);
    return stopped;
}

static void find_look(const source *from, const uint32_t corners[3], uint32_t look[3])
{
    const sco_material_data *data = &from->batch->material->data;
    uint32_t features = from->batch->features;
    float factor[4];
    for (size_t i = 0; i < 4; i++) {
        float painted = 0;
        for (size_t corner = 0; corner < 3; corner++) {
            const uint16_t *color = attribute_of(from, SCO_LOCATION_COLOR, corners[corner]);
            painted += color ? (float)color[i] / UINT16_MAX : 1;
        }
        factor[i] = data->base_color[i] * painted / 3;
    }
    float color[4];
    float emissive[4];
    float finish[4];
    find_mean(from, SCO_MAP_BASE_COLOR, corners, factor, color);
    find_mean(from, SCO_MAP_EMISSIVE, corners, data->emissive, emissive);
    find_mean(from, SCO_MAP_METALLIC_ROUGHNESS, corners,
              (float[]){0, data->roughness, data->metallic, 0}, finish);
    for (size_t i = 0; (features & SCO_IS_UNLIT) && i < 3; i++) {
        emissive[i] += color[i];
        color[i] = 0;
    }
    float opacity = features & (SCO_IS_MASKED | SCO_IS_BLENDED) ? color[3] : 1;
    if (features & SCO_HAS_TRANSMISSION)
        opacity *= cross_glass(from, corners, finish[2], color);
    look[0] = pack_bytes(sqrtf(color[0]), sqrtf(color[1]), sqrtf(color[2]), opacity);
    look[1] = sco_pack_rgb9e5(emissive);
    look[2] = pack_bytes(finish[1], finish[2], 0, 0);
}

static uint32_t triangle_count(const sco_scene_mesh *mesh)
{
    return mesh->topology == SCO_MODEL_TRIANGLES ? mesh->levels[0].index_count / 3 : 0;
}

static void describe_triangles(const source *from, sco_triangle *triangles)
{
    const sco_scene_mesh *mesh = from->batch->mesh;
    for (size_t i = 0; i < triangle_count(mesh); i++) {
        uint32_t corners[3];
        for (size_t corner = 0; corner < 3; corner++) {
            const void *index = from->indices + (3 * i + corner) * mesh->index_size;
            corners[corner] =
                mesh->index_size == 2 ? *(const uint16_t *)index : *(const uint32_t *)index;
            const size_t size = sizeof triangles[i].corners[corner];
            memcpy(triangles[i].corners[corner], from->vertices + corners[corner] * size, size);
        }
        find_look(from, corners, triangles[i].look);
    }
}

static unsigned char *read_back(sco_scene *scene, sco_buffer buffer, uint64_t offset, uint64_t size,
                                sco_error *error)
{
    unsigned char *bytes = sco_alloc(scene->host, size);
    if (!bytes)
        sco_fail_memory(error);
    else if (sco_buffer_read(scene->gpu, buffer, offset, bytes, size, error))
        return bytes;
    sco_free(scene->host, bytes);
    return NULL;
}

/* In the mesh's own space, in the scene's scratch memory. NULL on failure. */
static sco_triangle *read_batch(sco_scene *scene, const sco_batch *batch, const float *srgb,
                                sco_error *error)
{
    const sco_scene_mesh *mesh = batch->mesh;
    sco_vertex_layout layout = sco_vertex_layout_of(mesh->streams);
    uint64_t vertex_count = mesh->attribute_offset / (3 * sizeof(float));
    unsigned char *vertices = read_back(
        scene, mesh->buffer, 0, mesh->attribute_offset + vertex_count * layout.stride, error);
    unsigned char *indices =
        vertices ? read_back(scene, mesh->indices,
                             (uint64_t)mesh->levels[0].first_index * mesh->index_size,
                             (uint64_t)mesh->levels[0].index_count * mesh->index_size, error)
                 : NULL;
    sco_triangle *triangles =
        indices ? sco_arena_alloc(&scene->scratch, triangle_count(mesh), sizeof *triangles) : NULL;
    if (triangles)
        describe_triangles(&(source){batch, vertices, indices, layout, srgb}, triangles);
    else if (indices)
        sco_fail_memory(error);
    sco_free(scene->host, vertices);
    sco_free(scene->host, indices);
    return triangles;
}

static sco_triangle place(const sco_triangle *own, const sco_instance_data *instance,
                          const sco_tree_space *space)
{
    sco_triangle placed = *own;
    for (size_t axis = 0; axis < 3; axis++) {
        const float *row = instance->rows[axis];
        double origin = row[3] - space->origin[axis] + instance->rest[axis];
        for (size_t i = 0; i < 3; i++) {
            const float *corner = own->corners[i];
            double offset = (double)row[0] * corner[0] + (double)row[1] * corner[1] +
                            (double)row[2] * corner[2];
            placed.corners[i][axis] =
                sco_limit((float)((origin + offset) * space->scale), 0, SCO_TREE_SIDE);
        }
    }
    return placed;
}

bool sco_gather_triangles(sco_scene *scene, const sco_tree_space *space, sco_triangle *triangles,
                          sco_error *error)
{
    const sco_instances *instances = &scene->instances;
    sco_triangle **by_batch =
        sco_arena_alloc(&scene->scratch, instances->batches.used, sizeof *by_batch);
    if (!by_batch)
        return sco_fail_memory(error);
    float srgb[256];
    for (size_t i = 0; i < SCO_COUNT(srgb); i++)
        srgb[i] = sco_decode_srgb((float)i / 255);

    for (size_t i = 0; i < instances->all.count; i++) {
        const sco_batch *batch = instances->all.items[i].batch;
        sco_triangle **own = &by_batch[sco_batch_number(batch)];
        uint32_t count = triangle_count(batch->mesh);
        if (count && !*own && !(*own = read_batch(scene, batch, srgb, error)))
            return false;
        for (uint32_t j = 0; j < count; j++)
            *triangles++ = place(&(*own)[j], &instances->data.items[i], space);
    }
    return true;
}

/* The glTF 2.0 reader. Buffers, accessors and meshes are read on first use, so what the loaded
 * scene does not draw costs nothing. */
#pragma once

#include "import/gltf/json.h"

typedef struct sco_gltf {
    sco_loader *loader;
    sco_bytes binary_chunk; /* a GLB's; `data` is NULL if there is none */

    sco_json root;
    sco_json accessors;
    sco_json buffer_views;
    sco_json buffers;
    sco_json cameras;
    sco_json images;
    sco_json materials;
    sco_json meshes;
    sco_json nodes;
    sco_json samplers;
    sco_json scenes;
    sco_json textures;

    /* By index in the file; zero until read. */
    sco_bytes *read_buffers;
    struct sco_gltf_stream *read_accessors;
    sco_model_mesh *read_meshes;
} sco_gltf;

/* buffers.c */

typedef struct sco_gltf_view {
    const uint8_t *data;
    uint32_t size;
    uint32_t stride; /* 0: tightly packed */
} sco_gltf_view;

/* The view that `object` names as its "bufferView", which is required. */
bool sco_gltf_read_view(sco_gltf *gltf, const sco_json *object, sco_gltf_view *view);
/* What the "uri" of `object` stands for: the bytes of a data URI, or else a file's name. */
bool sco_gltf_read_uri(const sco_json *object, sco_bytes *bytes, const char **file);

/* accessors.c */

/* An accessor's elements, unpacked into the model's memory. */
typedef struct sco_gltf_stream {
    uint32_t count;
    const float *floats;
    uint32_t width; /* floats in each element */
    const uint32_t *indices;
    uint32_t largest_index;
} sco_gltf_stream;

/* The accessor that `key` names, as elements of `width` floats. One with as few as `least_width`
 * is filled up with ones. NULL if the key is absent, and on failure. */
const sco_gltf_stream *sco_gltf_read_floats(sco_gltf *gltf, const sco_json *object, const char *key,
                                            uint32_t least_width, uint32_t width);
const sco_gltf_stream *sco_gltf_read_indices(sco_gltf *gltf, const sco_json *object,
                                             const char *key);

/* materials.c, meshes.c and scene.c. A failure shows in the loader. */

void sco_gltf_read_materials(sco_gltf *gltf);
const sco_model_mesh *sco_gltf_read_mesh(sco_gltf *gltf, uint32_t index);
void sco_gltf_read_scene(sco_gltf *gltf);

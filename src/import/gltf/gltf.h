/* The glTF 2.0 reader. Buffers, accessors and meshes are read on first use, so what the loaded
 * scene does not draw costs nothing. */
#pragma once

#include "base/map.h"
#include "import/gltf/json.h"

typedef struct sco_gltf_instances {
    uint32_t count;
    const float *translations; /* each may be NULL */
    const float *rotations;
    const float *scales;
    const sco_model_node *nodes; /* once they are in the model */
} sco_gltf_instances;

typedef struct sco_gltf_node {
    sco_model_node *node; /* NULL if it is not in the model */
    bool is_in_scene;     /* otherwise it is there only to place a joint */
    sco_gltf_instances instances;
} sco_gltf_node;

/* Packed elements that stand in for an accessor's own. */
typedef struct sco_gltf_decoded {
    const uint8_t *data;
    uint32_t count;
    uint32_t width;
    uint32_t component_type;
} sco_gltf_decoded;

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
    sco_json skins;
    sco_json textures;

    /* By index in the file; zero until read. */
    sco_bytes *read_buffers;
    struct sco_gltf_view *decoded_views;
    sco_gltf_decoded *decoded_accessors;
    struct sco_gltf_stream *read_accessors;
    sco_model_mesh *read_meshes;
    uint32_t *joints_needed; /* by each mesh: one more than the last that it names */
    sco_gltf_node *read_nodes;

    sco_map read_influences; /* by the accessors that they come from */
    uint32_t variant;        /* the chosen one, or SCO_NO_INDEX */

    uint64_t zeros_size; /* of the accessors so far that have no view */
    uint64_t draco_size; /* of the meshes so far */
    uint64_t draco_packed_size;
} sco_gltf;

static inline sco_json sco_gltf_extension(const sco_json *object, const char *name)
{
    sco_json extensions = sco_json_object(object, "extensions");
    return sco_json_object(&extensions, name);
}

/* claims.c. The first comes before parsing, and the second once the arrays are found. */
bool sco_gltf_check_text(sco_loader *loader, sco_bytes text);
bool sco_gltf_check_claims(sco_gltf *gltf);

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

/* meshopt.c. Replaces the compressed bytes of the view by what they stand for. */
bool sco_gltf_decode_meshopt(const sco_json *extension, sco_gltf_view *view);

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
/* The same, for what the model will not point to, and checked to be finite. A `width` of 16 is a
 * matrix. `floats` is NULL if the key is absent, and on failure. */
sco_gltf_stream sco_gltf_read_scratch(sco_gltf *gltf, const sco_json *object, const char *key,
                                      uint32_t width);
const sco_gltf_stream *sco_gltf_read_indices(sco_gltf *gltf, const sco_json *object,
                                             const char *key);

/* draco.c. If the primitive is compressed, gives its accessors their data, and sets `triangles`
 * unless it is a point cloud. */
bool sco_gltf_read_draco(sco_gltf *gltf, const sco_json *primitive, sco_gltf_stream *triangles);

/* The other files, each named for what it reads. A failure shows in the loader. */

void sco_gltf_read_materials(sco_gltf *gltf);
/* Returns the texture info, in which some slots have a factor of their own. */
sco_json sco_gltf_read_texture(sco_gltf *gltf, const sco_json *owner, const char *key,
                               sco_model_texture *texture);
void sco_gltf_read_layers(sco_gltf *gltf, const sco_json *json, sco_model_material *material);
void sco_gltf_read_variants(sco_gltf *gltf);
/* The index of a primitive's material in the chosen variant, or SCO_NO_INDEX. */
uint32_t sco_gltf_choose_material(const sco_gltf *gltf, const sco_json *primitive);
const sco_model_mesh *sco_gltf_read_mesh(sco_gltf *gltf, uint32_t index);
/* The "weights" of a mesh or a node, or else `fallback`. */
const float *sco_gltf_read_morph_weights(const sco_json *object, uint32_t count,
                                         const float *fallback);
void sco_gltf_read_influences(sco_gltf *gltf, const sco_json *attributes,
                              sco_model_primitive *primitive);
sco_gltf_instances sco_gltf_read_instances(sco_gltf *gltf, const sco_json *node);
/* Moves the parent's mesh to a new child for each instance. */
void sco_gltf_add_instances(sco_gltf *gltf, sco_model_node *parent, sco_gltf_instances *instances);
void sco_gltf_read_scene(sco_gltf *gltf);

/* These need the scene's nodes. */
bool sco_gltf_read_skin(sco_gltf *gltf, const sco_json *json, sco_model_skin *skin);
void sco_gltf_read_cameras(sco_gltf *gltf);
void sco_gltf_read_lights(sco_gltf *gltf);
void sco_gltf_read_animations(sco_gltf *gltf);

/* Textures, materials and meshes. Each section names the file that looks after it. */
#pragma once

#include <scoria/commands.h>
#include <scoria/scene.h>

#include "base/array.h"
#include "base/pool.h"
#include "scene/visibility/shared.h"

/* asset.c: what textures, materials and meshes have in common. */

typedef struct sco_asset_pool {
    sco_pool items;
    const char *kind;                             /* for messages */
    void (*finish)(sco_scene *scene, void *item); /* frees what an item holds */
    uint64_t next_serial;
} sco_asset_pool;

/* The first member of each. */
typedef struct sco_asset {
    sco_asset_pool *pool;
    uint64_t id;
    uint64_t serial; /* counts up in the order of creation, which ids do not */
    uint32_t users;  /* the handle counts as one */
    bool handle_ended;

    sco_refill refill; /* the caller's, for a texture or a mesh */
    struct sco_asset_origin {
        sco_node root;  /* of the model that it came with, if any */
        uint32_t index; /* of the image or the mesh there */
        uint32_t primitive;
    } origin;
} sco_asset;

/* A zeroed item with one user, its handle. */
void *sco_asset_add(sco_asset_pool *pool, sco_error *error);
void *sco_asset_get(const sco_asset_pool *pool, uint64_t id, sco_error *error);
void sco_asset_end_handle(sco_scene *scene, sco_asset_pool *pool, uint64_t id);
/* For refills, which also reach items whose handle has ended. */
void *sco_asset_find(const sco_asset_pool *pool, uint64_t id, sco_error *error);
/* For the item's buffers and images: it passes the request on to the caller. */
sco_refill sco_asset_refill(sco_asset *asset);
/* Makes `*buffer`, or refills it if it is there. */
bool sco_asset_upload(sco_scene *scene, sco_asset *asset, sco_buffer *buffer, sco_buffer_desc *desc,
                      sco_error *error);
/* For a buffer that was given no data there. */
bool sco_asset_write(sco_scene *scene, sco_range range, const void *data, sco_error *error);
/* These two accept NULL. */
void sco_asset_hold(void *item);
void sco_asset_release(sco_scene *scene, void *item);
/* Finishes every item, used or not. */
void sco_asset_pool_finish(sco_scene *scene, sco_asset_pool *pool);

static inline const char *sco_label_or(const char *label, const char *fallback)
{
    return label && *label ? label : fallback;
}

/* texture.c */

typedef struct sco_scene_texture {
    sco_asset asset;
    sco_image image;   /* what shaders sample: the caller's, `storage`, or a view of that */
    sco_image storage; /* none if borrowed */
    bool borrowed;     /* the caller's, which passes may write */
    bool is_linear;
    uint32_t channels;    /* the sco_channel bits that are stored; the rest read as 1 */
    uint32_t given_width; /* of its picture, which may be larger than the image */
    uint32_t given_height;
    sco_picture thumbnail; /* a small level, for the colours that rays see; none if borrowed */
    SCO_ARRAY(struct sco_table_place {
        sco_sampler sampler;
        uint32_t index;
    }) places;
} sco_scene_texture;

/* As sco_texture_create, for a texture of which only these sco_channel bits will be read. Any but
 * all four need a linear picture. */
sco_texture sco_texture_create_for(sco_scene *scene, const sco_texture_desc *desc,
                                   uint32_t channels, sco_error *error);
/* Its index in the gpu's texture table with this sampler, or 0 if it cannot have one. */
uint32_t sco_texture_table_index(sco_scene *scene, sco_scene_texture *texture, sco_sampler sampler);
/* The longest side of one, or of any; 0 for what is borrowed. */
uint32_t sco_texture_side(const sco_scene *scene, const sco_scene_texture *texture);
uint32_t sco_textures_largest(const sco_scene *scene);
/* Takes top levels off those with a longer side than `limit`. Returns whether any lost some. */
bool sco_textures_shrink(sco_scene *scene, uint32_t limit);
void sco_texture_finish(sco_scene *scene, void *item);

/* texture_upload.c */

/* Makes the texture's image, unless it has one, and fills it. */
bool sco_texture_upload(sco_scene *scene, sco_scene_texture *texture, const sco_picture *picture,
                        const char *label, sco_error *error);

/* material.c */

/* How a view reads maps. */
typedef struct sco_filtering {
    float anisotropy;
    float lod_bias;
} sco_filtering;

typedef struct sco_scene_material {
    sco_asset asset;
    sco_material_data data;
    uint32_t features; /* SCO_HAS_ and SCO_IS_ bits */
    bool double_sided;
    uint32_t places[2];                         /* of its layers' maps: see layers/shared.h */
    sco_scene_texture *textures[SCO_MAP_COUNT]; /* by place; NULL where that is free */
    sco_model_sampler modes[SCO_MAP_COUNT];
    sco_sampler samplers[SCO_MAP_COUNT];
    sco_filtering filtering; /* that `samplers` have, or zero before there are any */
    bool is_in_table;        /* it has maps, and `data` has their indices for those samplers */
} sco_scene_material;

void sco_material_finish(sco_scene *scene, void *item);
bool sco_material_find_samplers(sco_scene *scene, sco_scene_material *material,
                                sco_filtering filtering, sco_error *error);

/* material_maps.c */

sco_material_map *sco_material_map_at(sco_material_desc *desc, sco_texture_slot slot);
/* The sco_channel bits that are read of a map of linear data; 0 for a map of sRGB colours. */
uint32_t sco_slot_data_channels(sco_texture_slot slot);
/* For a material whose factors are read. It clears the maps of `desc` that are of no use. */
bool sco_material_read_maps(sco_scene *scene, sco_scene_material *material, sco_material_desc *desc,
                            sco_error *error);

/* mesh.c */

/* A run of a mesh's indices. */
typedef struct sco_detail_level {
    uint32_t first_index;
    uint32_t index_count;
    float error; /* how far it strays from the first level, in the mesh's units */
} sco_detail_level;

/* One buffer holds the positions, then the other attributes interleaved, then the indices. */
typedef struct sco_scene_mesh {
    sco_asset asset;
    sco_model_topology topology;
    uint32_t streams; /* SCO_HAS_ bits */
    sco_buffer buffer;
    uint64_t attribute_offset;
    sco_buffer indices; /* counted from its start, where old lavapipe's indirect draws look */
    uint32_t index_size;
    bool wants_levels;
    uint32_t level_count;
    sco_detail_level levels[SCO_MAX_DETAIL_LEVELS];
    double center[3]; /* of its box. Positions are stored relative to it, to keep their detail */
    double half_size[3];

    struct sco_deformation *deformation; /* if it has joints or morph targets */
    /* Set in a node's private copy, which has only its vertices and its box to itself. */
    struct sco_deformer *deformer;
    const double *placement; /* if set, it goes to the world by this and not by its node */
} sco_scene_mesh;

/* Where the interleaved attributes lie, by shader location. An absent one has no format. */
typedef struct sco_vertex_layout {
    sco_attribute attributes[SCO_LOCATION_INSTANCE];
    uint32_t stride;
} sco_vertex_layout;

enum {
    SCO_VERTEX_POSITIONS,
    SCO_VERTEX_INSTANCES,
    SCO_VERTEX_ATTRIBUTES,
};

sco_vertex_layout sco_vertex_layout_of(uint32_t streams);
void sco_mesh_finish(sco_scene *scene, void *item);

/* model.c. A program may fill in a model itself, so its pointers are checked. */
bool sco_index_in_model(const char *name, const void *item, const void *array, size_t item_size,
                        size_t count, size_t *index, sco_error *error);

/* detail.c, or detail_none.c in a build without meshoptimizer */

/* Adds coarser levels to a triangle mesh's first, and gives their indices, which continue the
 * first's. The caller frees them. False when memory is short. */
bool sco_make_detail_levels(sco_host *host, const sco_mesh_desc *desc, uint32_t first_vertex,
                            uint32_t vertex_count, sco_scene_mesh *mesh, uint32_t **indices);

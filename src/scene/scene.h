/* What a scene holds. Each section names the file that looks after it. */
#pragma once

#include <scoria/commands.h>
#include <scoria/scene.h>

#include "base/arena.h"
#include "base/array.h"
#include "base/map.h"
#include "base/pool.h"
#include "scene/shaders/shared.h"

/* asset.c: what textures, materials and meshes have in common. */

typedef struct sco_asset_pool {
    sco_pool items;
    const char *kind;                             /* for messages */
    void (*finish)(sco_scene *scene, void *item); /* frees what an item holds */
} sco_asset_pool;

/* The first member of each. */
typedef struct sco_asset {
    sco_asset_pool *pool;
    uint64_t id;
    uint32_t users; /* the handle counts as one */
    bool handle_ended;
} sco_asset;

/* A zeroed item with one user, its handle. */
void *sco_asset_add(sco_asset_pool *pool, sco_error *error);
void *sco_asset_get(const sco_asset_pool *pool, uint64_t id, sco_error *error);
void sco_asset_end_handle(sco_scene *scene, sco_asset_pool *pool, uint64_t id);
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
    sco_image image;
    bool borrowed; /* the caller's, which passes may write */
} sco_scene_texture;

void sco_texture_finish(sco_scene *scene, void *item);

/* material.c */

typedef struct sco_scene_material {
    sco_asset asset;
    sco_material_data data;
    uint32_t features; /* SCO_HAS_ and SCO_IS_ bits */
    bool double_sided;
    sco_scene_texture *textures[SCO_MAP_COUNT]; /* NULL where `features` has no such map */
    sco_model_sampler modes[SCO_MAP_COUNT];
    sco_sampler samplers[SCO_MAP_COUNT];
    float anisotropy; /* that `samplers` have, or 0 before there are any */
} sco_scene_material;

void sco_material_finish(sco_scene *scene, void *item);
bool sco_material_find_samplers(sco_gpu *gpu, sco_scene_material *material, float anisotropy,
                                sco_error *error);

/* mesh.c */

/* One buffer holds the positions, then the other attributes interleaved, then the indices. */
typedef struct sco_scene_mesh {
    sco_asset asset;
    sco_model_topology topology;
    uint32_t streams; /* SCO_HAS_ bits */
    sco_buffer buffer;
    uint64_t attribute_offset;
    uint64_t index_offset;
    uint32_t index_size;
    uint32_t index_count;
    double center[3]; /* of its box. Positions are stored relative to it, to keep their detail */
    double half_size[3];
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

/* node.c */

typedef struct sco_scene_node {
    uint64_t id;
    uint64_t serial; /* counts up in the order of creation */
    struct sco_scene_node *parent;
    struct sco_scene_node *first_child;
    struct sco_scene_node *previous;
    struct sco_scene_node *next;
    sco_scene_mesh *mesh;
    sco_scene_material *material;
    double local[16];
    double world[16]; /* valid while the batches are */
} sco_scene_node;

/* Walks the tree from the scene's root, parents first. NULL at the end. */
sco_scene_node *sco_node_after(const sco_scene_node *node);

/* batches.c: the tree flattened for drawing. It is kept until the scene changes. */

typedef struct sco_box {
    double min[3];
    double max[3];
} sco_box;

typedef struct sco_instance {
    const sco_scene_node *node;
    uint64_t variant; /* of the mesh shaders */
    double center[3]; /* in the world */
    bool mirrored;
} sco_instance;

/* A run of instances that one draw can cover. */
typedef struct sco_batch {
    uint32_t first;
    uint32_t count;
} sco_batch;

typedef struct sco_batches {
    bool valid;
    bool uploaded;
    SCO_ARRAY(sco_instance) instances; /* by state, with the blended ones last */
    SCO_ARRAY(sco_batch) solid;        /* covers those that are not blended */
    uint32_t first_blended;
    uint64_t triangles;
    sco_buffer buffer; /* a sco_instance_data for each */
    sco_box bounds;    /* all zero if there are none */
} sco_batches;

bool sco_batches_update(sco_scene *scene, sco_error *error);
bool sco_batches_upload(sco_scene *scene, sco_error *error);
void sco_batches_finish(sco_scene *scene);

/* pipelines.c: each is made on first use, and lasts as long as the scene. */

uint64_t sco_mesh_variant(const sco_scene_mesh *mesh, const sco_scene_material *material);
sco_pipeline sco_mesh_pipeline(sco_scene *scene, uint64_t variant, const sco_draw_desc *look,
                               sco_error *error);
sco_pipeline sco_grid_pipeline(sco_scene *scene, sco_error *error);
sco_pipeline sco_sky_pipeline(sco_scene *scene, sco_error *error);
/* `store` is one of SCO_STORE_. */
sco_pipeline sco_resolve_pipeline(sco_scene *scene, const sco_draw_desc *desc, uint32_t store,
                                  sco_error *error);
void sco_pipelines_finish(sco_scene *scene);

/* scene.c */

struct sco_scene {
    sco_gpu *gpu;
    sco_host *host;

    sco_asset_pool textures;
    sco_asset_pool materials;
    sco_asset_pool meshes;
    sco_scene_material *default_material;
    sco_pool nodes;
    sco_scene_node root; /* the parent of those that have none */
    uint64_t next_serial;

    sco_batches batches;
    sco_map pipelines;
    sco_arena scratch; /* for the length of one sco_scene_draw */

    sco_image black; /* stands in for a missing environment, and for maps that are never read */
    sco_image dfg;
    sco_sampler table_sampler; /* bilinear, with no mips */
    struct {
        sco_image image; /* or none */
        uint32_t sharp_size;
        vec2 texel;
    } environment;
};

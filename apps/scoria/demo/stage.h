/* A model under construction. Failure is sticky: once memory runs short, `failed` stays set, and
 * one check at the end is enough. */
#pragma once

#include <scoria/model.h>

#include "noise.h"

enum {
    MAX_PROPS = 24,
    MAX_NODES = 32,
    MAX_CHANNELS = 8,
    MAX_IMAGES = 12,
    MAX_BLOCKERS = 128,
};

/* A sheet of vertices, row by row, whose last column lies on its first. Seen from the front,
 * columns run right and rows run down. */
typedef struct sheet {
    uint32_t columns;
    uint32_t rows;
    vec3s *positions; /* in world space, until the prop is made to turn */
    vec3s *normals;
    vec2s *uvs;
    vec4s *colors;
} sheet;

/* A sphere that stands in for part of a prop when occlusion is baked. */
typedef struct blocker {
    vec3s centre;
    float radius;
    const sheet *owner;
} blocker;

typedef struct demo_stage {
    sco_model model; /* first, so that the stage can be found from it */
    sco_host *host;
    bool failed;
    struct block *blocks;

    /* A prop has the same index in each. */
    sheet sheets[MAX_PROPS];
    sco_model_node *prop_nodes[MAX_PROPS];
    sco_model_mesh meshes[MAX_PROPS];
    sco_model_primitive primitives[MAX_PROPS];
    sco_model_material materials[MAX_PROPS];

    sco_model_node nodes[MAX_NODES];
    sco_model_light light;
    sco_model_skin skin;
    sco_model_animation animation;
    sco_model_channel channels[MAX_CHANNELS];
    sco_model_image images[MAX_IMAGES];
    blocker blockers[MAX_BLOCKERS];
    uint32_t blocker_count;
} demo_stage;

demo_stage *stage_create(sco_host *host);
/* Works out the model's bounds, once every vertex is in place. */
void stage_measure(demo_stage *stage);
void stage_destroy(demo_stage *stage);

/* Zeroed, and freed with the stage. This and the next three return NULL once the stage has failed.
 */
void *stage_alloc(demo_stage *stage, size_t count, size_t size);
sco_model_node *stage_add_node(demo_stage *stage, const char *name, const sco_model_node *parent);
/* A white sheet whose texture coordinates run from 0 to 1. The caller places its vertices. */
sheet *stage_add_prop(demo_stage *stage, const sco_model_material *material, uint32_t columns,
                      uint32_t rows);
sco_model_image *stage_add_image(demo_stage *stage, const char *name, uint32_t width,
                                 uint32_t height);
void stage_add_blocker(demo_stage *stage, blocker sphere);

static inline sco_model_node *stage_node_of(const demo_stage *stage, const sheet *prop)
{
    return stage->prop_nodes[prop - stage->sheets];
}

/* In its parent's space. The parent is already in place, and not turned. */
void place_node(sco_model_node *node, vec3s at, versors rotation);
/* Six indices for each quad of a sheet. */
void weave_indices(uint32_t columns, uint32_t rows, uint32_t *indices);

/* An opaque material with no textures. */
sco_model_material plain_material(const char *name, vec3s color, float metallic, float roughness);

/* Sets a texel to three values from 0 to 1. */
void put_texel(const sco_model_image *image, size_t index, vec3s value);
/* The same for linear light, in an sRGB image. */
void put_color(const sco_model_image *image, size_t index, vec3s color);
/* The same for a surface that rises by these slopes to the right and down the image. */
void put_normal(const sco_model_image *image, size_t index, float right, float down);

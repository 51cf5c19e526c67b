/* A scene's lights, and what it keeps for their shadows. Each section names its file. */
#pragma once

#include <scoria/light.h>

#include "scene/lights/shared.h"
#include "scene/visibility/instances.h"

typedef struct sco_view sco_view;

typedef struct sco_scene_light {
    sco_scene_node *node;
    sco_light_desc desc; /* checked, and with its defaults resolved */
} sco_scene_light;

typedef struct sco_kept_map {
    uint64_t key;  /* from sco_depth_map_key, or 0 */
    bool is_block; /* it covers the next three cells too */
} sco_kept_map;

enum {
    /* The atlas is counted in cells, of which a cube's face takes one and any other map four. */
    SCO_SHADOW_CELLS = 48
};

typedef struct sco_lights {
    SCO_ARRAY(sco_scene_light) all;
    sco_buffer clusters;
    sco_image atlas;
    uint32_t atlas_blocks;               /* of four cells */
    sco_kept_map maps[SCO_SHADOW_CELLS]; /* by their first cells */
    sco_image ground;                    /* how much of the environment each point of it misses */
    uint64_t ground_key;
} sco_lights;

/* A light that shines, as one view finds it. */
typedef struct sco_placed_light {
    const sco_scene_light *light;
    double position[3];
    double direction[3];
    double range;
    uint32_t first_cell;
    uint32_t first_map;
    uint32_t map_count; /* 0 if it casts no shadow */
} sco_placed_light;

static inline double sco_light_brightness(const sco_light_desc *desc)
{
    const float *color = desc->color;
    float most = color[0] > color[1] ? color[0] : color[1];
    return (double)desc->intensity * (most > color[2] ? most : color[2]);
}

/* light.c */

void sco_light_remove(sco_scene *scene, sco_scene_node *node);
bool sco_light_copy(sco_scene *scene, sco_node node, const sco_model_light *from, sco_error *error);
void sco_lights_finish(sco_scene *scene);

/* placing.c */

/* Streams the lights that shine into the view's lighting, with their shadows and clusters. */
bool sco_place_lights(sco_view *view, sco_lighting_data *data, sco_error *error);
double sco_farthest_in(const sco_box *box, const double point[3]);

/* clusters.c. Bins the lights of the last run, which are given, if that pays. */
bool sco_add_cluster_passes(sco_view *view, const sco_light_data *lights, uint32_t count,
                            sco_lighting_data *data, sco_error *error);

/* shadows.c. Chooses the lights that cast, and draws those of their maps that are out of date. */
bool sco_add_shadow_passes(sco_view *view, sco_placed_light *lights, size_t count,
                           sco_error *error);

/* depth_map.c */

typedef struct sco_lens {
    double eye[3];
    double axes[3][3]; /* right, down and forward */
    double depth;      /* to the far plane */
    bool has_perspective;
    double half_size[2]; /* in metres, or with perspective as slopes */
} sco_lens;

typedef struct sco_depth_map {
    const char *label;
    sco_view_data camera;
    sco_image image;
    sco_rect area;
    float slope_bias; /* in texels */
} sco_depth_map;

sco_view_data sco_lens_camera(const sco_lens *lens);
/* Stands for all that the map's depths depend on. */
uint64_t sco_depth_map_key(const sco_view *view, const sco_depth_map *map);
/* Draws both sides of the solid instances. NULL on failure. */
sco_pass *sco_add_depth_map(sco_view *view, const sco_depth_map *map, sco_error *error);

/* ground.c */

typedef struct sco_ground {
    double middle[3];
    double unit; /* 0 if there is no ground */
    sco_ground_data data;
} sco_ground;

/* Also grows the box around it. */
sco_ground sco_ground_under(const sco_scene *scene, const sco_box *box, sco_box *bounds);
/* Works out the environment's shadow, unless that is kept. */
bool sco_ground_prepare(sco_view *view, sco_error *error);
bool sco_ground_append(sco_view *view, sco_pass *pass, sco_error *error);

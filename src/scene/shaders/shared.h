/* What the scene's C and GLSL agree on. It is valid in both, and structs follow std140. */
#ifndef SCO_SCENE_SHARED_H
#define SCO_SCENE_SHARED_H

#include "base/shader_types.h"

/* A material keeps its maps in numbered places. Those of metallic-roughness have their own, in the
 * order of sco_texture_slot; those of layers take the places that are left. */
#define SCO_MAP_BASE_COLOR 0
#define SCO_MAP_METALLIC_ROUGHNESS 1
#define SCO_MAP_NORMAL 2
#define SCO_MAP_OCCLUSION 3
#define SCO_MAP_EMISSIVE 4
#define SCO_BASE_MAPS 5
#define SCO_BOUND_MAPS 9 /* with the lighting's images, the 16 that every device can bind */
#define SCO_MAP_COUNT 15 /* the texture table reaches them all */

/* Bits of the specialisation constant that makes a variant of the mesh shaders. */
#define SCO_HAS_MAP(map) (1u << (map))
#define SCO_HAS_UV_TRANSFORMS (1u << 5)
#define SCO_HAS_SPECULAR (1u << 6) /* or an index of refraction of its own */
#define SCO_HAS_GLOSSINESS (1u << 7)
#define SCO_HAS_CLEARCOAT (1u << 8)
#define SCO_HAS_SHEEN (1u << 9)
#define SCO_HAS_IRIDESCENCE (1u << 10)
#define SCO_HAS_ANISOTROPY (1u << 11)
#define SCO_HAS_DIFFUSE_TRANSMISSION (1u << 12)
#define SCO_HAS_VOLUME (1u << 13)
#define SCO_HAS_DISPERSION (1u << 14)
#define SCO_HAS_PACKED_OCCLUSION (1u << 16) /* it is the metallic-roughness map's red */
#define SCO_HAS_NORMALS (1u << 17)
#define SCO_HAS_TANGENTS (1u << 18)
#define SCO_HAS_UV0 (1u << 19)
#define SCO_HAS_UV1 (1u << 20)
#define SCO_HAS_COLORS (1u << 21)
#define SCO_IS_MASKED (1u << 22)
#define SCO_IS_BLENDED (1u << 23)
#define SCO_IS_UNLIT (1u << 24)
#define SCO_HAS_TRANSMISSION (1u << 25)

#define SCO_HAS_LAYERS                                                                          \
    (SCO_HAS_SPECULAR | SCO_HAS_GLOSSINESS | SCO_HAS_CLEARCOAT | SCO_HAS_SHEEN |                \
     SCO_HAS_IRIDESCENCE | SCO_HAS_ANISOTROPY | SCO_HAS_DIFFUSE_TRANSMISSION | SCO_HAS_VOLUME | \
     SCO_HAS_DISPERSION | SCO_HAS_TRANSMISSION)
/* What shows through is not solid: it is drawn last, from the back, and casts no shadow. */
#define SCO_IS_SEE_THROUGH (SCO_IS_BLENDED | SCO_HAS_TRANSMISSION)

/* The mesh shaders' specialisation constants. */
#define SCO_CONSTANT_FEATURES 0
#define SCO_CONSTANT_LIGHTING 1
#define SCO_CONSTANT_OPTION 2 /* the fragment shader's own */
#define SCO_CONSTANT_PLACES 3 /* and the next: see layers/shared.h */
#define SCO_CONSTANT_CURVE 5  /* see output.glsl */
#define SCO_CONSTANT_COUNT 6

/* Ambient occlusion: its bit of the LIGHTING constant, and its image. */
#define SCO_LIGHTING_OCCLUSION (1u << 16)
#define SCO_BINDING_OCCLUSION 31

#define SCO_MAX_DETAIL_LEVELS 4

#define SCO_BINDING_VIEW 0
#define SCO_BINDING_ENVIRONMENT 1
#define SCO_BINDING_DFG 2
#define SCO_BINDING_MATERIAL 3
#define SCO_BINDING_MAPS 4 /* and the following ones */
#define SCO_BINDING_BEHIND (SCO_BINDING_MAPS + SCO_BOUND_MAPS)

#define SCO_LOCATION_POSITION 0
#define SCO_LOCATION_NORMAL 1
#define SCO_LOCATION_TANGENT 2
#define SCO_LOCATION_UV0 3
#define SCO_LOCATION_UV1 4
#define SCO_LOCATION_COLOR 5
#define SCO_LOCATION_INSTANCE 6 /* and the following three */

/* An environment is one 2D atlas of octahedral maps. Unlike a cube's mip chain, that leaves the
 * rough levels enough texels, and software drivers sample it much faster.
 *
 * Level n is filtered for roughness n / SCO_ENV_ROUGHEST. Levels from 1 run along the top, halving
 * in size down to a minimum, and the irradiance follows as one more. Level 0 lies below them.
 * A map's outer texel centres are on the octahedron's edges, so it needs no border. */
#define SCO_ENV_ROUGHEST 10
#define SCO_ENV_IRRADIANCE 11
#define SCO_ENV_FIRST_SIZE 256
#define SCO_ENV_LEAST_SIZE 64

/* The side of the tables that make_dfg.c computes: that of GGX, above that of sheen. */
#define SCO_DFG_SIZE 48

/* What a half float holds. Blending may add up to infinity, so readers of the radiance clamp too.
 */
#define SCO_MOST_RADIANCE 65000.0

/* sco_tone_mapper. */
#define SCO_CURVE_NEUTRAL 0
#define SCO_CURVE_ACES 1
#define SCO_CURVE_AGX 2
#define SCO_CURVE_LINEAR 3
#define SCO_CURVE_NONE 4

/* sco_debug_view. */
#define SCO_SHOW_UVS 2
#define SCO_SHOW_BASE_COLOR 3
#define SCO_SHOW_ROUGHNESS 4
#define SCO_SHOW_MIP_LEVEL 5

/* How the resolve pass's target stores colours. */
#define SCO_STORE_LINEAR 0
#define SCO_STORE_SRGB_BY_SHADER 1
#define SCO_STORE_SRGB_BY_FORMAT 2

/* Shaders work in eye space: the world's axes, with the eye at the origin and the farthest point
 * at a depth of about 1. So floats are enough for a scene of any size, anywhere. */
SCO_STRUCT(sco_view_data)
{
    mat4 eye_to_clip;
    vec4 eye_high; /* the eye's place in the world is the sum of these two */
    vec4 eye_low;
    vec4 forward;
    vec4 right; /* `forward` plus these two points at the picture's bottom right corner */
    vec4 down;
    vec2 atlas_texel; /* one over the environment's size */
    float sharp_size; /* of the environment's level 0 */
    float eye_scale;  /* from metres to eye space */
    float exposure;   /* a factor */
    uint32_t orthographic;
};

/* sco_material_layers, with the defaults resolved. */
SCO_STRUCT(sco_layer_data)
{
    vec3 specular_f0; /* before its map, and so perhaps above 1 */
    float specular;
    vec3 sheen_color;
    float sheen_roughness;
    vec3 diffuse_transmission_color;
    float diffuse_transmission;
    vec3 absorption; /* halvings a metre */
    float thickness;
    float clearcoat;
    float clearcoat_roughness;
    float clearcoat_normal_scale;
    float ior;
    float iridescence;
    float iridescence_ior;
    float thinnest;
    float thickest;
    vec2 anisotropy_direction;
    float anisotropy;
    float transmission;
    float dispersion;
};

SCO_STRUCT(sco_material_data)
{
    vec4 base_color;
    vec4 emissive;
    float metallic;
    float roughness;
    float normal_scale;
    float occlusion_strength;
    float alpha_cutoff;
    uint32_t uv1_maps;                    /* SCO_HAS_MAP bits of those that use the second UV set */
    uvec4 table[(SCO_MAP_COUNT + 3) / 4]; /* each map's index in the texture table */

    /* The device gets the rest only with SCO_HAS_UV_TRANSFORMS or SCO_HAS_LAYERS. */
    vec4 uv_rows[2 * SCO_MAP_COUNT]; /* each map's transform, to multiply (u, v, 1) */
    sco_layer_data layers;
};

/* It does not depend on the camera, so it stays on the device while the scene is still. */
SCO_STRUCT(sco_instance_data)
{
    vec4 rows[3]; /* of the mesh-to-world matrix */
    /* xyz: what rounding took from the translation. w: one over the largest scale, and negative
     * if the matrix mirrors. */
    vec4 rest;
};

SCO_STRUCT(sco_grid_data)
{
    vec4 middle; /* in eye space. w: a cell's size there */
    vec2 origin; /* the world's X and Z, in cells from the middle; as are the rest */
    float reach;
    float height; /* of the Y axis */
};

SCO_STRUCT(sco_deferred_data)
{
    vec2 pixel_to_clip;
    uint32_t turn; /* the sample that this draw starts from */
};

SCO_STRUCT(sco_resolve_data)
{
    vec4 background; /* linear and premultiplied */
    vec2 pixel_to_clip;
    float bloom;
};

#endif

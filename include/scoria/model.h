/* A model as plain data: what <scoria/import.h> makes of a file, and what a scene draws. A program
 * may also fill one in itself.
 *
 * The conventions are glTF's: metres, right-handed with +Y up, front faces counter-clockwise,
 * texture coordinates from the top left, linear colour factors, column-major matrices.
 *
 * A pointer to a node, mesh, skin, material or image points into the model's own array of those, so
 * subtracting the array gives its index. In a loaded model every name is printable UTF-8 and never
 * NULL, every index is in range, counts agree as described below, and positions, matrices, weights,
 * morph targets, keys and lights are finite.
 *
 * Only sco_model itself can grow. The other structs lie in arrays, and are fixed for good: what a
 * later version adds to materials, say, comes as another array of `material_count` items. */
#ifndef SCORIA_MODEL_H
#define SCORIA_MODEL_H

#include <scoria/picture.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_model_image {
    const char *name;
    /* RGBA8. `pixels` is NULL if decoding was skipped, if nothing drawn uses the image, or if it
     * could not be read. */
    sco_picture picture;
} sco_model_image;

typedef enum sco_model_wrap {
    SCO_MODEL_WRAP_REPEAT,
    SCO_MODEL_WRAP_CLAMP,
    SCO_MODEL_WRAP_MIRROR,
} sco_model_wrap;

typedef enum sco_model_filter {
    SCO_MODEL_FILTER_LINEAR,
    SCO_MODEL_FILTER_NEAREST,
    SCO_MODEL_FILTER_NONE, /* for `mip_filter` only: use the full-size level alone */
} sco_model_filter;

typedef struct sco_model_sampler {
    sco_model_wrap wrap_u;
    sco_model_wrap wrap_v;
    sco_model_filter mag_filter;
    sco_model_filter min_filter;
    sco_model_filter mip_filter;
} sco_model_sampler;

enum {
    SCO_MODEL_UV_SETS = 2
};

/* As in KHR_texture_transform: coordinates are scaled, then turned, then moved. */
typedef struct sco_uv_transform {
    float offset[2];
    float rotation; /* in radians, anticlockwise */
    float scale[2]; /* default (both 0): 1 */
} sco_uv_transform;

typedef struct sco_model_texture {
    const sco_model_image *image; /* NULL: the slot is empty, or its image is unreadable */
    sco_model_sampler sampler;
    uint32_t uv_set; /* below SCO_MODEL_UV_SETS. A primitive may lack the set */
    sco_uv_transform transform;
} sco_model_texture;

typedef enum sco_texture_slot {
    SCO_TEXTURE_BASE_COLOR,         /* sRGB, with coverage in A */
    SCO_TEXTURE_METALLIC_ROUGHNESS, /* roughness in G, metalness in B */
    SCO_TEXTURE_NORMAL,             /* tangent space, +Y towards the top of the image */
    SCO_TEXTURE_OCCLUSION,          /* in R */
    SCO_TEXTURE_EMISSIVE,           /* sRGB */
    /* The rest go with sco_material_layers. */
    SCO_TEXTURE_SPECULAR,              /* in A */
    SCO_TEXTURE_SPECULAR_COLOR,        /* sRGB; with `specular_glossiness`, that is in A */
    SCO_TEXTURE_CLEARCOAT,             /* in R */
    SCO_TEXTURE_CLEARCOAT_ROUGHNESS,   /* in G */
    SCO_TEXTURE_CLEARCOAT_NORMAL,      /* as SCO_TEXTURE_NORMAL */
    SCO_TEXTURE_SHEEN_COLOR,           /* sRGB */
    SCO_TEXTURE_SHEEN_ROUGHNESS,       /* in A */
    SCO_TEXTURE_IRIDESCENCE,           /* in R */
    SCO_TEXTURE_IRIDESCENCE_THICKNESS, /* in G: from the thinnest to the thickest */
    SCO_TEXTURE_ANISOTROPY,            /* a direction in tangent space in RG, the strength in B */
    SCO_TEXTURE_TRANSMISSION,          /* in R */
    SCO_TEXTURE_THICKNESS,             /* in G */
    SCO_TEXTURE_DIFFUSE_TRANSMISSION,  /* in A */
    SCO_TEXTURE_DIFFUSE_TRANSMISSION_COLOR, /* sRGB */
    SCO_TEXTURE_SLOT_COUNT,                 /* fixed for good, like the array that it sizes */
} sco_texture_slot;

typedef enum sco_alpha_mode {
    SCO_ALPHA_OPAQUE,
    SCO_ALPHA_MASK,
    SCO_ALPHA_BLEND,
} sco_alpha_mode;

/* What glTF's KHR_materials_ extensions add to a material. All zero adds nothing, and a layer costs
 * nothing while its first member is 0. Values are from 0 to 1 unless a comment says otherwise.
 * Where 0, or a colour of three zeros, stands for a default, FLT_MIN gives the look of a true 0. */
typedef struct sco_material_layers {
    /* How much a non-metal reflects. */
    float ior;               /* the index of refraction, from 1 up. Default 1.5 */
    float specular;          /* scales the reflection at all angles. Default 1 */
    float specular_color[3]; /* tints it head-on; may exceed 1. Default white */
    /* The older workflow: the base colour is diffuse, `specular_color` is the reflectance itself,
     * and its map's alpha multiplies 1 - roughness. Leave `metallic` at 0. */
    bool specular_glossiness;

    float clearcoat; /* a varnish over all the rest */
    float clearcoat_roughness;
    float clearcoat_normal_scale; /* any number. Default 1 */

    float sheen_color[3]; /* the fuzz of cloth */
    float sheen_roughness;

    float iridescence;          /* a thin film, as on soap */
    float iridescence_ior;      /* from 1 up. Default 1.3 */
    float iridescence_thinnest; /* in nanometres; only a map reaches it. Default 100 */
    float iridescence_thickest; /* default 400 */

    float anisotropy;          /* roughens the surface along its tangent, as brushing does */
    float anisotropy_rotation; /* in radians, from the tangent towards the bitangent */

    float transmission; /* the share of the diffuse light that passes through, as in glass */

    float diffuse_transmission;          /* the share that leaves by the far side, as in a leaf */
    float diffuse_transmission_color[3]; /* default white */

    /* The volume that those two kinds of light cross. */
    float thickness;            /* in the mesh's units. 0: a thin wall, which bends no light */
    float attenuation_color[3]; /* what white becomes over that distance. Default white */
    float attenuation_distance; /* in metres. Default: nothing is absorbed */
    float dispersion;           /* 20 over the Abbe number; may exceed 1 */
} sco_material_layers;

/* Metallic-roughness. Each texture multiplies its factor. */
typedef struct sco_model_material {
    const char *name;
    float base_color[4];
    float metallic;
    float roughness;
    float emissive[3]; /* times KHR_materials_emissive_strength */
    float normal_scale;
    float occlusion_strength;
    sco_alpha_mode alpha_mode;
    float alpha_cutoff;
    bool double_sided;
    bool unlit; /* it shows its base colour, and nothing else */
    sco_material_layers layers;
    sco_model_texture textures[SCO_TEXTURE_SLOT_COUNT];
} sco_model_material;

/* An initialiser for glTF's default material, to start from. */
#define SCO_MODEL_MATERIAL_DEFAULT                                                                \
    {                                                                                             \
        .name = "", .base_color = {1, 1, 1, 1}, .metallic = 1, .roughness = 1, .normal_scale = 1, \
        .occlusion_strength = 1, .alpha_cutoff = 0.5f                                             \
    }

typedef enum sco_model_topology {
    SCO_MODEL_TRIANGLES,
    SCO_MODEL_LINES,
    SCO_MODEL_POINTS,
} sco_model_topology;

/* What a morph target adds to each vertex at weight 1, before skinning. Each stream is xyz, or NULL
 * for no change; it is always NULL where the primitive lacks the stream that it adds to. */
typedef struct sco_model_morph_target {
    const float *positions;
    const float *normals;
    const float *tangents;
} sco_model_morph_target;

enum {
    SCO_MODEL_INFLUENCES = 4 /* joints for each vertex */
};

/* One draw. Each stream holds `vertex_count` tightly packed items, and primitives may share one. */
typedef struct sco_model_primitive {
    sco_model_topology topology;
    const sco_model_material *material; /* NULL: SCO_MODEL_MATERIAL_DEFAULT */

    uint32_t vertex_count;
    const float *positions; /* xyz */
    const float *normals;   /* xyz. NULL: triangles are shaded flat, lines and points are unlit */
    const float *tangents;  /* xyz, and the bitangent's sign. NULL: derived for each pixel */
    const float *uvs[SCO_MODEL_UV_SETS]; /* uv, or NULL */
    const float *colors;                 /* linear RGBA that multiplies the base colour, or NULL */

    /* SCO_MODEL_INFLUENCES of each for a vertex, or both NULL. Joints index the skin of the node
     * that draws the mesh, and are in its range even at weight 0. Weights are not negative and sum
     * to 1. Where a file has more influences, the heaviest are kept and scaled up to that sum. */
    const uint16_t *joints;
    const float *weights;

    const sco_model_morph_target *targets; /* the mesh's `target_count`; NULL if that is 0 */

    /* A list of whole triangles, lines or points. Never NULL or empty in a loaded model. */
    uint32_t index_count;
    const uint32_t *indices;
} sco_model_primitive;

typedef struct sco_model_mesh {
    const char *name;
    const sco_model_primitive *primitives;
    uint32_t primitive_count;   /* 0 for a mesh that no node of the loaded scene uses */
    uint32_t target_count;      /* morph targets, the same in each primitive */
    const float *morph_weights; /* one for each target. NULL: zeros */
} sco_model_mesh;

typedef struct sco_model_joint {
    const struct sco_model_node *node;
    double inverse_bind[16]; /* from the mesh's space to the joint's */
} sco_model_joint;

/* A skinned vertex goes straight to world space, by the weighted sum of each joint's `world` times
 * its `inverse_bind`. The transform of the node that draws the mesh plays no part, except for
 * primitives that have no joints. */
typedef struct sco_model_skin {
    const char *name;
    const sco_model_joint *joints;
    uint32_t joint_count; /* 1 to 65536 */
} sco_model_skin;

/* Matrices are doubles, so that a model far from the origin keeps its detail. A file's instances
 * (EXT_mesh_gpu_instancing) are nameless child nodes that share a mesh. */
typedef struct sco_model_node {
    const char *name;
    const struct sco_model_node *parent; /* earlier in the array, or NULL */
    const sco_model_mesh *mesh;          /* or NULL */
    double local[16];                    /* to the parent's space */
    double world[16];                    /* the parent's `world` times `local` */

    /* `local` in parts: scale, then rotate, then translate. An animation replaces some parts and
     * keeps the others. They cannot hold shear, so use `local` for a node that no channel moves. */
    double translation[3];
    float rotation[4]; /* a unit quaternion, xyzw */
    float scale[3];

    const sco_model_skin *skin; /* NULL: the mesh is not skinned, even if it has joints */
    /* At rest, one for each of the mesh's targets. NULL means the mesh's own, but a loaded model
     * fills it in wherever there are targets. */
    const float *morph_weights;
} sco_model_node;

/* It sits at its node's origin and looks along the node's -Z, with +Y up. */
typedef struct sco_model_camera {
    const char *name;
    const sco_model_node *node;
    bool orthographic;
    float fov_y;       /* perspective: the vertical field of view, in radians */
    float half_height; /* orthographic: half of the view's height */
    float aspect;      /* width over height, or 0 for the picture's own */
    float z_near;
    float z_far; /* may be INFINITY */
} sco_model_camera;

typedef enum sco_light_type {
    SCO_LIGHT_POINT,
    SCO_LIGHT_SPOT,
    SCO_LIGHT_DIRECTIONAL,
} sco_light_type;

/* As in KHR_lights_punctual. It sits at its node's origin and shines along the node's -Z. The
 * node's scale changes neither its intensity nor its range. */
typedef struct sco_model_light {
    const char *name;
    const sco_model_node *node;
    sco_light_type type;
    float color[3];
    float intensity; /* directional: lux; point and spot: candela */
    float range;     /* in metres, or 0 for no limit */
    /* Spot: radians from the axis, with 0 <= inner_cone < outer_cone <= pi / 2. */
    float inner_cone;
    float outer_cone;
} sco_model_light;

typedef enum sco_model_path {
    SCO_MODEL_PATH_TRANSLATION, /* xyz */
    SCO_MODEL_PATH_ROTATION,    /* xyzw, of unit length but for cubic tangents */
    SCO_MODEL_PATH_SCALE,       /* xyz */
    SCO_MODEL_PATH_WEIGHTS,     /* one for each morph target of the node's mesh */
} sco_model_path;

typedef enum sco_model_interpolation {
    SCO_MODEL_INTERPOLATION_LINEAR, /* rotations: spherical, the short way round */
    SCO_MODEL_INTERPOLATION_STEP,
    SCO_MODEL_INTERPOLATION_CUBIC, /* Hermite; normalise a rotation afterwards */
} sco_model_interpolation;

/* One property of one node over time. The first and last values hold outside the keys. */
typedef struct sco_model_channel {
    const sco_model_node *node;
    sco_model_path path;
    sco_model_interpolation interpolation;
    uint32_t key_count; /* at least 1 */
    uint32_t width;     /* floats in one value: 3, 4, or the mesh's `target_count` */
    const float *times; /* in seconds, not negative and strictly increasing */
    /* One value for each key. A cubic key has three: the tangent in, the value and the tangent
     * out, with tangents in units per second. Channels may share times and values. */
    const float *values;
} sco_model_channel;

typedef struct sco_model_animation {
    const char *name;
    float duration; /* in seconds: the time of the last key */
    /* At most one for each node and path. There may be none, if it moves only other scenes. */
    const sco_model_channel *channels;
    uint32_t channel_count;
} sco_model_animation;

typedef struct sco_model {
    uint32_t struct_size; /* a program that fills one in sets this to sizeof(sco_model) */
    const char *format;   /* such as "glTF", "GLB", "FBX" or "OBJ" */

    /* Those of the loaded scene, and any joints that it needs from outside. Every one with a mesh
     * is drawn. */
    const sco_model_node *nodes;
    const sco_model_mesh *meshes;
    const sco_model_material *materials;
    const sco_model_image *images;
    const sco_model_camera *cameras; /* those in the loaded scene, in the file's order */
    const sco_model_light *lights;   /* one for each node of the loaded scene that has one */
    const sco_model_skin *skins;     /* those that the loaded scene uses */
    const sco_model_animation *animations;
    const char *const *scene_names;   /* of every scene in the file */
    const char *const *variant_names; /* of the file's sets of materials */
    const char *const *warnings;      /* what was repaired or left out; each was also logged */
    uint32_t node_count;
    uint32_t mesh_count;
    uint32_t material_count;
    uint32_t image_count;
    uint32_t camera_count;
    uint32_t light_count;
    uint32_t skin_count;
    uint32_t animation_count;
    uint32_t scene_count;
    uint32_t variant_count;
    uint32_t warning_count;

    uint32_t scene; /* the index of the loaded one */

    /* The exact box around the drawn vertices at rest, morphed and skinned, in world space. All
     * zero if nothing is drawn. */
    double bounds_min[3];
    double bounds_max[3];
    uint64_t triangle_count; /* as drawn: a mesh counts once for each node that uses it */
} sco_model;

#ifdef __cplusplus
}
#endif

#endif

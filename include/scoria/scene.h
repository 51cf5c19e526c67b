/* A 3D scene that is built once, changed at will, and drawn into any frame.
 *
 *     sco_scene *scene = sco_scene_create(gpu, &error);
 *     sco_scene_set_environment(scene, studio, &error);
 *     sco_scene_add_model(scene, model, NULL, &error);
 *
 *     sco_frame *frame = sco_frame_begin(gpu);
 *     sco_scene_draw(scene, frame, SCO_DRAW_DESC(.target = image, .camera = {.eye = {0, 1, 5}}));
 *     sco_frame_submit(frame, &error);
 *
 * Units and axes are those of model.h. Handles are checked, and belong to the scene that made
 * them. Destroying a texture, mesh or material ends its handle at once, but it lives on for as
 * long as a material or node uses it.
 *
 * Thread safety: as the scene's gpu. Between sco_scene_draw and the frame's submit the scene may
 * be drawn again, but not changed or destroyed. */
#ifndef SCORIA_SCENE_H
#define SCORIA_SCENE_H

#include <scoria/environment.h>
#include <scoria/frame.h>
#include <scoria/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_scene sco_scene;

/* It starts empty and dark. The gpu must outlive it. */
SCO_API sco_scene *sco_scene_create(sco_gpu *gpu, sco_error *error);
/* Destroys all that is in it too. */
SCO_API void sco_scene_destroy(sco_scene *scene);

/* Copies the environment, so it may be destroyed afterwards. NULL: no light. */
SCO_API bool sco_scene_set_environment(sco_scene *scene, const sco_environment *environment,
                                       sco_error *error);

/* For when a frame has failed with SCO_ERROR_DEVICE_MEMORY: gives up one step of quality, so that
 * it is worth drawing again. False if there is none left. Textures lose their top mip levels, the
 * largest first; then shadow maps shrink; then samples go. Each kind is logged once, as a warning.
 * Making a texture, a mesh or a model does this by itself. It changes the scene. */
SCO_API bool sco_scene_reduce(sco_scene *scene);
/* Returns to full quality, as for the next model. Textures that have lost levels stay so. */
SCO_API void sco_scene_restore(sco_scene *scene);

/* Textures. */

typedef struct sco_texture {
    uint64_t id;
} sco_texture;

/* Give either `picture` or `image`. */
typedef struct sco_texture_desc {
    uint32_t struct_size;
    const char *label;

    /* RGBA8, which is copied and given mipmaps. One that is too large for the device is halved
     * until it fits, with a warning. */
    const sco_picture *picture;
    bool linear; /* the picture holds data, such as normals or roughness, and not sRGB colours */

    /* A 2D image that stays the caller's, and must outlive the texture's use. Earlier passes of a
     * frame may draw into it. */
    sco_image image;

    sco_refill refill; /* for a picture: calls sco_texture_refill */
} sco_texture_desc;
#define SCO_TEXTURE_DESC(...) SCO_DESC(sco_texture_desc, __VA_ARGS__)

SCO_API sco_texture sco_texture_create(sco_scene *scene, const sco_texture_desc *desc,
                                       sco_error *error);
/* Gives the texture its picture again after sco_gpu_rebuild, even if its handle has ended. */
SCO_API bool sco_texture_refill(sco_scene *scene, sco_texture texture, const sco_picture *picture,
                                sco_error *error);
SCO_API void sco_texture_destroy(sco_scene *scene, sco_texture texture);

/* Materials. */

typedef struct sco_material {
    uint64_t id;
} sco_material;

/* A texture as one material uses it. sco_texture_slot says what each map's channels mean. */
typedef struct sco_material_map {
    sco_texture texture;        /* default: none */
    sco_model_sampler sampler;  /* default: trilinear and repeating */
    uint32_t uv_set;            /* a mesh that lacks the set reads the texture at (0, 0) */
    sco_uv_transform transform; /* default: none */
} sco_material_map;

/* glTF's metallic-roughness material. Each map multiplies its factor. */
typedef struct sco_material_desc {
    uint32_t struct_size;
    const char *label;

    float base_color[4];      /* linear, straight, 0 to 1. Default (all four 0): opaque white */
    float metallic;           /* 0 to 1 */
    float roughness;          /* 0, a mirror, to 1 */
    float emissive[3];        /* radiance */
    float normal_scale;       /* default 1 */
    float occlusion_strength; /* default 1 */
    sco_alpha_mode alpha_mode;
    float alpha_cutoff; /* for SCO_ALPHA_MASK. Default 0.5 */
    bool double_sided;

    sco_material_map base_color_map;
    sco_material_map metallic_roughness_map;
    sco_material_map normal_map;
    sco_material_map occlusion_map;
    sco_material_map emissive_map;

    bool unlit; /* it shows its base colour, and nothing else */
    sco_material_layers layers;
    /* A material reads up to 15 different maps in all, or 9 without the texture table. Those that
     * come last here are left out, with a warning. */
    sco_material_map specular_map;
    sco_material_map specular_color_map;
    sco_material_map clearcoat_map;
    sco_material_map clearcoat_roughness_map;
    sco_material_map clearcoat_normal_map;
    sco_material_map sheen_color_map;
    sco_material_map sheen_roughness_map;
    sco_material_map iridescence_map;
    sco_material_map iridescence_thickness_map;
    sco_material_map anisotropy_map;
    sco_material_map transmission_map;
    sco_material_map thickness_map;
    sco_material_map diffuse_transmission_map;
    sco_material_map diffuse_transmission_color_map;
} sco_material_desc;
#define SCO_MATERIAL_DESC(...) SCO_DESC(sco_material_desc, __VA_ARGS__)

SCO_API sco_material sco_material_create(sco_scene *scene, const sco_material_desc *desc,
                                         sco_error *error);
/* Replaces all of it, for every node that uses it. */
SCO_API bool sco_material_set(sco_scene *scene, sco_material material,
                              const sco_material_desc *desc, sco_error *error);
SCO_API void sco_material_destroy(sco_scene *scene, sco_material material);

/* Meshes. */

typedef struct sco_mesh {
    uint64_t id;
} sco_mesh;

/* The streams are as in sco_model_primitive, and all but `positions` may be NULL. */
typedef struct sco_mesh_desc {
    uint32_t struct_size;
    const char *label;
    sco_model_topology topology;

    uint32_t vertex_count;
    const float *positions;
    const float *normals;
    const float *tangents;
    const float *uvs[SCO_MODEL_UV_SETS];
    const float *colors;

    uint32_t index_count;
    const uint32_t *indices; /* default: each vertex in turn */

    /* Also makes up to three coarser levels of its triangles, to draw where the difference is too
     * small to see. That takes about a second for a million triangles. */
    bool detail_levels;

    /* For <scoria/animation.h>. A vertex's weights need not sum to 1, and its joints count only
     * where their weight is above 0. */
    const uint16_t *joints;
    const float *weights;
    uint32_t target_count;
    const sco_model_morph_target *targets;

    sco_refill refill; /* calls sco_mesh_refill */
} sco_mesh_desc;
#define SCO_MESH_DESC(...) SCO_DESC(sco_mesh_desc, __VA_ARGS__)

SCO_API sco_mesh sco_mesh_create(sco_scene *scene, const sco_mesh_desc *desc, sco_error *error);
/* As sco_texture_refill. The descriptor is the one that the mesh was made with. */
SCO_API bool sco_mesh_refill(sco_scene *scene, sco_mesh mesh, const sco_mesh_desc *desc,
                             sco_error *error);
SCO_API void sco_mesh_destroy(sco_scene *scene, sco_mesh mesh);

/* Nodes. Those that share a mesh and a material are drawn together, as instances. */

typedef struct sco_node {
    uint64_t id;
} sco_node;

typedef struct sco_node_desc {
    uint32_t struct_size;
    sco_node parent;         /* default: none */
    const double *transform; /* as for sco_node_set_transform. Default: identity */
    sco_mesh mesh;           /* default: the node draws nothing */
    sco_material material;   /* default: glTF's, a rough white metal */
} sco_node_desc;
#define SCO_NODE_DESC(...) SCO_DESC(sco_node_desc, __VA_ARGS__)

/* `desc` may be NULL. */
SCO_API sco_node sco_node_create(sco_scene *scene, const sco_node_desc *desc, sco_error *error);
/* To the parent's space, by columns. The last row is taken to be 0 0 0 1. */
SCO_API bool sco_node_set_transform(sco_scene *scene, sco_node node, const double transform[16],
                                    sco_error *error);
/* Replaces the transform: the node stands at `position` and, unless `target` is NULL, turns its -Z
 * towards that with +Y up, as lights and cameras need. Both are in the parent's space. */
SCO_API bool sco_node_place(sco_scene *scene, sco_node node, const double position[3],
                            const double target[3], sco_error *error);
/* It keeps its own transform, and so may move. A null `parent` is none; a cycle is refused. */
SCO_API bool sco_node_set_parent(sco_scene *scene, sco_node node, sco_node parent,
                                 sco_error *error);
/* Null handles mean what they do in sco_node_desc. */
SCO_API bool sco_node_set_mesh(sco_scene *scene, sco_node node, sco_mesh mesh,
                               sco_material material, sco_error *error);
/* Hides the nodes below it too. */
SCO_API bool sco_node_set_hidden(sco_scene *scene, sco_node node, bool hidden, sco_error *error);
/* Gives the transform from the node's space to the world. */
SCO_API bool sco_node_world(sco_scene *scene, sco_node node, double world[16], sco_error *error);
/* Destroys the nodes below it too. */
SCO_API void sco_node_destroy(sco_scene *scene, sco_node node);

typedef struct sco_add_model_desc {
    uint32_t struct_size;
    sco_node parent;    /* default: none */
    sco_node *nodes;    /* if set, it gets a handle for each of the model's nodes */
    bool detail_levels; /* for each mesh, as in sco_mesh_desc */
    sco_refill refill;  /* calls sco_scene_refill_model; `id` is that of the model's node */
    /* Told the index of an image whose pixels are no longer needed. Freeing them at once, as with
     * sco_model_drop_pixels, lowers the peak of memory where the device shares it. */
    void (*on_image_done)(void *user, uint32_t index);
    void *user;
} sco_add_model_desc;
#define SCO_ADD_MODEL_DESC(...) SCO_DESC(sco_add_model_desc, __VA_ARGS__)

/* Copies a model in with its lights, below a new node, which it returns. Destroying that node frees
 * all that came with the model. `desc` may be NULL. On failure the scene is as it was. */
SCO_API sco_node sco_scene_add_model(sco_scene *scene, const sco_model *model,
                                     const sco_add_model_desc *desc, sco_error *error);

/* Gives the meshes and textures that came with a model their contents again, after sco_gpu_rebuild.
 * `root` is what sco_scene_add_model returned, and `model` is the same or has been loaded anew. */
SCO_API bool sco_scene_refill_model(sco_scene *scene, sco_node root, const sco_model *model,
                                    sco_error *error);

/* A box in world space around each drawn mesh's own box, which follows its pose. False, and all
 * zero, if there is none. */
SCO_API bool sco_scene_bounds(sco_scene *scene, double min[3], double max[3]);

typedef struct sco_content_stats {
    uint32_t struct_size;
    uint64_t triangles; /* a mesh counts once for each node that draws it */
    uint32_t instances; /* nodes that draw */
    uint32_t batches;   /* runs of instances that are drawn together */
} sco_content_stats;

/* Fills in `counts`, whose struct_size is set. */
SCO_API bool sco_scene_stats(sco_scene *scene, sco_content_stats *counts, sco_error *error);

/* Drawing. */

/* There are no clip planes to set: they always fit the scene. Pixels are square. */
typedef struct sco_camera {
    /* Default (both all 0): a three-quarter view that holds the drawing's `stage`. */
    double eye[3];
    double target[3];
    double up[3]; /* default +Y; where the view runs along it, another axis is taken */
    /* In place of those three: from the camera's space to the world, 16 by columns, such as a
     * model node's `world`. It looks along -Z with +Y up. Scale is ignored. */
    const double *transform;

    sco_node node; /* or in place of that, this node's transform to the world */

    double fov_y;       /* the vertical field of view, in radians. Default: 45 degrees */
    double half_height; /* if set: orthographic, and twice this high. The sky keeps `fov_y` */
} sco_camera;

typedef enum sco_background {
    SCO_BACKGROUND_TRANSPARENT,
    SCO_BACKGROUND_ENVIRONMENT,
    SCO_BACKGROUND_COLOR,
} sco_background;

typedef enum sco_tone_mapper {
    SCO_TONE_NEUTRAL, /* Khronos PBR Neutral */
    SCO_TONE_ACES,    /* Stephen Hill's fit, with its input multiplied by 1 / 0.6 */
    SCO_TONE_AGX,
    SCO_TONE_LINEAR, /* only clamps */
    SCO_TONE_NONE,   /* scene-referred light with no upper limit, for a float target */
} sco_tone_mapper;

/* What to show in place of the light. Neither exposure nor the tone mapper changes it. */
typedef enum sco_debug_view {
    SCO_DEBUG_NONE,
    SCO_DEBUG_NORMALS, /* in the world, from -1 to 1 as 0 to 255, with the normal map */
    SCO_DEBUG_UVS,     /* the fractions of the first set, as red and green */
    SCO_DEBUG_BASE_COLOR,
    SCO_DEBUG_ROUGHNESS,
    /* Of the base colour map: 0 is blue, 1 green, 2 yellow, and from 3 on red. Grey with no map. */
    SCO_DEBUG_MIP_LEVEL,
} sco_debug_view;

typedef enum sco_switch {
    SCO_AUTO,
    SCO_ON,
    SCO_OFF,
} sco_switch;

/* The pictures are the same but for rounding. */
typedef enum sco_shading {
    SCO_SHADING_AUTO, /* whichever is expected to be faster */
    SCO_SHADING_FORWARD,
    SCO_SHADING_DEFERRED, /* needs the depth test, and takes up to 8 samples */
} sco_shading;

/* Where the instances that show are chosen. The picture is the same. */
typedef enum sco_culling {
    SCO_CULLING_AUTO, /* on the GPU from 512 solid instances on, unless the batches are tiny */
    SCO_CULLING_CPU,  /* by the frustum; the CPU looks at every instance */
    SCO_CULLING_GPU,  /* by the frustum and by occlusion; the CPU looks only at batches */
    SCO_CULLING_OFF,
} sco_culling;

/* Ways of saving work, to do without for comparison. */
typedef enum sco_without {
    SCO_WITHOUT_OCCLUSION = 1 << 0,
    SCO_WITHOUT_INSTANCING = 1 << 1, /* and so without culling on the GPU */
    SCO_WITHOUT_BINDLESS = 1 << 2,
    SCO_WITHOUT_DETAIL_LEVELS = 1 << 3,
    SCO_WITHOUT_LIGHT_CLUSTERS = 1 << 4, /* each pixel loops over every light */
} sco_without;

/* A drawing that has been shaded, as `add_passes` gets it. Owned by the library, which may append
 * fields. Matrices are by columns, and give the clip space of pipeline.h. */
typedef struct sco_shaded_view {
    sco_frame *frame;
    /* RGBA16F: linear light times `exposure` and alpha. Draw over it with SCO_LOAD_KEEP, or set it
     * to another image of its size, with any number of samples, that your passes fill. */
    sco_image radiance;
    /* D32F, of solid surfaces; none without the depth test. It is reversed, so test with
     * SCO_COMPARE_GREATER_EQUAL, and it is 0 where there are none. */
    sco_image depth;
    uint32_t width;
    uint32_t height;
    uint32_t samples; /* of both images */
    float exposure;   /* as a factor */

    float world_to_clip[16];
    /* Far from the origin that is too coarse. These two go by a point's offset from `eye`, in
     * metres along the world's axes. */
    float eye_to_clip[16];
    float clip_to_eye[16];
    double eye[3];
} sco_shaded_view;

typedef struct sco_refiner sco_refiner;

typedef struct sco_draw_desc {
    uint32_t struct_size;
    /* Every pixel is replaced. A float format gets linear values; any other gets sRGB ones,
     * whether or not it is an _SRGB format. */
    sco_image target;
    sco_camera camera;

    sco_background background;
    /* For SCO_BACKGROUND_COLOR: sRGB from 0 to 1, which neither exposure nor the tone mapper
     * changes. */
    float background_color[3];

    sco_tone_mapper tone_mapper;
    float exposure;   /* in stops: each doubles the light */
    uint32_t samples; /* a pixel; lowered to what the device has. Default 4 */
    /* The most texture samples along a slanted surface; 1 turns it off. Default: 8, or 1 on a
     * software device. */
    float anisotropy;
    bool no_depth_test; /* later nodes cover earlier ones */
    /* Multiplies the stored colour by alpha, as windows and compositors expect. Default: straight
     * alpha, as files hold it. */
    bool premultiplied;

    /* Makes this one step towards a better still; see refine.h. It sets `samples`, `shading`,
     * ambient occlusion and the levels of detail aside. */
    sco_refiner *refiner;

    sco_shading shading;
    sco_culling culling;
    sco_switch depth_prepass; /* AUTO: for heavy forward lighting. The picture is the same */
    float detail_error; /* in pixels: how far a coarser level of a mesh may stray. Default 1 */
    uint32_t without;   /* sco_without bits */

    sco_debug_view debug_view;
    bool wireframe; /* needs SCO_FEATURE_WIREFRAME */
    /* A grid under the scene whose cells are a power of ten metres. Where the origin is near, the X
     * axis is red, Y green and Z blue. */
    bool grid;

    bool no_shadows; /* from the lights of light.h */
    /* A level ground under the scene that shows only the shadow on it, from the environment and
     * the lights. It darkens the background, or adds black to a transparent one. */
    bool ground;
    /* A box, as its least XYZ and then its greatest, that the grid, the ground, the default
     * camera and the default reach of ambient occlusion go by. It holds them still while things
     * move. Default: the scene's bounds. */
    const double *stage;

    /* Dims the environment's light in creases, by what the depth shows. Not in a wireframe, or
     * without the depth test. */
    bool ambient_occlusion;
    float occlusion_radius; /* in metres. Default: a tenth of the diagonal of the scene's box */
    float bloom; /* the part of the light that scatters into a glow, up to 1. 0.05 is subtle */
    bool fxaa;   /* smooths edges in the finished picture; meant for `samples` of 1 */

    /* Called within sco_scene_draw, after shading and before bloom and tone mapping, to add passes
     * of your own to the frame. It must not change the scene. */
    void (*add_passes)(void *user, sco_shaded_view *view);
    void *user;
    /* A box around what those draw, for the clip planes to fit too: the least x, y and z in the
     * world, and then the greatest. */
    const double *extra_bounds;
} sco_draw_desc;
#define SCO_DRAW_DESC(...) SCO_DESC(sco_draw_desc, __VA_ARGS__)

/* Adds the passes that draw the scene. As with any pass, sco_frame_submit reports errors. */
SCO_API void sco_scene_draw(sco_scene *scene, sco_frame *frame, const sco_draw_desc *desc);

#ifdef __cplusplus
}
#endif

#endif

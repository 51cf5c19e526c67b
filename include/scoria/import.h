/* Reading model files. In libscoria-import, which never touches the GPU or the network.
 *
 * Thread safety: any thread may load, a host's workers included, and several may at once. A loaded
 * model never changes by itself, so any number of threads may read it. */
#ifndef SCORIA_IMPORT_H
#define SCORIA_IMPORT_H

#include <scoria/isolate.h>
#include <scoria/limits.h>
#include <scoria/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum sco_up_axis {
    SCO_UP_AUTO, /* what the file or its format says */
    SCO_UP_X,
    SCO_UP_Y,
    SCO_UP_Z,
    SCO_UP_NEGATIVE_X,
    SCO_UP_NEGATIVE_Y,
    SCO_UP_NEGATIVE_Z,
} sco_up_axis;

typedef struct sco_model_load_desc {
    uint32_t struct_size;
    sco_host *host;

    /* A scene's name, or else its index in decimal. Default: the one that the file prefers. One
     * that the file lacks is SCO_ERROR_USAGE. */
    const char *scene;
    sco_up_axis up; /* the file's axis that is to become +Y */

    bool skip_pixels;           /* find the images' sizes, but do not decode them */
    uint32_t texture_size_hint; /* as sco_picture_load_desc's `size_hint` */

    /* Told roughly how much is done, from 0 to 1, between the steps of the load. Returning false
     * ends the load, with SCO_ERROR_CANCELLED. The host's workers call it too, several at once. */
    bool (*progress)(void *user, float done);
    /* Told each path before it is read, whether or not the file exists: what to watch, in order
     * to load again after a change. */
    void (*on_file)(void *user, const char *path);
    void *user;

    /* The name or index of one of the model's `variant_names`, whose materials to use. Default:
     * none. One that the file lacks is SCO_ERROR_USAGE. */
    const char *variant;

    sco_limits limits;
    /* A folder outside of which nothing is read, or looked for, on the model's behalf. A file that
     * lies outside is treated like one that cannot be read. The model itself may lie anywhere, but
     * a link inside the folder does not lead out for it either. Default: no confinement. */
    const char *confine;

    /* Runs Assimp, for the formats that need it, where a damaged file can do no harm. Default: it
     * runs in this process, which suits only files that are known to be sound. */
    sco_isolator *isolator;
} sco_model_load_desc;
#define SCO_MODEL_LOAD_DESC(...) SCO_DESC(sco_model_load_desc, __VA_ARGS__)

/* Reads glTF 2.0 (.gltf and .glb), FBX, OBJ, STL, PLY, COLLADA, 3MF or 3DS. Textures are decoded
 * on the host's workers; one that is missing or damaged is a warning, but one past a limit is an
 * error. An error's message starts with `path`. `desc` may be NULL. */
SCO_API sco_model *sco_model_load(const char *path, const sco_model_load_desc *desc,
                                  sco_error *error);
/* Only for what sco_model_load returned. */
SCO_API void sco_model_destroy(sco_model *model);
/* The same goes for this. It frees the pixels of one image and sets them to NULL, while no other
 * thread reads them. An index past the last does nothing. */
SCO_API void sco_model_drop_pixels(sco_model *model, uint32_t index);

#ifdef __cplusplus
}
#endif

#endif

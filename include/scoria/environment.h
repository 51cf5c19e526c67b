/* Light from far away, filtered so that a scene can be lit by it.
 *
 * An environment is plain memory and needs no device, so it can be made on a worker while the
 * device starts. The filtered result is cached on disk by content.
 *
 * Thread safety: any thread may make one. It never changes, so any number may read it. */
#ifndef SCORIA_ENVIRONMENT_H
#define SCORIA_ENVIRONMENT_H

#include <scoria/picture.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_environment sco_environment;

typedef struct sco_environment_desc {
    uint32_t struct_size;
    sco_host *host;

    /* An equirectangular picture of radiance, in any pixel format (RGBA8 is taken as sRGB). Its
     * top row is +Y, and the direction (x, y, z) lies at u = atan2(z, x) / 2pi + 0.5. Values that
     * are negative or not numbers count as 0. Default: the built-in studio. */
    const sco_picture *picture;

    /* The bytes of the file that `picture` was decoded from. If given, they name the cached
     * result in place of the pixels, so that sco_environment_find can spare the decoding. */
    const void *source;
    size_t source_size;
} sco_environment_desc;
#define SCO_ENVIRONMENT_DESC(...) SCO_DESC(sco_environment_desc, __VA_ARGS__)

/* Takes the result from the cache, or filters on the host's workers and caches it. `desc` may be
 * NULL. */
SCO_API sco_environment *sco_environment_create(const sco_environment_desc *desc, sco_error *error);
/* What sco_environment_create cached for the same `source`, or NULL. It ignores `picture`. */
SCO_API sco_environment *sco_environment_find(const sco_environment_desc *desc);
SCO_API void sco_environment_destroy(sco_environment *environment);

#ifdef __cplusplus
}
#endif

#endif

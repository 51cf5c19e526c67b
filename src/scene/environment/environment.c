/* Making environments, and keeping them in the cache. */
#include "scene/environment/environment.h"

#include "base/cache.h"
#include "base/desc.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"

enum {
    /* Raise it whenever the same input would give another atlas. */
    ATLAS_VERSION = 1,
    STRIP_WIDTH = 1024, /* room for the levels along the top */
    LEAST_SHARP_SIZE = 256,
    MOST_SHARP_SIZE = 2048,
    MOST_PANORAMA_SIZE = 1 << 16,
};

static const char cache_kind[] = "environment";

/* Returns the atlas's size in bytes. */
static size_t lay_out(sco_environment *environment, uint32_t sharp_size)
{
    environment->sharp_size = sharp_size;
    environment->width = SCO_MAX(sharp_size, STRIP_WIDTH);
    environment->height = SCO_ENV_FIRST_SIZE + sharp_size;
    return (size_t)environment->width * environment->height * sizeof(uint32_t);
}

static uint64_t cache_key(const sco_environment_desc *desc)
{
    const sco_picture *picture = desc->picture;
    if (desc->source)
        return sco_hash(desc->source, desc->source_size, ATLAS_VERSION);
    if (!picture)
        return sco_studio_hash(ATLAS_VERSION);
    uint32_t shape[] = {picture->width, picture->height, picture->format};
    size_t size = (size_t)picture->width * picture->height * sco_pixel_size(picture->format);
    return sco_hash(picture->pixels, size, sco_hash(shape, sizeof shape, ATLAS_VERSION));
}

/* The file holds only texels: its size tells the layout. */
static bool read_cache(sco_environment *environment, uint64_t key)
{
    size_t size;
    uint32_t *texels = sco_cache_read(environment->host, cache_kind, key, &size);
    for (uint32_t sharp = LEAST_SHARP_SIZE; texels && sharp <= MOST_SHARP_SIZE; sharp *= 2) {
        if (lay_out(environment, sharp) == size) {
            environment->texels = texels;
            return true;
        }
    }
    sco_free(environment->host, texels);
    return false;
}

static bool filter(sco_environment *environment, const sco_picture *panorama, uint64_t key)
{
    uint32_t sharp_size = LEAST_SHARP_SIZE;
    while (sharp_size < panorama->height && sharp_size < MOST_SHARP_SIZE)
        sharp_size *= 2;
    size_t size = lay_out(environment, sharp_size);
    environment->texels = sco_calloc(environment->host, 1, size);
    if (!environment->texels || !sco_prefilter(panorama, environment))
        return false;
    sco_panorama_resample(panorama, environment);
    sco_cache_write(environment->host, cache_kind, key, environment->texels, size);
    return true;
}

static bool filter_studio(sco_environment *environment, uint64_t key)
{
    sco_picture studio = sco_studio_paint(environment->host);
    bool ok = studio.pixels && filter(environment, &studio, key);
    sco_free(environment->host, studio.pixels);
    return ok;
}

static bool check_desc(const sco_environment_desc *desc, sco_error *error)
{
    const sco_picture *picture = desc->picture;
    if (!picture)
        return !desc->source ||
               sco_fail(error, SCO_ERROR_USAGE, "the environment has a source but no picture");
    if (!picture->pixels || !picture->width || !picture->height)
        return sco_fail(error, SCO_ERROR_USAGE, "the environment's picture has no pixels");
    if ((unsigned)picture->format > SCO_PIXEL_RGBA32F)
        return sco_fail(error, SCO_ERROR_USAGE, "the environment's pixel format is unknown");
    if (picture->width > MOST_PANORAMA_SIZE || picture->height > MOST_PANORAMA_SIZE)
        return sco_fail(error, SCO_ERROR_LIMIT, "the environment is %ux%u, but %d is the limit",
                        picture->width, picture->height, MOST_PANORAMA_SIZE);
    return true;
}

static sco_environment *create_empty(sco_host *given, sco_error *error)
{
    sco_host *host = given ? given : sco_host_create(NULL, error);
    if (!host)
        return NULL;
    sco_environment *environment = SCO_NEW(host, sco_environment);
    if (!environment) {
        if (!given)
            sco_host_destroy(host);
        sco_fail_memory(error);
        return NULL;
    }
    environment->host = host;
    environment->owns_host = !given;
    return environment;
}

sco_environment *sco_environment_create(const sco_environment_desc *desc, sco_error *error)
{
    sco_environment_desc full;
    if (!sco_desc_read(&full, desc, error) || !check_desc(&full, error))
        return NULL;
    sco_environment *environment = create_empty(full.host, error);
    if (!environment)
        return NULL;

    uint64_t start = sco_now();
    uint64_t key = cache_key(&full);
    if (read_cache(environment, key)) {
        sco_trace_span(environment->host, "read cached environment", start);
        return environment;
    }
    if (full.picture ? filter(environment, full.picture, key) : filter_studio(environment, key)) {
        sco_trace_span(environment->host, "filter environment", start);
        return environment;
    }
    sco_environment_destroy(environment);
    sco_fail_memory(error);
    return NULL;
}

sco_environment *sco_environment_find(const sco_environment_desc *desc)
{
    sco_environment_desc full;
    if (!sco_desc_read(&full, desc, NULL) || !full.source)
        return NULL;
    sco_environment *environment = create_empty(full.host, NULL);
    if (environment && read_cache(environment, cache_key(&full)))
        return environment;
    sco_environment_destroy(environment);
    return NULL;
}

void sco_environment_destroy(sco_environment *environment)
{
    if (!environment)
        return;
    sco_host *host = environment->host;
    bool owns_host = environment->owns_host;
    sco_free(host, environment->texels);
    sco_free(host, environment);
    if (owns_host)
        sco_host_destroy(host);
}

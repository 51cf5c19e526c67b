#include "device.h"

#include "report.h"
#include "wallpaper.h"

#include <stdlib.h>
#include <string.h>

static void on_log(void *user, sco_log_level level, const char *message)
{
    struct device *device = user;
    if (level == SCO_LOG_ERROR && !strncmp(message, "validation: ", 12))
        device->is_invalid = true;
    /* The renderer says so at each of wlroots' calls, and device_revive once. */
    if (level == SCO_LOG_ERROR && !device->options->verbose &&
        strstr(message, "cannot rebuild the device"))
        return;
    if (level >= (device->options->verbose ? SCO_LOG_INFO : SCO_LOG_WARNING))
        report("%s", message);
}

bool device_init(struct device *device, struct wlr_backend *backend, const struct options *options)
{
    device->options = options;
    sco_error error;
    device->host = sco_host_create(SCO_HOST_DESC(.log = on_log, .log_user = device), &error);
    if (device->host) {
        const sco_gpu_desc *gpu =
            SCO_GPU_DESC(.host = device->host, .profile = SCO_PROFILE_LOW_POWER,
                         .device = options->device, .validate = options->validate);
        device->renderer =
            sco_wlr_renderer_create(SCO_WLR_RENDERER_DESC(.backend = backend, .gpu = gpu), &error);
    }
    if (!device->renderer) {
        report("%s", error.message);
        return false;
    }
    device->gpu = sco_wlr_renderer_gpu(device->renderer);
    device->allocator = wlr_allocator_autocreate(backend, device->renderer);
    return device->allocator ||
           report_failure("the device and the display share no kind of buffer");
}

bool device_finish(struct device *device)
{
    if (device->allocator)
        wlr_allocator_destroy(device->allocator);
    if (device->renderer)
        wlr_renderer_destroy(device->renderer);
    sco_host_destroy(device->host);
    return !device->is_invalid;
}

bool device_revive(struct device *device)
{
    sco_error error;
    if (!device->is_dead && sco_gpu_loss(device->gpu) && !sco_gpu_rebuild(device->gpu, &error)) {
        report("%s", error.message);
        device->is_dead = sco_gpu_loss(device->gpu); /* or else only a refill has failed */
    }
    return !device->is_dead;
}

/* Whether a call that has failed is worth making again. The library limits the rebuilds. */
static bool has_come_back(struct device *device)
{
    return sco_gpu_loss(device->gpu) && device_revive(device);
}

bool device_survives(struct device *device, const sco_error *error)
{
    if (error->code != SCO_ERROR_DEVICE_LOST && !sco_gpu_loss(device->gpu))
        report("%s", error->message); /* the library reports a loss */
    return device_revive(device);
}

struct painter *painter_create(struct device *device, sco_error *error)
{
    struct painter *painter = calloc(1, sizeof *painter);
    if (!painter) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "out of memory"};
        return NULL;
    }
    painter->gpu = device->gpu;
    do
        painter->composer = sco_composer_create(device->gpu, error);
    while (!painter->composer && has_come_back(device));
    if (!painter->composer) {
        free(painter);
        return NULL;
    }
    return painter;
}

void painter_destroy(struct painter *painter)
{
    if (!painter)
        return;
    sco_composer_destroy(painter->composer);
    sco_image_destroy(painter->gpu, painter->wallpaper);
    free(painter);
}

/* It is also the image's refill: painting again is cheaper than keeping a copy. */
static bool fill_wallpaper(void *user, uint64_t id, sco_error *error)
{
    const struct painter *painter = user;
    uint8_t *pixels = wallpaper_paint(sco_gpu_host(painter->gpu), painter->width, painter->height);
    if (!pixels) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "out of memory for the wallpaper"};
        return false;
    }
    bool is_filled = sco_image_write(painter->gpu, (sco_image){id}, NULL, pixels,
                                     (size_t)painter->width * painter->height * 4, error);
    free(pixels);
    return is_filled;
}

static bool make_wallpaper(struct painter *painter, sco_error *error)
{
    /* In the outputs' format and size, so that the composer can copy it. */
    sco_image image = sco_image_create(
        painter->gpu,
        SCO_IMAGE_DESC(.label = "wallpaper", .format = SCO_FORMAT_BGRA8, .width = painter->width,
                       .height = painter->height, .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY,
                       .refill = {fill_wallpaper, painter}),
        error);
    if (image.id && fill_wallpaper(painter, image.id, error))
        painter->wallpaper = image;
    else
        sco_image_destroy(painter->gpu, image);
    return painter->wallpaper.id;
}

sco_image painter_wallpaper(struct device *device, struct painter *painter, int width, int height)
{
    if (painter->width == width && painter->height == height)
        return painter->wallpaper;
    sco_image_destroy(device->gpu, painter->wallpaper);
    painter->wallpaper = (sco_image){0};
    painter->width = width;
    painter->height = height;

    sco_error error;
    while (!make_wallpaper(painter, &error)) {
        if (!has_come_back(device)) {
            device_survives(device, &error); /* if not, the frame finds out too */
            break;
        }
    }
    return painter->wallpaper;
}

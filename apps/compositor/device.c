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
    if (level >= (device->options->verbose ? SCO_LOG_INFO : SCO_LOG_WARNING))
        report("%s", message);
}

bool device_init(struct device *device, struct wlr_backend *backend, const struct options *options)
{
    device->options = options;
    wl_list_init(&device->painters);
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

bool device_survives(struct device *device, const sco_error *error)
{
    report("%s", error->message);
    return error->code != SCO_ERROR_DEVICE_LOST;
}

struct painter *painter_create(struct device *device, sco_error *error)
{
    struct painter *painter = calloc(1, sizeof *painter);
    if (!painter) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "out of memory"};
        return NULL;
    }
    painter->composer = sco_composer_create(device->gpu, error);
    if (!painter->composer) {
        free(painter);
        return NULL;
    }
    wl_list_insert(&device->painters, &painter->link);
    return painter;
}

void painter_destroy(struct device *device, struct painter *painter)
{
    if (!painter)
        return;
    sco_composer_destroy(painter->composer);
    sco_image_destroy(device->gpu, painter->wallpaper);
    wl_list_remove(&painter->link);
    free(painter);
}

sco_image painter_wallpaper(struct device *device, struct painter *painter, int width, int height)
{
    if (painter->width == width && painter->height == height)
        return painter->wallpaper;
    sco_image_destroy(device->gpu, painter->wallpaper);
    painter->wallpaper = (sco_image){0};
    painter->width = width;
    painter->height = height;

    sco_error error = {SCO_ERROR_HOST_MEMORY, "out of memory for the wallpaper"};
    uint8_t *pixels = wallpaper_paint(device->host, width, height);
    if (pixels) {
        /* In the outputs' format and size, so that the composer can copy it. */
        painter->wallpaper = sco_image_create(
            device->gpu,
            SCO_IMAGE_DESC(.label = "wallpaper", .format = SCO_FORMAT_BGRA8, .width = width,
                           .height = height, .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_COPY,
                           .data = pixels, .data_size = (size_t)width * height * 4),
            &error);
    }
    free(pixels);
    if (!painter->wallpaper.id)
        device_survives(device, &error); /* if it is lost, the frame finds out too */
    return painter->wallpaper;
}

/* All that lives on the GPU, other than the textures that wlroots keeps for surfaces. */
#pragma once

#include "compat.h"
#include "options.h"

#include <stdatomic.h>

#include <scoria/wlroots.h>

/* The device's share of an output. */
struct painter {
    sco_gpu *gpu;
    sco_composer *composer;
    sco_image wallpaper;
    int width; /* of the wallpaper; 0 until it is painted */
    int height;
};

struct device {
    const struct options *options;
    sco_host *host;
    struct wlr_renderer *renderer;
    struct wlr_allocator *allocator;
    sco_gpu *gpu;
    bool is_dead;           /* it was lost, and cannot be rebuilt */
    atomic_bool is_invalid; /* validation has had something to say */
};

/* On failure it has said why. device_finish must follow either way. */
bool device_init(struct device *device, struct wlr_backend *backend, const struct options *options);
/* Returns false if validation had anything to say. */
bool device_finish(struct device *device);
/* Rebuilds the device if it is lost. If that cannot be done, it says why, once, and returns false.
 */
bool device_revive(struct device *device);
/* Reports an error of the device's, and revives it. Returns whether drawing can go on. */
bool device_survives(struct device *device, const sco_error *error);

struct painter *painter_create(struct device *device, sco_error *error);
void painter_destroy(struct painter *painter);
/* An opaque image of this size. The id is 0 if it could not be made. */
sco_image painter_wallpaper(struct device *device, struct painter *painter, int width, int height);

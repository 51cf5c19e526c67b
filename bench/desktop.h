/* The desktop that desktop.c times, and whose bytes desktop_bytes.c counts. */
#pragma once

#include <scoria/compose.h>

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    WINDOWS = 10,
    LAYERS = 1 + WINDOWS, /* the wallpaper is first */
};

static inline sco_rect place_of(int layer)
{
    if (layer == 0)
        return (sco_rect){0, 0, WIDTH, HEIGHT};
    return (sco_rect){40 + layer * 337 % 1040, 30 + layer * 173 % 420, 800, 600};
}

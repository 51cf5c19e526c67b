#pragma once

#include <scoria/base.h>

/* A volcano at dusk, as tightly packed BGRA. The caller frees it. NULL if memory is short. */
uint8_t *wallpaper_paint(sco_host *host, int width, int height);

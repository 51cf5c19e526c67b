/* Reads pixels back, as for screenshots. */
#pragma once

#include "wlroots/quads.h"

/* Where they go. */
typedef struct sco_wlr_memory {
    void *data;
    uint32_t fourcc;
    size_t stride;
    uint32_t x;
    uint32_t y;
} sco_wlr_memory;

uint32_t sco_wlr_read_format(const sco_wlr_picture *picture);
/* Converts to any format that can be drawn into. It writes only on the calling thread. */
bool sco_wlr_read(sco_wlr_renderer *renderer, const sco_wlr_picture *picture, sco_rect rect,
                  const sco_wlr_memory *to, sco_error *error);

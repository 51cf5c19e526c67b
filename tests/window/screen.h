/* What the display server really shows, under tests/support/with-x11, -wayland or -sway. */
#pragma once

#include "support/test.h"

#include <scoria/picture.h>

bool is_wayland(void);

/* The whole screen as RGBA8. Valid until the next call. */
const sco_picture *take_screenshot(void);

/* The pixels of one colour, and the box around them. */
typedef struct patch {
    int x;
    int y;
    int width;
    int height;
    int count;
} patch;

/* Each channel may be off by 1. */
patch find_patch(const sco_picture *picture, const uint8_t color[3]);

static inline const uint8_t *pixel_at(const sco_picture *picture, int x, int y)
{
    return (const uint8_t *)picture->pixels + ((size_t)y * picture->width + x) * 4;
}

/* For loops that wait for another process: pauses, and is false once half a minute has passed. */
bool keep_waiting(uint64_t since);

/* Linear light to an sRGB value, both from 0 to 1. */
double srgb_encode(double linear);

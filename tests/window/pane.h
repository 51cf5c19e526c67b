/* An SDL window with a Scoria window on it, which shows a colour with a mark in its top left. */
#pragma once

#include "support/device.h"
#include "window/screen.h"

#include <SDL.h>
#include <scoria/vulkan.h>

enum {
    MARK_WIDTH = 8,
    MARK_HEIGHT = 4,
};

typedef struct pane {
    SDL_Window *sdl;
    sco_window *window;
    int width;
    int height;
    float color[3]; /* what the pass writes */
    bool no_srgb_encoding;
} pane;

VkSurfaceKHR create_surface(void *sdl, VkInstance instance);

/* Opens the windows that the other fields describe. `x` counts only on X11. */
void pane_open(pane *pane, int x);
void pane_close(pane *pane);
void pane_resize(pane *pane, int width, int height);

/* Adds the pane's passes to the frame, and returns its image. */
sco_image pane_draw(const pane *pane, sco_frame *frame);
/* The same in a frame of its own. */
sco_image pane_show(const pane *pane);

/* Fails unless the screen comes to show the pane, with no further frame. Up to `covered` of its
 * pixels may be under another window. */
void assert_on_screen(const pane *pane, int covered);

#include "window/pane.h"

#include <SDL_vulkan.h>
#include <math.h>

VkSurfaceKHR create_surface(void *sdl, VkInstance instance)
{
    VkSurfaceKHR surface;
    return SDL_Vulkan_CreateSurface(sdl, instance, &surface) ? surface : VK_NULL_HANDLE;
}

void pane_open(pane *pane, int x)
{
    pane->sdl = SDL_CreateWindow("pane", x, 0, pane->width, pane->height,
                                 SDL_WINDOW_VULKAN | SDL_WINDOW_BORDERLESS);
    if (!pane->sdl)
        fail_msg("%s", SDL_GetError());
    pane->window = sco_window_create(
        gpu,
        SCO_WINDOW_DESC(.label = "pane", .create_surface = create_surface, .user = pane->sdl,
                        .width = pane->width, .height = pane->height,
                        .no_srgb_encoding = pane->no_srgb_encoding),
        &error);
    assert_ok(pane->window, &error);
}

void pane_close(pane *pane)
{
    sco_window_destroy(pane->window);
    if (pane->sdl)
        SDL_DestroyWindow(pane->sdl);
    pane->window = NULL;
    pane->sdl = NULL;
}

void pane_resize(pane *pane, int width, int height)
{
    pane->width = width;
    pane->height = height;
    SDL_SetWindowSize(pane->sdl, width, height);
    sco_window_resize(pane->window, width, height);
}

sco_image pane_draw(const pane *pane, sco_frame *frame)
{
    SDL_PumpEvents();
    SDL_FlushEvents(SDL_FIRSTEVENT, SDL_LASTEVENT);
    sco_image image = sco_frame_window(frame, pane->window);
    if (!image.id)
        return image;
    const float *color = pane->color;
    sco_frame_add_pass(
        frame, SCO_PASS_DESC(.colors = {{image, .clear = {color[0], color[1], color[2], 1}}}));
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{image, .clear = {1, 1, 1, 1}}},
                                            .area = {0, 0, MARK_WIDTH, MARK_HEIGHT}));
    return image;
}

sco_image pane_show(const pane *pane)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_image image = pane_draw(pane, frame);
    assert_ok(sco_frame_submit(frame, &error), &error);
    return image;
}

void assert_on_screen(const pane *pane, int covered)
{
    uint8_t color[3];
    for (size_t i = 0; i < 3; i++) {
        float value = pane->color[i];
        color[i] = (uint8_t)lround(255 * (pane->no_srgb_encoding ? value : srgb_encode(value)));
    }
    int area = pane->width * pane->height - MARK_WIDTH * MARK_HEIGHT;
    uint64_t start = sco_now();
    patch found;
    do {
        const sco_picture *screen = take_screenshot();
        found = find_patch(screen, color);
        if (covered && found.count >= area - covered && found.count <= area)
            return;
        if (found.count == area && found.width == pane->width && found.height == pane->height) {
            assert_pixel(pixel_at(screen, found.x, found.y), 255, 255, 255, 255, 0);
            return;
        }
    } while (keep_waiting(start));
    fail_msg("the screen has %d pixels of the colour in a box of %dx%d, expected %d in %dx%d",
             found.count, found.width, found.height, area, pane->width, pane->height);
}

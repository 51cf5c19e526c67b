#include "window/screen.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool is_wayland(void)
{
    return getenv("WAYLAND_DISPLAY");
}

const sco_picture *take_screenshot(void)
{
    static Display *display;
    static sco_picture picture;
    if (!display)
        display = XOpenDisplay(getenv("OUTER_DISPLAY"));
    assert_non_null(display);
    picture.width = DisplayWidth(display, 0);
    picture.height = DisplayHeight(display, 0);
    XImage *image = XGetImage(display, DefaultRootWindow(display), 0, 0, picture.width,
                              picture.height, AllPlanes, ZPixmap);
    assert_non_null(image);
    assert_int_equal(image->bytes_per_line, picture.width * 4);
    assert_int_equal(image->red_mask, 0xff0000);

    size_t size = (size_t)image->bytes_per_line * picture.height;
    free(picture.pixels);
    uint8_t *pixels = picture.pixels = malloc(size);
    for (size_t i = 0; i < size; i += 4)
        memcpy(pixels + i, (char[]){image->data[i + 2], image->data[i + 1], image->data[i], -1}, 4);
    XDestroyImage(image);
    return &picture;
}

patch find_patch(const sco_picture *picture, const uint8_t color[3])
{
    patch found = {(int)picture->width, (int)picture->height};
    int right = 0;
    for (int y = 0; y < (int)picture->height; y++) {
        for (int x = 0; x < (int)picture->width; x++) {
            const uint8_t *pixel = pixel_at(picture, x, y);
            if (abs(pixel[0] - color[0]) > 1 || abs(pixel[1] - color[1]) > 1 ||
                abs(pixel[2] - color[2]) > 1)
                continue;
            if (!found.count++)
                found.y = y;
            found.x = x < found.x ? x : found.x;
            right = x > right ? x : right;
            found.width = right - found.x + 1;
            found.height = y - found.y + 1;
        }
    }
    return found;
}

bool keep_waiting(uint64_t since)
{
    usleep(10000);
    return sco_now() - since < 30000000000;
}

double srgb_encode(double linear)
{
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

#include "window/screen.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <math.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

bool is_wayland(void)
{
    return getenv("WAYLAND_DISPLAY");
}

/* A headless compositor has no X server around it, so it is asked itself. */
static const sco_picture *ask_grim(void)
{
    static sco_picture *picture;
    char words[][8] = {"grim", "-l", "0"};
    char *path = strdup(test_path("screen.png"));
    pid_t child;
    int status;
    assert_int_equal(posix_spawnp(&child, words[0], NULL, NULL,
                                  (char *[]){words[0], words[1], words[2], path, NULL}, environ),
                     0);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    sco_picture_destroy(picture);
    picture = sco_picture_load(path, NULL, NULL);
    free(path);
    assert_non_null(picture);
    return picture;
}

const sco_picture *take_screenshot(void)
{
    if (is_wayland() && !getenv("OUTER_DISPLAY"))
        return ask_grim();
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

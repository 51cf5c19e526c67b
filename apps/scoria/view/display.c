#include "view/display.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <scoria/vulkan.h>

#include "view/sdl.h"

struct view_display {
    sdl_library sdl;
    SDL_Window *window;
    double density; /* pixels to a unit of the pointer's position */
    int pointer_x;
    int pointer_y;
    char *dropped;
};

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && value[0];
}

static bool fail(sco_error *error, const char *what, const char *cause)
{
    error->code = SCO_ERROR_UNSUPPORTED;
    snprintf(error->message, sizeof error->message,
             "%s (%s); 'scoria render' draws to a file, and needs no display", what, cause);
    return false;
}

static bool start_toolkit(sdl_library *sdl, sco_error *error)
{
    bool has_wayland = is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET");
    if (!has_wayland && !is_set("DISPLAY"))
        return fail(error, "there is no display", "neither WAYLAND_DISPLAY nor DISPLAY is set");
    if (!sdl_load(sdl, error))
        return false;

    /* Left to itself SDL2 prefers X11, and falls back on drivers that show nothing. */
    sdl->SetHint("SDL_VIDEODRIVER", has_wayland ? "wayland,x11" : "x11");
    /* For a driver with only XCB surfaces, it would look for this by its development name. */
    setenv("SDL_X11_XCB_LIBRARY", "libX11-xcb.so.1", 0);
    /* On X11 it drops a title that the locale cannot spell. */
    setlocale(LC_CTYPE, "C.UTF-8");
    /* Its defaults are those of a game. */
    sdl->SetHint("SDL_VIDEO_ALLOW_SCREENSAVER", "1");
    sdl->SetHint("SDL_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR", "0");
    sdl->SetHint("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1");
    if (sdl->Init(SDL_INIT_VIDEO) == 0)
        return true;
    return fail(error, "there is no display that answers", sdl->GetError());
}

/* Wayland scales windows itself. On X11 a point is a pixel, however small. */
static double own_scale(const view_display *display)
{
    const sdl_library *sdl = &display->sdl;
    float dpi = 0;
    if (strcmp(sdl->GetCurrentVideoDriver(), "x11") != 0 ||
        sdl->GetDisplayDPI(sdl->GetWindowDisplayIndex(display->window), NULL, &dpi, NULL) != 0)
        return 1;
    return fmin(fmax(floor(dpi / 48.0 + 0.25) / 2, 1), 3);
}

view_display *display_open(picture_size size, sco_error *error)
{
    view_display *display = calloc(1, sizeof *display);
    if (!display) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "out of memory"};
        return NULL;
    }
    if (!start_toolkit(&display->sdl, error)) {
        free(display);
        return NULL;
    }
    display->density = 1;
    display->window = display->sdl.CreateWindow(
        "Scoria", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, (int)size.width,
        (int)size.height, SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (display->window)
        return display;
    fail(error, "a window cannot be opened", display->sdl.GetError());
    display_close(display);
    return NULL;
}

void display_close(view_display *display)
{
    if (!display)
        return;
    display->sdl.free(display->dropped);
    if (display->window)
        display->sdl.DestroyWindow(display->window);
    display->sdl.Quit();
    free(display);
}

static VkSurfaceKHR create_surface(void *user, VkInstance instance)
{
    view_display *display = user;
    VkSurfaceKHR surface;
    bool made = display->sdl.Vulkan_CreateSurface(display->window, instance, &surface);
    return made ? surface : VK_NULL_HANDLE;
}

sco_window *display_attach(view_display *display, sco_gpu *gpu, sco_error *error)
{
    picture_size size = display_measure(display).size;
    /* The scene and the canvas both write sRGB values, so both draw straight into its image. */
    return sco_window_create(gpu,
                             SCO_WINDOW_DESC(.label = "viewer", .create_surface = create_surface,
                                             .user = display, .width = size.width,
                                             .height = size.height, .no_srgb_encoding = true),
                             error);
}

display_shape display_measure(view_display *display)
{
    const sdl_library *sdl = &display->sdl;
    int width, height, points;
    sdl->Vulkan_GetDrawableSize(display->window, &width, &height);
    sdl->GetWindowSize(display->window, &points, NULL);
    if (points > 0 && width > 0)
        display->density = (double)width / points;

    display_shape shape = {.scale = display->density * own_scale(display)};
    if (!(sdl->GetWindowFlags(display->window) & SDL_WINDOW_MINIMIZED))
        shape.size = (picture_size){width, height};
    SDL_DisplayMode mode;
    if (sdl->GetCurrentDisplayMode(sdl->GetWindowDisplayIndex(display->window), &mode) == 0)
        shape.refresh_rate = mode.refresh_rate;
    return shape;
}

void display_set_title(view_display *display, const char *title)
{
    display->sdl.SetWindowTitle(display->window, title);
}

void display_set_full_screen(view_display *display, bool full_screen)
{
    display->sdl.SetWindowFullscreen(display->window,
                                     full_screen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
}

bool display_is_full_screen(const view_display *display)
{
    return display->sdl.GetWindowFlags(display->window) & SDL_WINDOW_FULLSCREEN;
}

static int key_of(SDL_Keycode code)
{
    static const struct {
        SDL_Keycode code;
        int key;
    } named[] = {
        {SDLK_LEFT, KEY_LEFT}, {SDLK_RIGHT, KEY_RIGHT}, {SDLK_HOME, KEY_HOME},
        {SDLK_F1, KEY_F1},     {SDLK_F11, KEY_F11},     {SDLK_ESCAPE, KEY_ESCAPE},
        {SDLK_KP_PLUS, '+'},   {SDLK_KP_MINUS, '-'},    {SDLK_UP, KEY_UP},
        {SDLK_DOWN, KEY_DOWN},
    };
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        if (named[i].code == code)
            return named[i].key;
    }
    return code < 128 ? code : 0;
}

static int place_of(SDL_Scancode code)
{
    if (code >= SDL_SCANCODE_A && code <= SDL_SCANCODE_Z)
        return 'a' + (int)(code - SDL_SCANCODE_A);
    if (code >= SDL_SCANCODE_1 && code <= SDL_SCANCODE_9)
        return '1' + (int)(code - SDL_SCANCODE_1);
    return 0;
}

static void translate_key(const SDL_KeyboardEvent *from, input_event *event)
{
    bool is_down = from->type == SDL_KEYDOWN;
    /* Such as Alt+Tab, which is the desktop's. */
    if (is_down && from->keysym.mod & (KMOD_LALT | KMOD_GUI))
        return;
    event->kind = is_down ? EVENT_KEY_DOWN : EVENT_KEY_UP;
    event->key = key_of(from->keysym.sym);
    event->place = place_of(from->keysym.scancode);
    event->is_repeat = from->repeat;
    event->shift = from->keysym.mod & KMOD_SHIFT;
    event->control = from->keysym.mod & KMOD_CTRL;
}

static void translate_button(const SDL_MouseButtonEvent *from, input_event *event)
{
    event->kind = from->type == SDL_MOUSEBUTTONDOWN ? EVENT_PRESS : EVENT_RELEASE;
    event->button = from->button == SDL_BUTTON_LEFT     ? BUTTON_LEFT
                    : from->button == SDL_BUTTON_MIDDLE ? BUTTON_MIDDLE
                    : from->button == SDL_BUTTON_RIGHT  ? BUTTON_RIGHT
                                                        : BUTTON_NONE;
    event->clicks = from->clicks;
}

static event_kind translate_window(const SDL_WindowEvent *from)
{
    switch (from->event) {
    case SDL_WINDOWEVENT_EXPOSED:
    case SDL_WINDOWEVENT_SHOWN:
    case SDL_WINDOWEVENT_SIZE_CHANGED:
    case SDL_WINDOWEVENT_RESIZED:
    case SDL_WINDOWEVENT_MINIMIZED:
    case SDL_WINDOWEVENT_MAXIMIZED:
    case SDL_WINDOWEVENT_RESTORED:
    case SDL_WINDOWEVENT_DISPLAY_CHANGED:
        return EVENT_REDRAW;
    case SDL_WINDOWEVENT_FOCUS_LOST:
        return EVENT_UNFOCUS;
    default:
        return EVENT_NONE;
    }
}

static void translate(view_display *display, const SDL_Event *from, input_event *event)
{
    switch (from->type) {
    case SDL_QUIT:
        event->kind = EVENT_QUIT;
        break;
    case SDL_WINDOWEVENT:
        event->kind = translate_window(&from->window);
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        translate_key(&from->key, event);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        translate_button(&from->button, event);
        break;
    case SDL_MOUSEMOTION:
        event->kind = EVENT_MOTION;
        display->pointer_x = from->motion.x;
        display->pointer_y = from->motion.y;
        break;
    case SDL_MOUSEWHEEL:
        event->kind = EVENT_WHEEL;
        event->notches = from->wheel.preciseY;
        break;
    case SDL_DROPFILE:
        event->kind = EVENT_DROP;
        event->path = display->dropped = from->drop.file;
        break;
    case SDL_DROPTEXT:
        display->dropped = from->drop.file;
        break;
    case SDL_DROPCOMPLETE:
        event->kind = EVENT_DROP_END;
        break;
    default:
        break;
    }
}

bool display_next_event(view_display *display, int timeout, input_event *event)
{
    display->sdl.free(display->dropped);
    display->dropped = NULL;
    SDL_Event from;
    if (!display->sdl.WaitEventTimeout(&from, timeout))
        return false;
    *event = (input_event){.shift = display->sdl.GetModState() & KMOD_SHIFT};
    translate(display, &from, event);
    event->x = display->pointer_x * display->density;
    event->y = display->pointer_y * display->density;
    return true;
}

void display_wake(void *display)
{
    ((view_display *)display)->sdl.PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
}

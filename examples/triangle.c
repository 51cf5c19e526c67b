/* A triangle in a resizing SDL2 window. */
#include <SDL.h>
#include <SDL_vulkan.h>
#include <scoria/vulkan.h>

#include "color.frag.h"
#include "triangle.vert.h"

static void check(bool ok, const char *message)
{
    if (!ok) {
        fprintf(stderr, "%s\n", message);
        exit(EXIT_FAILURE);
    }
}

static void print_log(void *user, sco_log_level level, const char *message)
{
    if (level >= SCO_LOG_WARNING)
        fprintf(user, "%s\n", message);
}

static VkSurfaceKHR create_surface(void *sdl, VkInstance instance)
{
    VkSurfaceKHR surface;
    return SDL_Vulkan_CreateSurface(sdl, instance, &surface) ? surface : VK_NULL_HANDLE;
}

static void draw(sco_commands *commands, void *pipeline)
{
    sco_set_pipeline(commands, *(sco_pipeline *)pipeline);
    sco_draw(commands, 3, 1, 0, 0);
}

int main(void)
{
    Uint32 flags = SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI;
    SDL_Window *sdl = SDL_CreateWindow("Triangle", 0, 0, 480, 360, flags);
    check(sdl, SDL_GetError());

    sco_error error;
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    check(host, error.message);
    sco_gpu *gpu = sco_gpu_create(SCO_GPU_DESC(.host = host), &error);
    check(gpu, error.message);
    sco_window *window = sco_window_create(
        gpu, SCO_WINDOW_DESC(.create_surface = create_surface, .user = sdl), &error);
    check(window, error.message);
    sco_pipeline pipeline = sco_pipeline_create(
        gpu,
        SCO_PIPELINE_DESC(.vertex = SCO_SPIRV(triangle_vert), .fragment = SCO_SPIRV(color_frag)),
        &error);
    check(pipeline.id, error.message);

    while (!SDL_QuitRequested()) {
        SDL_FlushEvents(SDL_QUIT + 1, SDL_LASTEVENT);
        int width;
        int height;
        SDL_Vulkan_GetDrawableSize(sdl, &width, &height);
        sco_window_resize(window, width, height);

        sco_frame *frame = sco_frame_begin(gpu);
        sco_image screen = sco_frame_window(frame, window);
        if (screen.id)
            sco_frame_add_pass(
                frame, SCO_PASS_DESC(.colors = {{screen, .clear = {0.02f, 0.02f, 0.03f, 1}}},
                                     .record = draw, .user = &pipeline));
        else
            SDL_Delay(50); /* minimised */
        check(sco_frame_submit(frame, &error), error.message);
    }

    sco_gpu_destroy(gpu); /* with its window and pipeline */
    sco_host_destroy(host);
    SDL_Quit();
}

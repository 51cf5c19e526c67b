/* Usage: filter PICTURE. A compute pass filters the picture at the size of a resizing window, and
 * a graphics pass samples the result. The barriers follow from `writes` and `reads`. */
#include <SDL.h>
#include <SDL_vulkan.h>
#include <scoria/picture.h>
#include <scoria/vulkan.h>

#include "fullscreen.vert.h"
#include "mosaic.comp.h"
#include "show.frag.h"

static sco_pipeline mosaic, show;
static sco_image photo, filtered;
static int width, height;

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

static void run_filter(sco_commands *commands, void *pipeline)
{
    sco_set_pipeline(commands, *(sco_pipeline *)pipeline);
    sco_bind_image(commands, 0, photo, (sco_sampler){0});
    sco_bind_image(commands, 1, filtered, (sco_sampler){0});
    sco_dispatch(commands, (width + 7) / 8, (height + 7) / 8, 1);
}

static void draw(sco_commands *commands, void *pipeline)
{
    sco_set_pipeline(commands, *(sco_pipeline *)pipeline);
    sco_bind_image(commands, 0, filtered, (sco_sampler){0});
    sco_draw(commands, 3, 1, 0, 0);
}

int main(int argc, char **argv)
{
    SDL_Window *sdl =
        SDL_CreateWindow("Filter", 0, 0, 480, 360, SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE);
    if (!sdl || argc != 2) {
        fprintf(stderr, "%s\n", sdl ? "usage: filter PICTURE" : SDL_GetError());
        return EXIT_FAILURE;
    }
    sco_error error = {0}; /* written only by a call that fails */
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    sco_picture *file = sco_picture_load(argv[1], NULL, &error);
    sco_gpu *gpu = file ? sco_gpu_create(SCO_GPU_DESC(.host = host), &error) : NULL;
    sco_window *window = NULL;
    if (gpu) {
        sco_window_desc *on_sdl = SCO_WINDOW_DESC(.create_surface = create_surface, .user = sdl);
        window = sco_window_create(gpu, on_sdl, &error);
        sco_format floats =
            file->format == SCO_PIXEL_RGBA16F ? SCO_FORMAT_RGBA16F : SCO_FORMAT_RGBA32F;
        sco_format format = file->format == SCO_PIXEL_RGBA8 ? SCO_FORMAT_RGBA8_SRGB : floats;
        size_t size = sco_format_size(format, file->width, file->height);
        photo = sco_image_create(gpu,
                                 SCO_IMAGE_DESC(.format = format, .width = file->width,
                                                .height = file->height, .data = file->pixels,
                                                .data_size = size),
                                 &error);
        mosaic =
            sco_pipeline_create(gpu, SCO_PIPELINE_DESC(.compute = SCO_SPIRV(mosaic_comp)), &error);
        show = sco_pipeline_create(gpu,
                                   SCO_PIPELINE_DESC(.vertex = SCO_SPIRV(fullscreen_vert),
                                                     .fragment = SCO_SPIRV(show_frag)),
                                   &error);
    }
    while (!error.code && !SDL_QuitRequested()) {
        SDL_FlushEvents(SDL_QUIT + 1, SDL_LASTEVENT);
        SDL_Vulkan_GetDrawableSize(sdl, &width, &height);
        sco_window_resize(window, width, height);
        sco_frame *frame = sco_frame_begin(gpu);
        sco_image screen = sco_frame_window(frame, window);
        if (screen.id) {
            filtered = sco_frame_image(frame, SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA16F,
                                                             .width = width, .height = height));
            sco_frame_add_pass(
                frame, SCO_PASS_DESC(.writes = {filtered}, .record = run_filter, .user = &mosaic));
            sco_frame_add_pass(frame, SCO_PASS_DESC(.reads = {filtered}, .colors = {{screen}},
                                                    .record = draw, .user = &show));
        }
        sco_frame_submit(frame, &error);
    }
    if (error.code)
        fprintf(stderr, "%s\n", error.message);
    sco_gpu_destroy(gpu);
    sco_picture_destroy(file);
    sco_host_destroy(host);
    SDL_Quit();
    return error.code ? EXIT_FAILURE : EXIT_SUCCESS;
}

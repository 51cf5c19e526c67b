/* Usage: model FILE. A model in an SDL2 window, under a light that follows the pointer. */
#include <SDL.h>
#include <SDL_vulkan.h>
#include <scoria/scoria.h>
#include <scoria/vulkan.h>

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

static void follow_pointer(SDL_Window *sdl, sco_scene *scene, sco_node sun)
{
    int x;
    int y;
    int width;
    int height;
    SDL_GetMouseState(&x, &y);
    SDL_GetWindowSize(sdl, &width, &height);
    const double from[] = {4.0 * x / width - 2, 2 - 4.0 * y / height, 1};
    sco_error error;
    check(sco_node_place(scene, sun, from, (double[]){0, 0, 0}, &error), error.message);
}

static void draw(SDL_Window *sdl, sco_gpu *gpu, sco_window *window, sco_scene *scene)
{
    int width;
    int height;
    SDL_Vulkan_GetDrawableSize(sdl, &width, &height);
    sco_window_resize(window, width, height);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_image screen = sco_frame_window(frame, window);
    if (screen.id) /* with no camera, the view fits the scene */
        sco_scene_draw(scene, frame,
                       SCO_DRAW_DESC(.target = screen, .background = SCO_BACKGROUND_COLOR,
                                     .background_color = {0.152f, 0.152f, 0.19f}));
    else
        SDL_Delay(50); /* minimised */
    sco_error error;
    check(sco_frame_submit(frame, &error), error.message);
}

int main(int argc, char **argv)
{
    check(argc == 2, "usage: model FILE");
    Uint32 flags = SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI;
    SDL_Window *sdl = SDL_CreateWindow("Model", 0, 0, 480, 360, flags);
    check(sdl, SDL_GetError());

    sco_error error;
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    check(host, error.message);
    sco_gpu *gpu = sco_gpu_create(SCO_GPU_DESC(.host = host), &error);
    check(gpu, error.message);
    sco_window *window = sco_window_create(
        gpu, SCO_WINDOW_DESC(.create_surface = create_surface, .user = sdl), &error);
    check(window, error.message);
    sco_scene *scene = sco_scene_create(gpu, &error);
    check(scene, error.message);

    sco_model *model = sco_model_load(argv[1], SCO_MODEL_LOAD_DESC(.host = host), &error);
    check(model && sco_scene_add_model(scene, model, NULL, &error).id, error.message);
    sco_model_destroy(model); /* the scene has a copy */

    sco_node sun = sco_node_create(scene, NULL, &error);
    sco_light_desc *light = SCO_LIGHT_DESC(.type = SCO_LIGHT_DIRECTIONAL, .intensity = 3);
    check(sun.id && sco_node_set_light(scene, sun, light, &error), error.message);

    while (!SDL_QuitRequested()) {
        SDL_FlushEvents(SDL_QUIT + 1, SDL_LASTEVENT);
        follow_pointer(sdl, scene, sun);
        draw(sdl, gpu, window, scene);
    }

    sco_scene_destroy(scene);
    sco_gpu_destroy(gpu); /* with its window */
    sco_host_destroy(host);
    SDL_Quit();
}

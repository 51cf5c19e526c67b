/* A textured cube in a GLFW window, which turns with the pointer. It draws only after an event. */
#include <scoria/vulkan.h>

#include <GLFW/glfw3.h> /* after Vulkan's types, so that it declares its Vulkan functions */
#include <stdio.h>
#include <stdlib.h>

#include "cube.frag.h"
#include "cube.vert.h"

typedef struct cube {
    sco_pipeline pipeline;
    sco_buffer faces;
    sco_image pattern;
    sco_sampler sampler;
    struct {
        float yaw;
        float pitch;
        float aspect;
    } view;
} cube;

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

static void on_glfw_error(int code, const char *message)
{
    fprintf(stderr, "GLFW error %#x: %s\n", code, message);
}

static VkSurfaceKHR create_surface(void *glfw, VkInstance instance)
{
    VkSurfaceKHR surface;
    VkResult result = glfwCreateWindowSurface(instance, glfw, NULL, &surface);
    return result == VK_SUCCESS ? surface : VK_NULL_HANDLE;
}

static cube make_cube(sco_gpu *gpu)
{
    /* Each face's right and up. */
    static const float faces[6][2][3] = {
        {{1, 0, 0}, {0, 1, 0}}, {{-1, 0, 0}, {0, 1, 0}}, {{0, 0, -1}, {0, 1, 0}},
        {{0, 0, 1}, {0, 1, 0}}, {{1, 0, 0}, {0, 0, -1}}, {{1, 0, 0}, {0, 0, 1}},
    };
    static const uint8_t checks[] = {255, 64, 64, 255};

    const sco_pipeline_desc *pipeline =
        SCO_PIPELINE_DESC(.vertex = SCO_SPIRV(cube_vert), .fragment = SCO_SPIRV(cube_frag),
                          .attributes = {{SCO_FORMAT_RGB32F},
                                         {SCO_FORMAT_RGB32F, .offset = sizeof faces[0][0]}},
                          .vertex_buffers = {{.per_instance = true}},
                          .topology = SCO_TRIANGLE_STRIP,
                          .depth = {SCO_COMPARE_GREATER, .write = true},
                          .wait = true /* for the compiler, as no second frame may come */);
    const sco_image_desc *pattern = SCO_IMAGE_DESC(.format = SCO_FORMAT_R8, .width = 2, .height = 2,
                                                   .data = checks, .data_size = sizeof checks);
    const sco_sampler_desc *sampler =
        SCO_SAMPLER_DESC(.mag_filter = SCO_FILTER_NEAREST, .wrap_u = SCO_WRAP_REPEAT,
                         .wrap_v = SCO_WRAP_REPEAT);

    sco_error error = {0}; /* written only by a call that fails */
    cube made = {
        sco_pipeline_create(gpu, pipeline, &error),
        sco_buffer_create(gpu, SCO_BUFFER_DESC(.data = faces, .size = sizeof faces), &error),
        sco_image_create(gpu, pattern, &error),
        sco_sampler_get(gpu, sampler, &error),
    };
    check(!error.code, error.message);
    return made;
}

static void draw(sco_commands *commands, void *user)
{
    const cube *model = user;
    sco_set_pipeline(commands, model->pipeline);
    sco_bind_vertices(commands, 0, (sco_range){model->faces});
    sco_bind_image(commands, 0, model->pattern, model->sampler);
    sco_push(commands, &model->view, sizeof model->view);
    sco_draw(commands, 4, 6, 0, 0);
}

static void add_pass(sco_frame *frame, sco_window *window, cube *model)
{
    sco_image screen = sco_frame_window(frame, window);
    if (!screen.id)
        return;
    const sco_surface_info *info = sco_window_info(window);
    model->view.aspect = (float)info->width / (float)info->height;
    /* Nothing reads it later, so it is never stored. */
    sco_image depth =
        sco_frame_image(frame, SCO_IMAGE_DESC(.format = SCO_FORMAT_D32F, .width = info->width,
                                              .height = info->height));
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{screen, .clear = {0.02f, 0.02f, 0.03f, 1}}},
                                            .depth = {depth}, .record = draw, .user = model));
}

static void follow_pointer(GLFWwindow *glfw, cube *model)
{
    const double full_turn = 6.283185307;
    double x;
    double y;
    int width;
    int height;
    glfwGetCursorPos(glfw, &x, &y);
    glfwGetWindowSize(glfw, &width, &height);
    model->view.yaw = (float)((x / width - 0.5) * full_turn);
    model->view.pitch = (float)((y / height - 0.5) * full_turn / 2);
}

int main(void)
{
    glfwSetErrorCallback(on_glfw_error);
    check(glfwInit(), "cannot start GLFW");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    GLFWwindow *glfw = glfwCreateWindow(480, 360, "Cube", NULL, NULL);
    check(glfw, "cannot open a window");

    sco_error error;
    sco_host *host = sco_host_create(SCO_HOST_DESC(.log = print_log, .log_user = stderr), &error);
    check(host, error.message);
    sco_gpu *gpu = sco_gpu_create(SCO_GPU_DESC(.host = host), &error);
    check(gpu, error.message);
    sco_window *window = sco_window_create(
        gpu, SCO_WINDOW_DESC(.create_surface = create_surface, .user = glfw), &error);
    check(window, error.message);
    cube model = make_cube(gpu);

    while (!glfwWindowShouldClose(glfw)) {
        int width;
        int height;
        glfwGetFramebufferSize(glfw, &width, &height);
        sco_window_resize(window, width, height);
        follow_pointer(glfw, &model);

        sco_frame *frame = sco_frame_begin(gpu);
        add_pass(frame, window, &model);
        check(sco_frame_submit(frame, &error), error.message);
        glfwWaitEvents();
    }

    sco_gpu_destroy(gpu); /* with all that was made from it */
    sco_host_destroy(host);
    glfwTerminate();
}

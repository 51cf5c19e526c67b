/* The only header with Vulkan's types: handing in a surface, and taking raw handles out. */
#ifndef SCORIA_VULKAN_H
#define SCORIA_VULKAN_H

#include <scoria/commands.h>
#include <scoria/window.h>

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_window_desc {
    uint32_t struct_size;
    const char *label;

    /* Makes a surface, as SDL_Vulkan_CreateSurface or glfwCreateWindowSurface do, or returns
     * VK_NULL_HANDLE. The instance has every platform's surface extension that is installed. The
     * library destroys the surface, and calls this again if it is lost. */
    VkSurfaceKHR (*create_surface)(void *user, VkInstance instance);
    void *user;

    uint32_t width; /* in pixels; see sco_window_resize */
    uint32_t height;
    sco_present_mode present_mode;
    /* The display always takes sRGB values. By default the format encodes them from the linear
     * light that shaders write; this asks for one that stores what they write as it is. */
    bool no_srgb_encoding;
    bool transparent; /* the desktop shows through premultiplied alpha, where it can */
} sco_window_desc;
#define SCO_WINDOW_DESC(...) SCO_DESC(sco_window_desc, __VA_ARGS__)

SCO_API sco_window *sco_window_create(sco_gpu *gpu, const sco_window_desc *desc, sco_error *error);

/* Owned by the library, which may append fields. */
typedef struct sco_vulkan_handles {
    PFN_vkGetInstanceProcAddr get_instance_proc_addr;
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    VkQueue queue; /* the graphics queue; use it only on the thread that uses the gpu */
    uint32_t queue_family;
    VkSemaphore timeline; /* its values are tickets */
} sco_vulkan_handles;

/* Valid as long as the gpu. sco_gpu_rebuild destroys the handles, and puts new ones in. */
SCO_API const sco_vulkan_handles *sco_vulkan_device(const sco_gpu *gpu);

/* For raw commands in a record callback, with dynamic rendering begun if the pass has targets.
 * Call it again before each run of them. Afterwards, set the pipeline, push constants, vertex and
 * index buffers, viewport and scissor anew. */
SCO_API VkCommandBuffer sco_vulkan_commands(sco_commands *commands);
/* The objects behind handles, for those commands; they may change from frame to frame. A sampled
 * image is in the layout SHADER_READ_ONLY_OPTIMAL (DEPTH_STENCIL_READ_ONLY_OPTIMAL if it holds
 * depth), and a storage image in GENERAL. VK_NULL_HANDLE, and an error of the frame, if the handle
 * is stale or the pass should have declared it. */
SCO_API VkBuffer sco_vulkan_buffer(sco_commands *commands, sco_buffer buffer);
SCO_API VkImageView sco_vulkan_image_view(sco_commands *commands, sco_image image);

#ifdef __cplusplus
}
#endif

#endif

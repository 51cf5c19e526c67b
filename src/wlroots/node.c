#include "wlroots/node.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <wlr/backend.h>
#include <xf86drm.h>

#include "base/log.h"

/* The node that wlroots' own renderers would take, or 0. */
static bool find_wanted_node(struct wlr_backend *backend, dev_t *node, sco_error *error)
{
    const char *path = getenv("WLR_RENDER_DRM_DEVICE");
    struct stat status = {0};
    if (path && (stat(path, &status) != 0 || !S_ISCHR(status.st_mode)))
        return sco_fail(error, SCO_ERROR_NO_DEVICE, "WLR_RENDER_DRM_DEVICE: %s is not a device",
                        path);
    int fd = backend && !path ? wlr_backend_get_drm_fd(backend) : -1;
    if (fd >= 0 && fstat(fd, &status) != 0)
        return sco_fail(error, SCO_ERROR_IO, "the back end's DRM node: %s", strerror(errno));
    *node = status.st_rdev;
    return true;
}

/* -1 if the device that has this node has no render node, or it cannot be opened. */
static int open_render_node(sco_host *host, dev_t node)
{
    drmDevice *device;
    if (!node || drmGetDeviceFromDevId(node, 0, &device) != 0)
        return -1;
    int fd = -1;
    if (device->available_nodes & 1 << DRM_NODE_RENDER) {
        fd = open(device->nodes[DRM_NODE_RENDER], O_RDWR | O_CLOEXEC);
        if (fd < 0)
            sco_log(host, SCO_LOG_WARNING, "%s: %s", device->nodes[DRM_NODE_RENDER],
                    strerror(errno));
    }
    drmFreeDevice(&device);
    return fd;
}

bool sco_wlr_open_device(sco_wlr_renderer *renderer, struct wlr_backend *backend, sco_gpu_desc desc,
                         sco_error *error)
{
    dev_t wanted;
    if (!find_wanted_node(backend, &wanted, error))
        return false;
    const char *named = SCO_OR(desc.device, getenv("SCORIA_DEVICE"));
    bool goes_by_node = wanted && !desc.drm_node && !(named && *named);
    sco_gpu_desc by_node = desc;
    by_node.drm_node = goes_by_node ? wanted : desc.drm_node;
    sco_error failure;
    renderer->gpu = sco_gpu_create(&by_node, &failure);
    /* A display controller need not be a GPU. */
    if (!renderer->gpu && goes_by_node && failure.code == SCO_ERROR_NO_DEVICE) {
        sco_log(renderer->host, SCO_LOG_WARNING, "%s; trying the other devices", failure.message);
        renderer->gpu = sco_gpu_create(&desc, &failure);
    }
    if (!renderer->gpu)
        return sco_fail(error, failure.code, "%s", failure.message);

    /* A software device has no node, and reads the linear buffers of any. But it cannot tell
     * whether GBM works there, so its outputs get plain memory. */
    const sco_device_info *device = sco_gpu_info(renderer->gpu);
    if (device->features & SCO_FEATURE_DMABUF)
        renderer->drm_fd = open_render_node(renderer->host, SCO_OR(device->render_node, wanted));
    renderer->buffer_caps = WLR_BUFFER_CAP_DATA_PTR;
    if (device->render_node && renderer->drm_fd >= 0)
        renderer->buffer_caps |= WLR_BUFFER_CAP_DMABUF;
    return true;
}

#include "wlroots/renderer.h"

#include <drm_fourcc.h>
#include <unistd.h>
#include <wlr/backend.h>
#include <wlr/util/log.h>

#include "base/desc.h"
#include "base/log.h"
#include "wlroots/buffer.h"
#include "wlroots/dmabuf.h"
#include "wlroots/node.h"
#include "wlroots/quads.h"

static void log_to_wlroots(void *user, sco_log_level level, const char *message)
{
    (void)user;
    /* wlroots has no level for warnings. */
    static const enum wlr_log_importance levels[] = {WLR_DEBUG, WLR_INFO, WLR_INFO, WLR_ERROR};
    _wlr_log(levels[level], "[scoria] %s", message);
}

bool sco_wlr_report(sco_wlr_renderer *renderer, const char *what, const sco_error *error)
{
    sco_log(renderer->host, SCO_LOG_ERROR, "cannot %s: %s", what, error->message);
    return false;
}

bool sco_wlr_recover(sco_wlr_renderer *renderer, unsigned *tries, sco_error *error)
{
    return sco_gpu_loss(renderer->gpu) && !renderer->frame_buffer && ++*tries <= 2 &&
           sco_gpu_rebuild(renderer->gpu, error);
}

sco_frame *sco_wlr_renderer_begin(sco_wlr_renderer *renderer, sco_error *error)
{
    if (!renderer->frame_buffer)
        return sco_frame_begin(renderer->gpu);
    sco_error_set(error, SCO_ERROR_USAGE, "sco_wlr_frame_finish has to come first");
    return NULL;
}

/* Back ends list plain memory under either modifier. */
static bool add_plain_formats(const sco_gpu *gpu, uint32_t usage, struct wlr_drm_format_set *set)
{
    const sco_fourcc_info *info;
    for (size_t i = 0; (info = sco_fourcc_at(i)); i++) {
        if (sco_fourcc_is_supported(gpu, info->fourcc, usage) &&
            !(wlr_drm_format_set_add(set, info->fourcc, DRM_FORMAT_MOD_LINEAR) &&
              wlr_drm_format_set_add(set, info->fourcc, DRM_FORMAT_MOD_INVALID)))
            return false;
    }
    return true;
}

static bool list_formats(sco_wlr_renderer *renderer, struct wlr_backend *backend)
{
    /* One list serves every kind of target. Where GBM will make them, it must not hold the
     * implicit modifier, whose layout Vulkan cannot learn. */
    bool takes_dmabufs = renderer->buffer_caps & WLR_BUFFER_CAP_DMABUF;
    bool uses_gbm = takes_dmabufs && backend && wlr_backend_get_drm_fd(backend) >= 0;
    return add_plain_formats(renderer->gpu, SCO_IMAGE_SAMPLED, &renderer->shm_formats) &&
           sco_wlr_dmabuf_list(renderer, SCO_IMAGE_SAMPLED, &renderer->dmabuf_formats) &&
           (!takes_dmabufs ||
            sco_wlr_dmabuf_list(renderer, SCO_IMAGE_TARGET, &renderer->target_formats)) &&
           (uses_gbm ||
            add_plain_formats(renderer->gpu, SCO_IMAGE_TARGET, &renderer->target_formats));
}

static sco_wlr_renderer *allocate(sco_host *given, sco_error *error)
{
    sco_host *host = given ? given : sco_host_create(SCO_HOST_DESC(.log = log_to_wlroots), error);
    if (!host)
        return NULL;
    sco_wlr_renderer *renderer = sco_calloc(host, 1, sco_wlr_renderer_size);
    if (!renderer) {
        sco_fail_memory(error);
        sco_host_destroy(given ? NULL : host);
        return NULL;
    }
    renderer->host = host;
    renderer->owns_host = !given;
    renderer->drm_fd = -1;
    wl_list_init(&renderer->textures);
    wl_list_init(&renderer->buffers);
    return renderer;
}

struct wlr_renderer *sco_wlr_renderer_create(const sco_wlr_renderer_desc *given, sco_error *error)
{
    sco_wlr_renderer_desc desc;
    sco_gpu_desc device = *SCO_GPU_DESC(.profile = SCO_PROFILE_LOW_POWER);
    if (!sco_desc_read(&desc, given, error) ||
        (desc.gpu && !sco_desc_read(&device, desc.gpu, error)))
        return NULL;
    sco_wlr_renderer *renderer = allocate(device.host, error);
    if (!renderer)
        return NULL;
    device.struct_size = sizeof device;
    device.host = renderer->host;
    if (sco_wlr_open_device(renderer, desc.backend, device, error) &&
        sco_wlr_quads_prepare(renderer, error) &&
        ((list_formats(renderer, desc.backend) && sco_wlr_interface_init(renderer)) ||
         sco_fail_memory(error)))
        return &renderer->base;
    sco_wlr_renderer_destroy(&renderer->base);
    return NULL;
}

void sco_wlr_renderer_destroy(struct wlr_renderer *base)
{
    sco_wlr_renderer *renderer = wl_container_of(base, renderer, base);
    if (renderer->frame_buffer)
        sco_wlr_frame_finish(base, NULL, NULL);
    sco_wlr_interface_finish(renderer);
    sco_wlr_textures_destroy_all(renderer);
    sco_wlr_buffers_destroy_all(renderer);
    sco_gpu_destroy(renderer->gpu);
    if (renderer->drm_fd >= 0)
        close(renderer->drm_fd);
    wlr_drm_format_set_finish(&renderer->shm_formats);
    wlr_drm_format_set_finish(&renderer->dmabuf_formats);
    wlr_drm_format_set_finish(&renderer->target_formats);
    renderer->is_destroyed = true;
    if (!renderer->is_signalling)
        sco_wlr_renderer_free(renderer);
}

void sco_wlr_renderer_free(sco_wlr_renderer *renderer)
{
    sco_host *own = renderer->owns_host ? renderer->host : NULL;
    sco_free(renderer->host, renderer);
    sco_host_destroy(own);
}

sco_gpu *sco_wlr_renderer_gpu(struct wlr_renderer *base)
{
    const sco_wlr_renderer *renderer = sco_wlr_renderer_of(base);
    return renderer ? renderer->gpu : NULL;
}

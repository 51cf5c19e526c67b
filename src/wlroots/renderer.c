#include "wlroots/renderer.h"

#include <drm_fourcc.h>
#include <unistd.h>
#include <wlr/backend/interface.h>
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
    sco_error_set(error, SCO_ERROR_USAGE, "sco_wlr_frame_submit has to come first");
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

/* Whether wlr_allocator_autocreate picks it. A back end with no node, such as the headless one,
 * borrows the renderer's. */
static bool picks_gbm(const sco_wlr_renderer *renderer, struct wlr_backend *backend)
{
    uint32_t caps = WLR_BUFFER_CAP_DMABUF;
#if SCORIA_WLROOTS_MINOR > 18
    if (backend)
        caps &= backend->buffer_caps;
#else
    if (backend && backend->impl->get_buffer_caps)
        caps &= backend->impl->get_buffer_caps(backend);
#endif
    return renderer->buffer_caps & caps;
}

/* One list serves every kind of target. Where GBM will make them, it must not hold the implicit
 * modifier, whose layout Vulkan cannot learn. */
static bool list_targets(sco_wlr_renderer *renderer, bool is_linear)
{
    struct wlr_drm_format_set set = {0};
    bool is_listed =
        (!(renderer->buffer_caps & WLR_BUFFER_CAP_DMABUF) ||
         sco_wlr_dmabuf_list(renderer, SCO_IMAGE_TARGET, is_linear, &set)) &&
        (renderer->uses_gbm || add_plain_formats(renderer->gpu, SCO_IMAGE_TARGET, &set));
    wlr_drm_format_set_finish(is_listed ? &renderer->target_formats : &set);
    if (is_listed)
        renderer->target_formats = set;
    return is_listed;
}

static bool list_formats(sco_wlr_renderer *renderer, struct wlr_backend *backend)
{
    renderer->uses_gbm = picks_gbm(renderer, backend);
    return add_plain_formats(renderer->gpu, SCO_IMAGE_SAMPLED, &renderer->shm_formats) &&
           sco_wlr_dmabuf_list(renderer, SCO_IMAGE_SAMPLED, false, &renderer->dmabuf_formats) &&
           list_targets(renderer, false);
}

bool sco_wlr_renderer_set_linear(struct wlr_renderer *base, bool is_linear, sco_error *error)
{
    sco_wlr_renderer *renderer = sco_wlr_renderer_of(base);
    if (!renderer)
        return sco_fail(error, SCO_ERROR_USAGE, "the renderer is not Scoria's");
    return list_targets(renderer, is_linear) || sco_fail_memory(error);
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
    device.no_windows = true;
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
        sco_wlr_frame_submit(base, NULL, NULL);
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

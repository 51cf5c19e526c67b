/* With LD_PRELOAD, puts a compositor that knows nothing of Scoria on it. */
#include <scoria/wlroots.h>

#include <stdlib.h>
#include <string.h>
#include <wlr/render/wlr_renderer.h>
#include <wlr/util/log.h>

/* It does not fall back on another renderer, which would hide that this one is not in use. */
SCO_API struct wlr_renderer *wlr_renderer_autocreate(struct wlr_backend *backend)
{
    sco_error error;
    struct wlr_renderer *renderer =
        sco_wlr_renderer_create(SCO_WLR_RENDERER_DESC(.backend = backend), &error);
    const char *linear = getenv("SCORIA_LINEAR_OUTPUTS");
    if (renderer && linear && !strcmp(linear, "1") &&
        !sco_wlr_renderer_set_linear(renderer, true, &error)) {
        wlr_renderer_destroy(renderer);
        renderer = NULL;
    }
    if (!renderer) {
        _wlr_log(WLR_ERROR, "[scoria] %s", error.message);
        return NULL;
    }
    /* By default, compositors show only errors. */
    const sco_device_info *device = sco_gpu_info(sco_wlr_renderer_gpu(renderer));
    _wlr_log(wlr_log_get_verbosity() >= WLR_INFO ? WLR_INFO : WLR_ERROR,
             "Scoria %s draws on %s (%s)", sco_version(), device->name, device->driver);
    return renderer;
}

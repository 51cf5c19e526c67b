#include "wlroots/dmabuf.h"

bool sco_wlr_dmabuf_list(sco_wlr_renderer *renderer, uint32_t usage, struct wlr_drm_format_set *set)
{
    (void)renderer, (void)usage, (void)set;
    return true;
}

bool sco_wlr_dmabuf_import(sco_wlr_renderer *renderer, const struct wlr_dmabuf_attributes *from,
                           uint32_t usage, sco_wlr_picture *picture, sco_error *error)
{
    (void)renderer, (void)from, (void)usage, (void)picture;
    return sco_fail(error, SCO_ERROR_UNSUPPORTED, "DMA-BUFs are not supported");
}

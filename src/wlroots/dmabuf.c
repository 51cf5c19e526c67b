#include "wlroots/dmabuf.h"

#include <scoria/dmabuf.h>

#include <drm_fourcc.h>

bool sco_wlr_dmabuf_list(sco_wlr_renderer *renderer, uint32_t usage, bool only_linear,
                         struct wlr_drm_format_set *set)
{
    size_t count = sco_dmabuf_formats(renderer->gpu, usage, NULL, 0);
    sco_dmabuf_format *formats = sco_calloc(renderer->host, count, sizeof *formats);
    if (!formats)
        return false;
    size_t filled = sco_dmabuf_formats(renderer->gpu, usage, formats, count);
    bool added = true;
    for (size_t i = 0; added && i < SCO_MIN(count, filled); i++) {
        if (!only_linear || formats[i].modifier == DRM_FORMAT_MOD_LINEAR)
            added = wlr_drm_format_set_add(set, formats[i].fourcc, formats[i].modifier);
    }
    sco_free(renderer->host, formats);
    return added;
}

bool sco_wlr_dmabuf_import(sco_wlr_renderer *renderer, const struct wlr_dmabuf_attributes *from,
                           uint32_t usage, sco_wlr_picture *picture, sco_error *error)
{
    sco_dmabuf buffer = {(uint32_t)from->width, (uint32_t)from->height, from->format,
                         (uint32_t)from->n_planes, from->modifier};
    for (int i = 0; i < SCO_MIN(from->n_planes, SCO_MAX_DMABUF_PLANES); i++)
        buffer.planes[i] = (sco_dmabuf_plane){from->fd[i], from->offset[i], from->stride[i]};
    sco_image image = sco_dmabuf_import(
        renderer->gpu, SCO_DMABUF_IMPORT_DESC(.label = "DMA-BUF", .buffer = buffer, .usage = usage),
        error);
    /* What the table lacks is video. */
    const sco_fourcc_info *info = sco_fourcc_find(buffer.fourcc);
    *picture =
        (sco_wlr_picture){image, buffer.fourcc, buffer.width, buffer.height, !info || info->opaque};
    return image.id;
}

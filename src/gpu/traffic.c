#include "gpu/traffic.h"

#include "gpu/frame.h"

uint64_t sco_region_bytes(const sco_image_shape *shape, const sco_region *region)
{
    const sco_format_info *format = sco_format_info_of(shape->format);
    return sco_divide_up(region->width, format->block_size) *
           sco_divide_up(region->height, format->block_size) * region->depth * region->layers *
           shape->samples * format->block_bytes;
}

static uint64_t level_bytes(const sco_image_shape *shape, uint32_t mip)
{
    return sco_region_bytes(shape, &(sco_region){.width = sco_mip_size(shape->width, mip),
                                                 .height = sco_mip_size(shape->height, mip),
                                                 .depth = sco_mip_size(shape->depth, mip),
                                                 .layers = shape->layers});
}

static double level_pixels(const sco_image_shape *shape, uint32_t mip)
{
    return (double)sco_mip_size(shape->width, mip) * sco_mip_size(shape->height, mip);
}

/* How much of a level a pass is taken to use. One that draws to part of its targets uses as many
 * pixels as it draws, or the same share of a level that is larger than they are. */
static double used_share(const sco_pass *pass, double pixels)
{
    const sco_targets *targets = pass->targets;
    if (!targets)
        return 1;
    double area = (double)targets->area.width * targets->area.height;
    return SCO_MIN(1, area / SCO_MIN(pixels, (double)targets->pixels));
}

static uint64_t declared_bytes(const sco_pass *pass, const sco_resource *resource, uint32_t levels)
{
    if (!resource->is_image)
        return levels ? resource->size : 0;
    double bytes = 0;
    for (uint32_t mip = 0; mip < resource->shape.mips; mip++) {
        if (levels >> mip & 1)
            bytes += (double)level_bytes(&resource->shape, mip) *
                     used_share(pass, level_pixels(&resource->shape, mip));
    }
    return (uint64_t)(bytes + 0.5);
}

static uint64_t area_bytes(const sco_pass *pass, sco_image image)
{
    const sco_view *view = sco_view_get(pass->frame->gpu, image, NULL);
    const sco_rect *area = &pass->targets->area;
    sco_region region = {
        .width = (uint32_t)area->width, .height = (uint32_t)area->height, .depth = 1, .layers = 1};
    return view ? sco_region_bytes(&view->storage->shape, &region) : 0;
}

/* A target counts even if it is not stored: only a GPU that draws in tiles would save that. */
static sco_traffic target_traffic(const sco_pass *pass, sco_image image, sco_load load,
                                  sco_image resolve)
{
    uint64_t bytes = area_bytes(pass, image);
    sco_traffic traffic = {
        .read = pass->has_run_shaders && load == SCO_LOAD_KEEP ? bytes : 0,
        .written = pass->has_run_shaders || load == SCO_LOAD_CLEAR ? bytes : 0,
    };
    if (resolve.id)
        sco_traffic_add(&traffic, (sco_traffic){bytes, area_bytes(pass, resolve)});
    return traffic;
}

static sco_traffic pass_traffic(const sco_pass *pass)
{
    sco_traffic sum = pass->copied;
    for (const sco_use *use = pass->uses; use && pass->has_run_shaders; use = use->next) {
        sum.read += declared_bytes(pass, use->resource, use->reads);
        sum.written += declared_bytes(pass, use->resource, use->writes);
    }
    if (!pass->targets)
        return sum;
    for (uint32_t i = 0; i < pass->targets->color_count; i++) {
        const sco_color_target *color = &pass->targets->colors[i];
        sco_traffic_add(&sum, target_traffic(pass, color->image, color->load, color->resolve));
    }
    /* One that is only read is among the uses. */
    const sco_depth_target *depth = &pass->targets->depth;
    if (!depth->read_only)
        sco_traffic_add(&sum, target_traffic(pass, depth->image, depth->load, depth->resolve));
    return sum;
}

sco_traffic sco_frame_traffic(const sco_frame *frame)
{
    sco_traffic sum = {0};
    SCO_EACH (entry, &frame->graph.passes) {
        if (entry->is_live && entry->user)
            sco_traffic_add(&sum, pass_traffic(entry->user));
    }
    return sum;
}

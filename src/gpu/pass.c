/* Resolves what a pass declared, and refuses a pass that could not run. */
#include "base/hash.h"
#include "gpu/frame.h"

static bool add_use(sco_pass *pass, sco_resource *resource, uint32_t reads, uint32_t writes,
                    sco_error *error)
{
    return sco_pass_use(pass, resource, reads, writes) || sco_fail_memory(error);
}

/* A transient image gains the usage that a lasting one must have. */
static bool need_usage(sco_gpu *gpu, sco_resource *image, sco_image_usage usage, sco_error *error)
{
    static const char *const words[][2] = {
        [SCO_IMAGE_SAMPLED] = {"SCO_IMAGE_SAMPLED", "sampled"},
        [SCO_IMAGE_TARGET] = {"SCO_IMAGE_TARGET", "a target"},
        [SCO_IMAGE_STORAGE] = {"SCO_IMAGE_STORAGE", "written by shaders"},
        [SCO_IMAGE_COPY] = {"SCO_IMAGE_COPY", "copied"},
    };
    if (image->origin == SCO_ORIGIN_FRAME) {
        if (!sco_image_check_usage(gpu, &image->shape, usage, error))
            return sco_resource_blame(image, error);
        image->usage |= usage;
    }
    if (image->origin == SCO_ORIGIN_WINDOW && !image->is_acquired)
        return sco_fail(error, SCO_ERROR_STALE_HANDLE,
                        "image \"%s\" is a window's, from an earlier frame", image->label);
    return sco_resource_require(image, usage, words[usage][0], words[usage][1], error);
}

static bool resolve_image(sco_pass *pass, const sco_declaration *declared, sco_error *error)
{
    sco_gpu *gpu = pass->frame->gpu;
    const sco_view *view = sco_view_get(gpu, (sco_image){declared->id}, error);
    if (!view)
        return false;
    if (declared->writes && !sco_resource_check_writable(view->storage, error))
        return false;
    sco_image_usage usage = declared->writes ? SCO_IMAGE_STORAGE : SCO_IMAGE_SAMPLED;
    if (!need_usage(gpu, view->storage, pass->type == SCO_PASS_COPY ? SCO_IMAGE_COPY : usage,
                    error))
        return false;
    uint32_t levels = view->levels & SCO_OR(declared->only_levels, UINT32_MAX);
    return !view->storage->is_tracked || add_use(pass, view->storage, declared->writes ? 0 : levels,
                                                 declared->writes ? levels : 0, error);
}

static bool resolve_buffer(sco_pass *pass, const sco_declaration *declared, sco_error *error)
{
    sco_resource *buffer = sco_buffer_get(pass->frame->gpu, (sco_buffer){declared->id}, error);
    if (!buffer)
        return false;
    if (!buffer->is_tracked && !declared->writes)
        return true;
    if (pass->type == SCO_PASS_COPY
            ? !sco_resource_require(buffer, SCO_BUFFER_COPYABLE, "SCO_BUFFER_COPY", "copied", error)
            : declared->writes &&
                  !sco_resource_require(buffer, SCO_BUFFER_WRITABLE, "SCO_BUFFER_WRITABLE",
                                        "written by shaders", error))
        return false;
    return add_use(pass, buffer, !declared->writes, declared->writes, error);
}

/* What the targets seen so far agree on. */
typedef struct target_set {
    const sco_view *views[2 * SCO_MAX_COLOR_TARGETS + 2];
    uint32_t count;
    int32_t width;
    int32_t height;
} target_set;

static bool check_distinct(const target_set *set, const sco_view *view, sco_error *error)
{
    for (uint32_t i = 0; i < set->count; i++) {
        const sco_view *other = set->views[i];
        if (other->storage == view->storage && other->range.mip == view->range.mip &&
            other->range.layer == view->range.layer)
            return sco_fail(error, SCO_ERROR_USAGE, "image \"%s\" is a target twice",
                            view->storage->label);
    }
    return true;
}

static const sco_view *find_target(sco_pass *pass, target_set *set, sco_image image, bool is_depth,
                                   sco_error *error)
{
    sco_gpu *gpu = pass->frame->gpu;
    const sco_view *view = sco_view_get(gpu, image, error);
    if (!view || !need_usage(gpu, view->storage, SCO_IMAGE_TARGET, error) ||
        !check_distinct(set, view, error))
        return NULL;
    const sco_resource *storage = view->storage;
    int32_t width = (int32_t)sco_mip_size(storage->shape.width, view->range.mip);
    int32_t height = (int32_t)sco_mip_size(storage->shape.height, view->range.mip);
    if (sco_format_has_depth(view->range.format) != is_depth ||
        !(view->abilities & SCO_CAN_TARGET)) {
        sco_error_set(error, SCO_ERROR_USAGE, "image \"%s\" is %s, and cannot be a %s target",
                      storage->label, sco_format_name(view->range.format),
                      is_depth ? "depth" : "colour");
        return NULL;
    }
    if (set->count && (width != set->width || height != set->height)) {
        sco_error_set(error, SCO_ERROR_USAGE, "target \"%s\" is %dx%d, but \"%s\" is %dx%d",
                      storage->label, width, height, set->views[0]->storage->label, set->width,
                      set->height);
        return NULL;
    }
    set->width = width;
    set->height = height;
    set->views[set->count++] = view;
    return view;
}

static bool use_as_target(sco_pass *pass, const target_set *set, const sco_view *view,
                          uint32_t access, bool keeps, sco_error *error)
{
    sco_use *use = sco_pass_use(pass, view->storage, 0, 0);
    if (!use)
        return sco_fail_memory(error);
    const sco_rect *area = &pass->targets->area;
    bool covers_area = (!area->width || area->width == set->width) && !area->x &&
                       (!area->height || area->height == set->height) && !area->y;
    uint32_t level = 1u << view->range.mip;
    use->targets |= level;
    use->target_access |= access;
    if (keeps || !covers_area || view->storage->shape.layers > 1)
        use->loads |= level;
    return true;
}

static bool match_samples(sco_pass *pass, const sco_view *view, sco_load load, sco_error *error)
{
    uint32_t *samples = &pass->targets->layout.samples;
    if ((unsigned)load > SCO_LOAD_DISCARD)
        return sco_fail(error, SCO_ERROR_USAGE, "%d is not a way to load a target", load);
    if (*samples && *samples != view->storage->shape.samples)
        return sco_fail(error, SCO_ERROR_USAGE, "target \"%s\" has %u samples, and another has %u",
                        view->storage->label, view->storage->shape.samples, *samples);
    *samples = view->storage->shape.samples;
    return true;
}

static bool resolve_into(sco_pass *pass, target_set *set, const sco_view *from, sco_image image,
                         uint32_t access, sco_error *error)
{
    const sco_view *to =
        find_target(pass, set, image, sco_format_has_depth(from->range.format), error);
    if (!to)
        return false;
    if (from->storage->shape.samples == 1 || to->storage->shape.samples != 1 ||
        from->range.format != to->range.format)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "\"%s\" cannot be resolved into \"%s\": that takes several samples into "
                        "one, in one format",
                        from->storage->label, to->storage->label);
    return use_as_target(pass, set, to, access, false, error);
}

static bool resolve_color(sco_pass *pass, target_set *set, uint32_t index, sco_error *error)
{
    const sco_color_target *target = &pass->targets->colors[index];
    const sco_view *view = find_target(pass, set, target->image, false, error);
    if (!view || !match_samples(pass, view, target->load, error))
        return false;
    pass->targets->layout.colors[index] = view->range.format;
    pass->targets->color_count = index + 1;
    return use_as_target(pass, set, view, SCO_ACCESS_COLOR_WRITE, target->load == SCO_LOAD_KEEP,
                         error) &&
           (!target->resolve.id ||
            resolve_into(pass, set, view, target->resolve, SCO_ACCESS_COLOR_WRITE, error));
}

static bool resolve_depth(sco_pass *pass, target_set *set, sco_error *error)
{
    const sco_depth_target *target = &pass->targets->depth;
    const sco_view *view = find_target(pass, set, target->image, true, error);
    if (!view || !match_samples(pass, view, target->load, error))
        return false;
    pass->targets->layout.depth = view->range.format;
    if (!(target->clear >= 0 && target->clear <= 1))
        return sco_fail(error, SCO_ERROR_USAGE, "depth is cleared to a value outside 0 to 1");
    if (target->read_only && target->resolve.id)
        return sco_fail(error, SCO_ERROR_USAGE, "a read-only depth target cannot be resolved");
    if (target->read_only) {
        sco_use *use = sco_pass_use(pass, view->storage, 1u << view->range.mip, 0);
        if (use)
            use->extra_read_access = SCO_ACCESS_DEPTH_READ;
        return use || sco_fail_memory(error);
    }
    /* Vulkan resolves depth too in the colour output stage. */
    uint32_t access = SCO_ACCESS_DEPTH_WRITE | (target->resolve.id ? SCO_ACCESS_COLOR_WRITE : 0);
    return use_as_target(pass, set, view, access, target->load == SCO_LOAD_KEEP, error) &&
           (!target->resolve.id || resolve_into(pass, set, view, target->resolve, access, error));
}

static bool resolve_area(sco_rect *area, const target_set *set, sco_error *error)
{
    bool starts_inside =
        area->x >= 0 && area->x < set->width && area->y >= 0 && area->y < set->height;
    if (!starts_inside || area->width < 0 || area->width > set->width - area->x ||
        area->height < 0 || area->height > set->height - area->y)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "its area of %dx%d at %d,%d lies outside its targets' %dx%d", area->width,
                        area->height, area->x, area->y, set->width, set->height);
    area->width = SCO_OR(area->width, set->width - area->x);
    area->height = SCO_OR(area->height, set->height - area->y);
    return true;
}

static bool resolve_targets(sco_pass *pass, sco_error *error)
{
    sco_targets *targets = pass->targets;
    if (pass->type == SCO_PASS_COPY || pass->async)
        return sco_fail(error, SCO_ERROR_USAGE, "a pass with targets cannot be `copy` or `async`");
    target_set set = {0};
    for (uint32_t i = 0; i < SCO_MAX_COLOR_TARGETS; i++) {
        if (targets->colors[i].image.id && !resolve_color(pass, &set, i, error))
            return false;
    }
    if (targets->depth.image.id && !resolve_depth(pass, &set, error))
        return false;
    targets->layout_key = sco_hash(&targets->layout, sizeof targets->layout, 0);
    targets->pixels = (uint64_t)set.width * (uint64_t)set.height;
    return resolve_area(&targets->area, &set, error);
}

static bool check_uses(sco_pass *pass, sco_error *error)
{
    for (const sco_use *use = pass->uses; use; use = use->next) {
        const sco_resource *resource = use->resource;
        if (use->targets & (use->reads | use->writes))
            return sco_fail(error, SCO_ERROR_USAGE,
                            "image \"%s\" is a target, so the same pass cannot also read or write "
                            "that level",
                            resource->label);
        if (resource->origin == SCO_ORIGIN_FRAME && use->reads &&
            !(use->reads & (resource->written_levels | use->writes)))
            return sco_fail(error, SCO_ERROR_USAGE,
                            "it reads image \"%s\", which no earlier pass has written",
                            resource->label);
    }
    for (const sco_use *use = pass->uses; use; use = use->next) {
        use->resource->written_levels |= use->writes | use->targets;
        /* Only the graphics queue waits for a window's image to come free. */
        pass->async &= use->resource->origin != SCO_ORIGIN_WINDOW;
    }
    return true;
}

static bool resolve(sco_pass *pass, sco_error *error)
{
    if (pass->targets && !resolve_targets(pass, error))
        return false;
    for (const sco_declaration *item = pass->declarations; item; item = item->next) {
        if (!(item->is_image ? resolve_image : resolve_buffer)(pass, item, error))
            return false;
    }
    return check_uses(pass, error);
}

void sco_pass_resolve(sco_pass *pass)
{
    sco_error error;
    if (pass->is_refused || resolve(pass, &error))
        return;
    pass->is_refused = true;
    sco_pass_fail(pass, &error);
}

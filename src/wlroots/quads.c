/* These are not the canvas's shapes, because wlroots means something else: hard edges, drawing
 * that replaces alpha, and sRGB values even in float buffers. */
#include "wlroots/quads.h"

#include <math.h>
#include <scoria/commands.h>

#include "fill.frag.h"
#include "quad.vert.h"
#include "texture.frag.h"
#include "wlroots/shaders/shared.h"

/* A copy interrupts the drawing pass, which fewer pixels than this do not pay for. */
enum {
    LEAST_COPIED = 128 * 128
};

bool sco_wlr_quads_prepare(sco_wlr_renderer *renderer, sco_error *error)
{
    static const sco_spirv fragments[] = {SCO_SPIRV(fill_frag), SCO_SPIRV(texture_frag)};
    for (size_t i = 0; i < 4; i++) {
        sco_pipeline_desc *desc =
            SCO_PIPELINE_DESC(.label = "wlroots", .vertex = SCO_SPIRV(quad_vert),
                              .fragment = fragments[i / 2], .topology = SCO_TRIANGLE_STRIP);
        if (i % 2 == 0)
            desc->blend[0] = (sco_blend){SCO_BLEND_PREMULTIPLIED};
        renderer->pipelines[i / 2][i % 2] = sco_pipeline_create(renderer->gpu, desc, error);
        if (!renderer->pipelines[i / 2][i % 2].id)
            return false;
    }
    for (sco_filter filter = 0; filter < SCO_COUNT(renderer->samplers); filter++) {
        renderer->samplers[filter] = sco_sampler_get(
            renderer->gpu,
            SCO_SAMPLER_DESC(.min_filter = filter, .mag_filter = filter, .no_mips = true), error);
        if (!renderer->samplers[filter].id)
            return false;
    }
    return true;
}

void sco_wlr_quads_init(sco_wlr_quads *quads, sco_wlr_renderer *renderer, sco_wlr_picture target)
{
    *quads = (sco_wlr_quads){.renderer = renderer, .target = target};
    pixman_region32_init(&quads->drawn);
}

void sco_wlr_quads_finish(sco_wlr_quads *quads)
{
    SCO_EACH (quad, &quads->list) {
        if (quad->texture)
            sco_wlr_texture_release(&quad->texture->base);
    }
    sco_array_free(quads->renderer->host, &quads->list);
    sco_array_free(quads->renderer->host, &quads->rects);
    pixman_region32_fini(&quads->drawn);
}

/* The pixels that the quad may touch. None if its matrix is not finite. */
static pixman_box32_t find_bounds(const float m[6], const sco_wlr_picture *target)
{
    const float sides[] = {(float)target->width, (float)target->height};
    int32_t least[2];
    int32_t most[2];
    for (size_t i = 0; i < 2; i++) {
        float from = m[4 + i] + fminf(m[i], 0) + fminf(m[2 + i], 0);
        float to = from + fabsf(m[i]) + fabsf(m[2 + i]);
        if (!isfinite(to))
            return (pixman_box32_t){0};
        least[i] = (int32_t)SCO_CLAMP(floorf(from), 0.0f, sides[i]);
        most[i] = (int32_t)SCO_CLAMP(ceilf(to), 0.0f, sides[i]);
    }
    return (pixman_box32_t){least[0], least[1], most[0], most[1]};
}

static bool is_whole(float value)
{
    return value == floorf(value);
}

/* Whether drawing it would only move bytes. */
static bool could_copy(const sco_wlr_quads *quads, const sco_wlr_quad *quad)
{
    const float *m = quad->matrix;
    const sco_area *crop = &quad->crop;
    sco_image_desc *from = SCO_IMAGE_DESC();
    sco_image_desc *to = SCO_IMAGE_DESC();
    bool lines_up = m[0] == crop->width && m[1] == 0 && m[2] == 0 && m[3] == crop->height &&
                    is_whole(m[0]) && is_whole(m[3]) && is_whole(m[4]) && is_whole(m[5]) &&
                    is_whole(crop->x) && is_whole(crop->y);
    bool is_inside = crop->x >= 0 && crop->x + crop->width <= (float)quad->picture.width &&
                     crop->y >= 0 && crop->y + crop->height <= (float)quad->picture.height;
    const sco_fourcc_info *info = sco_fourcc_find(quad->picture.fourcc);
    return lines_up && is_inside && quad->replaces && quad->color.a == 1 && info &&
           !info->swizzle && (!quad->picture.is_opaque || quads->target.is_opaque) &&
           sco_image_describe(quads->renderer->gpu, quad->picture.image, from, NULL) &&
           sco_image_describe(quads->renderer->gpu, quads->target.image, to, NULL) &&
           from->format == to->format && (from->usage & to->usage & SCO_IMAGE_COPY);
}

static bool keep(sco_wlr_quads *quads, sco_wlr_quad quad, pixman_region32_t *shown)
{
    sco_host *host = quads->renderer->host;
    int count;
    const pixman_box32_t *boxes = pixman_region32_rectangles(shown, &count);
    if (!count)
        return true;
    if (!sco_array_reserve(host, &quads->list, quads->list.count + 1) ||
        !sco_array_reserve(host, &quads->rects, quads->rects.count + (size_t)count) ||
        !pixman_region32_union(&quads->drawn, &quads->drawn, shown))
        return false;
    quad.first_rect = quads->rects.count;
    quad.rect_count = (size_t)count;
    int64_t area = 0;
    for (int i = 0; i < count; i++) {
        sco_rect rect = sco_wlr_rect_of(boxes[i]);
        quads->rects.items[quads->rects.count++] = rect;
        area += (int64_t)rect.width * rect.height;
    }
    quad.is_copy = area >= LEAST_COPIED && could_copy(quads, &quad);
    if (quad.texture)
        quad.texture->references++;
    quads->list.items[quads->list.count++] = quad;
    return true;
}

void sco_wlr_quads_add(sco_wlr_quads *quads, sco_wlr_quad quad, const pixman_region32_t *clip)
{
    if (quad.texture)
        quad.picture = quad.texture->picture;
    quad.replaces |= quad.color.a == 1 && (!quad.picture.image.id || quad.picture.is_opaque);
    pixman_box32_t bounds = find_bounds(quad.matrix, &quads->target);
    if (bounds.x1 == bounds.x2 || bounds.y1 == bounds.y2)
        return;
    pixman_region32_t shown;
    pixman_region32_init_with_extents(&shown, &bounds);
    /* Older releases of pixman leave out the const. */
    if ((clip && !pixman_region32_intersect(&shown, &shown, (pixman_region32_t *)clip)) ||
        !keep(quads, quad, &shown))
        quads->is_short_of_memory = true;
    pixman_region32_fini(&shown);
}

/* The quads of one pass. */
typedef struct run {
    const sco_wlr_quads *quads;
    const sco_wlr_quad *first;
    const sco_wlr_quad *end;
} run;

static sco_wlr_push push_for(const sco_wlr_quad *quad, const sco_wlr_picture *target)
{
    const float *m = quad->matrix;
    float x = 2 / (float)target->width;
    float y = 2 / (float)target->height;
    float u = 1 / (float)SCO_MAX(quad->picture.width, 1);
    float v = 1 / (float)SCO_MAX(quad->picture.height, 1);
    sco_area crop = quad->crop;
    return (sco_wlr_push){
        .axes = {m[0] * x, m[1] * y, m[2] * x, m[3] * y},
        .origin = {m[4] * x - 1, m[5] * y - 1, quad->picture.is_opaque},
        .crop = {crop.x * u, crop.y * v, crop.width * u, crop.height * v},
        /* The centres of the outermost texels that the crop touches. */
        .limits = {(floorf(crop.x) + 0.5f) * u, (floorf(crop.y) + 0.5f) * v,
                   (ceilf(crop.x + crop.width) - 0.5f) * u,
                   (ceilf(crop.y + crop.height) - 0.5f) * v},
        .color = {quad->color.r, quad->color.g, quad->color.b, quad->color.a},
    };
}

static void record_draws(sco_commands *commands, void *user)
{
    const run *drawn = user;
    const sco_wlr_quads *quads = drawn->quads;
    const sco_wlr_renderer *renderer = quads->renderer;
    sco_set_viewport(commands, 0, 0, (float)quads->target.width, (float)quads->target.height);
    for (const sco_wlr_quad *quad = drawn->first; quad < drawn->end; quad++) {
        bool has_image = quad->picture.image.id;
        sco_wlr_push push = push_for(quad, &quads->target);
        sco_set_pipeline(commands, renderer->pipelines[has_image][quad->replaces]);
        sco_push(commands, &push, sizeof push);
        if (has_image)
            sco_bind_image(commands, 0, quad->picture.image, renderer->samplers[quad->filter]);
        for (size_t i = 0; i < quad->rect_count; i++) {
            sco_set_scissor(commands, quads->rects.items[quad->first_rect + i]);
            sco_draw(commands, 4, 1, 0, 0);
        }
    }
}

static void record_copy(sco_commands *commands, void *user)
{
    const run *copied = user;
    const sco_wlr_quad *quad = copied->first;
    for (size_t i = 0; i < quad->rect_count; i++) {
        sco_rect rect = copied->quads->rects.items[quad->first_rect + i];
        sco_region to = {(uint32_t)rect.x, (uint32_t)rect.y};
        sco_region from = {(uint32_t)((float)rect.x - quad->matrix[4] + quad->crop.x),
                           (uint32_t)((float)rect.y - quad->matrix[5] + quad->crop.y),
                           (uint32_t)rect.width, (uint32_t)rect.height};
        sco_copy_image(commands, copied->quads->target.image, &to, quad->picture.image, &from);
    }
}

static void add_pass(sco_frame *frame, run part)
{
    const sco_wlr_quads *quads = part.quads;
    sco_pass_desc *desc =
        SCO_PASS_DESC(.label = "wlroots", .user = &part, .user_size = sizeof part);
    if (part.first->is_copy) {
        desc->copy = true;
        desc->record = record_copy;
        desc->writes[0] = quads->target.image;
    } else {
        desc->record = record_draws;
        desc->colors[0] = (sco_color_target){quads->target.image, SCO_LOAD_KEEP};
        desc->area = sco_wlr_rect_of(quads->drawn.extents);
    }
    sco_pass *pass = sco_frame_add_pass(frame, desc);
    for (const sco_wlr_quad *quad = part.first; quad < part.end; quad++)
        sco_pass_read(pass, quad->picture.image);
}

void sco_wlr_quads_draw(const sco_wlr_quads *quads, sco_frame *frame)
{
    if (quads->is_short_of_memory) {
        sco_error error;
        sco_fail_memory(&error);
        sco_frame_fail(frame, &error);
    }
    const sco_wlr_quad *list = quads->list.items;
    for (size_t first = 0, end = 1; first < quads->list.count; first = end++) {
        while (end < quads->list.count && !list[first].is_copy && !list[end].is_copy)
            end++;
        add_pass(frame, (run){quads, &list[first], &list[end]});
    }
}

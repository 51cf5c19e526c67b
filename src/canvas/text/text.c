/* Lays text out in lines, and makes an item of each glyph. */
#include <limits.h>
#include <string.h>

#include "base/desc.h"
#include "canvas/canvas.h"
#include "canvas/text/typesetter.h"

void sco_typesetter_destroy(struct sco_typesetter *typesetter)
{
    if (!typesetter)
        return;
    sco_host *host = typesetter->paragraph.host;
    sco_paragraph_finish(&typesetter->paragraph);
    sco_glyphs_finish(&typesetter->glyphs);
    sco_fonts_finish(&typesetter->fonts);
    sco_free(host, typesetter);
}

static bool need_typesetter(sco_canvas *canvas, sco_error *error)
{
    if (canvas->typesetter)
        return true;
    struct sco_typesetter *typesetter = SCO_NEW(canvas->host, struct sco_typesetter);
    if (!typesetter)
        return sco_fail_memory(error);
    typesetter->paragraph.host = canvas->host;
    sco_glyphs_init(&typesetter->glyphs, canvas->gpu);
    if (!sco_fonts_init(&typesetter->fonts, canvas->host, error)) {
        sco_typesetter_destroy(typesetter);
        return false;
    }
    canvas->typesetter = typesetter;
    return true;
}

sco_font sco_font_get(sco_canvas *canvas, const sco_font_desc *given, sco_error *error)
{
    sco_font_desc desc;
    if (!sco_desc_read(&desc, given, error) || !need_typesetter(canvas, error))
        return (sco_font){0};
    const sco_font_family *family = sco_fonts_open(&canvas->typesetter->fonts, &desc, error);
    return family ? family->handle : (sco_font){0};
}

typedef struct text_job {
    sco_canvas *canvas;
    sco_text_desc desc;
    bool draws;
    sco_font_family *family;
    float ascent;
    float line_height;
    sco_area box; /* of the lines so far */

    uint32_t glyph_size; /* in steps */
    float stretch;       /* from a glyph's texels to the canvas's units */
    bool snaps;          /* glyphs go texel for pixel */
} text_job;

static void choose_glyph_size(text_job *job)
{
    const sco_affine *transform = &job->canvas->transform;
    float scale =
        fmaxf(hypotf(transform->x.x, transform->x.y), hypotf(transform->y.x, transform->y.y));
    float pixels = job->desc.size * scale;
    job->glyph_size =
        (uint32_t)roundf(SCO_CLAMP(pixels, 1.0f, (float)SCO_LARGEST_GLYPH) * SCO_GLYPH_STEPS);
    job->stretch = job->desc.size * SCO_GLYPH_STEPS / (float)job->glyph_size;
    job->snaps = pixels >= 1 && pixels <= SCO_LARGEST_GLYPH && transform->x.x == scale &&
                 transform->y.y == scale;
}

static bool is_near_clip(const text_job *job, sco_point pen)
{
    float reach = 4 * job->desc.size; /* farther than any glyph lies from its pen */
    sco_bounds around = {pen.x - reach, pen.y - reach, pen.x + reach, pen.y + reach};
    return !sco_bounds_is_empty(sco_bounds_meet(
        sco_canvas_clip(job->canvas).bounds, sco_affine_bounds(&job->canvas->transform, around)));
}

static bool add_glyph(const text_job *job, const sco_placed_glyph *placed, sco_point pen,
                      sco_error *error)
{
    sco_canvas *canvas = job->canvas;
    sco_affine frame = sco_affine_within(&canvas->transform,
                                         (sco_affine){{job->stretch, 0}, {0, job->stretch}, pen});
    uint32_t shift = 0;
    if (job->snaps) {
        float steps = roundf(frame.origin.x * SCO_GLYPH_STEPS);
        frame =
            (sco_affine){{1, 0}, {0, 1}, {floorf(steps / SCO_GLYPH_STEPS), roundf(frame.origin.y)}};
        shift = (uint32_t)(steps - frame.origin.x * SCO_GLYPH_STEPS);
    }
    sco_glyphs *glyphs = &canvas->typesetter->glyphs;
    const sco_glyph *glyph =
        sco_glyph_get(glyphs, placed->face, placed->glyph, job->glyph_size, shift, error);
    if (!glyph || !glyph->width)
        return glyph != NULL;

    float width = (float)glyph->width;
    float height = (float)glyph->height;
    sco_color color = job->desc.color;
    if (glyph->is_color)
        color = (sco_color){color.a, color.a, color.a, color.a};
    sco_canvas_item item = sco_item_make(
        &frame, sco_bounds_of((sco_area){(float)glyph->left, (float)glyph->top, width, height}),
        color);
    sco_item_map_texels(&item,
                        sco_bounds_of((sco_area){(float)glyph->x, (float)glyph->y, width, height}));
    if (glyph->is_color)
        sco_item_add(canvas, &item, SCO_ITEM_IMAGE, &(sco_canvas_source){glyphs->colors.image});
    else
        sco_item_add(canvas, &item, SCO_ITEM_GLYPH, NULL);
    return true;
}

/* Adds the line that was last shaped. */
static bool add_line(text_job *job, sco_error *error)
{
    const sco_paragraph *line = &job->canvas->typesetter->paragraph;
    const sco_text_desc *desc = &job->desc;
    float width = line->width * desc->size;
    float left = desc->x - width * (float)desc->align / 2;
    float baseline = desc->y + job->box.height + job->ascent;
    job->box = (sco_area){fminf(job->box.x, left), desc->y, fmaxf(job->box.width, width),
                          job->box.height + job->line_height};
    SCO_EACH (glyph, &line->glyphs) {
        sco_point pen = {left + glyph->x * desc->size, baseline + glyph->y * desc->size};
        if (job->draws && is_near_clip(job, pen) && !add_glyph(job, glyph, pen, error))
            return false;
    }
    return true;
}

static bool add_paragraph(text_job *job, const char *text, size_t length, sco_error *error)
{
    struct sco_typesetter *typesetter = job->canvas->typesetter;
    sco_paragraph *paragraph = &typesetter->paragraph;
    if (length > INT_MAX)
        return sco_fail(error, SCO_ERROR_LIMIT, "a line is longer than 2 GB");
    if (!sco_paragraph_set(paragraph, &typesetter->fonts, job->family, text, (int)length) ||
        !sco_paragraph_shape(paragraph, 0, (uint32_t)paragraph->characters.count))
        return sco_fail_memory(error);
    float most = job->desc.wrap / job->desc.size;
    if (most <= 0 || paragraph->width <= most)
        return add_line(job, error);

    sco_paragraph_keep_advances(paragraph);
    for (uint32_t start = 0, next; start < paragraph->characters.count; start = next) {
        if (!sco_paragraph_shape(paragraph, start,
                                 sco_paragraph_break(paragraph, start, most, &next)))
            return sco_fail_memory(error);
        if (!add_line(job, error))
            return false;
    }
    return true;
}

static bool start_job(text_job *job, const sco_text_desc *given, sco_error *error)
{
    sco_text_desc *desc = &job->desc;
    if (!sco_desc_read(desc, given, error) ||
        !SCO_CHECK_FINITE(error, desc->x, desc->y, desc->size, desc->wrap,
                          SCO_CHANNELS(desc->color)))
        return false;
    if (!desc->text || desc->size < 0 || (unsigned)desc->align > SCO_ALIGN_RIGHT)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "it is NULL, or has a negative size or an unknown alignment");
    desc->length = SCO_OR(desc->length, strlen(desc->text));
    desc->size = SCO_OR(desc->size, 16);

    if (!need_typesetter(job->canvas, error))
        return false;
    job->family = sco_fonts_find(&job->canvas->typesetter->fonts, desc->font, error);
    if (!job->family)
        return false;
    if (job->draws)
        sco_glyphs_hold(&job->canvas->typesetter->glyphs);
    hb_font_extents_t extents;
    hb_font_get_extents_for_direction(job->family->first->shaper, HB_DIRECTION_LTR, &extents);
    float unit = desc->size / job->family->first->em;
    job->ascent = (float)extents.ascender * unit;
    job->line_height = (float)(extents.ascender - extents.descender + extents.line_gap) * unit;
    job->box.x = desc->x;
    choose_glyph_size(job);
    return true;
}

static bool add_paragraphs(text_job *job, sco_error *error)
{
    const char *end = job->desc.text + job->desc.length;
    for (const char *next = job->desc.text; next;) {
        const char *stop = memchr(next, '\n', (size_t)(end - next));
        if (!add_paragraph(job, next, (size_t)(SCO_OR(stop, end) - next), error))
            return false;
        next = stop ? stop + 1 : NULL;
    }
    return true;
}

static sco_area run_job(text_job job, const sco_text_desc *given)
{
    sco_error error;
    if (start_job(&job, given, &error) && add_paragraphs(&job, &error))
        return job.box;
    sco_canvas_fail(job.canvas, "text", &error);
    return (sco_area){0};
}

sco_area sco_canvas_text(sco_canvas *canvas, const sco_text_desc *desc)
{
    return run_job((text_job){canvas, .draws = true}, desc);
}

sco_area sco_canvas_measure(sco_canvas *canvas, const sco_text_desc *desc)
{
    return run_job((text_job){canvas}, desc);
}

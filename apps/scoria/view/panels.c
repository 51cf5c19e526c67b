/* The file's name, the progress bar, errors, toasts and the help sheet. */
#include <stdio.h>
#include <string.h>

#include "view/paint.h"

#define COLUMN_WIDTH 256.0f
#define KEYS_WIDTH 98.0f
#define LINE_HEIGHT 26.0f
#define SHEET_PADDING 24.0f

short_text count_text(uint64_t count)
{
    short_text result;
    if (count < 10000)
        snprintf(result.text, sizeof result.text, "%u", (unsigned)count);
    else if (count < 999500)
        snprintf(result.text, sizeof result.text, "%.3g k", (double)count / 1e3);
    else
        snprintf(result.text, sizeof result.text, "%.2f M", (double)count / 1e6);
    return result;
}

/* Only a model that is still the current one is described under its name. */
static void describe_file(const viewer *view, char *text, size_t size)
{
    const playlist *files = &view->files;
    const char *path = playlist_current(files);
    const sco_model *model = shown_model(view);
    const char *shown = model ? view->model->path : NULL;
    bool is_shown = model && (path && shown ? strcmp(path, shown) == 0 : path == shown);

    /* The built-in scene has more than its model. */
    sco_content_stats counts = {sizeof counts, model ? model->triangle_count : 0};
    if (view->stage.model.extras)
        sco_scene_stats(view->stage.scene, &counts, NULL);

    char place[64] = "";
    if (files->models.count > 1)
        snprintf(place, sizeof place, "%zu of %zu  ·  ", files->index + 1, files->models.count);
    char warnings[32] = "";
    if (is_shown && model->warning_count)
        snprintf(warnings, sizeof warnings, "  ·  %u warning%s", model->warning_count,
                 model->warning_count == 1 ? "" : "s");
    if (is_shown)
        snprintf(text, size, "%s%s triangle%s%s%s", place, count_text(counts.triangles).text,
                 counts.triangles == 1 ? "" : "s", warnings,
                 view->controls.is_flying ? "  ·  flying" : "");
    else if (fetch_pending(&view->loads, FETCH_MODEL))
        snprintf(text, size, "%sloading", place);
    else
        snprintf(text, size, "%snot loaded%s%s", place, shown ? "; showing " : "",
                 shown ? path_name(shown) : "");
    make_printable(text);
}

static void paint_caption(const painter *paint, const viewer *view)
{
    const char *path = playlist_current(&view->files);
    if (!path && view->files.sources.count)
        path = view->files.sources.items[0];
    char name[256];
    snprintf(name, sizeof name, "%s",
             !path                ? "Built-in scene"
             : path_name(path)[0] ? path_name(path)
                                  : path);
    make_printable(name);
    char detail[400];
    describe_file(view, detail, sizeof detail);

    float left = MARGIN + PADDING;
    sco_text_desc *title = SCO_TEXT_DESC(.text = name, .font = paint->stage->bold,
                                         .size = TEXT_SIZE, .x = left, .y = MARGIN + 9);
    sco_text_desc *below =
        SCO_TEXT_DESC(.text = detail, .size = SMALL_SIZE, .x = left, .y = MARGIN + 28);
    float width = fmaxf(measure_text(paint, title).width, measure_text(paint, below).width);
    width = fminf(width, paint->width - 2 * left);
    if (width <= 0)
        return;
    paint_panel(paint, (sco_area){MARGIN, MARGIN, width + 2 * PADDING, 50}, COLOR_PANEL);
    sco_canvas_push_clip(paint->stage->canvas, (sco_area){left - 1, MARGIN, width + 2, 50}, 0);
    paint_text(paint, title, COLOR_TEXT);
    paint_text(paint, below, COLOR_FAINT);
    sco_canvas_pop_clip(paint->stage->canvas);
}

/* It ends at `right`. Returns its width. */
static float paint_key(const painter *paint, const char *name, size_t length, float right, float y)
{
    sco_text_desc *text = SCO_TEXT_DESC(.text = name, .length = length, .size = SMALL_SIZE,
                                        .align = SCO_ALIGN_CENTER);
    sco_area size = measure_text(paint, text);
    float width = fmaxf(size.width + 9, 20);
    float x = right - width;
    sco_canvas_rect(paint->stage->canvas, SCO_SHAPE_DESC(.box = {x, y, width, 20}, .radius = 4,
                                                         .color = sco_rgba(0x2c2f36ff), .border = 1,
                                                         .border_color = sco_rgba(0x444852ff)));
    text->x = x + width / 2;
    text->y = y + floorf((20 - size.height) / 2);
    paint_text(paint, text, COLOR_TEXT);
    return width;
}

static void paint_hint(const painter *paint)
{
    float y = paint->height - MARGIN - 20;
    paint_key(paint, "H", 1, MARGIN + 20, y);
    float x = MARGIN + 27;
    paint_text(paint, SCO_TEXT_DESC(.text = "Keys", .size = SMALL_SIZE, .x = x, .y = y + 3),
               COLOR_FAINT);
}

/* Along the top edge, or in the middle while there is nothing else to see. */
static void paint_progress(const painter *paint, const viewer *view)
{
    float done = fmaxf((float)view->percent / 100, 0.04f);
    sco_area track = {0, 0, paint->width, 3};
    if (!has_picture(view)) {
        float width = fminf(240, paint->width - 2 * MARGIN);
        track = (sco_area){floorf((paint->width - width) / 2), floorf(paint->height / 2), width, 4};
        paint_text(paint,
                   SCO_TEXT_DESC(.text = "Loading", .size = TEXT_SIZE, .x = paint->width / 2,
                                 .y = track.y - 28, .align = SCO_ALIGN_CENTER),
                   COLOR_FAINT);
    }
    float radius = has_picture(view) ? 0 : 2;
    paint_box(paint, track, radius, COLOR_EDGE);
    track.width *= done;
    paint_box(paint, track, radius, COLOR_ACCENT);
}

/* Returns where a panel above it would end. */
static float paint_problem(const painter *paint, const char *message, float bottom)
{
    const float indent = 30;
    sco_text_desc *text =
        SCO_TEXT_DESC(.text = message, .size = TEXT_SIZE,
                      .wrap = fmaxf(fminf(560, paint->width - 2 * MARGIN - indent - PADDING), 40));
    sco_area box = measure_text(paint, text);
    box.width += indent + PADDING;
    box.height += 2 * PADDING;
    box.x = floorf((paint->width - box.width) / 2);
    box.y = bottom - box.height;
    paint_panel(paint, box, 0x2a1416f4);
    paint_box(paint, (sco_area){box.x + PADDING, box.y + PADDING, 4, box.height - 2 * PADDING}, 2,
              COLOR_ERROR);
    text->x = box.x + indent - 3;
    text->y = box.y + PADDING;
    paint_text(paint, text, COLOR_TEXT);
    return box.y - 8;
}

static void paint_toast(const painter *paint, const char *message, float bottom)
{
    sco_text_desc *text = SCO_TEXT_DESC(.text = message, .size = TEXT_SIZE);
    sco_area size = measure_text(paint, text);
    sco_area box = {floorf((paint->width - size.width) / 2) - 16, bottom - size.height - 16,
                    size.width + 32, size.height + 16};
    paint_panel(paint, box, COLOR_PANEL);
    text->x = box.x + 16;
    text->y = box.y + 8;
    paint_text(paint, text, COLOR_TEXT);
}

static void paint_help_line(const painter *paint, const help_line *line, float x, float y)
{
    if (!line->keys) {
        paint_text(paint,
                   SCO_TEXT_DESC(.text = line->text, .font = paint->stage->bold, .size = TEXT_SIZE,
                                 .x = x + KEYS_WIDTH, .y = y),
                   COLOR_ACCENT);
        return;
    }
    paint_text(paint,
               SCO_TEXT_DESC(.text = line->text, .size = 12, .x = x + KEYS_WIDTH, .y = y + 3),
               COLOR_TEXT);
    float right = x + KEYS_WIDTH - 9;
    for (size_t end = strlen(line->keys); end;) {
        size_t start = end;
        while (start && line->keys[start - 1] != '\t')
            start--;
        right -= paint_key(paint, line->keys + start, end - start, right, y) + 3;
        end = start ? start - 1 : 0;
    }
}

/* A column for each heading. The sheet shrinks to fit a small window. */
static void paint_help(const painter *paint, float scale)
{
    float columns = 0, rows = 0, row = 0;
    for (const help_line *line = help_lines; line->text; line++) {
        columns += line->keys ? 0 : 1;
        row = line->keys ? row + 1 : 1;
        rows = fmaxf(rows, row);
    }
    sco_area sheet = {0, 0, columns * COLUMN_WIDTH + 2 * SHEET_PADDING,
                      rows * LINE_HEIGHT + 2 * SHEET_PADDING - 6};
    float fit = fminf(1, 0.96f * fminf(paint->width / sheet.width, paint->height / sheet.height));
    float left = floorf((paint->width - sheet.width * fit) / 2 * scale);
    float top = floorf((paint->height - sheet.height * fit) / 2 * scale);
    sco_canvas_set_transform(paint->stage->canvas,
                             (float[]){scale * fit, 0, 0, scale * fit, left, top});

    paint_panel(paint, sheet, COLOR_SHEET);
    float x = SHEET_PADDING - COLUMN_WIDTH, y = 0;
    for (const help_line *line = help_lines; line->text; line++) {
        x += line->keys ? 0 : COLUMN_WIDTH;
        y = line->keys ? y + LINE_HEIGHT : SHEET_PADDING;
        paint_help_line(paint, line, x, y);
    }
}

void paint_panels(const painter *paint, const viewer *view)
{
    if (!view->hides_panels) {
        paint_caption(paint, view);
        paint_hint(paint);
    }
    if (view->percent >= 0)
        paint_progress(paint, view);
    float bottom = paint->height - 2 * MARGIN - paint_timeline(paint, view);
    if (view->problem.code != SCO_OK)
        bottom = paint_problem(paint, view->problem.message, bottom - 2 * MARGIN);
    if (view->toast[0] && !view->hides_panels)
        paint_toast(paint, view->toast, bottom);
    if (view->shows_help)
        paint_help(paint, (float)view->shape.scale);
}

/* Frame times and the device's figures. */
#include <stdarg.h>
#include <stdio.h>

#include "figures.h"
#include "view/paint.h"

#define INNER_WIDTH (2.0f * HISTORY_SIZE)
#define GRAPH_HEIGHT 40.0f
#define HEAD_HEIGHT 78.0f
#define ROW_HEIGHT 16.0f
#define GAP 7.0f

enum {
    MOST_ROWS = 24,
    MOST_PASS_ROWS = 16,
    MEAN_MILLISECONDS = 500,
};

typedef struct figure_row {
    char name[28];
    char value[32];
    bool is_inner;
    bool follows_gap;
} figure_row;

typedef struct figure_table {
    figure_row rows[MOST_ROWS];
    size_t count;
} figure_table;

PRINTF_LIKE(3)
static figure_row *add_row(figure_table *table, const char *name, const char *format, ...)
{
    figure_row *row = &table->rows[table->count++];
    snprintf(row->name, sizeof row->name, "%s", name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row->value, sizeof row->value, format, arguments);
    va_end(arguments);
    return row;
}

static void add_pass(void *user, const sco_pass_stats *pass)
{
    figure_table *table = user;
    if (table->count < MOST_PASS_ROWS)
        add_row(table, pass->label, "%.2f ms", pass->gpu_ms)->is_inner = true;
}

static void fill_table(figure_table *table, const viewer *view, const sco_stats *stats)
{
    add_row(table, "CPU", "%.2f ms", stats->cpu.last);
    if (sco_gpu_info(view->stage.gpu)->features & SCO_FEATURE_TIMESTAMPS) {
        add_row(table, "GPU", "%.2f ms", stats->gpu.last);
        sco_gpu_pass_stats(view->stage.gpu, add_pass, table);
    }
    sco_content_stats scene = {.struct_size = sizeof scene};
    sco_scene_stats(view->stage.scene, &scene, NULL);
    add_row(table, "Draws", "%s", count_text(stats->draws).text)->follows_gap = true;
    add_row(table, "Triangles", "%s", count_text(scene.triangles).text);
    add_row(table, "Instances", "%s", count_text(scene.instances).text);
    add_row(table, "Memory", "%.1f MB", (double)stats->memory_used / 1e6);
    add_row(table, "Size", "%u×%u", view->look.size.width, view->look.size.height);
}

/* `age` 0 is the newest. */
static float frame_time(const frame_history *history, size_t age)
{
    return history->milliseconds[(history->count - 1 - age) % HISTORY_SIZE];
}

static size_t frames_known(const frame_history *history)
{
    return history->count < HISTORY_SIZE ? history->count : HISTORY_SIZE;
}

/* The top is a power of two times the refresh, so that the scale seldom changes. */
static void paint_graph(const painter *paint, const viewer *view, sco_area box)
{
    const frame_history *history = &view->history;
    size_t count = frames_known(history);
    float refresh = view->shape.refresh_rate > 0 ? 1000 / (float)view->shape.refresh_rate : 16.7f;
    float mean = 0;
    for (size_t age = 0; age < count; age++)
        mean += frame_time(history, age) / (float)count;
    float top = refresh * exp2f(ceilf(log2f(fmaxf(1.5f * mean / refresh, 0.01f))));

    paint_box(paint, box, 3, COLOR_WELL);
    for (size_t age = 0; age < count; age++) {
        float time = frame_time(history, age);
        float height = fmaxf(fminf(time / top, 1) * box.height, 1);
        sco_area bar = {box.x + box.width - 2 * (float)(age + 1), box.y + box.height - height, 2,
                        height};
        paint_box(paint, bar, 0, time > 1.5f * refresh ? COLOR_ACCENT : 0x6fc28bffu);
    }
}

/* A frame after a rest does not wait for the device, so the device's time is a lower bound. */
static void paint_rate(const painter *paint, const viewer *view, double gpu_time, float x, float y)
{
    size_t count = 0;
    double sum = 0;
    while (count < frames_known(&view->history) && sum < MEAN_MILLISECONDS)
        sum += frame_time(&view->history, count++);
    double mean = fmax(count ? sum / (double)count : 0, gpu_time);

    char text[48];
    snprintf(text, sizeof text, mean > 100 ? "%.1f fps" : "%.0f fps", mean > 0 ? 1000 / mean : 0);
    paint_text(paint,
               SCO_TEXT_DESC(.text = text, .font = paint->stage->bold, .size = 17, .x = x, .y = y),
               COLOR_TEXT);
    snprintf(text, sizeof text, "%s  ·  %.1f ms", view->look.uncapped ? "uncapped" : "vsync", mean);
    paint_text(paint,
               SCO_TEXT_DESC(.text = text, .size = SMALL_SIZE, .x = x + INNER_WIDTH, .y = y + 5,
                             .align = SCO_ALIGN_RIGHT),
               COLOR_FAINT);
}

void paint_overlay(const painter *paint, const viewer *view)
{
    sco_stats stats = figures_read(view->stage.gpu);
    figure_table table = {0};
    fill_table(&table, view, &stats);

    float x = floorf(paint->width) - MARGIN - PADDING - INNER_WIDTH;
    float y = MARGIN + PADDING - 2;
    float height = HEAD_HEIGHT + (float)table.count * ROW_HEIGHT + GAP + 2 * PADDING - 5;
    paint_panel(paint, (sco_area){x - PADDING, MARGIN, INNER_WIDTH + 2 * PADDING, height},
                COLOR_PANEL);
    paint_rate(paint, view, stats.gpu.last, x, y);
    paint_graph(paint, view, (sco_area){x, y + 28, INNER_WIDTH, GRAPH_HEIGHT});

    y += HEAD_HEIGHT;
    for (size_t i = 0; i < table.count; i++) {
        const figure_row *row = &table.rows[i];
        y += row->follows_gap ? GAP : 0;
        paint_text(paint,
                   SCO_TEXT_DESC(.text = row->name, .size = SMALL_SIZE,
                                 .x = x + (row->is_inner ? 10.0f : 0.0f), .y = y),
                   COLOR_FAINT);
        paint_text(paint,
                   SCO_TEXT_DESC(.text = row->value, .font = paint->stage->mono, .size = SMALL_SIZE,
                                 .x = x + INNER_WIDTH, .y = y, .align = SCO_ALIGN_RIGHT),
                   row->is_inner ? COLOR_FAINT : COLOR_TEXT);
        y += ROW_HEIGHT;
    }
}

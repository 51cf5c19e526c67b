/* The panel that shows and sets an animation's time. */
#include <stdio.h>

#include "view/paint.h"

#define PANEL_HEIGHT 44.0f
#define BUTTON_WIDTH 40.0f
#define HINT_ROOM 72.0f

typedef struct timeline_layout {
    sco_area panel; /* all zero while it does not show */
    sco_area track;
} timeline_layout;

static timeline_layout lay_out(const viewer *view)
{
    float width = (float)(view->look.size.width / view->shape.scale);
    float height = (float)(view->look.size.height / view->shape.scale);
    float wide = floorf(fminf(640, width - 2 * HINT_ROOM));
    if (!view->play.clip_count || view->hides_panels || wide < 2 * BUTTON_WIDTH)
        return (timeline_layout){0};
    sco_area panel = {floorf((width - wide) / 2), floorf(height) - MARGIN - PANEL_HEIGHT, wide,
                      PANEL_HEIGHT};
    sco_area track = {panel.x + BUTTON_WIDTH, panel.y + 29, wide - BUTTON_WIDTH - 16, 4};
    return (timeline_layout){panel, track};
}

timeline_place place_timeline(const viewer *view)
{
    timeline_layout layout = lay_out(view);
    sco_area panel = layout.panel;
    double scale = view->shape.scale;
    return (timeline_place){
        .left = scale * panel.x,
        .right = scale * (panel.x + panel.width),
        .top = scale * panel.y,
        .bottom = scale * (panel.y + panel.height),
        .button_end = scale * (layout.track.x - 8),
        .track_start = scale * layout.track.x,
        .track_length = scale * layout.track.width,
    };
}

/* It shows what a click will do. */
static void paint_button(const painter *paint, bool is_paused, float x, float y)
{
    if (!is_paused) {
        paint_box(paint, (sco_area){x - 5, y - 6, 4, 12}, 1, COLOR_TEXT);
        paint_box(paint, (sco_area){x + 2, y - 6, 4, 12}, 1, COLOR_TEXT);
        return;
    }
    /* Lines from a corner and along the far side fill a triangle, and have smooth edges. */
    const sco_point corners[] = {{x - 3, y - 5}, {x - 3, y + 5}, {x + 5, y}, {x - 3, y}};
    static const int ends[][2] = {{0, 1}, {0, 2}, {1, 2}, {3, 2}};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        sco_canvas_line(paint->stage->canvas,
                        SCO_LINE_DESC(.from = corners[ends[i][0]], .to = corners[ends[i][1]],
                                      .width = 3.5f, .color = sco_rgba(COLOR_TEXT), .round = true));
}

static void paint_labels(const painter *paint, const playback *play, sco_area row)
{
    char text[256];
    snprintf(text, sizeof text, "%.2f / %.2f s", play->time, playback_duration(play));
    sco_area time =
        paint_text(paint,
                   SCO_TEXT_DESC(.text = text, .font = paint->stage->mono, .size = SMALL_SIZE,
                                 .x = row.x + row.width, .y = row.y, .align = SCO_ALIGN_RIGHT),
                   COLOR_FAINT);

    const char *name = play->clips[play->clip].name;
    int length = play->clip_count > 1 ? snprintf(text, sizeof text, "%u of %u  ·  ", play->clip + 1,
                                                 play->clip_count)
                                      : 0;
    snprintf(text + length, sizeof text - (size_t)length, "%s", name[0] ? name : "Animation");
    row.width = fmaxf(row.width - time.width - 8, 0);
    sco_canvas_push_clip(paint->stage->canvas, row, 0);
    paint_text(paint, SCO_TEXT_DESC(.text = text, .size = SMALL_SIZE, .x = row.x, .y = row.y),
               COLOR_TEXT);
    sco_canvas_pop_clip(paint->stage->canvas);
}

float paint_timeline(const painter *paint, const viewer *view)
{
    timeline_layout layout = lay_out(view);
    sco_area panel = layout.panel, track = layout.track;
    if (panel.width == 0)
        return 0;
    const playback *play = &view->play;
    paint_panel(paint, panel, COLOR_PANEL);
    paint_button(paint, play->is_paused, panel.x + BUTTON_WIDTH / 2, panel.y + PANEL_HEIGHT / 2);
    paint_labels(paint, play, (sco_area){track.x, panel.y + 8, track.width, 16});

    paint_box(paint, track, 2, COLOR_EDGE);
    track.width *= play->time > 0 ? (float)(play->time / playback_duration(play)) : 0;
    paint_box(paint, track, 2, COLOR_ACCENT);
    paint_box(paint, (sco_area){track.x + track.width - 5, track.y - 3, 10, 10}, 5, COLOR_TEXT);
    return PANEL_HEIGHT;
}

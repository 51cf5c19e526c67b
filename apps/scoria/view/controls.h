/* What the pointer and the keys mean. Pure: events go in, and moves and actions come out. */
#pragma once

#include "view/events.h"
#include "view/rig.h"

typedef enum view_action {
    ACTION_NONE,
    ACTION_MOVED, /* the rig was changed */
    ACTION_SPEED, /* `fly_speed` was changed */
    ACTION_FIT,
    ACTION_RESET,
    ACTION_FLY,
    ACTION_CAMERA,
    ACTION_ORTHOGRAPHIC,
    ACTION_PREVIOUS,
    ACTION_NEXT,
    ACTION_RELOAD,
    ACTION_SCREENSHOT,
    ACTION_DEBUG_VIEW, /* the key's place is a digit from 1, which says which */
    ACTION_WIREFRAME,
    ACTION_GRID,
    ACTION_BACKGROUND,
    ACTION_TONE_MAPPER,
    ACTION_DARKER,
    ACTION_BRIGHTER,
    ACTION_MSAA,
    ACTION_ANISOTROPY,
    ACTION_DEPTH_TEST,
    ACTION_SHADOWS,
    ACTION_GROUND,
    ACTION_OCCLUSION,
    ACTION_BLOOM,
    ACTION_REFINE,
    ACTION_PAUSE,
    ACTION_SCRUB, /* `scrubbed` was changed */
    ACTION_STEP_BACK,
    ACTION_STEP,
    ACTION_PREVIOUS_CLIP,
    ACTION_NEXT_CLIP,
    ACTION_VSYNC,
    ACTION_OVERLAY,
    ACTION_INTERFACE,
    ACTION_FULL_SCREEN,
    ACTION_HELP,
    ACTION_DISMISS,
    ACTION_QUIT,
} view_action;

/* In pixels. It has no area while it does not show. */
typedef struct timeline_place {
    double left;
    double right;
    double top;
    double bottom;
    double button_end;
    double track_start;
    double track_length;
} timeline_place;

typedef struct view_controls {
    double width; /* of the window, in pixels */
    double height;
    bool is_flying;
    double fly_speed; /* in stops above the usual */

    timeline_place timeline;
    bool is_scrubbing;
    double scrubbed; /* how far along the timeline, from 0 to 1 */

    pointer_button dragging;
    double x;
    double y;
    unsigned held; /* a bit for each key that flies */
    bool shift;
} view_controls;

view_action controls_handle(view_controls *controls, const input_event *event, camera_rig *rig);
/* Moves the rig as the keys that are held do in this time. */
void controls_fly(const view_controls *controls, double seconds, camera_rig *rig);

/* A line of the help sheet: a heading if it has no keys. The list ends with one that is empty. */
typedef struct help_line {
    const char *keys; /* parted by tabs */
    const char *text;
} help_line;
extern const help_line help_lines[];

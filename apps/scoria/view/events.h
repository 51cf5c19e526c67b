/* What a window reports, free of any toolkit. */
#pragma once

#include <stdbool.h>

typedef enum event_kind {
    EVENT_NONE, /* only ends a wait */
    EVENT_QUIT,
    EVENT_REDRAW, /* the window was uncovered, resized or moved to another screen */
    EVENT_UNFOCUS,
    EVENT_PRESS,
    EVENT_RELEASE,
    EVENT_MOTION,
    EVENT_WHEEL,
    EVENT_KEY_DOWN,
    EVENT_KEY_UP,
    EVENT_DROP, /* one of the paths that were dropped together */
    EVENT_DROP_END,
} event_kind;

typedef enum pointer_button {
    BUTTON_NONE,
    BUTTON_LEFT,
    BUTTON_MIDDLE,
    BUTTON_RIGHT,
} pointer_button;

/* Other keys are their ASCII character, without Shift. */
enum {
    KEY_LEFT = 256,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_F1,
    KEY_F11,
    KEY_ESCAPE,
};

typedef struct input_event {
    event_kind kind;
    bool shift;
    bool control;

    double x; /* the pointer, in pixels from the top left */
    double y;
    pointer_button button;
    int clicks;
    double notches; /* of the wheel, away from the user */

    int key;   /* what its label says */
    int place; /* the key that a US keyboard has there */
    bool is_repeat;

    const char *path; /* valid until the next event */
} input_event;

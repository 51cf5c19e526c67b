#include "view/controls.h"

#include <string.h>

/* Degrees for a drag of half the window's height. */
static const double orbit_rate = 90;
/* What a notch of the wheel multiplies the distance by. */
static const double zoom_step = 0.85;
/* In sizes of the model a second. */
static const double fly_rate = 0.4;
/* Right, left, up, down, ahead and back. */
static const char fly_keys[] = "daeqws";

static const struct {
    int key;
    view_action action;
    bool repeats;
} bindings[] = {
    {'f', ACTION_FIT},
    {KEY_HOME, ACTION_RESET},
    {'\t', ACTION_FLY},
    {'c', ACTION_CAMERA},
    {'o', ACTION_ORTHOGRAPHIC},
    {KEY_LEFT, ACTION_PREVIOUS, true},
    {KEY_RIGHT, ACTION_NEXT, true},
    {'r', ACTION_RELOAD},
    {'p', ACTION_SCREENSHOT},
    {'x', ACTION_WIREFRAME},
    {'g', ACTION_GRID},
    {'b', ACTION_BACKGROUND},
    {'t', ACTION_TONE_MAPPER},
    {'-', ACTION_DARKER, true},
    {'+', ACTION_BRIGHTER, true},
    {'=', ACTION_BRIGHTER, true},
    {'m', ACTION_MSAA},
    {'n', ACTION_ANISOTROPY},
    {'z', ACTION_DEPTH_TEST},
    {'l', ACTION_SHADOWS},
    {'j', ACTION_GROUND},
    {'k', ACTION_OCCLUSION},
    {'y', ACTION_BLOOM},
    {'\r', ACTION_REFINE},
    {' ', ACTION_PAUSE},
    {',', ACTION_STEP_BACK, true},
    {'.', ACTION_STEP, true},
    {KEY_UP, ACTION_PREVIOUS_CLIP},
    {KEY_DOWN, ACTION_NEXT_CLIP},
    {'v', ACTION_VSYNC},
    {'i', ACTION_OVERLAY},
    {'u', ACTION_INTERFACE},
    {KEY_F11, ACTION_FULL_SCREEN},
    {'h', ACTION_HELP},
    {'/', ACTION_HELP},
    {KEY_F1, ACTION_HELP},
    {KEY_ESCAPE, ACTION_DISMISS},
};

const help_line help_lines[] = {
    {NULL, "Camera"},
    {"Drag", "Orbit, or look around"},
    {"Right drag", "Pan"},
    {"Wheel", "Zoom, or set the speed"},
    {"F", "Fit the model"},
    {"Home", "Back to the first view"},
    {"Tab", "Fly mode"},
    {"W\tA\tS\tD", "Fly; faster with Shift"},
    {"Q\tE", "Fly down and up"},
    {"C", "The file's cameras"},
    {"O", "Orthographic"},

    {NULL, "Picture"},
    {"1\t2\t3", "Shaded, normals, UVs"},
    {"4\t5\t6", "Colour, roughness, mips"},
    {"X", "Wireframe"},
    {"G", "Grid and axes"},
    {"B", "Background"},
    {"T", "Tone mapper"},
    {"−\t+", "Exposure"},
    {"M", "MSAA"},
    {"N", "Anisotropy"},
    {"Z", "Depth test"},

    {NULL, "Motion and light"},
    {"Space", "Play or pause"},
    {",\t.", "Previous and next frame"},
    {"↑\t↓", "Previous and next clip"},
    {"L", "Shadows"},
    {"J", "Ground"},
    {"K", "Ambient occlusion"},
    {"Y", "Bloom"},
    {"Enter", "Refine while at rest"},

    {NULL, "Files and window"},
    {"←\t→", "Previous and next model"},
    {"Drop", "A model or environment"},
    {"R", "Reload"},
    {"P", "Screenshot"},
    {"I", "Frame times and figures"},
    {"V", "Vsync or uncapped"},
    {"U", "Hide the panels"},
    {"F11", "Full screen"},
    {"H", "This list"},
    {"Ctrl\tQ", "Quit"},
    {0},
};

static unsigned fly_bit(int place)
{
    const char *found = place > 0 && place < 128 ? strchr(fly_keys, place) : NULL;
    return found ? 1u << (found - fly_keys) : 0;
}

static view_action press_key(view_controls *controls, const input_event *event)
{
    if (event->control)
        return event->key == 'q' || event->key == 'w' ? ACTION_QUIT : ACTION_NONE;
    /* These go by place, so that they lie under the same fingers on every keyboard. */
    if (controls->is_flying && fly_bit(event->place)) {
        controls->held |= fly_bit(event->place);
        return ACTION_MOVED;
    }
    if (event->place >= '1' && event->place <= '6')
        return event->is_repeat ? ACTION_NONE : ACTION_DEBUG_VIEW;

    /* A keyboard with no Latin letters goes by place too. */
    int key = event->key ? event->key : event->place;
    for (size_t i = 0; i < sizeof bindings / sizeof bindings[0]; i++) {
        if (bindings[i].key != key || (event->is_repeat && !bindings[i].repeats))
            continue;
        if (bindings[i].action == ACTION_FLY) {
            controls->is_flying = !controls->is_flying;
            controls->held = 0;
        }
        return bindings[i].action;
    }
    return ACTION_NONE;
}

static view_action drag(const view_controls *controls, const input_event *event, camera_rig *rig)
{
    double right = (event->x - controls->x) / (controls->height / 2);
    double up = (controls->y - event->y) / (controls->height / 2);
    if (!controls->dragging || (right == 0 && up == 0))
        return ACTION_NONE;
    if (controls->dragging != BUTTON_LEFT || event->shift)
        rig_pan(rig, right, up);
    else if (controls->is_flying)
        rig_look(rig, -right * rig->fov, up * rig->fov);
    else
        rig_orbit(rig, -right * orbit_rate, up * orbit_rate);
    return ACTION_MOVED;
}

static view_action turn_wheel(view_controls *controls, const input_event *event, camera_rig *rig)
{
    if (event->notches == 0)
        return ACTION_NONE;
    if (controls->is_flying) {
        controls->fly_speed = fmin(fmax(controls->fly_speed + event->notches / 2, -10), 4);
        return ACTION_SPEED;
    }
    double half = controls->height / 2;
    rig_zoom(rig, pow(zoom_step, event->notches), (event->x - controls->width / 2) / half,
             (half - event->y) / half);
    return ACTION_MOVED;
}

static bool presses_timeline(const view_controls *controls, const input_event *event)
{
    const timeline_place *place = &controls->timeline;
    return event->kind == EVENT_PRESS && event->button == BUTTON_LEFT && !controls->dragging &&
           event->x >= place->left && event->x < place->right && event->y >= place->top &&
           event->y < place->bottom;
}

/* A drag that starts on the timeline stays with it, wherever the pointer goes. */
static view_action scrub(view_controls *controls, const input_event *event)
{
    const timeline_place *place = &controls->timeline;
    if (!controls->is_scrubbing && event->x < place->button_end)
        return ACTION_PAUSE;
    controls->is_scrubbing = event->kind != EVENT_RELEASE || event->button != BUTTON_LEFT;
    if (event->kind == EVENT_WHEEL || place->track_length <= 0)
        return ACTION_NONE;
    controls->scrubbed = fmin(fmax((event->x - place->track_start) / place->track_length, 0), 1);
    return ACTION_SCRUB;
}

static view_action point(view_controls *controls, const input_event *event, camera_rig *rig)
{
    view_action action = ACTION_NONE;
    if (event->kind == EVENT_PRESS && !controls->dragging)
        controls->dragging = event->button;
    if (event->kind == EVENT_PRESS && event->button == BUTTON_LEFT && event->clicks == 2)
        action = ACTION_FIT;
    if (event->kind == EVENT_RELEASE && event->button == controls->dragging)
        controls->dragging = BUTTON_NONE;
    if (event->kind == EVENT_MOTION && controls->height > 0)
        action = drag(controls, event, rig);
    if (event->kind == EVENT_WHEEL && controls->height > 0)
        action = turn_wheel(controls, event, rig);
    controls->x = event->x;
    controls->y = event->y;
    return action;
}

view_action controls_handle(view_controls *controls, const input_event *event, camera_rig *rig)
{
    switch (event->kind) {
    case EVENT_PRESS:
    case EVENT_RELEASE:
    case EVENT_MOTION:
    case EVENT_WHEEL:
        if (controls->is_scrubbing || presses_timeline(controls, event))
            return scrub(controls, event);
        return point(controls, event, rig);
    case EVENT_KEY_DOWN:
        controls->shift = event->shift;
        return press_key(controls, event);
    case EVENT_KEY_UP:
        controls->shift = event->shift;
        controls->held &= ~fly_bit(event->place);
        return ACTION_NONE;
    case EVENT_UNFOCUS: /* the releases go to another window */
        controls->held = 0;
        controls->dragging = BUTTON_NONE;
        controls->is_scrubbing = false;
        return ACTION_NONE;
    case EVENT_QUIT:
        return ACTION_QUIT;
    default:
        return ACTION_NONE;
    }
}

void controls_fly(const view_controls *controls, double seconds, camera_rig *rig)
{
    double way[3] = {0};
    for (unsigned key = 0; fly_keys[key]; key++) {
        if (controls->held & 1u << key)
            way[key / 2] += key % 2 ? -1 : 1;
    }
    vector step = vector_unit(vector_load(way));
    double stops = controls->fly_speed + (controls->shift ? 2 : 0);
    double distance = fly_rate * rig->model_size * exp2(stops) * seconds;
    rig_fly(rig, step.x * distance, step.y * distance, step.z * distance);
}

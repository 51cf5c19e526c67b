/* What each key does. */
#include "view/viewer.h"

static void toggle(viewer *view, bool *flag, const char *on, const char *off)
{
    *flag = !*flag;
    show_toast(view, "%s", *flag ? on : off);
}

static void next_camera(viewer *view)
{
    const sco_model *model = shown_model(view);
    if (!model || !model->camera_count) {
        show_toast(view, "The model has no cameras");
        return;
    }
    size_t index = view->file_camera ? (size_t)(view->file_camera - model->cameras) + 1 : 0;
    if (index < model->camera_count) {
        viewpoint_use_camera(view, index);
        const char *name = model->cameras[index].name;
        show_toast(view, "Camera %zu of %u%s%s", index + 1, model->camera_count,
                   name[0] ? ": " : "", name);
    } else {
        view->look.camera = NULL;
        viewpoint_reset(view, false);
        show_toast(view, "Free camera");
    }
}

static void next_sample_count(viewer *view)
{
    uint32_t offered = sco_gpu_info(view->stage.gpu)->sample_counts | 1;
    int samples = view->look.samples;
    do
        samples = samples < 16 ? samples * 2 : 1;
    while (!(offered & samples));
    view->look.samples = samples;
    if (samples > 1)
        show_toast(view, "MSAA %d×", samples);
    else
        show_toast(view, "MSAA off");
}

static void next_anisotropy(viewer *view)
{
    const sco_device_info *device = sco_gpu_info(view->stage.gpu);
    if (!(device->features & SCO_FEATURE_ANISOTROPY)) {
        show_toast(view, "This device has no anisotropic filtering");
        return;
    }
    double *value = &view->look.anisotropy;
    if (*value == 0)
        *value = device->type == SCO_DEVICE_SOFTWARE ? 1 : 8;
    *value = *value * 2 <= fmin(device->max_anisotropy, 16) ? *value * 2 : 1;
    if (*value > 1)
        show_toast(view, "Anisotropy %g×", *value);
    else
        show_toast(view, "Anisotropy off");
}

static void next_tone_mapper(viewer *view)
{
    size_t index = 0;
    while (view->look.tone_mapper >= 0 && tone_mappers[index].value != view->look.tone_mapper)
        index++;
    const choice *next = tone_mappers[index + 1].name ? &tone_mappers[index + 1] : tone_mappers;
    view->look.tone_mapper = next->value;
    show_toast(view, "Tone mapper: %s", next->name);
}

/* The colour that was asked for, the environment, and a light grey. */
static void next_background(viewer *view)
{
    static const background_choice light = {SCO_BACKGROUND_COLOR, {0.8f, 0.8f, 0.8f}};
    background_choice *background = &view->look.background;
    const background_choice *asked = &view->asked->background;
    if (background->kind == SCO_BACKGROUND_ENVIRONMENT) {
        *background = light;
        show_toast(view, "Light background");
    } else if (background->color[0] == light.color[0] && asked->color[0] != light.color[0]) {
        *background = *asked;
        background->kind = SCO_BACKGROUND_COLOR;
        show_toast(view, "Plain background");
    } else {
        background->kind = SCO_BACKGROUND_ENVIRONMENT;
        show_toast(view, "Environment as background");
    }
}

static void change_exposure(viewer *view, double stops)
{
    view->look.exposure = fmin(fmax(view->look.exposure + stops, -32), 32);
    show_toast(view, "Exposure %+g EV", view->look.exposure);
}

static void choose_debug_view(viewer *view, int index)
{
    static const char *const names[] = {"Shaded",      "Normals",   "Texture coordinates",
                                        "Base colour", "Roughness", "Mip level"};
    view->look.debug_view = debug_views[index].value;
    show_toast(view, "%s", names[index]);
}

/* Whatever is uppermost goes. */
static void dismiss(viewer *view)
{
    if (view->shows_help)
        view->shows_help = false;
    else if (view->problem.code != SCO_OK)
        view->problem.code = SCO_OK;
    else if (display_is_full_screen(view->display))
        display_set_full_screen(view->display, false);
}

static void change_picture(viewer *view, view_action action, const input_event *event)
{
    cli_settings *look = &view->look;
    switch (action) {
    case ACTION_DEBUG_VIEW:
        choose_debug_view(view, event->place - '1');
        break;
    case ACTION_WIREFRAME:
        if (sco_gpu_info(view->stage.gpu)->features & SCO_FEATURE_WIREFRAME)
            toggle(view, &look->wireframe, "Wireframe on", "Wireframe off");
        else
            show_toast(view, "This device cannot draw wireframes");
        break;
    case ACTION_GRID:
        toggle(view, &look->grid, "Grid on", "Grid off");
        break;
    case ACTION_DEPTH_TEST:
        if (look->shading == SCO_SHADING_DEFERRED)
            show_toast(view, "Deferred shading needs the depth test");
        else
            toggle(view, &look->no_depth_test, "Depth test off", "Depth test on");
        break;
    case ACTION_BACKGROUND:
        next_background(view);
        break;
    case ACTION_TONE_MAPPER:
        next_tone_mapper(view);
        break;
    case ACTION_DARKER:
    case ACTION_BRIGHTER:
        change_exposure(view, action == ACTION_DARKER ? -0.5 : 0.5);
        break;
    case ACTION_MSAA:
        next_sample_count(view);
        break;
    case ACTION_ANISOTROPY:
        next_anisotropy(view);
        break;
    default:
        break;
    }
}

static void change_light(viewer *view, view_action action)
{
    cli_settings *look = &view->look;
    switch (action) {
    case ACTION_SHADOWS:
        look->no_shadows = !look->no_shadows;
        show_toast(view, "Shadows %s", look->no_shadows ? "off" : "on");
        break;
    case ACTION_GROUND:
        toggle(view, &look->ground, "Ground on", "Ground off");
        break;
    case ACTION_OCCLUSION:
        toggle(view, &look->ambient_occlusion, "Ambient occlusion on", "Ambient occlusion off");
        break;
    case ACTION_BLOOM:
        toggle(view, &look->bloom, "Bloom on", "Bloom off");
        break;
    case ACTION_REFINE:
        look->quality = look->quality == QUALITY_BEST ? QUALITY_DEFAULT : QUALITY_BEST;
        show_toast(view, "Refining %s", look->quality == QUALITY_BEST ? "on" : "off");
        break;
    default:
        break;
    }
}

static void change_time(viewer *view, view_action action)
{
    playback *play = &view->play;
    switch (action) {
    case ACTION_PAUSE:
        play->is_paused = !play->is_paused;
        break;
    case ACTION_SCRUB:
        play->is_paused = true;
        playback_seek(play, view->controls.scrubbed * playback_duration(play));
        break;
    case ACTION_STEP_BACK:
    case ACTION_STEP:
        playback_step(play, action == ACTION_STEP);
        break;
    case ACTION_PREVIOUS_CLIP:
    case ACTION_NEXT_CLIP:
        playback_change_clip(play, action == ACTION_NEXT_CLIP);
        break;
    default:
        return;
    }
    if (!play->clip_count)
        show_toast(view, "The model has no animations");
}

static void change_camera(viewer *view, view_action action)
{
    switch (action) {
    case ACTION_MOVED:
        view->file_camera = NULL;
        view->is_fitted = false;
        break;
    case ACTION_SPEED:
        show_toast(view, "Speed %.2g×", exp2(view->controls.fly_speed));
        break;
    case ACTION_FIT:
        viewpoint_fit(view);
        break;
    case ACTION_RESET:
        view->look.camera = view->asked->camera;
        view->look.orthographic = view->asked->orthographic;
        viewpoint_reset(view, true);
        break;
    case ACTION_FLY:
        show_toast(view, "%s",
                   view->controls.is_flying ? "Fly with W A S D, and drag to look" : "Orbit");
        break;
    case ACTION_CAMERA:
        next_camera(view);
        break;
    case ACTION_ORTHOGRAPHIC:
        view->file_camera = NULL;
        toggle(view, &view->rig.orthographic, "Orthographic", "Perspective");
        view->look.orthographic = view->rig.orthographic;
        break;
    default:
        break;
    }
}

static void change_window(viewer *view, view_action action)
{
    switch (action) {
    case ACTION_PREVIOUS:
    case ACTION_NEXT:
        content_step(view, action == ACTION_NEXT);
        break;
    case ACTION_RELOAD:
        content_reload(view, FETCH_MODEL | (view->light_path ? FETCH_LIGHT : 0));
        break;
    case ACTION_SCREENSHOT:
        take_screenshot(view);
        break;
    case ACTION_VSYNC:
        toggle(view, &view->look.uncapped, "Uncapped: drawing all the time", "Vsync");
        stage_configure(view);
        break;
    case ACTION_OVERLAY:
        view->look.overlay = !view->look.overlay;
        stage_configure(view);
        break;
    case ACTION_INTERFACE:
        view->hides_panels = !view->hides_panels;
        break;
    case ACTION_FULL_SCREEN:
        display_set_full_screen(view->display, !display_is_full_screen(view->display));
        break;
    case ACTION_HELP:
        view->shows_help = !view->shows_help;
        break;
    case ACTION_DISMISS:
        dismiss(view);
        break;
    case ACTION_QUIT:
        view->is_quitting = true;
        break;
    default:
        break;
    }
}

void handle_event(viewer *view, const input_event *event)
{
    if (event->kind == EVENT_REDRAW)
        stage_configure(view);
    else if (event->kind == EVENT_DROP)
        content_drop(view, event->path);
    else if (event->kind == EVENT_DROP_END)
        content_end_drop(view);

    view->controls.timeline = place_timeline(view);
    view_action action = controls_handle(&view->controls, event, &view->rig);
    if (action == ACTION_NONE)
        return;
    change_camera(view, action);
    change_picture(view, action, event);
    change_light(view, action);
    change_time(view, action);
    change_window(view, action);
    redraw(view);
    /* The device's figures trail by the two frames in flight. */
    if (view->look.overlay && action != ACTION_MOVED)
        view->frames_due = 3;
}

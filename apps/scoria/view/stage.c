/* The device, and one frame on it. */
#include <stdlib.h>

#include "figures.h"
#include "recovery.h"
#include "shot.h"
#include "view/paint.h"

static bool is_measuring(const viewer *view)
{
    return view->look.overlay || view->look.stats || view->look.trace;
}

/* Without fonts the models can still be looked at. */
static void find_fonts(view_stage *stage)
{
    sco_error error;
    stage->bold = sco_font_get(stage->canvas, SCO_FONT_DESC(.name = "sans-serif:bold"), &error);
    if (stage->bold.id)
        stage->mono = sco_font_get(stage->canvas, SCO_FONT_DESC(.name = "monospace"), &error);
    stage->has_fonts = stage->mono.id;
    if (!stage->has_fonts)
        report(STATUS_DONE, "warning: the window will show no text: %s", error.message);
}

bool stage_open(viewer *view, sco_error *error)
{
    const cli_settings *look = &view->look;
    view_stage *stage = &view->stage;
    stage->gpu = sco_gpu_create(SCO_GPU_DESC(.host = view->host, .profile = look->profile,
                                             .device = look->device, .validate = look->validate,
                                             .measure = is_measuring(view),
                                             .memory_budget = look->memory_budget),
                                error);
    if (stage->gpu)
        stage->window = display_attach(view->display, stage->gpu, error);
    if (stage->window)
        stage->scene = sco_scene_create(stage->gpu, error);
    if (stage->scene)
        stage->canvas = sco_canvas_create(stage->gpu, error);
    if (!stage->canvas)
        return false;
    find_fonts(stage);
    stage_configure(view);
    return true;
}

static void remove_model(sco_scene *scene, const staged_model *model)
{
    if (model->root.id)
        sco_node_destroy(scene, model->root);
    demo_extras_destroy(model->extras);
    free(model->nodes);
}

static bool refill_model(void *user, uint64_t root, sco_error *error)
{
    const view_stage *stage = user;
    return sco_scene_refill_model(stage->scene, (sco_node){root}, stage->model.source, error);
}

static bool try_model(view_stage *stage, const model_load *load, sco_error *error)
{
    const cli_settings *settings = load->settings;
    staged_model next = {load->model,
                         .nodes = calloc(load->model->node_count + (size_t)1, sizeof(sco_node))};
    if (!next.nodes) {
        *error = (sco_error){SCO_ERROR_HOST_MEMORY, "out of memory"};
        return false;
    }
    next.root = sco_scene_add_model(stage->scene, load->model,
                                    SCO_ADD_MODEL_DESC(.nodes = next.nodes,
                                                       .detail_levels = settings->detail_levels,
                                                       .refill = {refill_model, stage}),
                                    error);
    bool ok = next.root.id &&
              add_extras(settings, stage->gpu, stage->scene, next.root, &next.extras, error);
    if (ok)
        stage->model = next;
    else
        remove_model(stage->scene, &next);
    return ok;
}

bool stage_set_model(view_stage *stage, const model_load *load, sco_error *error)
{
    /* The last one goes first, so that the two need not share the memory. */
    remove_model(stage->scene, &stage->model);
    stage->model = (staged_model){0};
    sco_scene_restore(stage->scene);
    bool is_set;
    unsigned tries = 0;
    do
        is_set = try_model(stage, load, error);
    while (!is_set && (make_room(stage->scene, error) || recover(stage->gpu, &tries, error)));
    return is_set;
}

void stage_close(view_stage *stage)
{
    sco_refiner_destroy(stage->refiner);
    remove_model(stage->scene, &stage->model);
    sco_canvas_destroy(stage->canvas);
    sco_scene_destroy(stage->scene);
    sco_gpu_destroy(stage->gpu);
    *stage = (view_stage){0};
}

void stage_configure(viewer *view)
{
    view->shape = display_measure(view->display);
    if (view->look.ui_scale > 0)
        view->shape.scale = view->look.ui_scale;
    picture_size size = view->shape.size;
    bool is_new = size.width != view->look.size.width || size.height != view->look.size.height;
    if (size.width && size.height) {
        view->look.size = size;
        view->controls.width = size.width;
        view->controls.height = size.height;
        if (is_new && view->is_fitted)
            viewpoint_fit(view);
    }

    sco_window *window = view->stage.window;
    sco_window_resize(window, size.width, size.height);
    sco_window_set_refresh_rate(window, view->shape.refresh_rate);
    sco_window_set_present_mode(window,
                                view->look.uncapped ? SCO_PRESENT_IMMEDIATE : SCO_PRESENT_DEFAULT);
    sco_gpu_set_measuring(view->stage.gpu, is_measuring(view));
    redraw(view);
}

bool stage_pose(viewer *view, sco_error *error)
{
    const view_stage *stage = &view->stage;
    const playback *play = &view->play;
    return !play->clip_count ||
           (sco_animation_apply(stage->scene, stage->model.root, play->clip, play->time, error) &&
            demo_extras_seek(stage->model.extras, play->time, error) &&
            viewpoint_follow(view, error));
}

void stage_add_scene(const viewer *view, sco_frame *frame, const sco_draw_desc *drawing)
{
    demo_extras_update(view->stage.model.extras, frame);
    /* While it plays, the grid and the ground go by the rest pose, or they would bob. */
    const double *min = shown_model(view)->bounds_min;
    const double *max = shown_model(view)->bounds_max;
    const double box[] = {min[0], min[1], min[2], max[0], max[1], max[2]};
    sco_draw_desc staged = *drawing;
    staged.stage = playback_is_running(&view->play) ? box : NULL;
    sco_scene_draw(view->stage.scene, frame, &staged);
}

static void add_passes(const viewer *view, sco_frame *frame, sco_image target)
{
    const view_stage *stage = &view->stage;
    if (has_picture(view)) {
        sco_draw_desc drawing = describe_drawing(&view->look, target, viewpoint_camera(view));
        drawing.premultiplied = drawing.background == SCO_BACKGROUND_TRANSPARENT;
        drawing.refiner = view->rest.is_refining ? stage->refiner : NULL;
        stage_add_scene(view, frame, &drawing);
    }

    const sco_surface_info *info = sco_window_info(stage->window);
    float scale = (float)view->shape.scale;
    painter paint = {stage, (float)info->width / scale, (float)info->height / scale};
    sco_canvas_clear(stage->canvas);
    sco_canvas_set_transform(stage->canvas, (float[]){scale, 0, 0, scale, 0, 0});
    if (view->look.overlay)
        paint_overlay(&paint, view);
    paint_panels(&paint, view);

    const float *color = view->look.background.color;
    sco_canvas_draw(stage->canvas, frame,
                    SCO_CANVAS_DRAW_DESC(.target = target,
                                         .load = has_picture(view) ? SCO_LOAD_KEEP : SCO_LOAD_CLEAR,
                                         .clear = {color[0], color[1], color[2], 1}));
}

static bool try_to_draw(viewer *view, sco_error *error)
{
    uint64_t start = sco_now();
    if (!view->rest.is_refining && !stage_pose(view, error))
        return false;
    sco_frame *frame = sco_frame_begin(view->stage.gpu);
    sco_image target = sco_frame_window(frame, view->stage.window);
    if (target.id)
        add_passes(view, frame, target);
    if (!sco_frame_submit(frame, error))
        return false;
    sco_trace_span(view->host, "draw the window", start);

    view->is_hidden = !target.id;
    if (target.id && view->frames_due)
        view->frames_due--;
    if (!figures_read(view->stage.gpu).late_pipelines)
        return true;
    /* Something was left out of this frame, so it must not count as a step. */
    if (view->rest.is_refining)
        sco_refiner_restart(view->stage.refiner);
    else
        redraw(view);
    return true;
}

static bool carry_on(viewer *view, sco_error *error)
{
    sco_gpu *gpu = view->stage.gpu;
    if (sco_gpu_loss(gpu) ? !sco_gpu_rebuild(gpu, error) : !make_room(view->stage.scene, error))
        return false;
    redraw(view);
    return true;
}

bool stage_draw(viewer *view, sco_error *error)
{
    return try_to_draw(view, error) || carry_on(view, error);
}

bool stage_settle(viewer *view, sco_error *error)
{
    sco_gpu *gpu = view->stage.gpu;
    return sco_gpu_wait(gpu, sco_gpu_ticket(gpu), error) || carry_on(view, error);
}

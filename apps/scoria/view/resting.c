/* Refines the picture once nothing has changed for a moment. */
#include "view/viewer.h"

static const uint64_t calm_nanoseconds = 300000000;

void resting_disturb(viewer *view)
{
    view->rest.starts_at = sco_now() + calm_nanoseconds;
    view->rest.is_refining = false;
}

static bool can_refine(const viewer *view)
{
    return view->look.quality == QUALITY_BEST && has_picture(view) && view->shape.size.width;
}

int resting_timeout(const viewer *view)
{
    if (!can_refine(view) || view->rest.is_refining)
        return -1;
    uint64_t now = sco_now();
    return view->rest.starts_at > now ? (int)((view->rest.starts_at - now) / 1000000) + 1 : 0;
}

/* The refiner's tree lasts for as long as only the camera moves. */
static bool begin(viewer *view)
{
    view_stage *stage = &view->stage;
    sco_error error;
    if (!stage->refiner || !sco_refiner_is_current(stage->refiner)) {
        sco_refiner_destroy(stage->refiner);
        stage->refiner = sco_refiner_create(stage->scene, &error);
    }
    if (!stage->refiner && sco_gpu_loss(stage->gpu)) {
        redraw(view); /* which rebuilds it */
        return false;
    }
    if (!stage->refiner) {
        view->look.quality = QUALITY_DEFAULT;
        show_toast(view, "Not refining: %s", error.message);
        return false;
    }
    sco_refiner_restart(stage->refiner);
    return true;
}

void resting_update(viewer *view)
{
    if (!view->frames_due && resting_timeout(view) == 0)
        view->rest.is_refining = begin(view);
    if (view->rest.is_refining &&
        sco_refiner_steps(view->stage.refiner) < (uint32_t)view->look.steps)
        view->frames_due = 1;
}

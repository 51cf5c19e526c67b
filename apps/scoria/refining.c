#include "refining.h"

#include "report.h"

static bool draw_step(sco_gpu *gpu, sco_scene *scene, const sco_draw_desc *drawing,
                      sco_error *error)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(scene, frame, drawing);
    return sco_frame_submit(frame, error) && sco_gpu_wait(gpu, sco_gpu_ticket(gpu), error);
}

bool draw_refined(sco_gpu *gpu, sco_scene *scene, sco_draw_desc drawing, uint32_t steps,
                  sco_error *error)
{
    drawing.refiner = sco_refiner_create(scene, error);
    bool ok = drawing.refiner;
    for (uint32_t step = 0; ok && step < steps; step++) {
        report_progress(PROGRESS_STEPS, "Refining: %u%%", 100 * step / steps);
        ok = draw_step(gpu, scene, &drawing, error);
    }
    end_progress(PROGRESS_STEPS);
    sco_refiner_destroy(drawing.refiner);
    return ok;
}

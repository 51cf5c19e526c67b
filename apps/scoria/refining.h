/* --quality best: a still that is the mean of many steps. */
#pragma once

#include <scoria/refine.h>

/* Draws all of the steps, and shows their progress if standard error is a terminal. */
bool draw_refined(sco_gpu *gpu, sco_scene *scene, sco_draw_desc drawing, uint32_t steps,
                  sco_error *error);

/* Square textures that tile. Each returns NULL once the stage has failed. */
#pragma once

#include "stage.h"

/* Colour: chips of stone in cement. */
const sco_model_image *paint_terrazzo(demo_stage *stage);
/* Colour: white, with the fine cracks of a glaze. */
const sco_model_image *paint_crackle(demo_stage *stage);
/* Normals: the dents that a hammer leaves. */
const sco_model_image *paint_dents(demo_stage *stage);
/* Colour and coverage: a frond of a fern, with its tip at the top. It does not tile. */
const sco_model_image *paint_frond(demo_stage *stage);

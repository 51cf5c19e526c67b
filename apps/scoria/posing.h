/* Where a model's vertices lie once they are morphed and skinned, for framing. */
#pragma once

#include <scoria/model.h>

#include "vector.h"

bool is_deformed(const sco_model_node *node);

/* In the world. `nodes` are the model's own, or a copy of them with other world matrices and morph
 * weights, and `node` is one of them. */
vector posed_vertex(const sco_model *model, const sco_model_node *nodes, const sco_model_node *node,
                    const sco_model_primitive *primitive, size_t vertex);

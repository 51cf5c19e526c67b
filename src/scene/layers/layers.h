/* What glTF's material extensions add to metallic-roughness. */
#pragma once

#include "scene/layers/shared.h"
#include "scene/view.h"

/* factors.c */

bool sco_layers_check(const sco_material_layers *layers, sco_error *error);
/* Brings each value into its range. True if any was outside. */
bool sco_layers_clamp(sco_material_layers *layers);
/* Returns the SCO_HAS_ bits of the layers that are in use. */
uint32_t sco_layers_read(const sco_material_layers *layers, sco_layer_data *data);

/* The place of one of a material's SCO_LAYER_ maps, or SCO_MAP_COUNT if it has none such. */
static inline uint32_t sco_layer_place(const sco_scene_material *material, uint32_t map)
{
    return ((material->places[SCO_PLACE_WORD(map)] >> SCO_PLACE_SHIFT(map)) - 1) & 15;
}

/* glass.c. Copies what has been drawn so far for glass to refract, and returns the pass that goes
 * on from there. NULL on failure. */
sco_pass *sco_add_glass_passes(sco_view *view, sco_error *error);

/* Draws selected instances in a pass: the one way that meshes reach any target. */
#pragma once

#include "scene/visibility/selection.h"

/* How a pass draws meshes. */
typedef struct sco_mesh_style {
    const char *label;
    /* It goes with mesh.vert. With none, only depth is drawn, less the holes of masked materials.
     */
    sco_spirv fragment;
    sco_spirv bindless_fragment; /* optional: the same, built with BINDLESS */
    /* In place of those two for a material with layers, if the style is lit. */
    sco_spirv layered_fragment;
    sco_spirv layered_bindless_fragment;
    uint32_t option;         /* the constant SCO_CONSTANT_OPTION */
    bool is_lit;             /* the fragment shader includes lighting.glsl */
    uint32_t added_features; /* streams to pass on even if the material does not read them */

    /* Batches are left out unless they have one of the first, if any is set, and none of the
     * second. */
    uint32_t only_features;
    uint32_t skipped_features;

    const sco_view_data *camera;
    sco_target_layout targets;
    sco_depth depth; /* blended batches never write it */
    bool depth_clamp;
    bool wireframe;
    bool both_sides; /* whatever the material says */
} sco_mesh_style;

/* Has the pass draw these after what it has so far, and declares what they read. */
bool sco_meshes_append(sco_view *view, sco_pass *pass, const sco_mesh_style *style,
                       const sco_selection *selection, sco_error *error);

/* Adds a pass like `desc`, which has a depth target, that draws the view's solid instances. The
 * first call for a view chooses them; with occlusion culling that takes two such passes, with the
 * tests between them. Returns the last pass, or NULL. */
sco_pass *sco_add_solid_passes(sco_view *view, const sco_pass_desc *desc,
                               const sco_mesh_style *style, sco_error *error);

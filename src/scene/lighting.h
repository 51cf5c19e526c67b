/* What lighting.glsl needs bound. It is plain data, so that passes can keep a copy. */
#pragma once

#include <scoria/commands.h>

typedef struct sco_view sco_view;

typedef struct sco_lighting {
    uint32_t features; /* the shaders' LIGHTING constant */
    bool is_heavy;     /* shading a hidden pixel costs more than drawing the depth first */
    sco_image environment;
    sco_image dfg;
    sco_image occlusion; /* with SCO_LIGHTING_OCCLUSION */
    sco_sampler table_sampler;
    sco_range data;   /* sco_lighting_data */
    sco_range lights; /* these three may be null */
    sco_range clusters;
    sco_range maps;
    sco_image atlas;
    sco_sampler atlas_sampler;
    sco_image probes; /* these two only when refining */
    sco_image paths;
    sco_image behind; /* what glass refracts, once that has been drawn */
    sco_sampler behind_sampler;
} sco_lighting;

/* Fills in the view's lighting, and adds the passes that it depends on. */
bool sco_lighting_prepare(sco_view *view, sco_error *error);
void sco_lighting_declare(sco_pass *pass, const sco_lighting *lighting);
void sco_lighting_bind(sco_commands *commands, const sco_lighting *lighting);

/* The model of a format that has named lists of faces and no tree: STL, PLY and OBJ. */
#pragma once

#include "import/loader.h"

typedef struct sco_part {
    const char *name;
    const sco_model_primitive *primitives; /* in the model's memory */
    uint32_t primitive_count;
} sco_part;

/* Gives the model its one scene: a root at `origin`, and under it a node and mesh for each part. */
bool sco_add_parts(sco_loader *loader, const sco_part *parts, size_t count, const double origin[3]);

/* Makes `material` that of faces which have none: satin grey, or white where that would dim their
 * colours. */
void sco_style_plain_material(sco_model_material *material, bool has_colors);

/* Makes the primitive a cloud of all its vertices. */
bool sco_list_every_vertex(sco_loader *loader, sco_model_primitive *primitive);

/* Whether each has a direction. Exporters write zeros or NaN for those that they lack. */
bool sco_are_normals_usable(const float *normals, size_t count);

/* Makes RGBA colours linear. These formats do not say so, but theirs come from scans and painting,
 * in sRGB. They run up to 1, 255 or 65535, whichever fits them and is not below `least_white`. NaN
 * stands for a value that the file does not give, and becomes 1. */
void sco_decode_colors(sco_host *host, float *colors, size_t count, float least_white);

/* The files' V runs upwards. */
static inline void sco_convert_uv(double u, double v, float uv[2])
{
    uv[0] = isfinite((float)u) ? (float)u : 0;
    uv[1] = isfinite((float)v) ? 1 - (float)v : 1;
}

/* A grid under the scene, with the axes where the origin is near. */
#include <math.h>

#include "scene/view.h"

sco_grid sco_grid_under(sco_box *bounds)
{
    double size[3];
    for (size_t i = 0; i < 3; i++)
        size[i] = bounds->max[i] - bounds->min[i];
    double longest = fmax(size[0], fmax(size[1], size[2]));
    longest = longest > 0 ? longest : 1;
    /* From 3 to 30 cells along the scene's longest side. */
    sco_grid grid = {.spacing = pow(10, floor(log10(longest / 3)))};
    grid.reach = (uint32_t)ceil(1.5 * longest / grid.spacing);
    grid.height = 1.25 * longest;
    grid.middle[1] = bounds->min[1];
    bounds->max[1] = bounds->min[1] + grid.height;
    for (size_t i = 0; i < 3; i += 2) {
        grid.middle[i] = round((bounds->min[i] + size[i] / 2) / grid.spacing) * grid.spacing;
        bounds->min[i] = grid.middle[i] - grid.reach * grid.spacing;
        bounds->max[i] = grid.middle[i] + grid.reach * grid.spacing;
    }
    return grid;
}

/* In cells from the middle. One that is far away is brought nearer by whole tens, which keeps it
 * out of sight and the strong lines in their places. */
static float origin_cell(const sco_grid *grid, size_t axis)
{
    double cell = -round(grid->middle[axis] / grid->spacing);
    return (float)(fabs(cell) < 1000 ? cell : 1000 + fmod(cell, 10));
}

sco_grid_data sco_grid_describe(const sco_grid *grid, const sco_view *view)
{
    sco_grid_data data = {
        .origin = {origin_cell(grid, 0), origin_cell(grid, 2)},
        .reach = (float)grid->reach,
        .height = (float)(grid->height / grid->spacing),
    };
    for (size_t i = 0; i < 3; i++)
        data.middle[i] = (float)((grid->middle[i] - view->eye[i]) * view->data.eye_scale);
    data.middle[3] = (float)(grid->spacing * view->data.eye_scale);
    return data;
}

void sco_grid_record(sco_commands *commands, const sco_grid_data *grid)
{
    uint32_t lines = 2 * (2 * (uint32_t)grid->reach + 1) + 1;
    sco_push(commands, grid, sizeof *grid);
    sco_draw(commands, 2 * lines, 1, 0, 0);
}

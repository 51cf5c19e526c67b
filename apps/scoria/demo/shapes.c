#include "shapes.h"

static const float turn = 2 * GLM_PIf;

vec3s sphere_point(float u, float v)
{
    float ring = sinf(v * GLM_PIf);
    return xyz(-ring * sinf(u * turn), cosf(v * GLM_PIf), -ring * cosf(u * turn));
}

void derive_normals(sheet *grid)
{
    uint32_t columns = grid->columns;
    for (uint32_t row = 0; row < grid->rows; row++) {
        /* The first and last rows may be single points, so they borrow from their neighbours. */
        uint32_t inner = row == 0 ? 1 : row + 1 == grid->rows ? row - 1 : row;
        const vec3s *above = &grid->positions[(inner - 1) * columns];
        const vec3s *level = above + columns;
        const vec3s *below = level + columns;
        for (uint32_t column = 0; column < columns; column++) {
            vec3s right = glms_vec3_sub(level[column + 1 < columns ? column + 1 : 1],
                                        level[column ? column - 1 : columns - 2]);
            vec3s down = glms_vec3_sub(below[column], above[column]);
            grid->normals[row * columns + column] =
                glms_vec3_normalize(glms_vec3_cross(down, right));
        }
    }
}

/* A quadratic B-spline that starts and ends at the outline's ends. */
static vec2s outline_point(const lathe_desc *desc, uint32_t row)
{
    uint32_t last = desc->outline_count - 1;
    uint32_t corner = row / desc->steps + 1;
    if (corner >= last)
        return desc->outline[last];
    const vec2s *p = &desc->outline[corner];
    vec2s from = glms_vec2_lerp(p[0], p[-1], corner == 1 ? 1 : 0.5f);
    vec2s to = glms_vec2_lerp(p[0], p[1], corner + 1 == last ? 1 : 0.5f);
    float t = (float)(row % desc->steps) / (float)desc->steps;
    return glms_vec2_lerp(glms_vec2_lerp(from, p[0], t), glms_vec2_lerp(p[0], to, t), t);
}

sheet *add_lathed(demo_stage *stage, const sco_model_material *material, const lathe_desc *desc)
{
    uint32_t rows = (desc->outline_count - 2) * desc->steps + 1;
    sheet *grid = stage_add_prop(stage, material, desc->columns, rows);
    if (!grid)
        return NULL;

    /* V counts the length along the outline, so that textures keep their shape. */
    float travelled = 0;
    vec2s previous = desc->outline[0];
    for (uint32_t row = 0; row < rows; row++) {
        vec2s point = outline_point(desc, row);
        travelled += glms_vec2_distance(previous, point);
        previous = point;
        for (uint32_t i = row * grid->columns; i < (row + 1) * grid->columns; i++) {
            vec3s outward = sphere_point(grid->uvs[i].x, 0.5f);
            vec3s offset = step_along(xyz(0, point.y, 0), outward, point.x);
            grid->positions[i] = step_along(desc->foot, offset, desc->scale);
            grid->uvs[i].y = travelled;
        }
    }
    derive_normals(grid);
    return grid;
}

sheet *add_ball(demo_stage *stage, const sco_model_material *material, vec3s foot, float radius)
{
    uint32_t rows = 17 + (uint32_t)(radius * 160);
    sheet *grid = stage_add_prop(stage, material, 2 * rows - 1, rows);
    if (!grid)
        return NULL;
    vec3s centre = xyz(foot.x, foot.y + radius, foot.z);
    for (uint32_t i = 0; i < grid->columns * grid->rows; i++) {
        grid->normals[i] = sphere_point(grid->uvs[i].x, grid->uvs[i].y);
        grid->positions[i] = step_along(centre, grid->normals[i], radius);
    }
    stage_add_blocker(stage, (blocker){centre, radius, grid});
    return grid;
}

/* A trefoil that lies flat, and reaches from -0.2 to 0.2 in height. */
static vec3s knot_point(float along)
{
    float angle = along * turn;
    float ring = 0.58f + 0.26f * cosf(3 * angle);
    return xyz(ring * cosf(2 * angle), 0.2f * sinf(3 * angle), ring * sinf(2 * angle));
}

sheet *add_knot(demo_stage *stage, const sco_model_material *material, vec3s foot, float size)
{
    const float thickness = 0.17f;
    sheet *grid = stage_add_prop(stage, material, 25, 193);
    if (!grid)
        return NULL;
    vec3s middle = xyz(foot.x, foot.y + (0.2f + thickness) * size, foot.z);
    for (uint32_t row = 0; row < grid->rows; row++) {
        float along = grid->uvs[row * grid->columns].y;
        vec3s centre = step_along(middle, knot_point(along), size);
        vec3s back = glms_vec3_sub(knot_point(along - 0.001f), knot_point(along + 0.001f));
        vec3s side = glms_vec3_normalize(glms_vec3_cross(back, xyz(0, 1, 0)));
        vec3s across = glms_vec3_normalize(glms_vec3_cross(back, side));
        for (uint32_t i = row * grid->columns; i < (row + 1) * grid->columns; i++) {
            float angle = grid->uvs[i].x * turn;
            grid->normals[i] = step_along(glms_vec3_scale(side, cosf(angle)), across, sinf(angle));
            grid->positions[i] = step_along(centre, grid->normals[i], thickness * size);
        }
        if (row % 8 == 4)
            stage_add_blocker(stage, (blocker){centre, 1.1f * thickness * size, grid});
    }
    return grid;
}

/* Which lights cast shadows, and where their maps lie in the atlas. Neither depends on the camera,
 * so no shadow comes or goes as it moves. */
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "scene/lights/lenses.h"
#include "scene/view.h"

enum {
    BLOCK_CELLS = 4, /* two by two */
    BLOCKS_ACROSS = 4,
};

/* The filter reads two texels each way. This and shadows.glsl's normal offset share the work of
 * clearing them: either alone would open a wider gap. */
static const float slope_bias = 2.5f;

typedef struct shadow_plan {
    sco_view *view;
    uint32_t block_size; /* in texels */
    sco_shadow_map_data *maps;
    uint32_t map_count;
} shadow_plan;

static uint32_t cells_of(const sco_light_desc *desc)
{
    if (desc->type == SCO_LIGHT_DIRECTIONAL)
        return SCO_MAX_CASCADES * BLOCK_CELLS;
    return sco_needs_cube(desc) ? SCO_CUBE_FACES : BLOCK_CELLS;
}

static int strongest_first(const void *first, const void *second)
{
    const sco_scene_light *a = (*(const sco_placed_light *const *)first)->light;
    const sco_scene_light *b = (*(const sco_placed_light *const *)second)->light;
    bool a_is_sun = a->desc.type == SCO_LIGHT_DIRECTIONAL;
    if (a_is_sun != (b->desc.type == SCO_LIGHT_DIRECTIONAL))
        return a_is_sun ? -1 : 1;
    double more = sco_light_brightness(&a->desc) - sco_light_brightness(&b->desc);
    if (more != 0)
        return more > 0 ? -1 : 1;
    return a->node->serial < b->node->serial ? -1 : 1;
}

/* Keeps the candidates that fit the budget, and gives them cells. Returns how many cells. */
static uint32_t share_cells(sco_placed_light **casters, size_t *count)
{
    qsort((void *)casters, *count, sizeof *casters, strongest_first);
    size_t kept = 0;
    uint32_t used = 0;
    for (size_t i = 0; i < *count; i++) {
        uint32_t cells = cells_of(&casters[i]->light->desc);
        if (used + cells <= SCO_SHADOW_CELLS) {
            used += cells;
            casters[kept++] = casters[i];
        }
    }
    *count = kept;

    /* Whole blocks first, so that each starts on a block's edge. */
    uint32_t next = 0;
    for (int cubes = 0; cubes < 2; cubes++) {
        for (size_t i = 0; i < kept; i++) {
            if (sco_needs_cube(&casters[i]->light->desc) == cubes) {
                casters[i]->first_cell = next;
                next += cells_of(&casters[i]->light->desc);
            }
        }
    }
    return used;
}

static uint32_t choose_block_size(sco_scene *scene)
{
    const sco_device_info *device = sco_gpu_info(scene->gpu);
    uint32_t size = device->type == SCO_DEVICE_SOFTWARE ? 1024 : 2048;
    return sco_ration_take(&scene->thrift.shadow_size,
                           SCO_MIN(size, device->max_image_size / BLOCKS_ACROSS));
}

static bool reserve_atlas(const shadow_plan *plan, uint32_t cells, sco_error *error)
{
    sco_gpu *gpu = plan->view->scene->gpu;
    sco_lights *lights = &plan->view->scene->lights;
    uint32_t blocks = (uint32_t)sco_divide_up(cells, BLOCK_CELLS);
    if (blocks <= lights->atlas_blocks)
        return true;
    uint32_t width = SCO_MIN(blocks, BLOCKS_ACROSS) * plan->block_size;
    uint32_t height = (uint32_t)sco_divide_up(blocks, BLOCKS_ACROSS) * plan->block_size;
    memset(lights->maps, 0, sizeof lights->maps);
    if (!lights->atlas.id)
        lights->atlas = sco_image_create(
            gpu,
            SCO_IMAGE_DESC(.label = "shadow atlas", .format = SCO_DEPTH_FORMAT, .width = width,
                           .height = height, .usage = SCO_IMAGE_SAMPLED | SCO_IMAGE_TARGET),
            error);
    else if (!sco_image_resize(gpu, lights->atlas, width, height, error))
        return false;
    lights->atlas_blocks = lights->atlas.id ? blocks : 0;
    return lights->atlas.id;
}

static sco_rect area_of(const shadow_plan *plan, uint32_t cell, uint32_t size)
{
    uint32_t block = cell / BLOCK_CELLS;
    uint32_t column = block % BLOCKS_ACROSS * 2 + cell % 2;
    uint32_t row = block / BLOCKS_ACROSS * 2 + cell / 2 % 2;
    return (sco_rect){(int32_t)(column * plan->block_size / 2),
                      (int32_t)(row * plan->block_size / 2), (int32_t)size, (int32_t)size};
}

static sco_shadow_map_data describe(const sco_view *view, const sco_shadow_lens *shadow,
                                    const sco_depth_map *map)
{
    const sco_lens *lens = &shadow->lens;
    const sco_view_data *camera = &map->camera;
    double eye_scale = view->data.eye_scale;
    float half = (float)map->area.width / 2;
    double texel =
        lens->half_size[0] / half * eye_scale * (lens->has_perspective ? lens->depth : 1);
    sco_shadow_map_data data = {
        .tile = {(float)map->area.x + half, (float)map->area.y + half, half, (float)texel}};

    for (size_t row = 0; row < 4; row++) {
        double offset = camera->eye_to_clip[3][row];
        for (size_t i = 0; i < 3; i++) {
            double per_metre = (double)camera->eye_to_clip[i][row] * camera->eye_scale;
            data.eye_to_clip[i][row] = (float)(per_metre / eye_scale);
            offset += per_metre * (view->eye[i] - lens->eye[i]);
        }
        data.eye_to_clip[3][row] = (float)offset;
    }
    if (shadow->radius > 0) {
        for (size_t i = 0; i < 3; i++)
            data.sphere[i] = (float)((shadow->center[i] - view->eye[i]) * eye_scale);
        data.sphere[3] = (float)(1 / (shadow->radius * eye_scale));
    }
    return data;
}

static bool add_map(shadow_plan *plan, const sco_shadow_lens *shadow, uint32_t cell, uint32_t size,
                    sco_error *error)
{
    sco_view *view = plan->view;
    sco_lights *lights = &view->scene->lights;
    sco_depth_map map = {"scene shadow", sco_lens_camera(&shadow->lens), lights->atlas,
                         area_of(plan, cell, size), slope_bias};
    plan->maps[plan->map_count++] = describe(view, shadow, &map);
    uint64_t key = sco_depth_map_key(view, &map);
    if (lights->maps[cell].key == key)
        return true;

    /* It overwrites whatever shared its cells before. */
    sco_kept_map *block = &lights->maps[cell - cell % BLOCK_CELLS];
    if (size == plan->block_size)
        memset(block, 0, BLOCK_CELLS * sizeof *block);
    else if (block->is_block)
        *block = (sco_kept_map){0};
    bool is_added = sco_add_depth_map(view, &map, error);
    lights->maps[cell] = (sco_kept_map){is_added ? key : 0, size == plan->block_size};
    return is_added;
}

static bool add_maps(shadow_plan *plan, sco_placed_light *light, sco_error *error)
{
    bool is_cube = sco_needs_cube(&light->light->desc);
    uint32_t size = is_cube ? plan->block_size / 2 : plan->block_size;
    sco_shadow_lens lenses[SCO_CUBE_FACES];
    light->first_map = plan->map_count;
    light->map_count = sco_aim_shadows(plan->view, light, size, lenses);
    for (uint32_t i = 0; i < light->map_count; i++) {
        uint32_t cell = light->first_cell + lenses[i].number * (is_cube ? 1 : BLOCK_CELLS);
        if (!add_map(plan, &lenses[i], cell, size, error))
            return false;
    }
    return true;
}

bool sco_add_shadow_passes(sco_view *view, sco_placed_light *lights, size_t count, sco_error *error)
{
    sco_scene *scene = view->scene;
    sco_placed_light **casters =
        (sco_placed_light **)sco_arena_alloc(&scene->scratch, count, sizeof *casters);
    if (!casters)
        return sco_fail_memory(error);
    size_t caster_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!lights[i].light->desc.no_shadow)
            casters[caster_count++] = &lights[i];
    }
    if (!caster_count || !scene->instances.solid_instances)
        return true;

    uint32_t cells = share_cells(casters, &caster_count);
    shadow_plan plan = {view, choose_block_size(scene)};
    plan.maps = sco_frame_stream(view->frame, cells * sizeof *plan.maps, &view->lighting.maps);
    if (!plan.maps)
        return sco_fail_memory(error);
    if (!reserve_atlas(&plan, cells, error))
        return false;
    view->lighting.atlas = scene->lights.atlas;
    for (size_t i = 0; i < caster_count; i++) {
        if (!add_maps(&plan, casters[i], error))
            return false;
    }
    return true;
}

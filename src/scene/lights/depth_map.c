/* The scene's depth as a light sees it, and when such a picture is out of date. */
#include "base/error.h"
#include "base/hash.h"
#include "scene/matrix.h"
#include "scene/view.h"

/* As a share of the far plane's distance. Reversed depth loses nothing to a close one. */
static const double near_plane = 1e-6;

static void set_row(mat4 matrix, size_t row, const double axis[3], double scale, double offset)
{
    for (size_t column = 0; column < 3; column++)
        matrix[column][row] = (float)(axis[column] * scale);
    matrix[3][row] = (float)offset;
}

sco_view_data sco_lens_camera(const sco_lens *lens)
{
    sco_view_data data = {.eye_scale = (float)(1 / lens->depth)};
    bool has_perspective = lens->has_perspective;
    double near = has_perspective ? near_plane : 1;
    for (size_t i = 0; i < 2; i++)
        set_row(data.eye_to_clip, i, lens->axes[i],
                (has_perspective ? 1 : lens->depth) / lens->half_size[i], 0);
    set_row(data.eye_to_clip, 2, lens->axes[2], -near, near);
    set_row(data.eye_to_clip, 3, lens->axes[2], has_perspective, !has_perspective);
    for (size_t i = 0; i < 3; i++)
        sco_split(lens->eye[i], &data.eye_high[i], &data.eye_low[i]);
    return data;
}

/* The caller may draw into such a texture, which the scene cannot know. */
static bool has_borrowed_mask(const sco_instances *instances)
{
    for (uint32_t i = 0; i < instances->solid_batches; i++) {
        const sco_batch *batch = instances->order.items[i];
        const sco_scene_texture *mask = batch->material->textures[SCO_MAP_BASE_COLOR];
        if ((batch->features & SCO_IS_MASKED) && mask && mask->borrowed)
            return true;
    }
    return false;
}

uint64_t sco_depth_map_key(const sco_view *view, const sco_depth_map *map)
{
    const sco_scene *scene = view->scene;
    const sco_view_data *camera = &map->camera;
    const uint64_t parts[] = {
        scene->version,
        sco_gpu_failed_frames(scene->gpu), /* one of them may have skipped the map's pass */
        has_borrowed_mask(&scene->instances) ? sco_gpu_frame_number(scene->gpu) + 1 : 0,
        view->desc.without & SCO_WITHOUT_DETAIL_LEVELS,
        (uint64_t)map->area.width,
    };
    uint64_t key = sco_hash(parts, sizeof parts, 0);
    key = sco_hash(camera->eye_to_clip, sizeof camera->eye_to_clip, key);
    key = sco_hash(camera->eye_high, sizeof camera->eye_high, key);
    key = sco_hash(camera->eye_low, sizeof camera->eye_low, key);
    return sco_hash(&camera->eye_scale, sizeof camera->eye_scale, key);
}

sco_pass *sco_add_depth_map(sco_view *view, const sco_depth_map *map, sco_error *error)
{
    /* A coarser level may stray by half a texel, which the bias covers. */
    bool has_levels = !(view->desc.without & SCO_WITHOUT_DETAIL_LEVELS);
    sco_lookout lookout = {&map->camera, has_levels ? (float)map->area.height : 0};
    sco_mesh_style style = {
        .label = "mesh depth",
        .camera = &map->camera,
        .targets = {.depth = SCO_DEPTH_FORMAT},
        .depth = {SCO_COMPARE_GREATER_EQUAL, .write = true, .bias_slope = -map->slope_bias},
        .both_sides = true,
    };
    sco_selection casters;
    if (!sco_select_solids(view, &lookout, &casters, error))
        return NULL;
    sco_pass *pass = sco_frame_add_pass(
        view->frame, SCO_PASS_DESC(.label = map->label, .depth = {map->image}, .area = map->area));
    if (!pass)
        sco_fail_memory(error);
    return pass && sco_meshes_append(view, pass, &style, &casters, error) ? pass : NULL;
}

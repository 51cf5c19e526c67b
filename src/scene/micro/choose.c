/* Finds the instances whose triangles are tiny on screen, and describes them for the shaders. */
#include "base/error.h"
#include "scene/matrix.h"
#include "scene/view.h"

enum {
    FEWEST_TRIANGLES = 1 << 12,  /* that repay an instance's passes */
    FEWEST_IN_ALL = 1 << 16,     /* that repay the pipelines */
    SAMPLES_PER_TRIANGLE = 64,   /* of the view, whose clearing one repays */
    FARTHEST_PIXEL = 1 << 15,    /* up to which a float holds a 256th of one */
    MOST_LARGE_ROUNDS = 1 << 14, /* of one invocation's loop, for a triangle over the whole view */
};

/* Scans have no more than this. */
static const uint32_t known_features =
    SCO_HAS_NORMALS | SCO_HAS_COLORS | SCO_HAS_UV0 | SCO_HAS_MAP(SCO_MAP_BASE_COLOR) | SCO_IS_UNLIT;

static uint64_t sample_count(const sco_view *view)
{
    return (uint64_t)view->width * view->height * view->desc.samples;
}

static bool suits_view(const sco_view *view)
{
    const sco_device_info *device = sco_gpu_info(view->scene->gpu);
    const sco_draw_desc *desc = &view->desc;
    return device->type == SCO_DEVICE_SOFTWARE && !view->scene->thrift.no_micro_triangles &&
           view->scene->instances.triangles >= FEWEST_IN_ALL && !sco_culls_on_gpu(view) &&
           desc->culling != SCO_CULLING_OFF && view->depth.id && !view->has_depth &&
           !desc->wireframe && !desc->debug_view && !desc->refiner &&
           (desc->samples == 1 || desc->samples == 4) &&
           sample_count(view) * sizeof(uint32_t) <= device->max_storage_range;
}

static bool suits_batch(const sco_view *view, const sco_batch *batch)
{
    const sco_scene_mesh *mesh = batch->mesh;
    return mesh->topology == SCO_MODEL_TRIANGLES && !(batch->features & ~known_features) &&
           !batch->material->data.uv1_maps && mesh->levels[0].index_count / 3 >= FEWEST_TRIANGLES &&
           (mesh->level_count == 1 || !view->lookout.detail);
}

/* False if a shader cannot reach all of the mesh. */
static bool locate(const sco_view *view, const sco_scene_mesh *mesh, sco_micro_draw *draw)
{
    const sco_device_info *device = sco_gpu_info(view->scene->gpu);
    const sco_detail_level *level = &mesh->levels[0];
    uint64_t start = (uint64_t)level->first_index * mesh->index_size;
    uint64_t skipped = start % device->buffer_alignment;
    uint64_t size = sco_align_up(skipped + (uint64_t)level->index_count * mesh->index_size, 4);
    draw->vertices = (sco_range){mesh->buffer, 0, start};
    draw->indices = (sco_range){mesh->indices, start - skipped, size};

    sco_vertex_layout layout = sco_vertex_layout_of(mesh->streams);
    uint32_t first = (uint32_t)(mesh->attribute_offset / 4);
    draw->data.triangle_count = level->index_count / 3;
    draw->data.first_index = (uint32_t)(skipped / mesh->index_size);
    draw->data.stride = layout.stride / 4;
    draw->data.normals = first + layout.attributes[SCO_LOCATION_NORMAL].offset / 4;
    draw->data.uvs = first + layout.attributes[SCO_LOCATION_UV0].offset / 4;
    draw->data.colors = first + layout.attributes[SCO_LOCATION_COLOR].offset / 4;
    return SCO_MAX(start, size) <= device->max_storage_range;
}

static void find_matrices(const sco_view *view, const sco_instance *instance, sco_micro_data *data)
{
    const double *world = sco_node_placement(instance->node);
    const double half_size[2] = {view->width / 2.0, view->height / 2.0};
    for (size_t column = 0; column < 4; column++) {
        double eye[4] = {[3] = column == 3};
        for (size_t row = 0; row < 3; row++) {
            double value =
                column < 3 ? world[4 * column + row] : instance->center[row] - view->eye[row];
            eye[row] = value * view->data.eye_scale;
            data->axes[column][row] = column < 3 ? (float)(value / instance->scale) : 0;
        }
        double clip[4] = {0};
        for (size_t i = 0; i < 16; i++)
            clip[i % 4] += view->data.eye_to_clip[i / 4][i % 4] * eye[i / 4];
        for (size_t row = 0; row < 4; row++) {
            data->to_eye[column][row] = (float)eye[row];
            data->to_pixels[column][row] =
                (float)(row < 2 ? (clip[row] + clip[3]) * half_size[row] : clip[row]);
        }
    }
}

/* False if the mesh's box is out of sight, or would need clipping, which the shader cannot do. */
static bool find_area(const sco_view *view, const double half_size[3], sco_micro_draw *draw)
{
    double least[2] = {INFINITY, INFINITY};
    double most[2] = {-INFINITY, -INFINITY};
    for (int corner = 0; corner < 8; corner++) {
        double clip[4];
        for (size_t row = 0; row < 4; row++) {
            clip[row] = draw->data.to_pixels[3][row];
            for (int axis = 0; axis < 3; axis++)
                clip[row] += draw->data.to_pixels[axis][row] * half_size[axis] *
                             (corner >> axis & 1 ? 1 : -1);
        }
        for (size_t axis = 0; axis < 2; axis++) {
            if (!(clip[2] <= clip[3] && fabs(clip[axis]) < FARTHEST_PIXEL * clip[3]))
                return false;
            least[axis] = fmin(least[axis], clip[axis] / clip[3]);
            most[axis] = fmax(most[axis], clip[axis] / clip[3]);
        }
    }
    sco_rect *area = &draw->area;
    area->x = (int32_t)fmax(least[0] - 1, 0);
    area->y = (int32_t)fmax(least[1] - 1, 0);
    area->width = (int32_t)fmin(most[0] + 2, view->width) - area->x;
    area->height = (int32_t)fmin(most[1] + 2, view->height) - area->y;
    return area->width > 0 && area->height > 0;
}

/* Shading goes over the whole rectangle, so it takes a triangle for each pixel there to gain. */
static bool describe(const sco_view *view, const sco_instance *instance, sco_micro_draw *draw)
{
    const sco_batch *batch = instance->batch;
    uint32_t row_count = view->height * view->desc.samples;
    *draw = (sco_micro_draw){
        .instance = instance,
        .data = {.width = view->width,
                 .row_count = row_count,
                 .large_groups =
                     (uint32_t)sco_divide_up((uint64_t)row_count * view->width,
                                             (uint64_t)SCO_MICRO_GROUP * MOST_LARGE_ROUNDS),
                 .handedness = batch->mirrored ? -1 : 1,
                 .double_sided = batch->material->double_sided},
    };
    find_matrices(view, instance, &draw->data);
    return locate(view, batch->mesh, draw) && find_area(view, batch->mesh->half_size, draw) &&
           draw->data.triangle_count >= (uint64_t)draw->area.width * (uint64_t)draw->area.height;
}

bool sco_micro_choose(const sco_view *view, sco_micro_draws *draws, sco_error *error)
{
    *draws = (sco_micro_draws){0};
    if (!suits_view(view))
        return true;
    sco_scene *scene = view->scene;
    const sco_instances *instances = &scene->instances;
    size_t candidates = 0;
    SCO_EACH (batch, &instances->order)
        candidates += suits_batch(view, *batch) ? (*batch)->count : 0;
    sco_micro_draw *items = sco_arena_alloc(&scene->scratch, candidates, sizeof *items);
    bool *is_taken = sco_arena_alloc(&scene->scratch, instances->all.count, sizeof *is_taken);
    if (!items || !is_taken)
        return sco_fail_memory(error);

    size_t count = 0;
    uint32_t triangles = 0;
    for (size_t i = 0; i < instances->all.count; i++) {
        const sco_instance *instance = &instances->all.items[i];
        is_taken[i] = suits_batch(view, instance->batch) &&
                      describe(view, instance, &items[count]) &&
                      items[count].data.triangle_count < UINT32_MAX - triangles;
        if (is_taken[i]) {
            items[count].data.first_owner = triangles + 1;
            triangles += items[count++].data.triangle_count;
        }
    }
    if (triangles >= SCO_MAX(FEWEST_IN_ALL, sample_count(view) / SAMPLES_PER_TRIANGLE))
        *draws = (sco_micro_draws){items, count, is_taken};
    return true;
}
